"""From an infinite sum, or another limit, to its closed form and its digits."""

from __future__ import annotations

import re
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from solver import limits
from solver.algebra.balls import Ball
from solver.analysis.decimals.evaluation import Decimal, decimal_of
from solver.analysis.findings import DivergenceError, Value, has_limit, takes_limit
from solver.analysis.relations import conjectured_value
from solver.analysis.values.closing import closed_value
from solver.api.types.constant import ConstantResult, ValueCertificate
from solver.api.types.result import Result
from solver.budgets.decimals import DIGITS_PER_SHARE, FIRST_TERMS
from solver.errors import InputError, LimitError, UnsolvedError
from solver.formulas import expr as ex
from solver.formulas.assumptions import integer_letters
from solver.formulas.expr import Expr
from solver.formulas.text import text
from solver.read.limits import Constant, read_constant
from solver.read.text.spellings.foreign import ForeignError

DIGITS = 30
_TERM = re.compile(r"(?i:let )?\w{1,2} ?[(\[_]\{?[a-z]\b[^,]{0,9}")  # on the left of a formula for a sequence
_OPENINGS = ("sum", "prod", "decimal", "\\sum", "\\prod")


def limit(
    expr: Any, digits: int = DIGITS, *, where: Mapping[str, Any] | None = None, timeout: float | None = None
) -> ConstantResult:
    """The closed form and the decimal of an infinite sum or product, or of another constant.

    ``expr`` is text or a SymPy expression. The result has ``value``, a SymPy expression or None, and ``decimal``, text
    with so many significant ``digits``. A sum that diverges is unsolved, and ``reason`` says why.
    A `Result` stands for the limit of its sequence. ``where`` names the sequences in a formula such as "a(n)/b(n)":
    each is a `Result`, a recurrence with its values, or a list of other first values for the first recurrence.
    ``timeout`` is a hard limit in seconds. Bad input, such as a sum over a pole, raises `InputError`.

    >>> limit("Sum_{k>=1} 1/(2^k - 1)", 12).decimal
    '1.60669515241'
    """
    if isinstance(digits, bool) or not isinstance(digits, int) or not 1 <= digits <= limits.DIGITS:
        raise InputError(f"the number of digits must be an integer from 1 to {limits.DIGITS}")
    try:
        return _within(read_constant(expr, where), digits, timeout)
    except ForeignError as error:
        return ConstantResult(status="unsolved", reason=f"no method takes this constant: {error}")


def with_limit(words: str, sequence: Callable[..., Result], timeout: float | None) -> Result | None:
    """The formula of a sequence, with the limit that its text asks for; or that alone, if there is no formula.

    The formula has the time that the limit leaves.
    """
    if timeout is not None:
        from solver.workers.deadline import within

        with suppress(TimeoutError):
            within(float(timeout), _prepare, _prepare)  # the start of a worker does not count
    started = time.monotonic()
    asked = as_constant(words, timeout, False)
    left = None if timeout is None else timeout - (time.monotonic() - started)
    if asked is None or asked._constant is None or (left is not None and left <= 0):
        return asked
    with suppress(InputError):
        if (result := sequence(timeout=left)).status == "solved":
            value = str(asked) if asked.status == "solved" else None
            words = f"= {value} ({asked.evidence or 'a decimal'})" if value else f"is not found: {asked.reason}"
            return replace(result, _limits={text(asked._constant): (value, words)})
    return asked


def as_constant(op: Any, timeout: float | None, is_unread: bool) -> ConstantResult | None:
    """None if the input is rather a sequence. If it was ``unread`` as one, an error in a bare expression is raised."""
    try:
        constant = read_constant(op)
    except InputError as error:
        words = str(op).lstrip().lower()
        is_meant = words.startswith(_OPENINGS) and (
            re.search(r"oo|inf|∞|[>≥]", words) or not re.search(r"\bn\b", words)
        )
        if is_unread and is_meant and not isinstance(error, ForeignError):
            raise
        if not re.match(r"(?i)\s*decimal expansion of .*(?:sum|product)_", str(op)):
            return None
        cause = "no method takes this constant" if isinstance(error, ForeignError) else "this constant cannot be read"
        return ConstantResult(
            status="unsolved", reason=f"{cause}: {str(error).splitlines()[0]}", _known_relative=[None]
        )
    e, names = constant.expr, ex.free_names(constant.expr)
    if not has_limit(e) or "n" in names or (not is_unread and any(map(_TERM.fullmatch, constant.unread))):
        return None
    if names and not is_unread and (integer_letters(e).meant or "oo" not in ex.heads(e) or constant.unread):
        return None
    return _within(constant, DIGITS, timeout)


