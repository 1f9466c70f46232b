"""From exact solutions to the `Solutions` that a user gets: written out, proved, and checked with mpmath."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from solver.algebra import QQ, Parameters, towers
from solver.errors import InputError
from solver.formulas import expr as ex
from solver.formulas.closed import ClosedForm, Named
from solver.formulas.conditions import conditions
from solver.formulas.constants import embeddings, ground
from solver.formulas.describe import describe_unsolved, equation_operator
from solver.formulas.expr import Expr
from solver.formulas.numeric import Comparer, sample_values
from solver.formulas.term import Term
from solver.formulas.text import text
from solver.formulas.write import write
from solver.formulas.write_term import write_term
from solver.formulas.writer import INDEX, Writer
from solver.operator import Operator
from solver.operators import Ore
from solver.reading.constants import with_constants
from solver.reading.equation import Equation
from solver.reading.recurrence import Recurrence, UnsupportedError, exact_recurrence
from solver.reading.source import read_equation
from solver.space import Solutions


def answer(op: Any, work: Callable[[Recurrence], Solutions]) -> Solutions:
    """Read a recurrence whose coefficients are rational functions, and work on it."""
    equation = read_equation(op)
    try:
        return with_constants(lambda scope: work(exact_recurrence(equation, scope)))
    except UnsupportedError as error:
        raise InputError(f"this solver takes rational functions for coefficients, and {error} is none") from None


def writer_for(recurrence: Recurrence) -> Writer:
    names = frozenset(name for e in recurrence.scope.meanings for name in ex.free_names(e))
    return Writer(max(recurrence.start or 0, 0), taken=names | ex.free_names(recurrence.equation.right) - {"n"})


def unit_free(e: Expr) -> Expr:
    """A basis element without its constant factors."""
    return ex.mul(*(factor for factor in ex.factors(e) if "n" in ex.free_names(factor)))


def conjugates(writer: Writer, term: Term, recurrence: Recurrence) -> list[Expr]:
    """A hypergeometric term and its conjugates. Roots that have no name are summed over, with weights."""
    steps = towers.steps(term.field, recurrence.field)
    if isinstance(ground(term.field), Parameters) and any(step.degree > 2 for step in steps):
        return [
            write(writer, ClosedForm.of(recurrence.field, [term * u]))
            for u in towers.basis(term.field, recurrence.field)
        ]
    return [write_term(replace(writer, roots=roots), term) for roots in embeddings(steps)]


def solutions(
    recurrence: Recurrence,
    basis: Sequence[ClosedForm],
    particular: ClosedForm | None,
    written: Sequence[Expr] | None = None,
    remaining: Ore | None = None,
) -> Solutions:
    """The answer for these solutions. ``written`` may give another basis of the same space."""
    operator, writer = recurrence.operator, writer_for(recurrence)
    forced = bool(recurrence.right)
    particular = particular if forced else None
    forms = [*basis, *([particular] if particular is not None else [])]
    for form in forms:
        proofs = (atom.proof.holds() for atom in form.atoms() if isinstance(atom, Named))
        if form.apply(operator.over(form.field)) - (
            recurrence.right if form is particular else ClosedForm(form.field)
        ) or not all(proofs):
            raise ArithmeticError("a solution failed its exact check")
    start = max(
        [
            writer.first,
            recurrence.right_start or 0,
            *(gap + 1 for gap in recurrence.gaps),
            *(form.start(writer.first) for form in forms),
        ]
    )
    formulas = [unit_free(e) for e in (written if written is not None else [write(writer, form) for form in basis])]
    formula = None if particular is None else write(writer, particular)
    equation = recurrence.equation
    check(equation, formulas, formula, start - recurrence.lowest)
    complete = len(formulas) == operator.order and (formula is not None or not forced)
    return Solutions(
        complete=complete,
        valid_from=start,
        remaining=None if remaining is None or complete else Operator._of(equation_operator(remaining)),
        reason=None if remaining is None or complete else describe_unsolved(remaining),
        _basis=formulas,
        _particular=formula,
        _conditions=conditions([*formulas, formula or ex.ZERO], operator, start),
        _symbols=equation.symbols,
    )


def check(equation: Equation, basis: Sequence[Expr], particular: Expr | None, n: int) -> None:
    """Put the formulas into the equation as it was given, at one index; a failure is a fault of ours."""
    compare = Comparer()
    cases = [(e, ex.ZERO) for e in (*basis[:3], *basis[3:][-3:])] + (
        [(particular, equation.right)] if particular is not None else []
    )
    for formula, right in cases:
        *others, top = (
            ex.mul(c, ex.substitute(formula, {INDEX: ex.add(INDEX, ex.number(k))}))
            for k, c in sorted(equation.coefficients.items())
        )
        expected = ex.add(right, *map(ex.neg, others))
        if not compare(top, expected, sample_values(top, expected) | {"n": QQ(n + 1)}):
            raise ArithmeticError(f"the solution {text(formula)[:200]} failed its numerical check")
