"""The generating function and the growth of a sequence, from its recurrence."""
