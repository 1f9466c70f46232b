"""What `solve` and the class solvers return."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from solver.api.types.operator import Operator
from solver.api.types.remarks import conjecture_mark, in_latex, on_guessing, on_parameters, on_unread, parameter_names
from solver.formulas import expr as ex
from solver.formulas.expr import Expr
from solver.formulas.formats.export import in_sympy
from solver.formulas.text import text

_QUAD = r" \quad "


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Solutions:
    """Solutions of a recurrence, as SymPy expressions in ``solver.n`` that hold for n >= ``valid_from``.

    ``basis`` lists independent solutions of the homogeneous equation. ``particular`` solves the equation
    with its right side; it is None if there is no right side, or no such solution. ``complete`` says
    whether these give every solution. If they do not, `solve` gives the ``remaining`` operator and a ``reason``.
    If the recurrence was a `Guess`, ``conjecture``, ``confirmed_by`` and ``recurrence`` are as in `Result`.

    Solutions of a differential or q-difference equation are in its own variable. Series stop before ``order``.
    """

    complete: bool
    valid_from: int
    remaining: Operator | None = None
    reason: str | None = None
    order: int | None = None
    conjecture: bool = False
    confirmed_by: int | None = None
    recurrence: str | None = None
    _basis: Sequence[Expr] = ()
    _particular: Expr | None = None
    _multipliers: Mapping[Expr, Expr] = field(default_factory=dict)
    _conditions: Sequence[Expr] = ()
    _symbols: Mapping[str, Any] = field(default_factory=dict)
    _function: tuple[str, Expr] | None = None  # of a differential or q-difference equation: y and x
    _stated: Sequence[Expr] = ()  # the input, as it was read
    _unread: Sequence[str] = ()
    _forced: bool = False  # whether there is a right side
    _kind: str | None = None  # what a class solver looked for, such as "rational solution"
    _decided: bool = False  # whether what it did not find does not exist
    _assuming: str = ""  # the clause on which that rests

    def _sympy(self, e: Expr) -> Any:
        if self._function is not None:  # n is then a name like any other
            from solver.formulas.formats.to_sympy import to_sympy

            return to_sympy(e, self._symbols)
        return in_sympy(e, self._symbols)

    @cached_property
    def basis(self) -> list[Any]:
        return [self._sympy(e) for e in self._basis]

    @cached_property
    def particular(self) -> Any:
        return None if self._particular is None else self._sympy(self._particular)

    @cached_property
    def multipliers(self) -> dict[Any, Any]:
        """For a parametric right side: the value that each multiplier must have, in terms of the free ones."""
        return {self._sympy(name): self._sympy(value) for name, value in self._multipliers.items()}

    @cached_property
    def conditions(self) -> list[Any]:
        """What is assumed of the parameters, as SymPy conditions."""
        return [self._sympy(e) for e in self._conditions]

    @cached_property
    def parameters(self) -> list[Any]:
        """The parameters of the equation as it was read, as SymPy symbols."""
        return [self._sympy(ex.symbol(name)) for name in self._names]

    @property
    def _names(self) -> list[str]:
        return parameter_names(self._stated, ("n",) if self._function is None else self._function[1].args)

    @property
    def _notes(self) -> list[str]:
        return on_parameters(self._names) + [conjecture_mark(self.confirmed_by)] * self.conjecture

    def _general(self) -> Expr:
        """The combination with constants C0, C1, ..., skipping names that are in use."""
        present = [*self._basis, self._particular or ex.ZERO]
        taken = set().union(*map(ex.free_names, present))
        names = [name for i in range(len(present) + len(taken)) if (name := f"C{i}") not in taken]
        return ex.add(*(ex.mul(ex.symbol(name), e) for name, e in zip(names, self._basis, strict=False)), present[-1])

    def format(self, name: str = "text") -> str:
        """The whole statement, with its range and conditions, as "text", "latex", "mathematica", "maple" or "oeis"."""
        unknown, variable = self._function or ("a", ex.symbol("n"))
        first = self.valid_from if self._function is None else None
        last = None if first is None or self.order is None else first + self.order - 1
        fixed = [(multiplier, value) for multiplier, value in self._multipliers.items() if multiplier != value]
        conditions = [*(ex.call("Eq", *pair) for pair in fixed), *self._conditions]
        found = bool(self._basis or self._particular or self.complete)
        remarks = [] if self.complete else ["not complete" + f": {self.reason}" * bool(self.reason)]
        notes = on_parameters(self._names) + [on_guessing(self.confirmed_by, self.recurrence, name)] * self.conjecture
        notes += on_unread(self._unread)
        if self._lacks_particular:
            found, conditions, remarks = False, [], [str(self)]
            if self._basis and self._kind is None:
                remarks.append(f"without the right side, {text(self._general())} is a solution for n >= {first}")
        if name == "text":
            lines = [f"{unknown}({text(variable)}) = {self}" + f"  for n >= {first}" * (first is not None)] * found
            lines += [f"assuming {', '.join(map(text, conditions))}"] if conditions else []
            return "\n".join([*lines, *(remarks or ["complete"]), *notes])
        from solver.formulas.formats.choice import formatted
        from solver.formulas.formats.printer import Statement

        formula = self._general()
        if self.order is not None and first is None:
            formula = ex.add(formula, ex.call("O", variable, ex.number(self.order)))
        shown, marked = formula if found else None, self.conjecture and found
        return formatted(Statement(shown, first, conditions, remarks + notes, marked, last, unknown, variable), name)

    def to_dict(self) -> dict[str, Any]:
        """The solutions as plain data, with the formulas as text."""
        return {
            "basis": [text(e) for e in self._basis],
            "particular": None if self._particular is None else text(self._particular),
            "multipliers": {text(name): text(value) for name, value in self._multipliers.items()},
            "complete": self.complete,
            "valid_from": self.valid_from,
            "conditions": [text(e) for e in self._conditions],
            "parameters": self._names,
            "remaining": None if self.remaining is None else str(self.remaining),
            "reason": self.reason,
            "conjecture": self.conjecture,
            "confirmed_by": self.confirmed_by,
            "recurrence": self.recurrence,
        } | ({} if self.order is None else {"order": self.order})

    def __str__(self) -> str:
        return self._refusal or text(self._general()) + self._tail()

    @property
    def _refusal(self) -> str | None:
        """The words that stand in place of a formula, if no formula solves the equation."""
        if self._lacks_particular:
            return self.reason if self._kind else f"unsolved: {self.reason or 'no particular solution was found'}"
        return f"unsolved: {self.reason}" if self.reason and not self._basis and self._particular is None else None

    @property
    def _lacks_particular(self) -> bool:
        return self._forced and self._particular is None

    def _tail(self) -> str:
        """What stands for the terms that a series leaves out."""
        if self.order is None or not (self._basis or self._particular):
            return ""
        return " + ..." if self._function is None else f" + O({text(ex.power(self._function[1], self.order))})"

    def __repr__(self) -> str:
        part = "" if self.complete or self._refusal else " (not all)"
        return f"<Solutions {'; '.join([f'{self}{part}', *self._notes])}>"

    def _repr_latex_(self) -> str:
        if self._refusal is not None:
            return f"${in_latex([self._refusal, *self._notes]).removeprefix(_QUAD)}$"
        import sympy

        tail = r" + \dots" if self._tail() else ""
        return rf"$\displaystyle {sympy.latex(self._sympy(self._general()))}{tail}{in_latex(self._notes)}$"
