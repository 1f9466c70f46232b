"""Polynomial, rational, hypergeometric and Liouvillian solutions, and indefinite sums."""
