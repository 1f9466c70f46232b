"""A formula in mpmath's own arithmetic and functions, as someone would evaluate it who was given its text."""

from __future__ import annotations

import cmath
import sys
from collections.abc import Mapping
from functools import cache
from typing import Any

from solver.algebra import Rational
from solver.algebra.work import spend
from solver.budgets.evaluation import LAGUERRE_ERROR, LAGUERRE_STEPS, TERM_WORK
from solver.formulas import finite
from solver.formulas.expr import Expr
from solver.formulas.finite import PoleError, UndefinedError
from solver.formulas.functions.registry import FUNCTIONS, having
from solver.formulas.numeric.evaluator import Evaluator
from solver.formulas.numeric.walk import Value

Values = Mapping[str, Value]
_FLOATING = FUNCTIONS.keys() - {*finite.ROUNDINGS, *having("q_analogue")}


class FloatEvaluator(Evaluator):
    """Only indices, limits, exponents and roundings are exact.

    So is a function where mpmath has none, or another convention: at a negative integer. A q-series is exact too,
    as mpmath does not see where it ends.
    """

    def __call__(self, e: Expr, values: Values) -> Value:
        self._float = self.mp.mpf
        try:
            result = self._floating(e, values)
        except (ZeroDivisionError, ValueError) as error:
            raise UndefinedError(finite.cause_of(error)) from error
        self._check_finite(result)
        return result

    def _floating(self, e: Expr, values: Values) -> Value:
        head, args = e.head, e.args
        if head == "Number":
            return self._float(args[0]) if args[1] == 1 else self._float(args[0]) / args[1]
        if head == "Symbol":
            return self.inexact(values[args[0]])
        if head == "Add" or head == "Mul":
            result = self._floating(args[0], values)
            for arg in args[1:]:
                part = self._floating(arg, values)
                result = result + part if head == "Add" else result * part
            return result
        if head == "Pow":
            return self._raised(args[0], args[1], values)
        if head == "Sum" or head == "Product":
            return self._folded(e, values)
        if head == "Piecewise":
            return self._floating(self.case_of(e, values), values)
        if head == "RootSum":
            root, body = args[1].args
            roots = self._roots(self._coefficients(args[0], root, values))
            return self.mp.fsum([self._floating(body, {**values, root.args[0]: x}) for x in roots])
        if head in _FLOATING:
            try:
                return self._called(e, values)
            except (UndefinedError, ZeroDivisionError, ValueError):
                pass
        return self.inexact(self._value(e, values))

    def _raised(self, base: Expr, exponent: Expr, values: Values) -> Value:
        if exponent.head == "Number" and exponent.args[1] == 1:
            k = exponent.args[0]
        elif type(value := self._value(exponent, values)) is Rational and value.q == 1:
            k = int(value.p)
        else:
            return self._power(self._floating(base, values), value)
        try:
            return self._floating(base, values) ** k
        except PoleError:
            if k >= 0 or base.head not in ("factorial", "gamma"):
                raise
            return self._float(0)

    def _folded(self, e: Expr, values: Values) -> Value:
        body, (index, low, high) = e.args[0], e.args[1].args
        first, last = self.limits_of(low, high, values)
        spend(TERM_WORK * (last + 1 - first))
        parts = [self._floating(body, {**values, index.args[0]: Rational(k)}) for k in range(first, last + 1)]
        return self.mp.fsum(parts) if e.head == "Sum" else self.mp.fprod(parts)

    def _called(self, e: Expr, values: Values) -> Value:
        """Raises UndefinedError if mpmath is not to be asked."""
        if e.head == "hyper":
            upper, lower = ([self._value(a, values) for a in side.args] for side in e.args[:2])
            guarded, args = lower, [*(tuple(map(self.inexact, side)) for side in (upper, lower))]
            args.append(self._floating(e.args[2], values))
        else:
            guarded = [self._value(arg, values) for arg in e.args]
            args = [*map(self.inexact, guarded)]
        for a in guarded:
            if type(a) is Rational and a < (e.head == "hyper") and a.q == 1:
                raise UndefinedError("an argument is a negative integer")
        return self._apply(e.head, *args)


class DoubleEvaluator(FloatEvaluator):
    """In ``mpmath.fp``, whose numbers are the machine's. They may overflow, and a sum that cancels may be far off.

    A special function is left to the context of arbitrary precision, which says if it does not converge.
    """

    def __init__(self) -> None:
        super().__init__(sys.float_info.mant_dig)

    @property
    def mp(self) -> Any:
        return _doubles()

    def inexact(self, value: Value) -> Value:
        return float(value) if type(value) is Rational else value

    def _check_finite(self, value: Value) -> None:
        if not cmath.isfinite(value):
            raise OverflowError

    def _apply(self, name: str, *args: Any) -> Value:
        for arg in args:  # a product overflows silently, and mpmath's routines expect no infinity
            self._check_finite(sum(arg) if type(arg) is tuple else arg)
        if name in _routines_in_doubles() or (name == "hyper" and any(map(self.mp.isnpint, args[0]))):
            return super()._apply(name, *args)
        wide = Evaluator(self.bits)
        convert = wide.mp.convert
        return _double(wide._apply(name, *[(*map(convert, a),) if type(a) is tuple else convert(a) for a in args]))

    def _integral(self, e: Expr, values: Values) -> Value:
        return _double(Evaluator(self.bits)._integral(e, values))

    def _roots(self, coefficients: list[Value]) -> list[Value]:
        """Each by Laguerre's method from near zero, so that the small ones are divided out first."""
        listed, roots = [*map(self.inexact, reversed(coefficients))], []
        while (degree := len(listed) - 1) > 0:
            x = 0.3 + 0.2j
            for count in range(1, LAGUERRE_STEPS):
                value = slope = bend = 0j
                for c in listed:
                    value, slope, bend = value * x + c, slope * x + value, bend * x + slope
                spread = cmath.sqrt((degree - 1) * ((degree - 1) * slope * slope - 2 * degree * value * bend))
                step = value and degree * value / max(slope + spread, slope - spread, key=abs)
                x -= step if count % 8 else step / 2  # which breaks a cycle
                if abs(step) <= abs(x) * LAGUERRE_ERROR:
                    break
            roots.append(x)
            for i in range(1, degree):
                listed[i] += listed[i - 1] * x
            listed.pop()
        return roots


@cache
def _doubles() -> Any:
    import mpmath

    return mpmath.fp


@cache
def _routines_in_doubles() -> frozenset[str]:
    """Constants, powers, and the elementary functions and polynomials that ``mpmath.fp`` has."""
    routines = {name: FUNCTIONS[name].evaluate.get("mpmath") for name in having("elementary", "polynomial")}
    return frozenset({"pi", "E", "I", "Pow", "sqrt", *(f for f in routines if hasattr(_doubles(), str(routines[f])))})


def _double(value: Value) -> Value:
    return complex(value) if value.imag else float(value.real)
