"""The recurrence for the lemma of a sum. If a formula is that sum times a term, it is the stated one, twisted."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import Any

from solver.budgets import stops
from solver.check.claims import stated_sequence, with_room
from solver.check.context import Context, Theory
from solver.check.field import ONE
from solver.check.gammas import shifted
from solver.check.reader import N, Node, calls, factors, read, shape
from solver.check.refusal import RejectedError, require
from solver.check.ring import LinearCombination
from solver.check.sequences import ByRecurrence
from solver.definitions.series.coordinates import StandardSum
from solver.evidence.elimination import primitive
from solver.evidence.spelling import Spelling


def twisted_sequence(statement: Mapping[str, Any], found: StandardSum) -> str | None:
    """It describes the coefficients that the sum stands for, if the statement is true."""
    parts = factors(read(statement["formula"]))
    others = [e for e in parts if not calls(e, "Sum")]
    is_factor = len(others) == len(parts) - 1 and shape(found.instance.sum) in map(shape, parts)
    if is_factor and found.step == 1 and [e.names for e in found.instance.summand.outer.values()] == [N.names]:
        with suppress(RejectedError):
            weight = Node("Mul", *others, *found.instance.factors)
            return with_room(partial(_described, statement, found, weight), stops.EVIDENCE_WORK)
    return None


def _described(statement: Mapping[str, Any], found: StandardSum, weight: Node, theory: Theory) -> str:
    """The index here is that of the coefficients. They begin where the weight and the last of the row are not zero."""
    context, field, offset = Context(theory), theory.ring.field, found.offset
    sequence, n = ByRecurrence(Context(theory), stated_sequence(statement)), field.indices[0] - offset
    theory.start = max(statement["valid_from"], found.first, sequence.start + sequence.lowest) + offset
    row, right = sequence.row(context, n)
    unit = context.inverse(term := context.value(weight, {"n": n}))
    for j in range(1, len(row)):
        require((term := shifted(context, term, 0)) is not None, "a factor of a sum is not hypergeometric")
        row[j] *= term * unit
    require(not right and LinearCombination not in map(type, row), "a recurrence is not that of a sum")
    context.inverse((row := primitive(field, row))[-1])
    spelling, start = Spelling(theory, 1, (), {}), int(theory.start)
    shifts = ["a(n)", *(f"a(n + {j})" for j in range(1, len(row)))]
    terms = [f"({spelling.polynomial(field.parts(c)[0])})*{a}" for a, c in zip(shifts, row, strict=True) if c]
    values = [
        f"a({m + offset}) = {spelling.value(sequence.term(m) * context.inverse(context.value(weight, {'n': ONE * m})))}"
        for m in range(start - offset, start - offset + len(row) - 1)
    ]
    return ", ".join([f"{' + '.join(reversed(terms))} = 0 for n >= {start}", *values])
