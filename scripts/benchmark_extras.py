"""Time the generating function and the asymptotics of results, warm and apart from the search for a formula.

usage: python scripts/benchmark_extras.py CASES.jsonl [--count N] [--order K]
"""

from __future__ import annotations

import argparse
import json
import statistics
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import solver


def _seconds(work: Callable[[solver.Result], object], result: solver.Result) -> float:
    started = time.process_time()
    with suppress(solver.UnsolvedError):
        work(result)
    return time.process_time() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", type=Path)
    parser.add_argument("--count", type=int, default=60, help="cases, spread evenly over the file")
    parser.add_argument("--order", type=int, default=3, help="of the asymptotics")
    args = parser.parse_args()
    lines = args.file.read_text("utf-8").splitlines()
    cases = map(json.loads, lines[:: max(1, len(lines) // args.count)][: args.count])
    results = [solver.identify(case["recurrence"], case["terms"], case.get("offset", 0)) for case in cases]
    extras: dict[str, Callable[[solver.Result], object]] = {
        "generating function": lambda result: result.generating_function(),
        "asymptotics": lambda result: result.asymptotics(args.order),
    }
    for name, work in extras.items():
        _seconds(work, solver.identify("a(n+2) = a(n+1) + (n+1)*a(n)", [1, 1]))  # it loads what is needed
        times = sorted(1000 * _seconds(work, result) for result in results)
        print(f"{name}: median {statistics.median(times):.1f} ms, 90th percentile {times[len(times) * 9 // 10]:.1f} ms")


if __name__ == "__main__":
    main()
