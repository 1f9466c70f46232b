"""The values of formulas, and whether two are equal."""
