"""Closed forms as expressions: sums, conjugates and named sequences around their terms."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import reduce

from solver.algebra import QQ, Extension, Field, Fraction, Rational, subfields
from solver.algebra.fraction import clear_denominators
from solver.budgets.writing import CASES_LENGTH, HARMONIC_OFFSET, LATE_START, MOVED_SUM, TWO_POWERS
from solver.formulas import expr as ex
from solver.formulas.affine import affine_in
from solver.formulas.closed import ClosedForm, Named, Piece, Summation
from solver.formulas.constants import common_factor, polynomial_expr, root_exprs
from solver.formulas.expr import Expr
from solver.formulas.term import Term, integer_shift
from solver.formulas.text import length, shortest
from solver.formulas.writer import Writer
from solver.formulas.writing.high_roots import by_angles, by_classes, degree, is_power_sum
from solver.formulas.writing.linear import linear_form, with_value
from solver.formulas.writing.logarithms import logarithmic_sum
from solver.formulas.writing.polish import polished
from solver.formulas.writing.real_forms import chebyshev_form, parity_form, real_form
from solver.formulas.writing.rewrites import with_rising_factorials
from solver.formulas.writing.terms import write_term
from solver.formulas.writing.tidy import pulled_out, tidy_sum


def write(writer: Writer, form: ClosedForm) -> Expr:
    """The formula has the form's value at every x from ``form.start(max(writer.first, 0))`` on."""
    pieces = sorted(form.pieces, key=_growth, reverse=True) if len(form.pieces) > 1 else form.pieces
    is_high = any(p.term.field is not QQ and degree(p.term) > 2 for p in pieces)
    may_avoid = is_high and not isinstance(form.field, Extension) and writer.scale == 1
    total = _without_root_sums(writer, form.field, pieces) if may_avoid and all(map(is_power_sum, pieces)) else None
    total = total or tidy_sum([_from_best_origin(writer, form.field, p) for p in pieces])
    return polished(total if form.field is QQ else with_rising_factorials(total))


def _without_root_sums(writer: Writer, field: Field, pieces: Sequence[Piece]) -> Expr | None:
    """Cosines if they take the place of all, and else cases unless they are long. Cases may replace many cosines."""
    waves, trigonometric = {p: by_angles(writer, p.term) for p in pieces if degree(p.term) > 2}, None
    if all(waves.values()):
        trigonometric = tidy_sum([waves.get(p) or _from_best_origin(writer, field, p) for p in pieces])
    cases = None if trigonometric and len(pieces) < 3 else by_classes(writer, pieces, write)
    is_wanted = writer.style == "powers" or [degree(p.term) for p in pieces] == [4]  # a quartic alone, at any length
    if trigonometric or (cases and (is_wanted or length(cases) <= CASES_LENGTH)):
        return shortest(trigonometric, cases)
    return None


def _growth(piece: Piece) -> tuple[bool, int, bool, Rational, bool]:
    """A key that puts sums and special functions first, then irrational bases, and of each the fastest growth."""
    term, field = piece.term, piece.term.field
    base, size = field.rational(term.base), Rational(10**30)
    if base is not None:
        size = base
    elif isinstance(field, Extension) and (d := field.radicand) is not None:
        u, v = map(QQ, field.coordinates(term.base))
        size = (u * u + v * v * abs(d)) * (-1 if u < 0 or (not u and d < 0) else 1)  # about the square of the base
    return piece.atom is not None, sum([p.degree() * e for p, e in term.gammas]), base is None, abs(size), size > 0


def write_piece(writer: Writer, piece: Piece, back: int = 0) -> Expr:
    """One piece at x - back, without its conjugates."""
    atom = piece.atom
    if isinstance(atom, Named):
        return atom.write(writer.shifted(piece.shift - back), piece.term.shift(-piece.shift))
    term = write_term(writer, piece.term.shift(-back) if back else piece.term)
    if atom is None:
        return term
    inner = writer.shifted(piece.shift - back)
    if isinstance(atom, Summation):
        first = piece.term.start(max(writer.first - back, 0)) + piece.shift
        return ex.mul(term, _summation(inner, atom, first))
    return ex.mul(term, write(inner, atom.content) if isinstance(atom.content, ClosedForm) else atom.content(inner))


