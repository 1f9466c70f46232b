"""Classifying many recurrences: worker processes and the file of results."""
