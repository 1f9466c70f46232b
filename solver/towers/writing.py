"""The elements of a tower, and products over them, as formulas."""

from __future__ import annotations

from collections.abc import Sequence

from solver.algebra import Element, Fraction
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.term import Term
from solver.formulas.text import shortest
from solver.formulas.write import write_interlacing
from solver.formulas.write_term import write_term
from solver.formulas.writer import INDEX, Writer
from solver.solutions.polynomial import polynomial_space
from solver.towers.embedding import Embedding, at, folded, moved
from solver.towers.orbits import Orbit, factored

SIGN = ex.power(ex.MINUS_ONE, INDEX)


def write(embedding: Embedding, f: Element, names: Sequence[Expr] = ()) -> Expr:
    """The element, factored or by the powers of its highest monomial. ``names`` may replace the monomials' formulas."""
    ring, names = embedding.ring, names or embedding.formulas
    level = ring.level(f)
    if level < 1:
        return embedding.writer.fraction(ring.fraction(f))
    rational, factors = _factors(embedding, f, names)
    whole = ex.mul(embedding.writer.fraction(rational), *factors)
    is_laurent = len(ring.coefficients(ring.denominator([f]), level)) == 1
    return shortest(whole, _collected(embedding, f, names) if is_laurent else None)


def _collected(embedding: Embedding, f: Element, names: Sequence[Expr]) -> Expr:
    level = embedding.ring.level(f)
    powers = sorted(embedding.ring.coefficients(f, level).items(), key=lambda item: -item[0])
    return ex.add(*(ex.mul(write(embedding, c, names), ex.power(names[level], k)) for k, c in powers))


def _factors(embedding: Embedding, f: Element, names: Sequence[Expr]) -> tuple[Fraction, list[Expr]]:
    ring, factors = embedding.ring, []
    while (level := ring.level(f)) > 0:
        for p, e in ring.factor(f, level):
            prime = ring.primitive(p, level)
            f = f / prime**e
            factors.append(ex.power(_collected(embedding, prime, names), e))
    return ring.fraction(f), factors[::-1]


def write_product(embedding: Embedding, ratio: Element, first: int) -> Expr:
    """An h with σh = ratio h. From x = first on, no shift of the ratio's simplest primes may vanish."""
    tower, parts = embedding.tower, factored(embedding.tower, ratio)
    cofactor, products = parts.cofactor(tower), []
    for orbit, e in parts.counts.items():
        if (closed := _power_product(embedding, orbit, e)) is not None:
            products.append(closed)
            continue
        body = at(write(embedding, orbit.prime), ex.mul(ex.number(embedding.period), INDEX))
        further = cofactor / orbit.prime**e
        if len(str(further)) <= len(str(cofactor)):
            cofactor, product = further, folded("Product", body, max(first, 1), embedding.writer.linear(1, 0))
        else:
            product = folded("Product", body, first, embedding.writer.linear(1, -1))
        products.append(ex.power(product, e))
    rational, factors = _factors(embedding, cofactor, embedding.formulas)
    taken = frozenset(name for e in embedding.scope.meanings for name in ex.free_names(e))
    writer = Writer(taken=taken).section(embedding.period, 0)
    return ex.mul(write_term(writer, Term.from_ratio(parts.rational) * rational), *factors, *products)


def _power_product(embedding: Embedding, orbit: Orbit, e: int) -> Expr | None:
    """The product of b^P(k) is b to the sum of P(k)."""
    name, field = embedding.formulas[orbit.level], embedding.scope.field
    if name.head != "Pow" or not embedding.tower.is_special(orbit.monic, orbit.level):
        return None
    exponent = embedding.scope.rational(name.args[1]).num(field.x * embedding.period)
    space = polynomial_space(field, [field.poly([-1]), field.poly([1])], [exponent * e])
    total = next(p / weight for p, (weight,) in space if weight)
    return ex.power(name.args[0], embedding.writer.fraction(Fraction(field, total - total[0])))


def is_whole(formula: Expr) -> bool:
    """Whether a monomial's formula means the same kind of sequence on every residue class."""
    return not any(ex.split_coefficient(node)[0].q != 1 and "n" in ex.free_names(node) for node in ex.walk(formula))


def write_parts(embedding: Embedding, parts: Sequence[Element], shifted: Sequence[Sequence[Element | None]]) -> Expr:
    """The sequence with these parts. shifted[j] lists the monomials at n + j, or None for one that has no such shift."""
    ring, period = embedding.ring, embedding.period
    elements = [_rebased(embedding, f, j, shifted[j]) for j, f in enumerate(parts)]
    branches = []
    for j, f in enumerate(elements):
        pairs = zip(embedding.formulas, shifted[j], strict=True)
        branches.append(write(embedding, f, [moved(e, -j) if image is None else e for e, image in pairs]))
    cases = write_interlacing(Writer(), branches)
    used = [i for f in elements for i, d in enumerate(ring.degrees(f)) if d and i]
    if period != 2 or any(shifted[1][i] is None for i in used):
        return cases
    even, odd = elements
    if any(ring.level(q) >= 0 and q not in ring.variables for q in _unshared(embedding, even, odd)):
        return cases
    mean, swing = write(embedding, (even + odd) / 2), write(embedding, (even - odd) / 2)
    return shortest(ex.add(mean, ex.mul(SIGN, swing)), cases)


def _unshared(embedding: Embedding, a: Element, b: Element) -> list[Element]:
    """The divisors of just one of the two, which may vanish on the other's residue class."""
    ours, theirs = embedding.ring.divisors(a), embedding.ring.divisors(b)
    return [q for q in (*ours, *theirs) if (q in ours) != (q in theirs)]


def _rebased(embedding: Embedding, f: Element, j: int, shifted: Sequence[Element | None]) -> Element:
    """Part j in terms of the monomials at n + j."""
    ring, inverse = embedding.ring, list[Element]()
    if j == 0:
        return f
    for level, image in enumerate(shifted):
        t = ring.variables[level]
        powers = ring.coefficients(t if image is None else image, level)
        constant, slope = (ring.substitute(powers.get(k, ring.zero), inverse.__getitem__) for k in (0, 1))
        inverse.append((t - constant) / slope)
    return ring.substitute(f, inverse.__getitem__)
