"""From a generating function to a proved recurrence of its coefficients; docs/series.md has the method."""
