"""Incremental dynamic analysis: each record at rising intensities, and the fragility that they show together."""
