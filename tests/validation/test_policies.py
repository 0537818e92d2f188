"""Dispatch, idling, home time and tractors, on replayed loads that were worked out by hand.
Drivers do 50 mph and never rest."""
import pytest
from pytest import approx

from invariants import POLICIES, sound_runs
from tlsim import on_a_line, replay

ROAD = on_a_line(A=0, B=100, C=200, D=300, E=500)


def run(tlsim, loads, changes):
    return sound_runs(tlsim, replay(ROAD, loads, {"fleet.homes": ["A"], **changes}))[0]


@pytest.mark.parametrize("policy, home, move", [
    ("nearest", "A", ("to_load", "D", "E", 20, 24)),
    ("collaborative", "C", ("to_load", "C", "E", 20, 26)),
])
def test_a_new_load_takes_the_closest_driver_or_the_closest_home(tlsim, policy, home, move):
    """The driver from A has hauled to D; the one who lives at C is still there."""
    got = run(tlsim, [("A", "D", 0), ("E", "D", 20)],
              {"fleet.drivers": 2, "fleet.homes": ["A", "C"], "dispatch.policy": policy})
    assert move in got.moves(home)


@pytest.mark.parametrize("policy, pickups", [
    ("nearest", [0, 12, 18, 22]),
    ("collaborative", [0, 16, 6, 10]),
])
def test_a_free_driver_takes_the_oldest_load_or_the_nearest(tlsim, policy, pickups):
    """The driver comes free at D, with loads waiting at A, D and B, the oldest first."""
    got = run(tlsim, [("A", "D", 0), ("A", "B", 1), ("D", "C", 2), ("B", "C", 3)],
              {"dispatch.policy": policy})
    assert got.loads.picked_up == approx(pickups)


@pytest.mark.parametrize("policy", POLICIES)
def test_of_two_loads_that_are_equally_near_the_older_goes_first(tlsim, policy):
    got = run(tlsim, [("A", "B", 0), ("C", "B", 0.5), ("A", "B", 1)], {"dispatch.policy": policy})
    assert got.loads.picked_up == approx([0, 4, 8])


@pytest.mark.parametrize("when_idle, pickup, empty", [("wait", 10, 0), ("go_home", 12, 200)])
def test_an_idle_driver_waits_or_goes_home(tlsim, when_idle, pickup, empty):
    got = run(tlsim, [("A", "B", 0), ("B", "A", 10)], {"fleet.when_idle": when_idle})
    assert got.loads.picked_up[1] == approx(pickup)
    assert got.metrics["empty_distance"] == approx(empty)


def test_the_wait_ends_when_loading_starts_and_the_transit_when_unloading_ends(tlsim):
    got = run(tlsim, [("B", "D", 5)], {"demand.loading_time": "90 min", "demand.unloading_time": 1})
    assert got.moves() == [("to_load", "A", "B", 5, 7), ("direct", "B", "D", 7, 13.5)]
    assert (got.metrics["wait_hours"], got.metrics["transit_hours"]) == approx((2, 8.5))
    assert got.metrics["utilization"] == approx(8.5 / 13.5)


def test_a_load_is_on_time_if_it_arrives_when_due_however_long_unloading_takes(tlsim):
    got = run(tlsim, [("A", "B", 0, 2), ("B", "A", 10, 11.9)],
              {"demand.unloading_time": 3, "costs.late_per_load": 150})
    assert (got.metrics["on_time_share"], got.metrics["lateness_cost"]) == (0.5, 150)


def test_a_driver_goes_home_after_so_many_deliveries_and_stays(tlsim):
    got = run(tlsim, [("A", "B", 0), ("B", "C", 0), ("C", "D", 0)],
              {"fleet.home_time": {"after_deliveries": 2, "length": 48}})
    assert got.moves()[2:] == [("to_home", "C", "A", 4, 8), ("to_load", "A", "C", 56, 60),
                               ("direct", "C", "D", 60, 62)]


