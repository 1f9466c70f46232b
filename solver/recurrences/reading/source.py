"""The forms that a recurrence may be given in."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from solver.errors import InputError
from solver.recurrences.equation import Equation
from solver.recurrences.reading.expanded import read_expanded
from solver.recurrences.reading.from_sympy import SympyReader, is_sympy
from solver.recurrences.reading.values import read_coefficients, read_index
from solver.recurrences.text.statements import read_text

_METHOD_CALL = re.compile(r"\.\s*diff\s*\(")


def read_equation(op: Any, offset: Any = 0) -> Equation:
    """Text, a SymPy equation or expression, a list of coefficients from a(n) up, or an operator.

    First terms that a text lists begin at the offset.
    """
    if isinstance(op, str):
        try:
            if "diff" in op and _METHOD_CALL.search(op):  # which would pass for a remark after a full stop
                raise InputError("a derivative cannot stand in a recurrence")
            return read_expanded(op) or read_text(op, read_index(offset, "the offset"))
        except InputError as error:
            from solver.recurrences.reading.functional_text import text_refusal

            raise text_refusal(error, op) from None
    if isinstance(op, Equation):
        return op
    if is_sympy(op):
        return SympyReader().equation(op)
    if isinstance(op, Sequence) and not isinstance(op, bytes):
        return read_coefficients(op)
    if hasattr(op, "_equation"):
        equation: Equation = op._equation
        return equation
    raise InputError(
        f"a recurrence must be text, a SymPy equation, a list of coefficients or an Operator, not {type(op).__name__}"
    )
