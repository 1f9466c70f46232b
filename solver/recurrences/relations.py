"""Equations that are not one linear recurrence: systems, full history, nonlinear, divide and conquer.

The term x(m) of a sequence is ``term("x", m)``, an undefined function. Which kind the equations are of, and whether
they determine their sequences, is not decided here.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import field, replace
from typing import Any, NamedTuple

from solver import limits
from solver.errors import InputError
from solver.formulas import expr as ex
from solver.formulas.assumptions import Assumptions
from solver.formulas.expr import Expr
from solver.formulas.parsing.parser import UNKNOWN
from solver.formulas.text import expanded, text
from solver.formulas.writer import INDEX
from solver.records import record
from solver.recurrences.equation import Equation, linear_equation
from solver.recurrences.wording import range_of, with_heads, worded

_OPENING = re.compile(r"\w[^A-Za-z]")


class Relation(NamedTuple):
    """``expression`` = 0 for start <= n <= end, as far as those are stated. The end may be symbolic."""

    expression: Expr
    start: int | None = None
    end: Expr | None = None


class StatedValue(NamedTuple):
    sequence: str
    at: Expr  # an integer, infinity, or an expression in parameters
    value: Expr  # it may be linear in other terms


@record(frozen=True)
class Relations:
    """`read_source` reads its ``str`` back."""

    names: tuple[str, ...]  # in the order in which they are first named
    equations: tuple[Relation, ...]
    values: tuple[StatedValue, ...] = ()
    index: Expr = field(default=INDEX, compare=False)  # what the index was called
    vectors: Mapping[str, tuple[str, ...]] = field(default_factory=dict, compare=False)  # v, and its v1, v2, ...
    symbols: Mapping[str, Any] = field(default_factory=dict, compare=False)  # the caller's SymPy symbols and functions
    unread: Sequence[str] = field(default=(), compare=False)  # the text that was passed over
    readings: Sequence[str] = field(default=(), compare=False)  # how notation with several meanings was taken
    assumed: Assumptions = field(default=Assumptions(), compare=False)  # what is stated of the parameters

    def __str__(self) -> str:
        index = self.index if "n" in self.names else INDEX

        def shown(e: Expr) -> str:
            return worded(ex.substitute(e, {INDEX: index}) if index != INDEX else e, [index], self.names)

        lines = [
            f"{shown(e)} = 0{range_of(start, end and shown(end), index.args[0])}" for e, start, end in self.equations
        ]
        lines += [f"{name}({shown(at)}) = {shown(value)}" for name, at, value in self.values]
        lines[1:] = ["and " * (_OPENING.match(line) is None) + line for line in lines[1:]]  # or it may seem a remark
        return f"sequences {', '.join(self.names)}: " * (len(self.names) > 1) + "; ".join(lines)

    def terms(self, e: Expr) -> list[Expr]:
        """The terms of the sequences in an expression."""
        return list(terms_of(e, self.names))

    def rename(self, e: Expr) -> Expr:
        """An expression of the caller's, with a parameter n moved out of the index's way."""
        return Equation({}, index=self.index).rename(e)

    def with_values(self, values: Sequence[StatedValue]) -> Relations:
        """With more values, which are in the caller's own names."""
        known = {(name, at): value for name, at, value in self.values if not self.terms(value)}
        related = [stated for stated in self.values if self.terms(stated.value)]  # a term may stand in several
        for name, at, value in values:
            shown = f"{name}({text(at)[:40]})"
            if self.index.args[0] in ex.free_names(ex.call("Tuple", at, value)):
                raise InputError(f"{shown} must not depend on the index {self.index.args[0]}")
            if self.terms(at) or _degree(value, self.names) > 1:
                raise InputError(f"{shown} must be given by numbers and parameters, or be linear in other terms")
            for node in (*([] if at == ex.INFINITY else [term(name, at)]), *self.terms(value)):
                k = node.args[0]
                if not ex.free_names(k) and (k.head != "Number" or k.args[1] != 1 or abs(k.args[0]) > limits.INDEX):
                    raise InputError(
                        f"the index of {text(node)[:40]} must be an integer within ±{limits.INDEX}, or symbolic"
                    )
            if self.terms(value):
                related.append(StatedValue(name, self.rename(at), self.rename(value)))
            elif known.setdefault((name, self.rename(at)), self.rename(value)) != self.rename(value):
                raise InputError(f"{shown} is given twice, with different values")
        return replace(self, values=(*(StatedValue(*key, value) for key, value in known.items()), *related))

    @property
    def is_plain(self) -> bool:
        """Whether it is, or fails to be, one linear recurrence with values at integers."""
        ends = [*(at for _, at, _ in self.values), *(end for _, _, end in self.equations if end)]
        is_linear = all(_degree(e, self.names) < 2 for e, _, _ in self.equations)
        is_related = any(self.terms(value) for _, _, value in self.values)
        return len(self.names) == 1 and is_linear and all(e.head == "Number" for e in ends) and not is_related

    def as_equation(self) -> Equation:
        """The linear recurrence that plain relations are."""
        (name,), (e, start, end) = self.names, self.equations[0]
        if len(self.equations) > 1 or end is not None:
            raise InputError("there must be one recurrence for one sequence, and its range must have no end")
        stated = {at.args[0]: value for _, at, value in self.values}
        equation = linear_equation(with_heads(e, {ex.UNDEFINED + name: UNKNOWN}), name, start, stated)
        return replace(equation, index=self.index, symbols=self.symbols, unread=self.unread, readings=self.readings)

    @staticmethod
    def of(equation: Equation) -> Relations:
        name = equation.name
        left = (ex.mul(c, term(name, ex.add(INDEX, ex.number(k)))) for k, c in equation.coefficients.items())
        values = tuple(StatedValue(name, ex.number(k), value) for k, value in equation.initial.items())
        relation = Relation(ex.sub(ex.add(*left), equation.right), equation.start)
        return Relations(
            (name,), (relation,), values, equation.index, {}, equation.symbols, equation.unread, equation.readings
        )


