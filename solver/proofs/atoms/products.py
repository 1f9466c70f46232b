"""Closed forms that are sums of products of solutions of order 2.

The sequence's values fix a constant tensor of solutions of the bases, which is split into as few products as
the field allows. Once the table has named a base, the map is carried over to the table's own equation, so that
the formula is a polynomial in the table's functions.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement
from math import prod

from solver.algebra import Element, Field, Fraction
from solver.formulas import expr as ex
from solver.formulas.closed import ClosedForm, Named
from solver.formulas.conditions import assumptions
from solver.formulas.describe import describe_equation
from solver.formulas.expr import Expr
from solver.formulas.term import Term
from solver.formulas.text import shortest, text
from solver.formulas.writer import Writer
from solver.formulas.writing.forms import write, write_image
from solver.formulas.writing.terms import write_term
from solver.formulas.writing.tidy import tidy_sum
from solver.operators import Ore
from solver.operators.unrolled import Unrolled
from solver.proofs.atoms.bases import bare, on_table
from solver.proofs.atoms.parts import described, no_values, solves
from solver.recurrences.problem import Found, Problem, Search, Setting
from solver.search.factors import TableFactor
from solver.solutions.symmetric.tensors import ProductMap

_Solution = tuple[Element, Element]  # of a base, by two values
_Product = tuple[Element, list[_Solution]]  # with a constant factor


@dataclass(frozen=True, eq=False)
class ProductProof:
    """From ``start`` on, the sequence is the sum of weights[i] term times the image of products[i].

    ``values`` are its first terms there; a member of a basis has none.
    """

    found: ProductMap
    term: Term
    weights: tuple[Element, ...]
    products: tuple[tuple[ClosedForm, ...], ...]
    start: int
    values: tuple[Element, ...]

    @property
    def forms(self) -> list[ClosedForm]:
        return list({id(form): form for forms in self.products for form in forms}.values())

    @property
    def family(self) -> str:
        return f"symmetric-{self._kind}"

    @property
    def _kind(self) -> str:
        return ("square", "cube")[len(self.found.bases) - 2] if self.found.is_power else "product"

    def value(self, n: int) -> Element:
        images = (self.found.value([form.value for form in forms], n) for forms in self.products)
        return self.term.value(n) * sum(w * image for w, image in zip(self.weights, images, strict=True))

    def holds(self) -> bool:
        found, start = self.found, self.start
        pairs = {(id(f), id(b)): (f, b) for forms in self.products for f, b in zip(forms, found.bases, strict=True)}
        return (
            found.holds()
            and self.term.ratio() == found.ratio
            and self.term.nonzero_from(found.regular_from(found.target.regular_from(start))) == start
            and all(form.start(start) == start and solves(form, base) for form, base in pairs.values())
            and len(self.values) in (0, found.target.order)
            and all(self.value(n) == value for n, value in enumerate(self.values, start))
        )

    def assumptions(self) -> list[Expr]:
        return assumptions(self.forms)

    def describe(self) -> list[str]:
        found, writer = self.found, Writer()
        names = "uvw"[: len(found.bases)]
        image = ex.add(
            *(
                ex.mul(
                    writer.fraction(c),
                    *(ex.call(ex.UNDEFINED + y, writer.linear(1, i)) for y, i in zip(names, shifts, strict=True)),
                )
                for c, shifts in zip(found.coefficients, found.shifts, strict=True)
            )
        )
        return [
            f"equation: {describe_equation(found.target)}",
            f"match: a symmetric {self._kind}, solved by a term times {text(image)}",
            f"term ratio: {text(writer.fraction(found.ratio))}",
            *(f"equation of {y}: {describe_equation(base)}" for y, base in zip(names, found.bases, strict=True)),
            *described(self.forms),
        ]

    def write(self, writer: Writer, factor: Term) -> Expr:
        """The sequence times a term."""
        field = self.found.field
        if not field.contains(factor.field):
            return ex.mul(write_term(writer, factor), self.write(writer, Term.constant(field)))
        term = self.term * factor.over(field)
        return tidy_sum(
            [self._image(writer, term * w, forms) for w, forms in zip(self.weights, self.products, strict=True)]
        )

    def _image(self, writer: Writer, term: Term, forms: Sequence[ClosedForm]) -> Expr:
        stripped = {id(form): bare(writer, form) for form in forms}
        terms_inside, forms = [stripped[id(form)][0] for form in forms], [stripped[id(form)][1] for form in forms]
        functions = [[write(writer.shifted(i), form) for i in (0, 1)] for form in forms]
        gathered: dict[tuple[tuple[int, int], ...], tuple[Fraction, tuple[int, ...]]] = {}
        for c, shifts in zip(self.found.coefficients, self.found.shifts, strict=True):
            key = tuple(sorted(zip(map(forms.index, forms), shifts, strict=True)))
            gathered[key] = (c + gathered[key][0] if key in gathered else c, shifts)
        terms = [
            (prod((inside.shift(i) for inside, i in zip(terms_inside, shifts, strict=True)), start=term * c), shifts)
            for c, shifts in gathered.values()
            if c
        ]
        monomials = [[function[i] for function, i in zip(functions, shifts, strict=True)] for _, shifts in terms]
        options = [ex.mul(*write_image(writer, [t for t, _ in terms], lambda k: ex.mul(*monomials[k])))]
        if len(terms) == 1:  # the term may cancel against that of one factor
            [(only, shifts)], [parts] = terms, monomials
            for j, i in enumerate(shifts):
                merged = write(writer.shifted(i), forms[j].times(only.shift(-i)))
                options += [ex.mul(merged, *parts[:j], *parts[j + 1 :])] if forms.count(forms[j]) == 1 else []
        return shortest(*options)


def by_products(setting: Setting, problem: Problem, found: ProductMap, search: Search) -> Found:
    """Raises UnsolvedError if the search does not solve a base."""

    def solved(base: Ore, start: int, solution: _Solution) -> Found:
        return search(setting, Problem(base, ClosedForm(base.field), Unrolled(base, start, solution), start))

    _, start, products = _decomposed(problem, found)
    for slot in found.slots:
        found = on_table(found, slot, solved(found.bases[slot], start, products[0][1][slot]).form)
    term, start, products = _decomposed(problem, found)
    known: dict[tuple[int, str], Found] = {}
    forms = []
    for _, solutions in products:
        keys = [(id(base), str(solution)) for base, solution in zip(found.bases, solutions, strict=True)]
        for key, base, solution in zip(keys, found.bases, solutions, strict=True):
            known[key] = known.get(key) or solved(base, start, solution)
        forms.append(tuple(known[key].form for key in keys))
    start = max(part.form.start(max(part.start, start)) for part in known.values())
    values = tuple(found.field(problem.values(start + i)) for i in range(problem.operator.order))
    proof = ProductProof(found, term, tuple(w for w, _ in products), tuple(forms), start, values)
    return Found.of(Named(problem.operator, problem.right, start, problem.values, proof.write, proof))


def product_basis(setting: Setting, operator: Ore, found: ProductMap) -> list[ClosedForm]:
    """The images of the products of the table's solutions; nothing if a base is not in the table."""
    pairs = []
    for slot in found.slots:
        if first := TableFactor(setting, found.bases[slot]).basis():
            found = on_table(found, slot, first[0])
        if not first or not (pair := TableFactor(setting, found.bases[slot]).basis()):
            return []
        pairs.append(pair)
    term, first_index = Term.from_ratio(found.ratio), max(y.start(setting.first) for pair in pairs for y in pair)
    start = term.nonzero_from(found.regular_from(operator.regular_from(first_index)))
    products = (
        list(combinations_with_replacement(pairs[0], len(found.bases)))
        if found.is_power
        else [(u, v) for u in pairs[0] for v in pairs[1]]
    )
    members = (ProductProof(found, term, (found.field.one,), (forms,), start, ()) for forms in products)
    return [Found.of(Named(operator, ClosedForm(operator.field), start, no_values, p.write, p)).form for p in members]


