"""The case file: reading, units, schema and messages."""
