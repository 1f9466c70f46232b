"""The main road from an equation to a proved formula, and the methods that it tries."""
