"""Charts that every run's report has: described once, and painted with Pillow or handed over as matplotlib figures."""
