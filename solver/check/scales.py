"""Logarithms, powers and roundings of exponentials, such as log(3·2ⁿ), 5^(2ⁿ) and floor(2ⁿ/4).

A function that may give None does so where its rule does not apply.
"""

from contextlib import suppress
from math import prod

from flint import fmpq

from .context import Call, Context, Gamma
from .field import ONE, ZERO, Ratio, Value, places, power
from .reader import read
from .refusal import RejectedError
from .ring import Indeterminate, LinearCombination, Monomial

POWER, _EXPONENTIAL = read("b**x"), read("exp(x)")


def exponent(context: Context, m: Monomial) -> Value | None:
    """The y with exp(y) for the atoms of a monomial, if all are exponentials."""
    if not all(type(atom.source) is Call and atom.source.formula is _EXPONENTIAL for atom in m.powers):
        return None
    return context.total(atom.source.names["x"] * e for atom, e in m.powers.items())


def logarithm(context: Context, z: Value) -> Value | None:
    """log(c bᵛ exp(y)) = log(c) + v log(b) + y, for positive rationals b and a real y."""
    if type(z) is not LinearCombination or len(z.terms) > 1:
        return None
    ((m, c),), field = z.terms.items(), context.field
    if (y := exponent(context, m)) is None or field.moves(c) or not all(type(b) is fmpq and b > 0 for b in m.bases):
        return None
    if any(p.powers or not all(map(field.is_real, (d, *p.bases))) for p, d in context.ring.terms(y)):
        return None
    return sum((v * field.log(b) for v, b in zip(field.indices, m.bases, strict=True) if b != 1), y + field.log(c))


def raised(context: Context, b: Value, x: Value) -> Value:
    """A constant below 1 takes its logarithm from its reciprocal, so that the powers of the two cancel."""
    is_small = (field := context.field).is_real(b) and 0 < field.real(b) < 1
    return exponential(context, x * (-field.log(field.divisor(b)) if is_small else field.log(b)))


def exponential(context: Context, x: Value) -> Value:
    """exp(Σ q y) = Π exp(y)^q, over the monomials y of the ring and the field. A rational q means exp(q y)."""
    ring, field, powers = context.ring, context.field, dict[Indeterminate, Value]()
    terms = dict(ring.terms(x))
    rest = context.value(_EXPONENTIAL, {"x": terms.pop(ring.trivial, ZERO)})
    for m, c in terms.items():
        for y, q in ((ring.collected([(m, p)]), q) for p, q in field.monomials(c)):
            atom = ring.atom(("exponential", str(y)), places(y), Call(_EXPONENTIAL, {"x": y}), lambda _: None)
            powers[ring.atoms_in(atom)[0]] = int(q) if q.q == 1 else q
    return ring.term(ring.trivial.bases, powers) * rest


def separated(context: Context, z: Value) -> list[tuple[Value, int]] | None:
    """A product as powers of its positive factors, and the rest. Their logarithms add up to its own."""
    field, ring = context.field, context.ring
    if len(terms := [*ring.terms(z)]) > 1:
        return None
    ((m, c),) = terms
    (above, tops), (below, bottoms) = (p.factor() for p in field.parts(c))
    parts = [(abs(fmpq(above / below)), 1)]
    for f, e in (*tops, *[(f, -e) for f, e in bottoms]):
        with suppress(RejectedError):
            if not context.vanishes(form := field.form(factor := field.polynomial(f))):
                parts.append((factor if context.decided(form) else -factor, int(e)))
    for atom, e in m.powers.items():
        if type(atom.source) is Gamma and type(atom.source.d) is fmpq and context.holds(atom.source.form):
            parts.append((ring.term(ring.trivial.bases, {atom: 1}), e))
    if all(type(b) is fmpq and b > 0 for b in m.bases):
        parts.append((ring.term(m.bases, {}), 1))
    parts.append((prod([ring.raised(f, -e) for f, e in parts], start=z), 1))
    parts = [(f, e) for f, e in parts if f - 1]
    return None if len(parts) == 1 and parts[0][1] == 1 else parts


def rooted(context: Context, value: Value) -> Value:
    """With b^p for the q-th power of an atom b^(p/q)."""
    ring = context.ring
    for atom in ring.atoms_in(value) if ring.has_radicals else ():
        x = call.names["x"] if type(call := atom.source) is Call and call.formula is POWER else None
        if type(x) is fmpq and x > 0:
            b, terms, value = power(call.names["b"], int(x.p)), ring.by_powers(value, atom), ZERO
            for (whole, e), term in ((divmod(e, int(x.q)), term) for e, term in terms):
                factor = power(b if whole >= 0 else context.inverse(b), abs(whole))
                value += term * ring.term(ring.trivial.bases, {atom: e}) * factor
    return value


def floor(context: Context, x: LinearCombination) -> Value | None:
    """c bᵛ is an integer for integers b, from the v on at which the denominator of c divides bᵛ."""
    field, constant = context.field, x.terms.get(context.ring.trivial, ZERO)
    for m, c in x.terms.items():
        b, *others = m.bases
        if m.powers or Ratio in (type(b), type(c)) or b.q != 1 or any(other != ONE for other in others):
            return None
        if m is not context.ring.trivial:
            v = next((v for v in range(c.q.bit_length() + 1) if (c * power(b, v)).q == 1), None)
            if v is None or not context.holds(field.form(field.indices[0] - v)):
                return None
    return x - constant + constant.floor()
