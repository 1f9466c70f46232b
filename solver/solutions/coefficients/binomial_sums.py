"""Operators that are GT equivalent to the recurrence of a sum of binomial(n, m k) times a hypergeometric term.

Such a sum is n! times the coefficient of u^n in exp(u) pFq(a; b; z u^m). If q + 1 = m + p, that is its order, and:

- the valuation growths are equal but for q + 1 drops, at n = 0 and at each n = -m b;
- p generalized exponents are 1 - m a t, and the others (1 + m ζ z^(1/m)) (1 + ν t), with ζ^m = 1 and
  ν = Σa - Σb + (m - 1)/2.

So the local data give z, and each parameter modulo 1/m.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, islice, product

from solver.algebra import Element, Field, Poly, Rational, every, subfields
from solver.algebra.fields.field import monic
from solver.algebra.shifts import shift
from solver.budgets.operators import BINOMIAL_CLASSES, BINOMIAL_PLACINGS
from solver.formulas import expr as ex
from solver.formulas.constants import plain_constant
from solver.formulas.expr import Expr
from solver.formulas.finite import terminating
from solver.formulas.text import text
from solver.formulas.writer import Writer
from solver.operators import Ore
from solver.operators.local.exponents import generalized_exponents, newton_polygon
from solver.operators.local.singularities import Singularity, singularities
from solver.records import record


@record(frozen=True, eq=False)
class BinomialSum:
    """The series with the upper parameters (j - n)/step, for j < step, beside those that are listed."""

    field: Field
    step: int
    upper: Sequence[Element]
    lower: Sequence[Element]
    argument: Element

    @property
    def is_defined(self) -> bool:
        return all((k := self.field.integer(b)) is None or k > 0 for b in self.lower)

    @property
    def operator(self) -> Ore:
        """From the differential equation of pFq, in which the factor exp(u) turns θ into θ - u."""
        field, m = self.field, self.step
        left = _product(field, [field.zero, *((b - 1) * m for b in self.lower)])
        right = [*[field.poly([])] * m, *(shift(field, c, -m) for c in _product(field, [a * m for a in self.upper]))]
        scale, falling, polys = self.argument * (-1) ** m, field.poly([1]), []
        for i, (c, d) in enumerate(zip(left, right, strict=True)):
            polys.append(shift(field, (c - d * scale) * falling, len(left) - 1))
            falling = falling * (field.x - i)
        return Ore.from_polys(field, polys[::-1]).primitive()

    def values(self, n: int) -> Element:
        moving = [self.field(Rational(j - n, self.step)) for j in range(self.step)]
        return terminating([*moving, *self.upper], self.lower, self.argument, n // self.step, self.field.one)

    def write(self, writer: Writer) -> Expr:
        """The formula holds wherever the index is not negative."""
        moving = [writer.linear(Rational(-1, self.step), Rational(j, self.step)) for j in range(self.step)]
        upper, lower = (
            [plain_constant(self.field, v, writer.roots) for v in side] for side in (self.upper, self.lower)
        )
        z = plain_constant(self.field, self.argument, writer.roots)
        return ex.call("hyper", ex.call("Tuple", *moving, *upper), ex.call("Tuple", *lower), z)

    def describe(self, writer: Writer) -> str:
        return text(self.write(writer))


def _product(field: Field, constants: Sequence[Element]) -> list[Poly]:
    """Π (θ - u + s) as the coefficients of w(x), w(x - 1), ..., where w(x) is the coefficient of u^x."""
    polys, zero = [field.poly([1])], field.poly([])
    for s in constants:
        pairs = zip([*polys, zero], [zero, *polys], strict=True)
        polys = [c * field.poly([s, 1]) - shift(field, previous, -1) for c, previous in pairs]
    return polys


@record(frozen=True)
class _AtInfinity:
    """What the exponents at infinity give. The powers are the operator's, so they include those of a term."""

    step: int
    argument: Element
    powers: Sequence[Element]  # of the exponents that stand for the upper parameters
    common: Element  # of the others


