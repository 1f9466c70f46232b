"""Equations with a right side, by the functions whose own recurrence has one.

The initial values may name such a function, and then it is tried first. Otherwise the equation gives its parameters,
and the formula must be cheaper than the sum that it replaces. A sequence of rationals keeps its sum, which is exact.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice, product

from solver.algebra import QQ, Element
from solver.algebra.work import budget
from solver.budgets import stops
from solver.budgets import table as budgets
from solver.errors import InputError, LimitError
from solver.formulas import expr as ex
from solver.formulas.constants import constant_expr, looks_negative
from solver.formulas.cost import cost
from solver.formulas.expr import Expr
from solver.formulas.finite import UndefinedError
from solver.formulas.functions.registry import having
from solver.formulas.lifting.fields import with_constants
from solver.formulas.lifting.scope import IndependentConstantError, NewConstantError, NotExactError, Scope
from solver.formulas.numeric.compare import Comparer
from solver.formulas.numeric.evaluator import sample_values
from solver.formulas.text import is_negative
from solver.formulas.writer import INDEX, Writer
from solver.lazy import cached_property
from solver.operators.unrolled import Unrolled, Values
from solver.proofs.check import establish
from solver.proofs.derivation import Origin
from solver.proofs.forced import ForcedDerivation
from solver.recurrences.equation import Equation
from solver.recurrences.recurrence import Recurrence
from solver.search.candidates import Proved
from solver.search.verdicts import Undecided
from solver.table.families.family import Family
from solver.table.families.instance import Instance
from solver.table.forced import recovery
from solver.table.forced.particular import Member, Particular, member, multiples, particular
from solver.table.forced.powers import Powers
from solver.table.index import FamilyTable, Folders, open_table
from solver.table.matching.candidates import candidates
from solver.table.matching.local_data import LocalData

Solve = Callable[[Equation, Mapping[int, Expr]], Proved | Undecided]  # the rest of the pipeline


def by_right_side(equation: Equation, given: Mapping[int, Expr], families: Folders, solve: Solve) -> Proved | Undecided:
    """The answer of the pipeline, or a better one in these functions."""

    def attempt(work: Callable[[_Search], Proved | None]) -> Proved | None:
        def search(scope: Scope) -> Proved | None:
            try:
                origin = Origin(equation, given, scope)
                is_fit = isinstance(recurrence := origin.exact[1], Recurrence) and recurrence.right
                return work(_Search(origin, open_table(families), solve)) if is_fit else None
            except NewConstantError as new:  # a high radical is only a factor here, and would make the field slow
                is_high = new.expr.head == "Pow" and (q := ex.value_of(new.expr.args[1])) is not None and q.q > 2
                raise (IndependentConstantError(new.expr) if is_high else new) from None

        failures = (NotExactError, UndefinedError, ZeroDivisionError, InputError, LimitError)
        with suppress(*failures), budget(stops.WORK):
            return with_constants(search)
        return None

    if not 0 < max(equation.coefficients) - min(equation.coefficients) <= 2:
        return solve(equation, given)
    values = (*given.values(), *equation.initial.values())
    if any(having("special") & ex.heads(e) for e in values if e.head != "Number") and (found := attempt(_Search.named)):
        return found
    known = solve(equation, given)
    if not isinstance(known, Proved):
        return attempt(_Search.recovered) or known
    if ex.heads(known.derivation.formula).isdisjoint(("Sum", "harmonic")) or known.derivation.origin.scope.field is QQ:
        return known
    better = attempt(lambda search: search.recovered(known.cost))
    return known if better is None or _is_on_cut(better.derivation.formula) else better


def _is_on_cut(formula: Expr) -> bool:
    """These functions are cut along the negative axis, where not every system evaluates them. A sum is safer."""
    calls = (e for e in ex.walk(formula) if e.head in having("special"))
    return any(is_negative(e.args[-1]) and not ex.free_names(e.args[-1]) for e in calls)


class _Search:
    def __init__(self, origin: Origin, table: FamilyTable, solve: Solve) -> None:
        recurrence = origin.exact[1]
        assert isinstance(recurrence, Recurrence)
        self.origin, self.scope, self.table, self.solve = origin, origin.scope, table, solve
        self.operator, self.powers = recurrence.operator, Powers(origin.scope)
        self.right = self.powers.gathered(recurrence.right)
        self.given = dict(sorted({**origin.given, **origin.equation.initial}.items()))
        self.families = [f for f in table.forced_families() if len(f.operator) == recurrence.order + 1]

    def named(self) -> Proved | None:
        """By the functions in the initial values, whose index may rise or fall."""
        for listed in (self.families, map(recovery.reflected, self.families)):
            families = [*listed]
            while instances := [*self._named(families)]:
                found = self._as_given([*filter(None, map(self._member, instances))])
                if found and (proved := self._cheapest([found], is_named=True)):
                    return proved
                families = [f for f in families if all(f is not instance.family for instance in instances)]
        return None

    def _as_given(self, members: Sequence[Member]) -> Particular | None:
        """With the multiples that the values have, if the right side allows those."""
        if not members or (needed := multiples(self.operator, self.right, members)) is None:
            return None
        scales = [*map(self._multiple, members)]
        for m, whole, scale in zip(members, needed, scales, strict=True):
            m.suggest(scale and whole / scale)
        return self._particular(members, scales) or self._solved(members)

    def recovered(self, bound: int | None = None) -> Proved | None:
        """By the functions that the equation gives, if the formula costs less than the bound."""
        terms, field = self.origin.terms, self.scope.field
        later = (terms(terms.regular + self.operator.order + i) for i in range(budgets.RATIONAL_TERMS))
        if not any(self.right.atoms()) and all(field.rational(term) is not None for term in later):
            return None
        choices = self._by_summands() if self.operator.order == 1 else [[*self._by_operator()]]
        return self._cheapest([*filter(None, map(self._solved, choices))], bound)

    def _by_summands(self) -> Iterator[list[Member]]:
        """The ways to take one function for each summand."""
        fits = (
            [own for f in self.families for own in islice(recovery.from_summand(f, self.scope.field, kind), 1)]
            for kind in recovery.summands(self.operator, self.right, self.powers)
        )
        return ([*filter(None, map(self._member, own))] for own in islice(product(*fits), budgets.FORCED_CHOICES))

    def _by_operator(self) -> Iterator[Member]:
        """Of each family, at the first parameters at which its homogeneous equation matches; positive ones first."""
        field, data = self.scope.field, LocalData(self.operator) if self.operator[1] else None
        for family in self.families:
            other = self.table.named(recovery.forced(family).homogeneous or "")
            found = [c for c in candidates(other, data, False) if c.field == field] if other and data else []
            found.sort(key=lambda c: bool(c.argument and looks_negative(field, c.argument)))
            values = ([*c.instance([0] * len(c.shifts)).values.items()] for c in found)
            own = (instance for stated in values for instance in recovery.instances(family, field, stated))
            yield from islice(filter(None, map(self._member, own)), 1)

    def _member(self, instance: Instance) -> Member | None:
        return member(instance, self.operator, self.powers, self.right)

    def _named(self, families: Sequence[Family]) -> Iterator[Instance]:
        """One for each class of contiguous calls. At its first index, it is the lowest call there."""
        seen = set[Expr]()
        for (n, value), family in product(self.given.items(), families):
            for call in (e for e in ex.walk(value) if e.head == recovery.forced(family).solution.head):
                if call not in seen and (instance := recovery.from_call(family, self.scope, call, n)):
                    seen.update(self._places(instance, *self.given.values()))
                    yield instance.shifted(min(self._places(instance, value).values()) - n)

    def _places(self, instance: Instance, *values: Expr) -> dict[Expr, int]:
        calls = {e for value in values for e in ex.walk(value)}
        return {e: k for e in calls if (k := recovery.place_of(instance, self.scope, e)) is not None}

    def _with(self, places: Mapping[Expr, int], values: Values) -> Scope:
        return Scope(self.scope.field, {**self.scope.meanings, **{e: values(k) for e, k in places.items()}})

    def _multiple(self, m: Member) -> Element:
        """By which the initial values depend on those of the function, as its transform does."""
        field, base, places = self.scope.field, m.transformation.source, self._places(m.instance, *self.given.values())
        low, without = min(*places.values(), *self.given), self._with(places, lambda _: field.zero)
        for (n, value), j in product(self.given.items(), range(base.order)):
            y = Unrolled(base, low, [field(int(i == j)) for i in range(base.order)])
            with suppress(UndefinedError, ZeroDivisionError):
                image = sum(((m.kernel * w).value(n) * y(n + i) for i, w in m.weights.items()), field.zero)
                return (self._with(places, y).constant(value) - without.constant(value)) / image
        return field.zero

    def _solved(self, members: Sequence[Member]) -> Particular | None:
        needed = multiples(self.operator, self.right, members) if members else None
        return (
            self._particular(members, [c and c / m.unit for c, m in zip(needed, members, strict=True)])
            if needed
            else None
        )

    def _particular(self, members: Sequence[Member], scales: Sequence[Element]) -> Particular | None:
        return particular(self.operator, self.right, [*zip(members, scales, strict=True)], self._writer)

    @cached_property
    def _writer(self) -> Writer:
        return self.origin.equation.writer(self.origin.terms.first, *self.given.values())

    def _cheapest(self, found: Sequence[Particular], bound: int | None = None, is_named: bool = False) -> Proved | None:
        derivations = (d for p in found if bound is None or cost(p.formula) < bound for d in self._fitted(p, is_named))
        for derivation in derivations if len(found) < 2 else sorted(derivations, key=lambda d: cost(d.formula)):
            if bound is None or cost(derivation.formula) < bound:
                with budget(stops.PROOF_WORK):
                    if (valid_from := establish(derivation)) is not None:
                        return Proved(derivation, valid_from)
        return None

    def _fitted(self, found: Particular, is_named: bool) -> Iterator[ForcedDerivation]:
        """The solution alone if it seems to have the values, or else with the free part that makes up for the gaps.

        At order 1 and an integer index, the constant of that part would hide an elementary one, as Γ(1, z) does.
        """
        terms, field = self.origin.terms, self.scope.field
        start = max(found.start, terms.regular)
        pairs = {
            n: (ex.substitute(found.formula, {INDEX: ex.number(n)}), constant_expr(field, terms(n)))
            for n in range(start, start + self.operator.order)
        }
        if all(Comparer()(own, term, sample_values(own, term)) for own, term in pairs.values()):
            yield ForcedDerivation(self.origin, found, ex.ZERO, start)
            return
        if not is_named and self.operator.order == 1 and any(m.is_at_integers for m in found.members):
            return
        gaps = {n: ex.sub(term, own) for n, (own, term) in pairs.items()}
        for m in found.members:
            gaps = self._reduced(m, gaps)
        if any(gap != ex.ZERO for gap in gaps.values()):
            free = self.solve(replace(self.origin.equation, right=ex.ZERO, start=None, initial={}), gaps)
            if isinstance(free, Proved):
                yield ForcedDerivation(self.origin, found, free.derivation.formula, max(start, free.valid_from))

    def _reduced(self, m: Member, gaps: Mapping[int, Expr]) -> dict[int, Expr]:
        """The constants in as few values of the function as its order."""
        base, places = m.transformation.source, self._places(m.instance, *gaps.values())
        low = min(places.values(), default=0)
        first = [
            self.scope.constant(ex.substitute(m.function(Writer(), i), {INDEX: ex.number(low)}))
            for i in range(base.order)
        ]
        scope = self._with(places, Unrolled(base, low, first, lambda n: m.right.value(n) * m.unit))
        return {n: constant_expr(scope.field, scope.constant(gap)) for n, gap in gaps.items()}
