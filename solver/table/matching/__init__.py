"""From the invariants of an operator to a family and its parameters."""
