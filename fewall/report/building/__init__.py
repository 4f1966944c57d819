"""The pages and drawings of a building."""
