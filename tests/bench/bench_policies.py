"""The policies side by side on one scenario: cost a load, with paired intervals, and CPU time.

    /usr/bin/python3 tests/bench/bench_policies.py build/tlsim SCENARIO [OPTIONS OF tlsim run]

The scenario's own cases are set aside. Training is timed apart. Fails unless lookahead is cheaper
than assignment, and that than nearest, with 95% intervals that exclude zero.
"""
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import h5py
from scipy import stats

POLICIES = ["nearest", "collaborative", "stable", "assignment", "lookahead"]
METRICS = ["cost_per_load", "empty_share", "wait_hours", "on_time_share"]


def cpu_seconds(command):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def measure(program, words, policy, folder):
    words = [*words, "--set", "experiment=null", "--set", f"dispatch.policy={policy}"]
    if policy == "lookahead":
        sets = [word for before, word in zip(words, words[1:]) if before == "--set"]
        seconds = cpu_seconds([program, "train", words[0], "-o", folder / "values.csv",
                               *(f"--set={change}" for change in sets)])
        print(f"(training: {seconds:.1f} s)")
        words += ["--set", f"dispatch.lookahead.values={folder / 'values.csv'}"]
    results = folder / f"{policy}.h5"
    seconds = cpu_seconds([program, "run", *words, "--threads", "1", "-o", results])
    with h5py.File(results) as file:
        return seconds, {name: file["cases/base/metrics"][name][:] for name in METRICS}


def main(program, *words):
    costs, times = {}, {}
    print(f"{'':14}", *(f"{name:>14}" for name in METRICS), "  CPU s  over nearest")
    with tempfile.TemporaryDirectory() as folder:
        for policy in POLICIES:
            times[policy], metrics = measure(program, words, policy, Path(folder))
            costs[policy] = metrics["cost_per_load"]
            print(f"{policy:14}", *(f"{values.mean():14.5g}" for values in metrics.values()),
                  f"{times[policy]:7.1f} {times[policy] / times['nearest']:7.1f}", flush=True)
    missed = False
    for better, worse in (("assignment", "nearest"), ("lookahead", "assignment")):
        saving = costs[worse] - costs[better]
        half = stats.t.ppf(0.975, len(saving) - 1) * stats.sem(saving)
        print(f"{better} saves {saving.mean():.1f} +- {half:.1f} a load over {worse}")
        missed = missed or not saving.mean() > half
    return missed


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
