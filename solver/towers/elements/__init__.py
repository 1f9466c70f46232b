"""A ΠΣ*-field as pure algebra, and the solutions of equations in it."""
