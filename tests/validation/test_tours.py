"""Part loads in a run: against hand-worked days, brute force and queueing theory."""
import itertools
import math
import random

import pytest

from duty_audit import audit_results
from invariants import random_scenario, sound_runs, with_real_operations
from tlsim import changed, on_a_line

KEYS = ("origin", "destination", "size", "ready")


def milk_runs(places, parts, changes=None):
    return changed({
        "geography": {"places": places},
        "tours": {"hubs": [places[0]["id"]], "capacity": 10,
                  "part_loads": [dict(zip(KEYS, part)) for part in parts]},
        "fleet": {"drivers": 3, "hours_of_service": "none"},
        "run": {"replications": 1},
    }, changes or {})


def test_a_collection_leaves_empty_at_the_epoch_and_comes_back_loaded(tlsim):
    run, = sound_runs(tlsim, milk_runs(
        on_a_line(Plant=0, A=100), [("A", "Plant", 4, 1), ("A", "Plant", 5, 2)],
        {"demand.loading_time": 1, "demand.unloading_time": 0.5}))
    assert run.moves() == [("tour_empty", "Plant", "A", 6, 9), ("tour", "A", "Plant", 9, 11.5)]
    assert run.metrics["part_load_transit_hours"] == 10
    assert run.metrics["trailer_fill_share"] == pytest.approx(0.9)


def test_a_delivery_is_done_at_its_call_and_the_truck_comes_back_empty(tlsim):
    run, = sound_runs(tlsim, milk_runs(on_a_line(Plant=0, A=100), [("Plant", "A", 4, 0)],
                                       {"demand.loading_time": 1, "tours.stop_time": 0.25}))
    assert run.moves() == [("tour", "Plant", "A", 6, 9.25),
                           ("tour_empty", "A", "Plant", 9.25, 11.25)]
    assert run.metrics["part_load_transit_hours"] == 9.25


def least_distance(points, sizes, capacity):
    """Over every order of the stops, and every way to cut it into tours."""
    best = math.inf
    for order in itertools.permutations(range(len(points))):
        ending = [0] + [math.inf] * len(order)
        for first, last in itertools.combinations(range(len(order) + 1), 2):
            tour = [(0, 0), *(points[i] for i in order[first:last]), (0, 0)]
            if sum(sizes[i] for i in order[first:last]) <= capacity:
                ending[last] = min(ending[last],
                                   ending[first] + sum(map(math.dist, tour, tour[1:])))
        best = min(best, ending[-1])
    return best


@pytest.mark.parametrize("seed", range(4))
def test_the_fleet_drives_the_shortest_tours_there_are(tlsim, seed):
    rng = random.Random(seed)
    points = [(rng.randint(-40, 40), rng.randint(-40, 40)) for _ in range(6)]
    sizes = [rng.randint(1, 6) for _ in points]
    places = [{"id": f"P{i}", "x": x, "y": y} for i, (x, y) in enumerate([(0, 0), *points])]
    run, = sound_runs(tlsim, milk_runs(
        places, [(f"P{i + 1}", "P0", size, 0) for i, size in enumerate(sizes)]))
    assert run.legs.distance.sum() == pytest.approx(least_distance(points, sizes, 10))


def test_a_tour_keeps_to_its_duration_and_a_farther_place_goes_alone(tlsim):
    places = on_a_line(Plant=0, East=150, West=-150, Far=400)
    run, = sound_runs(tlsim, milk_runs(places, [(p["id"], "Plant", 1, 0) for p in places[1:]]))
    assert (run.metrics["milk_runs"], run.metrics["calls_per_milk_run"]) == (3, 1)


def test_a_tour_rests_where_the_duty_rules_say(tlsim):
    run, = sound_runs(tlsim, milk_runs(on_a_line(Plant=0, Far=350), [("Far", "Plant", 1, 0)],
                                       {"fleet.hours_of_service": "us"}))
    # 14 hours at the wheel need the 30-minute break and a rest of 10 hours.
    assert run.metrics["milk_run_hours"] == pytest.approx(24.5)


def test_a_call_waits_for_the_door_to_open(tlsim):
    run, = sound_runs(tlsim, milk_runs(on_a_line(Plant=0, A=200), [("A", "Plant", 1, 0)],
                                       {"demand.opening_hours": "06:00-09:00"}))
    assert [end for *_, end in run.moves()] == [30, 54]


def test_tours_feed_a_hub_and_the_freight_goes_on_as_a_full_load_through_relays(tlsim):
    places = on_a_line(Dock=0, A=-50, B=-100, Relay=250, Depot=500, Shop=550)
    run, = sound_runs(tlsim, milk_runs(
        places, [("A", "Shop", 4, 0), ("B", "Shop", 6, 0)],
        {"tours.hubs": ["Dock", "Depot"], "fleet.drivers": "auto", "network.mode": "relay",
         "network.relays": ["Dock", "Relay", "Depot"], "network.max_lane_distance": 250,
         "network.max_local_distance": 10}))
    loaded = [move for move in run.moves() if move[0] in ("tour", "hop")]
    # The trailer is full, so it leaves at once; the delivery waits for the next plan.
    assert loaded[-3:] == [("hop", "Dock", "Relay", 10, 15), ("hop", "Relay", "Depot", 15, 20),
                           ("tour", "Depot", "Shop", 30, 31)]
    assert run.metrics["part_loads_delivered"] == 2


