"""From which index an identity of a tower is one of sequences: where nothing that was divided by vanishes.

The zeros of a polynomial in n are known, and a Π-monomial has none once its step has none. Any other divisor is
tried at the first indices. Beyond them it has no zero if it is a sum of positive terms; otherwise that is assumed.
"""

from __future__ import annotations

from functools import lru_cache

from solver import limits
from solver.algebra import QQ, Element, Rational
from solver.budgets.terms import SCANNED
from solver.budgets.towers import CLEAR_INDICES, FURTHEST_INDEX
from solver.errors import LimitError
from solver.formulas import expr as ex
from solver.formulas.conditions import conditions
from solver.formulas.expr import Expr
from solver.formulas.finite import UndefinedError
from solver.formulas.lifting.forms import has_value
from solver.formulas.numeric.compare import Comparer
from solver.formulas.numeric.evaluator import Evaluator, sample_values
from solver.formulas.writer import INDEX
from solver.records import record
from solver.towers.elements.orbits import distance
from solver.towers.embedding import Embedding, at
from solver.towers.writing import write


@record(frozen=True)
class Assumption:
    """The formula is not zero at the multiples of the period, from ``start`` on."""

    formula: Expr
    period: int
    start: int

    def conditions(self, first: int) -> list[Expr]:
        """As conditions that are meant for every n >= first."""
        index, m = ex.add(INDEX, ex.number(max(self.start - first, 0))), ex.number(self.period)
        e = at(self.formula, index if self.period == 1 else ex.mul(m, ex.call("ceiling", ex.div(index, m))))
        return [ex.call("Ne", e, ex.ZERO)] if ex.free_names(e) == {"n"} else conditions([ex.power(e, -1)], None, first)


class Zeros:
    """Every element that it was shown has a value from ``start`` on, under the assumptions."""

    def __init__(self, embedding: Embedding) -> None:
        self.embedding, self.start = embedding, 0
        self._seen: set[str] = set()
        self._doubtful: list[tuple[Element, Assumption]] = []

    @property
    def anchor(self) -> int:
        """The first multiple of the period from the start on."""
        return self.start + -self.start % self.embedding.period

    @property
    def assumptions(self) -> list[Assumption]:
        return [assumption for _, assumption in self._doubtful]

    def require(self, start: int) -> None:
        if start > limits.DEGREE:
            raise LimitError(f"a tower is singular at {start - 1}; the limit is {limits.DEGREE}")
        self.start = max(self.start, start)

    def earliest(self, formula: Expr, step: int = 1) -> int:
        """The least natural multiple of the step from which the formula of a defined element has values."""
        n = self.anchor
        while n > 0 and has_value(formula, n - step):
            n -= step
        return n

    def defined(self, f: Element) -> None:
        for p in self.embedding.ring.divisors(f):
            if str(p) not in self._seen:
                self._divisor(p)
                self._seen.add(str(p))

    def nonzero(self, f: Element) -> None:
        self.defined(f)
        self.defined(1 / f)

    def past_zeros(self, f: Element) -> None:
        """Move the start past the zeros that can be found, without assuming that there are no others."""
        self.defined(f)
        doubtful, seen = list(self._doubtful), set(self._seen)
        self.defined(1 / f)
        if self._doubtful != doubtful:
            self._doubtful, self._seen = doubtful, seen

    def _divisor(self, p: Element) -> None:
        embedding, ring = self.embedding, self.embedding.ring
        level, period = ring.level(p), embedding.period
        if level < 0:
            return
        if embedding.tower.is_special(p, level):
            self.nonzero(embedding.tower.monomials[level].step)
            return
        formula = write(embedding, p)
        if level == 0:
            roots = embedding.scope.field.integer_roots(ring.polynomial(p))
            self.require(max((period * root + 1 for root in roots), default=0))
            if ex.free_names(formula) != {"n"}:
                self._assume(p, Assumption(formula, period, 0))
            return
        indices = range(self.anchor, self.anchor + FURTHEST_INDEX * period, period)
        is_cheap = not any(
            node.head in ("Sum", "Product") for e in embedding.formulas[: level + 1] for node in ex.walk(e)
        )
        counts = (SCANNED, 3 * SCANNED, FURTHEST_INDEX) if is_cheap and ex.free_names(formula) == {"n"} else (SCANNED,)
        enough = next((count for count in counts if _has_one_sign(embedding, p, indices[count - 1])), None)
        zeros = _zeros(formula, indices[: enough or SCANNED])
        if not enough and zeros and zeros[-1] >= indices[SCANNED - CLEAR_INDICES]:
            zeros = _zeros(formula, indices[: 2 * SCANNED])
            if zeros[-1] >= indices[2 * SCANNED - CLEAR_INDICES]:
                raise UndefinedError("a divisor has ever new zeros")
        self.require(past := zeros[-1] + 1 if zeros else 0)
        if not enough:
            self._assume(p, Assumption(formula, period, past))

    def _assume(self, p: Element, assumption: Assumption) -> None:
        """Of the shifts of one divisor, the earliest speaks for all."""
        tower, ring = self.embedding.tower, self.embedding.ring
        level = ring.level(p)
        p = ring.monic(p, level)
        for i, (q, _) in enumerate(self._doubtful):
            if ring.level(q) == level and (k := distance(tower, q, p, level)) is not None:
                if k < 0:
                    self._doubtful[i] = (p, assumption)
                return
        self._doubtful.append((p, assumption))


@lru_cache(maxsize=256)  # each step of one search reads the same divisors into a tower of its own
def _zeros(formula: Expr, indices: range) -> tuple[int, ...]:
    compare, values = Comparer(), sample_values(formula)
    return tuple(n for n in indices if compare(formula, ex.ZERO, values | {"n": QQ(n)}))


def _has_one_sign(embedding: Embedding, p: Element, n: int) -> bool:
    """Whether p is, from n on, a sum of terms of one sign in the monomials' excesses over their lower bounds."""
    ring, field, evaluate = embedding.ring, embedding.scope.field, Evaluator(64)
    floors: dict[int, Rational] = {0: QQ(n // embedding.period - 1)}

    def sign(f: Element) -> int:
        if not f or any(d and i not in floors for i, d in enumerate(ring.degrees(f))):
            return 0
        f = ring.substitute(f, lambda i: ring.variables[i] + floors[i])
        below = ring.denominator([f])
        sides = [list(map(field.rational, ring.terms(side).values())) for side in (f * below, below)]
        if any(c is None for side in sides for c in side):
            return 0
        signs = [{c > 0 for c in side if c is not None} for side in sides]
        return 0 if any(len(s) > 1 for s in signs) else 1 if signs[0] == signs[1] else -1

    for level in range(1, ring.level(p) + 1):
        monomial, formula = embedding.tower.monomials[level], embedding.formulas[level]
        value = evaluate(formula, {"n": QQ(n)}) if ex.free_names(formula) == {"n"} else None
        if type(value) is Rational and sign(monomial.step) > 0 and (value > 0 or not monomial.is_product):
            rises = not monomial.is_product or sign(monomial.step - 1) > 0
            floors[level] = QQ(value.ceil() - 1 if rises else 0)
    return sign(p) != 0
