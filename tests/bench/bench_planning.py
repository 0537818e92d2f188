"""Sizing and network design against their targets.

    tests/bench/run planning [sizing|service|corridor|hybrids|speed]...

Times are CPU seconds on one thread. Set TLSIM_RELEASE to an earlier tlsim to time that one too.
"""
import json
import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import yaml

from bench_relaying import evenly_spaced, highway
from carriers import random_carrier
from tlsim import CASES, PROGRAM, changed, means

STUDIES = CASES / "studies"


def timed(*words, program=PROGRAM):
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    said = subprocess.run([program, *map(str, words), "--json"], check=True, stdout=subprocess.PIPE,
                          env={**os.environ, "OMP_NUM_THREADS": "1"}).stdout
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before, json.loads(said)["cases"]


def run(scenario, *settings, program=PROGRAM):
    if isinstance(scenario, dict):
        Path("scenario.yaml").write_text(yaml.safe_dump(scenario, sort_keys=False))
        scenario = "scenario.yaml"
    seconds, cases = timed("run", scenario, "-o", "results.h5", "--force",
                           *(f"--set={setting}" for setting in settings), program=program)
    return seconds, [means(case) for case in cases]


def verdict(claim, met):
    print(f"{'met   ' if met else 'MISSED'} {claim}", flush=True)
    return met


def against_a_sweep(title, scenario, goal, replications, *settings):
    settings += ("dispatch.policy=planner", f"fleet.service.on_time_share={goal}",
                 f"run.replications={replications}", "fleet.drivers=auto")
    planning, (plan,) = timed("check", scenario, *(f"--set={setting}" for setting in settings))
    running, (auto,) = run(scenario, *settings)
    sizes = [round(plan["drivers"] * share) for share in (0.9, 0.94, 0.97, 1.04)]
    _, swept = run(scenario, *settings[:-1], f"experiment.sweep={{fleet.drivers: {sizes}}}")
    cases = [auto, *swept]
    for case in cases:
        print(f"       {case['drivers']:.0f} drivers, {case['tractors']:.0f} tractors: "
              f"${case['cost_per_load']:,.0f}, {case['on_time_share']:.1%}")
    best = min(case["cost_per_load"] for case in cases
               if case is auto or case["on_time_share"] >= goal)
    excess, took = auto["cost_per_load"] / best - 1, planning / (running - planning) * replications
    return [verdict(f"{title}: {auto['on_time_share']:.1%} on time, against {goal:.1%}",
                    auto["on_time_share"] >= goal),
            verdict(f"{title}: {excess:.1%} dearer than the best of a sweep", excess <= 0.01),
            verdict(f"{title}: planning takes as long as {took:.1f} replications", took <= 10)]


def sizing():
    scenario = yaml.safe_load((STUDIES / "corridor.yaml").read_text())
    relays = changed(scenario, {"experiment": None, **scenario["experiment"]["cases"]["by-hand"]})
    Path("relays.yaml").write_text(yaml.safe_dump(relays))
    return [*against_a_sweep("regional", STUDIES / "regional/scenario.yaml", 0.97, 4),
            *against_a_sweep("corridor, by relay", "relays.yaml", 0.975, 10, "fleet.tractors=auto",
                             "costs.pay.guarantee_per_week=1100")]


