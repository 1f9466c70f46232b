"""Answers in the notation of LaTeX, MathML, Mathematica, Maple and the OEIS."""
