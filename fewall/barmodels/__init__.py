"""Simplified wall models: one bar with a hinge, a fibre beam-column, and vertical lines."""
