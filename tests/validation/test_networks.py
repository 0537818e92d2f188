"""Relay and hybrid networks, on replayed loads that were worked out by hand.

    A --50-- R ------200------ S --50-- B        R and S are the relays.
"""
import pytest
from pytest import approx

from invariants import POLICIES, sound_runs
from tlsim import changed, on_a_line, replay

ROAD = on_a_line(A=0, R=50, S=250, B=300)
RELAYS = {"network": {"mode": "relay", "relays": ["R", "S"], "max_local_distance": 60,
                      "max_lane_distance": 250},
          "fleet.drivers": None, "fleet.pools": {"R": 1, "S": 1}}


def relay_scenario(loads, changes, places=ROAD):
    return changed(replay(places, loads, RELAYS), changes)


def run(tlsim, loads, changes, places=ROAD):
    return sound_runs(tlsim, relay_scenario(loads, changes, places))[0]


@pytest.mark.parametrize("policy", POLICIES)
def test_a_relayed_load_has_a_pickup_a_hop_and_a_delivery(tlsim, policy):
    got = run(tlsim, [("A", "B", 0)], {
        "demand.loading_time": 2, "demand.unloading_time": 1, "network.swap_time": "30 min",
        "dispatch.policy": policy, "run.length": "1 week", "costs.relay_per_week": 700})
    assert got.moves("R") == [("to_load", "R", "A", 0, 1), ("pickup", "A", "R", 1, 4),
                              ("hop", "R", "S", 4, 8.5), ("to_home", "S", "R", 8.5, 12.5)]
    assert got.moves("S") == [("delivery", "S", "B", 8.5, 11), ("to_home", "B", "S", 11, 12)]
    expected = {"transit_hours": 11, "wait_hours": 1, "local_distance": 100, "lane_distance": 200,
                "empty_distance": 300, "relayed_share": 1, "circuity": 0, "relay_cost": 1400,
                "nights_home_share": 1, "relay_utilization": (12.5 + 3.5) / (2 * 168)}
    assert {name: got.metrics[name] for name in expected} == approx(expected)


def test_circuity_is_the_detour_over_the_direct_distance(tlsim):
    off_the_road = [{"id": "A", "x": 0, "y": 0}, {"id": "R", "x": 30, "y": 40},
                    {"id": "S", "x": 270, "y": 40}, {"id": "B", "x": 300, "y": 0}]
    got = run(tlsim, [("A", "B", 0)], {}, off_the_road)
    assert got.metrics["circuity"] == approx(40 / 300)


def test_a_hop_that_is_too_long_goes_through_a_relay_between(tlsim):
    got = run(tlsim, [("A", "B", 0)], {
        "network.relays": ["R", "M", "S"], "network.max_lane_distance": 150, "fleet.pools.M": 1},
        ROAD + on_a_line(M=150))
    assert [move[1:3] for move in got.moves() if move[0] == "hop"] == [("R", "M"), ("M", "S")]


# The first trailer reaches S at hour 6. The one for the way back gets there at hour `ready` + 2.
def there_and_back(tlsim, ready, changes):
    return run(tlsim, [("A", "B", 0), ("B", "A", ready)], {"fleet.pools.S": 2, **changes})


@pytest.mark.parametrize("return_wait, way_back", [
    (0, ("to_home", "S", "R", 6, 10)),
    (0.5, ("to_home", "S", "R", 6.5, 10.5)),
    (1, ("hop", "S", "R", 7, 11)),
    (5, ("hop", "S", "R", 7, 11)),
])
def test_a_driver_waits_up_to_return_wait_for_a_load_back(tlsim, return_wait, way_back):
    got = there_and_back(tlsim, 5, {"network.return_wait": return_wait})
    assert got.moves("R")[3] == way_back


@pytest.mark.parametrize("trailer_wait, way_back, empty_distance", [
    (1, ("to_home", "S", "R", 6, 10), 550),
    (2, ("hop", "S", "R", 6, 10), 150),
])
def test_a_trailer_is_held_up_to_trailer_wait_for_a_driver_on_the_way(
        tlsim, trailer_wait, way_back, empty_distance):
    got = there_and_back(tlsim, 2, {"network.trailer_wait": trailer_wait, "run.length": 48})
    assert got.moves("R")[3] == way_back
    assert got.metrics["empty_distance"] == empty_distance + 50


