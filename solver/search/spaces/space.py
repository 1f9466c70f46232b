"""Solutions as formulas, and the checks that every kind of them passes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import field, replace
from typing import TYPE_CHECKING, cast

from solver.algebra import QQ
from solver.errors import UnsolvedError
from solver.evidence.certify import Outcome, attempt
from solver.evidence.statements import explicit_text
from solver.formulas import expr as ex
from solver.formulas.constants import has_opaque_constants
from solver.formulas.expr import Expr
from solver.formulas.independence import assuming
from solver.formulas.numeric.compare import FloatCheck, MpmathCheck
from solver.formulas.numeric.evaluator import independent, sample_values
from solver.formulas.parsing.printed import read_printed
from solver.formulas.text import text
from solver.formulas.writer import INDEX
from solver.operators import Ore
from solver.records import record
from solver.recurrences.equation import Equation
from solver.recurrences.recurrence import Recurrence

if TYPE_CHECKING:
    from solver.proofs.tower import TowerEquation

_FAILED = "a solution was found but did not pass its check; undecided"


@record(frozen=True, kw_only=True)
class SolutionSpace:
    """Formulas that solve an equation from ``valid_from`` on. `solver.Solutions` presents it."""

    complete: bool
    valid_from: int
    basis: Sequence[Expr] = ()
    particular: Expr | None = None
    multipliers: Mapping[Expr, Expr] = field(default_factory=dict)
    conditions: Sequence[Expr] = ()
    remaining: Ore | None = None
    reason: str | None = None
    order: int | None = None  # of series: where they are cut off
    function: tuple[str, Expr] | None = None  # of a differential or q-difference equation: y and x
    forced: bool = False  # whether there is a right side
    decided: bool = False  # whether what a class solver did not find does not exist
    assuming: str = ""  # the clause on which that rests
    is_particular_proved: bool = False  # whether the checker has accepted it already, as the formula of a sequence
    evidence: str | None = None
    objection: str | None = None  # of the checker

    @property
    def lacks_particular(self) -> bool:
        return self.forced and self.particular is None


def checked(
    read: Recurrence | TowerEquation,
    basis: Sequence[Expr],
    particular: Expr | None,
    forced: bool,
    start: int,
    may_lower: Callable[[int], bool],
) -> SolutionSpace:
    """Formulas that are proved from the start on, with the start lowered while they satisfy the equation."""
    equation, lowest = read.equation, read.lowest
    if not satisfied(equation, basis, particular, start + 1 - lowest):
        raise UnsolvedError(_FAILED)
    if has_opaque_constants(read.field) and len(independent(values_of(basis, start + 1, read.order))) < len(basis):
        raise UnsolvedError("a relation among the constants makes the solutions dependent; undecided")
    while may_lower(start) and satisfied(equation, basis, particular, start - 1 - lowest):
        start -= 1
    return SolutionSpace(
        complete=len(basis) == read.order and (particular is not None or not forced),
        valid_from=start,
        basis=basis,
        particular=particular,
        forced=forced,
        assuming=assuming(read.field),
    )


def outcomes(equation: Equation, basis: Sequence[Expr], particular: Expr | None, start: int) -> Iterator[Outcome]:
    """What the checker says of each formula, as a solution from the start on."""
    first = start - min(equation.coefficients)
    for formula, right in _posed(equation, basis, particular):
        claim = str(replace(equation, right=right, start=first))
        yield attempt({"first": explicit_text(formula, start, {}), "second": claim, "valid_from": first})


def with_evidence(equation: Equation, space: SolutionSpace) -> SolutionSpace:
    """The checker gets each formula, and then mpmath its text. If either refutes one, there is no answer."""
    if not space.basis and space.particular is None:
        return space
    equation, start = replace(equation, right=ex.substitute(equation.right, space.multipliers)), space.valid_from
    found = list(outcomes(equation, space.basis, None if space.is_particular_proved else space.particular, start))
    ends = (one.certificate["proof"]["difference"]["values_below"] for one in found if one.certificate)
    *basis, particular = (e and read_printed(text(e)) for e in (*space.basis, space.particular))
    n = max([start + 1 - min(equation.coefficients), *ends])
    if any(one.is_false for one in found) or not satisfied(
        equation, cast(list[Expr], basis), particular, n, FloatCheck
    ):
        return SolutionSpace(complete=False, valid_from=0, reason=_FAILED)
    objection = next((one.objection for one in found if not one.certificate), None)
    return replace(space, evidence="proved" if objection is None else "tested", objection=objection)


def _posed(equation: Equation, basis: Sequence[Expr], particular: Expr | None) -> list[tuple[Expr, Expr]]:
    """Each formula with its right side."""
    return [*((e, ex.ZERO) for e in basis), *([] if particular is None else [(particular, equation.right)])]


def unit_free(e: Expr) -> Expr:
    """A basis element without its constant factors."""
    return ex.mul(*(factor for factor in ex.factors(e) if "n" in ex.free_names(factor)))


def with_first_terms(formula: Expr, terms: Mapping[int, Expr]) -> Expr:
    """The formula, with the terms that it misses as cases."""
    cases = [ex.call("Tuple", value, ex.call("Eq", INDEX, ex.number(n))) for n, value in terms.items()]
    return ex.call("Piecewise", *cases, ex.call("Tuple", formula, ex.TRUE)) if cases else formula


def values_of(formulas: Sequence[Expr], start: int, count: int) -> list[list[Expr]]:
    return [[ex.substitute(e, {INDEX: ex.number(start + i)}) for i in range(count)] for e in formulas]


def satisfied(
    equation: Equation, basis: Sequence[Expr], particular: Expr | None, n: int, check: type[MpmathCheck] = MpmathCheck
) -> bool:
    """Whether the formulas satisfy the equation as it was given, at one index.

    Of a basis that is summed over the roots of one polynomial, the first element stands for all.
    """
    compare, seen = check(), set()
    for formula, right in _posed(equation, basis, particular):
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
