"""The linear model of a building: stiffness, loads, masses and forces."""
