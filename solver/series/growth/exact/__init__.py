"""Exact constants of asymptotic expansions, from formulas and generating functions."""
