"""The door to SymPy, which is imported only when someone walks through it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from solver.formulas.expr import Expr


def in_sympy(e: Expr, symbols: Mapping[str, Any]) -> Any:
    """The expression with the caller's symbols for its parameters, and ``solver.n`` for its index.

    A parameter that the caller calls n comes back under our name for it, or it would merge with the index.
    """
    from solver.formulas.formats.to_sympy import to_sympy

    return to_sympy(e, {name: s for name, s in symbols.items() if "n" not in (name, getattr(s, "name", None))})
