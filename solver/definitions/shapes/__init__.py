"""Equations of other shapes, each reduced exactly to linear recurrences. `kinds.py` lists them."""
