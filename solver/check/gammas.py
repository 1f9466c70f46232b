"""Factorials, binomials and rising factorials.

With P(d, L) = Γ(d + L)/Γ(d), three identities bring each gamma function of an affine form to the atoms:

    Γ(z + 1) = z Γ(z),     P(d, s L) = s^(s L) Π_{j<s} P((d + j)/s, L),     P(d, -L) P(1 - d, L) = (-1)^L.

The last is used only where d is no integer. 1/Γ is entire, so a reciprocal needs no condition on the region.
"""

from math import factorial, gcd, prod
from operator import add

from flint import fmpq, fmpz

from .context import Context, Gamma
from .field import ONE, ZERO, Ratio, Value, places
from .qfield import Gaussian, QGamma
from .refusal import DEGREE, TERMS, FalseError, bounded
from .regions import Form, opposite


def rising(context: Context, start: Value, length: int) -> Value:
    """The formal product start (start + 1) ..., of a length of either sign."""
    context.field.spend(2 * abs(bounded(length, 10 * TERMS if type(start) is fmpq else DEGREE, "a factorial")))
    if length < 0:
        return context.field.inverse(rising(context, start + length, -length))
    if length > 8:
        half = length // 2
        return context.field.weigh(rising(context, start, half) * rising(context, start + half, length - half))
    is_line = length > 1 and type(start) is Ratio and start.slopes and len(start.num) < 5
    if is_line and start.constant.height_bits() + sum(map(abs, start.slopes)) < 64:  # too small to be counted
        return context.field.ratio(prod([start.num + i for i in range(1, length)], start=start.num), start.den)
    return prod([start + i for i in range(1, length)], start=start) if length else ONE


def _pochhammer(context: Context, c: Value, form: Form, exponent: int = 1) -> Value:
    """P(c, form)^exponent, for the exponent 1 or -1. It is formal, and so the same on every region."""
    if (key := (_in_atoms, c is ONE or str(c), form, exponent)) not in (ring := context.ring).known:
        ring.known[key] = _in_atoms(context, c, form) if exponent > 0 else ring.inverse(_pochhammer(context, c, form))
    return ring.known[key]


