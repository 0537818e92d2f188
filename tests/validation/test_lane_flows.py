"""Lanes and roads from regional totals in a run, against figures that are worked out by hand."""
import math

from pytest import approx

from invariants import POLICIES, sound_runs
from tlsim import changed, on_a_line

# Two senders and two receivers, 100 or 200 miles apart.
REGIONS = {
    "geography": {"places": on_a_line(A=0, B=100, C=200, D=300)},
    "flows": {"zones": [{"id": "A", "outbound": 30}, {"id": "B", "inbound": 30},
                        {"id": "C", "inbound": 30}, {"id": "D", "outbound": 30}],
              "dispersion": math.log(2) / 2},
    "fleet": {"drivers": 20, "hours_of_service": "none"},
    "run": {"length": "100 weeks", "replications": 1},
}


def test_totals_become_lanes_at_the_gravity_models_rates(tlsim):
    # Two more hours halve the pull, so two thirds of the loads go to the nearer receiver.
    scenario = changed(REGIONS, {"flows.total_loads_per_week": 30})
    case, = tlsim.json("check", tlsim.write(scenario))["cases"]
    assert (case["lanes"], case["loads_per_week"]) == (4, approx(30))
    assert case["length_of_haul"] == approx(400 / 3)
    found = tlsim.means(scenario)
    assert found["loads_offered"] == approx(3000, abs=4 * 3000 ** 0.5)
    assert found["loaded_distance"] / found["deliveries"] == approx(
        400 / 3, abs=4 * 47 / 3000 ** 0.5)


def test_the_fleet_drives_at_the_congested_link_times(tlsim):
    links = [{"from": "A", "to": "J", "length": 60, "time": 1, "capacity": 20, "other_traffic": 10},
             {"from": "J", "to": "B", "length": 70, "time": "90 min"},
             {"from": "B", "to": "A", "time": 1}]
    found = tlsim.means(changed(REGIONS, {
        "flows.zones": REGIONS["flows"]["zones"][:2], "flows.links": links,
        "flows.total_loads_per_week": 3, "run.length": "5 weeks"}))
    assert found["transit_hours"] - found["wait_hours"] == approx(1 + 0.15 * 2 ** 4 + 1.5)


def test_every_policy_and_network_carries_the_flows_soundly(tlsim):
    links = [{"from": a, "to": b, "both_ways": True, "capacity": 20} for a, b in ("AB", "BC", "CD")]
    sound_runs(tlsim, changed(REGIONS, {
        "flows.links": links, "fleet.drivers": "auto", "fleet.hours_of_service": "us",
        "run.length": "2 weeks", "network.relays": ["B", "C"], "network.max_local_distance": 125,
        "network.max_lane_distance": 300,
        "experiment.sweep": {"dispatch.policy": list(POLICIES),
                             "network.mode": ["point_to_point", "relay"]}}))


def test_a_capacity_in_another_unit_is_refused(tlsim):
    scenario = changed(REGIONS, {"flows.zones": REGIONS["flows"]["zones"][:2],
                                 "flows.links": [{"from": "A", "to": "B", "capacity": 1}]})
    assert "Check that its capacity" in tlsim("check", tlsim.write(scenario), status=2).stderr
