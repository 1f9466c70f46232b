"""The ring K(x)[τ] of linear difference operators, where τ f(x) = f(x + 1) τ."""

from solver.operators.ring import Ore

__all__ = ["Ore"]
