"""The table's own equations as the bases of a product, so that its formula is a polynomial in the table's functions."""

from __future__ import annotations

from collections.abc import Iterator

from solver.algebra import Fraction, subfields
from solver.formulas.closed import ClosedForm
from solver.formulas.term import Term
from solver.formulas.text import length
from solver.formulas.writer import Writer
from solver.formulas.writing.forms import write
from solver.operators import Ore
from solver.proofs.atoms.parts import proofs
from solver.solutions.gauge import GTMap, gt_transformation
from solver.solutions.symmetric.tensors import ProductMap
from solver.table.families.instance import Instance
from solver.table.proof import TableProof


def _table_proof(form: ClosedForm) -> tuple[Instance, TableProof] | None:
    return next(((p.instance, p) for p in proofs([form]) if isinstance(p, TableProof) and p.instance), None)


def on_table(found: ProductMap, slot: int, solution: ClosedForm) -> ProductMap:
    """The map from the table's equation for a base's solution. Its parameters step while the map gets shorter."""
    if (match := _table_proof(solution)) is None:
        return found
    instance, proof = match
    given = proof.transformation
    if given.target.monic() != found.bases[slot].over(given.field).monic():
        return found
    if (narrowed := _narrowed(given, found.bases[slot])) is None:
        return found
    found = found.after(slot, narrowed)
    while instance.field == found.field and sum(map(bool, found.coefficients)) > 1:
        steps = (
            (found.after(slot, step), near)
            for near in _neighbours(instance, proof)
            if near.operator and (step := gt_transformation(near.operator, found.bases[slot], extend=False))
        )
        if (better := next((pair for pair in steps if pair[0].size() < found.size()), None)) is None:
            break
        found, instance = better
    return found


def _neighbours(instance: Instance, proof: TableProof) -> Iterator[Instance]:
    """With one parameter changed by 1, where the same solutions are stated."""
    values = list(instance.values.values())
    for i in range(len(values)):
        for k in (1, -1):
            changed = [*values[:i], values[i] + k, *values[i + 1 :]]
            if (near := Instance(instance.family, instance.field, changed, instance.offset)).meets(proof.when):
                yield near


def _narrowed(given: GTMap, target: Ore) -> GTMap | None:
    """The transformation over the target's field, from its source or from that twisted by a constant."""
    field = target.field
    gauge = given.gauge.scaled(Fraction.constant(given.field, 1 / given.gauge.coefficients[-1].leading_coefficient()))
    for kept in (given.field.one, given.ratio.leading_coefficient()):
        source = given.source.twisted(Fraction.constant(given.field, kept)).monic()
        entries = (*source.coefficients, given.ratio * (1 / kept), *gauge.coefficients)
        small = [f for entry in entries if (f := subfields.narrow_fraction(entry, field)) is not None]
        if len(small) == len(entries):
            return GTMap(Ore(field, small[:3]), target, small[3], Ore(field, small[4:]))
    return None


def bare(writer: Writer, form: ClosedForm) -> tuple[Term, ClosedForm]:
    """A solution as a term times the rest, where the table states it with a term in front of its function."""
    terms = [Term.constant(form.field)]
    if (match := _table_proof(form)) is not None and (instance := match[0]).field == form.field:
        terms += [instance.split(entry.solution).term for entry in instance.family.finite if instance.meets(entry.when)]
    options = ((term, form.times(term**-1)) for term in terms if term.nonzero_from(writer.first) == writer.first)
    return min(options, key=lambda option: length(write(writer, option[1])))