def test_a_trailer_that_is_not_full_is_held_for_max_hold(tlsim):
    run, = sound_runs(tlsim, milk_runs(
        on_a_line(A=0, B=100), [("A", "B", 1, 7), ("A", "B", 1, 50)],
        {"tours.method": "direct", "tours.max_hold": 36}))
    assert run.moves() == [("direct", "A", "B", 54, 56)]


def test_a_poisson_part_load_waits_half_an_epoch_for_its_tour(tlsim):
    case, = tlsim.run(milk_runs(on_a_line(Plant=0, A=50), [], {
        "tours.part_loads": [{"origin": "A", "destination": "Plant", "size": 0.01,
                              "per_week": 70}],
        "run": {"length": "52 weeks", "replications": 10}}))
    assert case["metrics"]["part_load_transit_hours"]["mean"] == pytest.approx(12 + 2, abs=0.15)
    assert case["metrics"]["part_loads_offered"]["mean"] == pytest.approx(70 * 52, rel=0.02)


def test_only_a_study_with_part_loads_has_their_metrics_and_then_in_every_case(tlsim):
    scenario = milk_runs(on_a_line(Plant=0, A=50), [("A", "Plant", 1, 0)], {
        "demand.loads": [{"origin": "Plant", "destination": "A", "ready": 0}]})
    assert "milk_runs" not in tlsim.means(changed(scenario, {"tours": None}))
    cases = tlsim.run(changed(scenario, {"experiment.cases": {"off": {"tours": None}, "on": {}}}))
    assert [case["metrics"]["milk_runs"]["mean"] for case in cases] == [0, 1]


@pytest.mark.parametrize("seed", range(6))
def test_part_loads_are_conserved_beside_any_other_freight(tlsim, seed):
    rng = random.Random(seed)
    scenario = with_real_operations(random_scenario(seed, ["nearest", "assignment"]), seed)
    ids = [place["id"] for place in scenario["geography"]["places"]]
    timing = ([{"ready": rng.uniform(0, 200)} for _ in range(30)]
              if "loads" in scenario["demand"] else [{"per_week": 6}] * 5)
    scenario = changed(scenario, {
        "fleet.drivers": "auto", "fleet.tractors": None,
        "tours": {"hubs": rng.sample(ids, 2), "epoch": rng.choice([8, 24]), "part_loads": [
            {**dict(zip(KEYS, (*rng.sample(ids, 2), rng.random()))), **when} for when in timing]}})
    for run in sound_runs(tlsim, scenario):
        metrics = run.metrics
        assert metrics["part_loads_offered"] == (metrics["part_loads_delivered"]
                                                 + metrics["part_loads_open"]) > 0
        assert metrics["part_loads_open"] == 0 or "loads" not in scenario["demand"]
    assert audit_results(tlsim.results) == []


@pytest.mark.parametrize("changes, words", [
    ({"tours.capacity": 2}, "a size of 4 is more than a trailer's 2"),
    ({"tours.hubs": None}, "List tours.hubs"),
    ({"tours.hubs": ["Plnt"]}, 'Did you mean "Plant"?'),
    ({"tours.part_loads": None}, "Give tours.part_loads"),
    ({"tours.part_loads": [{"origin": "A", "destination": "Plant", "size": 1}]}, "either per_week"),
])
def test_a_slip_in_the_tours_is_named(tlsim, changes, words):
    name = tlsim.write(milk_runs(on_a_line(Plant=0, A=50), [("A", "Plant", 4, 0)], changes))
    assert words in tlsim("check", name, status=2).stderr


@pytest.mark.parametrize("method", ["milk_run", "direct"])
def test_only_truckloads_earn_revenue_however_part_loads_go(tlsim, method):
    scenario = milk_runs(on_a_line(Plant=0, A=100), [("A", "Plant", 4, 1)], {
        "tours.method": method, "demand.revenue.per_load": 1000,
        "demand.loads": [{"origin": "Plant", "destination": "A", "ready": 0}]})
    assert tlsim.means(scenario)["revenue"] == 1000
    assert "`tours` earns no revenue" in tlsim("check", "scenario.yaml").stderr


def test_a_total_without_lanes_to_rescale_is_refused(tlsim):
    scenario = milk_runs(on_a_line(Plant=0, A=100), [("A", "Plant", 4, 1)],
                         {"demand.total_loads_per_week": 400})
    assert "there are none" in tlsim("check", tlsim.write(scenario), status=2).stderr
