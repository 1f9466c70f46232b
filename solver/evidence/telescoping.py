"""Creative telescoping in the checker's ring: F - Σ wᵢ Fᵢ = G(k + 1) - G(k), with weights that are free of k.

Over a common denominator Q, G is sought as Σ xⱼ(k) uⱼ(k) mⱼ/Q, with polynomials xⱼ and the monomials mⱼ that shifts
of k lead to. As in Gosper's equation, uⱼ cancels the poles of the term ratio, and Q takes the factors that its zeros
and poles have in common after a shift. If the terms are q-hypergeometric in k, the xⱼ are Laurent polynomials in qᵏ.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from itertools import chain, product
from math import prod
from operator import mul, neg
from typing import Any, NamedTuple

from solver.budgets import stops
from solver.budgets.definitions import CERTIFICATE_SLACK
from solver.budgets.proofs import FACTOR_GAP
from solver.check.context import Context, Gamma
from solver.check.field import ONE, ZERO, Value, places, power
from solver.check.gammas import shifted
from solver.check.qfield import Gaussian, QGamma
from solver.check.refusal import bounded
from solver.check.ring import Monomial, Ring
from solver.evidence.elimination import Echelon, denominator, factored

HYPERGEOMETRIC = (Gamma, QGamma, Gaussian)


class Relation(NamedTuple):
    weights: list[Value]
    certificate: Value


def hypergeometric_part(ring: Ring, m: Monomial) -> Monomial:
    return ring.monomial(m.bases, {atom: e for atom, e in m.powers.items() if type(atom.source) in HYPERGEOMETRIC})


def _variables(context: Context, elements: Sequence[Value]) -> list[Value]:
    """Those of qᵏ and k in which the elements or their shifts are rational; k if there is none."""
    field, level = context.field, context.depth - 1
    k, place = field.indices[level], field.room + level
    kinds = {type(atom.source) for e in elements for atom in context.ring.atoms_in(e) if place in atom.places}
    used = {at for e in elements for _, c in context.ring.terms(e) for p in field.parts(c) for at in places(p)}
    if kinds.isdisjoint((QGamma, Gaussian)) and level not in map(field.powers.get, used):
        return [k]
    return [field.exponential(field.form(k)), *[k] * (Gamma in kinds or place in used)]


def find_relation(
    context: Context,
    known: Sequence[Value],
    target: Value,
    following: Callable[[Monomial], Value] | None,
    reach: int = FACTOR_GAP,
    weights: list[Value] | None = None,
) -> Relation | None:
    """k is the context's last index, and ``following`` gives a monomial at k + 1. Without that, G is 0.

    If the ``weights`` are known, only G is sought, as by Gosper.
    """
    ring, field, level, given = context.ring, context.field, context.depth - 1, [*known, target]
    k, monomials = field.indices[level], list(dict.fromkeys(m for e in given for m, _ in ring.terms(e)))
    images = {}
    if weights is not None and not (target := context.total([target, *map(mul, map(neg, weights), known)])):
        return Relation(weights, ZERO)
    for m in monomials if following else ():
        assert following is not None
        images[m] = following(m)
        monomials += [p for p, _ in ring.terms(images[m]) if p not in monomials]
        bounded(len(monomials), stops.MODULE_RANK, "the number of independent terms")
    xs = _variables(context, [*given, *images.values()]) if field.base is not None else [k]
    base = _base(context, xs, given, [*images], reach)
    seeds = [prod(_seed(context, x, m, base) for x in xs) if hypergeometric_part(ring, m) is m else ONE for m in images]
    inverse = field.inverse(base)
    pairs = [
        (image * (field.composed(u * base, level, k + 1) * inverse), ring.collected([(m, u)]))
        for (m, image), u in zip(images.items(), seeds, strict=True)
    ]
    found = _solved(context, xs, [e * inverse for e in ([target] if weights else given)], pairs, len(monomials))
    return found and Relation(weights or found.weights, found.certificate * base)


def _solved(
    context: Context, xs: list[Value], given: Sequence[Value], pairs: Sequence[tuple[Value, Value]], width: int
) -> Relation | None:
    """For the last of the given elements. G is a combination of the second of each pair, and the first is its shift."""
    ring, field, level = context.ring, context.field, context.depth - 1
    scale = denominator(field, (c for e in (*given, *chain(*pairs)) for _, c in ring.terms(e)))

    def degree(elements: Iterable[Value], place: int) -> int:
        sizes = (field.parts(c) for e in elements for _, c in ring.terms(e))
        most = max((int(num.degrees()[place] - den.degrees()[place]) for num, den in sizes), default=0)
        return most + int(scale.degrees()[place])

    x, (place, *others) = xs[0], (min(places(x)) for x in xs)
    for k in xs[1:]:  # beside qᵏ, each power of k counts as a monomial of its own
        exponents = range(degree(given, *others) + CERTIFICATE_SLACK + 1)
        pairs = [(a * power(k + 1, j), b * power(k, j)) for a, b in pairs for j in exponents]
        width *= degree(chain(given, *pairs), *others) + 1
    top = degree(given, place) + CERTIFICATE_SLACK
    count = bounded((top + 2) * len(pairs), stops.TELESCOPED_SIZE, "the size of a linear system")
    echelon, trial = (Echelon(ring, place, count + len(given), max(width, 1), *others) for _ in range(2))
    following, unit = field.parts(field.composed(x, level, field.indices[level] + 1))
    after, before, k = echelon.stretched(following), echelon.stretched(x.num * unit), x * field.polynomial(unit)
    rows, numbered = [(echelon.row(a, scale), echelon.row(b, scale)) for a, b in pairs], list[tuple[int, Any]]()
    while len(numbered) < count and any(echelon.degree(a) <= top + 1 for a, _ in rows):
        numbered += enumerate([a - b for a, b in rows], len(numbered))
        rows = [(a * after, b * before) for a, b in rows]
    numbered += enumerate([echelon.row(e, scale) for e in given], count)
    if (needed := [trial.enter(trial.at_point(row), number) for number, row in numbered][-1]) is None:
        return None  # most searches fail, and do so quickly at a point; the others learn there which rows they need
    if (found := [echelon.enter(row, number) for number, row in numbered if number in needed][-1]) is None:
        return None
    unit, factors = -field.inverse(found[count + len(given) - 1]), [ZERO] * len(pairs)
    for number in (number for number in found if number < count):
        factors[number % len(pairs)] += found[number] * power(k, number // len(pairs))
    certificate = context.total(seed * (factor * unit) for (_, seed), factor in zip(pairs, factors, strict=True))
    return Relation([found.get(count + i, ZERO) * unit for i in range(len(given) - 1)], certificate)


def _base(
    context: Context, xs: list[Value], given: Sequence[Value], monomials: Sequence[Monomial], reach: int
) -> Value:
    """1/Q. A long coefficient comes from distant gamma functions, and then stays whole as a part of the term.

    So does the common numerator, which would else raise the degree of the unknown polynomial.
    """
    field, ring = context.field, context.ring
    ratios = [c for e in given for _, c in ring.terms(e)]
    is_long = len(monomials) == 1 and field.parts(ratios[0])[1].degrees()[min(places(xs[0]))] > reach
    shared = reduce(lambda p, q: p.gcd(q), (field.parts(c)[0] for c in ratios), field.one * 0)
    is_shared = xs[0].slopes and len(monomials) == 1 and places(shared).isdisjoint(field.relations)
    base = ratios[0] if is_long else field.polynomial(shared) if is_shared else ONE
    base *= field.inverse(field.polynomial(denominator(field, (c * field.inverse(base) for c in ratios))))
    for part, x in product(dict.fromkeys(hypergeometric_part(ring, m) for m in monomials), xs):
        base *= field.inverse(field.polynomial(_gaps(context, x, _ratio(context, part, base), reach)))
    return base if xs[0].slopes else base * field.inverse(power(xs[0], CERTIFICATE_SLACK))


def _ratio(context: Context, m: Monomial, base: Value) -> Value:
    """The term ratio of a hypergeometric monomial with a coefficient."""
    field, level = context.field, context.depth - 1
    ((_, ratio),) = context.ring.terms(shifted(context, context.ring.collected([(m, base)]), level))
    return ratio * field.inverse(base)


def _gaps(context: Context, x: Value, ratio: Value, reach: int) -> Any:
    """For each factor f(k) above and f(k - h) below, with h > 0: f(k - 1) ... f(k - h)."""
    field, level, total = context.field, context.depth - 1, context.field.one
    place, k = min(places(x)), field.indices[level]
    above, below = (
        [(f, _centre(context, x, f)) for f, e in factored(context.ring, p)[1] if place in places(f) for _ in range(e)]
        for p in field.parts(ratio)
    )
    for f, (degree, centre) in above:
        alike = [(other, i) for i, (_, (d, other)) in enumerate(below) if d == degree]
        distances = [(centre - c if x.slopes else _distance(context, centre, c) / degree, i) for c, i in alike]
        if whole := [(int(h), i) for h, i in distances if not places(h) and h.q == 1 and 0 < h <= reach]:
            h, i = min(whole)
            del below[i]
            for j in range(1, h + 1):
                total *= field.composed(field.polynomial(f), level, k - j).num
    return total


def _centre(context: Context, x: Value, f: Any) -> tuple[int, Value]:
    """The degree of a polynomial in k, and minus the mean of its roots; or for one in qᵏ, ± their product."""
    field = context.field
    *rest, lead = map(field.polynomial, field.coefficients(f, min(places(x))))
    return len(rest), (rest[-1] * (ONE / len(rest)) if x.slopes else rest[0]) * field.inverse(lead)


def _distance(context: Context, a: Value, b: Value) -> Value:
    """The h with b = a qʰ, or 0 if there is none."""
    field = context.field
    is_constant = a and b and not field.moves(quotient := b * field.inverse(a))
    return ONE * (field.logarithm(quotient, field.base) or 0) if is_constant else ZERO


def _seed(context: Context, x: Value, m: Monomial, base: Value) -> Value:
    """The factor u. A denominator with an algebraic number is a norm, which has more poles than must be cancelled."""
    field, level = context.field, context.depth - 1
    num, den = field.parts(_ratio(context, m, base))
    poles = field.one
    for f, e in factored(context.ring, den)[1]:
        degree = f.degrees()[min(places(x))]
        poles *= f**e if degree == 1 or (degree and places(num).isdisjoint(field.relations)) else 1
    return field.composed(field.polynomial(poles), level, field.indices[level] - 1)
