"""From the wall as drawn to nodes, elements and sections."""
