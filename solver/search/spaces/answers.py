"""From exact solutions to the `Solutions` that a user gets: written out, proved, and checked with mpmath."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from solver.algebra import QQ, subfields
from solver.api.guessing import Guess
from solver.api.types.operator import Operator
from solver.api.types.remarks import stated
from solver.api.types.solutions import Solutions
from solver.errors import InputError, LimitError, UnsolvedError
from solver.formulas import expr as ex
from solver.formulas.closed import ClosedForm, Named
from solver.formulas.conditions import assumptions, conditions
from solver.formulas.constants import embeddings, has_opaque_constants
from solver.formulas.describe import equation_operator
from solver.formulas.expr import Expr
from solver.formulas.independence import assuming
from solver.formulas.lifting.fields import with_constants
from solver.formulas.lifting.scope import NotExactError
from solver.formulas.numeric.compare import MpmathCheck
from solver.formulas.numeric.evaluator import independent, sample_values
from solver.formulas.term import Term
from solver.formulas.text import shortest, text
from solver.formulas.writer import INDEX, Writer
from solver.formulas.writing.forms import write
from solver.formulas.writing.portable import portable
from solver.formulas.writing.real_forms import real_form
from solver.formulas.writing.terms import write_term
from solver.operators import Ore
from solver.recurrences.equation import Equation
from solver.recurrences.reading.source import read_equation
from solver.recurrences.recurrence import Recurrence, UnsupportedError, exact_recurrence

_LOWERED = 5  # a start this close to the first index is tried lower


def answer(
    op: Any, work: Callable[[Recurrence], Solutions], in_tower: Callable[[Equation], Solutions] | None = None
) -> Solutions:
    """Read a recurrence whose coefficients are rational functions, and work on it; or else on any other."""
    equation = read_equation(op)
    return about(op, equation, _worked(equation, work, in_tower))


def about(op: Any, equation: Equation, found: Solutions) -> Solutions:
    """The solutions with what they must say of their input: its parameters, and whether it was guessed."""
    found = replace(found, _stated=stated(equation), _unread=equation.unread, _symbols=equation.symbols)
    if isinstance(op, Guess):
        return replace(found, conjecture=True, confirmed_by=op.confirmed_by, recurrence=str(op))
    return found


def of_kind(kind: str, found: Solutions, decides: bool = True) -> Solutions:
    """A class solver's answer, whose reason says if there is no such solution, and what that rests on."""
    reason, decided = found.reason, decides and found._decided
    if found._lacks_particular:
        claim = f"there is no {kind}{found._assuming}" if decided else f"no {kind} was found"
        reason = claim if reason is None else f"{claim}: {reason}"
    elif not found.complete and reason is None and found._assuming:
        reason = f"there is no {'further' if found._basis or found._forced else 'nonzero'} {kind}{found._assuming}"
    return replace(found, reason=reason, _kind=kind)


def _worked(
    equation: Equation, work: Callable[[Recurrence], Solutions], in_tower: Callable[[Equation], Solutions] | None
) -> Solutions:
    try:
        return with_constants(lambda scope: work(exact_recurrence(equation, scope)))
    except UnsupportedError as error:
        if in_tower is None:
            raise InputError(f"this solver takes rational functions for coefficients, and {error} is none") from None
    try:
        return in_tower(equation)
    except NotExactError as error:
        raise InputError(f"this solver takes {outside_towers(error)}") from None


def outside_towers(error: NotExactError) -> str:
    return f"rational functions of nested sums and products, and {text(error.expr)[:80]} is none"


def writer_for(recurrence: Recurrence) -> Writer:
    return recurrence.equation.writer(max(recurrence.start or 0, 0))


def unit_free(e: Expr) -> Expr:
    """A basis element without its constant factors."""
    return ex.mul(*(factor for factor in ex.factors(e) if "n" in ex.free_names(factor)))


def conjugates(writer: Writer, term: Term, recurrence: Recurrence) -> list[Expr]:
    """A hypergeometric term and its conjugates. Roots that have no name are summed over, with weights."""
    steps = subfields.steps(term.field, recurrence.field)
    try:
        return [write_term(replace(writer, roots=roots), term) for roots in embeddings(steps)]
    except LimitError:
        field = recurrence.field
        return [write(writer, ClosedForm.of(field, [term * unit])) for unit in subfields.basis(term.field, field)]


def _written(writer: Writer, basis: Sequence[ClosedForm], recurrence: Recurrence) -> Iterator[Expr]:
    """Two forms that sum over the same pair of conjugates are written as that pair, unless they have a real form."""
    forms = iter(basis)
    for form in forms:
        term = form.pieces[0].term
        paired = len(form.pieces) == 1 and form.pieces[0].atom is None and subfields.degree(term.field, form.field) == 2
        if not paired:
            yield write(writer, form)
        elif real_form(writer, term) is None:
            next(forms)
            yield from conjugates(writer, term, recurrence)
        else:
            yield from (write(writer, form), write(writer, next(forms)))


