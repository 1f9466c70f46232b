"""The meaning of arithmetic, powers, roundings, cases and sums over roots."""

from collections.abc import Callable
from functools import partial
from math import prod
from operator import mul

from flint import acb, arb, fmpq, fmpz

from .context import Call, Context, Function, Names, Recurrent
from .field import ONE, ZERO, Ratio, Value, places, power
from .gammas import binomial, gamma, rising_factorial
from .qgammas import gaussian, infinite, pochhammer, qbinomial, qhyper
from .reader import INFINITY, Node, Polynomial, is_natural, read, shape
from .refusal import DEGREE, FalseError, ResidueError, SignError, bounded, require
from .ring import Invert, LinearCombination
from .roots import root_sum
from .scales import POWER, exponential, floor, logarithm, raised, rooted, separated
from .sums import fold, hypergeometric, require_value

_LOG, _FLOOR, _MODULUS = read("log(z)"), read("floor(z)"), read("Abs(gamma(z))")

# Each takes the exponent 1 or -1 after its arguments.
GAMMAS: dict[str, tuple[int, Callable[..., Value]]] = {
    "gamma": (1, gamma),
    "factorial": (1, lambda context, m, exponent: gamma(context, m + 1, exponent)),
    "binomial": (2, binomial),
    "rf": (2, rising_factorial),
    "ff": (2, lambda context, a, m, exponent: rising_factorial(context, a - m + 1, m, exponent)),
    "qp": (3, pochhammer),
    "qbinomial": (3, qbinomial),
}


def _arguments(context: Context, e: Node, names: Names, count: int) -> list[Value]:
    require(len(e.args) == count, e.head + " has the wrong number of arguments")
    return [context.value(arg, names) for arg in e.args]


def _gamma(context: Context, e: Node, names: Names, exponent: int = 1) -> Value:
    count, function = GAMMAS[e.head]
    if e.head == "qp" and [*map(shape, e.args[2:])] in ([], [shape(INFINITY)]):
        value = infinite(context, *_arguments(context, Node("qp", *e.args[:2]), names, 2))
        return value if exponent > 0 else context.inverse(value)
    return function(context, *_arguments(context, e, names, count), exponent)


def _add(context: Context, e: Node, names: Names) -> Value:
    if type(e) is Polynomial:
        values = [names[name] if name in names else context.field.parameter(name) for name in e.letters]
        if e.line is not None:
            return context.field.weigh(sum(map(mul, values, e.line), e.line[-1]))
        if LinearCombination not in map(type, values) and (found := context.field.evaluated(e.expanded, values)):
            return found
    return context.total([context.value(arg, names) for arg in e.args])


def _multiply(context: Context, e: Node, names: Names) -> Value:
    """Where a factor is zero, the others need only have a value."""
    total: Value = ONE
    failure, open_factors = None, []
    for i, factor in enumerate(e.args):
        try:
            value = context.value(factor, names)
        except (SignError, ResidueError, FalseError) as error:
            failure = failure or error
            open_factors.append(factor)
            continue
        if not value:
            for other in () if context.is_endless else (*open_factors, *e.args[i + 1 :]):
                require_value(context, other, names)
            return ZERO
        total = value if total is ONE else context.field.weigh(total * value)
    if failure is not None:
        raise failure
    return rooted(context, total) if type(total) is LinearCombination else total


def _reciprocal(context: Context, e: Node, names: Names) -> Value:
    """That of a factorial is 0 at its poles."""
    if e.head == "Mul":
        return prod([_reciprocal(context, factor, names) for factor in e.args], start=ONE)
    if e.head == "Pow" and is_natural(e.args[1]) and e.args[1].args[0]:
        return power(_reciprocal(context, e.args[0], names), int(e.args[1].args[0]))
    if e.head in GAMMAS:
        context.theory.facts.add(e.head)
        return _gamma(context, e, names, -1)
    return context.inverse(context.value(e, names))


