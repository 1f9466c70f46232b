"""The forms that a recurrence, a definition or a system may be given in."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable, Sequence
from numbers import Rational
from typing import Any

from solver.errors import InputError
from solver.formulas import expr as ex
from solver.formulas.parsing.tokens import Token, outside_brackets
from solver.lazy import pattern
from solver.read.expanded import read_expanded
from solver.read.from_sympy import SympyReader, is_sympy
from solver.read.relations import finished_relations, has_functions, is_matrix, read_sympy_relations
from solver.read.text.named import calls_named, read_name
from solver.read.text.spellings.foreign import ForeignError
from solver.read.text.statements import read_text
from solver.read.values import read_coefficients, read_index, read_value
from solver.recurrences.definition import Definition, Explicit, Foreign
from solver.recurrences.equation import Equation
from solver.recurrences.functional import VARIABLES, NoRecurrenceError
from solver.recurrences.relations import Relations

Source = Equation | Definition | Relations
# The refusals of a linear recurrence that say only that it is none, and give way to those of the other readers.
_NOT_LINEAR = pattern(
    "^this is a |both indexed|second recurrence|a list cannot|^the indices of|neither a recurrence|found '[.]{3}'"
)
_DIFFERENTIATED = pattern(r"[\'’′″‴\"]|prime|[dD]iff|Derivative|D[(\[@]|[/{] ?(?:\\mathrm\{d\}|d) ?[xzt]|\^\{\(")
_METHOD_CALL = pattern(r"\.\s*diff\s*\(")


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
            from solver.read.functional_text import text_refusal

            raise text_refusal(error, op) from None
    if isinstance(op, Equation):
        return op
    if is_sympy(op):
        return SympyReader().equation(op)
    if isinstance(op, Sequence) and not isinstance(op, bytes):
        return read_coefficients(op)
    if getattr(op, "_equation", None) is not None:
        equation: Equation = op._equation
        return equation
    raise InputError(
        f"a recurrence must be text, a SymPy equation, a list of coefficients or an Operator, not {type(op).__name__}"
    )


def read_source(op: Any, offset: Any = 0) -> Source:
    """What `read_equation` takes; a definition; or relations, also as a list, a tuple or a set of equations.

    What is a linear recurrence with several terms is never read otherwise.
    """
    if isinstance(op, Definition | Relations):
        return op
    if isinstance(op, str) and (named := read_name(op)):
        return named
    if is_sympy(op) and calls_named(op):
        op = str(op)
    if isinstance(op, Rational) and not isinstance(op, bool):
        return Explicit(read_value(op, "the constant"))
    if isinstance(op, list | tuple | set | frozenset) and any(isinstance(item, str) and "=" in item for item in op):
        if not all(isinstance(item, str) for item in op):
            raise InputError("equations must be all text or all SymPy objects")
        op = "; ".join(op if isinstance(op, Sequence) else sorted(op))
    try:
        linear: Equation | InputError = read_equation(op, offset)
    except InputError as error:
        if series := _as_differential(op):
            return series
        linear = error
    if isinstance(linear, InputError) or len(linear.coefficients) == 1:
        first = read_index(offset, "the offset")
        other = _from_text(op, first, linear) if isinstance(op, str) else _from_sympy(op, first, linear)
        if other is not None:
            return other
    if isinstance(linear, InputError):
        raise linear
    return linear


def _as_differential(op: Any) -> Definition | None:
    items = [op] if is_sympy(op) else [*op] if isinstance(op, list | tuple | set | frozenset) else []
    if not (_DIFFERENTIATED.search(op) if isinstance(op, str) else any("Derivative" in str(e) for e in items)):
        return None
    from solver.read.differential import read_differential, read_sympy_differential

    return read_differential(op) if isinstance(op, str) else read_sympy_differential(items)


def _from_text(source: str, first: int, linear: Equation | InputError) -> Source | None:
    from solver.read.text.spellings.wider import wider_content

    if (isinstance(linear, NoRecurrenceError) and linear.equation.differential) or _is_too_large(linear):
        return None
    content = wider_content(source)
    found = _from_tokens(source, content.tokens, first, linear)
    return found if found is None or isinstance(found, Foreign) else content.added_to(found)


def _from_tokens(source: str, tokens: list[Token], first: int, linear: Equation | InputError) -> Source | None:
    """A text that fails as a formula may be a system, whose first equation has only other sequences on its right."""
    from solver.read.definitions import finished
    from solver.read.text.explicit import read_explicit
    from solver.read.text.generating import read_generating
    from solver.read.text.systems import read_system

    failure = None
    try:
        if definition := read_generating(source, tokens, first):
            return finished(definition, first)
    except ForeignError as error:
        return Foreign(str(error), source)
    try:
        if definition := read_explicit(source, tokens, first):
            return finished(definition, first)
    except InputError as error:
        failure = error
    try:
        if not _is_functional(linear) and (found := read_system(source, tokens, first)):
            _refuse_bare_sum(found, tokens)
            return finished_relations(found) if isinstance(found, Relations) else _checked(found)
    except InputError as error:
        if failure is None and (_NOT_LINEAR.search(str(linear)) or _has_place(linear) > _has_place(error)):
            raise _own(error) from None
    if isinstance(failure, ForeignError):
        return Foreign(str(failure), source)
    if failure is not None and not _is_functional(linear):
        raise failure
    return None


def _refuse_bare_sum(found: Equation | Relations, tokens: list[Token]) -> None:
    """A sum of an unknown sequence is not meant to be zero, unless the text says so."""
    if isinstance(found, Relations) and all(token.text != "=" for _, token in outside_brackets(tokens)):
        e = found.equations[0].expression
        if not found.terms(ex.substitute(e, {node: ex.PI for node in ex.walk(e) if node.head == "Sum"})):
            raise InputError(f"this is a sum of {found.names[0]}, which is not known; say what it is after 'where'")


def _from_sympy(op: Any, first: int, linear: Equation | InputError) -> Source | None:
    from solver.read.definitions import finished
    from solver.read.sympy_definitions import read_sympy_definition

    is_listed = isinstance(op, list | tuple | set | frozenset) or (is_sympy(op) and isinstance(op, Iterable))
    try:
        if is_sympy(op) and not is_listed and not is_matrix(op) and (definition := read_sympy_definition(op, first)):
            return finished(definition, first)
    except ForeignError as error:
        return Foreign(str(error), f"{op.lhs} = {op.rhs}" if op.is_Equality else f"a(n) = {op}")
    is_given = is_matrix(op) or (any(map(has_functions, op)) if is_listed else has_functions(op) or op is _false())
    if not is_given or isinstance(linear, Equation) or _is_functional(linear):
        return None
    try:
        return read_sympy_relations(op)
    except InputError as error:
        raise _own(error) from None


def _is_too_large(error: Equation | InputError) -> bool:
    """Such an operator must not pass for a formula in which the shift is a parameter."""
    return isinstance(error, InputError) and str(error).startswith("the operator is too large")


def _has_place(error: Equation | InputError) -> bool:
    """Whether it is an error of notation. The reader whose error has no place has read further."""
    return isinstance(error, InputError) and "(at character " in str(error)


def _false() -> Any:
    """What SymPy makes of an equation between a term and a matrix."""
    return getattr(sys.modules.get("sympy"), "false", NotImplemented)


def _checked(equation: Equation) -> Equation:
    finished_relations(Relations.of(equation))
    return equation


def _own(error: InputError) -> InputError:
    is_foreign = isinstance(error, ForeignError)
    return InputError(f"the equation is of no kind that is solved: {error}") if is_foreign else error


def _is_functional(error: Equation | InputError) -> bool:
    """Whether the error says that it is a differential equation, or a q-difference equation in a variable such as x."""
    if not isinstance(error, NoRecurrenceError):
        return isinstance(error, InputError) and re.match(".*(?:derivative|differential)", str(error)) is not None
    is_scaled = error.equation.variable.args[0] in VARIABLES and "divide-and-conquer" not in str(error)
    return error.equation.differential or is_scaled
