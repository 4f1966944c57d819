"""What the commands compute for a building."""
