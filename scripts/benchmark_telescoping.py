"""Time `solver.recurrence` on single sums, beside Maxima's `Zeilberger` and `alkahest.zeilberger`.

usage: python scripts/benchmark_telescoping.py CASES.jsonl [--count N] [--timeout SECONDS]

A case has the keys `definition` and `offset`, and `published`: the same sum as SymPy spells it. Our time runs from the
text to the proved recurrence of least order, with its range. A rival gets the summand, and has solved a case if it
returns any telescoper. One that is not installed is skipped.
"""

from __future__ import annotations

import argparse
import importlib.util
import json
import multiprocessing
import shutil
import statistics
import time
from collections.abc import Iterator
from itertools import islice
from multiprocessing.pool import Pool
from pathlib import Path
from typing import Any

import sympy
from benchmark import Case, Maxima, Outcome, timed

import solver

_WARM = {
    "definition": "a(n) = Sum_{k=0..n} binomial(n,k)^2*binomial(2*k,k)",
    "summand": sympy.sympify("binomial(n, k)**2*binomial(2*k, k)"),
}


def single_sums(path: Path) -> Iterator[Case]:
    """The cases that are one sum times a factor, each with its summand."""
    for case in map(json.loads, path.read_text("utf-8").splitlines()):
        formula = sympy.sympify(case.get("published") or 0)
        if len(sums := formula.atoms(sympy.Sum)) == 1 and len((total := sums.pop()).limits) == 1:
            factor = formula.subs(total, 1)
            if formula == factor * total:
                yield {**case, "summand": factor * total.function.subs(total.variables[0], sympy.Symbol("k"))}


def _ours(case: Case, timeout: float) -> Outcome:
    found, seconds = timed(lambda: solver.recurrence(case["definition"], offset=case.get("offset", 0)), timeout)
    return found is not None, seconds


class Zeilberger(Maxima):
    def __init__(self) -> None:
        super().__init__("load(zeilberger)$ MAX_ORD: 8$")

    def __call__(self, case: Case, timeout: float) -> Outcome:
        self.ask("", timeout)
        started = time.perf_counter()
        answered = self.ask(f"found: errcatch(Zeilberger({case['summand']}, k, n))$", timeout)
        seconds = time.perf_counter() - started
        test = 'errcatch(if listp(found[1][1][2]) then print(concat("@", "found")))$'
        return answered is not None and "@found" in (self.ask(test, timeout) or ""), seconds


def _in_alkahest(summand: Any) -> Outcome:
    import alkahest

    term = summand.replace(
        sympy.binomial, lambda a, b: sympy.gamma(a + 1) / sympy.gamma(b + 1) / sympy.gamma(a - b + 1)
    )
    term = term.replace(sympy.factorial, lambda a: sympy.gamma(a + 1))
    pool = alkahest.ExprPool()
    symbols = {name: pool.symbol(name) for name in "nk"}
    started = time.perf_counter()
    try:
        parsed = alkahest.parse(str(term).replace("**", "^"), pool, symbols)
        alkahest.zeilberger(parsed, symbols["n"], symbols["k"], max_order=8)
    except Exception:  # noqa: BLE001 - any failure of a rival counts as unsolved
        return False, time.perf_counter() - started
    return True, time.perf_counter() - started


class Alkahest:
    """It runs in a process of its own, as a signal does not stop it."""

    def __init__(self) -> None:
        self._pool: Pool | None = None

    def __call__(self, case: Case, timeout: float) -> Outcome:
        if self._pool is None:
            self._pool = Pool(1)
            self._pool.apply(_in_alkahest, (sympy.sympify("binomial(n, k)"),))
        try:
            return self._pool.apply_async(_in_alkahest, (case["summand"],)).get(timeout)
        except multiprocessing.TimeoutError:
            self.close()
            return False, timeout

    def close(self) -> None:
        if self._pool is not None:
            self._pool.terminate()
            self._pool = None


def _median(outcomes: list[Outcome], chosen: list[int]) -> str:
    return f"{1000 * statistics.median(outcomes[i][1] for i in chosen):.1f}" if chosen else ""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", type=Path)
    parser.add_argument("--count", type=int, default=60, help="cases from the head of the file")
    parser.add_argument("--timeout", type=float, default=5)
    args = parser.parse_args()
    cases = list(islice(single_sums(args.file), args.count))
    solvers: dict[str, Any] = {"ours": _ours}
    if shutil.which("maxima"):
        solvers["maxima"] = Zeilberger()
    if importlib.util.find_spec("alkahest"):
        solvers["alkahest"] = Alkahest()
    print("| | solved | median on those, ms | ours on those, ms | ours is faster in |\n|---|---|---|---|---|")
    ours: list[Outcome] = []
    for name, run in solvers.items():
        run(_WARM, args.timeout)
        outcomes = [run(case, args.timeout) for case in cases]
        ours = ours or outcomes
        solved = [i for i, (found, _) in enumerate(outcomes) if found]
        faster = "" if run is _ours else sum(ours[i][0] and ours[i][1] < outcomes[i][1] for i in solved)
        medians = f"{_median(outcomes, solved)} | {_median(ours, solved)}"
        print(f"| {name} | {len(solved)} of {len(cases)} | {medians} | {faster} |", flush=True)
        if run is not _ours:
            run.close()


if __name__ == "__main__":
    main()
