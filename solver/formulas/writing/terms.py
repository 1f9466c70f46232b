"""A hypergeometric term as the product of powers, factorials, binomials and polynomials that one would print."""

from __future__ import annotations

from collections import defaultdict
from math import prod

from solver import limits
from solver.algebra import QQ, Element, Extension, Field, Fraction, Poly, Rational
from solver.algebra.affine import AffineForm
from solver.algebra.fields.rationals import exact_root, factorial
from solver.algebra.shifts import shift
from solver.algebra.work import spend
from solver.budgets.writing import FACTORIAL_OFFSET
from solver.errors import LimitError
from solver.formulas import expr as ex
from solver.formulas.constants import common_factor, looks_negative, plain_constant
from solver.formulas.expr import Expr
from solver.formulas.finite import rising
from solver.formulas.term import Term
from solver.formulas.text import distributed, shortest
from solver.formulas.writer import Writer, visible_factors
from solver.formulas.writing.factorials import Arrangement, Factorials, LinearFactors, arrangements, take_runs
from solver.formulas.writing.polish import power_of


def write_term(writer: Writer, term: Term) -> Expr:
    """The formula has the term's value at every x from ``term.start(max(writer.first, 0))`` on."""
    if not term:
        return ex.ZERO
    spend(400)
    field = term.field
    if not term.gammas and term.rational.is_constant:
        return _with_power(writer, field, term.rational.num[0], term.base, [])
    offsets, irrational = _split_gammas(term)
    if irrational:
        term = _absorbed(term)
        offsets, irrational = _split_gammas(term)
    linear: LinearFactors = {}
    unit, others = term.rational.leading_coefficient(), []
    for p, e in visible_factors(term.rational):
        if (a := _offset(field, p)) is None:
            others.append((p, e))
        else:
            j, q = int(a.p), int(a.q)
            linear[AffineForm((j, q))] = e
            unit = unit if q == 1 else unit / q**e if e > 0 else unit * q**-e
    unit, polynomials = writer.factored(field, unit, others)
    taken, gammas = _other_gammas(writer, field, irrational)
    base = term.base * taken if irrational else term.base
    if not offsets:
        scale, written = _linear_factors(writer, linear)
        return _with_power(writer, field, unit * scale, base, [*written, *polynomials, *gammas])
    first = term.start(max(writer.first, 0))
    classes, linear, scale = _on_representatives(offsets, linear)
    candidates = []
    for arrangement in arrangements(classes, linear, first):
        constant, growth, written, blocks = _arranged(writer, classes, linear, arrangement)
        factors = [*written, *polynomials, *blocks, *gammas]
        candidates.append(_with_power(writer, field, unit * scale * constant, base / growth, factors))
    return shortest(*candidates)


def _offset(field: Field, p: Poly) -> Rational | None:
    """The rational a for which p = x + a, unless it is so large that (x + a)! should stay a rising factorial."""
    a = field.rational(p[0]) if p.degree() == 1 else None
    return None if a is None or a > FACTORIAL_OFFSET or (a < -FACTORIAL_OFFSET and a.q > 1) else a


def _split_gammas(term: Term) -> tuple[list[tuple[Rational, int]], list[tuple[Poly, int]]]:
    """The offsets of the gamma factors that may become factorials, and the other factors."""
    offsets, others = [], []
    for p, e in term.gammas:
        if (a := _offset(term.field, p)) is None:
            others.append((p, e))
        else:
            offsets.append((a, e))
    return offsets, others


def _absorbed(term: Term) -> Term:
    """Move each gamma factor at an irrational offset for as long as that simplifies the rational function."""
    field = term.field
    for index in range(len(term.gammas)):
        if _offset(field, term.gammas[index][0]) is not None:
            continue
        for step in (1, -1):
            while True:
                p, e = term.gammas[index]
                moved = shift(field, p, step)
                side = term.rational.num if e * step > 0 else term.rational.den
                if side.degree() < abs(e) or side % (p if step > 0 else moved) ** abs(e):
                    break
                term = term.rebased((*term.gammas[:index], (moved, e), *term.gammas[index + 1 :]))
    return term


