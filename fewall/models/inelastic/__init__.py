"""A building that cracks and yields, made of the walls' shells, of fibre members and of bar models."""