def _power(context: Context, e: Node, names: Names) -> Value:
    base, exponent = e.args
    x, field = context.value(exponent, names), context.field
    if type(x) is fmpq and x.q == 1:
        b = context.value(base, names) if (k := int(x)) >= 0 else _reciprocal(context, base, names)
        value = field.weigh(power(b, abs(k)))
        return rooted(context, value) if type(value) is LinearCombination and k > 1 else value
    if base.head == "Constant" and base.args[0] == "E":
        return _exponential(context, field.exp, x, Call(e, names))
    if not (b := context.value(base, names)):
        if not context.decided(form := field.form(x)):
            raise FalseError("a formula divides by zero")
        return ONE if context.vanishes(form) else ZERO
    if (y := logarithm(context, b)) is not None:
        return exponential(context, x * y)
    if type(b) is LinearCombination or field.moves(b):
        return _moving_power(context, b, x)
    field.divisor(b)
    if b == -1 and type(x) is Ratio and field.affine(x) is None:
        x = _residue(context, x, 2)
    return _exponential(context, partial(field.power, b), x, Call(e, names))


def _moving_power(context: Context, b: Value, x: Value) -> Value:
    """b^(x + k) = b^k b^x, b^-x = 1/b^x, and (c b)^x = c^x b^x for c > 0. Only a positive power may be of zero."""
    if (found := context.field.split(b)) and context.integer_form(x):  # (c qᵛ)^x = c^x q^(v x)
        parts = (found[0], x), (context.field.base, context.of_form(found[1]) * x)
        return prod([context.value(POWER, {"b": c, "x": y}) for c, y in parts], start=ONE)
    if type(x) is not LinearCombination and not context.field.moves(x) and (factors := separated(context, b)):
        return rooted(context, prod([context.value(POWER, {"b": f, "x": x * e}) for f, e in factors], start=ONE))
    if type(x) is not LinearCombination and context.field.parts(x)[0].leading_coefficient() < 0:
        context.inverse(b)
        return context.inverse(_moving_power(context, b, -x))
    constant = (context.field.affine(x) or [ZERO])[0]
    k = int(constant.floor()) if type(constant) is fmpq else 0
    inverse = None if type(x) is fmpq and x > 0 else context.inverse(b)
    context.ring.has_radicals |= type(x) is fmpq
    atom = _opaque(context, Call(POWER, {"b": b, "x": x - k}), b, x - k, invert=lambda other: other.inverse(b))
    return power(b if k >= 0 else inverse, abs(k)) * atom


def _exponential(context: Context, of: Callable[[Value], Value], x: Value, source: Call) -> Value:
    """For a function of constants with of(x + y) = of(x) of(y). Each higher monomial of the indices gives an atom."""
    field = context.field
    if type(x) is LinearCombination:
        return raised(context, of(ONE), x)
    if (affine := field.affine(x)) is not None:
        constant, slopes = affine
        return context.ring.term([of(s) if s else ONE for s in slopes], {}, of(constant)) if any(slopes) else of(x)
    if found := gaussian(context, of, x):
        return found[0] * _exponential(context, of, found[1], Call(POWER, {"b": of(ONE), "x": found[1]}))
    if type(x) is not Ratio or not x.den.is_one() or min(places(x)) < field.room:
        return _opaque(context, source, of(ONE), x, invert=lambda _: None)
    m, c = next((m, c) for m, c in field.monomials(x) if field.affine(m) is None)
    if c.q > 1:
        raise ResidueError(max(places(m)) - field.room, int(c.q.factor()[0][0]))
    atom = _opaque(context, Call(POWER, {"b": of(ONE), "x": m}), of(ONE), m, invert=lambda _: None)
    return context.ring.raised(atom, int(c)) * _exponential(context, of, x - m * c, source)


def _opaque(context: Context, source: Call, *values: Value, invert: Invert | None = None) -> Value:
    """An atom of which only this is known: equal arguments give equal values."""
    key, used = (source.formula.head, *map(str, values)), frozenset[int]().union(*map(places, values))
    return context.ring.atom(key, used, source, invert)


