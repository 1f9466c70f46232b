"""The coefficient of x^n in a product of powers, as a nested sum.

Each power is expanded by the multinomial theorem. That brings indices m >= 0, and each index a weight: the power of x
that goes with it. The coefficient is the sum over all m with Σ weight m = n. That equation removes an index of
weight 1, or else merges two of coprime weights.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, permutations, product
from math import gcd, prod
from typing import NamedTuple

from solver.algebra import QQ, Fraction, Poly, Rational
from solver.budgets import sums as budgets
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.series.generating.closed.integration import integral
from solver.sums.finite_sum import VARIABLES, ZERO, FiniteSum, IndexForm, N, SumFactor, SumRange, binomial, plain

MOST_INDICES = len(VARIABLES) - 1

PolynomialPower = tuple[Poly, IndexForm]


class Multinomial(NamedTuple):
    """The indices of one power, and how often each of its monomials is taken."""

    indices: Sequence[IndexForm]
    counts: Sequence[IndexForm]

    def coefficient(self, exponent: IndexForm) -> Iterator[SumFactor]:
        """The multinomial coefficient, as a chain of binomials."""
        top = exponent
        for bottom in self.indices:
            yield binomial(top, bottom)
            top = top - bottom if self.counts == self.indices else bottom


class PowerExpansion:
    """A series Σ scale Π base^m Π factors x^(Σ weight m) over all indices m >= 0, which is built factor by factor."""

    def __init__(self, scale: Rational = QQ.one) -> None:
        self.scale = scale
        self.weights: list[int] = []
        self.powers: list[tuple[Rational, IndexForm]] = []
        self.factors: list[SumFactor] = []
        self.term: tuple[Expr, IndexForm] | None = None

    def index(self, weight: int, base: Rational) -> IndexForm:
        """A new index m, with the factor (base x^weight)^m. One too many gets no variable, and spoils the `sums`."""
        self.weights.append(weight)
        m = VARIABLES[len(self.weights)] if len(self.weights) <= MOST_INDICES else ZERO
        self.powers.append((base, m))
        return m

    def multinomial(self, monomials: Sequence[tuple[int, Rational]]) -> Multinomial:
        """For a power of 1 + Σ c x^e. If the e rise, an index counts its monomial and all later ones together."""
        if not all(a[0] < b[0] for a, b in pairwise(monomials)):
            counts = [self.index(*monomial) for monomial in monomials]
            return Multinomial(counts, counts)
        tails = [self.index(e - d, c / b) for (d, b), (e, c) in pairwise([(0, QQ.one), *monomials])]
        return Multinomial(tails, [a - b for a, b in pairwise([*tails, ZERO])])

    def multiply(self, powers: Iterable[PolynomialPower]) -> None:
        """By powers of polynomials, each divided by its constant term. They are regrouped to have few monomials."""
        irreducible = _merged((f / f[0], form * count) for p, form in powers for f, count in QQ.factor(p))
        others = [_merged(split)] if len(split := list(_as_quotients(irreducible))) > len(irreducible) else []
        for p, form in min(map(_grouped, [irreducible, *others]), key=_size):
            self.factors += self.multinomial(_monomials(p)).coefficient(form)

    def sums(self) -> list[FiniteSum]:
        """The coefficient of x^n, in each way to remove an index; none if there would be too many sums."""
        weights, depth = self.weights, len(self.weights) - 1
        if not 0 <= depth < MOST_INDICES:
            return []
        units = [i for i, weight in enumerate(weights) if weight == 1]
        if not units:
            pairs = permutations(range(len(weights)), 2)
            return [self._without(i, j) for i, j in pairs if gcd(weights[i], weights[j]) == 1]
        totals = [self._without(i) for i in units]
        if depth == 2 or (depth > 2 and budgets.AT_INDEX**depth <= budgets.MOST_SUMMANDS * prod(weights)):
            for head in ("binomial", "factorial"):
                if free := [found for total in totals if (found := _with_free_limits(total, head))]:
                    return free
        return totals

    def _without(self, *last: int) -> FiniteSum:
        """The other indices run freely, and these make up the rest of n."""
        rest, images, ranges = N, {}, list[SumRange]()
        for i, weight in enumerate(self.weights):
            if i not in last:
                ranges.append(SumRange(ZERO, rest / weight))
                images[i] = VARIABLES[len(ranges)]
                rest -= images[i] * weight
        if len(last) == 1:
            images[last[0]] = rest
        else:  # with a q - b p = 1, the solutions of p m + q m' = rest are m = q t - b rest, m' = a rest - p t
            p, q = (self.weights[i] for i in last)
            a = pow(q, -1, p)
            b = (a * q - 1) // p
            ranges.append(SumRange(rest * b / q, rest * a / p))
            t = VARIABLES[len(ranges)]
            images[last[0]], images[last[1]] = t * q - rest * b, rest * a - t * p
        total = FiniteSum(self.scale, tuple(self.powers), tuple(self.factors), (), term=self.term)
        return total.substituted(N, *(images[i] for i in sorted(images))).over(ranges)


def integral_by_logarithms(rate: Fraction) -> tuple[Fraction, list[tuple[Poly, Rational]]] | None:
    """Q, and each P with its b, if this is the logarithmic derivative of a series exp(Q) Π P^b."""
    if not rate.den[0] or (found := integral(rate)) is None or found.arcs != ex.ZERO:
        return None
    return found.rational, [(p, QQ(b)) for p, b in found.logarithms]


def _with_free_limits(total: FiniteSum, head: str) -> FiniteSum | None:
    """If a factor of this kind ends the inner sum, no limit need depend on an outer index. SymPy needs that.

    The wider range must not hold a zero of a divisor, so none may change its sign towards a corner.
    """
    gap = total.ranges[-1].high - VARIABLES[len(total.ranges)]
    if not any(f.head == head and f.args[-1].multiple_of(gap) and f.args[0] != ZERO - 1 for f in total.factors):
        return None
    reaches = [high.slope(0) for _, high in total.ranges]
    for form in (f.args[0] for f in total.factors if f.head == "affine"):
        corners = product(*((0, form.slope(position) * reach) for position, reach in enumerate(reaches, 1)))
        if any((form.slope(0) + sum(corner)) * form.constant < 0 for corner in corners):
            return None
    return total.over([SumRange(ZERO, N * reach) for reach in reaches])


def _monomials(p: Poly) -> list[tuple[int, Rational]]:
    return [(e, QQ(c)) for e, c in enumerate(p.coeffs()) if e and c]


def _size(powers: Iterable[PolynomialPower]) -> int:
    return sum([sum(map(bool, p.coeffs()[1:])) for p, _ in powers])


def _merged(powers: Iterable[PolynomialPower]) -> list[PolynomialPower]:
    """Powers of one polynomial are multiplied."""
    found: dict[tuple[int, ...], PolynomialPower] = {}
    for p, form in powers:
        key = tuple(map(int, QQ.lift(p).numer().coeffs()))  # each has the constant term 1
        found[key] = p, form + found[key][1] if key in found else form
    return [(p, plain(form)) for p, form in found.values() if form]


def _grouped(powers: Iterable[PolynomialPower]) -> list[PolynomialPower]:
    """Polynomials with one exponent are multiplied, where that leaves no more monomials."""
    groups: dict[IndexForm, list[PolynomialPower]] = {}
    for p, form in powers:
        groups.setdefault(form, []).append((p, form))
    found = []
    for form, group in groups.items():
        joined: PolynomialPower = prod((p for p, _ in group), start=QQ.unit), form
        found += [joined] if len(group) == 1 or _size([joined]) <= _size(group) else group
    return found


def _as_quotients(powers: Iterable[PolynomialPower]) -> Iterator[PolynomialPower]:
    """A geometric sum is a quotient of two binomials."""
    for p, form in powers:
        below = QQ.poly([1, -p[1]])
        if p.degree() > 1 and p[1] and len(_monomials(p * below)) == 1:
            yield from ((p * below, form), (below, -form))
        else:
            yield p, form
