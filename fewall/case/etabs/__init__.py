"""Turns an ETABS text model into the keys of a building's case."""
