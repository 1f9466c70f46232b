"""The walk that gives a formula its value: exact while it is rational, and otherwise in a subclass's numbers."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from typing import Any
from zlib import crc32

from solver import limits
from solver.algebra import QQ, Rational
from solver.algebra.heights import logarithm
from solver.algebra.work import spend
from solver.budgets.evaluation import Q_CIRCLE, TABULATED_POWERS, TERM_WORK
from solver.errors import LimitError
from solver.formulas import expr as ex
from solver.formulas import finite
from solver.formulas.cases import case_table, chosen_case
from solver.formulas.expr import UNDEFINED, Expr, free_names, summands
from solver.formulas.finite import PoleError, UndefinedError
from solver.formulas.numeric.residues import InexactError, residue, trace
from solver.formulas.q_series import q_choose, q_length, q_rising, q_terminating
from solver.formulas.text import is_negative, text

Value = Any
_EXACT = {Rational}


def _integer(value: Value) -> int | None:
    return int(value.p) if type(value) is Rational and value.q == 1 else None


class NoiseError(UndefinedError):
    """More precision may give a value."""


class Walk(ABC):
    """Evaluates expressions at one precision, and remembers partial sums and special values."""

    def __init__(self, bits: int) -> None:
        self.bits = bits
        self.vanishing: set[Expr] = set()  # the series that could not be told from zero
        self._memo: dict[Any, Any] = {}

    @abstractmethod
    def inexact(self, value: Value) -> Value:
        """The value as one of this kind of number."""

    @abstractmethod
    def is_zero(self, value: Value, scale: Value, bits: int) -> bool:
        """Whether an inexact value is zero, to so many bits of the scale."""

    @abstractmethod
    def _is_noise(self, total: Value, parts: list[Value]) -> bool:
        """Whether a sum cancels to its rounding error."""

    @abstractmethod
    def _check_finite(self, value: Value) -> None: ...

    @abstractmethod
    def _apply(self, name: str, *args: Any) -> Value:
        """A constant, a power or a function of the vocabulary, at inexact arguments."""

    @abstractmethod
    def _roots(self, coefficients: list[Value]) -> list[Value]: ...

    @abstractmethod
    def _integral(self, e: Expr, values: Mapping[str, Value]) -> Value: ...

    def __call__(self, e: Expr, values: Mapping[str, Value]) -> Value:
        """The value of an expression; raises UndefinedError where it has none."""
        try:
            result = self._value(e, values)
        except (ZeroDivisionError, ValueError) as error:
            raise UndefinedError(finite.cause_of(error)) from error
        if type(result) is not Rational:
            self._check_finite(result)
        return result

    def _alike(self, values: list[Value]) -> list[Value]:
        return values if set(map(type, values)) == _EXACT else list(map(self.inexact, values))

    def _value(self, e: Expr, values: Mapping[str, Value]) -> Value:
        head = e.head
        if head == "Number":
            return Rational(e.args[0]) if e.args[1] == 1 else Rational(*e.args)
        if head == "Symbol":
            return values[e.args[0]]
        if head == "Add":
            total = self._value(e.args[0], values)
            for arg in e.args[1:]:
                part = self._value(arg, values)
                total = total + part if type(part) is type(total) else self.inexact(total) + self.inexact(part)
            return total
        if head == "Mul":
            return self._product(e.args, values)
        if head == "Pow":
            if is_negative(e.args[1]):
                return self._reciprocal(e, values)
            return self._power(self._value(e.args[0], values), self._value(e.args[1], values))
        if head in _SPECIAL:
            return _SPECIAL[head](self, e, values)
        return self._function(head, [self._value(arg, values) for arg in e.args])

    def _product(self, factors: Sequence[Expr], values: Mapping[str, Value]) -> Value:
        """What stands above the bar comes first, so a series is seen to vanish even where the product has a pole."""
        exact, rest, found, below = QQ.one, None, [], []
        for e in factors:
            if e.head == "Number":
                exact = exact * e.args[0] if e.args[1] == 1 else exact * e.args[0] / e.args[1]
            elif e.head == "Pow" and is_negative(e.args[1]):
                below.append(e)
            else:
                found.append(self._value(e, values))
        for e in below:
            found.append(self._reciprocal(e, values))
        for factor in found:
            if type(factor) is Rational:
                exact *= factor
            else:
                rest = factor if rest is None else rest * factor
        if rest is None or not exact:
            return exact
        return rest if exact == 1 else rest * int(exact.p) if exact.q == 1 else rest * self.inexact(exact)

    def _reciprocal(self, e: Expr, values: Mapping[str, Value]) -> Value:
        """A power that is written below the bar. There, the pole of a factorial gives zero."""
        below = base = e.args[0]
        if e.args[1] != ex.MINUS_ONE:
            if id(e) not in self._memo:
                self._memo[id(e)] = (e, ex.power(base, ex.neg(e.args[1])))
            below = self._memo[id(e)][1]
        try:
            return 1 / self._divisor(below, values)
        except PoleError:
            if base.head not in ("factorial", "gamma"):
                raise
            return QQ.zero

    def _divisor(self, e: Expr, values: Mapping[str, Value]) -> Value:
        """A sum that cancels to rounding noise may be zero, and is nothing to divide by."""
        total = e.args[0] if e.head == "Pow" else e
        if total.head == "Add":
            parts = self._alike([self._value(arg, values) for arg in total.args])
            if type(parts[0]) is not Rational and self._is_noise(sum(parts), parts):
                raise NoiseError("a denominator cannot be told from zero")
            if total is e:
                return sum(parts[1:], parts[0])
        return self._value(e, values)

    def _power(self, base: Value, exponent: Value) -> Value:
        if type(base) is not Rational or base.height_bits() > 1:
            self._bound(exponent, limits.NUMBER_BITS // (base.height_bits() if type(base) is Rational else 1) * 4)
        if (k := _integer(exponent)) is not None:
            if type(base) is Rational or not 1 < k < TABULATED_POWERS:
                return base**k
            powers = self._memo.setdefault(("powers", id(base)), [base])  # a polynomial in a root needs them all
            while len(powers) < k:
                powers.append(powers[-1] * base)
            return powers[k - 1]
        if type(exponent) is Rational and exponent.q == 2:
            return self._apply("sqrt", self.inexact(base)) ** int(exponent.p)
        return self._apply("Pow", self.inexact(base), self.inexact(exponent))

    @staticmethod
    def _bound(value: Value, limit: int) -> None:
        if abs(value) > limit:
            raise LimitError("a value is too large to compute")

    def _function(self, name: str, args: list[Value]) -> Value:
        if name.startswith(UNDEFINED):
            return generic(f"{name}{[complex(self.inexact(arg)) for arg in args]}")
        for arg in args[1:] if name in finite.PRODUCTS else () if name in finite.ROUNDINGS else args[:1]:
            self._bound(arg, 10 * limits.INDEX)
        first, exact = _integer(args[0]), set(map(type, args)) == _EXACT
        if exact and name in finite.ROUNDINGS:
            return finite.ROUNDINGS[name](*args)
        if exact and first is not None and name in finite.SEQUENCES:
            return finite.SEQUENCES[name](first, *args[1:])
        if name in ("Min", "Max"):
            a, b = self._alike(args)
            return (a + b + self._apply("Abs", a - b) * (1 if name == "Max" else -1)) / 2
        one = QQ.one if exact else self.inexact(QQ.one)
        if name in finite.PRODUCTS and (k := _integer(args[1])) is not None:
            return finite.PRODUCTS[name](args[0], k, one)
        if name in finite.POLYNOMIALS and first is not None:
            return finite.POLYNOMIALS[name](first, one, *self._alike(args[1:]))
        return self._apply(name, *map(self.inexact, args))

    def _constant(self, e: Expr, _: Mapping[str, Value]) -> Value:
        return QQ.one if e.args[0] == "True" else self._apply(e.args[0])

    def _decimal(self, e: Expr, _: Mapping[str, Value]) -> Value:
        whole, _point, rest = e.args[0].partition(".")
        return self.inexact(Rational(int(whole + rest), 10 ** len(rest)))

    def _hyper(self, e: Expr, values: Mapping[str, Value]) -> Value:
        upper, lower = ([self._value(a, values) for a in side.args] for side in e.args[:2])
        z = self._value(e.args[2], values)
        length = finite.series_length([_integer(a) for a in upper], [_integer(b) for b in lower])
        if length is None:
            total = self._apply("hyper", *(tuple(map(self.inexact, side)) for side in (upper, lower)), self.inexact(z))
        else:
            self._bound(Rational(length), 10 * limits.INDEX)
            one, z, *both = self._alike([QQ.one, z, *upper, *lower])
            total = finite.terminating(both[: len(upper)], both[len(upper) :], z, length, one)
        if not total if type(total) is Rational else self._is_noise(total, [1]):
            self.vanishing.add(e)
        return total

    def _q_rising(self, e: Expr, values: Mapping[str, Value]) -> Value:
        a, q, *length = (self._value(arg, values) for arg in e.args)
        if length and (m := _integer(length[0])) is not None:
            self._bound(length[0], limits.INDEX)
            one, a, q = self._alike([QQ.one, a, q])
            return q_rising(a, q, m, one)
        a, q = self.inexact(a), self.inexact(q)
        return self._apply("qp", a, q) / (self._apply("qp", a * self._power(q, *length), q) if length else 1)

    def _q_binomial(self, e: Expr, values: Mapping[str, Value]) -> Value:
        m, k = (_integer(self._value(arg, values)) for arg in e.args[:2])
        if k is not None and (m is not None or k < 0):
            self._bound(Rational(abs(m or 0) + abs(k)), limits.INDEX)
            return q_choose(m or 0, k, *self._alike([self._value(e.args[2], values), QQ.one]))
        top, length, q = e.args
        first = ex.power(q, ex.add(ex.sub(top, length), ex.ONE))
        return self._value(ex.div(ex.call("qp", first, q, length), ex.call("qp", q, q, length)), values)

    def _q_hyper(self, e: Expr, values: Mapping[str, Value]) -> Value:
        upper, lower = ([self._value(a, values) for a in side.args] for side in e.args[:2])
        one, q, z, *both = self._alike([QQ.one, *(self._value(arg, values) for arg in e.args[2:]), *upper, *lower])
        upper, lower = both[: len(upper)], both[len(upper) :]
        if (length := q_length(*([self._q_end(a, q) for a in side] for side in (upper, lower)))) is None:
            return self._apply(
                "qhyper", *(tuple(map(self.inexact, s)) for s in (upper, lower)), *map(self.inexact, (q, z))
            )
        self._bound(Rational(length), limits.INDEX)
        return q_terminating(upper, lower, q, z, length, one)

    def _q_end(self, a: Value, q: Value) -> int | None:
        """The m with a q^m = 1. The sizes tell it, unless q lies on the unit circle."""
        if a == 0 or q == 0:
            return 0 if a == 1 else None
        if type(q) is Rational and abs(q) != 1:
            return logarithm(QQ, q, 1 / a)
        a, q = self.inexact(a), self.inexact(q)
        size, step = (complex(self._apply("log", x)).real for x in (a, q))
        tried = [round(-size / step)] if abs(step) > 2.0 ** -(self.bits // 2) else range(Q_CIRCLE)
        return next((m for m in tried if self.is_zero(a * q**m - 1, 1, self.bits // 2)), None)

    def limits_of(self, low: Expr, high: Expr, values: Mapping[str, Value]) -> tuple[int, int]:
        first, last = _integer(self._value(low, values)), _integer(self._value(high, values))
        if first is None or last is None or last < first - 1:
            raise UndefinedError("the limits are not integers, or run backwards")
        self._bound(last - first, 10 * limits.INDEX)
        return first, last

    def _fold(self, e: Expr, values: Mapping[str, Value]) -> Value:
        body, (index, low, high) = e.args[0], e.args[1].args
        first, last = self.limits_of(low, high, values)
        if id(e) not in self._memo:
            self._memo[id(e)] = (e, sorted(free_names(body) - {index.args[0]}))
        key = (id(e), first, *(str(values[name]) for name in self._memo[id(e)][1]))
        partial = self._memo.setdefault(key, [QQ.zero if e.head == "Sum" else QQ.one])
        spend(TERM_WORK * max(last + 2 - first - len(partial), 0))
        for k in range(first + len(partial) - 1, last + 1):
            a, b = self._alike([partial[-1], self._value(body, {**values, index.args[0]: Rational(k)})])
            partial.append(a + b if e.head == "Sum" else a * b)
        return partial[last - first + 1]

    def _definite(self, e: Expr, values: Mapping[str, Value]) -> Value:
        key = (e, *(str(values[name]) for name in sorted(free_names(e))))
        if key not in self._memo:
            self._memo[key] = self._integral(e, values)
        return self._memo[key]

    def _piecewise(self, e: Expr, values: Mapping[str, Value]) -> Value:
        return self._value(self.case_of(e, values), values)

    def case_of(self, e: Expr, values: Mapping[str, Value]) -> Expr:
        if id(e) not in self._memo:
            self._memo[id(e)] = (e, case_table(e))
        if table := self._memo[id(e)][1]:
            case: Expr = table[1].get(_integer(self._value(table[0], values)), e.args[-1].args[0])
            return case

        def difference(a: Expr, b: Expr) -> Value:
            left, right = self._alike([self._value(a, values), self._value(b, values)])
            return left - right

        def is_equal(a: Expr, b: Expr) -> bool:
            return self._sign(difference(a, b)) == 0

        return chosen_case(e, is_equal, lambda a, b: self._sign(difference(a, b)) >= 0)

    def _sign(self, value: Value) -> int:
        if type(value) is Rational:
            return (value > 0) - (value < 0)
        if self.is_zero(value, 1, self.bits // 2):
            return 0
        return 1 if self.is_zero(self._apply("Abs", value) - value, 1, self.bits // 2) else -1

    def _root_sum(self, e: Expr, values: Mapping[str, Value]) -> Value:
        variable, body = e.args[1].args
        name = variable.args[0]
        key = (e.args[0], *(str(values[other]) for other in sorted(free_names(e.args[0]) - {name})))
        if key not in self._memo:
            self._memo[key] = self._coefficients(e.args[0], variable, values)
        if type((listed := self._memo[key])[0]) is Rational:
            with suppress(InexactError):
                modulus = QQ.poly(listed)
                return trace(residue(body, variable, modulus, lambda part: self._value(part, values)), modulus)
        if (key := (*key, "roots")) not in self._memo:
            self._memo[key] = self._roots(listed)
        return sum(self.inexact(self._value(body, {**values, name: root})) for root in self._memo[key])

    def _coefficients(self, polynomial: Expr, variable: Expr, values: Mapping[str, Value]) -> list[Value]:
        """Those of a polynomial that is written as a sum of coefficients times powers."""
        coefficients: dict[int, Value] = {}
        for term in summands(polynomial):
            powers = [p for p in (term.args if term.head == "Mul" else (term,)) if variable in (p, p.args[0])]
            degree = 0 if not powers else 1 if powers[0] == variable else powers[0].args[1].args[0]
            value = self._value(term, {**values, variable.args[0]: QQ.one})
            a, b = self._alike([coefficients.get(degree, QQ.zero), value])
            coefficients[degree] = a + b
        return self._alike([coefficients.get(i, QQ.zero) for i in range(max(coefficients) + 1)])

    def _indexed_root(self, e: Expr, _: Mapping[str, Value]) -> Value:
        (name,) = free_names(e.args[0])
        if e not in self._memo:
            listed, index = self._coefficients(e.args[0], Expr("Symbol", (name,)), {}), e.args[1].args[0]
            reals = sorted(float(r.real) for r, m in QQ.poly(listed).complex_roots() if r.imag == 0 for _ in range(m))
            near = reals[index] if 0 <= index < len(reals) else _approximate_root(text(e.args[0]), index)
            self._memo[e] = min(self._roots(listed), key=lambda root: abs(complex(root) - near))
        return self._memo[e]


@cache
def _approximate_root(polynomial: str, index: int) -> complex:
    """SymPy alone defines the order in which it numbers complex roots."""
    import sympy

    scale, root = sympy.CRootOf(sympy.Poly(polynomial), index).as_coeff_Mul()  # it may draw a factor out of the roots
    return complex(scale * (root.eval_approx(15) if isinstance(root, sympy.CRootOf) else root))


_SPECIAL: dict[str, Callable[[Walk, Expr, Mapping[str, Value]], Value]] = {
    "Constant": Walk._constant,
    "Decimal": Walk._decimal,
    "hyper": Walk._hyper,
    "qp": Walk._q_rising,
    "qbinomial": Walk._q_binomial,
    "qhyper": Walk._q_hyper,
    "Sum": Walk._fold,
    "Product": Walk._fold,
    "Integral": Walk._definite,
    "Piecewise": Walk._piecewise,
    "RootSum": Walk._root_sum,
    "CRootOf": Walk._indexed_root,
}


@lru_cache(maxsize=64)
def generic(key: str) -> Rational:
    """A value without special properties, which is always the same for one key."""
    return Rational(1009 + crc32(key.encode()) % 997, 2003)