def term(name: str, index: Expr) -> Expr:
    return ex.call(ex.UNDEFINED + name, index)


def is_term(e: Expr, names: Collection[str]) -> bool:
    return e.head[0] == ex.UNDEFINED and e.head[1:] in names


def terms_of(e: Expr, names: Collection[str]) -> Iterator[Expr]:
    return (node for node in ex.walk(e) if is_term(node, names))


def _degree(e: Expr, names: Collection[str]) -> int:
    """1 if it is linear in terms at constants and at shifts of ±n; 0 if it has no terms; else more."""
    if is_term(e, names):
        index = expanded(e.args[0])
        is_shift = any("n" not in ex.free_names(ex.add(index, n)) for n in (ex.ZERO, INDEX, ex.neg(INDEX)))
        return 1 if is_shift and not any(terms_of(index, names)) else 2
    degrees = [] if e.head in ex.LEAVES else [_degree(arg, names) for arg in e.args]
    return max(degrees) if e.head == "Add" else sum(degrees) * (1 if e.head == "Mul" else 2)


def find_variable(chains: Sequence[Sequence[Expr]], names: Collection[str]) -> Expr:
    """The index of some chains of equal expressions: the symbol on which most of their terms depend."""

    def carriers(e: Expr) -> Iterator[Expr]:
        if is_term(e, names) or (ex.bound_symbol(e) is not None and any(terms_of(e, names))):
            indices = ex.call("Tuple", *terms_of(e, names), *e.args[1:])
            yield from map(ex.symbol, sorted(ex.free_names(e) & ex.free_names(indices)))
        elif e.head not in ex.LEAVES:
            yield from (symbol for arg in e.args for symbol in carriers(arg))

    for node in (node for sides in chains for side in sides for node in terms_of(side, names)):
        if len(node.args) != 1:
            raise InputError(f"this is a two-variable equation: {node.head[1:]} must have exactly one index")
    coupling = [sides for sides in chains if _stated(sides, names) is None] or chains
    counts = Counter(symbol for sides in coupling for side in sides for symbol in carriers(side))
    if not counts:
        raise InputError("no equation has a term whose index is a variable, such as a(n)")
    return max(counts, key=lambda symbol: (counts[symbol], symbol == INDEX))


