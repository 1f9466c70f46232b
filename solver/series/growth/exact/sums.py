"""The leading terms of Σ z^k Π Γ(a n + b k + c)^e over k, by the method of saddle points.

A saddle point is a k at which the ratio of consecutive terms is 1. It is s n for a root s of an algebraic equation, or
lies at a distance κ n^γ from where some of the arguments vanish. Stirling's formula and a Gaussian integral give its
contribution, up to a multiplier that depends on the contour. An end of the range contributes its term times a
hypergeometric series if the terms fall from there. If they rise, the poles of the Mellin-Barnes integral do.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from math import prod

from solver.algebra import QQ, Element, Fraction, Rational
from solver.formulas.expr import Expr
from solver.series.growth.constants import Unit
from solver.series.growth.exact.products import Gammas, Line, merged
from solver.series.growth.exact.values import hypergeometric_value, parameters
from solver.series.growth.exact.waves import HALF, Calculus, NoExpansionError, Wave, Waves
from solver.series.growth.formal import Shape


def _whole(q: Rational) -> int:
    if q.q > 1:
        raise NoExpansionError
    return int(q.p)


def _slope(gammas: Gammas) -> int:
    """The ratio of consecutive terms has this degree in the arguments."""
    return _whole(sum((line.b * e for line, e in gammas), QQ.zero))


def saddle_points(calculus: Calculus, z: Element, gammas: Gammas) -> Waves:
    """One wave of each shape."""
    constant = calculus.stirling((line.a, line.c, e) for line, e in gammas if not (line.a or line.b))
    moving = [(line, e) for line, e in gammas if line.a or line.b]
    waves = [*_inner_saddles(calculus, z, moving), *_saddles_near_zeros(calculus, z, moving)]
    return calculus.product(constant, list({str((w.shape.base, w.shape.exponential)): w for w in waves}.values()))


def _inner_saddles(calculus: Calculus, z: Element, gammas: Gammas) -> Iterator[Wave]:
    field = calculus.field
    if _slope(gammas):
        return
    ratio = Fraction.constant(field, z)
    for line, e in gammas:
        ratio = ratio * Fraction(field, field.poly([line.a, line.b])) ** _whole(line.b * e)
    for s, _ in calculus.roots(ratio.num - ratio.den) if ratio.num != ratio.den else ():
        if all(sizes := [s * line.b + line.a for line, _ in gammas]):
            yield from _saddle(calculus, gammas, sizes, [QQ.one] * len(gammas))


def _saddles_near_zeros(calculus: Calculus, z: Element, gammas: Gammas) -> Iterator[Wave]:
    field = calculus.field
    for s in {-line.a / line.b for line, _ in gammas if line.b}:
        slopes = [line.a + line.b * s for line, _ in gammas]
        nu = _slope([g for g, slope in zip(gammas, slopes, strict=True) if not slope])
        if not nu or not 0 < (order := Rational(nu - _slope(gammas), nu)) <= HALF:
            continue
        pairs = list(zip(gammas, slopes, strict=True))
        w = z * prod(((slope or line.b) ** _whole(line.b * e) for (line, e), slope in pairs), start=QQ.one)
        bend = sum((line.b**2 * e / (2 * slope) for (line, e), slope in pairs if slope), QQ.zero)
        for kappa, _ in calculus.roots(field.x ** abs(nu) - (1 / w if nu > 0 else w)):
            sizes = [field(slope) if slope else kappa * line.b for (line, _), slope in pairs]
            shape = Shape(field, QQ.zero, field.one, ((order, -kappa * nu),), field.zero)
            stretch = Wave(shape, field.unit, Unit(exponent=kappa**2 * bend if order == HALF else 0))
            yield from calculus.product(
                [stretch], _saddle(calculus, gammas, sizes, [QQ.one if a else order for a in slopes])
            )


def _saddle(calculus: Calculus, gammas: Gammas, sizes: list[Element], orders: list[Rational]) -> Waves:
    """Each argument is about size n^order there. The powers of z cancel by the equation of the saddle point."""
    field, least = calculus.field, min(orders)
    rows = [(line, e, size, order) for (line, e), size, order in zip(gammas, sizes, orders, strict=True)]
    if not (curvature := -sum((line.b**2 * e / size for line, e, size, order in rows if order == least), field.zero)):
        return []
    base, factors = field.one, []
    for key, size in {str(size): size for size in sizes}.items():
        alike = [(line, e) for line, e, other, _ in rows if str(other) == key]
        base = base * size ** _whole(sum((line.a * e for line, e in alike), QQ.zero))
        factors.append(calculus.radical(size, sum(((line.c - HALF) * e for line, e in alike), field.zero)))
    factorial = sum((line.a * e * order for line, e, _, order in rows), QQ.zero)
    power = sum(((line.c - HALF) * e * order for line, e, _, order in rows), field(least / 2))
    wave = Wave(Shape(field, factorial, base, (), power), field.unit, lacks_multiplier=True)
    gaussian = calculus.radical(curvature, -HALF), calculus.two_pi(Rational(1 + sum(e for _, e in gammas), 2))
    return calculus.product([wave], *gaussian, *factors)


def ends(
    calculus: Calculus, z: Element, gammas: Gammas, limits: tuple[Line, Line | None], value: Callable[[Expr], Waves]
) -> Waves:
    """The range ends at its limits, or sooner where a reciprocal factorial vanishes."""
    field, waves = calculus.field, []
    for sign, limit in zip((1, -1), limits, strict=True):
        zeros = [line for line, e in gammas if e < 0 and line.b * sign > 0 and field.rational(line.c * 2) is not None]
        natural = [
            line._replace(b=QQ.zero).moved(-1).times(-1 / line.b)
            for line in zeros
            if line.a.q > 1 or field.integer(line.c) is not None
        ]
        candidates = [*natural, *([limit] if limit else [])]
        end = max(candidates, key=lambda line: (line.a * sign, field.rational_part(line.c) * sign), default=None)
        if end is not None and end.a.q == 1 and (c := field.integer(end.c)) is not None:
            inward = merged((line.at(end._replace(b=QQ(sign))), e) for line, e in gammas)
            front = calculus.product(calculus.geometric(z ** _whole(end.a)), calculus.monomial(z**c))
            waves += calculus.product(front, _from_zero(calculus, z**sign, inward, value))
    return waves


def _from_zero(calculus: Calculus, z: Element, gammas: Gammas, value: Callable[[Expr], Waves]) -> Waves:
    small, large = ([(line, e) for line, e in gammas if bool(line.a) == is_large] for is_large in (False, True))
    try:
        if _slope(large) > 0:
            return [w for line, e in small if e == 1 and line.b == 1 for w in _pole(calculus, z, gammas, line)]
        first = calculus.stirling((line.a, line.c, e) for line, e in gammas)
        if _slope(large) < 0:
            return first
        w = z * prod(line.a ** _whole(line.b * e) for line, e in large)
        return calculus.product(
            first, value(hypergeometric_value(calculus.field, *parameters(calculus.field, w, small)))
        )
    except NoExpansionError:
        return []


def _pole(calculus: Calculus, z: Element, gammas: Gammas, line: Line) -> Waves:
    """Σ z^k g(k)/k! is an integral of Γ(-k) (-z)^k g(k), and this is its residue where the line is zero."""
    field, c = calculus.field, line.c
    others = merged([*gammas, (line, -1), (Line(QQ.zero, QQ.one, field.one), 1)])
    rest = calculus.stirling([(QQ.zero, c, 1), *((g.a, g.c - c * g.b, e) for g, e in others)])
    return calculus.product(rest, calculus.radical(-z, -c))


def antidifference(calculus: Calculus, waves: Waves, step: int) -> Waves:
    """The S without a constant term for which S(n) - S(n - step) is the expansion, one leading term after another."""
    found: Waves = []
    for _ in range(calculus.length):
        guesses = [v for w in waves for v in _leading_sum(calculus, w._replace(series=w.series.truncate(1)), step)]
        earlier = [v for w in guesses for v in calculus.shifted(w, -step)]
        waves = calculus.total([*waves, *earlier, *(w._replace(series=-w.series) for w in guesses)])
        found += guesses
    return calculus.total(found)


def _leading_sum(calculus: Calculus, w: Wave, step: int) -> Waves:
    s = w.shape
    if s.factorial > 0:
        return [w]
    if s.factorial < 0:
        return calculus.product([w], calculus.monomial(-(s.base**step), s.factorial * step))
    if s.base**step != 1:
        return calculus.product([w], calculus.monomial(1 / (1 - s.base**-step)))
    if s.exponential:
        sigma, q = s.exponential[0]
        return calculus.product([w], calculus.monomial(1 / (q * sigma * step), 1 - sigma))
    if s.power != -1:
        return calculus.product([w], calculus.monomial(1 / ((s.power + 1) * step), 1))
    higher = w._replace(logarithms=w.logarithms + 1)
    return calculus.product([higher], calculus.monomial(Rational(1, higher.logarithms * step), 1))
