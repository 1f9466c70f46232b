"""A small operator that is GT equivalent to a given one of order 2.

On a lattice in the module the shift has a polynomial matrix, up to a factor. Passing to a neighbouring lattice
moves a root of its determinant by one, and roots that meet may cancel, which removes apparent singularities.
An element v then has those of det(v, τ v), a binary quadratic form whose degree Gauss's reduction lowers.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from solver.algebra import Extension, Fraction, Poly
from solver.algebra.shifts import shift, shift_classes
from solver.budgets.operators import NEAR_ROOTS
from solver.operators import Ore
from solver.operators.closure import image
from solver.operators.euclid import inverse_map
from solver.records import record
from solver.solutions.gauge import GTMap, term_transformation
from solver.solutions.symmetric import matrices as mx
from solver.solutions.symmetric.matrices import Matrix, Vector


def with_invariant(b: Fraction) -> Ore:
    """A term transform of τ² - τ - b with small coefficients. Any has b = -a_0(x) a_2(x - 1)/(a_1(x) a_1(x - 1))."""
    field = b.field
    ends, middle = [field.poly([-b.leading_coefficient()]), field.poly([1])], field.poly([1])
    for prime, powers in shift_classes(field, b.factors()).values():
        for k in sorted(powers, reverse=True):
            if (e := -powers[k]) > 0:
                middle, powers[k - 1] = middle * shift(field, prime, k) ** e, powers.get(k - 1, 0) + e
        places = sorted((k for k, e in powers.items() for _ in range(e)), reverse=True)
        for i, k in enumerate(places):
            ends[i % 2] *= shift(field, prime, k + i % 2)
    return Ore.from_polys(field, [ends[0], -middle, ends[1]]).primitive()


@record(frozen=True)
class _Lattice:
    basis: Matrix
    step: Matrix  # with coprime polynomial entries

    @staticmethod
    def of(basis: Matrix, step: Matrix) -> _Lattice:
        return _Lattice(basis, [[Fraction(step[0][0].field, p) for p in row] for row in mx.cleared(step)])

    def changed(self, rows: Matrix) -> _Lattice:
        return _Lattice.of(mx.product(rows, self.basis), mx.product(mx.shifted(rows), self.step, mx.inverse(rows)))

    def roots(self) -> list[tuple[Poly, list[int]]]:
        """Each class of the determinant's factors, with the shifts that occur, in rising order."""
        (a, b), (c, d) = self.step
        return [(p, sorted(ks)) for p, ks in shift_classes(a.field, (a * d - b * c).factors()).values()]

    def kernel(self, prime: Poly) -> Vector:
        """An element whose shift is divisible by a prime of the determinant. Its last nonzero entry is 1."""
        field = self.step[0][0].field
        residues = Extension(field, prime)
        rows = [[residues.element(c.num.coeffs()) for c in column] for column in mx.transposed(self.step)]
        return [Fraction(field, residues(c).residue).shift(-1) for c in residues.nullspace(rows, 2)[0]]


def _gathered(lattice: _Lattice) -> _Lattice:
    """Move the higher of the two nearest roots down, while any are near."""
    field = lattice.step[0][0].field
    while gaps := [(k - j, k, p) for p, ks in lattice.roots() for j, k in pairwise(ks) if k - j <= NEAR_ROOTS]:
        _, k, prime = min(gaps, key=lambda gap: gap[:2])
        vector, below = lattice.kernel(shift(field, prime, k)), Fraction(field, shift(field, prime, k - 1))
        lattice = lattice.changed([[c / below for c in vector], mx.identity(field, 2)[0 if vector[1] else 1]])
    return lattice


def _reduced(lattice: _Lattice) -> _Lattice:
    """With the step (a, b; c, d), make deg(a - d) < deg b <= deg c."""
    field = lattice.step[0][0].field
    first, second = mx.identity(field, 2)
    while True:
        (a, b), (c, d) = ([entry.num for entry in row] for row in lattice.step)
        if c.degree() < b.degree():
            lattice = lattice.changed([second, first])
        elif b and (t := (a - d) // b / 2):
            lattice = lattice.changed([first, [Fraction(field, t), second[1]]])
        else:
            return lattice


def _elements(lattice: _Lattice) -> Iterator[Vector]:
    """The basis, and the elements that make a true singularity stand in for an apparent one."""
    field = lattice.step[0][0].field
    yield from mx.identity(field, 2)
    for prime, ks in lattice.roots():
        for p in (shift(field, prime, k) for k in ks):
            yield lattice.kernel(p)
            yield next(filter(any, ([Fraction(field, c.num % p) for c in row] for row in lattice.step)))


def _cost(operator: Ore) -> tuple[bool, int]:
    polys = operator.polys
    far = any(abs(root) > 4 * NEAR_ROOTS for p in polys[::2] for root in operator.field.integer_roots(p))
    return far, sum(p.degree() for p in polys)


def simplest(operator: Ore) -> GTMap | None:
    """A transformation from a small operator onto one that is irreducible and has no Liouvillian solutions."""
    field = operator.field
    lattice = _reduced(_gathered(_Lattice.of(mx.identity(field, 2), mx.companion(operator))))
    options = []
    for element in mx.product(list(_elements(lattice)), lattice.basis):
        a0, a1, a2 = (target := image(operator, gauge := Ore(field, element))).coefficients
        if a1:
            options.append((with_invariant(-a0 * a2.shift(-1) / (a1 * a1.shift(-1))), target, gauge))
    if not options:
        return None
    source, target, gauge = min(options, key=lambda option: _cost(option[0]))
    found, back = term_transformation(source, target), inverse_map(gauge, operator)
    return None if found is None or back is None else GTMap(source, operator, found.ratio, back)