def _log(context: Context, e: Node, names: Names) -> Value:
    (z,) = _arguments(context, e, names, 1)
    if type(z) is not LinearCombination and not context.field.moves(z):
        return context.field.log(z)
    context.inverse(z)
    if (y := logarithm(context, z)) is not None:
        return y
    if parts := separated(context, z):
        return context.total(context.value(_LOG, {"z": f}) * e for f, e in parts)
    return _opaque(context, Call(_LOG, {"z": z}), z)


def arbitrary(context: Context, e: Node, names: Names) -> Value:
    """A function that the certificate leaves open. Its values at constants are parameters."""
    values = _arguments(context, e, names, len(e.args))
    if any(type(v) is LinearCombination or context.field.moves(v) for v in values):
        return _opaque(context, Call(e, names), *values)
    require(all(type(v) is fmpq or places(v) <= context.field.parameters for v in values), "an argument is irrational")
    return context.field.parameter((e.head, *map(str, values)))


def _constant(context: Context, e: Node, names: Names) -> Value:
    field, name = context.field, e.args[0]
    if name in ("EulerGamma", "Catalan"):
        return field.generator(name, lambda: acb(arb.const_euler() if name == "EulerGamma" else arb.const_catalan()))
    require(name in ("E", "I", "pi", "GoldenRatio"), f"{name} is no number")
    if name == "GoldenRatio":
        return (field.power(fmpq(5), fmpq(1, 2)) + 1) * fmpq(1, 2)
    return field.exp(ONE) if name == "E" else field.pi() if name == "pi" else field.unit(fmpq(1, 4))


def _residue(context: Context, x: Value, modulus: int) -> Value:
    """The constant term of a polynomial whose other coefficients are multiples of the modulus."""
    field, constant = context.field, ZERO
    require(type(x) is not LinearCombination and not field.moves(field.parts(x)[1]), "a rounding is not periodic")
    for m, c in field.monomials(x):
        if not field.moves(m):
            constant = constant + m * c
            continue
        require(min(places(m)) >= field.room, "a rounding is not periodic")
        if (q := bounded(int((c / modulus).q), DEGREE**2, "a period")) > 1:  # a power gains several primes at once
            raise ResidueError(max(places(m)) - field.room, int(fmpz(q).factor()[0][0]))
    return constant


def _floor(context: Context, x: Value) -> Value:
    field = context.field
    if type(c := x.constant if type(x) is Ratio and x.slopes else x) is fmpq:
        return x - c + c.floor()
    if type(x) is LinearCombination and (found := floor(context, x)) is not None:
        return found
    if type(x) is LinearCombination or (field.moves(x) and (places(x.den) or min(places(x)) < field.room)):
        return _opaque(context, Call(_FLOOR, {"z": x}), x)
    rounded = c.floor() if type(c := _residue(context, x, 1)) is fmpq else field.real(c).floor().unique_fmpz()
    require(rounded is not None, "a constant is too close to an integer")
    return x - c + fmpq(rounded)


def _rounded(context: Context, e: Node, names: Names) -> Value:
    x, *others = _arguments(context, e, names, 1 + (e.head == "Mod"))
    if others:
        return x - others[0] * _floor(context, x * context.inverse(others[0]))
    return _floor(context, x) if e.head == "floor" else -_floor(context, -x)


def _is_nonnegative(context: Context, x: Value) -> bool:
    if type(x) is fmpq:
        return bool(x >= 0)
    if type(x) is LinearCombination or context.field.moves(x):
        return context.decided(context.field.form(x))
    require(not (ball := context.field.real(x)).contains(0), "the sign of a constant is not known")
    return bool(ball > 0)


def _is_zero(context: Context, x: Value) -> bool:
    if type(x) is fmpq or context.is_zero(x):
        return context.is_zero(x)
    if (found := context.field.affine(x)) and all(type(c) is fmpq for c in (found[0], *found[1])):
        return context.vanishes(context.field.form(x))
    context.inverse(x)
    return False


