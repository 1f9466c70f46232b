"""Formulas, sums and generating functions, and the proved recurrence of what each defines."""
