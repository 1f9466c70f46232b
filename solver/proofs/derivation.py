"""Derivations: a formula for a sequence and how it was found."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from solver.algebra import Element, Fraction
from solver.evidence.certify import Outcome, attempt
from solver.evidence.statements import sequence_fields
from solver.formulas import expr as ex
from solver.formulas.closed import ClosedForm, Named, Piece, Summation
from solver.formulas.conditions import conditions
from solver.formulas.constants import constant_expr
from solver.formulas.describe import describe_equation, describe_gquo, describe_val
from solver.formulas.expr import Expr, heads
from solver.formulas.lifting.scope import Scope
from solver.formulas.text import shortest, text
from solver.formulas.writer import Style, Writer
from solver.formulas.writing.forms import write
from solver.lazy import cached_property
from solver.operators import Ore
from solver.proofs.atoms.parts import table_proofs
from solver.proofs.setting import Setting
from solver.records import record
from solver.recurrences.definition import Definition
from solver.recurrences.equation import Equation
from solver.recurrences.periodic import Periodic, Unsupported, read_recurrence
from solver.recurrences.problem import Found, Problem
from solver.recurrences.recurrence import Recurrence, exact_values
from solver.recurrences.terms import Terms
from solver.solutions.classical.summation import absorb_constants, shift_harmonics, with_doubled_harmonics
from solver.solutions.gauge import GTMap
from solver.table.index import is_builtin
from solver.table.proof import TableProof


@record(eq=False)
class Origin:
    """What a derivation is made from."""

    equation: Equation
    given: Mapping[int, Expr]
    scope: Scope
    is_verbatim: bool = False  # whether a certificate also states the values that follow from the others
    style: Style = "short"

    @cached_property
    def exact(self) -> tuple[dict[int, Element], Recurrence | Periodic | Unsupported]:
        """The values and the equation over the scope's field."""
        return exact_values(self.equation, self.scope, self.given), read_recurrence(self.equation, self.scope)

    @cached_property
    def terms(self) -> Terms:
        """The sequence, if its equation has rational coefficients on residue classes."""
        values, recurrence = self.exact
        assert not isinstance(recurrence, Unsupported)
        return Terms(recurrence, values)

    @cached_property
    def fields(self) -> dict[str, Any]:
        """The sequence, as a certificate states it."""
        recurrence, given = self.exact[1], self.given
        if isinstance(recurrence, Recurrence) and not self.is_verbatim:
            needed = range(self.terms.first, self.terms.regular + max(recurrence.order, 1))
            given = {n: given[n] for n in needed} if all(n in given for n in needed) else given
        start = None if isinstance(recurrence, Unsupported) else self.terms.asserted_from
        return sequence_fields(self.equation, given, start)


class Derivation(ABC):
    """The formula equals the sequence from ``start`` on. The sequence itself begins at ``first``."""

    formula: Expr
    family: str
    method = "closed forms"  # of the proof, as certificates name it
    first: int
    start: int
    order: int
    regular: int  # from here on, the equation gives each next term
    origin: Origin
    definition: Definition | None = None  # if the equation was derived from one
    table_proof: TableProof | None = None
    assumed: Sequence[Expr] = ()  # what a user's family states and nothing proves
    converges_if: Sequence[Expr] = ()  # what an integral or a series in the definition needs of the parameters
    lemmas: Sequence[dict[str, Any]] = ()  # the first values of series in the formula, where its proof needs them
    outcome = Outcome(None)  # what the checker said of the formula
    found: Sequence[Found] = ()  # the closed form of each problem that the sequence reduces to

    @abstractmethod
    def term(self, n: int) -> Expr:
        """A term of the sequence, from the recurrence."""

    @abstractmethod
    def describe(self) -> list[str]:
        """The proof in words and formulas."""

    @abstractmethod
    def conditions(self) -> list[Expr]:
        """What the formula assumes."""

    def all_conditions(self) -> list[Expr]:
        """With those of convergence. What is positive is not zero."""
        own = (c for c in self.conditions() if c.head != "Ne" or c._replace(head="Gt") not in self.converges_if)
        return [*self.converges_if, *own]

    def statement(self, valid_from: int) -> dict[str, Any]:
        return {**self.origin.fields, "formula": text(self.formula), "valid_from": valid_from}

    def certify(self, valid_from: int) -> Outcome:
        """Hand the printed formula to the checker."""
        self.outcome = attempt(self.statement(valid_from), {"lemmas": [*self.lemmas]} if self.lemmas else None)
        return self.outcome

    @property
    def evidence(self) -> str:
        return "proved" if self.outcome.certificate else "tested"

    def proves(self, valid_from: int) -> bool:
        """Whether the solver's own algebra shows the formula from this index on. It is then tested."""
        return False

    def formula_from(self, first: int) -> Expr:
        """The formula, or a shorter one that has no value before this index."""
        return self.formula

    @property
    def cited(self) -> str | None:
        """The title and the source of a family whose solution is a sum, and so has no name in the formula."""
        proof = self.table_proof
        if proof is None or proof.finite is None or proof.finite.head != "Sum" or "Sum" not in heads(self.formula):
            return None
        return f"{proof.entry.title} ({proof.entry.source})" if proof.entry.title and proof.entry.source else None

    def transformation(self) -> GTMap | None:
        """The transformation from a base equation, if the formula comes from one."""
        return None if self.table_proof is None else self.table_proof.transformation

    def parameters(self) -> dict[str, Expr]:
        """Those of the base equation."""
        return {} if self.table_proof is None else self.table_proof.parameters()


