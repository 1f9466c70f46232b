"""Equations of two terms with any coefficients.

a(n+1) = r(n) a(n) + g(n) has a(n) = a(s) Π_{s<=k<n} r(k) + Σ_{s<=k<n} g(k) Π_{k<j<n} r(j), by induction.
No product divides, so zeros of r do no harm. Whether the leading coefficient vanishes somewhere cannot
be decided in general: it is tried at the first indices, and assumed beyond them.

With a(n+m) for a(n+1), each class of n modulo m follows such a formula. There a product of powers is one power.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from solver.algebra import QQ, Fraction, Rational
from solver.errors import InputError
from solver.evidence.certify import Outcome, attempt
from solver.formulas import expr as ex
from solver.formulas.affine import affine_in
from solver.formulas.closed import ClosedForm, Opaque
from solver.formulas.conditions import conditions
from solver.formulas.cost import is_nested
from solver.formulas.expr import Expr
from solver.formulas.lifting.forms import has_value, scanned
from solver.formulas.numeric.compare import Comparer
from solver.formulas.numeric.evaluator import sample_values
from solver.formulas.parsing.printed import says_same
from solver.formulas.text import distributed, shortest, text
from solver.formulas.writer import INDEX, Writer
from solver.formulas.writing.interlacing import write_interlacing
from solver.formulas.writing.polish import polished
from solver.proofs.derivation import ClosedDerivation, Derivation
from solver.recurrences.equation import Equation
from solver.recurrences.symbolic import next_expression
from solver.recurrences.terms import contradiction, missing_value


def is_first_order(equation: Equation) -> bool:
    return max(equation.coefficients) - min(equation.coefficients) == 1


def has_two_terms(equation: Equation) -> bool:
    return len(equation.coefficients) == 2


def has_tower_sum(formula: Expr, right: ClosedForm) -> bool:
    """Whether a solution has a Sum that is nested, or that runs over a part of the right side left unread."""
    if "Sum" not in ex.heads(formula):
        return False
    unread = any(isinstance(atom, Opaque) for atom in right.atoms())
    return unread or is_nested(formula)


def _at(e: Expr, index: Expr) -> Expr:
    return ex.substitute(e, {INDEX: index})


def _negated(e: Expr) -> Expr:
    negative = ex.neg(e)
    return shortest(distributed(negative), negative)


def _product_of_powers(factor: Expr, first: int, step: int) -> Expr | None:
    """Of b^(α k + β) over k = first, first + step, ..., n - step: the exponent is their number times their mean."""
    base, exponent = factor.args if factor.head == "Pow" else (factor, ex.ONE)
    if "n" in ex.free_names(base) or (form := affine_in(exponent, INDEX)) is None:
        return None
    mean = (QQ.x + first - step) * form.slope(0) / 2 + form.constant
    return ex.power(base, Writer().fraction(Fraction(QQ, mean * (QQ.x - first) / step)))


class ProductDerivation(Derivation):
    family, method = "product", "induction"

    def __init__(self, equation: Equation, given: Mapping[int, Expr]) -> None:
        writer, given = equation.writer(0, *given.values()), {**equation.initial, **given}
        lowest = min(equation.coefficients)
        self.order = step = max(equation.coefficients) - lowest
        moved = ex.add(INDEX, ex.number(-lowest))
        low, self.lead, right = (
            _at(e, moved) for e in (equation.coefficients[lowest], equation.coefficients[lowest + step], equation.right)
        )
        self.ratio, self.forcing = ex.div(_negated(low), self.lead), ex.div(right, self.lead)
        self.first = min(given, default=0)
        self._terms = {}
        stated = self.first if equation.start is None else max(self.first, equation.start + lowest)
        horizon = max(given, default=0) + scanned(low, self.lead, right)
        open_ends = [n + step for n in range(stated, horizon) if not self._is_regular(n)]
        for m in (*range(self.first, stated + step), *open_ends):
            if m not in given:
                raise missing_value(equation.name, m, "the recurrence does not give it")
            self._terms[m] = given[m]
        self.start = max([stated, *(m - step + 1 for m in open_ends)])
        for m, value in sorted(given.items()):
            if not has_value(value, m):
                raise InputError(f"{equation.name}({m}) = {text(value)[:60]} is not a constant with a value")
            if not Comparer()(self.term(m), value, sample_values(self.term(m), value)):
                raise contradiction(equation.name, m, value, self.term(m))
        firsts = sorted(range(self.start, self.start + step), key=lambda m: m % step)
        branches = [self._formula(writer, m, given[m] if m in given else self.term(m)) for m in firsts]
        self.formula = self._induced = write_interlacing(writer, [*map(polished, branches)] if step > 1 else branches)

    def _is_regular(self, n: int) -> bool:
        lead = _at(self.lead, ex.number(n)) if has_value(self.lead, n) else ex.ZERO
        return (
            has_value(self.ratio, n)
            and has_value(self.forcing, n)
            and not Comparer()(lead, ex.ZERO, sample_values(lead))
        )

    def _formula(self, writer: Writer, first: int, value: Expr) -> Expr:
        """That of the class of an index, which has this value."""
        step, residue = self.order, first % self.order
        last = writer.linear(Rational(1, step), Rational(-residue, step) - 1)
        k, writer = writer.fresh("kjiml")
        j, _ = writer.fresh("jiml")
        start = ex.number(first // step)
        at_k, at_j = (ex.add(ex.mul(ex.number(step), i), ex.number(residue)) for i in (k, j))
        powers = {f: p for f in ex.factors(self.ratio) if step > 1 and (p := _product_of_powers(f, first, step))}
        rest = ex.mul(*(f for f in ex.factors(self.ratio) if f not in powers))
        product = ex.call("Product", _at(rest, at_k), ex.call("Tuple", k, start, last))
        free = ex.mul(value, *powers.values(), ex.ONE if powers and rest == ex.ONE else product)
        if self.forcing == ex.ZERO:
            return free
        carried = ex.call("Product", _at(self.ratio, at_j), ex.call("Tuple", j, ex.add(k, ex.ONE), last))
        return ex.add(free, ex.call("Sum", ex.mul(_at(self.forcing, at_k), carried), ex.call("Tuple", k, start, last)))

    def term(self, n: int) -> Expr:
        known = max(m for m in self._terms if m <= n and (n - m) % self.order == 0)
        value = self._terms[known]
        try:
            for m in map(ex.number, range(known, n, self.order)):
                value = next_expression([(_at(self.ratio, m), value)], [_at(self.forcing, m)])
        except InputError:
            raise missing_value("a", n, "the recurrence does not give it") from None
        return value

    def statement(self, valid_from: int) -> dict[str, Any]:
        """The checker may need the conditions, to divide."""
        return super().statement(valid_from) | {"conditions": [*map(text, self.conditions())]}

    def certify(self, valid_from: int) -> Outcome:
        """Term by term, the sum at n + 1 is the ratio times the sum at n."""
        sums = [part for part in ex.summands(self.formula) if part.head == "Sum"]
        if self.order == 1 and sums:
            now, later = (ex.add(INDEX, ex.number(k)) for k in sorted(self.origin.equation.coefficients))
            k, start, _ = sums[0].args[1].args
            equals = [[text(_at(self.ratio, now)), text(_at(sums[0], now))]]
            step = {"rule": "telescoping", "sum": text(_at(sums[0], later)), "equals": equals, "index": text(k)}
            step |= {"from": text(start), "below": text(now), "certificate": []}
            self.outcome = attempt(self.statement(valid_from), {"formula": {"steps": [step]}})
            if self.outcome.certificate:
                return self.outcome
        return super().certify(valid_from)

    def proves(self, valid_from: int) -> bool:
        """The text must be that of the formula which the induction gives."""
        is_same = says_same(text(self.formula), text(self._induced))
        return is_same and valid_from >= self.start and self._is_regular(self.start)

    def conditions(self) -> list[Expr]:
        nonzero = [ex.call("Ne", self.lead, ex.ZERO)] if ex.free_names(self.lead) else []
        return list(dict.fromkeys([*nonzero, *conditions([self.ratio, self.forcing], None, self.start)]))

    def describe(self) -> list[str]:
        step = ex.add(ex.mul(self.ratio, ex.call("a", INDEX)), self.forcing)
        return [f"equation: a(n + {self.order}) = {text(step)}", f"proof: induction from n = {self.start}"]


def may_close(derivation: Derivation) -> bool:
    """Whether a tower could give a formula with fewer sums and products."""
    if isinstance(derivation, ClosedDerivation):
        return has_tower_sum(derivation.formula, derivation.problem.right)
    return derivation.order == 1 if isinstance(derivation, ProductDerivation) else is_nested(derivation.formula)
