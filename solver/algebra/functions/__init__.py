"""Functions of x beyond the rational ones: truncated series, plane curves and their function fields."""
