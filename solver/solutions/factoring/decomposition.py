"""An operator as the LCLM of indecomposable ones: its solution space as a direct sum.

A map of the eigenring with two coprime factors in its characteristic polynomial splits the space. Where
summands are isomorphic, random maps seldom have those, but the maps that kill a least right factor do.
The eigenring is not needed where local types rule out a sum, or where a single hypergeometric solution splits off.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

from solver.algebra.linear import identity
from solver.algebra.work import share
from solver.errors import LimitError
from solver.operators import Ore
from solver.operators.unrolled import Unrolled, Values
from solver.solutions.classical.hypergeometric import dimension, hypergeometric_basis
from solver.solutions.classical.variation import annihilator
from solver.solutions.factoring.eigenring import Eigenring
from solver.solutions.factoring.right_factors import adjoint_cofactor, may_factor, right_factor
from solver.solutions.gauge import primitive_adjoint, samples


def lclm_decomposition(operator: Ore) -> list[Ore]:
    """Monic indecomposable operators, by rising order, whose LCLM is the operator and whose orders add up to its."""
    parts = (_split_off_term(operator) or _split(operator)) if may_factor(operator, is_direct=True) else None
    if parts is None:
        return [operator.monic()]
    return sorted((summand for part in parts for summand in lclm_decomposition(part)), key=lambda part: part.order)


def shares(operator: Ore, parts: Sequence[Ore], values: Values, first: int) -> tuple[int, list[Values]]:
    """The solutions of the summands that add up to a solution of the operator, and the index at which they begin."""
    field, order = operator.field, operator.order
    start = max((operator // part).defined_from(part.reversible_from(first)) for part in parts)
    while True:
        units = [Unrolled(part, start, unit) for part in parts for unit in identity(part.order, field.one)]
        indices = range(start, start + order)
        solution = field.solve([[unit(n) for unit in units] for n in indices], [values(n) for n in indices], order)
        if solution is not None:
            weights = iter(solution)
            return start, [Unrolled(part, start, islice(weights, part.order)) for part in parts]
        start += 1  # their Casoratian vanishes here, as it does at finitely many indices


def _split_off_term(operator: Ore) -> list[Ore] | None:
    """The summand of a single hypergeometric solution, and its complement, which the adjoint's single one gives."""
    field, adjoint = operator.field, primitive_adjoint(operator)
    with suppress(LimitError), share(1, 4):
        if len(terms := hypergeometric_basis(operator)) == 1 and len(duals := hypergeometric_basis(adjoint)) == 1:
            complement = adjoint_cofactor(adjoint, annihilator(field, duals))
            if dimension(duals, field) == dimension(terms, field) < operator.order and terms[0].image(complement):
                return [annihilator(field, terms), complement]
    return None


def _split(operator: Ore) -> list[Ore] | None:
    """Two or more direct summands; None proves that there are none."""
    ring = Eigenring(operator)
    if len(ring.basis) == 1 or (size := ring.semisimple_dimension()) == 1:
        return None
    for gauge in _trials(ring):
        spectrum = ring.spectrum(gauge)
        if len(spectrum) > 1:
            return [ring.kernel(gauge, p**multiplicity) for p, multiplicity in spectrum]
        if spectrum[0][0].degree() == size:
            return None
    if right_factor(operator) is None:
        return None
    raise LimitError("the eigenring is not commutative, and no map that splits the operator was found")


def _trials(ring: Eigenring) -> Iterator[Ore]:
    yield from samples(ring.basis)
    if (factor := right_factor(ring.operator)) is not None:
        yield from samples(ring.vanishing_on(factor))
