"""A building's parts, joined to each other and meshed."""
