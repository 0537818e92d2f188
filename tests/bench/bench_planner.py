"""`planner` against its targets, and against the other policies on the same freight.

    tests/bench/run planner [national|speed|regional|flows|growth]...

`flows` needs ../shared/data. Times are CPU seconds for one replication, planning included. Set
TLSIM_RELEASE to an earlier tlsim to compare with that one's `assignment`.
"""
import json
import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from tlsim import CASES, PROGRAM, SHARED_DATA

NATIONAL = CASES / "studies/national/scenario.yaml"
REGIONAL = CASES / "studies/regional/scenario.yaml"
NOTICE = {"demand.lead_time": "48 h"}
RIVALS = ["stable", "assignment", "lookahead"]
SHARES = ["empty_share", "on_time_share", "missed_home_share"]
ALASKA_AND_HAWAII = ["20", "151", "159"]
LOADS_PER_DRIVER_WEEK = 3.5
ROUNDS = 5


def cpu_seconds():
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def row(title, scenario, policy, changes=None, replications=2, program=PROGRAM):
    changes = {"dispatch.policy": policy, "run.replications": replications, **(changes or {})}
    before = cpu_seconds()
    said = subprocess.run(
        [program, "run", scenario, "--json", "--force", "--threads", "1", "-o", "results.h5",
         *(f"--set={key}={value}" for key, value in changes.items())],
        check=True, stdout=subprocess.PIPE).stdout
    seconds = (cpu_seconds() - before) / replications
    metrics = json.loads(said)["cases"][0]["metrics"]
    shares = " | ".join(f"{metrics[name]['mean']:.1%}" for name in SHARES)
    print(f"| {title} | `{policy}` | ${metrics['cost_per_load']['mean']:,.0f} | {shares} | "
          f"{seconds:.1f} |", flush=True)
    return seconds


def national():
    for title, changes in (("national", {}), ("national, 48 h notice", NOTICE)):
        for policy in (*RIVALS, "planner"):
            row(title, NATIONAL, policy, changes)


def speed():
    """The three run by turns, and the least time of each counts."""
    if "TLSIM_RELEASE" not in os.environ:
        print("speed: skipped, as TLSIM_RELEASE is not set")
        return
    rounds = [(row("national, the earlier tlsim", NATIONAL, "assignment",
                   program=os.environ["TLSIM_RELEASE"]),
               row("national", NATIONAL, "assignment"),
               row("national, 48 h notice", NATIONAL, "planner", NOTICE)) for _ in range(ROUNDS)]
    earlier, assignment, planner = map(min, zip(*rounds))
    print(f"`assignment` is {earlier / assignment:.2f} times as fast as it was; the target is 2.")
    print(f"`planner` takes {planner / earlier:.2f} of that one's time; the target is 1.")


def regional():
    for policy in (*RIVALS, "planner"):
        row("regional", REGIONAL, policy, replications=4)


def flows():
    us = SHARED_DATA / "us"
    if not us.is_dir():
        print("flows: skipped, as ../shared/data is absent")
        return
    dock = {"dist": "lognormal", "mean": 1.6, "sd": 1}
    for drivers, weeks in ((50, 104), (400, 26), (4000, 4)):
        Path("flows.yaml").write_text(json.dumps({
            "geography": {"places": str(us / "zones.csv"), "exclude": ALASKA_AND_HAWAII},
            "demand": {"lanes": str(us / "flows.csv"), "volume_column": "ktons_per_year",
                       "total_loads_per_week": LOADS_PER_DRIVER_WEEK * drivers, "lead_time": 24,
                       "loading_time": dock, "unloading_time": dock, "delivery_window": 24},
            "fleet": {"drivers": drivers, "home_time": {"every": "14 days", "length": 48}},
            "run": {"warmup": "4 weeks", "length": f"{weeks} weeks"}}))
        for policy in (*RIVALS, "planner"):
            row(f"US flows, {drivers:,} drivers", "flows.yaml", policy, replications=1)


def seconds_with(drivers):
    return row(f"national at {drivers:,} drivers", NATIONAL, "planner", {
        **NOTICE, "fleet.drivers": drivers,
        "demand.total_loads_per_week": LOADS_PER_DRIVER_WEEK * drivers,
        "run.warmup": "3 weeks", "run.length": "3 weeks"}, replications=1)


def growth():
    for drivers in (165, 825):
        rounds = [(seconds_with(drivers), seconds_with(10 * drivers)) for _ in range(ROUNDS)]
        small, large = map(min, zip(*rounds))
        print(f"Ten times {drivers} drivers take {large / small:.1f} times as long; "
              "the target is 13.")


def main(names):
    parts = {part.__name__: part for part in (national, speed, regional, flows, growth)}
    print("| freight | policy | cost a load | empty | on time | home promises missed | CPU s |")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in names or parts:
            parts[name]()


if __name__ == "__main__":
    main(sys.argv[1:])
