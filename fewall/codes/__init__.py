"""Spectra, seismic demand and design checks."""
