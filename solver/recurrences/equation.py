"""A linear recurrence as expressions, and the refusal of equations that are not one."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import field
from functools import lru_cache
from typing import Any

from solver import limits
from solver.errors import InputError
from solver.formulas import expr as ex
from solver.formulas.assumptions import Assumptions
from solver.formulas.expr import Expr
from solver.formulas.lifting.scope import integer_coefficients
from solver.formulas.parsing.parser import UNKNOWN
from solver.formulas.text import expanded, text
from solver.formulas.writer import INDEX, Writer
from solver.lazy import cached_property
from solver.records import record

DISPLACED = ex.symbol("n_")  # a parameter that was called n, in an equation with another index


@record(frozen=True)
class Equation:
    """Σ coefficients[k] a(n + k) = right, for n >= start if that is stated."""

    coefficients: Mapping[int, Expr]
    right: Expr = ex.ZERO
    start: int | None = None
    initial: Mapping[int, Expr] = field(default_factory=dict)  # values stated along with the equation
    name: str = "a"
    index: Expr = INDEX  # what the index was called
    symbols: Mapping[str, Any] = field(default_factory=dict)  # the caller's SymPy symbols, by our names
    unread: Sequence[str] = ()  # the text that was passed over
    readings: Sequence[str] = field(default=(), compare=False)  # how notation with several meanings was taken
    assumed: Assumptions = field(default=Assumptions(), compare=False)  # what is stated of the parameters

    @staticmethod
    def over_integers(
        coefficients: Mapping[int, Expr], polynomials: dict[int, list[int]], start: int | None
    ) -> Equation:
        """The homogeneous equation whose `polynomials` are already known."""
        equation = Equation(coefficients, start=start)
        object.__setattr__(equation, "polynomials", polynomials)
        return equation

    def __str__(self) -> str:
        return self.asserted_from(self.start)

    def asserted_from(self, start: int | None) -> str:
        """Its text, with this range."""
        ordered = sorted(self.coefficients.items(), reverse=True)
        terms = [ex.call("Mul", *ex.factors(c), _shifted(k)) for k, c in ordered if c != ex.ZERO]
        left = ex.call("Add", *terms) if terms else ex.ZERO
        return f"{text(left)} = {text(self.right)}" + ("" if start is None else f" for n >= {start}")

    @cached_property
    def polynomials(self) -> dict[int, list[int]]:
        """The coefficients that are expanded polynomials over the integers. No one need search them for more."""
        return {k: listed for k, e in self.coefficients.items() if (listed := integer_coefficients(e, INDEX))}

    @cached_property
    def other_coefficients(self) -> list[Expr]:
        return [e for k, e in self.coefficients.items() if k not in self.polynomials]

    def rename(self, e: Expr) -> Expr:
        """An expression of the caller's, with a parameter n moved out of the index's way."""
        return e if self.index == INDEX else ex.substitute(e, {INDEX: DISPLACED, self.index: INDEX})

    def renamed(self, symbols: Mapping[str, Any]) -> dict[str, Any]:
        """The caller's symbols, by the names that `rename` gives them."""
        return {self.rename(ex.symbol(name)).args[0]: s for name, s in symbols.items()}

    def far_index(self, given: Mapping[int, Expr]) -> int | None:
        """The last index that has a value, if it stands alone."""
        last = max([*given, *self.initial], default=0)
        return last if last > 1 and last - 1 not in given and last - 1 not in self.initial else None

    def writer(self, first: int, *others: Expr) -> Writer:
        """A writer whose bound variables avoid every name in the equation and in the other expressions."""
        taken, nodes = {"n"}, [*self.other_coefficients, self.right, *self.initial.values(), self.index, *others]
        for node in nodes:
            if node.head == "Symbol":
                taken.add(node.args[0])
            elif node.head not in ex.LEAVES:
                nodes += node.args
        return Writer(first, taken=frozenset(taken))


@lru_cache(maxsize=64)
def _shifted(k: int) -> Expr:
    return ex.call("a", ex.add(INDEX, ex.number(k)))


def has_unknown(e: Expr) -> bool:
    return e.head == UNKNOWN or (e.head not in ex.LEAVES and any(map(has_unknown, e.args)))


