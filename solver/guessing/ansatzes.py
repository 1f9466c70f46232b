"""Equations with unknown integer coefficients, for a sequence b(n) or for its power series B(x).

An ansatz is a list of products, each with a polynomial coefficient. A product is a tuple of shifts, so that (0, 2) is
b(n) b(n + 2); or one of derivatives, so that it is B B''. The empty product is a right side. The terms give linear
equations for the coefficients. Where those are too few, lattice reduction still finds a small solution (Kauers and
Koutschan, Guessing with Little Data, 2022).
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import combinations_with_replacement
from math import perm, prod
from typing import NamedTuple, TypeVar

from solver.algebra import QQ, Rational, RationalPoly
from solver.algebra.lattices import short_relations
from solver.algebra.work import spend
from solver.budgets.guessing import LATEST_START, LATTICE_PRIME, SHORT_VECTORS
from solver.guessing.evidence import size
from solver.guessing.transforms import Terms, Values
from solver.lazy import cached_property
from solver.records import record

Product = tuple[int, ...]
_Entry = TypeVar("_Entry")


class Ansatz(NamedTuple):
    """The coefficients are polynomials in x for a series; otherwise in n, or in base^n if there is a ``base``."""

    products: tuple[Product, ...]
    is_series: bool = False
    base: int = 0

    @property
    def order(self) -> int:
        return max(max(product, default=0) for product in self.products)

    @property
    def is_linear_recurrence(self) -> bool:
        return not self.is_series and all(len(product) < 2 for product in self.products)


def linear(orders: Sequence[int], *right: Product, is_series: bool = False, base: int = 0) -> list[Ansatz]:
    return [Ansatz((*right, *((k,) for k in range(order + 1))), is_series, base) for order in orders]


def algebraic(degrees: Sequence[int]) -> list[Ansatz]:
    return [Ansatz(tuple((0,) * k for k in range(degree + 1)), True) for degree in degrees]


def first_order(degrees: Sequence[int]) -> list[Ansatz]:
    """P(x, B) B' = Q(x, B)."""
    return [Ansatz(tuple((0,) * k + last for k in range(d + 1) for last in ((), (1,)))[:-1], True) for d in degrees]


def monomials(order: int, degrees: Sequence[int], is_series: bool = False) -> Ansatz:
    """All products of those degrees (Hebisch and Rubey, 2011). A recurrence must be linear in its last term."""
    products = (p for degree in degrees for p in combinations_with_replacement(range(order + 1), degree))
    return Ansatz(tuple(p for p in products if is_series or p.count(order) < 2), is_series)


class _Products(dict[Product, RationalPoly]):
    """The products of the x^k B^(k), to so many terms. The power of x keeps as many terms known as B has."""

    def __init__(self, values: Values, length: int) -> None:
        super().__init__({(): QQ.unit})
        self.terms, self.length = values[:length], length

    def __missing__(self, product: Product) -> RationalPoly:
        if len(product) == 1:
            self[product] = QQ.poly(c * perm(n, product[0]) for n, c in enumerate(self.terms))
        else:
            self[product] = self[product[:-1]].mul_low(self[product[-1:]], self.length)
        return self[product]


