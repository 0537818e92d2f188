"""Relays that fail: worked by hand, against renewal theory, and on random carriers."""
import copy
import random

import numpy as np
import pytest

from duty_audit import audit_results
from invariants import faults, random_scenario, sound_runs, with_real_operations
from tlsim import changed, replay

# A to B by P, Q and R. The side road by S is 50 miles longer.
PLACES = [{"id": name, "x": x, "y": y} for name, x, y in [
    ("A", 0, 0), ("P", 50, 0), ("Q", 150, 0), ("R", 250, 0), ("B", 300, 0), ("S", 150, 75),
    ("C", 150, 125)]]
RUSH = [{"starts": "00:00", "factor": 1}, {"starts": "06:00", "factor": 2}]


def corridor(shocks, changes=None):
    """The load from C gives S its drivers."""
    return changed(replay(PLACES, [("A", "B", 0), ("C", "B", 100)], {
        "network": {"mode": "relay", "relays": list("PQRS"), "max_local_distance": 50,
                    "max_lane_distance": 130},
        "fleet.drivers": 8,
        "outages": {"emergency": {"per_distance": 10, "per_load": 7, "delay": 2}, "shocks": [
            dict(zip(("place", "starts", "length", "radius"), shock)) for shock in shocks]},
    }), changes or {})


def stops(run):
    return "".join(run.name(leg.destination) for leg in run.legs if leg.load == 0)


@pytest.mark.parametrize("shocks, changes, route, delivered, rerouted, charge", [
    ([("Q", 50, 10)], {}, "PQRB", 7, 0, 0),
    ([("Q", 0.5, 10)], {}, "PSRB", 8, 1, 0),
    ([("Q", 0.5, 10)], {"network.pooling": "by_leg"}, "P", 2 + 2 + 5, 0, 2507),
    ([("Q", 0.5, 10)], {"outages.reroute": False}, "P", 2 + 2 + 5, 0, 2507),
    ([("Q", 0.5, 10)], {"outages.reroute": False, "traffic.time_of_day": RUSH}, "P", 12, 0, 2507),
    ([("Q", 0.5, 10)], {"outages.emergency.per_distance": 1}, "P", 2 + 2 + 5, 0, 257),
    ([("Q", 0.5, 10, 75)], {}, "P", 2 + 2 + 5, 0, 2507),
    ([("Q", 0.5, 10, 75)], {"outages.max_wait": 3}, "P", 5 + 2 + 5, 0, 2507),
    ([("Q", 0.5, 10, 75)], {"outages.max_wait": "forever"}, "PQRB", 10.5 + 5, 0, 0),
    ([("Q", 0.5, 10), ("S", 0.5, 3)], {"outages.max_wait": 5}, "PSRB", 3.5 + 6, 1, 0),
    ([("Q", 3, 10)], {}, "PQ", 4 + 2 + 3, 0, 1507),
    ([("R", 0.5, 4, 0), ("R", 1, 1)], {"outages.max_wait": 1}, "PQRB", 4.5 + 3, 0, 0),
])
def test_a_load_goes_round_waits_or_is_handed_over(tlsim, shocks, changes, route, delivered,
                                                   rerouted, charge):
    run, = sound_runs(tlsim, corridor(shocks, changes))
    assert (stops(run), run.loads.delivered[0]) == (route, delivered)
    assert (run.metrics["rerouted_loads"], run.metrics["emergency_cost"]) == (rerouted, charge)
    assert run.metrics["loads_delivered"] == 2


def test_a_load_whose_first_relay_is_down_is_collected_by_the_emergency_service(tlsim):
    run, = sound_runs(tlsim, corridor([("P", 0, 10)], {
        "demand.loads": [{"origin": "A", "destination": "B", "ready": 1}],
        "demand.loading_time": 1, "demand.unloading_time": 0.5}))
    assert (stops(run), run.loads.picked_up[0], run.loads.delivered[0]) == ("", 3, 10.5)
    assert (run.metrics["emergency_share"], run.metrics["emergency_cost"]) == (1, 3007)
    run = copy.deepcopy(run)
    run.loads.hauled_distance[0] -= 1
    assert any("not taken on from where it was" in fault for fault in faults(run))


def test_in_a_hybrid_network_it_goes_direct(tlsim):
    run, = sound_runs(tlsim, corridor([("P", 0, 10)], {
        "demand.loads": [{"origin": "A", "destination": "B", "ready": 1},
                         {"origin": "C", "destination": "A", "ready": 0}],
        "network.mode": "hybrid", "network.relays": list("PQR"),
        "network.design.cost_per_distance": {"local": 1, "lane": 1, "direct": 5}}))
    assert [leg.kind for leg in run.legs if leg.load == 1] == [b"direct"]
    assert (run.metrics["rerouted_loads"], run.metrics["emergency_loads"]) == (1, 0)


