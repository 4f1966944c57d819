"""The `building` block, and the case that holds it."""
