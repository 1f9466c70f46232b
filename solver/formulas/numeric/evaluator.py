"""The two kinds of inexact number in which formulas are evaluated: FLINT's balls, and mpmath's floats.

A question is put to balls of rising precision until their radius settles it. mpmath checks the printed formula, and
answers where FLINT has no bound.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from math import comb
from typing import Any, TypeVar

from solver.algebra import QQ, Rational, balls
from solver.algebra.fields.rationals import complex_roots
from solver.budgets.evaluation import ATTEMPTS, LEAST_BITS
from solver.formulas.expr import INFINITY, Expr, free_names, heads, walk
from solver.formulas.finite import UndefinedError
from solver.formulas.functions.registry import FUNCTIONS
from solver.formulas.functions.templates import chosen, is_formula, tree
from solver.formulas.numeric.walk import NoiseError, Value, Walk, generic

Answer = TypeVar("Answer")
_MPMATH_CONSTANTS = {"pi": "pi", "E": "e", "I": "j", "EulerGamma": "euler", "Catalan": "catalan"}


class _Library(Walk):
    """Evaluates a function as its entry says: by a routine of the library, or by a formula."""

    library: str

    @abstractmethod
    def _routine(self, name: str, *args: Any) -> Value: ...

    def _by_entry(self, name: str, args: Sequence[Any]) -> Value | None:
        if (function := FUNCTIONS.get(name)) is None:
            return self._routine(name.partition(".")[2], *args) if name.startswith(f"{self.library}.") else None
        if isinstance(how := function.evaluate.get(self.library), str) and not (function.defaults or is_formula(how)):
            return self._routine(how, *args)
        omitted = (self.inexact(self._value(e, {})) for e in function.omitted(len(args)) if e != INFINITY)
        values = dict(zip(function.arguments, (*args, *omitted), strict=False))

        def holds(e: Expr, what: str) -> bool:
            x = self._value(e, values)
            return bool(x == (int(x.real) if what == "integer" else 0)) and what in ("zero", "integer")

        how = chosen(how, holds)
        if how is None:
            return None
        return self.inexact(self._value(tree(how), values)) if is_formula(how) else self._routine(str(how), *args)


class BallEvaluator(_Library):
    """Evaluates in balls. `settled` gives them their precision."""

    library = "flint"

    def inexact(self, value: Value) -> Value:
        return balls.Ball(value)

    def is_zero(self, value: Value, scale: Value, bits: int) -> bool:
        if value.contains(0) and not abs(value) * 2**bits < scale:
            raise NoiseError("the value cannot be told from zero")
        return bool(value.contains(0))

    def _is_noise(self, total: Value, parts: list[Value]) -> bool:
        return bool(total.contains(0))

    def _check_finite(self, value: Value) -> None:
        if not value.is_finite():
            raise NoiseError("the value has no bound")

    def _apply(self, name: str, *args: Any) -> Value:
        if name in balls.CONSTANTS:
            return balls.Ball(balls.CONSTANTS[name]())
        value = pow(*args) if name == "Pow" else self._by_entry(name, args)
        return balls.PLANE if value is None else value

    def _routine(self, name: str, *args: Any) -> Value:
        return balls.function(name, *args)

    def _integral(self, e: Expr, values: Mapping[str, Value]) -> Value:
        from solver.formulas.numeric.quadrature import Quadrature

        return Quadrature(e, values, BallEvaluator, self.bits).bounded()

    def _roots(self, coefficients: list[Value]) -> list[Value]:
        if type(coefficients[0]) is not Rational:
            raise NoiseError("the roots have no bound")
        return [root for root, _ in QQ.poly(coefficients).complex_roots()]


@cache
def _mp() -> Any:
    """A context of our own, so that the caller's precision is left alone."""
    import mpmath

    return mpmath.MPContext()


@lru_cache(maxsize=256, typed=True)
def _called(mp: Any, precision: int, name: str, *args: Any, **options: Any) -> Value:
    """Several stages scan a formula at the same indices, and some of mpmath's functions take a tenth of a second."""
    return getattr(mp, name)(*args, **options)


