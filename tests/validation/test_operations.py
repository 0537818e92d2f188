"""Real operations: each feature against a case worked by hand or against theory, and all of them
together against the invariants and the duty auditor."""
import math

import numpy as np
import pytest
from pytest import approx

from duty_audit import audit_results
from invariants import random_scenario, sound_runs, with_other_shapes, with_real_operations
from tlsim import SHUTTLE, changed, on_a_line, replay

ROAD = on_a_line(A=0, B=100, C=500)
CHAIN = on_a_line(A=0, P=50, Q=250, B=300)
RELAYED = {"network.mode": "relay", "network.relays": ["P", "Q"], "fleet.drivers": 8,
           "network.max_local_distance": 60}
AMPLE = changed(SHUTTLE, {"fleet.drivers": 40, "run.replications": 1})


def lane(loads_per_week, **more):
    return [{"origin": "A", "destination": "B", "loads_per_week": loads_per_week, **more}]


def only_run(tlsim, scenario):
    (run,) = sound_runs(tlsim, scenario)
    return run


@pytest.mark.parametrize("seed", range(14))
def test_random_mixes_of_features_keep_the_invariants_and_the_duty_rules(tlsim, seed):
    policies = [["nearest", "assignment"], ["collaborative", "stable"]][seed % 2]
    runs = sound_runs(tlsim, with_real_operations(random_scenario(seed, policies), seed))
    assert audit_results(tlsim.results) == []
    for run in runs:
        for column in ("origin", "ready", "due"):
            assert np.array_equal(run.loads[column], runs[0].loads[column])


