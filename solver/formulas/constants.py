"""Elements and polynomials of the constant fields, as expressions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache, reduce
from math import prod

from solver.algebra import QQ, Element, Extension, Field, Parameters, Poly, Rational, subfields
from solver.algebra.fields.rationals import content
from solver.errors import LimitError
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.numeric.evaluator import Evaluator, sample_values
from solver.formulas.text import distributed, shortest

Roots = Mapping[Field, Expr]  # what to write for the generator of an extension, if not its usual name
ROOT = ex.symbol("x")
_square_root = lru_cache(maxsize=32)(ex.sqrt)


def ground(field: Field) -> Field:
    """The bottom of a field's tower: the rationals or a field of parameters."""
    while isinstance(field, Extension):
        field = field.base
    return field


def has_opaque_constants(field: Field) -> bool:
    """Whether the field takes constants such as pi or log(2) to be independent, which they need not be."""
    bottom = ground(field)
    return isinstance(bottom, Parameters) and any(isinstance(e, Expr) and e.head != "Symbol" for e in bottom.labels)


def common_factor(field: Field, values: Iterable[Element]) -> Element:
    """The factor, in the ground field, that leaves the values with coprime integer coordinates."""
    bottom = ground(field)
    parts = list(values) if field is bottom else [c for v in values for c in subfields.coordinates(field, bottom, v)]
    if not isinstance(bottom, Parameters):
        return reduce(Rational.gcd, map(QQ, parts), QQ.zero) or QQ.one
    scale = bottom.common_denominator(parts)
    numbers = [c for part in parts for c, _ in bottom.monomials(part * scale)]
    return (reduce(Rational.gcd, numbers, QQ.zero) or QQ.one) / scale


def generator_expr(field: Extension, roots: Roots | None = None) -> Expr:
    """A root of the field's modulus. Any root gives a true formula, as long as it is always the same."""
    if roots and field in roots:
        return roots[field]
    if isinstance(field.label, Expr):
        return field.label
    if field.radicand is not None:
        return _square_root(ex.number(field.radicand))
    if not any(field.modulus.coeffs()[1:-1]):
        radicand = constant_expr(field.base, -field.modulus[0], roots)
        return (
            ex.sqrt(distributed(radicand))
            if field.degree == 2
            else ex.power(radicand, ex.number(Rational(1, field.degree)))
        )
    return root_exprs(field, roots)[0]


def root_exprs(field: Extension, roots: Roots | None = None) -> list[Expr]:
    """Every root of the field's modulus."""
    if field.degree == 2 and not field.modulus[1]:
        root = generator_expr(field, roots and {f: e for f, e in roots.items() if f != field})
        return [root, ex.neg(root)]
    coefficients = ground(field).rationals(subfields.norm(field.base, field.modulus).coeffs())
    if coefficients is None:
        raise LimitError("the roots of a polynomial of degree 3 or more with parameters have no name")
    norm = QQ.poly(coefficients)
    found = [
        ex.call("CRootOf", polynomial_expr(QQ, f / common_factor(QQ, f.coeffs()), ROOT), ex.number(i))
        for f, _ in QQ.factor(norm)
        for i in range(f.degree())
    ]
    if len(found) == field.degree:
        return found
    modulus, evaluate = polynomial_expr(field.base, field.modulus, ROOT, roots), Evaluator(200)
    return sorted(found, key=lambda root: abs(evaluate(modulus, sample_values(modulus) | {"x": evaluate(root, {})})))[
        : field.degree
    ]


def constant_expr(field: Field, value: Element, roots: Roots | None = None) -> Expr:
    """An element of a field, with its common factor in front."""
    if (rational := field.rational(value)) is not None:
        return ex.number(rational)
    if isinstance(field, Parameters):
        unit, parts = field.factor_element(field(value))
        return ex.mul(
            ex.number(unit), *(_side(field, [(p, e) for p, e in parts if e * sign > 0], sign) for sign in (1, -1))
        )
    assert isinstance(field, Extension)
    if field.radicand is not None:
        u, v = map(QQ, field.coordinates(value))
        return _surd(u, v, generator_expr(field, roots))
    if field.base is not QQ and (below := subfields.narrow(field, field.base, value)) is not None:
        return constant_expr(field.base, below, roots)
    if field.base is QQ and (root := generator_expr(field, roots)).head == "Symbol" and field.degree > 2:
        coordinates = QQ.lift(field(value).residue)
        unit = abs(content(coordinates)) * (1 if max(coordinates.coeffs()) > 0 else -1)
        return ex.mul(ex.number(unit), polynomial_expr(QQ, coordinates / unit, root))
    scale, root = common_factor(field, [value]), generator_expr(field, roots)
    if all(looks_negative(field.base, c) for c in field.coordinates(value / scale) if c):
        scale = -scale
    terms = [
        distributed(ex.mul(constant_expr(field.base, c, roots), ex.power(root, i)))
        for i, c in enumerate(field.coordinates(value / scale))
    ]
    return ex.mul(constant_expr(ground(field), scale), ex.add(*(terms if field.degree == 2 else terms[::-1])))