def service():
    """Relay networks, whose many small pools are the hardest to size."""
    shares = []
    for seed in range(300, 320):
        _, (case,) = run(changed(random_carrier(seed, (400, 150)[seed % 2], 8, 40), {
            "experiment": None, "network.mode": "relay", "run.seed": seed,
            "costs.pay.guarantee_per_week": 1100 * (seed // 2 % 2)}))
        shares.append(case["on_time_share"])
    busy = [run(highway(loads))[1][0]["on_time_share"] for loads in (360, 540, 720, 1080, 1440)]
    return [verdict(f"{len(own)} {title} are {min(own):.1%} to {max(own):.1%} on time, against 95%",
                    min(own) >= 0.95)
            for title, own in (("random fleets", shares), ("busy corridors", busy))]


def corridor():
    scenario = yaml.safe_load((STUDIES / "corridor.yaml").read_text())
    for case in scenario["experiment"]["cases"].values():
        case.update({"fleet.drivers": "auto", "fleet.tractors": "auto",
                     "dispatch.policy": "planner"})
    scenario = changed(scenario, {"fleet.service": {"on_time_share": 0.975}})
    _, cases = run(scenario)
    _, (_, *even) = run(evenly_spaced(scenario), "run.replications=3")
    for name, case in zip(scenario["experiment"]["cases"], cases):
        print(f"       {name}: {case['drivers']:.0f} drivers, {case['tractors']:.0f} tractors, "
              f"${case['cost_per_load']:,.0f}, {case['on_time_share']:.1%}")
    costs = [case["cost_per_load"] for case in cases]
    return [verdict("corridor: `designed` is the cheapest", costs[2] <= min(costs)),
            *(verdict(f"corridor: `{name}` is {case['empty_share']:.1%} empty with even loads, "
                      f"{case['relayed_share']:.0%} relayed", case["empty_share"] < 0.02)
              for name, case in zip(("by-hand", "designed"), even))]


def hybrids():
    worst_excess, worst_error, worst_service = 0, 0, 1
    for seed in range(201, 209):
        loads = 400 if seed % 2 else 60
        _, cases = run(random_carrier(seed, loads, 26 if loads < 100 else 8, 6),
                       f"run.seed={seed}")
        hybrid = cases[2]
        pure = min(case["cost_per_load"] for case in cases[:2])
        excess = hybrid["cost_per_load"] / pure - 1
        error = hybrid["design_cost_per_week"] / (hybrid["cost_per_load"] * loads) - 1
        print(f"       seed {seed}, {loads} loads a week: {hybrid['relayed_share']:.0%} relayed, "
              f"{excess:+.1%} against the better pure network, predicted {error:+.1%}; on time",
              *(f"{case['on_time_share']:.1%}" for case in cases), flush=True)
        worst_excess, worst_error = max(worst_excess, excess), max(worst_error, abs(error))
        worst_service = min(worst_service, *(case["on_time_share"] for case in cases))
    return [verdict(f"a fleet is at worst {worst_service:.1%} on time", worst_service >= 0.95),
            verdict(f"a hybrid is at worst {worst_excess:.1%} dearer", worst_excess < 0.005),
            verdict(f"a prediction is at worst {worst_error:.1%} off", worst_error <= 0.02)]


def speed():
    places = STUDIES / "many-places/scenario.yaml"
    candidates = STUDIES / "many-candidates/scenario.yaml"
    tenth = (candidates.parent / "cands.csv").read_text().split()[1::10]
    few, _ = timed("check", candidates, f"--set=network.candidates={tenth}")
    many, _ = timed("check", candidates)
    # No relay pays at the study's own prices.
    dear = "--set=costs.pay.over_the_road.per_distance=3"
    few_open, _ = timed("check", candidates, dear, f"--set=network.candidates={tenth}")
    many_open, (plan,) = timed("check", candidates, dear)
    running, _ = run(places)
    print(f"       many-places runs in {running:.1f} s; many-candidates plans in {many:.1f} s")
    verdicts = [verdict(f"ten times the candidates take {many / few:.0f} times as long",
                        many <= 20 * few),
                verdict(f"with {len(plan['relays'])} relays open, {many_open / few_open:.0f} times",
                        many_open <= 20 * few_open)]
    if release := os.environ.get("TLSIM_RELEASE"):
        ratios = {"many-places": run(places, program=release)[0] / running,
                  "many-candidates": timed("check", candidates, program=release)[0] / many}
        for name, ratio in ratios.items():
            verdicts.append(verdict(f"{name}: {ratio:.1f} times as fast as before", ratio >= 10))
    return verdicts


def main(names):
    parts = {part.__name__: part for part in (sizing, service, corridor, hybrids, speed)}
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        return not all([met for name in names or parts for met in parts[name]()])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
