"""Constant fields, polynomials, rational functions and linear algebra. Only this layer imports FLINT."""

from solver.algebra.extension import Extension
from solver.algebra.field import Element, Field, Poly
from solver.algebra.fraction import Fraction
from solver.algebra.parameters import Parameters
from solver.algebra.rationals import QQ, Rational

__all__ = ["QQ", "Element", "Extension", "Field", "Fraction", "Parameters", "Poly", "Rational"]