def _in_atoms(context: Context, c: Value, form: Form) -> Value:
    """That of P(c, form), where c is a positive integer or none."""
    ring, field, slopes = context.ring, context.field, (0, *form[1:])
    (d, k), common = field.fractional(c), bounded(gcd(*slopes), DEGREE, "a slope")
    if not common:
        return rising(context, c, form[0])
    if k or form[0]:
        ratio = rising(context, context.of_form(slopes) + d, k + form[0]) * field.inverse(rising(context, d, k))
        return _pochhammer(context, d, slopes) * ratio
    if d != 1 and next(filter(None, reversed(form))) < 0:
        return _pochhammer(context, 1 - d, tuple(-s for s in form), -1) * _powers(context, -ONE, form)
    if common > 1:
        field.spend(2 * common**2)
        step = fmpq(1, common)
        parts = (_pochhammer(context, (d + j) * step, tuple(s // common for s in form)) for j in range(common))
        return prod(parts, start=_powers(context, fmpq(common), form))
    return ring.atom(("gamma", str(d), form), places(d) | places(context.of_form(form)), Gamma(form, d), lambda _: None)


def _powers(context: Context, base: Value, form: Form) -> Value:
    constant, *bases = [context.field.raised(base, s) if s else ONE for s in form]
    return context.ring.term(bases, {}, constant)


def is_at_pole(context: Context, form: Form, is_allowed: bool) -> bool:
    """Whether a factorial's argument is negative throughout. Where that is not allowed, it must be so nowhere."""
    if not is_allowed and not context.decided(form):
        raise FalseError("a formula takes the factorial of a negative integer")
    return is_allowed and context.holds(opposite(form))


def _factorial(context: Context, form: Form, exponent: int, is_entire: bool = True) -> Value:
    """form!^exponent, for the exponent 1 or -1."""
    if is_at_pole(context, form, exponent < 0 and is_entire):
        return ZERO
    if not any(form[1:]):
        context.field.spend(bounded(form[0], 10 * TERMS, "a factorial"))
        return context.field.weigh(fmpq(factorial(form[0]))) ** exponent
    return _pochhammer(context, ONE, form, exponent)


def gamma(context: Context, z: Value, exponent: int = 1) -> Value:
    form, c = context.affine(z)
    if type(c) is fmpq and c.q == 1:
        return _factorial(context, (int(c) - 1, *form[1:]), exponent)
    d, k = context.field.fractional(c)
    value = _pochhammer(context, d, (k, *form[1:])) * context.field.gamma(d)
    return value if exponent > 0 else context.inverse(value)


def _quotient(context: Context, above: Value, below: list[Value], exponent: int) -> Value:
    gamma(context, above)  # it must be finite, even as a divisor
    return prod((gamma(context, z, -exponent) for z in below), start=gamma(context, above, exponent))


def is_reflected(context: Context, above: Form, below: Form) -> bool:
    """Whether the product of the integers past one form and up to another needs the factorials of their negatives."""
    if context.holds(above):
        return False
    if not context.holds(opposite(below)):
        context.decided(above)
        context.decided(below)
        raise FalseError("a rising factorial has a pole")
    return True


def rising_factorial(context: Context, a: Value, k: Value, exponent: int = 1) -> Value:
    """Γ(a + k)/Γ(a). For integers it is also (-1)^k (-a)!/(-a - k)!; each holds where its top is finite."""
    length = context.integer_form(k)
    if length is None:
        return _quotient(context, a + k, [a], exponent)
    if not any(length[1:]):
        value = rising(context, a + min(length[0], 0), abs(length[0]))
        inverse = context.inverse(value) if min(length[0], exponent) < 0 else None
        return value if (length[0] < 0) == (exponent < 0) or not length[0] else inverse
    form, c = context.affine(a)
    if type(c) is not fmpq or c.q != 1:
        value = _pochhammer(context, c, tuple(map(add, form, length))) * _pochhammer(context, c, form, -1)
        return value if exponent > 0 else context.inverse(value)
    below = (int(c) - 1, *form[1:])
    above, sign = tuple(map(add, below, length)), ONE
    if is_reflected(context, above, below):
        above, below, sign = opposite(below), opposite(above), _powers(context, -ONE, length)
    return _factorial(context, above, exponent, False) * (_factorial(context, below, -exponent) * sign)


def binomial(context: Context, a: Value, k: Value, exponent: int = 1) -> Value:
    """For an integer k it is rf(a - k + 1, k)/k!, and 0 if k is negative; else a quotient of gamma functions."""
    if type(a) is fmpq is type(k) and a.q == k.q == 1 and 0 <= a < TERMS and exponent > 0:
        context.field.spend(int(a) // 8)
        return fmpq(fmpz.bin_uiui(int(a), int(k))) if 0 <= k <= a else ZERO
    if (length := context.integer_form(k)) is None:
        return _quotient(context, a + 1, [k + 1, a - k + 1], exponent)
    below = _factorial(context, length, -exponent)
    return below and below * rising_factorial(context, a - k + 1, k, exponent)


def shifted(context: Context, value: Value, level: int) -> Value | None:
    """An element with 1 added to an index, as a meromorphic function. None if another atom depends on that index."""
    field, total, following = context.field, [], context.field.indices[level] + 1
    for m, c in context.ring.terms(value):
        if (key := ("shift", m, level)) not in context.ring.known:
            ratio = m.bases[level]
            for atom, e in m.powers.items():
                if field.room + level in atom.places:
                    if type(source := atom.source) is Gamma:
                        step = rising(context, context.of_form(source.form) + source.d, source.form[level + 1])
                    elif type(source) in (QGamma, Gaussian):
                        step = source.ratio(field, level)
                    else:
                        return None
                    ratio = context.ring.raised(step, e) * ratio
            context.ring.known[key] = ratio
        total.append((m, field.composed(c, level, following) * context.ring.known[key]))
    return context.ring.collected(total)
