"""Terminals in a run: worked by hand, against the siting models, and on random carriers."""
import itertools
import math
import random

import pytest

from duty_audit import audit_results
from invariants import random_scenario, sound_runs, with_real_operations
from tlsim import changed, means, on_a_line

# A mile costs 1, and nothing else costs anything.
MILES_ONLY = {"pay": {"per_distance": 1}, "benefits_share": 0, "fuel_per_distance": 0,
              "maintenance_per_distance": 0, "tolls_per_distance": 0, "tractor_per_week": 0}
LINE = {
    "geography": {"places": on_a_line(O=0, T=100, a=125, b=150, U=200)},
    "terminals": {"origin": "O", "sites": [{"id": "T", "cost_per_day": 9}], "emergency_cost": 500,
                  "customers": [{"id": "a", "demand": 3}, {"id": "b", "demand": 12}],
                  "trailer_capacity": 10, "tour_capacity": 8},
    "fleet": {"drivers": 12, "homes": ["O", "T", "U"], "hours_of_service": "none"},
    "costs": MILES_ONLY,
    "run": {"length": "1 day", "replications": 1},
}


def loaded_moves(run):
    return sorted(move for move in run.moves() if move[0] in ("direct", "tour"))


def assert_units_are_conserved(run):
    units = run.metrics["order_units"]
    assert units * (1 - run.metrics["emergency_order_share"]) == pytest.approx(
        run.metrics["order_units_delivered"] + run.metrics["order_units_open"], abs=1e-6 * units)


def test_line_hauls_end_at_the_terminal_and_milk_runs_leave_when_the_last_is_in(tlsim):
    run, = sound_runs(tlsim, LINE)
    assert loaded_moves(run)[:2] == [("direct", "O", "T", 0, 2)] * 2
    tours = run.loads[run.loads.origin == run.loads.destination]
    assert (list(tours.ready), list(tours.hauled_distance)) == ([2, 2], [100, 100])
    assert (run.metrics["order_units_delivered"], run.metrics["terminal_cost"]) == (15, 9)
    assert run.metrics["calls_per_terminal_tour"] == 1.5


def test_what_is_beyond_the_capacity_goes_by_the_emergency_service(tlsim):
    run, = sound_runs(tlsim, changed(LINE, {"terminals.sites": [{"id": "T", "capacity": 10}]}))
    assert (run.metrics["emergency_order_cost"], run.metrics["order_units_delivered"]) == (2500, 10)


@pytest.mark.parametrize("starts, changes, hauls, rerouted, charge", [
    (1, {}, ["OT", "OT", "TU", "TU"], 2, 0),
    (0, {}, ["OU", "OU"], 0, 0),
    (1, {"outages.reroute": False}, ["OT", "OT"], 0, 7500),
    (0, {"outages.reroute": False}, [], 0, 7500),
    (1, {"terminals.sites": ["T", {"id": "U", "capacity": 4}]}, ["OT", "OT", "TU"], 1, 5500),
])
def test_a_failed_terminals_freight_goes_to_another_or_by_the_emergency_service(
        tlsim, starts, changes, hauls, rerouted, charge):
    sites = [{"id": s} if isinstance(s, str) else s for s in changes.get("terminals.sites", "TU")]
    run, = sound_runs(tlsim, changed(LINE, {
        "outages.shocks": [{"place": "T", "starts": starts, "length": 20}], **changes,
        "terminals.sites": sites}))
    assert [move[1] + move[2] for move in loaded_moves(run) if move[0] == "direct"] == hauls
    assert (run.metrics["rerouted_loads"], run.metrics["emergency_order_cost"]) == (
        rerouted, charge)
    assert (run.metrics["order_units_open"], run.metrics["outages"]) == (0, 1)
    assert_units_are_conserved(run)


POINTS = {"O": (0, 0), "S1": (10, 0), "S2": (0, 12), "S3": (-8, -8),
          "a": (15, 5), "b": (3, 20), "c": (-12, -3), "d": (4, -9)}
SITES = {"S1": (30, 3), "S2": (35, 4), "S3": (25, 3)}  # cost a day, capacity
CUSTOMERS = {"a": (2, 110), "b": (1, 120), "c": (2, 100), "d": (1, 90)}  # demand, emergency cost


