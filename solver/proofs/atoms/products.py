"""The proof that a sequence is a sum of products of solutions of order 2."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from solver.algebra import Element, Fraction
from solver.formulas import expr as ex
from solver.formulas.closed import ClosedForm
from solver.formulas.conditions import assumptions
from solver.formulas.describe import describe_equation
from solver.formulas.expr import Expr
from solver.formulas.term import Term
from solver.formulas.text import shortest, text
from solver.formulas.writer import Writer
from solver.formulas.writing.forms import write, write_image
from solver.formulas.writing.terms import write_term
from solver.formulas.writing.tidy import tidy_sum
from solver.proofs.atoms.bases import bare
from solver.proofs.atoms.parts import described
from solver.records import record
from solver.solutions.symmetric.tensors import ProductMap


@record(frozen=True, eq=False)
class ProductProof:
    """The sequence is the sum of weights[i] term times the image of products[i]."""

    found: ProductMap
    term: Term
    weights: tuple[Element, ...]
    products: tuple[tuple[ClosedForm, ...], ...]

    @property
    def made_from(self) -> list[ClosedForm]:
        return list({id(form): form for forms in self.products for form in forms}.values())

    @property
    def family(self) -> str:
        return f"symmetric-{self._kind}"

    @property
    def _kind(self) -> str:
        return ("square", "cube")[len(self.found.bases) - 2] if self.found.is_power else "product"

    def assumptions(self) -> list[Expr]:
        return assumptions(self.made_from)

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
            *described(self.made_from),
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
