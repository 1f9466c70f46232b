"""First-order sequences that end in zeros, such as binomial(10, n).

Their ratio has a zero at some index m in their range, so the gamma function Γ(x - m) that solves
the equation has poles there. (-1)^x binomial(m, x) x! has the same ratio and none.
"""

from __future__ import annotations

from solver.algebra import QQ, Fraction
from solver.formulas import expr as ex
from solver.formulas.closed import ClosedForm, Named
from solver.formulas.expr import Expr
from solver.formulas.finite import choose
from solver.formulas.term import Term, integer_shift
from solver.formulas.writer import Writer
from solver.formulas.writing.terms import write_term
from solver.operators import Ore
from solver.operators.unrolled import Values
from solver.records import record


@record(frozen=True, eq=False)
class TerminatingProof:
    term: Term
    ends: tuple[tuple[int, int], ...]  # each m, with the power of binomial(m, x)
    family = "hypergeometric"

    def describe(self) -> list[str]:
        return [f"the term ratio vanishes at {self.ends[0][0]}, so the sequence ends in zeros"]

    def assumptions(self) -> list[Expr]:
        return []

    def write(self, writer: Writer, factor: Term) -> Expr:
        binomials = (ex.power(ex.call("binomial", ex.number(m), writer.linear(1, 0)), e) for m, e in self.ends)
        return ex.mul(write_term(writer, self.term.over(factor.field) * factor), *binomials)


def _binomial_ratio(operator: Ore, ends: tuple[tuple[int, int], ...]) -> Fraction:
    x = operator.field.x
    return Fraction.product(operator.field, [part for m, e in ends for part in ((m - x, e), (x + 1, -e))])


def terminating_solution(operator: Ore, values: Values, start: int) -> Named | None:
    """The sequence, if it has two or more terms from the start on before it turns zero. It must be regular there."""
    field, ratio = operator.field, -operator[0] / operator[1]
    end = min(field.roots_from(ratio.num, start), default=start)
    if start < 0 or end == start or not values(start):
        return None
    ends = tuple(
        sorted(
            (-a, e) for p, e in field.factor(ratio.num) if (a := integer_shift(field, p)) is not None and -a >= start
        )
    )
    term = Term.from_ratio(ratio / _binomial_ratio(operator, ends))
    scale = values(start) / term.value(start)
    for m, e in ends:
        scale = scale / choose(QQ(m), start, QQ.one) ** e
    proof = TerminatingProof(term * scale, ends)
    return Named(operator, ClosedForm(field), start, values, proof.write, proof)
