"""The classical solvers, and the search for gauge and term transformations."""
