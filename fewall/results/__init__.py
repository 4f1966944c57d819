"""Result files, and figures taken from curves."""
