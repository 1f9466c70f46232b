"""Operators that are the recurrence of the coefficients of a known series."""
