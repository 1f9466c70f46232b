"""Operators of order 3 and 4 that are made from operators of order 2."""
