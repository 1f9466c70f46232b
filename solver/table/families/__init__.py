"""A family of base equations: its file, its members and its invariants."""
