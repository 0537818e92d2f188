"""`planner` for direct hauling, against hand-worked cases, the best of all plans, and the law."""
import random

import numpy as np
import pytest
from pytest import approx

from duty_audit import audit_results
from foresight import least_cost, random_case
from invariants import sound_runs
from tlsim import changed, means, on_a_line, replay

PLANNER = {"dispatch.policy": "planner"}
EMPTY_MILES_ALONE = {"dispatch.weights": {"wait": 0}}


def against(policy):
    return {"experiment.cases": {name: {"dispatch.policy": name} for name in (policy, "planner")}}


def carrier(seed, changes=None, places=14, loads_per_week=260):
    """Freight that is heavier eastward, over 900 by 500 miles."""
    rng = random.Random(seed)
    points = [{"id": f"P{n}", "x": rng.uniform(0, 900), "y": rng.uniform(0, 500)}
              for n in range(places)]
    lanes = [{"origin": a["id"], "destination": b["id"],
              "loads_per_week": (1300 - a["x"]) * (400 + b["x"]) * rng.random() / 1e5}
             for a in points for b in points if a is not b]
    return changed({
        "geography": {"places": points},
        "demand": {"lanes": lanes, "total_loads_per_week": loads_per_week, "lead_time": 24,
                   "loading_time": {"dist": "lognormal", "mean": 1.6, "sd": 1},
                   "unloading_time": 1.5, "delivery_window": 24},
        "fleet": {"drivers": 75, "home_time": {"every": "10 days", "length": 48, "grace": 24}},
        "dispatch": {"policy": "planner"},
        "run": {"warmup": "2 weeks", "length": "4 weeks", "replications": 1},
    }, changes or {})


@pytest.mark.parametrize("seed", range(8))
def test_with_every_load_booked_at_the_start_it_finds_the_best_of_all_plans(tlsim, seed):
    """The bound is checked by brute force in test_matching_policies.py."""
    scenario = random_case(seed, places=4, drivers=4, loads=7, hours=20)
    scenario = changed(scenario, {**PLANNER, "demand.lead_time": 48, "dispatch.epoch": 0})
    got, = sound_runs(tlsim, scenario)
    best = least_cost(scenario, [got.name(home) for home in got.drivers.home])
    assert got.metrics["total_cost"] == approx(best)


def test_with_a_days_notice_it_comes_near_perfect_information(tlsim):
    gaps = []
    for seed in range(20, 23):
        scenario = changed(random_case(seed), PLANNER)
        got, = sound_runs(tlsim, scenario)
        bound = least_cost(scenario, [got.name(home) for home in got.drivers.home])
        gaps.append(got.metrics["total_cost"] / bound - 1)
    assert -1e-9 <= min(gaps) and np.mean(gaps) < 0.03


def test_only_a_chain_of_loads_gets_a_driver_home_loaded(tlsim):
    """From Far, the load to Near ends closer to home. The one to Side ends farther off, but a load
    home is booked from there."""
    places = [{"id": "Home", "x": 0, "y": 0}, {"id": "Far", "x": 600, "y": 0},
              {"id": "Near", "x": 400, "y": 0}, {"id": "Side", "x": 400, "y": 500}]
    loads = [("Home", "Far", 0), ("Far", "Near", 14), ("Far", "Side", 14), ("Side", "Home", 28)]
    myopic, planned = sound_runs(tlsim, replay(places, loads, {
        "fleet.homes": ["Home"], "fleet.home_time": {"every": 48, "length": 48, "grace": 6},
        "demand.lead_time": 30, "demand.max_wait": 0, "run.length": 100, **against("assignment")}))
    route = [planned.name(leg.destination) for leg in planned.legs]
    assert route == ["Far", "Side", "Home"] and planned.metrics["empty_distance"] == 0
    assert planned.metrics["missed_home_share"] == 0
    assert myopic.metrics["empty_distance"] >= 400


def test_only_repositioning_serves_freight_that_gives_no_notice_and_cannot_wait(tlsim):
    """All freight leaves A, and is lost unless a truck is within an hour of it."""
    still, moving = (means(case) for case in tlsim.run({
        "geography": {"places": on_a_line(A=0, B=300)},
        "demand": {"lanes": [{"origin": "A", "destination": "B", "loads_per_week": 40}],
                   "max_wait": 1},
        "fleet": {"drivers": 30, "hours_of_service": "none"},
        "costs": {"rejected_per_distance": 6},
        "dispatch": {"policy": "planner"},
        "run": {"warmup": "2 weeks", "length": "4 weeks", "replications": 1},
        "experiment": {"cases": {"still": {"dispatch.planner.reposition": False}, "moving": {}}}}))
    assert still["loads_delivered"] == 0
    assert moving["loads_rejected"] < 0.02 * moving["loads_offered"]
    assert moving["empty_share"] == approx(0.5, abs=0.03)


@pytest.mark.parametrize("sells, rejected", [(True, 1), (False, 0)])
def test_it_sells_a_load_that_costs_more_to_fetch_than_another_carrier_charges(
        tlsim, sells, rejected):
    got, = sound_runs(tlsim, replay(on_a_line(A=0, B=900, C=950), [("B", "C", 30)], {
        **PLANNER, "fleet.homes": ["A"], "demand.lead_time": 30, "demand.max_wait": 2,
        "dispatch.planner.sell": sells}))
    assert got.metrics["loads_rejected"] == rejected


def decisions_before(run, time):
    return sorted((leg.start, leg.driver, leg.origin, leg.destination)
                  for leg in run.legs if leg.start < time)