def _at_infinity(operator: Ore) -> Iterator[_AtInfinity]:
    field, order, edges = operator.field, operator.order, list(newton_polygon(operator))
    if len(edges) > 1 or edges[0][0].q > 1:
        return
    newton = monic(edges[0][1])
    centres = {str(f): -f[0] for f, _ in field.factor(newton) if f.degree() == 1} | {"": -newton[order - 1] / order}
    for centre in {str(c): c for c in centres.values() if c}.values():
        moved = newton(field.poly([centre, 1])).coeffs()
        count = next(i for i, c in enumerate(moved) if c)
        if count == order or any(moved[count + 1 : -1]):
            continue
        found = generalized_exponents(operator)
        narrowed = every(subfields.narrow(e.field, field, e.power) for e in found)
        if narrowed is None or any(e.middle for e in found):
            return
        exponents = list(zip(found, narrowed, strict=True))
        powers = [power for e, power in exponents if e.constant == centre for _ in range(e.multiplicity)]
        common = next(power for e, power in exponents if e.constant != centre)
        yield _AtInfinity(order - count, -moved[count] / (-centre) ** (order - count), powers, common)


def _drops(operator: Ore) -> list[tuple[Singularity, int]] | None:
    """The classes of singular points with their numbers of drops, the integers first; None if they do not fit."""
    field = operator.field
    found = [(s, s.greatest * operator.order - s.total) for s in singularities(operator).values() if s.spread]
    found.sort(key=lambda item: item[0].prime != field.x + 1)
    fits = sum(count for _, count in found) == operator.order and all(s.prime.degree() == 1 for s, _ in found)
    return found if fits and found[0][0].prime == field.x + 1 else None


def placed_sums(operator: Ore) -> Iterator[tuple[BinomialSum, int]]:
    """Sums, each with an offset of n, whose leading coefficients vanish where the operator's does."""
    field, order = operator.field, operator.order
    if (drops := _drops(operator)) is None:
        return
    integers, choices = drops[0][0], []
    offsets = {1 - k - j for k in integers.trailing for j in (1, order - 1)} | {1 - k - order for k in integers.leading}
    for s, count in drops:
        shown = [k for k, times in sorted(s.leading.items()) for _ in range(times)]
        groups = dict.fromkeys(combinations(shown, count - (s is integers)))
        choices.append([[s.prime[0] - k for k in group] for group in groups])
    for far in _at_infinity(operator):
        m, p = far.step, len(far.powers)
        for offset, chosen in islice(product(sorted(offsets, key=abs), product(*choices)), BINOMIAL_PLACINGS):
            lower = [(c - order - offset) / m + 1 for group in chosen for c in group]
            rest, gaps = Rational(m - 1, 2) - sum(lower, field.zero), [power - far.common for power in far.powers]
            nu = rest - (sum(gaps, field.zero) + rest * p) / (m + p)
            if (found := BinomialSum(field, m, [-(gap + nu) / m for gap in gaps], lower, far.argument)).is_defined:
                yield found, offset


def sum_classes(operator: Ore) -> Iterator[BinomialSum]:
    """A sum for each choice of the parameters modulo 1 that the local data leave."""
    field = operator.field
    if (drops := _drops(operator)) is None:
        return
    term = sum((s.prime[s.prime.degree() - 1] * s.greatest for s in singularities(operator).values()), field.zero)
    points = [s.prime[0] for s, count in drops for _ in range(count)][1:]
    for far in _at_infinity(operator):
        m, seen = far.step, set()
        residues = [
            [_in_unit(field, (v + j) / m) for j in range(m)] for v in (*points, *(term - d for d in far.powers))
        ]
        for values in product(*residues):
            lower, upper = sorted(values[: len(points)], key=str), sorted(values[len(points) :], key=str)
            nu = sum(upper, field.zero) - sum(lower, field.zero) + Rational(m - 1, 2)
            if field.integer(nu + term - far.common) is not None and (key := str((upper, lower))) not in seen:
                seen.add(key)
                yield BinomialSum(field, m, upper, lower, far.argument)
            if len(seen) >= BINOMIAL_CLASSES:
                break


def _in_unit(field: Field, value: Element) -> Element:
    """The value moved by an integer to above 0 and at most 1."""
    return value + (1 - field.rational_part(value).ceil())
