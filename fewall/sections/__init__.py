"""Fibre analysis of a wall's cross-section."""
