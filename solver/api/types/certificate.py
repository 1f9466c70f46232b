"""The proof of a formula, and its numerical check."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from itertools import chain
from typing import Any

from solver.algebra import QQ
from solver.api.types.operator import Operator
from solver.formulas.expr import ZERO, Expr
from solver.formulas.formats.export import in_sympy
from solver.formulas.numeric.compare import MpmathCheck
from solver.formulas.numeric.evaluator import sample_values
from solver.formulas.text import text
from solver.formulas.writer import Writer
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


class Certificate:
    """Why a formula is true.

    The closed form satisfies the recurrence, by exact arithmetic, and has the sequence's values at as
    many consecutive regular indices as the order. A special function enters through a transformation
    from its base equation, which is proved by exact right division.

    ``base_equation``, ``parameters``, ``term_ratio`` and ``gauge_map`` describe that transformation: if y
    solves the base equation and h(n+1) = term_ratio h(n), the gauge map takes h y to a solution. For a
    single hypergeometric term the base equation is y(n+1) = y(n). Other sums of terms have none.
    """

    def __init__(
        self,
        derive: Callable[[], Derivation],
        valid_from: int,
        symbols: Mapping[str, Any],
        known: Derivation | None = None,
        confirmed_by: int | None = None,
    ) -> None:
        self._derive, self._valid_from, self._symbols, self._known = derive, valid_from, symbols, known
        self._confirmed_by = confirmed_by  # if the recurrence was guessed

    def __reduce__(self) -> tuple[Any, ...]:
        """FLINT's objects do not pickle, so another process finds the derivation again on first use."""
        return Certificate, (self._derive, self._valid_from, self._symbols, None, self._confirmed_by)

    @property
    def _derivation(self) -> Derivation:
        self._known = self._known or self._derive()
        return self._known

    def check(self) -> bool:
        """Prove the formula again, without any search, and check it numerically from ``valid_from`` on."""
        return passes_from(self._derivation, self._valid_from)

    def save(self, file: str | os.PathLike[str]) -> None:
        """Write the statement and its proof as JSON, which `solver.verify` reads."""
        from solver.proofs.stored.document import document, save

        save(file, document(self._derivation, self._valid_from, self._confirmed_by))

    def _sympy(self, e: Expr) -> Any:
        return in_sympy(e, self._symbols)

    @property
    def base_equation(self) -> Operator | None:
        found = self._derivation.transformation()
        return None if found is None else Operator._of(found.source)

    @property
    def parameters(self) -> dict[str, Any]:
        """The base equation's parameters as SymPy expressions. An entry x gives its variable, if that is not n."""
        proof = self._derivation.table_proof
        return {} if proof is None else {name: self._sympy(e) for name, e in proof.parameters().items()}

    @property
    def term_ratio(self) -> Any:
        found = self._derivation.transformation()
        return None if found is None else self._sympy(Writer().fraction(found.ratio))

    @property
    def gauge_map(self) -> Operator | None:
        found = self._derivation.transformation()
        return None if found is None else Operator._of(found.gauge)

    def __str__(self) -> str:
        return "\n".join(self._derivation.describe())

    def __repr__(self) -> str:
        return f"<Certificate of {text(self._derivation.formula)}>"
