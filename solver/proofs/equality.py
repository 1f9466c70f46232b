"""Whether two sequences are equal, or a sequence satisfies a recurrence.

Their difference has a recurrence, which gives an index up to which exact terms decide the question.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple, cast

from solver import limits
from solver.algebra import QQ, Element
from solver.definitions.derive import derive
from solver.definitions.explicit import FormulaTerms
from solver.definitions.holonomic.cone import NotHolonomicError
from solver.definitions.holonomic.values import SpecialValueError
from solver.definitions.identities import Formulas, Part
from solver.errors import InputError, LimitError, UnsolvedError
from solver.formulas import expr as ex
from solver.formulas.constants import constant_expr
from solver.formulas.expr import Expr
from solver.formulas.finite import UndefinedError
from solver.formulas.lifting.roots import with_roots
from solver.formulas.lifting.scope import NotExactError, Scope
from solver.formulas.numeric.compare import Comparer
from solver.formulas.numeric.evaluator import sample_values
from solver.formulas.writer import INDEX
from solver.operators import Ore
from solver.operators.closure import image
from solver.recurrences.definition import Definition, Explicit, Foreign, Generating
from solver.recurrences.equation import Equation
from solver.recurrences.periodic import Periodic, Unsupported, read_recurrence
from solver.recurrences.recurrence import Recurrence, exact_values
from solver.recurrences.terms import Terms, contradiction

_PROBED = 16  # terms that are compared before any recurrence is sought


class Side(NamedTuple):
    """A definition, or a recurrence. One without any values is a claim about the other side."""

    source: Definition | Equation
    given: Mapping[int, Expr]
    offset: int = 0

    @property
    def is_claim(self) -> bool:
        source = self.source
        return isinstance(source, Equation) and len(source.coefficients) > 1 and not (self.given or source.initial)


class Comparison(NamedTuple):
    """From where the sides agree; or the first index at which they do not; or why neither is known."""

    valid_from: int | None = None
    differs_at: int | None = None
    reason: str | None = None


def compare(first: Side, second: Side) -> Comparison:
    """Only a run of first terms may be exceptions; for a claim that states no range, any of the first few."""
    if first.is_claim:
        raise InputError("the first side is a recurrence without values; give them, or make it the second side")
    try:
        return with_roots(lambda scope: _compared(_Question(first, second, scope)))
    except (NotHolonomicError, UnsolvedError, LimitError) as error:
        return Comparison(reason=str(error))
    except (NotExactError, SpecialValueError):
        return Comparison(reason="the terms have no exact values that could be compared")
    except (UndefinedError, ZeroDivisionError) as error:
        raise InputError(f"a side has no value at large n: {error}") from None


def _compared(question: _Question) -> Comparison:
    start = question.first
    failures = [n for n in range(start, start + _PROBED) if question.fails(n)]
    while True:
        if failures and not question.excuses(failures):
            return Comparison(differs_at=next((n for n in failures if question.is_defined(n)), failures[0]))
        start = failures[-1] + 1 if failures else start
        try:
            end = question.settled_at(start)
        except (NotHolonomicError, UnsolvedError, LimitError):
            if differing := list(filter(question.is_defined, failures)):
                return Comparison(differs_at=differing[0])
            raise
        if end - start > limits.CHECKED_TERMS:
            raise LimitError(f"more than {limits.CHECKED_TERMS} terms would have to be compared")
        if (failure := next(filter(question.fails, range(start, end)), None)) is None:
            return Comparison(valid_from=start)
        failures.append(failure)


class _Sequence:
    """One side, over a field. Its terms are expressions, so that they may hold special functions."""

    def __init__(self, side: Side, scope: Scope, formulas: Formulas) -> None:
        self.side, self.scope, source = side, scope, side.source
        self.formula = source.formula if isinstance(source, Explicit) else None
        self.stated = {**source.initial, **side.given}
        self.first = min(self.stated, default=side.offset if source.start is None else source.start)
        self.start = self.first if source.start is None else max(self.first, source.start)
        if isinstance(source, Foreign):
            raise UnsolvedError(source.cause)
        if self.formula is None:
            return
        for k, value in side.given.items():  # only the text may state an exception
            own = source.initial.get(k, self.formula if k >= self.start else value)
            if formulas.has_value(own, k):
                if not formulas.are_equal(own, value, k):
                    raise contradiction("a", k, value, ex.substitute(own, {INDEX: ex.number(k)}), "the definition")
                if own is self.formula:
                    del self.stated[k]
        self.start = max([self.start, *(k + 1 for k in self.stated)])

    @cached_property
    def equation(self) -> Equation:
        source, given, offset = self.side
        return source if isinstance(source, Equation) else derive(source, given, offset).plainest

    @cached_property
    def terms(self) -> Terms:
        recurrence = read_recurrence(self.equation, self.scope)
        if isinstance(recurrence, Unsupported):
            raise UnsolvedError(f"the coefficient {recurrence.part} is no rational function")
        return Terms(recurrence, exact_values(self.equation, self.scope, self.side.given))

    def term(self, n: int) -> Expr:
        if self.formula is not None:
            return self.stated.get(n, self.formula)
        source, field = self.side.source, self.scope.field
        if isinstance(source, Generating) and max(self.start, 0) <= n < self.first + _PROBED and n not in self.stated:
            return constant_expr(field, self._series[n])  # it need not be D-finite
        return constant_expr(field, self.terms(n))

    @cached_property
    def _series(self) -> list[Element]:
        from solver.definitions.series.coefficients import series_terms

        return series_terms(cast(Generating, self.side.source), self.scope, {}, self.first + _PROBED)


class _Question:
    def __init__(self, first: Side, second: Side, scope: Scope) -> None:
        sources = (first.source, second.source)
        parts = [e for s in sources if isinstance(s, Equation) for e in (s.right, *s.coefficients.values())]
        self.formulas = Formulas(
            scope,
            [ex.ONE, *parts, *(s.formula for s in sources if isinstance(s, Explicit))],
            empty_sums=not any(s.symbols for s in sources),
        )
        self.scope, self.one = scope, _Sequence(first, scope, self.formulas)
        self.other = None if second.is_claim else _Sequence(second, scope, self.formulas)
        self.claim = cast(Equation, second.source) if second.is_claim else None
        self.ranged = second.source.start is not None and self.claim is not None
        if self.other is not None:
            self.first = max(self.one.first, self.other.first)
        else:
            lowest = self.one.first - min(cast(Equation, self.claim).coefficients)
            self.first = max(lowest, cast(int, second.source.start)) if self.ranged else lowest

    def _sides(self, n: int) -> tuple[Expr, Expr]:
        if self.other is not None:
            return self.one.term(n), self.other.term(n)
        claim = cast(Equation, self.claim)
        shifted = {k: {INDEX: ex.add(INDEX, ex.number(k))} for k in claim.coefficients}
        parts = (
            Expr("Mul", (c, ex.substitute(self.one.term(n + k), shifted[k]))) for k, c in claim.coefficients.items()
        )
        return Expr("Add", tuple(parts)), claim.right

    def fails(self, n: int) -> bool:
        """Raises UnsolvedError where values that are not proved equal cannot be told apart either."""
        left, right = self._sides(n)
        if self.formulas.are_equal(left, right, n):
            return False
        if Comparer()(left, right, sample_values(left, right) | {"n": QQ(n)}):
            raise UnsolvedError(f"at n = {n} the sides agree numerically, by a relation that is not known exactly")
        return True

    def is_defined(self, n: int) -> bool:
        return all(self.formulas.has_value(e, n) for e in self._sides(n))

    def excuses(self, failures: Sequence[int]) -> bool:
        if not any(map(self.is_defined, failures)):
            return failures[-1] < self.first + limits.DEGREE
        if self.ranged or failures[-1] >= self.first + limits.EXCEPTIONS:
            return False
        return self.claim is not None or len(failures) == failures[-1] - self.first + 1

    def settled_at(self, start: int) -> int:
        """An index such that the sides agree from the start on, if they do up to it."""
        one, other = self.one, self.other
        if other is None:
            return self._solves(one, cast(Equation, self.claim), start)
        start = max(start, one.start, other.start)
        if one.formula is not None and other.formula is not None:
            return self.formulas.settled_at([Part(ex.ONE, one.formula), Part(ex.MINUS_ONE, other.formula)], start)
        if other.formula is not None or (one.formula is None and isinstance(one.terms.recurrence, Periodic)):
            one, other = other, one
        shifts = other.equation.coefficients
        return self._solves(one, other.equation, max(start, other.terms.regular) - min(shifts)) + max(shifts)

    def _solves(self, one: _Sequence, equation: Equation, start: int) -> int:
        """The same for a sequence that is put into an equation."""
        start, right = max(start, one.start - min(equation.coefficients)), Part(ex.MINUS_ONE, equation.right)
        if one.formula is not None:
            parts = [Part(c, one.formula, k) for k, c in equation.coefficients.items()]
            return self.formulas.settled_at([*parts, right], start)
        own, own_start = self._homogeneous(one.equation, one.terms.regular)
        lowest = min(equation.coefficients)
        whole, start = self._homogeneous(equation, start + lowest)
        residual = image(own, whole).primitive()
        start = residual.regular_from(whole.defined_from(max(start, own.regular_from(own_start))))
        return start + residual.order + whole.order - lowest

    def _homogeneous(self, equation: Equation, start: int) -> tuple[Ore, int]:
        """A left multiple of an equation's operator that removes the right side, and from where both are regular."""
        recurrence = read_recurrence(replace(equation, right=ex.ZERO), self.scope)
        if not isinstance(recurrence, Recurrence):
            raise UnsolvedError("a recurrence whose coefficients are not rational can only be compared with a formula")
        lowest, start = recurrence.lowest, max([start, *(gap + 1 for gap in recurrence.gaps)])
        right = FormulaTerms(equation.right, self.scope, start - lowest).problem()
        left = right.operator.shifted(-lowest)
        return left * recurrence.operator.scaled(1 / recurrence.scale), left.regular_from(right.start + lowest)
