"""Sums of products of binomials: their linear forms, their spellings, and the sequences that they are fitted to."""
