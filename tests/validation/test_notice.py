"""What must hold of the policies that match, whatever the carrier: notice, more drivers and the
currency do no harm."""
import random

import h5py
import numpy as np
import pytest

from tlsim import CASES, changed, means, on_a_line, replay

MATCHING = ["stable", "assignment", "lookahead"]
WAIT, LATE, MISSED_HOURS = 5, 25, 96


def carrier(seed, policy):
    """Some fifty trucks with a little to spare, on uneven lanes."""
    rng = random.Random(seed)
    places = [{"id": f"P{n}", "x": rng.uniform(0, 800), "y": rng.uniform(0, 600)}
              for n in range(rng.choice([5, 9, 14]))]
    lanes = [{"origin": a["id"], "destination": b["id"], "loads_per_week": rng.expovariate(1)}
             for a in places for b in places if a is not b]
    return changed({
        "geography": {"places": places},
        "demand": {"lanes": lanes, "total_loads_per_week": 170, "loading_time": 1.5,
                   "unloading_time": 1.5, "delivery_window": rng.choice([8, 24])},
        "fleet": {"drivers": rng.choice([52, 60, 75])},
        "dispatch": {"policy": policy, "lookahead": {"training": "20 weeks"}},
        "run": {"warmup": "2 weeks", "length": "8 weeks", "replications": 5, "seed": seed},
    }, rng.choice([
        {"fleet.home_time": {"every": "14 days", "length": 48, "wait": 12}},
        {"demand.pickup_window": 6, "fleet.hours_of_service": "eu", "fleet.drivers": 85},
        {"demand.opening_hours": "06:00-20:00", "fleet.drivers": 70},
        {},
    ]))


def cost_at_the_policys_prices(file, case):
    """A load's, by replication."""
    metrics, costs = file[f"cases/{case}/metrics"], []
    for number, cost in enumerate(metrics["cost_per_load"][:], 1):
        loads = file[f"cases/{case}/replications/{number}/loads"][:]
        loads = loads[loads["delivered"] > file[f"cases/{case}"].attrs["warmup_hours"]]
        wait = loads["picked_up"] - loads["ready"]
        costs.append(cost + WAIT * np.mean(wait * (1 + wait / 48)))
    late_share = 2 - metrics["on_time_share"][:] - metrics["on_time_pickup_share"][:]
    return costs + LATE * (metrics["late_hours"][:] + MISSED_HOURS * late_share)


def clearly_above(differences, allowance):
    return differences.mean() > allowance + 3 * differences.std(ddof=1) / len(differences) ** 0.5


def on_time(file, case):
    return file[f"cases/{case}/metrics/on_time_share"][:]


@pytest.mark.parametrize("policy", MATCHING)
@pytest.mark.parametrize("seed", range(4))
def test_more_notice_and_more_drivers_do_no_harm(tlsim, policy, seed):
    scenario = carrier(seed, policy)
    tlsim.run(changed(scenario, {"experiment.cases": {
        "none": {}, "hours": {"demand.lead_time": 8}, "day": {"demand.lead_time": 24},
        "days": {"demand.lead_time": 96},
        "more": {"demand.lead_time": 96, "fleet.drivers": 2 * scenario["fleet"]["drivers"]},
    }}), "--trace")
    with h5py.File(tlsim.results) as file:
        for less, more in [("none", "hours"), ("none", "day"), ("none", "days"), ("day", "days")]:
            assert not clearly_above(on_time(file, less) - on_time(file, more), 0.005)
            before, after = (cost_at_the_policys_prices(file, case) for case in (less, more))
            assert not clearly_above(after / before - 1, 0.005)
        assert not clearly_above(on_time(file, "days") - on_time(file, "more"), 0.005)


@pytest.mark.parametrize("policy", MATCHING)
def test_four_days_of_notice_make_a_tight_fleet_more_punctual_and_no_dearer(tlsim, policy):
    none, *others = map(means, tlsim.run(
        CASES / "model/notice.yaml", "--set", f"dispatch.policy={policy}",
        "--replications", 6 if policy == "stable" else 2,  # which gains too little to show in two
        "--set", "dispatch.lookahead.training=40 weeks"))
    for noticed in others:
        assert noticed["on_time_share"] > none["on_time_share"]
        assert noticed["cost_per_load"] < 1.005 * none["cost_per_load"]


@pytest.mark.parametrize("policy", MATCHING)
def test_a_load_days_ahead_does_not_take_the_driver_from_one_that_is_ready(tlsim, policy):
    tlsim.run(replay(on_a_line(A=0, B=200, C=300), [("B", "C", 0), ("A", "B", 90)], {
        "fleet.homes": ["A"], "demand.lead_time": 96, "dispatch.policy": policy,
        "dispatch.lookahead.training": "3 weeks"}), "--trace")
    with h5py.File(tlsim.results) as file:
        assert list(file["cases/base/replications/1/loads"]["picked_up"]) == [4, 90]


def prices(times, weighted):
    weights = {"empty": 1.3 * times, "wait": 7 * times, "late": 11 * times}
    return {**({"dispatch.weights": weights} if weighted else {}), "costs": {
        "pay": {"per_distance": 0.798 * times}, "fuel_per_distance": 0.481 * times,
        "maintenance_per_distance": 0.245 * times, "tolls_per_distance": 0.038 * times,
        "tractor_per_week": 855 * times}}


@pytest.mark.parametrize("policy", MATCHING)
@pytest.mark.parametrize("seed, weighted", [(0, False), (1, True), (2, False)])
def test_scaling_all_prices_changes_no_decision(tlsim, policy, seed, weighted):
    cases = {f"times {times}": prices(times, weighted) for times in (1, 150, 0.0137)}
    tlsim.run(changed(carrier(seed, policy), {
        "demand.lead_time": 24 * seed, "run.replications": 1, "experiment.cases": cases}),
        "--trace")
    with h5py.File(tlsim.results) as file:
        first, *others = (file[f"cases/{name}/replications/1/legs"][:] for name in cases)
    for column in set(first.dtype.names) - {"revenue", "cost"}:
        for other in others:
            np.testing.assert_array_equal(other[column], first[column])
