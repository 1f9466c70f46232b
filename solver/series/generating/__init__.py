"""Generating functions: closed forms, algebraic equations and differential equations, each one proved."""
