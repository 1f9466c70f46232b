"""Sums over the roots of a polynomial of degree 3 or more, without a RootSum.

If the m-th power β of a root α has degree 1 or 2, then at x = m k + j the conjugates of c α^x add up to those of γ β^k,
where γ is the trace of c α^j down to the field of β. If α/r is a root of unity of order 8 or 12, the sum is r^x times a
periodic sequence, whose Fourier coefficients need only one square root.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, product, repeat
from math import lcm
from operator import mul

from solver.algebra import QQ, Element, Extension, Field, Fraction, Poly, Rational, subfields
from solver.algebra.fields.rationals import exact_root
from solver.budgets.writing import CASES
from solver.formulas import expr as ex
from solver.formulas.closed import ClosedForm, Piece
from solver.formulas.constants import ground, plain_constant
from solver.formulas.expr import Expr
from solver.formulas.term import Term
from solver.formulas.text import shortest
from solver.formulas.writer import Writer
from solver.formulas.writing.interlacing import write_interlacing
from solver.formulas.writing.polish import power_of
from solver.formulas.writing.terms import write_term
from solver.formulas.writing.tidy import tidy_sum

_Write = Callable[[Writer, ClosedForm], Expr]
_HALF = Rational(1, 2)
_COSINES = {0: (2, 0), 30: (0, 1), 45: (0, 1), 60: (1, 0), 90: (0, 0)}  # as (u + v sqrt(d))/2, by degrees


def is_power_sum(piece: Piece) -> bool:
    """Whether it is a polynomial times a power, over the ground field or one step above it."""
    term = piece.term
    is_plain = piece.atom is None and not term.gammas and term.rational.is_polynomial
    return is_plain and len(subfields.steps(term.field, ground(term.field))) < 2


def degree(term: Term) -> int:
    """The number of its conjugates."""
    return subfields.degree(term.field, ground(term.field))


def _turn(term: Term) -> tuple[Rational, int] | None:
    """The r > 0, and the h of 4 or 6, for which the base is r times a root of unity of order 2 h."""
    for half in (4, 6) if degree(term) == 4 else ():
        power = term.field.rational(-(term.base**half))
        if power is not None and power > 0 and (r := exact_root(power, half)) is not None:
            return r, half
    return None


def _waves(writer: Writer, half: int) -> Iterator[tuple[Expr, list[list[Rational]]]]:
    """The cosine and the sine of π x/h and of π x (h - 1)/h, each with its first h values."""
    for k, (name, phase) in product((1, half - 1), (("cos", 0), ("sin", 90))):
        wave = ex.call(name, ex.mul(ex.PI, writer.linear(Rational(k, half), 0)))
        yield wave, [_cosine(180 * k * j // half - phase) for j in range(half)]


def by_angles(writer: Writer, term: Term) -> Expr | None:
    """The sum of the conjugates in cosines and sines."""
    if (found := _turn(term)) is None:
        return None
    (r, half), field, parts = found, ground(term.field), []
    values = [subfields.trace_fraction(term.rational * (term.base / r) ** j, field) for j in range(half)]
    for wave, cosines in _waves(writer, half):
        sums = (sum((v * c[i] for v, c in zip(values, cosines, strict=True)), values[0] * 0) for i in (0, 1))
        u, v = (write_term(writer, Term(field.one, (), f * Rational(2, half))) for f in sums)
        parts.append(ex.mul(tidy_sum([u, ex.mul(v, ex.sqrt(ex.number(half // 2)))]), wave))
    return ex.mul(power_of(ex.number(r), writer.linear(1, 0)), tidy_sum(parts))


def real_basis(writer: Writer, piece: Piece) -> list[Expr]:
    """Cosines and sines that span the same space as the conjugates; empty if there are none."""
    if not is_power_sum(piece) or (found := _turn(piece.term)) is None:
        return []
    (r, half), f = found, subfields.narrow_fraction(piece.term.rational, QQ)
    return [ex.mul(write_term(writer, Term(r, (), f)), wave) for wave, _ in _waves(writer, half)] if f else []


def _cosine(degrees: int) -> list[Rational]:
    angle = min(degrees % 360, -degrees % 360)
    return [Rational(c, 2 if angle <= 90 else -2) for c in _COSINES[min(angle, 180 - angle)]]


def by_classes(writer: Writer, pieces: Sequence[Piece], write: _Write) -> Expr | None:
    """Their sum, with cases modulo one period in place of all roots of a high degree."""
    high, period, forms = [piece for piece in pieces if degree(piece.term) > 2], 1, []
    for piece in high:
        if not (period := lcm(period, _period(piece.term))) or period > CASES:
            return None
    field = ground(pieces[0].term.field)
    tried = set()  # a multiple of the period is shorter only where it joins groups or lowers a degree
    for m in range(period, min(3 * period, CASES) + 1, period):
        minimals = [_minimal(piece.term.field, piece.term.base**m) for piece in pieces]
        groups: dict[str, list[Piece]] = {}
        for piece, minimal in zip(pieces, minimals, strict=True):
            groups.setdefault(str(minimal), []).append(piece)
        if (shape := (len(groups), *(p and p.degree() for p in minimals))) in tried:
            continue
        tried.add(shape)
        cased = [group for group in groups.values() if any(piece in high for piece in group)]
        rest = [piece for group in groups.values() if group not in cased for piece in group]
        parts = [_cases(writer, [piece.term for piece in group], m, write) for group in cased]
        forms.append(tidy_sum([*parts, write(writer, ClosedForm.of_distinct(field, rest))] if rest else parts))
    return shortest(*forms)


def _period(term: Term) -> int:
    """The least m for which the base's m-th power has degree 1 or 2, or 0."""
    field = term.field
    if isinstance(field, Extension) and field.modulus[1] and field.base.rationals(field.modulus.coeffs()) is None:
        return 0  # powers are costly with parameters, and a polynomial in a power of x is the likely case
    size = degree(term)
    for m, power in enumerate(accumulate(repeat(term.base, CASES), mul), 1):
        if size % 2 and subfields.narrow(field, ground(field), power) is None:  # its degree divides that of the base
            continue
        if 2 * m >= size and _minimal(field, power) is not None:
            return m
    return 0