def _surd(u: Rational, v: Rational, root: Expr) -> Expr:
    """u + v root, for v ≠ 0."""
    scale = -u.gcd(v) if v < 0 and u <= 0 else u.gcd(v)
    radical = distributed(ex.mul(ex.number(v / scale), root))
    return ex.mul(ex.number(scale), ex.add(ex.number(u / scale), radical) if u else radical)


def collected_constant(field: Field, value: Element, roots: Roots | None = None) -> Expr | None:
    """An element as a sum over the parameters in which it is linear, such as initial values; None if there are none.

    Each coefficient is in lowest terms, which is often far shorter than over a common denominator.
    """
    if not isinstance(bottom := ground(field), Parameters):
        return None
    coordinates = subfields.coordinates(field, bottom, value)
    below = bottom.common_denominator(coordinates)
    monomials = [
        (field(unit), c, powers)
        for unit, coordinate in zip(subfields.basis(field, bottom), coordinates, strict=True)
        for c, powers in bottom.monomials(coordinate * below)
    ]
    linear = [
        i
        for i in range(len(bottom.labels))
        if all(powers[i] < 2 for *_, powers in monomials) and not any(e[i] for _, e in bottom.monomials(below))
    ]
    parts: dict[tuple[int, ...], Element] = {}
    for unit, c, powers in monomials:
        key = tuple(i for i in linear if powers[i])
        rest = prod(g**e for i, (g, e) in enumerate(zip(bottom.generators, powers, strict=True)) if i not in key)
        parts[key] = parts.get(key, field.zero) + unit * (rest * c)
    if len(parts) < 2:
        return None
    labels = [label for label in bottom.labels if isinstance(label, Expr)]
    return ex.add(
        *(ex.mul(*(labels[i] for i in key), constant_expr(field, part / below, roots)) for key, part in parts.items())
    )


def looks_negative(field: Field, value: Element) -> bool:
    """Whether a nonzero element would be written with a minus sign in front."""
    if isinstance(field, Extension):
        return looks_negative(field.base, next(c for c in field.coordinates(value) if c))
    return (field.monomials(value)[0][0] if isinstance(field, Parameters) else QQ(value)) < 0


def plain_constant(field: Field, value: Element, roots: Roots | None = None) -> Expr:
    """An element of a field, multiplied out if that is shorter."""
    e = constant_expr(field, value, roots)
    return shortest(distributed(e), e) if e.head == "Mul" else e


def _side(field: Parameters, parts: list[tuple[Element, int]], sign: int) -> Expr:
    """A numerator or a denominator. Its sums are multiplied out if that is shorter, as in p**10 - q**10."""
    sums = [(p, e) for p, e in parts if len(field.monomials(p)) > 1]
    rest = [ex.power(expanded_numerator(field, p), e) for p, e in parts if len(field.monomials(p)) == 1]
    factored = ex.mul(*(ex.power(expanded_numerator(field, p), e) for p, e in sums))
    if len(sums) > 1:
        factored = shortest(
            factored, ex.power(expanded_numerator(field, prod((p ** abs(e) for p, e in sums), start=field.one)), sign)
        )
    return ex.mul(*rest, factored)


def expanded_numerator(field: Parameters, value: Element) -> Expr:
    labels = [label for label in field.labels if isinstance(label, Expr)]
    return ex.add(*(ex.mul(ex.number(c), *map(ex.power, labels, powers)) for c, powers in field.monomials(value)))


def polynomial_expr(field: Field, p: Poly, variable: Expr, roots: Roots | None = None) -> Expr:
    """A polynomial, multiplied out, from the highest power down."""
    if field is QQ and variable.head == "Symbol":
        return ex.polynomial(QQ.lift(p).coeffs(), variable)
    terms = []
    for i, c in reversed(list(enumerate(p.coeffs()))):
        if c:
            e = constant_expr(field, c, roots)
            terms.append(ex.mul(e, ex.power(variable, i)) if i else distributed(e))
    return ex.add(*terms)


def linear_parts(field: Field, value: Element) -> Sequence[tuple[Rational, Element]]:
    """A value as a rational combination of monomials in the field's generators, if its denominator allows."""
    bottom, parts = ground(field), []
    for unit, c in zip(subfields.basis(field, bottom), subfields.coordinates(field, bottom, value), strict=True):
        if not isinstance(bottom, Parameters):
            parts += [(QQ(c), field(unit))] if c else []
            continue
        below = bottom.common_denominator([c])
        for q, powers in bottom.monomials(c):
            monomial = prod(map(pow, bottom.generators, powers))
            parts.append((q, field(unit) * monomial / below))
    return parts


def split_exponent(field: Field, value: Element) -> list[tuple[int, Element]]:
    """An exponent as Σ count unit, with integer counts and units such as 1, 1/2, m or I pi/3."""
    result = []
    for q, monomial in linear_parts(field, value):
        integer = int(q.floor()) if monomial == 1 else 0
        result += [(integer, monomial)] if integer else []
        result += [(int((q - integer).p), monomial / q.q)] if q != integer else []
    return result


def embeddings(steps: Sequence[Extension], roots: Roots | None = None) -> Iterator[Roots]:
    """Each choice of a root for every step of a tower."""
    if not steps:
        yield roots or {}
        return
    for root in root_exprs(steps[0], roots):
        yield from embeddings(steps[1:], {**(roots or {}), steps[0]: root})