def _other_gammas(writer: Writer, field: Field, gammas: list[tuple[Poly, int]]) -> tuple[Element, list[Expr]]:
    """The base of the exponential that is taken out of the products, and the factors."""
    if not gammas:
        return field.one, []
    index, taken = writer.linear(1, 0), field.one
    written = [
        ex.power(ex.call("rf", plain_constant(field, p[0], writer.roots), index), e)
        for p, e in gammas
        if p.degree() == 1
    ]
    if higher := [(p, e) for p, e in gammas if p.degree() > 1]:
        taken = prod((common_factor(field, p.coeffs()) ** e for p, e in higher), start=taken)
        body, inner = Fraction.product(field, higher) * (1 / taken), writer.bound(0)
        forms = (
            ex.call(
                "Product",
                inner.fraction(body.shift(-k)),
                ex.call("Tuple", inner.symbol, ex.number(k), writer.linear(1, k - 1)),
            )
            for k in (0, 1)
        )
        written.append(shortest(*forms))
    return taken, written


def _on_representatives(
    offsets: list[tuple[Rational, int]], linear: LinearFactors
) -> tuple[LinearFactors, LinearFactors, Rational]:
    """Move each gamma factor to its offset in (0, 1]: the classes, the linear factors, and a constant."""
    classes: LinearFactors = defaultdict(int)
    linear, scale = defaultdict(int, linear), QQ.one
    for a, e in offsets:
        p, q = int(a.p), int(a.q)
        j = (p - 1) % q + 1
        if abs(p - j) > q * limits.INDEX:
            raise LimitError(f"a factorial is shifted by more than {limits.INDEX}")
        classes[AffineForm((j, q))] += e
        sign = e if p > j else -e
        for i in range(min(p, j), max(p, j), q):
            linear[AffineForm((i, q))] += sign
        if q > 1 or p > 1:
            steps = (p - j) // q
            scale /= (rising(Rational(j, q), steps, QQ.one) * Rational(q) ** steps) ** e
    return {key: e for key, e in classes.items() if e}, linear, scale