def _decomposed(problem: Problem, found: ProductMap) -> tuple[Term, int, list[_Product]]:
    """The term, and products that give the sequence, by the values of their factors at an index."""
    field, order, term = found.field, found.target.order, Term.from_ratio(found.ratio)
    monomials = [shifts for shifts in found.shifts if not found.is_power or list(shifts) == sorted(shifts)]
    start = term.nonzero_from(found.regular_from(max(problem.anchor, 0)))
    while True:  # the map is onto, so it is singular at finitely many indices
        units = [[Unrolled(base, start, unit) for unit in _units(field)] for base in found.bases]
        columns = [[pair[i] for pair, i in zip(units, shifts, strict=True)] for shifts in monomials]
        indices = range(start, start + order)
        rows = [[term.value(n) * found.value(column, n) for column in columns] for n in indices]
        if (weights := field.solve(rows, [field(problem.values(n)) for n in indices], order)) is not None:
            return term, start, (_factored if found.is_power else _separated)(field, weights)
        start += 1


def _units(field: Field) -> tuple[_Solution, _Solution]:
    return (field.one, field.zero), (field.zero, field.one)


def _separated(field: Field, weights: Sequence[Element]) -> list[_Product]:
    """A matrix of rank 1 or 2 as so many products."""
    (a, b, c, d), (s, t) = weights, _units(field)
    if a * d != b * c:
        return [(field.one, [s, (a, b)]), (field.one, [t, (c, d)])]
    i, j = divmod(next(k for k, w in enumerate(weights) if w), 2)
    return [(1 / weights[2 * i + j], [(weights[j], weights[2 + j]), (weights[2 * i], weights[2 * i + 1])])]


def _factored(field: Field, weights: Sequence[Element]) -> list[_Product]:
    """Σ weights[i] s^(k - i) t^i, for the unit solutions s and t, as one product if it splits and else as two."""
    (s, t), k, p = _units(field), len(weights) - 1, field.poly(weights)
    factors = field.factor(p)
    if all(f.degree() == 1 for f, _ in factors):
        linear = [(f[0], f[1]) for f, e in factors for _ in range(e)]
        return [(p.leading_coefficient(), linear + [s] * (k - len(linear)))]
    low, high = (weights[0], weights[1]), (weights[2] if k == 3 else field.zero, weights[k])
    return [(field.one, [unit] * (k - 1) + [rest]) for unit, rest in ((s, low), (t, high)) if any(rest)]
