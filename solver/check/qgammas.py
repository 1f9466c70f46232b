"""q-Pochhammer symbols, q-binomials, basic hypergeometric series, and powers of q with a quadratic exponent.

With Q(d, L) = (1 - d p) ... (1 - d p^L), for an L of either sign, qp(d p^(M + 1), p, L) = Q(d, M + L)/Q(d, M). If d is
no power of p, then Q is finite and not zero. Q(1, L) is like L!: it has poles at L < 0, where its reciprocal is 0.
"""

from collections.abc import Callable
from operator import add

from flint import fmpq

from .context import Context, Names
from .field import ONE, ZERO, Ratio, Value, places
from .gammas import is_at_pole, is_reflected
from .qfield import Gaussian, QGamma
from .reader import Node, read
from .refusal import LEVELS, ResidueError, require
from .regions import Form, opposite
from .sums import folded, series

_POWER, _REFLECTION = read("p**m"), read("(-1)**(a - b)*p**((a - b)*(a + b + 1)/2)")


def _step(context: Context, p: Value) -> int:
    step = None if (base := context.field.base) is None else context.field.logarithm(p, base)
    return require(step, "the base of a q-function is no power of that of the proof")


def _position(context: Context, a: Value, p: Value) -> tuple[Value, Form]:
    """The representative d and the form M with a = d p^(M + 1)."""
    c, (_, *slopes) = require(context.field.split(a), "an argument of a q-function is no constant times a power of q")
    context.field.logarithm(ONE, p)
    step = _step(context, p) if any(slopes) else 1
    for level in (level for level in reversed(range(LEVELS)) if slopes[level] % step):
        raise ResidueError(level, abs(step))
    d, j = context.field.representative(c * context.field.divisor(p), p)
    return d, (j, *[s // step for s in slopes])


def _atom(context: Context, source: QGamma | Gaussian, *values: Value) -> Value:
    used = frozenset[int]().union(*map(places, (*values, context.field.base)))
    return context.ring.atom(("q", *map(str, source)), used, source, lambda _: None)


def _factorial(context: Context, d: Value, p: Value, form: Form, exponent: int, is_entire: bool = True) -> Value:
    """Q(d, form)^exponent, for the exponent 1 or -1."""
    field, slopes = context.field, (0, *form[1:])
    if d == 1 and is_at_pole(context, form, exponent < 0 and is_entire):
        return ZERO
    if (key := ("Q", str(d), str(p), form, exponent)) not in context.ring.known:
        atom, start = ONE, d * p
        if any(slopes):
            step = _step(context, p)
            atom = _atom(context, QGamma(slopes, d, step), d, context.of_form(slopes))
            start = start * field.exponential(tuple([step * s for s in slopes]))
        context.ring.known[key] = context.ring.raised(atom * field.product(start, p, form[0]), exponent)
    return context.ring.known[key]


def _require_small(context: Context, p: Value) -> None:
    """|p| < 1. That is assumed of a base that is a letter."""
    field, is_positive = context.field, _step(context, p) > 0
    is_letter = any(field.base == field.polynomial(field.variables[place]) for place in field.parameters)
    is_small = places(p) <= field.numbers and abs(field.ball(p)) < 1
    require(is_small or (is_letter and is_positive), "an infinite q-product or q-series needs |q| < 1")


def infinite(context: Context, a: Value, p: Value) -> Value:
    """qp(d p^(M + 1), p) = Q(d, ∞)/Q(d, M)."""
    _require_small(context, p)
    if not a:
        return ONE
    d, form = _position(context, a, p)
    return _atom(context, QGamma((0,) * len(form), d, _step(context, p)), d) * _factorial(context, d, p, form, -1)


def pochhammer(context: Context, a: Value, p: Value, m: Value, exponent: int = 1) -> Value:
    """Between negative powers of p, each factor is turned round: 1 - pⁱ = -pⁱ (1 - p⁻ⁱ)."""
    field = context.field
    require(field.split(p) and not field.moves(p), "the base of a q-function is no constant")
    if (length := context.integer_form(m)) is None:
        ends = infinite(context, a, p), infinite(context, a * context.value(_POWER, {"p": p, "m": m}), p)
        return ends[exponent < 0] * context.inverse(ends[exponent > 0])
    if not a or not any(length[1:]):
        value = field.product(a * field.raised(p, min(length[0], 0)), p, abs(length[0]))
        return value if (length[0] < 0) == (exponent < 0) else context.inverse(value)
    d, below = _position(context, a, p)
    above, sign = tuple(map(add, below, length)), ONE
    if d == 1 and is_reflected(context, above, below):
        sign = context.value(_REFLECTION, {"p": p, "a": context.of_form(above), "b": context.of_form(below)})
        above, below, sign = opposite(below), opposite(above), sign if exponent > 0 else context.inverse(sign)
    return _factorial(context, d, p, above, exponent, False) * _factorial(context, d, p, below, -exponent) * sign


def qbinomial(context: Context, m: Value, k: Value, p: Value, exponent: int = 1) -> Value:
    """qp(p^(m - k + 1), p, k)/qp(p, p, k), and 0 for an integer k < 0."""
    context.field.logarithm(ONE, p)  # at a root of unity it is a limit, which is not taken
    length = context.integer_form(k)
    below = _factorial(context, ONE, p, length, -exponent) if length else pochhammer(context, p, p, k, -exponent)
    return below and below * pochhammer(context, context.value(_POWER, {"p": p, "m": m - k + 1}), p, k, exponent)


def gaussian(context: Context, of: Callable[[Value], Value], x: Value) -> tuple[Value, Value] | None:
    """The exponential of one quadratic term of x as a power of an atom, and the rest of x."""
    field = context.field
    for exponents, c in x.num.terms() if field.base is not None and type(x) is Ratio and x.den.is_one() else ():
        if sum(exponents) == sum(exponents[field.room :]) == 2:
            v, *others = (field.indices[level] for level, e in enumerate(exponents[field.room :]) if e)
            m, weight = (v * others[0], c) if others else (v * (v - 1) * fmpq(1, 2), 2 * c)
            if (j := field.logarithm(of(weight), field.base)) is not None:
                return context.ring.raised(_atom(context, Gaussian(m), m), j), x - m * weight
    return None


def qhyper(context: Context, e: Node, names: Names) -> Value:
    """One that does not end is entire in z, or has its poles among the powers of the base."""

    def last(a: Value) -> Form | None:
        return opposite(found[1]) if a and (found := _position(context, a, p))[0] == 1 else None

    p = context.value(e.args[2], names)
    s, upper, lower = series(context, e, names, "qz", last)
    if (z := s.names["z"]) and not s.high:
        _require_small(context, p)
        is_regular = len(upper) == len(lower) + 1 and _position(context, z, context.field.base)[0] != 1
        require(is_regular or len(upper) <= len(lower), "a q-series may diverge")
    return folded(context, s) if z else ONE
