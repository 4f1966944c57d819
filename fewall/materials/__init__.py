"""Stress-strain laws and their parameters, in N, mm and MPa."""
