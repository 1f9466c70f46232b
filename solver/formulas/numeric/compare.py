"""Whether two formulas have the same value, and where a constant lies.

`Comparer` is for decisions, and `MpmathCheck` for samples of a formula. Both are exact where the values are rational.
`FloatCheck` is the last check of a printed formula, by a library that had no part in finding it.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import lru_cache

from solver.algebra import QQ, Rational
from solver.budgets.evaluation import AGREEMENT_BITS, ATTEMPTS, FLOAT_BITS, LEAST_BITS, SPARE_BITS
from solver.formulas import finite
from solver.formulas.expr import HALF, Expr, free_names, heads, walk
from solver.formulas.finite import UndefinedError
from solver.formulas.numeric.evaluator import BallEvaluator, Evaluator, sample_values, settled
from solver.formulas.numeric.floats import DoubleEvaluator, FloatEvaluator
from solver.formulas.numeric.residues import InexactError, residue
from solver.formulas.numeric.walk import NoiseError, Value, Walk
from solver.formulas.text import text

_RATIONAL_HEADS = {"Number", "Symbol", "Add", "Mul", "Pow", *finite.SEQUENCES, *finite.PRODUCTS}


class _Comparison:
    """Keeps an evaluator for each precision, so that partial sums serve the next index too."""

    _kind: type[Evaluator | BallEvaluator]

    def __init__(self) -> None:
        self._evaluators: dict[int, Walk] = {}

    @property
    def vanishing(self) -> set[Expr]:
        """The series that could not be told from zero."""
        return {e for evaluate in self._evaluators.values() for e in evaluate.vanishing}

    def _evaluator(self, bits: int) -> Walk:
        if bits not in self._evaluators:
            self._evaluators[bits] = self._kind(bits)
        return self._evaluators[bits]


class Comparer(_Comparison):
    """Compares in balls: "different" is proved, and "same" is a proved bound on the difference."""

    _kind = BallEvaluator

    def __call__(self, formula: Expr, expected: Expr, values: Mapping[str, Value]) -> bool:
        """False also where the formula is undefined."""
        try:
            bits = _first_precision(expected)
            return bool(settled(lambda walk: _difference(walk, formula, expected, values) == 0, bits, self._evaluator))
        except NoiseError:
            return MpmathCheck()(formula, expected, values)
        except UndefinedError:
            return False


class MpmathCheck(_Comparison):
    """Compares with mpmath, which has no error bound: a difference counts when more precision does not change it."""

    _kind = Evaluator

    def __call__(self, formula: Expr, expected: Expr, values: Mapping[str, Value]) -> bool:
        """False also where the formula is undefined."""
        if expected.head == "Number" and (root := _only_radical(formula)) is not None:
            with suppress(InexactError):
                modulus, rational = QQ.poly([-root.args[0].args[0], 0, 1]), self._evaluator(LEAST_BITS)
                if residue(formula, root, modulus, lambda part: rational(part, values)) == Rational(*expected.args):
                    return True
        return self._is_close(formula, expected, values)

    def _is_close(self, formula: Expr, expected: Expr, values: Mapping[str, Value]) -> bool:
        bits, previous = _first_precision(expected), None
        for attempt in range(ATTEMPTS):
            try:
                error = _difference(self._evaluator(bits << attempt), formula, expected, values)
            except NoiseError:
                continue
            except UndefinedError:
                return False
            if not error or type(error) is Rational or (previous and abs(error - previous) < error / 1000):
                return not error
            if previous and error * 2**AGREEMENT_BITS < min(previous, 2.0**-AGREEMENT_BITS):
                return True  # it is tiny and falls with the precision: the rounding error of sums that cancel to zero
            previous = error
        return False


class FloatCheck(MpmathCheck):
    """Uses mpmath's arithmetic for rational values too."""

    _kind = FloatEvaluator

    def __call__(self, formula: Expr, expected: Expr, values: Mapping[str, Value]) -> bool:
        """Doubles mostly show that they agree to half a word, or else one word of precision does."""
        if expected.head == "Number":
            p, q = expected.args
            for evaluate in (DoubleEvaluator(), self._evaluator(FLOAT_BITS)):
                with suppress(ArithmeticError):
                    if abs(evaluate(formula, values) * q - p) * 2 ** (FLOAT_BITS // 2) < (abs(p) or 1):
                        return True
        return self._is_close(formula, expected, values)


def _first_precision(expected: Expr) -> int:
    whole = expected.args[0].bit_length() - expected.args[1].bit_length() if expected.head == "Number" else 0
    return LEAST_BITS << ((AGREEMENT_BITS + SPARE_BITS + max(0, whole) - 1) // LEAST_BITS).bit_length()


def _difference(evaluate: Walk, formula: Expr, expected: Expr, values: Mapping[str, Value]) -> Value:
    """The distance of two values, or exactly 0 if they agree."""
    got, wanted = evaluate(formula, values), evaluate(expected, values)
    if type(got) is Rational and type(wanted) is Rational:
        return abs(got - wanted)
    error, size = evaluate.inexact(got) - evaluate.inexact(wanted), abs(evaluate.inexact(wanted))
    is_small = size < 1 and size * 2**evaluate.bits > 1  # but more than rounding error
    return 0 if evaluate.is_zero(error, size if is_small else 1, AGREEMENT_BITS) else abs(error)


@lru_cache(maxsize=8)
def _only_radical(formula: Expr) -> Expr | None:
    """The square root of an integer, if the formula has no other irrational part in sight."""
    if not heads(formula) <= _RATIONAL_HEADS or "sqrt(" not in text(formula):
        return None
    roots = {node for node in walk(formula) if node.head == "Pow" and node.args[1] == HALF}
    roots = {root for root in roots if root.args[0].head == "Number" and root.args[0].args[1] == 1}
    return roots.pop() if len(roots) == 1 else None


def place_of_zero(constants: Sequence[Expr]) -> int:
    """Which of some constants is zero, if exactly one is; for generic parameters."""

    def least(evaluate: Walk) -> int:
        sizes = [abs(evaluate.inexact(evaluate(e, sample_values(e)))) for e in constants]
        place = min(range(len(sizes)), key=sizes.__getitem__)
        if sum(size > sizes[place] for size in sizes) < len(sizes) - 1:
            raise NoiseError("the zero cannot be told from the others")
        return place

    with suppress(NoiseError):
        return settled(least)
    return least(Evaluator(LEAST_BITS))


def real_bounds(e: Expr) -> tuple[Rational, Rational] | None:
    """Two close rationals around a constant that is proved real, and between 1e-20 and 1e20 in size; otherwise None."""

    def bounds(evaluate: Walk) -> tuple[Rational, Rational] | None:
        value = evaluate.inexact(evaluate(e, {}))
        if evaluate.is_zero(value, 1, AGREEMENT_BITS) or not value.imag.is_zero():
            return None
        if value.rel_accuracy_bits() < AGREEMENT_BITS + SPARE_BITS:
            raise NoiseError("the ball is too wide")
        return (value.real.lower().fmpq(), value.real.upper().fmpq()) if 1e-20 < abs(value) < 1e20 else None

    with suppress(ArithmeticError):
        return None if free_names(e) else settled(bounds)
    return None