def test_loads_that_are_not_yet_booked_change_no_decision(tlsim):
    """The last loads trade their times, so that the lanes' volumes stay the same."""
    scenario = changed(random_case(3, drivers=30), {
        **PLANNER, "fleet.hours_of_service": "us", "demand.max_wait": None,
        "fleet.home_time": {"every": 120, "length": 24}})
    other = changed(scenario, {})
    late = [load for load in other["demand"]["loads"] if load["ready"] > 224]
    for load, ready in zip(late, [load["ready"] for load in reversed(late)]):
        load["ready"] = ready
    one, = sound_runs(tlsim, scenario)
    two, = sound_runs(tlsim, other)
    assert decisions_before(one, 200) == decisions_before(two, 200)
    assert len(decisions_before(one, 200)) > 150
    assert decisions_before(one, 260) != decisions_before(two, 260)


def test_a_delay_that_lies_ahead_changes_no_decision(tlsim):
    """Two carriers draw the same mean unloading time with other spreads. Until the first truck is
    let in to unload, no dispatcher could tell them apart."""
    def run(sd):
        return sound_runs(tlsim, carrier(1, {
            "demand.unloading_time": {"dist": "lognormal", "mean": 6, "sd": sd}, "run.warmup": 0,
            "demand.total_loads_per_week": 900, "fleet.drivers": 200, "run.length": 72}))[0]

    one, two = run(0.5), run(3)
    first_end = min(leg.end for got in (one, two) for leg in got.legs if leg.load >= 0)
    assert decisions_before(one, first_end) == decisions_before(two, first_end)
    assert len(decisions_before(one, first_end)) > 15


@pytest.mark.parametrize("changes", [
    {},
    {"demand.lead_time": None, "fleet.hours_of_service": "eu", "fleet.drivers": 90},
    {"fleet.home_time": {"weekly": "Fri 18:00-Mon 05:00", "grace": 6}, "fleet.drivers": 110,
     "demand.profile.weekday": [1, 1, 1, 1, 1, 0, 0], "demand.delivery_window": 72},
], ids=["notice", "eu", "weekends"])
def test_it_keeps_home_dates_and_the_law_for_less_than_assignment(tlsim, changes):
    myopic, planned = sound_runs(tlsim, carrier(5, {**changes, **against("assignment")}))
    assert audit_results(tlsim.results) == []
    assert planned.metrics["missed_home_share"] < 0.04
    assert planned.metrics["empty_share"] < myopic.metrics["empty_share"]
    assert planned.metrics["on_time_share"] > myopic.metrics["on_time_share"] - 0.01


def test_a_backlog_is_no_reason_to_break_a_home_promise(tlsim):
    got = tlsim.means(changed(random_case(1, drivers=20), {
        **PLANNER, "demand.max_wait": None, "demand.delivery_window": 24,
        "fleet.hours_of_service": "us", "geography.travel_time_spread": 0.1,
        "fleet.home_time": {"every": "7 days", "length": 48, "grace": 12}}))
    assert got["wait_hours"] > 72 and got["missed_home_share"] < 0.08


def test_a_haul_too_long_for_any_rotation_is_hauled_all_the_same(tlsim):
    got, = sound_runs(tlsim, replay(on_a_line(A=0, B=3000), [("A", "B", 5)], {
        **PLANNER, "fleet.homes": ["A"], "fleet.home_time": {"every": 48, "length": 24}}))
    assert got.loads.picked_up[0] < 5 * 24


def test_heeding_preferences_raises_the_share_of_loads_that_suit(tlsim):
    ignored, heeded = (means(case) for case in tlsim.run(carrier(2, {
        "fleet.preferences": {"haul": 200, "region": 200},
        "experiment.cases": {"ignored": {}, "heeded": {"dispatch.weights.preference": 1}}})))
    assert heeded["suited_share"] > ignored["suited_share"] + 0.02


def test_heeding_quitting_evens_out_pay_where_low_pay_makes_drivers_quit(tlsim):
    """The hazard is convex in pay, so the same wages, spread more evenly, lose fewer drivers."""
    ignored, heeded = sound_runs(tlsim, carrier(2, {
        "fleet.drivers": 110, "run.length": "8 weeks",
        "turnover": {"annual_rate": 1, "cost_per_quit": 12000, "effects.weekly_pay": -0.004,
                     "reference.weekly_pay": 700},
        "experiment.cases": {"ignored": {}, "heeded": {"dispatch.planner.heed_quitting": True}}}))
    assert np.std(heeded.drivers.pay) < 0.8 * np.std(ignored.drivers.pay)


def test_the_weeks_ups_and_downs_do_not_pass_for_a_growing_backlog(tlsim):
    """Loads wait over each weekend, and half of five weeks is no whole number of them."""
    case, = tlsim.run(carrier(1, {"fleet.home_time": {"weekly": "Fri 18:00-Mon 05:00"},
                                  "fleet.drivers": 110, "run.length": "5 weeks",
                                  "run.replications": 8}))
    assert means(case)["backlog"] > 10 and abs(means(case)["backlog_growth"]) < 2
    assert "No steady state" not in " ".join(case["warnings"])


@pytest.mark.parametrize("changes", [{}, {"fleet.when_idle": "go_home"}])
def test_a_fleet_that_reuses_its_prices_does_as_well_as_one_of_a_driver_fewer(tlsim, changes):
    small, large = map(means, tlsim.run(carrier(2, {
        **changes, "run.replications": 2, "experiment.sweep": {"fleet.drivers": [500, 501]}},
        places=40, loads_per_week=2000)))
    assert large["on_time_share"] > small["on_time_share"] - 0.005
    assert large["cost_per_load"] < 1.005 * small["cost_per_load"]