def test_profiles_shape_the_freight_and_keep_its_total(tlsim):
    run = only_run(tlsim, changed(AMPLE, {
        "demand.lanes": lane(280), "run.length": "52 weeks",
        "demand.profile": {"hour": [0, 3, 1, 0], "weekday": [2, 1, 1, 1, 1, 1, 0],
                           "season": [3, 1]}}))
    ready, total = run.loads.ready, 280 * 52
    assert len(ready) == approx(total, abs=4 * math.sqrt(total))
    assert np.bincount((ready % 24 // 6).astype(int), minlength=4) / len(ready) == approx(
        [0, 0.75, 0.25, 0], abs=0.015)
    assert np.bincount((ready % 168 // 24).astype(int), minlength=7) / len(ready) == approx(
        np.array([2, 1, 1, 1, 1, 1, 0]) / 7, abs=0.015)
    assert np.mean(ready < 26 * 168) == approx(0.75, abs=0.015)


def test_a_lane_has_loads_only_between_its_start_and_its_end(tlsim):
    run = only_run(tlsim, changed(AMPLE, {
        "demand.lanes": lane(200, starts="2 weeks", ends="5 weeks"), "run.length": None}))
    assert 336 < run.loads.ready.min() < 346 and 830 < run.loads.ready.max() < 840
    assert run.metrics["loads_delivered"] == approx(600, abs=100)


@pytest.mark.parametrize("policy", ["nearest", "collaborative", "assignment", "stable"])
@pytest.mark.parametrize("lead_time, wait", [(0, 8), (3, 5), (8, 0), (15, 0)])
def test_booking_ahead_lets_the_driver_set_out_before_the_load_is_ready(
        tlsim, policy, lead_time, wait):
    means = tlsim.means(replay(ROAD, [("C", "A", 20)], {
        "fleet.homes": ["B"], "demand.lead_time": lead_time, "dispatch.policy": policy}))
    assert (means["wait_hours"], means["transit_hours"]) == approx((wait, wait + 10))


def test_the_horizon_limits_how_early_dispatch_sees_a_booking(tlsim):
    assert tlsim.means(replay(ROAD, [("C", "A", 20)], {
        "fleet.homes": ["B"], "demand.lead_time": 15, "dispatch.horizon": 3}))["wait_hours"] == 5


@pytest.mark.parametrize("hours, ready, picked_up, delivered", [
    ("08:00-17:00", 2, 8, 11),
    ("08:00-17:00", 15, 15, 32),           # arrives at 18:00
    ("Mon-Fri 8-17", 4 * 24 + 18, 176, 179),  # Friday evening
    ("22:00-06:00", 12, 22, 25),
    ("Tue,Thu", 0, 24, 27),
])
def test_customers_are_served_only_while_open(tlsim, hours, ready, picked_up, delivered):
    load = only_run(tlsim, replay(ROAD, [("A", "B", ready)], {
        "demand.opening_hours": hours, "demand.loading_time": 1})).loads[0]
    assert (load.picked_up, load.delivered) == (picked_up, delivered)


def test_opening_days_follow_the_dates_of_a_log(tlsim):
    saturday_noon = "2026-03-07 12:00"
    means = tlsim.means(replay(ROAD, [("A", "B", saturday_noon)],
                               {"demand.opening_hours": "Mon-Fri 06:00-18:00"}))
    assert means["wait_hours"] == 42


def test_a_relay_driver_stays_home_until_the_doors_will_be_open(tlsim):
    run = only_run(tlsim, replay(CHAIN, [("A", "B", 0)], {
        **RELAYED, "demand.opening_hours": "08:00-12:00", "network.opening_hours": "06:00-20:00"}))
    assert [move for move in run.moves() if move[0] != "to_home"] == [
        ("to_load", "P", "A", 7, 8), ("pickup", "A", "P", 8, 9), ("hop", "P", "Q", 9, 13),
        ("delivery", "Q", "B", 31, 32)]


def test_windows_decide_what_is_late_and_lateness_is_priced(tlsim):
    # The second load waits 4 hours for the only driver.
    means = tlsim.means(replay(ROAD, [("A", "B", 0), ("A", "B", 0)], {
        "demand.pickup_window": 3, "demand.delivery_window": 1,
        "costs.late_per_load": 100, "costs.late_per_hour": 10}))
    assert (means["on_time_pickup_share"], means["on_time_share"]) == (0.5, 0.5)
    assert (means["late_hours"], means["lateness_cost"]) == approx((1.5, 130))


def test_revenue_comes_from_the_table_or_else_the_rates(tlsim):
    scenario = replay(ROAD, [("A", "B", 0), ("B", "C", 0)],
                      {"demand.revenue": {"per_load": 50, "per_distance": 2}})
    scenario["demand"]["loads"][0]["revenue"] = 999
    means = tlsim.means(scenario)
    assert means["revenue"] == 999 + 850
    assert means["profit"] == approx(1849 - means["total_cost"])


def test_detention_adds_its_share_of_its_time_and_is_unpaid(tlsim):
    means = tlsim.means(changed(AMPLE, {
        "demand.lanes": lane(200), "fleet.when_idle": "go_home", "run.length": "52 weeks",
        "demand.detention": {"share": 0.25, "time": 3}}))
    assert means["transit_hours"] == approx(2 + 2 * 0.25 * 3, abs=0.07)
    assert means["unpaid_hours_per_week"] * 40 == approx(200 * 1.5, rel=0.06)


def test_travel_times_vary_about_their_mean_as_asked(tlsim):
    legs = only_run(tlsim, changed(AMPLE, {
        "demand.lanes": lane(200), "run.length": "26 weeks",
        "geography.travel_time_spread": 0.3})).legs
    hours = legs.end - legs.start
    assert (hours.mean(), hours.std()) == approx((2, 0.6), abs=0.025)


def test_tractors_break_down_by_distance(tlsim):
    means = tlsim.means(changed(AMPLE, {
        "demand.lanes": lane(200), "fleet.when_idle": "go_home", "run.length": "52 weeks",
        "fleet.breakdowns": {"every_distance": 500, "length": 4},
        "costs.maintenance_per_distance": 0}))
    expected = (means["loaded_distance"] + means["empty_distance"]) / 500
    assert means["breakdowns"] == approx(expected, abs=4 * math.sqrt(expected))
    assert means["transit_hours"] == approx(2 + 4 * 100 / 500, abs=0.07)
    assert means["maintenance_cost"] == 407 * means["breakdowns"]


def test_maintenance_keeps_the_tractor_from_its_next_load(tlsim):
    loads = only_run(tlsim, replay(ROAD, [("A", "B", 0), ("B", "A", 0), ("A", "B", 0)], {
        "fleet.maintenance": {"every_distance": 150, "length": 24}})).loads
    assert list(loads.picked_up) == [0, 2, 28]


def test_a_spare_tractor_covers_for_one_in_the_shop(tlsim):
    run = only_run(tlsim, replay(ROAD, [("A", "B", 0), ("B", "A", 0), ("A", "B", 0)], {
        "fleet.maintenance": {"every_distance": 150, "length": 24}, "fleet.tractors": 2}))
    assert list(run.loads.picked_up) == [0, 2, 4] and list(run.legs.tractor) == [0, 0, 1]


@pytest.mark.parametrize("patience, gate_hours, overflows", [(20, 8, 0), (2, 2, 1)])
def test_a_full_relay_keeps_a_driver_at_its_gate(tlsim, patience, gate_hours, overflows):
    # Two trailers reach Q at hour 6. The customer opens at 15, so the first leaves Q at 14.
    means = tlsim.means(replay(CHAIN, [("A", "B", 0), ("A", "B", 0)], {
        **RELAYED, "network.relays": [{"id": "P"}, {"id": "Q", "trailer_slots": 1}],
        "network.max_gate_wait": patience, "demand.opening_hours": "15:00-02:00",
        "costs.relay_per_week": 0}))
    assert means["gate_wait_hours"] * 4 == approx(gate_hours)
    assert (means["overflow_share"] * 4, means["relay_cost"]) == (overflows, 50 * overflows)


@pytest.mark.parametrize("due, switched, transit", [(12, 0, 9), (7, 1, 6)])
def test_a_hybrid_sends_direct_what_would_be_late_by_relay(tlsim, due, switched, transit):
    means = tlsim.means(replay(CHAIN, [("A", "B", 0, due)], {
        **RELAYED, "network.mode": "hybrid", "network.switch_to_direct": True,
        "network.swap_time": 1,
        "network.design.cost_per_distance": {"local": 1, "lane": 1, "direct": 3}}))
    assert (means["switched_share"], means["transit_hours"]) == (switched, transit)


def test_each_kind_of_work_has_its_own_pay(tlsim):
    # Two local turns of 2 hours, one with an hour's loading; and one hop, out and back.
    means = tlsim.means(replay(CHAIN, [("A", "B", 0)], {
        **RELAYED, "network.pooling": "by_leg", "demand.loading_time": 1,
        "costs.pay": {"local": {"per_hour": 30}, "lane": {"per_day": 250, "per_distance": 0.1}}}))
    assert means["pay_cost"] == approx(5 * 30 + 250 + 0.1 * 400)
    assert means["benefits_cost"] == approx(0.247 * means["pay_cost"])


def test_a_rate_by_the_hour_replaces_the_default_by_distance(tlsim):
    assert tlsim.means(replay(ROAD, [("A", "B", 0)], {"costs.pay.per_hour": 30}))["pay_cost"] == 60


@pytest.mark.parametrize("grace, missed", [(5, 1), (20, 0)])
def test_a_driver_who_gets_home_late_has_a_promise_missed(tlsim, grace, missed):
    # Due at hour 6, at C by 10, home by 20.
    means = tlsim.means(replay(ROAD, [("A", "C", 0)], {
        "fleet.home_time": {"every": 6, "length": 48, "grace": grace}, "run.length": 30}))
    assert (means["missed_home_share"], means["days_late_home"]) == approx((missed, 14 / 24))
    assert (means["tour_hours"], means["nights_home_share"]) == approx((20, 1 - 24 / 30))


def test_a_team_is_two_drivers_in_one_tractor(tlsim):
    means = tlsim.means(replay(on_a_line(A=0, B=1500), [("A", "B", 0)], {
        "fleet.drivers": 2, "fleet.team_share": 1, "fleet.hours_of_service": "us"}))
    assert (means["drivers"], means["tractors"]) == (2, 1)
    assert 30 <= means["transit_hours"] <= 32
    assert means["pay_cost"] == approx(0.798 * 1500)


@pytest.mark.parametrize("key, value, cure", [
    ("demand.opening_hours", "weekdays", "like Mon-Fri 06:00-18:00"),
    ("network.opening_hours", "06:00-25:00", "like Mon-Fri 06:00-18:00"),
    ("demand.profile.weekday", [1, 1, 1, 1, 1], "7 numbers"),
    ("demand.profile.hour", [0, 0], "no time with any freight"),
    ("demand.profile.season", [1, -1], "must not be negative"),
    ("fleet.breakdowns.length", 4, "every_distance"),
    ("fleet.maintenance.every_distance", 9000, "length"),
    ("dispatch.decline_unprofitable", True, "revenue"),
    ("turnover.effects.nights_away", 0.1, "annual_rate"),
])
def test_a_slip_in_the_operations_names_its_line_and_cure(tlsim, key, value, cure):
    message = tlsim("check", tlsim.write(changed(SHUTTLE, {key: value})), status=2).stderr
    assert "scenario.yaml:" in message and cure in message


@pytest.mark.parametrize("seed", [*range(5), 234, 298, 307])
def test_other_maps_fleets_and_ends_keep_the_invariants_and_run_again_as_resolved(tlsim, seed):
    scenario = with_other_shapes(with_real_operations(random_scenario(seed), seed), seed)
    runs = sound_runs(tlsim, scenario)
    assert audit_results(tlsim.results) == []
    run = runs[seed % len(runs)]
    again = {name: math.nan if mean is None else mean
             for name, mean in tlsim.means(run.scenario).items()}
    assert again == approx({name: run.metrics[name] for name in again}, nan_ok=True)


def test_the_drive_to_a_load_that_is_ready_after_the_end_is_measured(tlsim):
    run = only_run(tlsim, replay(ROAD, [("C", "A", 30)], {
        "fleet.homes": ["B"], "demand.lead_time": 20, "run.length": 24}))
    assert (run.metrics["empty_distance"], run.metrics["loads_offered"]) == (400, 0)


def test_a_driver_who_is_still_stranded_at_the_end_has_waited_unpaid(tlsim):
    means = tlsim.means(replay(ROAD, [("A", "B", 0)], {"run.length": "1 week"}))
    assert means["unpaid_hours_per_week"] == approx(168 - 2 - 10)


def test_the_midnight_after_the_last_open_day_is_closed(tlsim):
    means = tlsim.means(replay(ROAD, [("A", "B", "2026-03-07")], {
        "demand.opening_hours": "Mon-Fri"}))
    assert means["wait_hours"] == 48  # from Saturday


def test_a_load_behind_a_closed_door_is_no_backlog(tlsim):
    means = tlsim.means(replay(ROAD, [("A", "B", 0), ("A", "B", 0)], {
        "demand.opening_hours": "08:00-17:00", "run.length": 20}))
    assert means["backlog"] == approx(2 / 20)  # the second load, from 8 until the first is done


def test_holding_a_trailer_for_a_driver_does_not_depend_on_a_breakdown_yet_to_come(tlsim):
    def hops_back(repair_hours):
        run = only_run(tlsim, replay(CHAIN, [("P", "Q", 0), ("Q", "P", 0.001)], {
            **RELAYED, "fleet.hours_of_service": "us", "network.trailer_wait": 5,
            "fleet.breakdowns": {"every_distance": 50, "length": repair_hours}}))
        return [move[1:3] for move in run.moves(home="P") if move[0] == "hop"]
    assert hops_back(0) == hops_back(2) == hops_back(7) == [("P", "Q"), ("Q", "P")]


def test_an_id_draws_the_same_loads_however_its_accent_is_encoded(tlsim):
    def ready_times(*ids):
        run = only_run(tlsim, changed(AMPLE, {
            "geography.places": on_a_line(**dict.fromkeys(ids, 0), B=100),
            "demand.lanes": [{**lane(5)[0], "origin": name} for name in ids]}))
        return run.loads.ready.tolist()
    assert ready_times("Montr\u00e9al") == ready_times("Montre\u0301al")
    of_two_places = ready_times("\u00c9", "\u00e9")
    assert len(set(of_two_places)) == len(of_two_places)


@pytest.mark.parametrize("changes, most", [
    ({"demand.lanes": lane(100000, count=5) + lane(5)}, 5),
    ({"demand.lanes": lane(25), "demand.lead_time": 8}, 1),
    ({"demand.lanes": lane(10), "demand.opening_hours": "Mon-Fri"}, 2),
])
def test_an_automatic_fleet_is_not_sized_for_work_that_is_not_there(tlsim, changes, most):
    case = tlsim.run(changed(SHUTTLE, {"fleet.drivers": "auto", **changes}))[0]
    assert case["metrics"]["drivers"]["mean"] <= most and not case["backlog_grows"]
