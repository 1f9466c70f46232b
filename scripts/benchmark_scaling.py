"""Time `solver.identify` as one size of the problem grows, from the usual to ten and a hundred times that.

usage: python scripts/benchmark_scaling.py [--timeout SECONDS]
"""

from __future__ import annotations

import argparse
import time
from collections.abc import Callable
from random import Random

import solver
from solver import Operator

Case = tuple[Operator, list[int]]
LEGENDRE = Operator(["n + 1", "-6*n - 9", "n + 2"])
DERANGEMENTS = Operator(["-n - 1", "-n - 1", 1])
WEIXLBAUMER = [
    "18*(n+1)^2*(n+2)*(2*n+3)*(140*n^3+1151*n^2+3114*n+2781)",
    "-(n+2)*(23660*n^6+302879*n^5+1581604*n^4+4314577*n^3+6487290*n^2+5099454*n+1638144)",
    "14560*n^7+237304*n^6+1637876*n^5+6200310*n^4+13887720*n^3+18380306*n^2+13291032*n+4046652",
    "-4*(n+3)^2*(2*n+7)^2*(140*n^3+731*n^2+1232*n+678)",
]


def image(base: Operator, gauge: Operator) -> Case:
    """The operator of the images of the solutions, and the image of the one that begins 1, 3."""
    terms, (low, middle, high) = [1, 3], base.coefficients
    for k in range(12):
        terms.append(-(low * terms[-2] + middle * terms[-1]).subs(solver.n, k) / high.subs(solver.n, k))
    return Operator((base.lclm(gauge) // gauge).coefficients), gauge.apply(terms)


def gauge_of(degree: int, digits: int = 1) -> Operator:
    random = Random(degree)
    return Operator([" + ".join(f"{random.randint(1, 10**digits)}*n^{i}" for i in range(degree + 1)) for _ in "01"])


def apart(distance: int) -> Case:
    """Gauss's equation with two singular points this far apart."""
    c = distance + 1
    return Operator(["-3*(n + 1)", f"2*n + 4 - {c}", f"n + 1 + {c}"]), [c, c - 2]


SERIES: dict[str, tuple[int, Callable[[int], Case]]] = {
    "degree of the gauge map, special": (2, lambda size: image(LEGENDRE, gauge_of(size))),
    "degree of the gauge map, reducible": (2, lambda size: image(DERANGEMENTS, gauge_of(size))),
    "distance, order 1": (5, lambda size: (Operator([f"-2*(n + {size})", "n + 1"]), [1])),
    "distance, reducible": (5, lambda size: (Operator([-1, 1]) * Operator([f"-2*(n + {size})", "n + 1"]), [1, 1])),
    "distance, special": (5, apart),
    "digits, constant": (3, lambda size: (Operator([10**size + 7, 3 * 10**size + 1, -5, 1]), [1, 2, 3])),
    "digits, argument": (
        3,
        lambda size: (Operator(["n + 1", f"-{10**size + 7}*(2*n + 3)", "n + 2"]), [1, 10**size + 7]),
    ),
    "digits, gauge map": (3, lambda size: image(LEGENDRE, gauge_of(2, size))),
}


def measured(case: Case, timeout: float) -> str:
    """The least of three times in milliseconds, and the length of the formula."""
    if (result := solver.identify(*case, timeout=timeout)).status != "solved":
        return result.status
    times = []
    for _ in range(3):
        fresh, started = Operator(case[0].coefficients), time.perf_counter()
        solver.identify(fresh, case[1])
        times.append(time.perf_counter() - started)
    return f"{min(times) * 1000:.1f} ({len(str(result))})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--timeout", type=float, default=20)
    timeout = parser.parse_args().timeout
    print(f"{'ms (characters)':<36}{'usual':>6}{'x 1':>18}{'x 10':>18}{'x 100':>18}")
    for name, (usual, make) in SERIES.items():
        cells = (measured(make(usual * factor), timeout) for factor in (1, 10, 100)[: 2 if "degree" in name else 3])
        print(f"{name:<36}{usual:>6}{''.join(f'{cell:>18}' for cell in cells)}", flush=True)
    started = time.perf_counter()
    solver.hypergeometric_solutions(WEIXLBAUMER)
    print(f"Weixlbaumer's example 6.3.6: {(time.perf_counter() - started) * 1000:.1f} ms")


if __name__ == "__main__":
    main()