def solutions(
    recurrence: Recurrence,
    basis: Sequence[ClosedForm],
    particular: ClosedForm | None,
    written: Sequence[Expr] | None = None,
    remaining: Ore | None = None,
    reason: str | None = None,
) -> Solutions:
    """The answer for these solutions. ``written`` may give another basis of the same space."""
    operator, writer = recurrence.operator, writer_for(recurrence)
    forced = bool(recurrence.right)
    particular = particular if forced else None
    forms = [*basis, *([particular] if particular is not None else [])]
    for form in forms:
        image = form.apply(operator.over(form.field))
        proofs = (atom.proof.holds() for atom in form.atoms() if isinstance(atom, Named))
        if (image - recurrence.right if form is particular else image) or not all(proofs):
            raise UnsolvedError("a solution was found but did not pass its exact check; undecided")
    start = max(
        [
            writer.first,
            recurrence.right_start or 0,
            *(gap + 1 for gap in recurrence.gaps),
            *(form.start(writer.first) for form in forms),
        ]
    )
    formulas = [unit_free(e) for e in (_written(writer, basis, recurrence) if written is None else written)]
    formula = None if particular is None else write(writer, particular)
    equation, lowest = recurrence.equation, recurrence.lowest
    if not satisfied(equation, formulas, formula, start + 1 - lowest):
        raise UnsolvedError("a solution was found but did not pass its numerical check; undecided")
    if has_opaque_constants(recurrence.field) and len(
        independent(values_of(formulas, start + 1, operator.order))
    ) < len(formulas):
        raise UnsolvedError("a relation among the constants makes the solutions dependent; undecided")
    while writer.first < start <= writer.first + _LOWERED and satisfied(
        equation, formulas, formula, start - 1 - lowest
    ):
        start -= 1
    if start > writer.first and written is None:  # a formula need have no value before its start, so may be shorter
        later = replace(writer, first=start)
        rivals = [shortest(e, unit_free(f)) for e, f in zip(formulas, _written(later, basis, recurrence), strict=True)]
        rival = None if particular is None else shortest(formula, write(later, particular))
        if (rivals, rival) != (formulas, formula) and satisfied(equation, rivals, rival, start - lowest):
            formulas, formula = rivals, rival
    formulas = [_respelled(e, start) for e in formulas]
    formula = None if formula is None else _respelled(formula, start)
    complete = len(formulas) == operator.order and (formula is not None or not forced)
    return Solutions(
        complete=complete,
        valid_from=start,
        remaining=None if remaining is None or complete else Operator._of(equation_operator(remaining)),
        reason=None if complete else reason,
        _basis=formulas,
        _particular=formula,
        _conditions=conditions([*formulas, formula or ex.ZERO], operator, start, assumptions(forms)),
        _symbols=equation.symbols,
        _forced=forced,
        _decided=not any(recurrence.right.atoms()),
        _assuming=assuming(recurrence.field),
    )


def _respelled(formula: Expr, start: int) -> Expr:
    """The spelling that other programs evaluate, if it passes a check against the proved one."""
    if (other := portable(formula, start)) == formula:
        return formula
    compare, values = MpmathCheck(), sample_values(formula)
    same = all(compare(other, formula, values | {"n": QQ(start + i)}) for i in (0, 1, 2, _LOWERED))
    return other if same else formula


def values_of(formulas: Sequence[Expr], start: int, count: int) -> list[list[Expr]]:
    return [[ex.substitute(e, {INDEX: ex.number(start + i)}) for i in range(count)] for e in formulas]


def satisfied(equation: Equation, basis: Sequence[Expr], particular: Expr | None, n: int) -> bool:
    """Whether the formulas satisfy the equation as it was given, at one index.

    Of a basis that is summed over the roots of one polynomial, the first element stands for all.
    """
    compare, seen = MpmathCheck(), set()
    for formula, right in [
        *((e, ex.ZERO) for e in basis),
        *([] if particular is None else [(particular, equation.right)]),
    ]:
        if formula.head == "RootSum" and right == ex.ZERO and formula.args[0] in seen:
            continue
        seen.add(formula.args[0])
        shifted = [
            (c, ex.substitute(formula, {INDEX: ex.add(INDEX, ex.number(k))}))
            for k, c in sorted(equation.coefficients.items())
        ]
        *others, top = (Expr("Mul", pair) for pair in shifted)
        expected = Expr("Add", (right, *(Expr("Mul", (ex.MINUS_ONE, other)) for other in others)))
        if not compare(top, expected, sample_values(top, expected) | {"n": QQ(n)}):
            return False
    return True