def _stated(sides: Sequence[Expr], names: Collection[str]) -> list[StatedValue] | None:
    """The values in a chain of terms and one expression without any."""
    named = [side for side in sides if is_term(side, names)]
    others = [side for side in sides if side not in named]
    if not named or len(others) != 1 or any(terms_of(others[0], names)):
        return None
    return [StatedValue(side.head[1:], side.args[0], others[0]) for side in named]


def stated_values(sides: Sequence[Expr], names: Collection[str], index: Expr) -> list[StatedValue] | None:
    """The values that a chain of equal expressions states; None if its terms depend on the index."""
    nodes = [node for side in sides for node in ex.walk(side)]
    terms = list(dict.fromkeys(node for node in nodes if is_term(node, names)))
    holders = [node for node in nodes if ex.bound_symbol(node) is not None and any(terms_of(node, names))]
    if any(index.args[0] in ex.free_names(node) for node in (*terms, *holders)):
        return None
    if (values := _stated(sides, names)) is not None:
        return values
    if terms and len(sides) < 3 and not holders and _degree(e := zero_of(sides), names) == 1:  # such as 2 a(0) - a(1)
        zeros, own = dict.fromkeys(terms, ex.ZERO), terms[0]
        factor = expanded(ex.sub(ex.substitute(e, zeros | {own: ex.ONE}), ex.substitute(e, zeros)))
        if factor != ex.ZERO:
            return [
                StatedValue(
                    own.head[1:], own.args[0], ex.div(ex.sub(ex.ZERO, ex.substitute(e, {own: ex.ZERO})), factor)
                )
            ]
    shown = " = ".join(worded(side, sequences=names) for side in sides)[:60]
    raise InputError(f"{shown} is neither an equation in {index.args[0]} nor a linear condition on some terms")


def zero_of(sides: Sequence[Expr]) -> Expr:
    """The expression that an equation sets to zero."""
    if len(sides := list(dict.fromkeys(sides)) if len(sides) > 2 else sides) > 2:
        raise InputError("a recurrence must have a single '='")
    return ex.sub(*sides) if len(sides) == 2 else sides[0]


def related(
    names: Sequence[str], equations: Sequence[Relation], values: Sequence[StatedValue], index: Expr
) -> Relations:
    """The relations of equations and values that are in the caller's own names."""
    if max(len(names), len(equations)) > limits.SEQUENCES:
        raise InputError(f"there are more than {limits.SEQUENCES} sequences or equations, which is the limit")
    for e, _, end in equations:
        if not any(terms_of(e, names)):
            raise InputError("an equation has no term of a sequence, such as a(n), or they all cancel")
        if end is not None and (index.args[0] in ex.free_names(end) or any(terms_of(end, names))):
            raise InputError(f"the end of a range must depend neither on {index.args[0]} nor on a term")
        for shift in (ex.sub(expanded(node.args[0]), index) for node in terms_of(e, names)):
            if shift.head == "Number" and abs(shift.args[0]) > limits.SHIFT * shift.args[1]:
                raise InputError(f"a shift is larger than {limits.SHIFT}, which is the limit")
    if not equations:
        raise InputError("there are values, but no recurrence")
    blank = Relations(tuple(names), (), index=index)
    own = tuple(Relation(blank.rename(e), start, end and blank.rename(end)) for e, start, end in equations)
    return replace(blank, equations=own).with_values(values)
