"""Time `solver.identify` beside SymPy's `rsolve` on files of cases, warm and in one process.

usage: python scripts/benchmark.py CASES.jsonl... [--count N] [--timeout SECONDS]
"""

from __future__ import annotations

import argparse
import json
import signal
import statistics
import time
from collections.abc import Callable
from itertools import islice
from pathlib import Path
from typing import Any

import sympy

import solver

Case = dict[str, Any]
Outcome = tuple[bool, float]  # whether it was solved, and the seconds that it took


class _OutOfTimeError(BaseException):
    pass


def _timed(work: Callable[[], Any], timeout: float) -> tuple[Any, float]:
    def stop(*_: object) -> None:
        raise _OutOfTimeError

    signal.signal(signal.SIGALRM, stop)
    signal.setitimer(signal.ITIMER_REAL, timeout)
    started = time.perf_counter()
    try:
        return work(), time.perf_counter() - started
    except (_OutOfTimeError, Exception):  # noqa: BLE001 - any failure of a rival counts as unsolved
        return None, time.perf_counter() - started
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def _problem(case: Case) -> tuple[solver.Operator, dict[int, int], tuple[int, int]]:
    """The operator, the first values beyond any exceptions, and a later term to test an answer on."""
    equation, _, start = case["recurrence"].partition("for n >=")
    operator, offset = solver.Operator(equation), case.get("offset", 0)
    first = int(start or offset)
    values = {k: case["terms"][k - offset] for k in range(first, first + operator.order)}
    later = min(first + operator.order + 5, offset + len(case["terms"]) - 1)
    return operator, values, (later, case["terms"][later - offset])


def _ours(case: Case, timeout: float) -> Outcome:
    result, seconds = _timed(lambda: solver.identify(case["recurrence"], case["terms"], case.get("offset", 0)), timeout)
    return result is not None and result.status == "solved", seconds


def _sympy(case: Case, timeout: float) -> Outcome:
    operator, values, (k, wanted) = _problem(case)
    a, n = sympy.Function("a"), sympy.Symbol("n", integer=True)
    equation = sum(sympy.expand(c.subs(solver.n, n)) * a(n + i) for i, c in enumerate(operator.coefficients))
    formula, seconds = _timed(lambda: sympy.rsolve(equation, a(n), {a(i): v for i, v in values.items()}), timeout)
    right, _ = _timed(lambda: bool(abs(sympy.N(formula.subs(n, k) - wanted, 30)) < 1e-9), timeout)
    return bool(right), seconds


def _summary(outcomes: list[Outcome]) -> tuple[float, float, float]:
    times = sorted(seconds * 1000 for _, seconds in outcomes)
    return statistics.mean(solved for solved, _ in outcomes), statistics.median(times), times[len(times) * 99 // 100]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--count", type=int, default=60, help="cases from the head of each file")
    parser.add_argument("--timeout", type=float, default=10)
    args = parser.parse_args()
    print(f"{'file':<20}{'solver':<8}{'solved':>8}{'median ms':>12}{'99% ms':>10}{'median / ours':>15}")
    for file in args.files:
        with file.open() as lines:
            cases = [json.loads(line) for line in islice(lines, args.count)]
        ours = 0.0
        for name, run in {"ours": _ours, "sympy": _sympy}.items():
            for case in cases[:3]:
                run(case, args.timeout)
            sympy.core.cache.clear_cache()
            share, median, tail = _summary([run(case, args.timeout) for case in cases])
            ours = ours or median
            print(
                f"{file.stem:<20}{name:<8}{share:>8.1%}{median:>12.1f}{tail:>10.1f}{median / ours:>15.1f}", flush=True
            )


if __name__ == "__main__":
    main()
