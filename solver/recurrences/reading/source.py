"""The forms that a recurrence, a definition or a system may be given in."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from solver.errors import InputError
from solver.recurrences.definition import Definition, Foreign
from solver.recurrences.equation import Equation
from solver.recurrences.reading.definitions import finished
from solver.recurrences.reading.expanded import read_expanded
from solver.recurrences.reading.from_sympy import SympyReader, is_sympy
from solver.recurrences.reading.sympy_definitions import read_sympy_definition
from solver.recurrences.reading.values import read_coefficients, read_index
from solver.recurrences.text.explicit import read_explicit
from solver.recurrences.text.generating import read_generating
from solver.recurrences.text.spellings.foreign import ForeignError
from solver.recurrences.text.spellings.wider import wider_tokens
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


def read_source(op: Any, offset: Any = 0) -> Equation | Definition:
    """What `read_equation` takes, or a definition. A linear recurrence with several terms is never read otherwise."""
    linear: Equation | InputError
    try:
        linear = read_equation(op, offset)
    except InputError as error:
        linear = error
    if isinstance(op, Definition):
        return op
    if isinstance(linear, Equation) and (len(linear.coefficients) > 1 or not (isinstance(op, str) or is_sympy(op))):
        return linear
    first = read_index(offset, "the offset")
    try:
        if definition := _definition(op, first):
            return finished(definition)
    except ForeignError as error:
        return Foreign(str(error), op if isinstance(op, str) else _spelled(op))
    if isinstance(linear, InputError):
        raise linear
    return linear


def _definition(op: Any, first: int) -> Definition | None:
    if not isinstance(op, str):
        return read_sympy_definition(op, first) if is_sympy(op) else None
    tokens = wider_tokens(op)
    return read_generating(op, tokens, first) or read_explicit(op, tokens, first)


def _spelled(op: Any) -> str:
    return f"{op.lhs} = {op.rhs}" if op.is_Equality else f"a(n) = {op}"
