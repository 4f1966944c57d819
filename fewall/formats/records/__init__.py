"""Ground motions, as networks publish them and as engineers keep them."""