def write_image(writer: Writer, terms: Sequence[Term], function: Callable[[int], Expr]) -> list[Expr]:
    """The factors of Σ terms[i] function(i), for terms on the same gamma factors; what they share comes first."""
    field = terms[0].field
    polys, below = clear_denominators(field, (term.rational for term in terms))
    common = reduce(field.gcd, polys, field.poly([])) * next(p for p in reversed(polys) if p).leading_coefficient()
    inside = [ex.mul(writer.fraction(Fraction(field, p // common)), function(i)) for i, p in enumerate(polys) if p]
    scale, rest = ex.split_coefficient(tidy_sum(inside[::-1], pull=True))
    return [write_term(writer, terms[0].with_rational(Fraction.of(field, common * scale, below))), *rest]


def _from_best_origin(writer: Writer, field: Field, piece: Piece) -> Expr:
    """The powers of irrational roots in a sequence that starts late, as at a year, are counted from its start."""
    steps = subfields.steps(piece.term.field, field)
    if not steps or piece.atom is not None or piece.term.gammas or writer.first < LATE_START:
        return _conjugates(writer, piece, steps)
    counted = _conjugates(writer.shifted(-writer.first), replace(piece, term=piece.term.shift(writer.first)), steps)
    return shortest(_conjugates(writer, piece, steps), counted)


def _conjugates(writer: Writer, piece: Piece, steps: Sequence[Extension]) -> Expr:
    if not steps:
        return write_piece(writer, piece)
    step, real = steps[0], None
    if piece.atom is None and len(steps) == 1 and writer.style != "powers":
        real = real_form(writer, piece.term)
        if (real is None or _has_root(real)) and (by_parity := parity_form(writer, piece.term)) is not None:
            return by_parity
        real = real or (chebyshev_form(writer, piece.term) if writer.style == "short" else None)
        if real is not None and (_is_complex(step) or length(real) < TWO_POWERS):
            return real
    elif len(steps) == 1 and step.radicand is not None and (total := _convolution(writer, piece, step)) is not None:
        return total
    if step.degree == 2:
        writers = (writer.with_root(step, root) for root in root_exprs(step, writer.roots))
        general = tidy_sum([_conjugates(conjugate, piece, steps[1:]) for conjugate in writers])
    else:
        root, inner = writer.fresh("xrz")
        inner = inner.with_root(step, root)
        modulus = polynomial_expr(
            step.base, step.modulus / common_factor(step.base, step.modulus.coeffs()), root, writer.roots
        )
        body = _conjugates(inner, piece, steps[1:])
        if len(steps) == 1:
            body = shortest(body, _over_derivative(inner, piece, step))
        general = ex.call("RootSum", modulus, ex.call("Lambda", root, body))
    return shortest(real, general)


def _is_complex(step: Extension) -> bool:
    return (step.base.rational(step.modulus[0]) or 0) > 0


def _has_root(e: Expr) -> bool:
    exponents = (node.args[1] for node in ex.walk(e) if node.head == "Pow")
    return any(c.q > 1 for exponent in exponents for c in linear_form(exponent).values())


def _convolution(writer: Writer, piece: Piece, field: Extension) -> Expr | None:
    """The conjugates of c α^x Σ (ρ/α)^k s(k), with ρ and s rational, as the sum of ρ^k s(k) tr(c α^(x - k))."""
    atom = piece.atom
    if not isinstance(atom, Summation) or atom.summand.atom is not None or atom.field != field or writer.scale != 1:
        return None
    outer, summand = piece.term, atom.summand.term
    c, d = outer.rational.leading_coefficient(), summand.rational.leading_coefficient()
    before = _narrowed(Term(field.one, outer.gammas, outer.rational * (1 / c)), field)
    inside = _narrowed(Term(outer.base * summand.base, summand.gammas, summand.rational * (1 / d)), field)
    if before is None or inside is None or atom.start < 0:
        return None
    last = writer.linear(1, -1)
    inner = writer.bound(_sum_start(atom, outer.start(max(writer.first, 0))), last)
    power, gap = Term(outer.base, (), Fraction.constant(field, c * d)), Writer(1, ex.symbol("n_less_k_"))
    real = parity_form(gap, power) or real_form(gap, power) or chebyshev_form(gap, power)
    if real is None:
        return None
    real = with_value(real, gap.symbol, ex.sub(writer.linear(1, 0), inner.symbol))
    return ex.mul(write_term(writer, before), sum_expr(ex.mul(write_term(inner, inside), real), inner, last))


def _narrowed(term: Term, field: Extension) -> Term | None:
    if (kernel := term.kernel_over(field.base)) is None:
        return None
    rational = subfields.narrow_fraction(term.rebased(kernel.over(field).gammas).rational, field.base)
    return None if rational is None else kernel * rational


def _over_derivative(writer: Writer, piece: Piece, field: Extension) -> Expr:
    """The piece with the modulus's derivative below the bar, as in a residue; the numbers are often far smaller."""
    derivative = field.element(field.modulus.derivative().coeffs())
    return ex.div(write_piece(writer, piece.times(derivative)), writer.constant(field, derivative))


def _summation(writer: Writer, atom: Summation, first: int) -> Expr:
    """The sum, which is needed from x = first on."""
    summand = atom.summand
    if (harmonic := harmonic_parameters(summand)) is not None and atom.start == 1 - harmonic[0]:
        offset, order = harmonic
        return ex.call("harmonic", writer.linear(1, offset - 1), *([ex.number(order)] if order > 1 else []))
    if (doubled := _doubled_harmonic(writer, atom)) is not None:
        return doubled
    if (logarithm := logarithmic_sum(writer, atom)) is not None:
        return logarithm
    atom = replace(atom, start=_sum_start(atom, first))
    if writer.ceiling is not None and first == atom.start and _begins_exponential(summand, first):
        return ex.sub(_plainest_sum(writer.shifted(1), atom), write_piece(writer, summand))
    return _plainest_sum(writer, atom)


def _plainest_sum(writer: Writer, atom: Summation) -> Expr:
    """The shortest shift of the sum. A plain summand counts double."""
    shifts = {k for k in (0, 1, -atom.start) if atom.start + k >= 0 and abs(k) <= MOVED_SUM}
    sums = [_shifted_sum(writer, atom, k) for k in sorted(shifts, key=lambda k: abs(k - 1))]
    return min(sums, key=lambda e: length(e) + sum(length(f.args[0]) for f in ex.factors(e) if f.head == "Sum"))


def _sum_start(atom: Summation, first: int) -> int:
    """Where the terms begin, but not so late that the limits run backwards at x = first."""
    return next((k for k in range(atom.start, first) if atom.summand.value(k)), max(first, atom.start))


def _begins_exponential(summand: Piece, x: int) -> bool:
    """Whether these are the terms of an exponential series, and the one before x is zero.

    SymPy closes an inner sum of them with an incomplete gamma function, which is wrong where the sum is empty.
    """
    term = summand.term
    gammas = [(integer_shift(term.field, p) is not None, e) for p, e in term.net_gammas]
    if summand.atom is not None or gammas != [(True, -1)]:
        return False
    return term.start(x - 1) < x and not term.value(x - 1)


def _shifted_sum(writer: Writer, atom: Summation, k: int) -> Expr:
    """The sum with its variable k ahead of the summand's x."""
    last = writer.linear(1, k - 1)
    inner = writer.bound(atom.start + k, last)
    return sum_expr(write_piece(inner, atom.summand, k), inner, last)


def sum_expr(body: Expr, inner: Writer, last: Expr) -> Expr:
    """The sum from the inner writer's first index to the last, with the constant factors in front."""
    body = ex.mul(*(_without_offset(part, inner.symbol) for part in ex.factors(body)))
    return pulled_out(ex.factors(body), ex.call("Tuple", inner.symbol, ex.number(inner.first), last))


def _without_offset(factor: Expr, index: Expr) -> Expr:
    """2^(k + 5) as 32 times 2^k."""
    form = affine_in(factor.args[1], index) if factor.head == "Pow" and factor.args[0].head == "Number" else None
    if form is None or form.is_constant or form.constant.q > 1 or abs(form.constant) < 2:
        return factor
    offset, slope = map(ex.number, form)
    return ex.mul(ex.power(factor.args[0], offset), ex.power(factor.args[0], ex.mul(slope, index)))


def harmonic_parameters(piece: Piece, odd: bool = False) -> tuple[int, int] | None:
    """The integers a and r for which the piece is 1/(x + a)^r, or with ``odd`` 1/(x + a + 1/2)^r, if there are any."""
    term: Term = piece.term
    field: Field = term.field
    if piece.atom is not None or term.gammas or term.base != 1 or term.rational.num != 1:
        return None
    order = term.rational.den.degree()
    if order < 1:
        return None
    root = field.x + term.rational.den[order - 1] / order
    offset = integer_shift(field, root - field(int(odd)) / 2)
    return (
        (offset, order)
        if offset is not None and offset <= HARMONIC_OFFSET and root**order == term.rational.den
        else None
    )


def paired_fractions(field: Field, top: int, order: int) -> Fraction:
    """The step of 2^order harmonic(2x + top, order)."""
    one, other = (Fraction.of(field, field.unit, (field.x + field(top + j) / 2) ** order) for j in (1, 2))
    return one + other


def _doubled_harmonic(writer: Writer, atom: Summation) -> Expr | None:
    term, order = atom.summand.term, atom.summand.term.rational.den.degree() // 2
    if atom.summand.atom is None and not term.gammas and term.base == 1 and order:
        for top in (-2 * atom.start, 1 - 2 * atom.start):
            if term.rational == paired_fractions(term.field, top, order):
                orders = [ex.number(order)] if order > 1 else []
                number = ex.sub(ex.call("harmonic", writer.linear(2, top), *orders), ex.number(top % 2))
                return ex.mul(ex.number(2**order), number)
    return None
