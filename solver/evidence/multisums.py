"""The lemmas for the sums in a formula that are slow to telescope: nested ones, and those with steep slopes."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache, partial
from itertools import accumulate, count
from typing import Any

from solver.algebra import QQ
from solver.algebra.work import budget
from solver.budgets import stops
from solver.budgets.definitions import TELESCOPED_SLOPES
from solver.check.multisums import OrthantSum
from solver.check.reader import read
from solver.check.refusal import RejectedError
from solver.check.sequences import described
from solver.check.summands import Summand
from solver.definitions.least import by_guessing
from solver.definitions.series.binomials import orthant_coefficients
from solver.definitions.series.coordinates import StandardSum, standard_sum
from solver.definitions.series.recurrence import settled
from solver.errors import InputError, LimitError, UnsolvedError
from solver.evidence.series import series_evidence
from solver.evidence.spelling import SUM
from solver.evidence.twisting import twisted_sequence
from solver.formulas import expr as ex
from solver.formulas.describe import equation_operator
from solver.formulas.lifting.fields import with_constants
from solver.formulas.text import text
from solver.formulas.writer import INDEX, Writer
from solver.recurrences.problem import Problem


def lemmas_for(
    source: str,
    every: bool = False,
    known: Sequence[dict[str, Any]] = (),
    is_usual: bool = False,
    statement: Mapping[str, Any] | None = None,
) -> list[dict[str, Any]]:
    """The known ones, and those for a text. With ``every``, also for the single sums that are quick to telescope.

    The usual lemma needs no evidence for its series. If it is taken to be such, only the checker looks at the series.
    The ``statement`` of a formula may tell the recurrence of a sum.
    """
    groups: dict[OrthantSum, list[StandardSum]] = {}
    lemmas, covered = list(known), {own["sum"] for lemma in known for own in lemma.get("sums", ())}
    for found in _standard_sums(source, every, covered):
        groups.setdefault(found.instance.total, []).append(found)
    for total, sums in groups.items():
        first = min(0, *(own.first * own.step + own.offset for own in sums))
        if not (sequence := (statement and twisted_sequence(statement, sums[0])) or _coefficients(total, first)):
            continue
        if (series := {} if is_usual else _series(total, sequence, first)) is not None:
            name = next(f"S{i}" for i in count(1) if f"S{i}" not in f"{source} {lemmas}")
            evidence = {"sequence": sequence, "sums": [own.evidence for own in sums], "series": series}
            lemmas.append({"rule": "multisum", "name": name, **evidence})
    return lemmas


def _standard_sums(source: str, every: bool, covered: set[str]) -> Iterator[StandardSum]:
    """The outermost ones. Each is cut from the text, since a lemma holds for one spelling."""
    place = 0
    while match := SUM.search(source, place):
        depths = accumulate(((c == "(") - (c == ")") for c in source[match.end() :]), initial=1)
        end = match.end() + next((i for i, depth in enumerate(depths) if not depth), 0)
        own = source[match.start() : end]
        if own not in covered and _is_wanted(own, every) and (found := standard_sum(own)):
            covered.add(own)
            yield found
        place = end if own in covered else match.end()


def _is_wanted(source: str, every: bool) -> bool:
    """A sum whose terms depend on no outer index has its recurrence anyway."""
    if "binomial" not in source and "factorial" not in source:
        return False
    try:
        s = Summand(e := read(source), int)
    except (RejectedError, ZeroDivisionError):
        return False
    if e.args[0].names <= e.args[1].args[0].names:
        return False
    return every or e.names != {"n"} or s.size > 2 or _steepness(s) > TELESCOPED_SLOPES


def _steepness(s: Summand) -> Any:
    """The total of the slopes in the factorials of a single sum. A fractional one counts as too steep."""
    slopes = [(b[0, i] if t is None else t[0, i], b[0, i]) for t, b in s.binomials for i in (1, 2)]
    return sum(abs(t) + abs(b) + abs(t - b) + TELESCOPED_SLOPES * (t.q > 1) for t, b in slopes)


@lru_cache(maxsize=8)  # a formula and the definition that it came from mostly have the same total
def _coefficients(total: OrthantSum, first: int) -> str | None:
    """Their recurrence. An order above the statement's would cost an annihilator.

    The budget is its own, so that no answer depends on what is in the cache.
    """
    try:
        with budget(stops.EVIDENCE_WORK, apart=True):
            problem = with_constants(partial(orthant_coefficients, total))
            return _described(by_guessing(problem) or problem, first)
    except (InputError, LimitError, UnsolvedError, RejectedError):
        return None


def _series(total: OrthantSum, sequence: str, first: int) -> dict[str, Any] | None:
    try:
        with budget(stops.EVIDENCE_WORK, apart=True):
            return series_evidence(lambda _: total.generating_function(), described(sequence), first)
    except (LimitError, RejectedError):
        return None


def _described(problem: Problem, first: int) -> str:
    """The recurrence from the first term on, with the terms that it does not give."""
    problem = settled(problem.operator, problem.values, problem.start, first)
    row = map(Writer().fraction, equation_operator(problem.operator).coefficients)
    order, start = problem.operator.order, max(problem.start, first)
    singular = sorted(root for root in QQ.integer_roots(problem.operator[order].num) if root >= start)
    terms = [ex.mul(c, ex.call("a", ex.add(INDEX, ex.number(i)))) for i, c in enumerate(row)]
    values = [f"a({n}) = {problem.values(n)}" for n in (*range(first, start + order), *(n + order for n in singular))]
    return ", ".join([f"{text(ex.add(*reversed(terms)))} = 0 for n >= {start}", *values])
