"""The values of an entry's formulas: exact where they are rational, and otherwise in balls."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import reduce
from itertools import count
from operator import add, mul
from typing import NamedTuple

from solver import limits
from solver.algebra import QQ, Rational, integers
from solver.algebra.work import spend
from solver.budgets import terms_of_entries as budgets
from solver.entries.expansion import coefficient
from solver.errors import InputError, UnsolvedError
from solver.formulas import expr as ex
from solver.formulas import finite
from solver.formulas.expr import UNDEFINED, Expr
from solver.formulas.finite import UndefinedError
from solver.formulas.functions.arithmetic import ArithmeticFunction, arithmetic, numbered
from solver.formulas.functions.templates import tree
from solver.formulas.lifting.scope import NotExactError
from solver.formulas.numeric.evaluator import BallEvaluator
from solver.formulas.numeric.walk import NoiseError, Value
from solver.recurrences.claims import OWN, Entry
from solver.recurrences.definition import VARIABLE

# Conventions other than the usual ones.
ZERO_BEFORE = "terms before the offset, and between indices, are 0"
ZERO_BINOMIAL = "binomial(m, k) = 0 unless m and k are natural numbers"
MIRRORED = "binomial(m, k) = binomial(m, m - k) for k < 0"
BACKWARDS = "a sum or product from a to b < a - 1 is the inverse of that from b + 1 to a - 1"


class MissingError(UndefinedError):
    """A term is not known."""


class Layout(NamedTuple):
    """How a table lies in a sequence: by "rows", or by antidiagonals "upwards" or "downwards", from T(n, k) on."""

    order: str
    n: int
    k: int

    def place(self, n: int, k: int) -> int | None:
        row, column = n - self.n, k - self.k
        if self.order != "rows":
            row, column = row + column, column if self.order == "upwards" else row
        return row * (row + 1) // 2 + column if 0 <= column <= row else None


def layouts(entry: Entry) -> list[Layout]:
    """Those that its name allows, the likeliest first."""
    name, first = entry.name.text.lower() if entry.name else "", entry.offset
    corners = dict.fromkeys([(first, first), (first, 0), (first, 1), (0, 0), (1, 1), (1, 0), (0, 1)])
    orders = ["upwards", "downwards", "rows"] if re.search("diagonals|square|rectang", name) else ["rows"]
    orders += ["upwards", "downwards"] * (len(orders) == 1 and "triang" not in name)
    return [Layout(order, *corner) for corner in corners for order in orders]


@dataclass(frozen=True)
class Setting:
    """All that a value depends on beside the formula. Sequences go by their heads."""

    sequences: Mapping[str, Entry]
    auxiliary: Mapping[str, Expr] = field(default_factory=dict)
    layouts: Mapping[str, Layout] = field(default_factory=dict)
    shifts: Mapping[str, int] = field(default_factory=dict)  # of indices
    conventions: frozenset[str] = frozenset()
    changed: Mapping[int, int] = field(default_factory=dict)  # terms of the entry's own sequence


class Terms(BallEvaluator):
    """It notes the conventions that it has ``met``, the own terms that it has ``used``, and whether it ``guessed``."""

    def __init__(self, bits: int, setting: Setting) -> None:
        super().__init__(bits)
        self.setting, self.met, self.used, self.guessed = setting, set[str](), set[int](), False
        self._depth = 0  # of sums

    def _under(self, convention: str) -> bool:
        self.met.add(convention)
        return convention in self.setting.conventions

    def _value(self, e: Expr, values: Mapping[str, Value]) -> Value:
        if e.head == "Symbol":
            if e.args[0] not in values:  # a sign binds it that has no rule here
                raise UndefinedError(f"the expression in {e.args[0]} is not evaluated")
            return values[e.args[0]]
        value = _SPECIAL.get(e.head, BallEvaluator._value)(self, e, values)
        spend(2 + (value.height_bits() >> 9) if type(value) is Rational else 4 + (self.bits >> 7) ** 2)
        return value

    def holds(self, condition: Expr, values: Mapping[str, Value]) -> bool:
        head, args = condition
        if head in ("And", "Or", "Constant"):
            return head == "Constant" or (all if head == "And" else any)(self.holds(arg, values) for arg in args)
        left, right = self._alike([self._value(arg, values) for arg in args])
        sign = self._sign(self._snapped(left - right))
        return sign in {"Eq": (0,), "Ne": (-1, 1), "Lt": (-1,), "Le": (-1, 0), "Gt": (1,), "Ge": (0, 1)}[head]

    def _case(self, e: Expr, values: Mapping[str, Value]) -> Value:
        for value, condition in (case.args for case in e.args):
            if self.holds(condition, values):
                return self._value(value, values)
        raise MissingError("no case applies")

    def rational(self, e: Expr) -> Rational | None:
        """The value of a constant, if it is rational."""
        return value if not ex.free_names(e) and type(value := self(e, {})) is Rational else None

    def _coefficient(self, e: Expr, values: Mapping[str, Value]) -> Value:
        f, x, power = ex.substitute(e, {ex.symbol(name): ex.number(value) for name, value in values.items()}).args
        try:
            found = coefficient(ex.substitute(f, {x: VARIABLE}), self._integer(power, {}), self.rational, self._memo)
        except (InputError, UnsolvedError, NotExactError) as error:
            raise UndefinedError(str(error)) from None
        return self._value(found, {})

    def _integral(self, e: Expr, values: Mapping[str, Value]) -> Value:
        """Its error may be only an estimate."""
        from solver.formulas.numeric.quadrature import Quadrature

        return Quadrature(e, values, BallEvaluator, self.bits).value()[0]

    def _long(self, e: Expr, values: Mapping[str, Value]) -> Value:
        """A hypergeometric series or a q-product, whose length is at most that of an argument."""
        parts = (
            part
            for arg in e.args[: -1 if e.head == "hyper" else None]
            for part in (arg.args if arg.head == "Tuple" else [arg])
        )
        sizes = [abs(int(v.floor())) for part in parts if type(v := self._value(part, values)) is Rational]
        length = min(max(sizes, default=0), limits.INDEX)
        spend(4 * length + (length**2 >> 8 if e.head == "hyper" else length**3 >> 10))
        return BallEvaluator._value(self, e, values)

    def _refused(self, e: Expr, _: Mapping[str, Value]) -> Value:
        raise UndefinedError("it holds a list or a series where a number is needed")

    def _snapped(self, value: Value) -> Value:
        """The integer that a narrow ball holds. No precision can show that it is that integer."""
        if type(value) is Rational or not value.contains_integer():
            return value
        if not value.rad() < 2.0**-budgets.AGREEMENT_BITS:
            raise NoiseError("a value cannot be told from an integer")
        self.guessed = True
        return Rational(value.unique_fmpz())

    def _product(self, factors: Sequence[Expr], values: Mapping[str, Value]) -> Value:
        """In a sum, zero times an unknown term is zero."""
        try:
            return super()._product(factors, values)
        except MissingError:
            for factor in factors if self._depth else ():
                with suppress(MissingError):
                    if UNDEFINED not in "".join(ex.heads(factor)) and self._value(factor, values) == 0:
                        return QQ.zero
            raise

    def _power(self, base: Value, exponent: Value) -> Value:
        if type(base) is Rational and type(exponent) is Rational and base.height_bits() > 1:
            spend(min(base.height_bits() * abs(int(exponent.floor())) >> 9, budgets.WORK // 50))
        return super()._power(base, exponent)

    def _function(self, name: str, args: list[Value]) -> Value:
        if name.startswith(UNDEFINED):
            return self._term(name, [self._snapped(arg) for arg in args])
        if name in ("floor", "ceiling", "Mod", "KroneckerDelta") or name in arithmetic():
            return self._discrete(name, [self._snapped(arg) for arg in args])
        if name == "binomial" and all(type(arg) is Rational for arg in args):
            m, k = args
            if (m < 0 or m.q != 1 or k.q != 1) and self._under(ZERO_BINOMIAL):
                return QQ.zero
            is_whole = m.q == k.q == 1
            args = [m, m - k] if is_whole and (0 <= m < 2 * k or (k <= m < 0 and self._under(MIRRORED))) else args
        size = args[name in finite.PRODUCTS] if name not in finite.ROUNDINGS else None
        if type(size) is Rational and (steps := abs(int(size.floor()))) < budgets.WORK:
            spend((steps >> 3) + (steps**2 >> 14) if name in ("binomial", "factorial", "gamma") else 3 * steps)
        return super()._function(name, args)

    def _discrete(self, name: str, args: list[Value]) -> Value:
        if all(type(arg) is Rational for arg in args):
            return finite.ROUNDINGS[name](*args) if name in finite.ROUNDINGS else self._known(arithmetic()[name], args)
        if name == "Mod":
            a, b = self._alike(args)
            return a - b * self.inexact(self._function("floor", [a / b]))
        if name in ("floor", "ceiling", "primepi") and args[0].imag.contains(0):
            if (whole := args[0].real.floor().unique_fmpz()) is None:
                raise NoiseError("a value cannot be told from an integer")
            return self._discrete(name, [whole + Rational(1, 2)])
        raise UndefinedError(f"{name} is taken at a number that is not rational")

    def _known(self, function: ArithmeticFunction, args: list[Rational]) -> Value:
        args = [*args, *(self._value(e, {}) for e in function.defaults)][: len(function.arguments)]
        values = dict(zip(function.arguments, args, strict=True))
        if function.least is not None and "m" in values and (values["m"] < function.least or values["m"].q != 1):
            if self._under(ZERO_BEFORE):
                return QQ.zero
            raise UndefinedError(f"{function.name} has no value at {values['m']}")
        if (key := (function.name, *args)) not in self._memo:
            if function.routine:
                value = integers.routine(function.routine, *args)
            elif formula := function.multiplicative or function.additive:
                found = integers.factors(int(values["m"]))
                parts = [self._value(tree(formula), values | {"p": Rational(p), "e": Rational(e)}) for p, e in found]
                value = reduce(mul, parts, QQ.one) if function.multiplicative else sum(parts, QQ.zero)
            else:
                value = self._value(tree(function.definition or function.means), values)
            self._memo[key] = value
        return self._memo[key]

    def _term(self, head: str, args: list[Value]) -> Value:
        setting = self.setting
        if formula := setting.auxiliary.get(head):
            if (key := (head, *map(str, args))) not in self._memo:
                places = (place.args[0] for place in formula.args[0].args)
                self._memo[key] = self._value(formula.args[1], dict(zip(places, args, strict=True)))
            return self._memo[key]
        if any(type(arg) is not Rational or arg.q != 1 for arg in args):
            if self._under(ZERO_BEFORE):
                return QQ.zero
            raise MissingError("an index is not an integer")
        function, entry = numbered().get(head[1:]), setting.sequences.get(head)
        index = int(args[0]) + setting.shifts.get(head, 0)
        if function and len(function.arguments) - len(function.defaults) == len(args):
            return self._known(function, [Rational(index), *args[1:]])
        if entry is None or len(args) > 2:
            raise MissingError(f"the terms of {head[1:]} are not known")
        if len(args) == 2:
            layout = setting.layouts[head]
            if (place := layout.place(index, int(args[1]))) is None:
                if (head != OWN and layout.order == "rows" and index >= layout.n) or self._under(ZERO_BEFORE):
                    return QQ.zero
                raise MissingError("it needs terms outside the table")
            index = entry.offset + place
        if head == OWN and index in setting.changed:
            return Rational(setting.changed[index])
        if (value := term_of(entry, index)) is not None:
            if head == OWN:
                self.used.add(index)
            return Rational(value)
        if index < entry.offset and self._under(ZERO_BEFORE):
            return QQ.zero
        raise MissingError(f"it needs terms of {entry.id} that are not listed")

    def _within(self, e: Expr, values: Mapping[str, Value]) -> Value:
        self._depth += 1
        try:
            return self._folded(e, values)
        finally:
            self._depth -= 1

    def _folded(self, e: Expr, values: Mapping[str, Value]) -> Value:
        body, (index, low, high) = e.args[0], e.args[1].args
        operator, unit = (add, QQ.zero) if e.head == "Sum" else (mul, QQ.one)

        def term(k: int) -> Value:
            return self._value(body, {**values, index.args[0]: Rational(k)})

        def total(terms: Sequence[Value]) -> Value:
            return reduce(operator, self._alike([unit, *terms]))

        first, last = (None if "oo" in ex.heads(end) else self._integer(end, values) for end in (low, high))
        if first is None or last is None:
            start = first if first is not None else last + 1 if last is not None else 0
            ways = [(start, 1)] * (last is None) + [(start - 1, -1)] * (first is None)
            return total([part for way in ways for part in self._endless(term, count(*way), unit, values)])
        if last < first:
            if last == first - 1 or not self._under(BACKWARDS):
                return unit
            inverse = total([*map(term, range(last + 1, first))])
            return -inverse if e.head == "Sum" else 1 / inverse
        if first == 1 and body.head == "Piecewise" and body.args[-1].args[0] == ex.number(unit) and len(body.args) == 2:
            test = body.args[0].args[1]
            while test.head == "And":
                test = test.args[0]
            if test == ex.call("Eq", ex.call("Mod", high, index), ex.ZERO):
                return total([*map(term, integers.divisors(last))])
        return self._fold(e, values)

    def _integer(self, e: Expr, values: Mapping[str, Value]) -> int:
        if type(value := self._value(e, values)) is not Rational or value.q != 1:
            raise UndefinedError("a limit is not an integer")
        return int(value.p)

    def _endless(
        self, term: Callable[[int], Value], steps: count[int], unit: Rational, values: Mapping[str, Value]
    ) -> list[Value]:
        """The terms until they stay negligible, well past the size of the indices; and a ball for the rest."""
        reach = 2 * max((abs(int(v.floor())) for v in values.values() if type(v) is Rational), default=0)
        terms, quiet, small = list[Value](), 0, self.inexact(Rational(1, 2)) ** (self.bits // 2)
        while quiet < budgets.QUIET_TERMS or len(terms) < reach + budgets.QUIET_TERMS:
            if len(terms) > reach + 2 * self.bits:
                raise UndefinedError("an infinite sum or product converges too slowly")
            terms.append(term(next(steps)))
            quiet = quiet + 1 if abs(self.inexact(terms[-1]) - int(unit)) < abs(small) else 0
        if all(type(t) is Rational and t == unit for t in terms[-budgets.QUIET_TERMS :]):
            return terms
        return [*terms, (small * 2**16).union(small * -(2**16)) + int(unit)]


def term_of(entry: Entry, index: int) -> int | None:
    place = index - entry.offset
    return entry.terms[place] if 0 <= place < len(entry.terms) else entry.listed.get(index)


_SPECIAL: dict[str, Callable[[Terms, Expr, Mapping[str, Value]], Value]] = {
    "Sum": Terms._within,
    "Product": Terms._within,
    "Piecewise": Terms._case,
    **dict.fromkeys(("hyper", "qp", "qbinomial"), Terms._long),
    "Coefficient": Terms._coefficient,
    **dict.fromkeys(("Reversion", "Series", "Normal", "Tuple"), Terms._refused),
}
