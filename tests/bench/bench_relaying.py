"""`planner` on relays against its targets, and against `assignment` with waits tuned by hand.

    tests/bench/run relaying

Times are CPU seconds for one replication, planning included. Fails if a target is missed.
"""
import csv
import json
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import fmean

import yaml

from tlsim import CASES, PROGRAM, ROOT, changed, means

NATIONAL = CASES / "studies/national"
REPLICATIONS = 2
EVEN_LOADS_PER_WEEK = 145


def row(title, scenario, policy):
    scenario = changed(scenario, {"dispatch.policy": policy, "run.replications": REPLICATIONS})
    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "scenario.yaml").write_text(yaml.safe_dump(scenario))
        said = subprocess.run([PROGRAM, "run", "scenario.yaml", "--json", "--threads", "1"],
                              cwd=folder, check=True, stdout=subprocess.PIPE).stdout
    seconds = (resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before) / REPLICATIONS
    result = means(json.loads(said)["cases"][0])
    print(f"| {title} | `{policy}` | {result['empty_share']:.1%} | {result['on_time_share']:.1%} | "
          f"${result['cost_per_load']:,.0f} | {seconds:.1f} |", flush=True)
    return result


def national():
    return changed(yaml.safe_load((NATIONAL / "scenario.yaml").read_text()), {
        "geography.places": str(NATIONAL / "places.csv"),
        "demand.lanes": str(NATIONAL / "lanes.csv"),
        "network.mode": "relay", "demand.lead_time": "24 h", "fleet.drivers": 2200})


def corridor():
    scenario = yaml.safe_load((CASES / "studies/corridor.yaml").read_text())
    return changed(scenario, scenario.pop("experiment")["cases"]["by-hand"])


def evenly_spaced(scenario):
    loads = [{"origin": origin, "destination": destination, "ready": 168 * n / EVEN_LOADS_PER_WEEK}
             for n in range(18 * EVEN_LOADS_PER_WEEK)
             for origin, destination in (("Dallas", "Atlanta"), ("Atlanta", "Dallas"))]
    demand = {key: value for key, value in scenario["demand"].items()
              if key != "lanes" and not key.startswith("profile")}
    return changed(scenario, {"demand": {**demand, "loads": loads}})


def highway(loads_per_week):
    """The base of "When do relays pay?", by relay, on shifts and with an automatic fleet."""
    folder = ROOT / "scenarios/when-relays-pay"
    return changed(yaml.safe_load((folder / "scenario.yaml").read_text()), {
        "geography.places": str(folder / "places.csv"), "demand.lanes": str(folder / "lanes.csv"),
        "experiment": None, "network.mode": "relay", "demand.total_loads_per_week": loads_per_week,
        "run.replications": 20})


def timetable_row(title, scenario, least):
    scenario = changed(scenario, {"dispatch.policy": "planner",
                                  "dispatch.planner.timetable_from": least})
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "scenario.yaml").write_text(yaml.safe_dump(scenario))
        said, _ = (subprocess.run([PROGRAM, *words, "scenario.yaml", "--json"], cwd=folder,
                                  check=True, stdout=subprocess.PIPE).stdout
                   for words in (["run"], ["plan", "-o", "."]))
        timetables, rosters = (list(csv.DictReader(Path(folder, name).read_text().splitlines()))
                               for name in ("timetables.csv", "rosters.csv"))
    result = means(json.loads(said)["cases"][0])
    kept = [float(turn["kept_share"]) for turn in timetables if turn["kind"] == "timed"
            for _ in range(int(turn["trailers"]))]
    steady = [float(one["steady_start_share"]) for one in rosters if one["steady_start_share"]]
    print(f"| {title} | {least} | {len(kept)} | {f'{fmean(kept):.0%}' if kept else ''} | "
          f"{fmean(steady):.0%} | {result['drivers']:.0f} | {result['on_time_share']:.1%} | "
          f"${result['cost_per_load']:,.0f} |", flush=True)


def timetables():
    print("\n| freight | `timetable_from` | timed turns a week | kept | steady starts | drivers | "
          "on time | cost a load |\n|---|---|--:|--:|--:|--:|--:|--:|")
    for title, scenario, least in (("highway, 720 loads a week", highway(720), 150),
                                   ("corridor", corridor(), 100)):
        for setting in ("never", least):
            timetable_row(title, scenario, setting)


def main():
    print("| freight | policy | empty | on time | cost a load | CPU s |\n|---|---|--:|--:|--:|--:|")
    results = {}
    for title, scenario in (("national", national()), ("corridor", corridor()),
                            ("corridor, evenly spaced", evenly_spaced(corridor()))):
        row(title, scenario, "assignment")
        results[title] = row(title, scenario, "planner")
    timetables()
    met = (results["national"]["empty_share"] <= 0.13
           and results["national"]["on_time_share"] >= 0.97
           and results["corridor, evenly spaced"]["empty_share"] < 0.02)
    print("The targets are met." if met else "A target is missed.")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
