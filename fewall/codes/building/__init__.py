"""What the seismic codes ask of a whole building."""
