"""Constant fields, polynomials, rational functions and linear algebra. Only this layer imports FLINT."""

from solver.algebra.fields.extension import Extension
from solver.algebra.fields.field import Element, Field, Poly
from solver.algebra.fields.parameters import Parameters
from solver.algebra.fields.rationals import QQ, Rational
from solver.algebra.fraction import Fraction

__all__ = ["QQ", "Element", "Extension", "Field", "Fraction", "Parameters", "Poly", "Rational"]
