"""The sum of a term's conjugates without radicals or I: by parity, Fibonacci numbers, cosines or Chebyshev's."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import product

from solver.algebra import QQ, Element, Extension, Fraction, Parameters, Rational, subfields
from solver.algebra.fields.rationals import exact_root, square_part
from solver.budgets.writing import ANGLE_MULTIPLE, FIBONACCI_SHIFT, GOLDEN_POWER
from solver.formulas import expr as ex
from solver.formulas.constants import ground, plain_constant
from solver.formulas.expr import Expr
from solver.formulas.finite import SEQUENCES
from solver.formulas.term import Term
from solver.formulas.text import shortest
from solver.formulas.writer import Writer
from solver.formulas.writing.polish import power_of
from solver.formulas.writing.terms import write_term
from solver.formulas.writing.tidy import tidy_sum

_CONJUGATES = ("fibonacci", "lucas", "chebyshevt", "chebyshevu", "cos", "sin", "floor", "Mod", "RootSum", "I")


@cache
def _golden_powers() -> dict[str, int]:
    """φ^k = (lucas(k) + fibonacci(k) sqrt(5))/2, by the quotient of those two. φ^-k is a multiple of the conjugate."""
    powers = (k for k in range(-GOLDEN_POWER, GOLDEN_POWER + 1) if k)
    return {str(SEQUENCES["lucas"](k) / SEQUENCES["fibonacci"](k)): k for k in powers}


def has_conjugates(formula: Expr) -> bool:
    """Whether it has no sum, and a part that may stand for conjugate powers."""
    heads = ex.heads(formula)
    return heads.isdisjoint(("Sum", "hyper")) and not heads.isdisjoint(_CONJUGATES)


def may_be_polar(formula: Expr) -> bool:
    """Whether such a part may stand for complex powers whose angle is no simple multiple of π."""
    return has_conjugates(formula) and not ex.heads(formula).isdisjoint(("chebyshevt", "chebyshevu", "I"))


def is_opaque(formula: Expr) -> bool:
    """Whether it has no sum, and a root, an angle or a base such as 201/200 whose size a reader does not see."""
    bases = (e.args[0] for e in ex.walk(formula) if e.head == "Pow" and "n" in ex.free_names(e.args[1]))
    is_hidden = any(b.head == "Number" and b.args[1] >= 10 for base in bases for b in ex.factors(base))
    heads = ex.heads(formula)
    return heads.isdisjoint(("Sum", "hyper")) and (is_hidden or not heads.isdisjoint(("RootSum", "acos")))


def real_form(writer: Writer, term: Term) -> Expr | None:
    """The sum of the conjugates of a term over a quadratic extension, if it has such a form."""
    field = term.field
    assert isinstance(field, Extension)
    radicand = field.base.rational(-field.modulus[0])
    if field.degree != 2 or (radicand is None and not any(_angles(field))):
        return None
    if (split := _split(term)) is None:
        return None
    kernel, rational = split
    if radicand is None or (field.base.rationals(field.coordinates(term.base)) is None and any(_angles(field))):
        return _symbolic_angle(writer, field, term.base, kernel, rational)
    if radicand == 5:
        return _fibonacci(writer, field, term.base, kernel, rational)
    return _trigonometric(writer, field, term.base, kernel, rational) if radicand < 0 else None


def _split(term: Term) -> tuple[Term, Fraction] | None:
    """The gamma factors as a term over the base field, if they are one; and the rational function beside them."""
    field = term.field
    assert isinstance(field, Extension)
    if not term.gammas:
        return Term.constant(field.base), term.rational
    bare = Term(field.one, term.gammas, term.rational)
    kernel = bare.kernel_over(field.base)
    return None if kernel is None else (kernel, bare.rebased(kernel.over(field).gammas).rational)


def parity_form(writer: Writer, term: Term) -> Expr | None:
    """For a base v sqrt(d), the conjugates of (a + b sqrt(d)) base^x add up to (v² d)^floor(x/2) times 2 a or 2 b v d.

    The first is for even x, and the second for odd x.
    """
    field = term.field
    assert isinstance(field, Extension)
    if field.degree != 2 or field.modulus[1] or field.coordinates(term.base)[0] or (split := _split(term)) is None:
        return None
    (kernel, rational), v, d = split, field.coordinates(term.base)[1], -field.modulus[0]
    (a, b), square = _parts(field, rational), v * v * d
    base, forms = plain_constant(field.base, square, writer.roots), []
    for j in (0, 1):
        even, odd = a * 2, b * (v * d * 2 / square**j)
        power = power_of(base, ex.call("floor", writer.linear(Rational(1, 2), Rational(j, 2))))
        if even == odd:
            return ex.mul(write_term(writer, kernel * even), power)
        for shift, (usual, other) in enumerate(((even, odd), (odd, even))):
            residue = ex.call("Mod", writer.linear(1, shift), ex.number(2))
            extra = ex.mul(write_term(writer, kernel * (other - usual)), residue)
            forms.append(ex.mul(power, tidy_sum([write_term(writer, kernel * usual), extra])))
    return shortest(*forms)


def chebyshev_form(writer: Writer, term: Term) -> Expr | None:
    """For a base u + v sqrt(d) of norm r², its m-th power is r^m T_m(u/r) + v sqrt(d) r^(m-1) U_{m-1}(u/r).

    That is offered where r is rational, or the base is not real.
    """
    field = term.field
    assert isinstance(field, Extension)
    if (d := field.radicand) is None:
        return None
    u, v = map(QQ, field.coordinates(term.base))
    norm = u * u - v * v * d
    r = exact_root(norm, 2) if norm > 0 else None
    if not (u and v) or (r is None and d > 0) or (split := _split(term)) is None:
        return None
    kernel, rational = split
    sign = 1 if u > 0 else -1
    z = _radical(u * u / norm)

    def part(f: Fraction, name: str, j: int) -> Expr:
        size = ex.power(ex.number(norm), writer.linear(Rational(1, 2), Rational(j, 2))) if r is None else ex.ONE
        growth = (r or QQ.one) * sign
        factor = Term(growth, kernel.gammas, kernel.rational) * (f * 2 * growth**j)
        return ex.mul(size, write_term(writer, factor), ex.call(name, writer.linear(1, j), z))

    a, b = p, q = _parts(field, rational)
    for j in (0, 1, 2, 3):  # p + q sqrt(d) is the rational function over base^j
        if not (p and q):
            return part(p, "chebyshevt", j) if p else part(q * (d * v), "chebyshevu", j - 1)
        p, q = p * (u / norm) - q * (v * d / norm), q * (u / norm) - p * (v / norm)
    return shortest(
        tidy_sum([part(a, "chebyshevu", 0), part(b * (d * v) - a * u, "chebyshevu", -1)]),
        tidy_sum([part(a, "chebyshevt", 0), part(b * (d * v), "chebyshevu", -1)]),
    )


def _radical(square: Rational) -> Expr:
    scale = square_part(square)
    return ex.mul(ex.number(scale), ex.sqrt(ex.number(square / scale**2)))


def _parts(field: Extension, f: Fraction) -> tuple[Fraction, Fraction]:
    """The a and b over the base with f = a + b sqrt(d)."""
    if field.radicand is not None and (den := field.in_base(f.den)) is not None:
        u, v = field.components(f.num)
        return Fraction.of(QQ, u, den), Fraction.of(QQ, v, den)
    plain, radical = (subfields.trace_fraction(g, field.base) * Rational(1, 2) for g in (f, f * (1 / field.generator)))
    return plain, radical


def _fibonacci(writer: Writer, field: Extension, base: Element, kernel: Term, rational: Fraction) -> Expr | None:
    """With φ the golden ratio, the conjugates of (a + b sqrt(5)) φ^m add up to a lucas(m) + 5 b fibonacci(m)."""
    u, v = field.coordinates(base)
    if not v or not (k := _golden_powers().get(str(field.base.rational(u / v)), 0)):
        return None
    a, b = _parts(field, rational)
    kernel = Term(u * 2 / SEQUENCES["lucas"](abs(k)), kernel.gammas, kernel.rational)
    return _best_shift(writer, kernel, a, b if k > 0 else -b, abs(k))


def _best_shift(writer: Writer, kernel: Term, a: Fraction, b: Fraction, k: int) -> Expr:
    def written(*parts: tuple[Fraction, str, int]) -> Expr:
        return tidy_sum(
            [ex.mul(write_term(writer, kernel * f), ex.call(name, writer.linear(k, j))) for f, name, j in parts if f]
        )

    if not (a and b):
        return written((a, "lucas", 0), (b * 5, "fibonacci", 0))
    ratio = a.field.rational(quotient.num[0]) if (quotient := a / b).is_constant else None
    for ratio_of_lucas, name, f in ((ratio, "lucas", a), (ratio and 5 / ratio, "fibonacci", b * 5)):
        if 0 < abs(j := _golden_powers().get(str(ratio_of_lucas), 0)) <= FIBONACCI_SHIFT:
            return written((f * (2 / SEQUENCES["lucas"](j)), name, j))
    return shortest(
        written((a * 2, "fibonacci", 1), (b * 5 - a, "fibonacci", 0)),
        written((a, "lucas", 0), (b * 5, "fibonacci", 0)),
        written((a + b * 5, "fibonacci", 0), (a * 2, "fibonacci", -1)),
    )


def _trigonometric(writer: Writer, field: Extension, base: Element, kernel: Term, rational: Fraction) -> Expr | None:
    """For a base r exp(iθ), the conjugates of (a + b sqrt(d)) base^x add up to 2 r^x (a cos θx - b sqrt(-d) sin θx)."""
    real, imaginary = (field.base.rational(c) for c in field.coordinates(base))
    radicand = field.base.rational(field.modulus[0])
    if real is None or imaginary is None or radicand is None:
        return None
    square = real * real + imaginary * imaginary * radicand
    turn = {"0": Rational(1, 2), "1/4": Rational(1, 3), "1/2": Rational(1, 4), "3/4": Rational(1, 6)}.get(
        str(real * real / square)
    )
    if turn is not None:
        angle = ex.mul(ex.PI, writer.linear(1 - turn if real < 0 else turn, 0))
    elif writer.style == "real":
        size = _radical(real * real / square)
        angle = ex.mul(writer.linear(1, 0), ex.call("acos", size if real > 0 else ex.neg(size)))
    else:
        return None
    modulus = exact_root(square, 2)
    kernel = Term(field.base(QQ.one if modulus is None else modulus), kernel.gammas, kernel.rational)
    size = power_of(ex.number(square), writer.linear(Rational(1, 2), 0)) if modulus is None else ex.ONE
    a, b = _parts(field, rational)
    cosine = ex.mul(write_term(writer, kernel * a * 2), ex.call("cos", angle))
    sine = ex.mul(write_term(writer, kernel * b * (-2 if imaginary > 0 else 2)), ex.call("sin", angle))
    return ex.mul(size, tidy_sum([cosine, ex.mul(ex.sqrt(ex.number(radicand)), sine)]))


def _angles(field: Extension) -> Iterator[tuple[Expr, Element, Element]]:
    """Each θ, cos θ and the q for which the generator is q i sin θ."""
    bottom = ground(field)
    named = [(step.label, step.generator) for step in subfields.steps(field.base, bottom)]
    for label, c in [
        *named,
        *(zip(bottom.labels, bottom.generators, strict=True) if isinstance(bottom, Parameters) else ()),
    ]:
        if isinstance(label, Expr) and label.head == "cos":
            factor = field.base.factor(field.base.x**2 - field.modulus[0] / (1 - c * c))[0][0]
            if factor.degree() == 1:
                yield label.args[0], c, factor[0]


def _symbolic_angle(writer: Writer, field: Extension, base: Element, kernel: Term, rational: Fraction) -> Expr | None:
    """For the base r exp(i k θ), the conjugates add up to 2 r^x (a cos kθx - b q sin θ sin kθx)."""
    multiples = [k * sign for k in range(1, ANGLE_MULTIPLE + 1) for sign in (1, -1)]
    for (angle, c, q), k in product(_angles(field), multiples):  # noqa: B007 - the angle is used after the loop
        if (size := subfields.narrow(field, field.base, base / (field.generator / q + c) ** k)) is not None:
            break
    else:
        return None
    kernel = Term(size, kernel.gammas, kernel.rational)
    a, b = _parts(field, rational)
    turn, sine, b = ex.mul(angle, writer.linear(abs(k), 0)), ex.call("sin", angle), b * (q * (-2 if k > 0 else 2))
    amplitude = shortest(
        ex.mul(write_term(writer, kernel * b), sine), ex.div(write_term(writer, kernel * (b * (1 - c * c))), sine)
    )
    return tidy_sum(
        [ex.mul(write_term(writer, kernel * a * 2), ex.call("cos", turn)), ex.mul(amplitude, ex.call("sin", turn))]
    )
