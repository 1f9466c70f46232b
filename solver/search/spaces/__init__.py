"""Spaces of solutions, written out and proved."""
