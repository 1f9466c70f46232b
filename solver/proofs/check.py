"""A derivation's exact proof, and the numerical check of its formula as it is printed."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain

from solver.algebra import QQ
from solver.formulas.expr import ZERO, Expr
from solver.formulas.numeric.compare import MpmathCheck
from solver.formulas.numeric.evaluator import sample_values
from solver.formulas.writing.portable import portable
from solver.proofs.derivation import Derivation

_FAR = 5  # how far past the matched terms the last numerical check lies


class _Checker:
    """Compares a formula, as it is printed, with exact terms."""

    def __init__(self, derivation: Derivation) -> None:
        self.derivation, self.compare = derivation, MpmathCheck()
        self.values = sample_values(derivation.formula)

    def agrees(self, n: int) -> bool:
        expected = self.derivation.term(n)
        values = self.values if expected.head == "Number" else self.values | sample_values(expected)
        return self.compare(self.derivation.formula, expected, values | {"n": QQ(n)})

    def passes(self) -> bool:
        derivation, start = self.derivation, self.derivation.start
        if not derivation.holds() or not all(map(self.agrees, (start, start + 1, start + derivation.order + _FAR))):
            return False
        zeros = (n for n in range(start + 2, start + _FAR) if derivation.term(n) == ZERO)  # `portable` looks for them
        return derivation.table_proof is None or all(map(self.agrees, zeros))


def passes_from(derivation: Derivation, first: int, further: Iterable[int] = ()) -> bool:
    """Whether a formula is proved, and gives the terms before the proof's start and at some further indices."""
    checker = _Checker(derivation)
    return checker.passes() and all(map(checker.agrees, chain(range(first, derivation.start), further)))


def establish(derivation: Derivation) -> int | None:
    """Prove and check a formula, and return the least index from which it holds; None if it fails."""
    checker, valid_from = _Checker(derivation), derivation.start
    if not checker.passes():
        return None
    while valid_from > derivation.first and checker.agrees(valid_from - 1):
        valid_from -= 1
    if valid_from > max(derivation.first, 0):
        _respell(derivation, derivation.formula_from(valid_from), valid_from)
    if derivation.found:  # other proofs rest on the formula as it is spelled
        _respell(derivation, portable(derivation.formula, valid_from, checker.compare.vanishing), valid_from)
    return valid_from


def _respell(derivation: Derivation, formula: Expr, valid_from: int) -> None:
    proved, derivation.formula = derivation.formula, formula
    if formula != proved and not passes_from(derivation, valid_from):
        derivation.formula = proved
