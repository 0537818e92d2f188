"""The exact relay method against HiGHS on the arc-flow MIP, side by side.

    /usr/bin/python3 tests/bench/bench_relay_highs.py build/tests/bench_relay_mip

Times are CPU seconds of solving alone. Fails unless the optima agree and
HiGHS takes at least 200 times as long in all.
"""
import json
import subprocess
import sys
import time

import numpy
from scipy import optimize, sparse

SEEDS = range(1, 7)


def solve_with_highs(model, presolve=True):
    columns = model["columns"]
    rows, indices, values = zip(*(
        (row, index, value)
        for index, column in enumerate(columns)
        for row, value in column["entries"]))
    is_equation, upper = numpy.array(model["rows"]).T
    constraints = optimize.LinearConstraint(
        sparse.csc_matrix((values, (rows, indices)),
                          shape=(len(upper), len(columns))),
        numpy.where(is_equation, upper, -numpy.inf), upper)
    costs = [column["cost"] for column in columns]
    binary = [column["binary"] for column in columns]
    start = time.process_time()
    result = optimize.milp(costs, constraints=constraints, integrality=binary,
                           bounds=optimize.Bounds(0, 1),
                           options={"presolve": presolve})
    return result.fun, time.process_time() - start


def main(program):
    ours = theirs = 0
    agreed = True
    print("seed     optimum       HiGHS   ours s  HiGHS s  ratio")
    for seed in SEEDS:
        model = json.loads(subprocess.check_output([program, str(seed)]))
        optimum, seconds = solve_with_highs(model)
        if optimum > model["optimum"] * (1 + 1e-6):
            # With presolve, HiGHS 1.2 can call a dearer design optimal.
            print(f"seed {seed}: HiGHS gave {optimum:.2f}; "
                  "solving again, untimed, without presolve")
            optimum, _ = solve_with_highs(model, presolve=False)
        agreed &= abs(optimum - model["optimum"]) <= 1e-6 * optimum
        ours += model["seconds"]
        theirs += seconds
        print(f"{seed:4} {model['optimum']:11.2f} {optimum:11.2f} "
              f"{model['seconds']:8.4f} {seconds:8.2f} "
              f"{seconds / model['seconds']:6.0f}", flush=True)
    print(f"in all {theirs / ours:.0f} times faster")
    return 0 if agreed and theirs >= 200 * ours else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
