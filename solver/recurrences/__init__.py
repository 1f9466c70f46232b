"""A recurrence with its values: reading it from text, SymPy objects and files, and unrolling it."""
