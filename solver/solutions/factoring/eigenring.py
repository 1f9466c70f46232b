"""The eigenring: the maps of an operator's solution space into itself.

Each has a constant characteristic polynomial. By Fitting's lemma, its coprime factors split the space into
a direct sum. No map splits it if the ring is a field modulo its radical, the kernel of the trace form.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from random import Random
from typing import TYPE_CHECKING

from solver.algebra import Poly, Scalar
from solver.algebra.fraction import clear_denominators
from solver.lazy import cached_property
from solver.operators import Ore
from solver.operators.closure import shifts_modulo
from solver.operators.euclid import gcrd
from solver.solutions.gauge import combination, gauge_maps, samples

if TYPE_CHECKING:
    from solver.solutions.factoring.quadrics import ConstantMatrix


class Eigenring:
    """The ring, as operators modulo the given one, and as matrices on the solutions' values at one point."""

    def __init__(self, operator: Ore) -> None:
        self.operator, self.field = operator, operator.field
        self.basis = gauge_maps(operator, operator)
        self._point = max(g.defined_from(operator.primitive().regular_from(0)) for g in self.basis)

    def _matrix(self, gauge: Ore) -> ConstantMatrix:
        rows = islice(shifts_modulo(gauge, self.operator), self.operator.order)
        return [[c(self._point) for c in row] for row in rows]

    @cached_property
    def _matrices(self) -> list[ConstantMatrix]:
        return [self._matrix(g) for g in self.basis]

    def _orbit(self, vector: Sequence[Scalar]) -> ConstantMatrix:
        """The matrix whose columns are the images of one solution under the basis."""
        places = range(self.operator.order)
        return [[sum((m[i][j] * vector[j] for j in places), self.field.zero) for m in self._matrices] for i in places]

    def singular_maps(self) -> Iterator[Ore]:
        """Maps that kill some solution. One that lies in the orbits of two others has a small orbit itself."""
        random, size = Random(0), len(self.basis)
        first, second = (self._orbit([random.randint(-9, 9) for _ in range(self.operator.order)]) for _ in range(2))
        shared = self.field.nullspace([a + b for a, b in zip(first, second, strict=True)], 2 * size)
        vectors = [[sum(row[i] * weights[i] for i in range(size)) for row in first] for weights in shared]
        for orbit in [first, *map(self._orbit, filter(any, vectors))]:
            yield from samples([combination(self.basis, weights) for weights in self.field.nullspace(orbit, size)])

    def spectrum(self, gauge: Ore) -> list[tuple[Poly, int]]:
        """The factors of a map's characteristic polynomial."""
        from solver.solutions.factoring.quadrics import characteristic

        return self.field.factor(characteristic(self.field, self._matrix(gauge)))

    def kernel(self, gauge: Ore, p: Poly) -> Ore:
        """The right factor whose solutions p(gauge) sends to zero."""
        value = Ore(self.field, [])
        for c in reversed(p.coeffs()):
            value = gauge * value % self.operator + gauge.constant(c)
        return gcrd(self.operator, value)

    def semisimple_dimension(self) -> int:
        """The dimension modulo the radical."""
        matrices, places = self._matrices, range(self.operator.order)
        zero = self.field.zero
        form = [[sum((a[i][j] * b[j][i] for i in places for j in places), zero) for b in matrices] for a in matrices]
        return len(matrices) - len(self.field.nullspace(form, len(matrices)))

    def vanishing_on(self, factor: Ore) -> list[Ore]:
        """A basis of the maps that send the solutions of a right factor to zero."""
        remainders, rows = [g % factor for g in self.basis], []
        for i in range(factor.order):
            polys, _ = clear_denominators(self.field, [g[i] for g in remainders])
            rows += [[p[k] for p in polys] for k in range(max(p.degree() for p in polys) + 1)]
        return [combination(self.basis, weights) for weights in self.field.nullspace(rows, len(self.basis))]

    def some_factor(self) -> Ore | None:
        """A proper right factor that is a kernel, if a sample of the maps shows one."""
        for gauge in chain(self.singular_maps(), samples(self.basis)):
            kernel = self.kernel(gauge, self.spectrum(gauge)[0][0])
            if kernel.order < self.operator.order:
                return kernel
        return None