def _within(constant: Constant, digits: int, timeout: float | None) -> ConstantResult:
    if timeout is None:
        result = _result(constant.expr, digits)
    else:
        from solver.workers.deadline import check_timeout, stopped, within

        check_timeout(timeout)
        try:
            result = within(float(timeout), partial(_result, constant.expr, digits), _prepare)
        except TimeoutError:
            result = ConstantResult(status="timeout", reason=stopped(timeout))
    given = (node for node in ex.walk(constant.expr) if node.head == "Given")  # the asker knows the recurrences
    shown = ex.substitute(constant.expr, {node: node.args[0] for node in given})
    own = {"_symbols": constant.symbols, "_unused": constant.unread, "_remarks": constant.readings}
    return replace(result, _constant=shown, _known_relative=[None], **own)  # type: ignore[arg-type]


def _prepare() -> None:
    """A worker imports this module to call it."""


def _result(e: Expr, digits: int) -> ConstantResult:
    """A theorem comes before an integer relation. No value is shown that the decimal contradicts."""
    try:
        decimal, reason = (None, None) if ex.free_names(e) else _decimal(e, DIGITS)
        value = _closed(e, decimal) if has_limit(e) else None
    except DivergenceError as error:
        return ConstantResult(status="unsolved", reason=str(error), diverges=True)
    is_clumsy = value and ex.heads(value.expr) & ({"hyper"} if value.certificate else {"hyper", "digamma"})
    if (value is None or is_clumsy) and decimal and has_limit(e):
        value = _conjectured(e, decimal) or value
    if not ex.free_names(e) and (decimal is None or digits != DIGITS or not decimal.is_proved):
        asked = _decimal(value.expr, digits)[0] if value and value.evidence == "proved" else None  # which is quicker
        if asked is None and decimal and digits != DIGITS:
            asked, reason = _decimal(e, digits)
            own = _ball(value.expr, digits) if value and asked else None
            value = None if asked and own is not None and not own.overlaps(asked.ball) else value
        decimal, reason = (asked, None) if asked else (decimal, reason)
    reason = reason and f"{f'only {DIGITS} digits' if decimal else 'no decimal'}: {reason}"
    result = ConstantResult(status="solved" if value or decimal else "unsolved", reason=reason)
    if decimal:
        result = replace(result, decimal=decimal.text, error_bound=decimal.error if decimal.is_proved else "estimated")
    if value is None:
        missing = "no closed form was found" + ", and with parameters there is no decimal" * bool(ex.free_names(e))
        return replace(result, reason=reason or (missing if has_limit(e) or not decimal else None))
    return replace(
        result,
        evidence=value.evidence,
        conjecture=value.evidence == "conjecture",
        certificate=ValueCertificate(value.certificate) if value.certificate else None,
        _value=value.expr,
        _conditions=value.conditions,
        _sources=value.sources,
        _objection=value.objection,
    )


def _decimal(e: Expr, digits: int) -> tuple[Decimal | None, str | None]:
    """Or why there is none."""
    try:
        return decimal_of(e, digits), None
    except DivergenceError:
        raise
    except (UnsolvedError, LimitError) as error:
        return None, "stopped at a limit, so undecided: " * isinstance(error, LimitError) + str(error)


def _conjectured(e: Expr, decimal: Decimal) -> Value | None:
    """The digits of a series that falls very fast know only its first terms, and say nothing of its value."""
    if decimal.text != "0" and abs(int(decimal.error.removeprefix("1e"))) > limits.DIGITS:
        return None
    value = conjectured_value(lambda digits: _ball(e, digits, digits // DIGITS_PER_SHARE), e)
    ranges = [node.args[1] for node in ex.walk(e) if node.head in ("Sum", "Product") and takes_limit(node)]
    if value is None or not ranges or decimal.ball.is_zero():
        return value
    first = {own: own.args[1] if own.args[1].head == "Number" else ex.number(-FIRST_TERMS // 2) for own in ranges}
    cut = {own: ex.call("Tuple", own.args[0], i, ex.add(i, ex.number(FIRST_TERMS))) for own, i in first.items()}
    known, own = (_ball(x, 10 * DIGITS) for x in (_replaced(e, cut), value.expr))
    return None if known is not None and own is not None and known.overlaps(own) else value


def _replaced(e: Expr, parts: Mapping[Expr, Expr]) -> Expr:
    return e if e.head in ex.LEAVES else parts.get(e) or Expr(e.head, tuple(_replaced(arg, parts) for arg in e.args))


def _ball(e: Expr, digits: int, share: int = 1) -> Ball | None:
    with suppress(UnsolvedError, LimitError, InputError):
        return decimal_of(e, digits, share).ball
    return None


def _closed(e: Expr, decimal: Decimal | None) -> Value | None:
    if (value := closed_value(e)) is None or ex.free_names(e):
        return value
    if (own := _ball(value.expr, DIGITS)) is None:  # an unproved value may divide by zero
        return value if value.evidence == "proved" else None
    return value if decimal is None or own.overlaps(decimal.ball) else None
