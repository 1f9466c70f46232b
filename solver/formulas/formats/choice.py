"""The formats by name."""

from __future__ import annotations

from typing import Any

from solver.errors import InputError
from solver.formulas.formats.latex import Latex
from solver.formulas.formats.oeis import Oeis
from solver.formulas.formats.printer import Printer, Statement
from solver.formulas.formats.programs import Maple, Mathematica
from solver.formulas.formats.ranges import tightened

_PRINTERS: dict[str, type[Printer]] = {"latex": Latex, "mathematica": Mathematica, "maple": Maple, "oeis": Oeis}


def formatted(statement: Statement, name: Any) -> str:
    """The statement in any format but text, which each kind of answer writes itself."""
    if not isinstance(name, str) or name not in _PRINTERS:
        raise InputError(f"the format must be one of text, {', '.join(_PRINTERS)}; not {name!r}")
    if statement.formula is not None:
        statement = statement._replace(formula=tightened(statement.formula, {}))
    return _PRINTERS[name](statement).line()