def least_cost(usable):
    def unit_cost(site, name):
        return CUSTOMERS[name][1] if site is None else 2 * (
            math.dist(POINTS["O"], POINTS[site]) + math.dist(POINTS[site], POINTS[name]))

    return min(sum(CUSTOMERS[name][0] * unit_cost(site, name) for name, site in choice)
               for sites in itertools.product([None, *usable], repeat=len(CUSTOMERS))
               for choice in [list(zip(CUSTOMERS, sites))]
               if all(sum(CUSTOMERS[name][0] for name, at in choice if at == site) <= SITES[site][1]
                      for site in usable))


def expected_cost(sites, own, shock):
    """G(x). Each site is down for the share `own` of time, and S1 and S2 together for `shock`."""
    cost = sum(SITES[site][0] for site in sites)
    for struck, *fails in itertools.product((False, True), repeat=len(sites) + 1):
        chance = math.prod(q if down else 1 - q for q, down in zip(
            [shock] + [own] * len(sites), [struck, *fails]))
        cost += chance * least_cost([site for site, down in zip(sites, fails)
                                     if not down and not (struck and site != "S3")])
    return cost


@pytest.mark.parametrize("shock", [0, 0.2])
def test_without_queues_the_fleets_cost_converges_to_that_of_the_disruption_model(tlsim, shock):
    """Every unit has its own truck, there and back, and trucks take no time."""
    shocks = {"shocks": [{"place": "S1", "radius": 16, "every": 80, "length": 20}]} if shock else {}
    cases = tlsim.run({
        "geography": {"places": [{"id": n, "x": x, "y": y} for n, (x, y) in POINTS.items()],
                      "speed": 1e5},
        "terminals": {
            "origin": "O", "trailer_capacity": 1, "tour_capacity": 1, "split_orders": False,
            "sites": [{"id": n, "cost_per_day": f, "capacity": b} for n, (f, b) in SITES.items()],
            "customers": [{"id": n, "demand": d, "emergency_cost": e}
                          for n, (d, e) in CUSTOMERS.items()]},
        "outages": {"every": 35, "length": {"dist": "exponential", "mean": 15}, **shocks},
        "fleet": {"drivers": 32, "homes": ["O", *SITES], "hours_of_service": "none",
                  "when_idle": "go_home"},
        "costs": MILES_ONLY,
        "run": {"length": "30 weeks", "warmup": "1 week", "replications": 10},
        "experiment": {"cases": {"planned": {"terminals.siting": "failures"},
                                 "blind": {"terminals.siting": "mean_costs"}}}})
    designs = [sites for count in range(4) for sites in itertools.combinations(SITES, count)]
    blind = min(designs, key=lambda sites: expected_cost(sites, 0, 0))
    best = min(expected_cost(sites, 0.3, shock) for sites in designs)
    assert cases[0]["metrics"]["terminal_plan_cost_per_day"]["mean"] == pytest.approx(best)
    assert best < 0.96 * expected_cost(blind, 0.3, shock)
    for case, want in zip(cases, (best, expected_cost(blind, 0.3, shock))):
        cost = case["metrics"]["cost_per_week"]
        assert abs(cost["mean"] - 7 * want) < cost["ci95"][1] - cost["ci95"][0] < 0.05 * 7 * want


def test_daily_allocation_follows_the_traffic_and_saves_hours_where_each_order_has_its_tour(tlsim):
    fixed, daily = tlsim.run(changed(LINE, {
        "geography.places": on_a_line(O=0, T=-30, U=30) + [{"id": "a", "x": 0, "y": 40}],
        "terminals.sites": ["T", "U"], "terminals.customers": [{"id": "a", "demand": 8}],
        "terminals.trailer_capacity": 8, "fleet.when_idle": "go_home",
        "traffic.time_of_day": [{"starts": "00:00", "factor": 1.5, "spread": 0.5}],
        "costs.pay": {"per_distance": 0, "per_hour": 30},
        "run": {"length": "20 weeks", "replications": 4},
        "experiment.sweep": {"terminals.allocation": ["mean_costs", "daily_costs"]}}))
    assert fixed["metrics"]["reallocated_share"]["mean"] == 0
    assert daily["metrics"]["reallocated_share"]["mean"] == pytest.approx(0.5, abs=0.08)
    assert daily["metrics"]["total_cost"]["ci95"][1] < fixed["metrics"]["total_cost"]["ci95"][0]