@record(frozen=True)
class Relation:
    """Σ coefficient × product = 0. The coefficients are polynomials in x, in base^n, or in n + ``centre``."""

    ansatz: Ansatz
    coefficients: Sequence[Sequence[int]]
    centre: int
    terms: Terms

    @cached_property
    def parts(self) -> list[tuple[Product, RationalPoly]]:
        return [(p, QQ.poly(c)) for p, c in zip(self.ansatz.products, self.coefficients, strict=True) if any(c)]

    @cached_property
    def order(self) -> int:
        return max(max(product, default=0) for product, _ in self.parts)

    @cached_property
    def _linearized(self) -> tuple[int, list[Rational]]:
        """The least power of x in the derivatives of the equation by the x^k B^(k), and its coefficient in each."""
        length = len(self.terms.values)
        products, slopes = _Products(self.terms.values, length), [QQ.poly([])] * (self.order + 1)
        for product, c in self.parts:
            for i, k in enumerate(product):
                slopes[k] = slopes[k] + c * products[product[:i] + product[i + 1 :]]
        delay = next((j for j in range(length) if any(slope[j] for slope in slopes)), length)
        return delay, [slope[delay] for slope in slopes]

    def _point(self, n: int) -> Rational:
        return QQ(self.ansatz.base) ** n if self.ansatz.base else QQ(n + self.centre)

    def is_primitive(self) -> bool:
        """Whether the coefficients have no common factor, which would only excuse the equation at its roots."""
        return len(self.parts) > 1 and reduce(QQ.gcd, (c for _, c in self.parts)).degree() < 1

    def stops_later(self) -> bool:
        """Whether a linear recurrence leaves some term open after the known ones."""
        if not self.ansatz.is_linear_recurrence or self.ansatz.base:
            return False
        last = self.terms.start + len(self.terms.values) - 1 - self.order + self.centre
        return any(root > last for root in QQ.integer_roots(self.parts[-1][1]))

    def step(self, values: Values) -> tuple[Rational, Rational]:
        """The equation lead × next + rest = 0 for the term after these. The lead is zero if that term is left open."""
        k, lead, rest = len(values), QQ.zero, QQ.zero
        if self.ansatz.is_series:
            delay, slopes = self._linearized
            products = _Products(values, k + delay + 1)
            total = sum((c * products[product] for product, c in self.parts), QQ.poly([]))
            if k > delay and not total.truncate(k + delay):
                lead, rest = sum((c * perm(k, j) for j, c in enumerate(slopes)), lead), total[k + delay]
        elif (first := k - self.order) >= 0:
            point = self._point(self.terms.start + first)
            for product, c in self.parts:
                value = prod((values[first + i] for i in product if i < self.order), start=c(point))
                if product.count(self.order) > 1:
                    return QQ.zero, QQ.zero
                lead, rest = (lead + value, rest) if self.order in product else (lead, rest + value)
        return lead, rest

    def gives(self, values: Values, k: int) -> bool:
        """Whether a term follows from those before it."""
        lead, rest = self.step(values[:k])
        return bool(lead) and lead * values[k] + rest == 0

    def continued(self, values: Values, count: int) -> Values:
        """With so many more terms. Raises ZeroDivisionError at one that is left open."""
        values = list(values)
        for _ in range(count):
            spend(len(self.parts) * (5 + int(size(values[-1])) // 20))
            lead, rest = self.step(values)
            values.append(-rest / lead)
        return values


def _residues(values: Sequence[Rational]) -> list[int]:
    p = LATTICE_PRIME
    return [int(c.p % p) * pow(int(c.q % p) or 1, -1, p) % p for c in values]


class Columns:
    """The linear systems of one list of terms, modulo a prime."""

    def __init__(self, terms: Terms) -> None:
        self.terms, self._residues = terms, _residues(terms.values)
        self._products = _Products([QQ(c) for c in self._residues], len(terms.values))
        self._series: dict[Product, list[int]] = {}

    def equations(self, ansatz: Ansatz) -> int:
        return len(self._residues) - (0 if ansatz.is_series else ansatz.order)

    def _powers(self, product: Product, degree: int, rows: Sequence[int]) -> list[list[int]]:
        if product not in self._series:
            spend(len(self._residues) * (3 + len(product)))
            self._series[product] = _residues([self._products[product][k] for k in range(len(self._residues))])
        series = self._series[product]
        return [[series[k - j] if k >= j else 0 for k in rows] for j in range(degree + 1)]

    def _multiples(self, product: Product, degree: int, rows: Sequence[int], points: Sequence[int]) -> list[list[int]]:
        columns = [[prod([self._residues[k + i] for i in product]) for k in rows]]
        for _ in range(degree):
            columns.append([c * point % LATTICE_PRIME for c, point in zip(columns[-1], points, strict=True)])
        return columns

    def centre(self, ansatz: Ansatz) -> int:
        """Coefficients are smallest as polynomials in the middle index."""
        return (ansatz.order + 1) // 2 - (self.terms.start if abs(self.terms.start) > LATEST_START else 0)

    def matrix(self, ansatz: Ansatz, degree: int, rows: Sequence[int]) -> list[list[int]]:
        """The columns, by product and then by power."""
        start, centre = self.terms.start, self.centre(ansatz)
        spend(60 + len(rows) * len(ansatz.products) * (degree + 1) // 2)
        if ansatz.is_series:
            blocks = [self._powers(product, degree, rows) for product in ansatz.products]
        else:
            points = [pow(ansatz.base, start + k, LATTICE_PRIME) if ansatz.base else start + k + centre for k in rows]
            blocks = [self._multiples(product, degree, rows, points) for product in ansatz.products]
        return [column for block in blocks for column in block]

    def fits(self, ansatz: Ansatz, degree: int, rows: Sequence[int]) -> Iterator[Relation]:
        """The smallest relations that hold in those rows, modulo the prime."""
        for vector in short_relations(self.matrix(ansatz, degree, rows), LATTICE_PRIME, SHORT_VECTORS):
            yield Relation(ansatz, in_rows(vector, degree + 1), self.centre(ansatz), self.terms)


def in_rows(vector: Sequence[_Entry], width: int) -> list[Sequence[_Entry]]:
    return [vector[i : i + width] for i in range(0, len(vector), width)]