class Evaluator(_Library):
    """Evaluates with mpmath, which is imported when the first value is not rational."""

    library = "mpmath"

    @property
    def mp(self) -> Any:
        context = _mp()
        if context.prec != self.bits:
            context.prec = self.bits
        return context

    def __call__(self, e: Expr, values: Mapping[str, Value]) -> Value:
        if _mp.cache_info().currsize and _mp().prec != self.bits:
            _mp().prec = self.bits
        return super().__call__(e, values)

    def inexact(self, value: Value) -> Value:
        if type(value) is not Rational:
            return value
        return self.mp.mpf(int(value.p)) if value.q == 1 else self.mp.mpf(int(value.p)) / int(value.q)

    def is_zero(self, value: Value, scale: Value, bits: int) -> bool:
        return bool(abs(value) <= self.mp.ldexp(scale, -bits))

    def _is_noise(self, total: Value, parts: list[Value]) -> bool:
        return bool(abs(total) < self.mp.ldexp(max(map(abs, parts)), 30 - self.bits))

    def _check_finite(self, value: Value) -> None:
        if not self.mp.isfinite(value):
            raise UndefinedError("the value is not finite")

    def _apply(self, name: str, *args: Any) -> Value:
        if name in _MPMATH_CONSTANTS:
            return +getattr(self.mp, _MPMATH_CONSTANTS[name])
        if (key := (name, args)) not in self._memo:
            try:
                value = self._by_entry("mpmath.power" if name == "Pow" else name, args)
            except self.mp.NoConvergence as error:
                raise UndefinedError(f"{name} does not converge") from error
            if value is None:
                raise UndefinedError(f"{name} has no value at these arguments")
            self._memo[key] = value
        self._check_finite(self._memo[key])  # or its reciprocal would pass for zero
        return self._memo[key]

    def _routine(self, name: str, *args: Any) -> Value:
        if name in ("sin", "cos", "tan"):
            return self._wave(name, *args)
        return self._series(*args) if name == "hyper" else _called(self.mp, self.mp.prec, name, *args)

    def _integral(self, e: Expr, values: Mapping[str, Value]) -> Value:
        from solver.formulas.numeric.quadrature import Quadrature

        with balls.precision(2 * self.bits):
            given = {name: v if type(v) is Rational else balls.Ball(self.mp.mpc(v)) for name, v in values.items()}
            ball = Quadrature(e, given, BallEvaluator, self.bits).value()[0]
        real, imaginary = (self.mp.mpf(0 if x.contains(0) else x.mid()._mpf_) for x in (ball.real, ball.imag))
        return self.mp.mpc(real, imaginary) if imaginary else real

    def _wave(self, name: str, angle: Value) -> Value:
        """What is only the rounding error of the angle is zero, so that nothing is divided by it."""
        if name == "tan":
            return self._wave("sin", angle) / self._wave("cos", angle)
        value = getattr(self.mp, name)(angle)
        return self.mp.zero if abs(value) < self.mp.ldexp(min(abs(angle), 2**20), 8 - self.bits) else value

    def _series(self, upper: Sequence[Value], lower: Sequence[Value], z: Value) -> Value:
        """mpmath takes minutes for a 3F2 or higher at 1, so Levin's u-transform sums that.

        The remainder after k terms is k t(k) times a series in 1/k, whose first terms a high difference removes.
        """
        mp, parameters = self.mp, (*upper, *lower)
        is_slow = z == 1 and len(upper) == len(lower) + 1 > 2 and not any(map(mp.isnpint, parameters))
        if not is_slow or (sum(lower) - sum(upper)).real <= 0:
            return _called(mp, mp.prec, "hyper", (*upper,), (*lower,), z, zeroprec=4 * self.bits)
        order, start = self.bits // 2, self.bits + 8 * int(max(map(abs, parameters)))
        with mp.extraprec(order * start.bit_length()):
            term, total, above, below = mp.one, 0, 0, 0
            for k in range(start + order + 1):
                if k >= start:
                    weight = (-1) ** k * comb(order, k - start) * k ** (order - 2) / term
                    above, below = above + weight * total, below + weight
                total += term
                term *= mp.fprod(a + k for a in upper) / mp.fprod(b + k for b in (*lower, 1))
        return above / below

    def _roots(self, coefficients: list[Value]) -> list[Value]:
        if type(coefficients[0]) is not Rational:
            return list(self.mp.polyroots(coefficients[::-1], maxsteps=500, extraprec=self.bits))
        roots = complex_roots(QQ.poly(coefficients), self.bits)
        return [self.mp.mpc(self.inexact(x), self.inexact(y)) if y else self.inexact(x) for x, y in roots]


def settled(
    question: Callable[[Walk], Answer], bits: int = LEAST_BITS, evaluator: Callable[[int], Walk] = BallEvaluator
) -> Answer:
    """The answer of the first balls that are small enough. The question raises NoiseError if not, and so may this."""
    for attempt in range(ATTEMPTS):
        with suppress(NoiseError), balls.precision(bits << attempt):
            return question(evaluator(bits << attempt))
    raise NoiseError("no precision settles the question")


def sample_values(*expressions: Expr) -> dict[str, Value]:
    """Generic values for the parameters, by name. That of a q-series' base is small, so that it converges fast."""
    names = free_names(Expr("Tuple", expressions))
    if names <= {"n"}:
        return {name: generic(name) for name in names}
    series = (node for e in expressions if "qhyper" in heads(e) for node in walk(e) if node.head == "qhyper")
    bases = set[str]().union(*(free_names(node.args[2]) for node in series))
    return {name: generic(name) / (1 + 2 * (name in bases)) for name in names}


def independent(rows: Sequence[Sequence[Expr]]) -> list[int]:
    """The places of a largest set of rows of constants that are numerically independent, for generic parameters."""

    def eliminate(evaluate: Walk) -> list[int]:
        kept: dict[int, tuple[int, list[Value]]] = {}
        for place, row in enumerate(rows):
            vector = [evaluate.inexact(evaluate(e, sample_values(e))) for e in row]
            size = max((abs(a) for a in vector if abs(a) > 0), default=1)
            for pivot, other in kept.values():
                vector = [a - b * vector[pivot] / other[pivot] for a, b in zip(vector, other, strict=True)]
            if nonzero := [i for i, a in enumerate(vector) if not evaluate.is_zero(a, size, 400)]:
                kept[place] = max((abs(vector[i]), i) for i in nonzero)[1], vector
        return list(kept)

    with suppress(NoiseError):
        return settled(eliminate, 512)
    return eliminate(Evaluator(512))
