"""What a method is given, and what it writes."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import field
from typing import Any, NamedTuple

from solver.certificates.prose.sentences import Piece, Step, say
from solver.check.refusal import RejectedError
from solver.errors import InputError, LimitError, UnsolvedError
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.formats.printer import Statement
from solver.formulas.lifting.scope import NotExactError
from solver.proofs.derivation import Derivation
from solver.records import record
from solver.recurrences.definition import Definition
from solver.recurrences.equation import Equation
from solver.recurrences.relations import Relations


@record(frozen=True, kw_only=True)
class Exercise:
    """A question with its answer as that is shown. The index is n; the asker's letter takes its place at the end."""

    answer: Statement
    equation: Equation | None = None
    given: Mapping[int, Expr] = field(default_factory=dict)  # beside the values that the equation states
    definition: Definition | None = None
    relations: Relations | None = None
    posed: Relations | None = None  # the question, if its conditions were turned into the given values
    family: str | None = None
    evidence: str | None = None
    reason: str | None = None
    guess: str | None = None
    confirmed_by: int | None = None  # if the recurrence was guessed
    growth: str | None = None  # Θ, O or Ω, if the order of growth is all the answer
    others: Sequence[Exercise] = ()  # the further sequences of a system
    derivation: Callable[[], Derivation] | None = None  # how the solver found the formula
    certificate: Callable[[], Mapping[str, Any]] = dict  # as it is saved

    def term(self, index: Expr | int) -> Expr:
        return ex.call(ex.UNDEFINED + self.answer.name, ex.number(index) if isinstance(index, int) else index)


class Worked(NamedTuple):
    title: str
    words: Step


def step(title: str, template: str, *pieces: Piece) -> Worked:
    return Worked(title, say(template, *pieces))


class NoStepsError(Exception):
    """The method does not apply, or one of its equations failed its check. None of its steps is shown."""


FAILURES = (NoStepsError, NotExactError, RejectedError, InputError, LimitError, UnsolvedError, ZeroDivisionError)


def no_steps(exercise: Exercise) -> Worked:
    offer = " It has a proof, which can be written out instead." * (exercise.evidence == "proved")
    return step("No worked steps", "None of the methods of a course gave this answer." + offer)


def require(condition: object) -> None:
    if not condition:
        raise NoStepsError