def _arranged(
    writer: Writer, classes: LinearFactors, linear: LinearFactors, arrangement: Arrangement
) -> tuple[Rational, Rational, list[Expr], list[Expr]]:
    """The constant and the exponential by which an arrangement is off, its linear factors, and its blocks."""
    changes = dict(linear)
    for key, e in arrangement.linear.items():
        changes[key] = changes.get(key, 0) - e
    forms = [key for key, change in changes.items() if change]
    for block in arrangement.blocks:
        forms += block.parts
    n = max([0] + [-j // q + 1 for j, q in forms])
    growth, constant = arrangement.growth(), QQ.one
    for (j, q), e in classes.items():
        constant *= (factorial(n) if q == 1 else rising(Rational(j, q), n, QQ.one)) ** e
    for (j, q), change in changes.items():
        constant *= Rational(q * n + j) ** change if change else 1
    constant *= growth**n
    blocks = []
    for block in arrangement.blocks:
        constant /= block.value(n)
        if block.kind == "factorial2":  # (2x + j - 2)!! = 2^x (j/2)_x (j - 2)!!
            half = (block.parts[0].constant - 1) // 2
            constant /= (rising(Rational(1, 2), half, QQ.one) * Rational(2) ** half) ** block.sign
            growth *= Rational(2) ** block.sign
        blocks.append(ex.power(_block(writer, block), block.sign))
    scale, written = _linear_factors(writer, dict(arrangement.linear))
    return constant * scale, growth, written, blocks


def _block(writer: Writer, block: Factorials) -> Expr:
    j, q = block.parts[0]
    if block.kind == "rf":
        return ex.call("rf", ex.number(Rational(j, q)), writer.linear(1, 0))
    if block.kind == "binomial":
        return ex.call("binomial", writer.linear(q, j), shortest(*[writer.linear(b, a) for a, b in block.parts[1:]]))
    return ex.call(block.kind, writer.linear(q, j - 2 * (block.kind == "factorial2")))


def _linear_factors(writer: Writer, linear: LinearFactors) -> tuple[Rational, list[Expr]]:
    if not linear:
        return QQ.one, []
    scale, runs, written = QQ.one, [], []
    for (j, q), length, sign in take_runs(linear):
        if q == 1:
            scale *= factorial(length) ** sign
            run = ex.call("binomial", writer.linear(1, j + length - 1), ex.number(length))
        else:
            scale *= Rational(q) ** (length * sign)
            run = ex.call("rf", writer.linear(1, Rational(j, q)), ex.number(length))
        runs.append(ex.power(run, sign))
    for _, q, j, e in sorted([(j != 0, q, j, e) for (j, q), e in linear.items()]):
        if e and writer.is_plain:
            written.append(ex.power(writer.linear(q, j), e))
        elif e:
            slope, intercept = writer.scale * q, writer.offset * q + j
            common = slope.gcd(intercept)
            scale *= common**e
            written.append(ex.power(writer.linear(q / common, j / common), e))
    return scale, written + runs


def _with_power(writer: Writer, field: Field, constant: Element, base: Element, factors: list[Expr]) -> Expr:
    """constant base^x times the factors. Powers of the base in the constant may move into the exponent."""
    if factors:
        base, factors = _with_binomials(writer, field, base, factors)
    if base == 1:
        return ex.mul(writer.constant(field, constant), *factors)
    forms = []
    for k in (*_exponents(field, constant, base), 0):
        rest = constant / base**k if k else constant
        forms.append(ex.mul(writer.constant(field, rest), _power(writer, field, base, k), *factors))
        if k and (rest * rest == 1 or (field.integer(rest) is not None and field.integer(constant) is None)):
            return forms[-1]
    return forms[-1] if len(forms) == 1 or constant * constant == 1 else shortest(*reversed(forms))


def _with_binomials(writer: Writer, field: Field, base: Element, factors: list[Expr]) -> tuple[Element, list[Expr]]:
    """rf(a, x)/x! is binomial(x + a - 1, x), and also (-1)^x binomial(-a, x)."""
    risings = [f for f in factors if (f.args[0] if f.head == "Pow" else f).head == "rf" and ex.split_power(f)[1] > 0]
    if not risings:
        return base, factors
    index, product = writer.linear(1, 0), ex.mul(*factors)
    below = ex.call("factorial", index)
    for rising_factorial, count in map(ex.split_power, risings):
        for _ in range(int(count) if rising_factorial.args[1] == index else 0):
            if not any(part == below and e < 0 for part, e in map(ex.split_power, ex.factors(product))):
                break
            a = rising_factorial.args[0]
            if looks_negative(field, base):
                base, top = -base, ex.sub(ex.ZERO, a)
            else:
                top = ex.add(index, a, ex.MINUS_ONE)
            product = ex.mul(ex.div(product, rising_factorial), below, ex.call("binomial", top, index))
    return base, list(ex.factors(product))


def _exponents(field: Field, constant: Element, base: Element) -> list[int]:
    c, b = field.rational(constant), field.rational(base)
    if b is None and isinstance(field, Extension) and base == field.generator and field.degree > 2:
        places = [i for i, part in enumerate(field.coordinates(constant)) if part]
        return places if len(places) == 1 and c is None else []
    if b is None:
        return [] if c is not None else _simplifying(field, constant, base)
    if c is None or abs(b) == 1:
        return []
    for step, factor in ((1, 1 / b), (-1, b)):
        k, rest = 0, c
        while (following := rest * factor).height_bits() < rest.height_bits():
            k, rest = k + step, following
        if k:
            return [k]
    return []


def _simplifying(field: Field, constant: Element, base: Element) -> list[int]:
    """A small k for which the square of constant/base^k is rational, if there is one."""
    falling = growing = constant * constant
    up = base * base
    down = 1 / up
    for k in (1, 2, 3):
        if field.rational(falling := falling * down) is not None:
            return [k]
        if field.rational(growing := growing * up) is not None:
            return [-k]
    return []


def _power(writer: Writer, field: Field, base: Element, k: int) -> Expr:
    b = field.rational(base)
    if b is None:
        written = writer.constant(field, base)
        if (spread := distributed(written)) is not written and written.args[0].args[1] == 1:
            written = shortest(spread, written)
        return power_of(written, writer.linear(1, k))
    if writer.scale != 1 and (step := int(writer.scale.q)) > 1 and b > 0 and (root := exact_root(b, step)) is not None:
        b, exponent = root, writer.linear(step, step * k)
    else:
        exponent = writer.linear(1, k)
    return power_of(ex.number(b), exponent)
