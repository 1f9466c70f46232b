"""What the nonlinear kinds share: the equation in a(n), ..., a(n + order), its values, and its denominators."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

from solver import limits
from solver.algebra import QQ
from solver.budgets import stops
from solver.budgets.reductions import SEARCHED_TERMS
from solver.definitions.reductions.atoms import Atoms, simplified
from solver.definitions.reductions.poles import poles
from solver.definitions.reductions.reduction import Formula, Reduced, is_close
from solver.definitions.reductions.signs import nonzero, rational_function
from solver.definitions.reductions.symbolic import at, exact, has_terms, holds, shift_of, shifted, signed
from solver.definitions.reductions.unrolling import (
    BreakdownError,
    Unrolling,
    evaluated,
    has_history,
    isolated,
    sample_of,
)
from solver.errors import InputError, LimitError, UnsolvedError
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.text import is_negative
from solver.formulas.writer import INDEX
from solver.lazy import cached_property
from solver.recurrences.equation import Equation
from solver.recurrences.relations import Relations, term
from solver.recurrences.terms import missing_value


class NonlinearOrbit:
    """``equation`` = 0 for n >= start. It holds the ``unknowns`` a(n), ..., a(n + order)."""

    def __init__(self, relations: Relations, shifts: Sequence[int]) -> None:
        self.relations, self.name, (e, start, _) = relations, relations.names[0], relations.equations[0]
        self.equation, self.order = shifted(e, -min(shifts)), max(shifts) - min(shifts)
        self.unknowns = [term(self.name, ex.add(INDEX, ex.number(k))) for k in range(self.order + 1)]
        self.terms, self.top = Unrolling(relations), self.unknowns[-1]
        self.start = self.terms.first if start is None else max(self.terms.first, start + min(shifts))
        if not relations.values and start is not None:
            self.start = start + min(shifts)

    @staticmethod
    def of(relations: Relations) -> NonlinearOrbit | None:
        e = relations.equations[0].expression
        if len(relations.names) > 1 or len(relations.equations) > 1 or has_history(e, relations.names):
            return None
        shifts = [k for node in relations.terms(e) if (k := shift_of(node.args[0])) is not None]
        if len(shifts) < len(relations.terms(e)) or any(value.at.head != "Number" for value in relations.values):
            return None
        return NonlinearOrbit(relations, shifts) if shifts and 0 < max(shifts) - min(shifts) <= limits.ORDER else None

    def values(self, start: int) -> list[Expr]:
        """The state at an index."""
        for k in range(self.start, self.start + self.order):
            if QQ(k) not in self.terms.given:
                raise missing_value(self.name, k, f"the recurrence has order {self.order}")
        self.terms.confirm(self.order)
        return [self.terms(k) for k in range(start, start + self.order)]

    def past_zeros(self, expressions: Iterable[Expr]) -> int:
        """The index from which those that are rational functions have neither zeros nor poles, nor has the equation."""
        parts = (rational_function(ex.split_power(part)[0]) for e in expressions for part in ex.factors(e))
        start = QQ.past_roots((p for f in parts if f for p in (f.num, f.den)), self.start)
        return max([start, *(n + 1 for n in poles(self.equation, [self.name], start))])

    def has_terms(self, e: Expr) -> bool:
        return has_terms(e, [self.name])

    @cached_property
    def step(self) -> Expr | None:
        """The last term by the others, unless the equation leaves a choice of roots."""
        return isolated(self.equation, self.top, False)

    @cached_property
    def is_autonomous(self) -> bool:
        return not holds(ex.substitute(self.equation, {x: ex.symbol(f"a'{k}") for k, x in enumerate(self.unknowns)}))

    def choice(self) -> list[Expr]:
        """The condition that chooses a root, if the equation leaves that open."""
        return [ex.call("Gt", self.unknowns[0], ex.ZERO)] if self.step is None else []

    @cached_property
    def divisors(self) -> list[Expr]:
        """The irreducible factors that the equation divides by."""
        bases = (node.args[0] for node in ex.walk(self.equation) if node.head == "Pow" and is_negative(node.args[1]))
        return list(dict.fromkeys(factor for base in bases for factor in factors_of(base)))

    def hazards(self, formula: Expr, start: int, divisors: Iterable[Expr]) -> list[Expr]:
        """That none of these vanishes along the formula."""
        values = {x: shifted(formula, k) for k, x in enumerate(self.unknowns)}
        return [c for e in divisors for c in nonzero(values.get(e) or simplified(at(e, values)), start)]

    def reduced(
        self,
        family: str,
        step: str,
        inner: Sequence[Equation],
        back: Callable[[Sequence[Formula]], Formula],
        *constants: Expr,
    ) -> dict[str, Reduced]:
        one = Reduced(family, [step], inner, lambda found: self._finished(back(found)), self._agrees)
        return {self.name: replace(one, constants=constants)}

    def _finished(self, formula: Formula) -> Formula:
        """From as early as it gives the terms, and up to the first division by zero if that is known."""
        start, conditions = formula.valid_from, list(dict.fromkeys(formula.conditions))
        with suppress(InputError, ArithmeticError, LimitError):
            while start > self.terms.first:
                value = evaluated(at(formula.expr, {INDEX: ex.number(start - 1)}))
                if exact(ex.sub(value, self.terms(start - 1))) != ex.ZERO:
                    break
                start -= 1
        ends = [c.args[1].args[0] for c in conditions if c.head == "Lt"]
        if (ends or any(c.head == "Ne" and ex.free_names(c) == {"n"} for c in conditions)) and (end := self._end(ends)):
            if end <= start:
                raise UnsolvedError(f"the sequence ends: {self.name}({end}) would divide by zero")
            conditions = [ex.call("Lt", INDEX, ex.number(end)), *(c for c in conditions if ex.free_names(c) - {"n"})]
        return Formula(signed(formula.expr), start, conditions)

    def _end(self, ends: Sequence[int]) -> int | None:
        """The first index without a term."""
        last = min([*(end + self.order for end in ends), self.start + SEARCHED_TERMS])
        try:
            for k in range(self.start, last + 1):
                if (value := ex.value_of(self.terms(k))) is None or value.height_bits() > stops.DISTANCE:
                    break
        except BreakdownError as error:
            return int(error.index)
        return None

    def _agrees(self, formula: Formula) -> bool:
        sample, numbers = sample_of(self.relations)
        terms, e = Unrolling(sample), ex.substitute(formula.expr, numbers)
        ends = (c.args[1].args[0] for c in formula.conditions if c.head == "Lt")
        end = min([formula.valid_from + self.order + 2, *ends])
        return all(is_close(e, terms(n), n=n) for n in range(formula.valid_from, end))


def factors_of(e: Expr) -> list[Expr]:
    """The irreducible factors of the numerator."""
    atoms = Atoms(e)
    return [factor for factor, k in atoms.factors(value) if k > 0] if (value := atoms(e)) else [ex.ZERO]