def test_sites_are_down_for_the_share_of_time_that_renewal_theory_gives(tlsim):
    metrics = tlsim.run(corridor([], {
        "outages": {"every": 40, "length": {"dist": "lognormal", "mean": 10, "sd": 5},
                    "shocks": [{"place": "Q", "radius": 75, "every": 90, "length": 30}]},
        "run": {"length": "100 weeks", "replications": 20}}))[0]["metrics"]
    hours = 100 * 168
    for name, want in (("outage_hours", hours * (2 * 0.2 + 2 * (1 - 0.8 * 0.75))),
                       ("outages", hours * (2 / 50 + 2 * 0.8 * 0.75 * (1 / 40 + 1 / 90)))):
        low, high = metrics[name]["ci95"]
        assert abs(metrics[name]["mean"] - want) < high - low < 0.05 * want


def test_outages_that_never_come_change_nothing(tlsim):
    scenario = with_real_operations(random_scenario(3), 3)
    plain = tlsim.run(scenario)
    for was, now in zip(plain, tlsim.run(changed(scenario, {"outages.every": "never"}))):
        assert was["metrics"].items() <= now["metrics"].items()


def test_pools_are_staffed_as_if_no_relay_failed(tlsim):
    calm, *stormy = sound_runs(tlsim, corridor([], {
        "demand": {"lanes": [{"origin": name, "destination": "B", "loads_per_week": 30}
                             for name in "AC"]},
        "fleet.drivers": "auto", "run.length": "1 week", "outages": None,
        "experiment.cases": {
            "calm": {}, "often": {"outages": {"every": 50, "length": 20, "max_wait": "forever"}},
            "once": {"outages.shocks": [{"place": "Q", "starts": 0, "length": "4 weeks"}]}}}))
    assert [list(run.pools.drivers) for run in stormy] == [list(calm.pools.drivers)] * 2


def starts_of_turns(run):
    """(relay, time) wherever a driver takes a trailer from a relay, or sets out on a hop to one."""
    for leg in run.legs[np.isin(run.legs.kind, (b"hop", b"delivery"))]:
        yield leg.origin, leg.start
        if leg.kind == b"hop":
            yield leg.destination, leg.start


@pytest.mark.parametrize("seed", range(10))
def test_a_random_carrier_loses_no_load_breaks_no_rule_and_uses_no_failed_relay(tlsim, seed):
    rng = random.Random(f"outages {seed}")
    policy = ["nearest", "collaborative", "assignment", "stable", "lookahead"][seed % 5]
    scenario = with_real_operations(random_scenario(seed, [policy]), seed)
    if seed % 3 == 1:
        scenario["traffic"] = {"time_of_day": [{**row, "spread": 0.3} for row in RUSH]}
    storm = {"place": "P0", "radius": 200, "starts": 100.25, "length": 60}
    runs = sound_runs(tlsim, changed(scenario, {"outages": {
        "every": 150, "length": rng.choice([5, {"dist": "exponential", "mean": 20}]),
        "shocks": [storm], "max_wait": rng.choice([0, 6, "forever"]),
        "emergency": {"per_distance": 6, "delay": rng.choice([0, 4])}}}))
    assert not audit_results(tlsim.results)
    for run in runs:
        assert (run.metrics["outages"] > 0) == (run.metrics["relays"] > 0)
        reach = scenario["geography"].get("road_factor", 1) * np.hypot(
            run.places.x - run.places.x[0], run.places.y - run.places.y[0])
        assert not any(reach[relay] < 200 and 100.25 < time < 160.25
                       for relay, time in starts_of_turns(run))


@pytest.mark.parametrize("outages, words", [
    ({"every": 100}, "needs a length"),
    ({"max_wait": 1}, "nothing fails"),
    ({"shocks": [{"place": "Q", "length": 1}]}, "either `every`"),
    ({"shocks": [{"place": "QQ", "length": 1, "every": 5}]}, 'no place named "QQ"'),
    ({"shocks": [{"place": "Q", "length": 1, "starts": "2024-01-05"}]}, "Write a duration"),
])
def test_a_fault_is_named(tlsim, outages, words):
    name = tlsim.write(corridor([], {"outages": outages}))
    assert words in tlsim("check", name, status=2).stderr
