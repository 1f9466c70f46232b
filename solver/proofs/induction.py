"""First-order equations with any coefficients.

a(n+1) = r(n) a(n) + g(n) has a(n) = a(s) Π_{s<=k<n} r(k) + Σ_{s<=k<n} g(k) Π_{k<j<n} r(j), by induction.
No product divides, so zeros of r do no harm. Whether the leading coefficient vanishes somewhere cannot
be decided in general: it is tried at the first indices, and assumed beyond them.
"""

from __future__ import annotations

from collections.abc import Mapping

from solver.errors import InputError
from solver.formulas import expr as ex
from solver.formulas.closed import ClosedForm, Opaque
from solver.formulas.conditions import conditions
from solver.formulas.expr import Expr
from solver.formulas.lifting.forms import SCANNED, has_value
from solver.formulas.numeric.compare import Comparer
from solver.formulas.numeric.evaluator import sample_values
from solver.formulas.parsing.printed import says_same
from solver.formulas.text import distributed, shortest, text
from solver.formulas.writer import INDEX, Writer
from solver.proofs.derivation import ClosedDerivation, Derivation
from solver.recurrences.equation import Equation
from solver.recurrences.terms import contradiction, missing_value


def is_first_order(equation: Equation) -> bool:
    return max(equation.coefficients) - min(equation.coefficients) == 1


def is_nested(formula: Expr) -> bool:
    """Whether a sum stands inside a Sum."""
    bodies = (node.args[0] for node in ex.walk(formula) if node.head == "Sum")
    return any(node.head in ("Sum", "harmonic") for body in bodies for node in ex.walk(body))


def has_tower_sum(formula: Expr, right: ClosedForm) -> bool:
    """Whether a solution has a Sum that is nested, or that runs over a part of the right side left unread."""
    unread = any(isinstance(atom, Opaque) for atom in right.atoms())
    return any(node.head == "Sum" for node in ex.walk(formula)) if unread else is_nested(formula)


def _at(e: Expr, index: Expr) -> Expr:
    return ex.substitute(e, {INDEX: index})


def _negated(e: Expr) -> Expr:
    negative = ex.neg(e)
    return shortest(distributed(negative), negative)


class ProductDerivation(Derivation):
    family, method = "product", "induction"
    order = 1

    def __init__(self, equation: Equation, given: Mapping[int, Expr]) -> None:
        writer, given = equation.writer(0, *given.values()), {**equation.initial, **given}
        lowest = min(equation.coefficients)
        moved = ex.add(INDEX, ex.number(-lowest))
        low, self.lead, right = (
            _at(e, moved) for e in (equation.coefficients[lowest], equation.coefficients[lowest + 1], equation.right)
        )
        self.ratio, self.forcing = ex.div(_negated(low), self.lead), ex.div(right, self.lead)
        self.first = min(given, default=0)
        self._terms = {}
        stated = self.first if equation.start is None else max(self.first, equation.start + lowest)
        open_ends = [n + 1 for n in range(stated, max(given, default=0) + SCANNED) if not self._is_regular(n)]
        for m in (*range(self.first, stated + 1), *open_ends):
            if m not in given:
                raise missing_value(equation.name, m, "the recurrence does not give it")
            self._terms[m] = given[m]
        self.start = max([stated, *open_ends])
        for m, value in sorted(given.items()):
            if not Comparer()(self.term(m), value, sample_values(self.term(m), value)):
                raise contradiction(equation.name, m, value, self.term(m))
        self.formula = self._induced = self._formula(writer, given[self.start])

    def _is_regular(self, n: int) -> bool:
        lead = _at(self.lead, ex.number(n)) if has_value(self.lead, n) else ex.ZERO
        return (
            has_value(self.ratio, n)
            and has_value(self.forcing, n)
            and not Comparer()(lead, ex.ZERO, sample_values(lead))
        )

    def _formula(self, writer: Writer, value: Expr) -> Expr:
        k, writer = writer.fresh("kjiml")
        j, _ = writer.fresh("jiml")
        start, last = ex.number(self.start), ex.add(INDEX, ex.MINUS_ONE)
        free = ex.mul(value, ex.call("Product", _at(self.ratio, k), ex.call("Tuple", k, start, last)))
        if self.forcing == ex.ZERO:
            return free
        carried = ex.call("Product", _at(self.ratio, j), ex.call("Tuple", j, ex.add(k, ex.ONE), last))
        return ex.add(free, ex.call("Sum", ex.mul(_at(self.forcing, k), carried), ex.call("Tuple", k, start, last)))

    def term(self, n: int) -> Expr:
        """A flat sum of products, so that its depth does not grow with n."""
        known = max(m for m in self._terms if m <= n)
        parts = [self._terms[known]]
        try:
            for m in map(ex.number, range(known, n)):
                parts = [*(ex.mul(part, _at(self.ratio, m)) for part in parts), _at(self.forcing, m)]
                parts = list(ex.summands(ex.add(*parts)))
        except InputError:
            raise missing_value("a", n, "the recurrence does not give it") from None
        return ex.add(*parts)

    def holds(self) -> bool:
        return self._is_regular(self.start)

    def proves(self, valid_from: int) -> bool:
        """The text must be that of the formula which the induction gives."""
        return valid_from >= self.start and self.holds() and says_same(text(self.formula), text(self._induced))

    def conditions(self) -> list[Expr]:
        nonzero = [ex.call("Ne", self.lead, ex.ZERO)] if ex.free_names(self.lead) else []
        return list(dict.fromkeys([*nonzero, *conditions([self.ratio, self.forcing], None, self.start)]))

    def describe(self) -> list[str]:
        step = ex.add(ex.mul(self.ratio, ex.call("a", INDEX)), self.forcing)
        return [f"equation: a(n + 1) = {text(step)}", f"proof: induction from n = {self.start}"]


def may_close(derivation: Derivation) -> bool:
    """Whether a tower could give a formula with fewer sums and products."""
    if isinstance(derivation, ClosedDerivation):
        return has_tower_sum(derivation.formula, derivation.problem.right)
    return isinstance(derivation, ProductDerivation) or is_nested(derivation.formula)