def test_with_full_vehicles_the_fleets_cost_converges_to_that_of_the_two_stage_model(tlsim):
    """One allocation for all days costs EV, and a daily one RP."""
    cases = tlsim.run({
        "geography": {"places": [{"id": n, "x": x, "y": y} for n, (x, y) in POINTS.items()]},
        "traffic": {"time_of_day": [{"starts": "00:00", "factor": 1.5, "spread": 0.6}]},
        "terminals": {
            "origin": "O", "trailer_capacity": 1, "tour_capacity": 1, "emergency_cost": 1e4,
            "sampled_days": 2000,
            "sites": [{"id": n, "cost_per_day": 20, "capacity": 4} for n in SITES],
            "customers": [{"id": n, "demand": d} for n, (d, _) in CUSTOMERS.items()]},
        "fleet": {"drivers": 32, "homes": ["O", *SITES], "hours_of_service": "none",
                  "when_idle": "go_home"},
        "costs": {**MILES_ONLY, "pay": {"per_distance": 0, "per_hour": 50}},
        "run": {"length": "20 weeks", "replications": 10},
        "experiment": {"cases": {
            "EV": {"terminals.siting": "mean_costs", "terminals.allocation": "mean_costs"},
            "RP": {"terminals.siting": "daily_costs"}}}})
    planned = [7 * means(case)["terminal_plan_cost_per_day"] for case in cases]
    assert planned[1] < 0.96 * planned[0]
    assert [means(case)["cost_per_week"] for case in cases] == pytest.approx(planned, rel=0.02)


@pytest.mark.parametrize("seed", range(6))
def test_a_random_carrier_with_terminals_loses_no_unit_and_breaks_no_rule(tlsim, seed):
    rng = random.Random(f"terminals {seed}")
    policy = ["nearest", "collaborative", "assignment", "stable", "lookahead"][seed % 5]
    scenario = with_real_operations(random_scenario(seed, [policy]), seed)
    ids = [place["id"] for place in scenario["geography"]["places"]]
    runs = sound_runs(tlsim, changed(scenario, {
        "run.length": "2 weeks", "fleet.drivers": 120, "fleet.tractors": None,
        "outages": {"every": 60, "length": 20} if seed % 3 else None,
        "traffic": None if seed % 2 else {
            "time_of_day": [{"starts": "00:00", "factor": 1.3, "spread": 0.4}]},
        "terminals": {
            "origin": ids[0], "emergency_cost": 900, "demand_spread": rng.choice([0, 0.5]),
            "siting": rng.choice(["given", "mean_costs", "daily_costs", "failures"]),
            "split_orders": rng.random() < 0.5, "stop_time": 0.5, "dock_time": 1,
            "sites": [{"id": name, "cost_per_day": 50, "capacity": 25} for name in ids[-3:]],
            "customers": [{"id": name, "demand": rng.uniform(1, 15)} for name in ids]}}))
    assert not audit_results(tlsim.results)
    for run in runs:
        assert run.metrics["order_units_delivered"] + run.metrics["order_units_open"] > 0
        assert_units_are_conserved(run)


@pytest.mark.parametrize("changes, words", [
    ({"terminals.emergency_cost": None}, '"a" has no emergency_cost'),
    ({"terminals.customers": ["a"]}, '"a" has no demand'),
    ({"terminals.sites": ["T"], "terminals.siting": "mean_costs"}, '"T" has no cost_per_day'),
    ({"terminals.origin": None}, "terminals.origin names no place"),
    ({"terminals.origin": ["O", "T"]}, "start at one place"),
    ({"terminals.tour_capacity": 1e-5}, "in the same unit"),
])
def test_a_fault_is_named(tlsim, changes, words):
    assert words in tlsim("check", tlsim.write(changed(LINE, changes)), status=2).stderr