def test_a_driver_takes_back_a_trailer_that_is_waiting(tlsim):
    """The one driver of S is away with the first of two trailers."""
    got = run(tlsim, [("A", "B", 0), ("B", "A", 0), ("B", "A", 0)], {"network.pooling": "by_leg",
              "fleet.pools": {"R local": 1, "S local": 1, "R to S": 1, "S to R": 1}})
    assert ("hop", "S", "R", 6, 10) in got.moves("R")


@pytest.mark.parametrize("pooling, pools, pickups", [
    ("by_relay", {"R": 2, "S": 1}, [1, 1]),
    ("by_leg", {"R local": 1, "R to S": 1, "S local": 1}, [1, 3]),
])
def test_a_relays_drivers_share_all_its_work_or_keep_to_their_own_leg(
        tlsim, pooling, pools, pickups):
    got = run(tlsim, [("A", "B", 0), ("A", "B", 0)],
              {"network.pooling": pooling, "fleet.pools": pools})
    assert got.loads.picked_up == approx(pickups)


def test_a_hybrid_relays_the_lanes_that_are_cheaper_so_and_hauls_the_others_direct(tlsim):
    """A to B costs 100 x 3 + 200 x 1 by relay against 300 x 2; A to R, 50 x 3 against 50 x 2."""
    got = run(tlsim, [("A", "B", 0), ("A", "R", 0)], {
        "network.mode": "hybrid", "fleet.pools.over_the_road": 1,
        "network.design.cost_per_distance": {"local": 3, "lane": 1, "direct": 2}})
    assert list(got.loads.legs) == [3, 1]
    assert got.moves("A") == [("direct", "A", "R", 0, 1)]
    assert got.metrics["relayed_share"] == 0.5


@pytest.mark.parametrize("relay_cost, relays", [(45, ["R", "S"]), (55, [])])
def test_a_hybrid_opens_relays_only_if_they_save_their_rent(tlsim, relay_cost, relays):
    """The one load a week saves 100 by relay."""
    case, = tlsim.json("check", tlsim.write(relay_scenario([("A", "B", 0)], {
        "network.mode": "hybrid", "network.relays": None, "network.candidates": ["R", "S"],
        "network.design": {"relay_cost_per_week": relay_cost,
                           "cost_per_distance": {"local": 3, "lane": 1, "direct": 2}},
        "fleet.pools": None})))["cases"]
    assert sorted(case["relays"]) == relays


def test_proposed_sites_carry_a_lane_across_empty_land_within_the_limits(tlsim):
    got = run(tlsim, [("A", "B", 0)], {
        "network.relays": None, "network.candidates": "auto", "fleet.pools": None},
        on_a_line(A=0, B=1900))
    assert got.metrics["loads_delivered"] == 1
    assert got.legs.distance[got.legs.kind == b"hop"].max() <= 250 + 1e-6
    assert got.legs.distance[(got.legs.kind != b"hop") & (got.legs.load >= 0)].max() <= 60 + 1e-6


@pytest.mark.parametrize("mode, relay, distance", [
    ("relay", "A", 60), ("relay", "B", 100), ("hybrid", "A", 60)])
def test_no_relay_shortens_a_haul_inside_one_place(tlsim, mode, relay, distance):
    means = tlsim.means(replay(on_a_line(A=0, B=20), [("A", "A", 0)], {
        "geography.distances": [{"origin": "A", "destination": "A", "distance": 60}],
        "network": {"mode": mode, "relays": [relay]}}))
    assert means["loaded_distance"] == distance


def test_of_two_close_distances_for_a_pair_the_first_is_used_with_a_note(tlsim):
    scenario = replay(on_a_line(A=0, B=20), [("A", "B", 0)], {"geography.distances": [
        {"origin": "A", "destination": "B", "distance": miles} for miles in (100, 106)]})
    assert tlsim.means(scenario)["loaded_distance"] == 100
    assert "slightly different distance" in tlsim("check", "scenario.yaml").stderr
