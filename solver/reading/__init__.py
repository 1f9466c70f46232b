"""From text, SymPy objects and files to an exact recurrence with its initial values."""