def _is_true(context: Context, e: Node, names: Names) -> bool:
    if e.head == "Constant" and e.args[0] in ("True", "False"):
        return bool(e.args[0] == "True")
    if e.head in ("And", "Or"):
        return (all if e.head == "And" else any)(_is_true(context, arg, names) for arg in e.args)
    require(e.head in ("Eq", "Ne", "Ge", "Lt", "Le", "Gt"), f"{e.head} is no condition")
    a, b = _arguments(context, e, names, 2)
    test = _is_zero if e.head in ("Eq", "Ne") else _is_nonnegative
    return test(context, b - a if e.head in ("Le", "Gt") else a - b) == (e.head in ("Eq", "Ge", "Le"))


def _piecewise(context: Context, e: Node, names: Names) -> Value:
    subject, value = None, None  # of the last comparison with a number; the next case mostly has the same
    for case in e.args:
        require(case.head == "Tuple", "a Piecewise is malformed")
        formula, condition = case.args
        context.field.spend(1)
        if condition.head == "Eq" and len(condition.args) == 2 and condition.args[1].head == "Number":
            if condition.args[0] is not subject:
                subject, value = condition.args[0], context.value(condition.args[0], names)
            if type(value) is fmpq and value != condition.args[1].args[0]:
                continue
        if _is_true(context, condition, names):
            return context.value(formula, names)
    raise FalseError("no case of a Piecewise applies")


def _by_sign(context: Context, e: Node, names: Names) -> Value:
    values = _arguments(context, e, names, {"Abs": 1, "KroneckerDelta": 2}.get(e.head, len(e.args)))
    if e.head == "KroneckerDelta":
        return ONE if _is_zero(context, values[0] - values[1]) else ZERO
    best, *others = [values[0], -values[0]] if e.head == "Abs" else values
    for other in others:
        best = best if _is_nonnegative(context, other - best if e.head == "Min" else best - other) else other
    return best


def _modulus(context: Context, e: Node, names: Names) -> Value:
    """That of a gamma function which may not be real is an atom, and not zero. |Γ(z + 1)| = |z| |Γ(z)|."""
    (x,), field = _arguments(context, e, names, 1), context.field
    if e.args[0].head != "gamma" or not (type(x) is LinearCombination or not field.ball(x).imag.is_zero()):
        return _by_sign(context, e, names)
    z = context.value(e.args[0].args[0], names)
    form, c = context.integral(z) or ((), ZERO)
    (num, den), (d, k) = field.parts(c), field.fractional(c)
    real = (num // den)[(0,) * len(field.variables)] - k
    if not field.is_real(square := -power(d - real, 2)) or not field.real(square) > 0:
        return _opaque(context, Call(e, names), z, invert=lambda _: None)

    def row(m: Value) -> tuple[list[Value], Value]:
        return [-context.value(POWER, {"b": power(m + real, 2) + square, "x": fmpq(1, 2)}), ONE], ZERO

    sequence = Recurrent(("modulus", str(d)), 1, row, None)
    return sequence.at(context, (k, *form[1:]), places(d), lambda m: (Call(_MODULUS, {"z": m + d}), lambda _: None))


PRIMITIVES: dict[str, Function] = {
    "Add": _add,
    "Mul": _multiply,
    "Pow": _power,
    "Constant": _constant,
    "exp": lambda c, e, names: _exponential(c, c.field.exp, _arguments(c, e, names, 1)[0], Call(e, names)),
    "log": _log,
    "Piecewise": _piecewise,
    "RootSum": root_sum,
    "qhyper": qhyper,
    **dict.fromkeys(GAMMAS, _gamma),
    **dict.fromkeys(("floor", "ceiling", "Mod"), _rounded),
    "Abs": _modulus,
    **dict.fromkeys(("Min", "Max", "KroneckerDelta"), _by_sign),
    **dict.fromkeys(("Sum", "Product"), fold),
    **dict.fromkeys(("hyper", "borel"), hypergeometric),
}
