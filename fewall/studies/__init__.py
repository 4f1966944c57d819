"""Analyses built on several runs, or on a run and other data."""