def _minimal(field: Field, value: Element) -> Poly | None:
    """Its minimal polynomial over the ground field, if the degree is 1 or 2."""
    below = ground(field)
    if (low := subfields.narrow(field, below, value)) is not None:
        return below.x - low
    assert isinstance(field, Extension)
    slope, rest = divmod(field(value * value).residue, field(value).residue)
    return below.poly([-rest[0], -slope[0], 1]) if slope.degree() < 1 and rest.degree() < 1 else None


def _cases(writer: Writer, terms: Sequence[Term], m: int, write: _Write) -> Expr:
    """The conjugates of terms whose bases have conjugate m-th powers."""
    field = ground(terms[0].field)

    def trace(j: int, weight: Callable[[Term], Element]) -> Fraction:
        parts = [subfields.trace_fraction(t.rational * (t.base**j * weight(t)), field) for t in terms]
        return sum(parts[1:], parts[0])

    minimal = _minimal(terms[0].field, terms[0].base ** m)
    assert minimal is not None
    larger, root = subfields.adjoin(field, minimal)
    plain = [trace(j, lambda t: t.field.one) for j in range(m)]
    if minimal.degree() == 1:
        power = power_of(plain_constant(field, root), ex.call("floor", writer.linear(Rational(1, m), 0)))
        return ex.mul(power, _periodic(writer, plain))
    assert isinstance(larger, Extension)
    middle, branches = -minimal[1] / 2, []
    style = "real" if writer.style == "short" and (field.rational(larger.modulus[0]) or 0) < 0 else writer.style
    for j in range(m):
        radical = trace(j, lambda t: t.base**m - middle).over(larger) * (1 / (root - middle))
        weight = ((plain[j].over(larger) + radical) * _HALF).compose(larger.poly([j, m]))
        branch = ClosedForm.of_distinct(field, [Piece(Term(root, (), weight))] if weight else [])
        branches.append(write(replace(writer.section(m, j), style=style), branch))
    return write_interlacing(writer, branches)


def _periodic(writer: Writer, values: Sequence[Fraction]) -> Expr:
    """Polynomials that take turns. Where they climb in equal steps, a floor or a remainder says that."""

    def written(f: Fraction) -> Expr:
        return write_term(writer, Term(f.field.one, (), f))

    m = len(values)
    steps = [values[j] - values[j - 1] for j in range(m)]
    usual = Counter(map(str, steps)).most_common(1)[0][0]
    if m > 2 and len(drops := [j for j in range(m) if str(steps[j]) != usual]) == 1:
        first, step, shift = values[drops[0]], steps[drops[0] - 1], -drops[0] % m
        remainder = ex.call("Mod", x := writer.linear(1, shift), ex.number(m))
        line = first + step * Fraction(step.field, step.field.x + shift)
        return shortest(
            tidy_sum([written(line), ex.mul(written(step * -m), ex.call("floor", ex.div(x, ex.number(m))))]),
            tidy_sum([written(first), ex.mul(written(step), remainder)]),
        )
    differences = write_interlacing(writer, [written(f - values[0]) for f in values])
    return shortest(write_interlacing(writer, [*map(written, values)]), tidy_sum([written(values[0]), differences]))
