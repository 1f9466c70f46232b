"""The proofs of named sequences. Each also writes the formula that it proves."""
