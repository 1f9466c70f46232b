"""A nested finite sum of binomials, factorials and powers, whose arguments are affine forms in n and the indices."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from solver.algebra import Poly, Rational
from solver.algebra.affine import AffineForm
from solver.formulas.expr import Expr

NAMES = "nkjim"  # n, and the indices from the outside in; so the index of the sum at depth d has the position d
IndexForm = AffineForm[Any]  # in those variables, with integers and rationals for entries
VARIABLES = tuple(AffineForm.of_variable(position, len(NAMES)) for position in range(len(NAMES)))
N, K, J = VARIABLES[:3]
ZERO = N * 0


def plain(entries: Iterable[Any]) -> IndexForm:
    """The form with an `int` for each entry that is an integer, as a `Rational` is slow to hash."""
    return AffineForm([a if type(a) is int or a.denominator != 1 else int(a) for a in entries])


class SumFactor(NamedTuple):
    """A power of a binomial, of a factorial, or with the head "affine" of its argument."""

    head: str
    args: tuple[IndexForm, ...]
    exponent: int = 1

    def factorials(self) -> list[tuple[int, int, int]]:
        """The slopes in n and k of each factorial in it, and its exponent. The forms have no other variables."""
        (_, a, b), (_, c, d), e = self.args[0], self.args[-1], self.exponent
        return [(a, b, e), (c, d, -e), (a - c, b - d, -e)] if self.head == "binomial" else [(a, b, e)]


def binomial(top: IndexForm, bottom: IndexForm) -> SumFactor:
    return SumFactor("binomial", (top, bottom))


def factorial_power(form: IndexForm, exponent: int) -> SumFactor:
    return SumFactor("factorial", (form,), exponent)


def divisor(form: IndexForm) -> SumFactor:
    return SumFactor("affine", (form,), -1)


class SumRange(NamedTuple):
    """The integers between two forms."""

    low: IndexForm
    high: IndexForm


class FiniteSum(NamedTuple):
    """scale Σ Π base^form Π factors, for n >= start. The ranges are listed from the outside in.

    ``polynomial`` and ``term`` are further factors, each with the form that is its argument.
    """

    scale: Rational
    powers: tuple[tuple[Rational, IndexForm], ...]
    factors: tuple[SumFactor, ...]
    ranges: tuple[SumRange, ...]
    start: int = 0
    polynomial: tuple[Poly, IndexForm] | None = None
    term: tuple[Expr, IndexForm] | None = None  # a formula in n

    def substituted(self, *leading: IndexForm) -> FiniteSum:
        """With these forms in place of n, k, ... The later indices stay."""
        moves = [plain(image - variable) for image, variable in zip(leading, VARIABLES, strict=False)]
        changes = [(position, *item) for position, move in enumerate(moves, 1) for item in enumerate(move) if item[1]]

        def image(form: IndexForm) -> IndexForm:
            entries = [*form]
            for position, place, entry in changes:
                entries[place] += form[position] and form[position] * entry
            return plain(entries)

        return self._replace(
            powers=tuple([(base, image(form)) for base, form in self.powers]),
            factors=tuple([SumFactor(head, tuple(map(image, args)), e) for head, args, e in self.factors]),
            ranges=tuple([SumRange(image(low), image(high)) for low, high in self.ranges]),
            polynomial=self.polynomial and (self.polynomial[0], image(self.polynomial[1])),
            term=self.term and (self.term[0], image(self.term[1])),
        )

    def over(self, ranges: Sequence[SumRange]) -> FiniteSum:
        return self._replace(ranges=tuple(ranges))

    def moved(self, origin: int) -> FiniteSum:
        """The sum whose term at the origin is this one's at 0."""
        return self.substituted(N - origin)._replace(start=self.start + origin) if origin else self

    def scaled(self, scale: Rational) -> FiniteSum:
        return self._replace(scale=self.scale * scale)

    def times_factorial(self, power: int) -> FiniteSum:
        return self._replace(factors=(*self.factors, factorial_power(N, power))) if power else self


def point(*leading: int | Rational) -> list[int | Rational]:
    """The values of n, k, ... The later indices are zero."""
    return [*leading, *[0] * (len(NAMES) - len(leading))]
