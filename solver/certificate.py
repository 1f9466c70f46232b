"""The proof of a formula, and its numerical check."""

from __future__ import annotations

from typing import Any

from solver.algebra import QQ, Fraction
from solver.formulas.closed import ClosedForm, Named
from solver.formulas.constants import constant_expr
from solver.formulas.describe import describe_equation, describe_gquo, describe_val
from solver.formulas.expr import Expr
from solver.formulas.numeric import Comparer, sample_values
from solver.formulas.text import text
from solver.formulas.writer import Writer
from solver.operator import Operator
from solver.operators import Ore
from solver.reading.terms import Terms
from solver.solutions.gauge import Transformation
from solver.table.proof import TableProof

_FAR = 5  # how far past the matched terms the last numerical check lies


class Certificate:
    """Why a formula is true.

    The closed form satisfies the recurrence, by exact arithmetic, and has the sequence's values at as
    many consecutive regular indices as the order. A special function enters through a transformation
    from its base equation, which is proved by exact right division.

    ``base_equation``, ``parameters``, ``term_ratio`` and ``gauge_map`` describe that transformation: if y
    solves the base equation and h(n+1) = term_ratio h(n), the gauge map takes h y to a solution. For a
    single hypergeometric term the base equation is y(n+1) = y(n). Other sums of terms have none.
    """

    def __init__(self, terms: Terms, form: ClosedForm, start: int, formula: Expr) -> None:
        self._terms, self._form, self._formula = terms, form, formula
        self._start = form.start(max(start, terms.regular, 0))
        self._valid_from = self._start
        self._atoms = [atom for atom in form.atoms() if isinstance(atom, Named)]
        self._table = next((atom.proof for atom in self._atoms if isinstance(atom.proof, TableProof)), None)

    def check(self) -> bool:
        """Prove the formula again, without any search, and check it numerically from ``valid_from`` on."""
        compare = Comparer()
        early = range(self._valid_from, self._start)
        return self._is_proved() and all(self._agrees(compare, n) for n in (*early, *self._check_points()))

    def _is_proved(self) -> bool:
        recurrence = self._terms.recurrence
        return (
            not self._form.apply(recurrence.operator) - recurrence.right
            and all(
                self._form.value(n) == self._terms(n)
                for n in range(self._start, self._start + recurrence.operator.order)
            )
            and all(atom.proof.holds() for atom in self._atoms)
        )

    def _check_points(self) -> tuple[int, ...]:
        return self._start, self._start + 1, self._start + self._terms.recurrence.operator.order + _FAR

    def _agrees(self, compare: Comparer, n: int) -> bool:
        field = self._terms.recurrence.field
        expected = constant_expr(field, self._terms(n))
        values = {} if field is QQ else sample_values(self._formula, expected)
        return compare(self._formula, expected, values | {"n": QQ(n)})

    def _establish(self) -> int | None:
        """Prove and check the formula, and return the least index from which it holds; None if it fails."""
        compare = Comparer()
        if not (self._is_proved() and all(self._agrees(compare, n) for n in self._check_points())):
            return None
        while self._valid_from > self._terms.first and self._agrees(compare, self._valid_from - 1):
            self._valid_from -= 1
        return self._valid_from

    def _transformation(self) -> Transformation | None:
        if self._table is not None:
            return self._table.transformation
        field, pieces = self._form.field, self._form.pieces
        if len(pieces) != 1 or pieces[0].atom is not None or pieces[0].term.field != field:
            return None
        ratio = pieces[0].term.ratio()
        return Transformation(
            Ore.binomial(Fraction.constant(field, 1)), Ore.binomial(ratio), ratio, Ore.power(field, 0)
        )

    def _sympy(self, e: Expr) -> Any:
        from solver.formulas.to_sympy import to_sympy

        return to_sympy(e, {name: s for name, s in self._terms.recurrence.equation.symbols.items() if name != "n"})

    @property
    def base_equation(self) -> Operator | None:
        found = self._transformation()
        return None if found is None else Operator._of(found.source)

    @property
    def parameters(self) -> dict[str, Any]:
        """The base equation's parameters as SymPy expressions. An entry x gives its variable, if that is not n."""
        return {} if self._table is None else {name: self._sympy(e) for name, e in self._table.parameters().items()}

    @property
    def term_ratio(self) -> Any:
        found = self._transformation()
        return None if found is None else self._sympy(Writer().fraction(found.ratio))

    @property
    def gauge_map(self) -> Operator | None:
        found = self._transformation()
        return None if found is None else Operator._of(found.gauge)

    def __str__(self) -> str:
        operator = self._terms.recurrence.operator
        lines = [line for atom in self._atoms for line in atom.proof.describe()]
        if not any(atom.operator is operator for atom in self._atoms if isinstance(atom.proof, TableProof)):
            invariants = (
                [f"invariants: {describe_val(operator)}, {describe_gquo(operator)}"] if operator.order == 2 else []
            )
            ratios = [
                f"term ratio: {text(Writer().fraction(piece.term.ratio()))}"
                + (" (and its conjugates)" if piece.term.field != operator.field else "")
                + (
                    ""
                    if piece.atom is None
                    else ", times the sequence below"
                    if isinstance(piece.atom, Named)
                    else ", times a sum"
                )
                for piece in self._form.pieces
            ]
            lines = [f"equation: {describe_equation(operator)}", *invariants, *ratios, *lines]
        last = self._start + max(operator.order - 1, 0)
        return "\n".join(
            [
                *lines,
                f"proof: the formula satisfies the equation exactly, and gives the terms at n = {self._start}..{last}",
            ]
        )

    def __repr__(self) -> str:
        return f"<Certificate of {text(self._formula)}>"
