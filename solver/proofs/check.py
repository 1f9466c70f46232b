"""The last steps of a formula: where it starts, how it is spelled, its proof, and its value in mpmath."""

from __future__ import annotations

from contextlib import suppress
from itertools import product

from solver.algebra import QQ
from solver.budgets.proofs import CHECK_DISTANCE, CHECK_SYMBOLS, NESTED_DISTANCE
from solver.errors import InputError, LimitError
from solver.formulas import expr as ex
from solver.formulas.cost import is_nested
from solver.formulas.expr import ZERO, Expr, heads
from solver.formulas.functions.registry import having
from solver.formulas.numeric.compare import Comparer, FloatCheck, MpmathCheck
from solver.formulas.numeric.evaluator import sample_values
from solver.formulas.parsing.printed import read_printed
from solver.formulas.text import text
from solver.formulas.writing.portable import portable
from solver.formulas.writing.sums import merged_sums
from solver.proofs.derivation import Derivation


class _Sampled:
    """Compares a formula with some of the terms."""

    def __init__(
        self, derivation: Derivation, formula: Expr, compare: MpmathCheck, distance: int = CHECK_DISTANCE
    ) -> None:
        self.derivation, self.formula, self.compare = derivation, formula, compare
        self.values = sample_values(formula)
        self.far = derivation.start + (distance if len(self.values) <= CHECK_SYMBOLS else 0)

    def agrees(self, n: int) -> bool:
        expected = self.derivation.term(n)
        values = self.values if expected.head == "Number" else self.values | sample_values(expected)
        return self.compare(self.formula, expected, values | {"n": QQ(n)})

    def passes(self, first: int) -> bool:
        derivation, start = self.derivation, self.derivation.start
        is_special = derivation.table_proof is not None  # of anything else, the first terms were compared exactly
        if not all(map(self.agrees, (*range(min(first, start), start + 2 * is_special), self.far + derivation.order))):
            return False
        zeros = (n for n in range(start + 2, self.far) if derivation.term(n) == ZERO)  # `portable` looks for them
        return not is_special or all(map(self.agrees, zeros))


def establish(derivation: Derivation) -> int | None:
    """Give a formula its last spelling, and hand it to the checker. What that does not cover is tested.

    Returns the index from which it holds; None if it fails.
    """
    return first_accepted(derivation, claims_for(derivation))


def claims_for(derivation: Derivation) -> list[tuple[Expr, int]]:
    """The formula in its last spelling from the earliest index, and what to claim instead should that fail."""
    if derivation.table_proof is not None and derivation.origin.scope.field is not QQ:
        _drop_hidden_zeros(derivation)
    valid_from, plain, compare = derivation.start, derivation.formula, MpmathCheck()
    has_series = "hyper" in heads(plain)
    is_sampled = derivation.method == "formula" or (derivation.table_proof is not None and has_series)
    if is_sampled or valid_from > derivation.first:
        sampled = _Sampled(derivation, plain, compare, CHECK_DISTANCE if has_series else 0)
        if is_sampled and not sampled.passes(valid_from):  # it stops most false guesses, and shows series that vanish
            return []
        while valid_from > derivation.first and sampled.agrees(valid_from - 1):
            valid_from -= 1
    if valid_from > max(derivation.first, 0):
        _respell(derivation, derivation.formula_from(valid_from), valid_from)
    if derivation.found:  # other proofs rest on the formula as it is spelled
        _respell(derivation, portable(merged_sums(derivation.formula), valid_from, compare.vanishing), valid_from)
    # Before its start, a formula may give the terms by a relation among special values that no proof knows.
    claims = [(derivation.formula, n) for n in range(valid_from, min(valid_from + 2, derivation.start))]
    return list(dict.fromkeys([*claims, (derivation.formula, derivation.start), (plain, derivation.start)]))


def first_accepted(derivation: Derivation, claims: list[tuple[Expr, int]]) -> int | None:
    for formula, first in claims:
        derivation.formula = formula
        certificate, _, is_false, _ = derivation.certify(first)
        if (certificate or (not is_false and _is_tested(derivation, first))) and _is_evaluated(derivation, first):
            return first
    return None


def _drop_hidden_zeros(derivation: Derivation) -> None:
    """A constant factor such as hyper((1, 1), (2,), -1) - log(2) goes with its term, if the rest is still proved."""
    whole, start = derivation.formula, derivation.start

    def is_zero(c: Expr) -> bool:
        if c.head != "Add" or ex.free_names(c) or heads(c).isdisjoint(("hyper", *having("special"))):
            return False
        return Comparer()(ex.div(ex.add(*c.args[1:]), c.args[0]), ex.MINUS_ONE, {})

    with suppress(LimitError, InputError):
        if zeros := {c: ZERO for c in dict.fromkeys(ex.walk(whole)) if is_zero(c)}:
            kept = ex.substitute(whole, zeros)
            from solver.evidence.infinite.reduction import reduced

            series = product({e: 0 for e in ex.walk(kept) if e.head == "hyper"}, range(start, start + derivation.order))
            lemmas = [found.lemma for e, n in series if (found := reduced(e, n))]
            derivation.formula, derivation.lemmas = kept, lemmas
            if not derivation.certify(start).certificate:
                derivation.formula, derivation.lemmas = whole, ()


def _respell(derivation: Derivation, formula: Expr, valid_from: int) -> None:
    if formula != derivation.formula and _Sampled(derivation, formula, MpmathCheck()).passes(valid_from):
        derivation.formula = formula


def _is_tested(derivation: Derivation, first: int) -> bool:
    return _Sampled(derivation, derivation.formula, MpmathCheck()).passes(first) and derivation.proves(first)


def _is_evaluated(derivation: Derivation, first: int) -> bool:
    """Whether mpmath gets a term from the printed text, past those that were compared exactly.

    Those of a nested sum may be too far off, as each level multiplies the work.
    """
    n = max(first, derivation.start) + derivation.order
    if accepted := derivation.outcome.certificate:
        printed, n = accepted["statement"]["formula"], accepted["proof"]["formula"].get("values_below", n)
    else:
        printed = text(derivation.formula)
    formula = read_printed(printed)
    if n > (near := max(first, 0) + NESTED_DISTANCE) and is_nested(formula):
        n = near
    return _Sampled(derivation, formula, FloatCheck()).agrees(n)
