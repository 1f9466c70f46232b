"""Maps from products of solutions of equations of order 2 to the solutions of one of higher order."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, product
from math import prod

from solver.algebra import QQ, Element, Field, Fraction
from solver.operators import Ore
from solver.operators.closure import shifts_modulo
from solver.operators.unrolled import Values
from solver.records import record
from solver.solutions.gauge import GTMap
from solver.solutions.symmetric import matrices as mx
from solver.solutions.symmetric.matrices import Matrix, Vector


@record(frozen=True, eq=False)
class ProductMap:
    """If y_j solves bases[j] and h(x + 1) = ratio h(x), then h Σ c y_1(x + i_1) y_2(x + i_2) ... solves the target.

    The coefficients c go with the `shifts`. In a symmetric power the bases are equal, and the order of the
    y_j does not matter.
    """

    bases: tuple[Ore, ...]
    ratio: Fraction
    coefficients: tuple[Fraction, ...]
    target: Ore

    @staticmethod
    def plain(bases: Sequence[Ore], ratio: Fraction, target: Ore) -> ProductMap:
        """The map to h y_1(x) y_2(x) ..."""
        return ProductMap(tuple(bases), ratio, tuple(mx.identity(ratio.field, 2 ** len(bases))[0]), target)

    @property
    def field(self) -> Field:
        return self.ratio.field

    @property
    def is_power(self) -> bool:
        return self.target.order == len(self.bases) + 1

    @property
    def slots(self) -> range:
        """One for each different base."""
        return range(1 if self.is_power else 2)

    @property
    def shifts(self) -> list[tuple[int, ...]]:
        return list(product((0, 1), repeat=len(self.bases)))

    def orbit(self) -> Iterator[Vector]:
        """The coefficients of the image at x, x + 1, ..."""
        vector, steps = list(self.coefficients), [mx.companion(base) for base in self.bases]
        while True:
            yield vector
            vector = _substituted([c.shift(1) * self.ratio for c in vector], steps)

    def then(self, operator: Ore) -> ProductMap:
        """The map followed by an operator."""
        vectors = [vector for _, vector in zip(operator.coefficients, self.orbit(), strict=False)]
        return replace(self, coefficients=tuple(mx.product([list(operator.coefficients)], vectors)[0]))

    def _rebased(self, slot: int, base: Ore, ratio: Fraction, matrix: Matrix) -> ProductMap:
        """The map from another base, whose solutions z give (y(x), y(x + 1)) = g matrix (z(x), z(x + 1)).

        Here g(x + 1) = ratio g(x). In a power, every slot changes.
        """
        changed = [self.is_power or j == slot for j in range(len(self.bases))]
        matrices = [matrix if change else mx.identity(self.field, 2) for change in changed]
        return ProductMap(
            tuple(base if change else old for change, old in zip(changed, self.bases, strict=True)),
            self.ratio * ratio ** sum(changed),
            tuple(_substituted(list(self.coefficients), matrices)),
            self.target,
        )

    def after(self, slot: int, given: GTMap) -> ProductMap:
        """The map from the source of a transformation onto a base, with its best shift."""
        (a, b), (c, d) = islice(shifts_modulo(given.gauge, given.twisted), 2)
        found = self._rebased(slot, given.source.primitive(), given.ratio, [[a, b * given.ratio], [c, d * given.ratio]])
        for k in (-1, 1):
            while (moved := found._moved(slot, k)).size() < found.size():
                found = moved
        return found

    def _moved(self, slot: int, k: int) -> ProductMap:
        """The map from y(x + k), for k = ±1."""
        base = self.bases[slot]
        matrix = mx.inverse(mx.companion(base)) if k > 0 else mx.companion(base.shifted(-1))
        return self._rebased(slot, base.shifted(k), Fraction.constant(self.field, 1), matrix)

    def size(self) -> int:
        """A measure of the formula's length."""
        return sum(p.degree() + 2 for p in mx.cleared([list(self.coefficients)])[0] if p)

    def regular_from(self, first: int) -> int:
        """The least index, not below the first, from which the map has a value and the bases run both ways."""
        start = max(base.reversible_from(first) for base in self.bases)
        return self.field.past_roots((c.den for c in self.coefficients), start)

    def value(self, factors: Sequence[Values], n: int) -> Element:
        """The image at n, without the term."""
        return sum(
            (
                c(n) * prod(y(n + i) for y, i in zip(factors, shifts, strict=True))
                for c, shifts in zip(self.coefficients, self.shifts, strict=True)
                if c
            ),
            QQ.zero,
        )


def _substituted(vector: Vector, matrices: Sequence[Matrix]) -> Vector:
    """The vector times the Kronecker product of the matrices."""
    half = len(vector) // 2
    for matrix in matrices:
        vector = [c for row in mx.product(mx.transposed([vector[:half], vector[half:]]), matrix) for c in row]
    return vector