class FormsDerivation(Derivation):
    """A formula that was written for the closed forms which the search ``found``."""

    @abstractmethod
    def holds(self) -> bool:
        """Whether the closed forms give the sequence. That says nothing of how they are printed."""

    def proves(self, valid_from: int) -> bool:
        """What a user's family states of its solutions, and the algebra does not show, is ``assumed``."""
        from solver.proofs.testing import ends_in_zeros, gives_sequence, gives_terms

        self.assumed = []
        proofs = table_proofs(found.form for found in self.found)
        if own := [proof for proof in proofs if proof.instance and not is_builtin(proof.entry)]:
            if gives_sequence(self.formula, valid_from, self.origin.equation, self.term, self.regular):
                return True
            claims = [e for proof in own for e in (*proof.casoratian(), *proof.residuals())]
            self.assumed = [ex.call("Eq", e, ex.ZERO) for e in dict.fromkeys(claims) if not ends_in_zeros(e)]
        return self.holds() and gives_terms(self.formula, {n: self.term(n) for n in range(valid_from, self.start)})


class ClosedDerivation(FormsDerivation):
    """A closed form that satisfies the equation, and has as many consecutive regular values as the order."""

    def __init__(self, setting: Setting, problem: Problem, found: Found) -> None:
        self.found = [found]
        self.problem, self.first, self.order = problem, setting.writer.first, problem.operator.order
        self.form, self.regular = found.form, problem.regular
        shown, self._atoms = self.form, [*self.form.atoms()]
        self.start = shown.start(max(found.start, problem.regular, 0))
        if self._atoms:
            shown = with_doubled_harmonics(absorb_constants(shown, setting.first), setting.first)
            shown = shift_harmonics(shown, setting.first)
            self.start = shown.start(self.start)
        self.formula = write(setting.writer, shown)
        self._shown, self._writer = shown, setting.writer
        self._named = [atom for atom in self._atoms if isinstance(atom, Named)]
        self.table_proof = next((atom.proof for atom in self._named if isinstance(atom.proof, TableProof)), None)

    @cached_property
    def family(self) -> str:  # type: ignore[override]
        form = self.form
        if self._named:
            return self._named[0].proof.family
        if any(isinstance(atom, Summation) for atom in self._atoms):
            return "dalembertian"
        several = len(form.pieces) > 1 or any(piece.term.field != form.field for piece in form.pieces)
        return "constant" if several and all(p.degree() < 1 for p in self.problem.operator.polys) else "hypergeometric"

    def formula_from(self, first: int) -> Expr:
        if not any(piece.term.gammas or isinstance(piece.atom, Summation) for piece in self._shown.pieces):
            return self.formula
        return shortest(write(replace(self._writer, first=first), self._shown), self.formula)

    def term(self, n: int) -> Expr:
        return constant_expr(self.form.field, self.problem.values(n))

    def holds(self) -> bool:
        problem, indices = self.problem, range(self.start, self.start + self.order)
        is_solution = not self.form.apply(problem.operator) - problem.right
        return is_solution and all(self.form.value(n) == problem.values(n) for n in indices)

    def conditions(self) -> list[Expr]:
        assumed = [c for atom in self._named for c in atom.proof.assumptions()]
        return [*conditions([self.formula], self.problem.operator, self.start, assumed), *self.assumed]

    def transformation(self) -> GTMap | None:
        field, pieces = self.form.field, self.form.pieces
        if len(pieces) != 1 or pieces[0].atom is not None or pieces[0].term.field != field:
            return super().transformation()
        ratio, constant = pieces[0].term.ratio(), Ore.binomial(Fraction.constant(field, 1))
        return GTMap(constant, Ore.binomial(ratio), ratio, Ore.power(field, 0))

    def describe(self) -> list[str]:
        operator, lines = self.problem.operator, []
        if not any(atom.operator is operator for atom in self._named if isinstance(atom.proof, TableProof)):
            lines.append(f"equation: {describe_equation(operator)}")
            lines += [f"invariants: {describe_val(operator)}, {describe_gquo(operator)}"] if self.order == 2 else []
            lines += [_describe_piece(self.form, piece) for piece in self.form.pieces]
        lines += [line for atom in self._named for line in atom.proof.describe()]
        matched = f", and gives the terms at n = {self.start}..{self.start + self.order - 1}" if self.order else ""
        return [*lines, f"proof: the formula satisfies the equation exactly{matched}"]


def _describe_piece(form: ClosedForm, piece: Piece) -> str:
    line = f"term ratio: {text(Writer().fraction(piece.term.ratio()))}"
    if piece.atom is not None:
        line += ", times the sequence below" if isinstance(piece.atom, Named) else ", times a sum"
    return line if piece.term.field == form.field else f"{line}; and its conjugates"
