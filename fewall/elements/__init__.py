"""Layered sections and the elements that integrate them."""
