"""City terminals: the table against Benders on the published classes, and against HiGHS.

    /usr/bin/python3 tests/bench/bench_terminals.py [CLASS ...]

Times are CPU seconds. Those of tlsim include reading, both VSS and the EVPI; HiGHS finds only the
optimum. Each method gets 20 s.
"""
import resource
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from scipy import optimize, sparse

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))
CLASSES = [f"{pattern}_{ratio}" for pattern in ("R_u", "R_n", "C_u", "C_n", "RC_u", "RC_n")
           for ratio in "SL"]
LIMIT = 20


def timed(tlsim, path, method):
    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    answer = tlsim.json("solve", "terminals", path, "--method", method, "--time-limit", LIMIT)
    return resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before, answer


def against_benders(tlsim, name):
    tlsim("generate", "terminals", "--class", name, "-o", "city.yaml", "--force")
    (table, best), (benders, other) = (timed(tlsim, "city.yaml", m) for m in ("table", "benders"))
    print(f"{name:8} table {table:5.2f} s, {best['status']}; benders {benders:5.2f} s, gap "
          f"{other['gap']:.2%}; ratio {benders / table:.1f}", flush=True)


def against_highs(tlsim, sites=20, customers=50, days=10):
    rng = np.random.default_rng(1)
    a, b = rng.uniform(0, 30, (sites, 1, 2)), rng.uniform(0, 30, (1, customers, 2))
    costs = 600 * np.linalg.norm(a - b, axis=2) * (
        1 + 0.15 * rng.uniform(0.5, 2.5, (days, sites, customers)) ** 4)
    capacity = 0.22 * customers
    tlsim.write("scenario,site,customer,cost\n" + "".join(
        f"{s},{i},{j},{cost}\n" for (s, i, j), cost in np.ndenumerate(costs)), "costs.csv")
    seconds, answer = timed(tlsim, tlsim.write({
        "sites": [{"id": i, "fixed_cost": 50000, "capacity": capacity} for i in range(sites)],
        "customers": [{"id": j, "demand": 1} for j in range(customers)],
        "scenarios": [{"id": s} for s in range(days)], "costs": "costs.csv"}), "table")

    eye, kron = sparse.identity, sparse.kron
    served = kron(eye(days), kron(np.ones((1, sites)), eye(customers)))
    sent = kron(eye(days * sites), np.ones((1, customers)))
    rows = sparse.bmat([[None, served], [-capacity * kron(np.ones((days, 1)), eye(sites)), sent]])
    demands = np.r_[np.ones(days * customers), np.zeros(days * sites)]
    before = time.process_time()
    peer = optimize.milp(
        np.r_[np.full(sites, 50000), costs.ravel() / days], bounds=optimize.Bounds(0, 1),
        integrality=np.r_[np.ones(sites), np.zeros(costs.size)],
        constraints=optimize.LinearConstraint(rows, np.where(demands, 1, -np.inf), demands),
        options={"time_limit": LIMIT, "mip_rel_gap": 1e-7})
    highs = time.process_time() - before
    print(f"{sites} x {customers} x {days}: table {seconds:.2f} s, {answer['objective']:.2f}; "
          f"HiGHS {highs:.2f} s, {peer.fun:.2f}, gap {peer.mip_gap:.2%}; "
          f"ratio {highs / seconds:.0f}")


def main():
    from tlsim import Tlsim
    with tempfile.TemporaryDirectory() as folder:
        against_highs(Tlsim(Path(folder)))
        for name in sys.argv[1:] or CLASSES:
            against_benders(Tlsim(Path(folder)), name)


if __name__ == "__main__":
    main()
