"""Unknowns, factorisation, equilibrium and load stages."""
