"""Classifying many recurrences: worker processes, files of results, and reports on them."""
