"""Time the generating function and the asymptotic expansion of results, warm and in one process.

usage: python scripts/benchmark_series.py CASES.jsonl... [--count N] [--order ORDER] [--timeout SECONDS]

A case has the keys `recurrence`, `terms` and `offset`. The time is that of `generating_function()` or of
`asymptotics(order)` alone, on a result that `identify` has already given.
"""

from __future__ import annotations

import argparse
import json
import statistics
import time
from functools import partial
from operator import methodcaller
from pathlib import Path

import solver

_WARMING = 3  # cases that come first, untimed


def _results(path: Path, count: int, timeout: float) -> list[solver.Result]:
    """Of cases from all over the file."""
    lines = path.read_text(encoding="utf-8").splitlines()
    cases = map(json.loads, lines[:: max(len(lines) // count, 1)][:count])
    identify = partial(solver.identify, timeout=timeout)
    return [identify(case["recurrence"], case["terms"], case["offset"]) for case in cases]


def _row(name: str, call: methodcaller, results: list[solver.Result]) -> str:
    seconds, answers = [], []
    for result in results:
        started = time.process_time()
        try:
            answers.append(call(result))
        except solver.UnsolvedError:
            answers.append(None)
        seconds.append(1000 * (time.process_time() - started))
    seconds = sorted(seconds[_WARMING:] or seconds)
    found = [answer for answer in answers if answer is not None]
    closed = sum("Derivative" not in str(answer) and "." not in str(answer) for answer in found)
    times = f"{statistics.median(seconds):.0f} | {seconds[len(seconds) * 9 // 10]:.0f}"
    return f"| {name} | {len(results)} | {len(found)} | {closed} | {times} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("cases", type=Path, nargs="+")
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--order", type=int, default=3)
    parser.add_argument("--timeout", type=float, default=10, help="for each call of identify")
    args = parser.parse_args()
    print("| | cases | answered | closed or exact | median, ms | 90th percentile, ms |\n|---|---|---|---|---|---|")
    for path in args.cases:
        results = _results(path, args.count, args.timeout)
        print(_row(f"{path.stem}, generating function", methodcaller("generating_function"), results))
        print(_row(f"{path.stem}, asymptotics", methodcaller("asymptotics", args.order), results))


if __name__ == "__main__":
    main()
