"""Measure how `solver classify` scales: peak memory against the number of items, and speed against a plain loop.

Run it on an idle Linux machine with two cores or more. The exit status is 1 if a target is missed.
"""

from __future__ import annotations

import argparse
import json
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from itertools import cycle, islice
from pathlib import Path
from typing import NamedTuple

import solver
from solver.bulk.stores import store_at

GROWTH, EFFICIENCY = 1.2, 0.85


class Run(NamedTuple):
    seconds: float
    overhead: float  # milliseconds of a worker's time for each item, outside identify; it includes starting up
    parent: float  # peak resident megabytes
    worker: float


def generated() -> Iterator[str]:
    """An endless mix of families, and of recurrences that stay unsolved."""
    chance = random.Random(0)
    while True:
        a, b, c = (chance.randint(1, 30) for _ in range(3))
        for recurrence, terms in [
            (f"(n+{a})*a(n+1) = ({b}*n+{c})*a(n)", [1]),
            (f"a(n+1) = ({a}*n+{b})*a(n)", [c]),
            (f"a(n+2) = {a}*a(n+1) + {b}*a(n)", [1, c]),
            (f"a(n+2) = {a + b}*a(n+1) - {a * b}*a(n)", [1, c]),
            (f"a(n+1) = (n+{a})*a(n) + {b}", [c]),
            (f"(n+2)*a(n+2) = {a + 1}*(2*n+3)*a(n+1) - (n+1)*a(n)", [1, a + 1]),
            (f"a(n+2) = (n^3+{a})*a(n+1) + {b}*a(n)", [1, c]),
        ]:
            yield json.dumps({"recurrence": recurrence, "terms": terms})


def peak(process: int | str) -> float:
    with suppress(OSError, IndexError):  # it may have ended
        return int(Path(f"/proc/{process}/status").read_text().split("VmHWM:")[1].split()[0]) / 1024
    return 0


def measure(lines: list[str], jobs: int, ending: str) -> Run:
    with tempfile.TemporaryDirectory() as scratch:
        source, out = Path(scratch, "in.jsonl"), Path(scratch, f"out.{ending}")
        source.write_text("\n".join(lines) + "\n", encoding="utf-8")
        command = [sys.executable, "-m", "solver", "classify", str(source), "--out", str(out), "--jobs", str(jobs)]
        parent = worker = 0.0
        started = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
            while process.poll() is None:
                parent = max(parent, peak(process.pid))
                with suppress(OSError):
                    threads = Path(f"/proc/{process.pid}/task").glob("*/children")
                    children = [child for thread in threads for child in thread.read_text().split()]
                    worker = max([worker, *map(peak, children)])
                time.sleep(0.05)
            seconds = time.perf_counter() - started
            if process.returncode:
                sys.exit(process.communicate()[1])
        solving = sum(record["seconds"] for record in store_at(out).records())
    run = Run(seconds, 1000 * (jobs * seconds - solving) / len(lines), parent, worker)
    print(f"{len(lines):7} {jobs:7} {run.seconds:8.1f} {run.overhead:12.2f} {parent:10.1f} {worker:10.1f}", flush=True)
    return run


def plain_loop(lines: list[str]) -> float:
    """The seconds that one warm process takes to read the items, identify them and print the answers."""
    solver.identify("a(n+1) = a(n)", [1])
    started = time.perf_counter()
    for case in map(json.loads, lines):
        str(solver.identify(case["recurrence"], case["terms"], case.get("offset", 0)))
    seconds = time.perf_counter() - started
    print(f"{len(lines):7} {'a loop':>7} {seconds:8.1f}", flush=True)
    return seconds


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="?", type=Path, help="JSON Lines, shuffled and repeated; else generated cases")
    parser.add_argument("--small", type=int, default=30_000, help="items in the small run, and in the loop")
    parser.add_argument("--large", type=int, default=300_000, help="items in the large run")
    parser.add_argument("--store", choices=["jsonl", "csv", "sqlite"], default="jsonl")
    args = parser.parse_args()
    supply = generated()
    if args.cases:
        given = [line for line in args.cases.read_text(encoding="utf-8").split("\n") if line.strip()]
        random.Random(0).shuffle(given)
        supply = cycle(given)
    lines = list(islice(supply, args.large))

    print("  items workers  seconds  overhead/ms  parent/MB  worker/MB")
    small, large = (measure(part, 2, args.store) for part in (lines[: args.small], lines))
    efficiency = plain_loop(lines[: args.small]) / (2 * small.seconds)
    growth = (large.parent + 2 * large.worker) / (small.parent + 2 * small.worker)
    print(f"Peak memory of the parent and both workers grows {growth:.2f} times (target: at most {GROWTH}).")
    print(f"Two workers reach {efficiency:.0%} of twice the rate of the loop (target: at least {EFFICIENCY:.0%}).")
    return int(growth > GROWTH or efficiency < EFFICIENCY)


if __name__ == "__main__":
    sys.exit(main())
