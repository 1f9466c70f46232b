"""From expressions to exact algebra: constants, rational functions and sums of hypergeometric terms."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from solver import limits
from solver.algebra import QQ, Element, Field, Fraction, Rational, Scalar
from solver.algebra.heights import logarithm
from solver.budgets.evaluation import LOW_ROOT
from solver.errors import InputError
from solver.formulas import expr as ex
from solver.formulas import finite
from solver.formulas.cases import chosen_case
from solver.formulas.constants import constant_expr, plain_constant, split_exponent
from solver.formulas.expr import Expr
from solver.formulas.functions.registry import having
from solver.formulas.lifting.elementary import elementary_value, exponential_value
from solver.formulas.lifting.sizes import check_degree, check_power, check_product
from solver.formulas.q_series import q_choose, q_length, q_rising, q_terminating

Lifted = TypeVar("Lifted")
_RATIONAL_HEADS = frozenset({"Add", "Mul", "Pow", *finite.PRODUCTS})
_DEGREES = frozenset(ex.integers(range(2, 64)))


class NotExactError(Exception):
    """The expression is not of the class that was asked for."""

    def __init__(self, expr: Expr) -> None:
        super().__init__(expr)
        self.expr = expr


class NewConstantError(NotExactError):
    """The expression is a constant that the field lacks."""


class IndependentConstantError(NewConstantError):
    """The constant should join the field as a generator of its own, whatever its form."""


def if_exact(lift: Callable[[Expr], Lifted], e: Expr) -> Lifted | None:
    """None if the expression is not of the class. A new constant is still asked for."""
    try:
        return lift(e)
    except NewConstantError:
        raise
    except NotExactError:
        return None


def integer_coefficients(e: Expr, variable: Expr) -> list[int] | None:
    """Those of a polynomial that is written term by term, as the coefficients of most recurrences are."""
    coefficients: list[int] = []
    for term in ex.summands(e):
        c, degree = 1, 0
        for factor in term.args if term.head == "Mul" else (term,):
            if factor.head == "Number" and factor.args[1] == 1:
                c *= factor.args[0]
            elif factor == variable:
                degree += 1
            elif factor.head == "Pow" and factor.args[0] == variable and factor.args[1] in _DEGREES:
                degree += factor.args[1].args[0]
            else:
                return None
        if degree >= len(coefficients):
            coefficients += [0] * (degree + 1 - len(coefficients))
        coefficients[degree] += c
    return coefficients


class Scope:
    """A field with the meanings of symbols and of constants such as pi or sqrt(2)."""

    def __init__(self, field: Field, meanings: Mapping[Expr, Element], variable: Expr | None = None) -> None:
        self.field, self.meanings, self.variable = field, meanings, variable

    def at(self, value: Scalar, symbol: Expr | None = None) -> Scope:
        """The scope in which the variable, or another symbol, has this value."""
        symbol = symbol or self.variable
        assert symbol is not None
        return type(self)(
            self.field, {**self.meanings, symbol: self.field(value)}, None if symbol == self.variable else self.variable
        )

    def constant(self, e: Expr) -> Element:
        """The value of an expression that is free of the variable."""
        value: Fraction | Element = self._lift(e)
        if isinstance(value, Fraction):
            if not value.is_constant:
                raise NotExactError(e)
            return value.num[0]
        return value

    def rational(self, e: Expr) -> Fraction:
        """A rational function of the variable."""
        if self.field is QQ and self.variable is not None and (listed := integer_coefficients(e, self.variable)):
            return Fraction(QQ, QQ.poly(listed))
        value = self._lift(e)
        return value if isinstance(value, Fraction) else Fraction.constant(self.field, value)

    def gaps(self, e: Expr) -> set[int]:
        """The integers at which a rational function, as it is written, divides by zero; also where that cancels."""
        found, nodes = set[int](), [e]
        for head, args in nodes:
            if head in _RATIONAL_HEADS:
                nodes += args
                if head == "Pow" and args[1].head == "Number" and args[1].args[0] < 0:
                    found.update(self.field.integer_roots(self.rational(args[0]).num))
        return found

    def linear(self, e: Expr) -> tuple[Element, Element]:
        """The slope and the intercept of a linear function of the variable."""
        f = self.rational(e)
        if not f.is_polynomial or f.num.degree() > 1:
            raise NotExactError(e)
        return f.num[1], f.num[0]

    def _lift(self, e: Expr) -> Any:
        """An element, or a Fraction if the variable occurs."""
        head = e.head
        if head == "Number":
            return self.field(e.args[0] if e.args[1] == 1 else Rational(*e.args))
        if head == "Add" and self.meanings and (total := self._abbreviation(e)) is not None:
            rest = (self._lift(arg) for arg in e.args if arg not in total.args)
            return self._combine(True, [self.meanings[total], *rest])
        if head in ("Add", "Mul"):
            return self._combine(head == "Add", [self._lift(arg) for arg in e.args])
        if e == self.variable:
            return Fraction(self.field, self.field.x)
        if e in self.meanings:
            return self.meanings[e]
        if head in ex.LEAVES or head == "CRootOf":
            raise NewConstantError(e)
        return self._power(e) if head == "Pow" else self._function(e)

    def _abbreviation(self, e: Expr) -> Expr | None:
        """A part of the sum that is one generator of the field."""
        return next((s for s in self.meanings if s.head == "Add" and all(arg in e.args for arg in s.args)), None)

    def _combine(self, adding: bool, values: list[Any]) -> Any:
        result = values[0]
        for value in values[1:]:
            a, b = (value, result) if isinstance(value, Fraction) else (result, value)
            if not adding or (isinstance(a, Fraction) and not a.is_polynomial):
                check_product(self.field, a, b)
            result = a + b if adding else a * b
        return result

    def _power(self, e: Expr) -> Any:
        exponent = self.constant(e.args[1])
        k = self.field.integer(exponent)
        if k is not None:
            base = self._lift(e.args[0])
            check_power(self.field, base, k)
            return base**k
        return self.power(e.args[0], exponent)

    def power(self, base: Expr, exponent: Element) -> Element:
        """A constant to a constant power, split into powers of as few new constants as possible."""
        if base != ex.EULER and (rational := self.field.rational(self.constant(base))) is not None:
            base = ex.number(rational)
        result = self.field.one
        for count, unit in self._exponent_parts(base, exponent):
            root = ex.power(base, constant_expr(self.field, unit))
            if base == ex.EULER and (known := exponential_value(self, unit)) is not None:
                value = known
            elif unit == 1 or root.head != "Pow":
                value = self.constant(root)
            else:
                value = self.meanings[root] if root in self.meanings else self._from_known_root(root)
            check_power(self.field, value, count)
            result *= value**count
        return result

    def _exponent_parts(self, base: Expr, exponent: Element) -> list[tuple[int, Element]]:
        """A fraction with a large denominator stays whole, and for E it keeps its integer part."""
        parts = split_exponent(self.field, exponent)
        numbers = [q * count for count, unit in parts if (q := self.field.rational(unit)) is not None]
        if not numbers or numbers[-1].q <= LOW_ROOT:
            return parts
        whole = [sum(numbers, QQ.zero)] if base == ex.EULER else numbers
        others = [(count, unit) for count, unit in parts if self.field.rational(unit) is None]
        return [*others, *((int(q), self.field.one) if q.q == 1 else (1, self.field(q)) for q in whole)]

    def _from_known_root(self, e: Expr) -> Element:
        """b^(kq) as a power of b^q; or the same power of a sum that is spelled otherwise."""
        for known, value in self.meanings.items() if e.args[0].head == "Add" else ():
            if (
                known.head == "Pow"
                and known.args[1] == e.args[1]
                and not self.constant(ex.sub(known.args[0], e.args[0]))
            ):
                return value
        for known, value in self.meanings.items() if e.args[1].head == "Number" else ():
            if known.head == "Pow" and known.args[0] == e.args[0]:
                k = ex.div(e.args[1], known.args[1])
                if k.head == "Number" and k.args[1] == 1 and abs(k.args[0]) <= limits.DEGREE:
                    return value ** int(k.args[0])
        raise self._new(e)

    def _new(self, e: Expr) -> NotExactError:
        """The error that asks for a constant, written with the values of the symbols in it."""
        names = [ex.symbol(name) for name in ex.free_names(e)]
        if self.variable in names:
            return NotExactError(e)
        known = {s: constant_expr(self.field, self.meanings[s]) for s in names if s in self.meanings}
        return NewConstantError(ex.substitute(e, known))

    def _function(self, e: Expr) -> Any:
        if e.head in ("Sum", "Product"):
            return self._fold(e)
        if e.head == "Integral":
            raise self._new(e)
        if e.head == "hyper":
            return self._series(e)
        if e.head in having("q_analogue"):
            return self._q_analogue(e)
        if e.head == "Piecewise":
            return self._lift(chosen_case(e, lambda *pair: not self._sign(*pair), lambda *pair: self._sign(*pair) >= 0))
        if e.head == "Tuple":
            raise InputError("a list stands where a number is expected")
        if e.head in finite.PRODUCTS and (k := self._count(e.args[1])) is not None:
            a = self._lift(e.args[0])
            check_power(self.field, a + abs(k), k)
            one = Fraction.constant(self.field, 1) if isinstance(a, Fraction) else self.field.one
            return finite.PRODUCTS[e.head](a, k, one)
        args = [self.constant(arg) for arg in e.args]
        rationals = [self.field.rational(a) for a in args]
        first = self._count(e.args[0]) if e.head in finite.SEQUENCES or e.head in finite.POLYNOMIALS else None
        if all(q is not None for q in rationals):
            if e.head in finite.ROUNDINGS:
                return self.field(finite.ROUNDINGS[e.head](*rationals))
            if e.head in finite.SEQUENCES and first is not None:
                return self.field(finite.SEQUENCES[e.head](first, *rationals[1:]))
        if e.head in finite.POLYNOMIALS and first is not None and first >= 0:
            return self.field(finite.POLYNOMIALS[e.head](first, self.field.one, *args[1:]))
        return elementary_value(self, e.head, args)

    def _sign(self, a: Expr, b: Expr) -> int:
        """That of a constant a - b, which must be real and free of parameters."""
        if not (value := self.constant(difference := ex.sub(a, b))):
            return 0
        if ex.free_names(constant_expr(self.field, value)):
            raise NotExactError(difference)
        size = abs(q) if (q := self.field.rational(value)) is not None else elementary_value(self, "Abs", [value])
        return 1 if value == size else -1

    def opaque(self, e: Expr) -> Element:
        """The meaning of a constant that has no simpler parts."""
        if e not in self.meanings:
            raise NewConstantError(e)
        return self.meanings[e]

    def _count(self, e: Expr) -> int | None:
        k = self.field.integer(self.constant(e))
        if k is not None and abs(k) > limits.INDEX:
            raise InputError(f"a function's argument is larger than {limits.INDEX}, which is the limit")
        return k

    def _fold(self, e: Expr) -> Any:
        index, low, high = e.args[1].args
        first, last = self._count(low), self._count(high)
        if first is None or last is None or last < first - 1:
            raise NotExactError(e)
        check_degree(last - first)
        values = [self.at(k, index)._lift(e.args[0]) for k in range(first, last + 1)]
        return self._combine(e.head == "Sum", [self.field(int(e.head == "Product")), *values])

    def _series(self, e: Expr) -> Element:
        upper, lower = ([self.constant(a) for a in side.args] for side in e.args[:2])
        length = finite.series_length(*([self.field.integer(a) for a in side] for side in (upper, lower)))
        if length is None:
            raise self._new(e)
        check_degree(length)
        return finite.terminating(upper, lower, self.constant(e.args[2]), length, self.field.one)

    def _q_analogue(self, e: Expr) -> Any:
        field, one = self.field, self.field.one
        if e.head == "qhyper":
            upper, lower = ([self.constant(a) for a in side.args] for side in e.args[:2])
            q, z = map(self.constant, e.args[2:])
            length = q_length(*([logarithm(field, q, 1 / a) if a else None for a in side] for side in (upper, lower)))
            if length is None:
                sides = (ex.call("Tuple", *(plain_constant(field, a) for a in side)) for side in (upper, lower))
                return self.opaque(ex.call(e.head, *sides, plain_constant(field, q), plain_constant(field, z)))
            check_power(field, q, length * length)
            return q_terminating(upper, lower, q, z, length, one)
        if len(e.args) < 3 or (k := self._count(e.args[2 if e.head == "qp" else 1])) is None:
            values = [self.constant(arg) for arg in e.args]
            for known in self.meanings if len(values) == 2 else ():  # endless products that differ by a finite one
                if known.head == e.head and len(known.args) == 2 and self.constant(known.args[1]) == values[1]:
                    first = self.constant(known.args[0])
                    if first and (k := logarithm(field, values[1], values[0] / first)) is not None:
                        return self.meanings[known] / q_rising(first, values[1], k, one)
            return elementary_value(self, e.head, values)
        a, written = e.args[0], e.args[1 if e.head == "qp" else 2]
        m, base = None if e.head == "qp" else self._count(a), self.constant(written)
        check_power(field, base, k * k // 2 if m is None else k * (m - k))
        if e.head == "qp":
            return q_rising(self.constant(a), base, k, one)
        if m is not None or k < 0:
            return q_choose(m or 0, k, base, one)
        return q_rising(self.power(written, self.constant(a) - k + 1), base, k, one) / q_rising(base, base, k, one)