def find_index(e: Expr, name: str) -> Expr:
    """The symbol that indexes the unknown."""
    nodes = list(ex.walk(e))
    unknowns = [node for node in nodes if node.head == UNKNOWN]
    if not unknowns:
        raise InputError("the equation has no term of a sequence, such as a(n), or they all cancel")
    if any(len(node.args) != 1 for node in unknowns):
        raise InputError(f"this is a two-variable equation: {name} must have exactly one index")
    if any(node.head in ("Sum", "Product") and has_unknown(node) for node in nodes):
        raise InputError(f"this is a full-history equation: {name} stands inside a sum or product, so it has no order")
    if any(has_unknown(node.args[0]) for node in unknowns):
        raise InputError(f"this is a nonlinear equation: {name} stands inside its own index")
    names = sorted(set().union(*(ex.free_names(node) for node in unknowns)))
    if len(names) != 1:
        problem = f"depend on {' and '.join(names)}" if names else "are all numbers"
        raise InputError(f"the indices of {name} {problem}; each must be one variable plus an integer")
    return ex.symbol(names[0])


def linear_equation(e: Expr, name: str, start: int | None = None, stated: Mapping[int, Expr] | None = None) -> Equation:
    """The equation e = 0, which must be linear in shifts of the unknown."""
    index = find_index(e, name)
    form = _linear_form(e, index, name)
    right = ex.sub(ex.ZERO, ex.add(*form.pop(None, [])))
    blank = Equation({}, index=index)
    coefficients = {k: blank.rename(ex.add(*parts)) for k, parts in form.items() if k is not None}
    if max(coefficients) - min(coefficients) > limits.ORDER:
        raise InputError(f"the order is {max(coefficients) - min(coefficients)}; the limit is {limits.ORDER}")
    for k, value in (stated or {}).items():
        if index.args[0] in ex.free_names(value):
            raise InputError(f"{name}({k}) must not depend on the index {index.args[0]}")
    initial = {k: blank.rename(value) for k, value in (stated or {}).items()}
    return Equation(coefficients, blank.rename(right), start, initial, name, index)


def _linear_form(e: Expr, index: Expr, name: str) -> dict[int | None, list[Expr]]:
    """The summands of each shift's coefficient; None collects those without the unknown."""
    if e.head == UNKNOWN:
        return {_shift(e.args[0], index, name): [ex.ONE]}
    if e.head == "Add":
        form: dict[int | None, list[Expr]] = {}
        for term in e.args:
            for k, parts in _linear_form(term, index, name).items():
                form.setdefault(k, []).extend(parts)
        return form
    factors = ex.factors(e)
    carriers = [i for i, factor in enumerate(factors) if has_unknown(factor)]
    if not carriers:
        return {None: [e]}
    if len(carriers) > 1 or e.head != "Mul":
        shown = text(e).replace(UNKNOWN, name)
        raise InputError(f"this is a nonlinear equation, because of {shown if len(shown) < 80 else shown[:77] + '...'}")
    others = factors[: carriers[0]] + factors[carriers[0] + 1 :]
    return {
        k: [ex.mul(*others, ex.add(*parts))] for k, parts in _linear_form(factors[carriers[0]], index, name).items()
    }


def _shift(argument: Expr, index: Expr, name: str) -> int:
    match argument.args:
        case _ if argument == index:
            return 0
        case (first, Expr("Number", (k, 1))) if argument.head == "Add" and first == index and abs(k) <= limits.SHIFT:
            return int(k)
    shift = ex.sub(expanded(argument), index)
    shown, variable = f"{name}({text(argument)[:40]})", index.args[0]
    if argument.head == "Number":
        raise InputError(f"{shown} stands in the recurrence; put its value, or a parameter, in its place")
    if ex.add(expanded(argument), index).head == "Number":
        raise InputError(f"{shown} runs backwards; each index must be {variable} plus an integer")
    if shift.head != "Number":
        raise InputError(
            f"this is a divide-and-conquer equation, because of {shown}; each index must be {variable} plus an integer"
        )
    if shift.args[1] != 1:
        raise InputError(f"the shift in {shown} is not an integer")
    if abs(shift.args[0]) > limits.SHIFT:
        raise InputError(f"the shift in {shown} is larger than {limits.SHIFT}, which is the limit")
    return int(shift.args[0])
