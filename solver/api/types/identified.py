"""What is known of an identified sequence, and what is computed from that on demand."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

from solver.algebra import QQ
from solver.api.types.certificate import Certificate
from solver.api.types.remarks import (
    names_of,
    parameter_names,
    stated,
)
from solver.errors import InputError, LimitError, UnsolvedError
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.formats.export import in_sympy
from solver.formulas.lifting.scope import NewConstantError, Scope
from solver.formulas.writer import INDEX
from solver.proofs.derivation import Origin
from solver.recurrences.definition import Definition
from solver.recurrences.equation import Equation
from solver.recurrences.relations import Relations

if TYPE_CHECKING:
    from solver.api.types.generating import GeneratingFunction
    from solver.relations.named.recognition import Relative
    from solver.series.growth.expansion import Growth
    from solver.table.index import Folders


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Identified:
    """The data of a `Result`."""

    status: str
    family: str | None = None
    valid_from: int | None = None
    certificate: Certificate | None = None
    evidence: str | None = None
    reason: str | None = None
    invariants: str | None = None
    conjecture: bool = False
    confirmed_by: int | None = None
    recurrence: str | None = None
    stated_recurrence: str | None = None  # of an item that also has a definition: "proved ...", "refuted ..." or not
    guess: str | None = None
    guess_bits: int | None = None
    correction: str | None = None
    entries: Sequence[Mapping[str, Any]] | None = None
    _entry_count: int = 0  # of which those are the best
    _continuation: Callable[[int], Sequence[Expr]] | None = None  # so many first terms, by the guess
    _objection: str | None = None  # of the checker, to an answer that is only tested
    _is_derived: bool | None = None  # whether the checker accepted a definition's recurrence, if it was asked apart
    _line: str | None = None  # of an OEIS entry, that the sequence was taken from
    _unused: Sequence[str] = ()  # what else an item says and was passed over
    _remarks: Sequence[str] = ()  # on what was assumed, beside the conditions
    _asked: Sequence[tuple[str, int]] = ()  # the terms that the text asks for
    _limits: Mapping[str, tuple[str | None, str]] = field(default_factory=dict)  # and its limit, as in `_answers`
    _cited: str | None = None  # the title and the source of the family whose sum the formula holds
    _known_relative: Sequence[Relative | None] = ()  # if it is not to be sought on first use
    _expr: Expr | None = None
    _conditions: Sequence[Expr] = ()
    _symbols: Mapping[str, Any] = field(default_factory=dict)
    _equation: Equation | None = None  # with the given values, it defines the sequence
    _definition: Definition | None = None
    _relations: Relations | None = None
    _posed: Relations | None = None  # the question, if its conditions were turned into the given values
    _given: Mapping[int, Expr] = field(default_factory=dict)
    _offset: int = 0  # of a definition without terms
    _families: Folders = None

    @cached_property
    def formula(self) -> Any:
        """A SymPy expression in ``solver.n``."""
        return None if self._expr is None else in_sympy(self._expr, self._symbols)

    @cached_property
    def formulas(self) -> list[Any]:
        """``formula``, and then the other candidates that hold, best first. All hold from ``valid_from`` on.

        They are searched for on first use, with no limit of time.
        """
        return [one.formula for one in self._forms]

    @cached_property
    def _forms(self) -> list[Self]:
        from solver.formulas.writing.polish import spelling_key
        from solver.search.pipeline import find_formulas

        if self._expr is None or self._equation is None or self.valid_from is None:
            return [] if self._expr is None else [self]
        forms, unnamed = {spelling_key(self._expr): self}, replace(self, _known_relative=[None])
        for derivation, valid_from in find_formulas(self._equation, self._given, self._families):
            own = replace(unnamed, _expr=derivation.formula, valid_from=valid_from, _cited=derivation.cited)
            if self.evidence == "proved" and not derivation.outcome.certificate:
                own = replace(own, evidence="tested", _objection=derivation.outcome.objection)
            if valid_from <= self.valid_from:
                forms.setdefault(spelling_key(derivation.formula), own)
        return list(forms.values())

    @cached_property
    def conditions(self) -> list[Any]:
        """What the formula assumes of the parameters, as SymPy conditions."""
        every = (in_sympy(e, self._symbols) for e in self._conditions)
        return [condition for condition in every if str(condition) != "True"]  # as that of a symbol's own is

    @cached_property
    def parameters(self) -> list[Any]:
        """The parameters of the recurrence and its values as they were read, as SymPy symbols."""
        return [in_sympy(ex.symbol(name), self._symbols) for name in self._names]

    @cached_property
    def names(self) -> list[str]:
        """A sentence for each special function in the formula: its name, its parameters and the handbook's section."""
        return names_of([self._expr]) or ([self._cited] if self._cited else [])

    @cached_property
    def related(self) -> Any:
        """The sequence in terms of a named one, such as ``A001006(n - 1)``, as a SymPy expression; or None."""
        return self._relative and in_sympy(self._relative.formula, self._symbols)

    @property
    def related_from(self) -> int | None:
        """The index from which ``related`` is proved."""
        return self._relative and self._relative.valid_from

    @cached_property
    def _relative(self) -> Relative | None:
        from solver.relations.named.recognition import recognise

        if self._known_relative or self._recurrence_evidence == "tested":
            return next(iter(self._known_relative), None)
        with suppress(InputError, LimitError, UnsolvedError, NewConstantError):
            known = getattr(self.certificate and self.certificate._known, "origin", None)  # it has the terms already
            origin = self._origin(Scope(QQ, {}, INDEX))
            origin = known if known and known.equation is origin.equation and known.given == origin.given else origin
            return recognise(origin, self.family == "hypergeometric")
        return None

    def _origin(self, scope: Scope) -> Origin:
        """Raises UnsolvedError if the sequence has no linear recurrence."""
        if self._equation is None:
            raise UnsolvedError(f"it has no known linear recurrence{f': {self.reason}' if self.reason else ''}")
        given, start = self._given if self._definition is None or self.conjecture else {}, self._equation.start
        if [*self._equation.coefficients] == [0] and start is not None:  # a formula, which leaves no value open
            given = {n: value for n, value in given.items() if n < start}
        return Origin(self._equation, given, scope)

    @property
    def _recurrence_evidence(self) -> str:
        if self.conjecture:
            return "conjecture"
        is_given = self._definition is None and self._relations is None
        is_proved = self._is_derived or (self._is_derived is None and self.evidence == "proved")
        return "proved" if is_given or is_proved else "tested"

    @property
    def _names(self) -> list[str]:
        return parameter_names([*stated(self._definition or self._equation), *self._given.values()])

    @property
    def _source(self) -> Relations | Definition | Equation | None:
        return self._relations or self._definition or self._equation

    def terms(self, count: int) -> list[Any]:
        """The first terms, from the sequence's first index on: ints, Fractions or SymPy expressions.

        They come from the recurrence, or else from the definition, so they need no formula.
        """
        from solver.api.terms import checked_count, exported, first_terms

        if self._continuation is not None:
            return [exported(e, self._symbols) for e in self._continuation(checked_count(count))]
        if self._equation is None and self._definition is not None:
            return self._direct_terms(self._definition, self._indices(checked_count(count)))
        return first_terms(self._equation, self._given, count, self._symbols)

    @cached_property
    def next_terms(self) -> list[Any] | None:
        """The five terms after the last given one; None if no term was given, or if they are not determined."""
        with suppress(InputError, LimitError, UnsolvedError):
            if given := self._given or (self._equation.initial if self._equation else {}):
                return self.terms(max(given) - self._indices(1)[0] + 6)[-5:]
        return None

    def _indices(self, count: int) -> Sequence[int]:
        """Those of the first terms."""
        if self._equation is None and self._definition is not None:
            from solver.definitions.direct import first_index

            first = first_index(self._definition, self._given, self._offset)
        else:
            first = min([*self._given, *(self._equation.initial if self._equation else ())], default=0)
        return range(first, first + count)

    def term(self, k: int) -> Any:
        """The term a(k), without computing those before it where the recurrence allows that."""
        from solver.api.terms import checked_index, exported

        if self._continuation is not None and checked_index(k) >= min(self._given):
            return self.terms(k - min(self._given) + 1)[-1]
        if self._equation is None and self._definition is not None:
            return self._direct_terms(self._definition, [checked_index(k)])[0]
        return exported(self._far_terms(checked_index(k)), self._symbols)

    @cached_property
    def _far_terms(self) -> Callable[[int], Expr]:
        from solver.api.terms import FarTerms

        return FarTerms(self._equation, self._given)

    def _direct_terms(self, definition: Definition, indices: Sequence[int]) -> list[Any]:
        from solver.api.terms import exported
        from solver.definitions.direct import direct_terms

        return [exported(e, self._symbols) for e in direct_terms(definition, self._given, indices)]

    def generating_function(self, kind: str | None = None) -> GeneratingFunction:
        """A closed form, an algebraic equation or a differential equation. It needs no formula.

        ``kind`` is "ordinary" or "exponential"; by default it is the one with the better form, among those that
        converge. Raises `UnsolvedError`, with the reason, if there is none.
        """
        from solver.api.types.generating import GeneratingFunction
        from solver.evidence.generating import generating_outcome
        from solver.series.generating.choice import generating_function, states_its_function

        guessed = self.conjecture and not states_its_function(self._definition, kind)
        equation = None if self.conjecture and not guessed else self._equation
        found = generating_function(equation, self._given, self._definition, self._offset, kind)
        if guessed:
            return GeneratingFunction(found, "conjecture", self._symbols)
        outcome = generating_outcome(found, self._given, self._definition, self._offset)
        return GeneratingFunction(found, "proved" if outcome.certificate else "tested", self._symbols)

    def asymptotics(self, order: int = 1) -> Any:
        """A SymPy expression in ``solver.n`` whose relative error is O(n**-order). It needs no formula.

        A `Float` in it is numerical, and all else is exact. Raises `UnsolvedError`, with the reason, if there is none.
        A `UserWarning` says if the absence of a solution that could take over later is only numerical.
        """
        found = self._growth(order)
        if found.formula is None:
            raise UnsolvedError(found.reason or "")
        found.warn()
        return in_sympy(found.formula, self._symbols)

    def _growth(self, order: int) -> Growth:
        from solver.series.growth.expansion import check_order, growth, of_formula

        if (order := check_order(order)) not in self._expansions:
            if self._equation is None:
                return of_formula(self._expr, "no recurrence is known, so the growth is undecided")
            self._expansions[order] = growth(self._equation, self._given, order, self._expr)
        return self._expansions[order]

    @cached_property
    def _expansions(self) -> dict[int, Growth]:
        return {}