def test_an_idle_driver_leaves_for_home_when_due(tlsim):
    got = run(tlsim, [("A", "E", 0)], {"fleet.home_time": {"every": "4 days", "length": 24},
                                       "run.length": "10 days"})
    assert got.moves()[1:] == [("to_home", "E", "A", 96, 106)]
    assert got.metrics["tour_hours"] == approx(106)
    assert got.metrics["nights_home_share"] == approx(6 / 10)


@pytest.mark.parametrize("policy", POLICIES)
def test_a_driver_who_is_due_home_takes_only_a_load_that_leads_there(tlsim, policy):
    got = run(tlsim, [("A", "D", 0), ("D", "E", 1), ("C", "B", 7)], {
        "fleet.home_time": {"after_deliveries": 1, "length": 24, "wait": 3},
        "dispatch.policy": policy})
    assert got.moves()[1:5] == [("to_load", "D", "C", 7, 9), ("direct", "C", "B", 9, 11),
                                ("to_home", "B", "A", 13, 15), ("to_load", "A", "D", 39, 45)]


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize("max_wait, rejected", [(4, 0), (3.9, 1)])
def test_a_load_that_no_driver_can_reach_within_max_wait_is_rejected(
        tlsim, policy, max_wait, rejected):
    got = run(tlsim, [("A", "B", 0), ("C", "E", 0)], {
        "demand.max_wait": max_wait, "costs.rejected_per_distance": 4, "dispatch.policy": policy})
    assert got.metrics["loads_rejected"] == rejected
    assert got.metrics["rejection_cost"] == rejected * 4 * 300
    assert got.metrics["empty_distance"] == (1 - rejected) * 100


@pytest.mark.parametrize("tractors, pickups, drivers", [(2, [0, 0], 2), (1, [0, 4], 1)])
def test_a_driver_without_a_tractor_cannot_haul(tlsim, tractors, pickups, drivers):
    got = run(tlsim, [("A", "B", 0), ("A", "B", 0)],
              {"fleet.drivers": 2, "fleet.tractors": tractors})
    assert got.loads.picked_up == approx(pickups)
    assert len(set(got.legs.driver)) == drivers


def test_a_shared_tractor_works_on_while_its_driver_has_home_time(tlsim):
    got = run(tlsim, [("A", "B", 0), ("A", "B", 0), ("A", "B", 0)], {
        "fleet.drivers": 2, "fleet.tractors": 1,
        "fleet.home_time": {"after_deliveries": 1, "length": 48}})
    assert got.loads.picked_up == approx([0, 4, 52])
    assert list(got.legs.driver[got.legs.load >= 0]) == [0, 1, 0]


def test_each_cost_is_its_price_times_what_was_used(tlsim):
    """300 miles in 6 hours and an hour of loading, on one day of a run of two weeks."""
    got = run(tlsim, [("B", "D", 0)], {
        "demand.loading_time": 1, "fleet.drivers": 3, "fleet.tractors": 2, "run.length": "2 weeks",
        "costs": {"pay": {"per_distance": 0.5, "per_hour": 10, "per_day": 20},
                  "benefits_share": 0.25, "fuel_per_distance": 0.4, "tolls_per_distance": 0.05,
                  "maintenance_per_distance": 0.2, "tractor_per_week": 800,
                  "co2_kg_per_distance": 1.5}}).metrics
    pay = 0.5 * 300 + 10 * 7 + 20
    total = 1.25 * pay + 120 + 60 + 15 + 3200
    expected = {"pay_cost": pay, "benefits_cost": pay / 4, "fuel_cost": 120, "toll_cost": 15,
                "maintenance_cost": 60, "tractor_cost": 3200, "total_cost": total,
                "cost_per_load": total, "cost_per_distance": total / 300, "co2_kg": 450,
                "pay_per_driver_week": pay / 6, "on_duty_hours_per_week": 7 / 6,
                "driving_hours_per_day": 6 / 42, "distance_per_tractor_year": 150 * 365.25 / 14}
    assert {name: got[name] for name in expected} == approx(expected)
