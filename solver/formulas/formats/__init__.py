"""Answers in the notation of LaTeX, Mathematica, Maple and the OEIS."""
