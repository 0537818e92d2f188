"""The dense assignment solver beside scipy.optimize.linear_sum_assignment.

Both solve the same matrices on one thread, and the least CPU time of the repeats counts.
Exits with 1 if an optimum differs, or if a Euclidean problem misses the target.
"""
import argparse
import math
import subprocess
import sys
import time

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

TARGET_RATIO = 3
TARGET_KINDS = ("euclidean", "shifted")
TARGET_SIDES = range(1000, 4001)


def distances(rng, rows, columns, shift=0.0, metric="euclidean"):
    return cdist(rng.random((rows, 2)), rng.random((columns, 2)) + (shift, 0), metric)


def cities(rng, n):
    return distances(rng, 100, 100)[np.ix_(rng.integers(100, size=n), rng.integers(100, size=n))]


def barred(rng, costs, share, cost=np.inf):
    """Keeps the diagonal, because scipy refuses a problem with no complete matching."""
    bar = rng.random(costs.shape) < share
    np.fill_diagonal(bar, False)
    return np.where(bar, cost, costs)


def within_reach(rng, n):
    costs = distances(rng, n, n + n // 10)
    return np.where(costs < 0.15, costs, np.inf)


def in_time_order(rng, n, earliest, latest):
    """Allows a row only the columns that are so many places after its own, then shuffles."""
    ahead = np.arange(n) - np.arange(n)[:, None]
    costs = np.where((earliest <= ahead) & (ahead <= latest), distances(rng, n, n, 0.3), np.inf)
    return costs[np.ix_(rng.permutation(n), rng.permutation(n))]


KINDS = {
    "euclidean": lambda rng, n: distances(rng, n, n),
    "shifted": lambda rng, n: distances(rng, n, n, 0.3),
    "manhattan": lambda rng, n: distances(rng, n, n, 0.3, "cityblock"),
    "whole-miles": lambda rng, n: np.round(1000 * distances(rng, n, n, 0.3)),
    "cities": cities,
    "uniform": lambda rng, n: rng.random((n, n)),
    "ties-10": lambda rng, n: rng.integers(10, size=(n, n)),
    "ties-1000": lambda rng, n: rng.integers(1000, size=(n, n)),
    "product": lambda rng, n: np.outer(np.arange(n), np.arange(n)),
    "wide": lambda rng, n: distances(rng, n // 2, n),
    "wide-shifted": lambda rng, n: distances(rng, n // 2, n, 0.3),
    "very-wide-shifted": lambda rng, n: distances(rng, n // 4, 4 * n, 0.3),
    "tall": lambda rng, n: distances(rng, n, n // 2),
    "tall-shifted": lambda rng, n: distances(rng, n, n - n // 10, 0.3),
    "forbidden-90": lambda rng, n: barred(rng, distances(rng, n, n, 0.3), 0.9),
    "forbidden-99": lambda rng, n: barred(rng, distances(rng, n, n, 0.3), 0.99),
    "within-reach": within_reach,
    "time-windows": lambda rng, n: in_time_order(rng, n, -n // 20, n // 20),
    "triangular": lambda rng, n: in_time_order(rng, n, 0, n),
    "farthest": lambda rng, n: -distances(rng, n, n),
    "squared": lambda rng, n: distances(rng, n, n, 0.3, "sqeuclidean"),
    "on-a-line": lambda rng, n: abs(rng.random((n, 1)) - rng.random(n) - 0.3),
    "additive": lambda rng, n: rng.random((n, 1)) + rng.random(n),
    "many-scales": lambda rng, n: 10 ** (8 * rng.random((n, 1))) * distances(rng, n, n, 0.3),
    "penalized": lambda rng, n: barred(rng, distances(rng, n, n, 0.3), 0.5, 1e9),
}


def time_scipy(costs, repeats):
    seconds = []
    while len(seconds) < repeats and sum(seconds) < 1:
        start = time.process_time()
        rows, columns = linear_sum_assignment(costs)
        seconds.append(time.process_time() - start)
    return min(seconds), math.fsum(costs[rows, columns])


def time_tlsim(program, costs, repeats):
    command = [program, *map(str, costs.shape), str(repeats)]
    done = subprocess.run(command, input=costs.tobytes(), stdout=subprocess.PIPE, check=True)
    return [(name, float(seconds), int(pairs), float(cost))
            for name, seconds, pairs, cost in map(str.split, done.stdout.decode().splitlines())]


def compare(options, kind, side):
    costs = KINDS[kind](np.random.default_rng([options.seed, side]), side)
    costs = np.ascontiguousarray(costs, dtype=float)
    scipy_seconds, optimum = time_scipy(costs, options.repeats)
    runs = time_tlsim(options.program, costs, options.repeats)
    ratio = scipy_seconds / max(runs[0][1], 1e-6)
    fault = ""
    if any(pairs != min(costs.shape) or not math.isclose(cost, optimum, rel_tol=1e-12)
           for _, _, pairs, cost in runs):
        fault = "  OPTIMA DIFFER"
    elif kind in TARGET_KINDS and side in TARGET_SIDES and ratio < TARGET_RATIO:
        fault = "  TARGET MISSED"
    times = "  ".join(f"{name} {1000 * seconds:7.1f}" for name, seconds, _, _ in runs)
    print(f"{kind:17} {costs.shape[0]:5} x {costs.shape[1]:<5} ms: scipy "
          f"{1000 * scipy_seconds:7.1f}  {times}  ratio {ratio:5.1f}{fault}", flush=True)
    return not fault


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", default="build/tests/bench_assignment")
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=TARGET_KINDS)
    parser.add_argument("--all-kinds", dest="kinds", action="store_const", const=list(KINDS))
    parser.add_argument("--sides", nargs="+", type=int, default=[1000, 2000, 4000])
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    passed = [compare(options, kind, side) for kind in options.kinds for side in options.sides]
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
