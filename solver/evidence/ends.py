"""Where the range of a telescoping step may end.

An end is *natural* if a reciprocal factorial vanishes beyond it. The range then runs past the last term and past the
certificate's poles, where G is zero. Any other end stays inside the limits, and leaves a few terms.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from math import lcm
from typing import Any, NamedTuple

from solver.budgets.proofs import MARGINS
from solver.check.context import Context, Gamma
from solver.check.field import ONE, ZERO, Ratio, Value, places
from solver.check.qfield import QGamma
from solver.check.refusal import RejectedError
from solver.check.regions import Form
from solver.evidence.elimination import factored


def root_of(context: Context, form: Form) -> Value:
    """The value of the next index at which a form is zero."""
    return context.field.indices[context.depth] - context.of_form(form) * (ONE / form[context.depth + 1])


def _roots(context: Context, p: Any) -> list[Value]:
    """The affine values of the next index at which a polynomial is zero."""
    if (key := ("roots", context.depth, str(p))) not in context.ring.known:
        context.ring.known[key], field = (found := []), context.field
        for f, _ in factored(context.ring, p)[1]:
            with suppress(RejectedError):
                forms = (
                    field.zeros(f) if field.powers or (f.total_degree() == 1 and min(places(f)) >= field.room) else ()
                )
                found += [root_of(context, form) for form in forms if form[context.depth + 1]]
    return list(context.ring.known[key])


def direction(context: Context, limit: Value) -> Value:
    """A limit without its constant."""
    return limit - (context.field.affine(limit) or [ZERO])[0]


class End(NamedTuple):
    """``side`` is 1 for a lower end and -1 for an upper one: the way inwards. The ``line`` has no constant."""

    context: Context
    line: Value
    side: int
    natural: bool

    @staticmethod
    def of(context: Context, summand: Value, limit: Value | None, side: int, innermost: bool = True) -> End | None:
        """The innermost of a limit and the zeros of the summand's reciprocal factorials.

        Which that is may depend on the outer indices. Unless the ``innermost`` is asked for, the first then stays.
        """
        is_inside = context.decided if innermost else context.holds
        monomials = [m for m, _ in context.ring.terms(summand)]
        end = None if limit is None else End(context, direction(context, limit), side, False)
        for atom in monomials[0].powers if monomials else ():
            source, divides = atom.source, all(m.powers.get(atom, 0) < 0 for m in monomials)
            is_factorial = type(source) in (Gamma, QGamma) and source.d == 1
            if divides and is_factorial and source.form[context.depth + 1] * side > 0:
                line = root_of(context, source.form)
                if end is None or is_inside(context.field.form((line - end.line) * side)):
                    end = End(context, line, side, True)
        return end

    def _poles(self, elements: Sequence[Value]) -> Iterator[Value]:
        """How far inwards from the line a coefficient has a pole along it."""
        ratios = (c for e in elements for _, c in self.context.ring.terms(e) if type(c) is Ratio)
        for den in (c.den for c in ratios if not c.den.is_one()):
            gaps = (root - self.line for root in _roots(self.context, den))
            yield from (gap * self.side for gap in gaps if type(gap) is not Ratio)

    @property
    def _denominator(self) -> int:
        return lcm(*(int(c.q) for c in self.context.field.parts(self.line)[0].coeffs()))

    def beyond(self, elements: Sequence[Value]) -> Value:
        """The first limit past a natural end, and past all poles along it."""
        gap = -min([ZERO, *self._poles(elements)])
        return self.line - gap - 1 if self.side > 0 else self.line + gap + ONE / self._denominator

    def cuts(
        self, limits: Sequence[Value], summands: Sequence[Value], ratios: Sequence[Value], is_meromorphic: bool
    ) -> list[Value]:
        """The limits to try for sums with these limits, and a certificate with these ratios; the cheapest first."""
        outside = [self.beyond([*summands, *ratios])] if self.natural and is_meromorphic else []
        depths = [(x - self.line) * self.side for x in limits if x is not None and type(x - self.line) is not Ratio]
        if len(depths) < len(limits):
            return outside or [self.line]
        poles = [*self._poles(ratios)]
        clear = max(depths if is_meromorphic else [*depths, *(pole + 1 for pole in poles)])
        free = [clear + margin for margin in MARGINS if clear + margin not in poles]
        inner = [self.line + depth * self.side for depth in free]
        is_shared = self._denominator == 1 and all([depth] == free[:1] for depth in depths)
        return [inner[0], *outside, *inner[1:]] if is_shared else [*outside, *inner]
