"""Whether two formulas have the same value."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache

from solver.algebra import QQ, Rational
from solver.formulas import finite
from solver.formulas.expr import HALF, Expr, walk
from solver.formulas.finite import UndefinedError
from solver.formulas.numeric.evaluator import Evaluator, NoiseError, Value
from solver.formulas.numeric.residues import InexactError, residue

_LEAST, _GUARD = 192, 50  # bits: the lowest precision, which is doubled as needed; and those spare for rounding
_RATIONAL_HEADS = {"Number", "Symbol", "Add", "Mul", "Pow", *finite.SEQUENCES, *finite.PRODUCTS}


class Comparer:
    """Decides whether two expressions have the same value, raising the precision where terms cancel."""

    DIGITS_BITS = 100  # agreement to this many bits, and to as many after the point

    def __init__(self) -> None:
        self._evaluators: dict[int, Evaluator] = {}

    @property
    def vanishing(self) -> set[Expr]:
        return set().union(*(evaluate.vanishing for evaluate in self._evaluators.values()))

    def _evaluator(self, bits: int) -> Evaluator:
        bits = _LEAST << ((bits - 1) // _LEAST).bit_length()
        if bits not in self._evaluators:
            self._evaluators[bits] = Evaluator(bits)
        return self._evaluators[bits]

    def __call__(self, formula: Expr, expected: Expr, values: Mapping[str, Value]) -> bool:
        """False also where the formula is undefined."""
        bits, previous = self.DIGITS_BITS + _GUARD, None
        if expected.head == "Number":
            if (root := _only_radical(formula)) is not None:
                with suppress(InexactError):
                    modulus, rational = QQ.poly([-root.args[0].args[0], 0, 1]), self._evaluator(bits)
                    if residue(formula, root, modulus, lambda part: rational(part, values)) == Rational(*expected.args):
                        return True
            bits += max(0, expected.args[0].bit_length() - expected.args[1].bit_length())
        for _ in range(5):
            evaluate = self._evaluator(bits)
            try:
                got, wanted = evaluate(formula, values), evaluate(expected, values)
            except NoiseError:
                bits = 2 * evaluate.bits
                continue
            except UndefinedError:
                return False
            if type(got) is Rational and type(wanted) is Rational:
                return bool(got == wanted)
            size = abs(evaluate.inexact(wanted))
            error = abs(evaluate.inexact(got) - evaluate.inexact(wanted))
            if error <= evaluate.mp.ldexp(size if 2.0**-bits < size < 1 else 1, -self.DIGITS_BITS):
                return True
            if previous is not None and abs(error - previous) < error / 1000:
                return False
            bits, previous = 2 * evaluate.bits, error
        return False


@lru_cache(maxsize=8)
def _only_radical(formula: Expr) -> Expr | None:
    """The square root of a whole number, if the formula has no other irrational part in sight."""
    roots = set()
    for node in walk(formula):
        if node.head == "Pow" and node.args[1] == HALF and node.args[0].head == "Number" and node.args[0].args[1] == 1:
            roots.add(node)
        elif node.head not in _RATIONAL_HEADS:
            return None
    return roots.pop() if len(roots) == 1 else None
