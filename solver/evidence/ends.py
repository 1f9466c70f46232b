"""Where the range of a telescoping step may end.

An end is *natural* if a reciprocal factorial vanishes beyond it. The range then runs past the last term and past the
certificate's poles, where G is zero. Any other end stays inside the limits, and leaves a few terms.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from math import isqrt, lcm
from typing import Any, NamedTuple

from solver.algebra import QQ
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


def _distant_roots(context: Context, p: Any) -> list[tuple[dict[Any, int], list[Value]]]:
    """Two distant points of the other variables, each with the rational roots of a polynomial in the next index."""
    if (key := ("roots", context.depth, str(p))) not in context.ring.known:
        place, found = context.field.room + context.depth, []
        for x in (10007, 30011):
            point = {other: x + isqrt(x * other**7) for other in range(place)}
            terms = {m[place]: c for m, c in p.subs(point).terms()}
            line = QQ.poly([terms.get(i, 0) for i in range(max(terms, default=0) + 1)])
            found.append((point, QQ.rational_roots(line) if line.degree() > 0 else []))
        context.ring.known[key] = found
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
        """How far inwards from the line a coefficient has a pole: those that two distant outer points share."""
        field, line = self.context.field, self.context.field.parts(self.line)[0]
        for den in (c.den for e in elements for _, c in self.context.ring.terms(e) if type(c) is Ratio):
            if not (used := places(den)).isdisjoint(field.powers):
                yield from self._basic_poles(den)
            elif field.room + self.context.depth in used:
                roots = ((field.polynomial(line.subs(at)), own) for at, own in _distant_roots(self.context, den))
                one, other = ([root - x for root in own] for x, own in roots)
                yield from (gap * self.side for gap in one if gap in other)

    def _basic_poles(self, den: Any) -> Iterator[Value]:
        """The same from the factors of a denominator, as powers of q at distant points would be too large."""
        for f, _ in factored(self.context.ring, den)[1]:
            with suppress(RejectedError):
                forms = (form for form in self.context.field.zeros(f) if form[self.context.depth + 1])
                gaps = (root_of(self.context, form) - self.line for form in forms)
                yield from (gap * self.side for gap in gaps if not places(gap))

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
