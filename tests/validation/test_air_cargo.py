"""Air cargo in a run: against days worked by hand, the solver alone, and probability."""
import math
import random

import pytest

from duty_audit import audit_results
from invariants import random_scenario, sound_runs, with_real_operations
from tlsim import ROOT, changed, on_a_line

# An hour from each place to the next.
ROAD = on_a_line(Yard=0, A=50, B=100, Port=150)
EARLY = {"id": "early", "airport": "Port", "cutoff": "20:00", "cost": 100}
LATE = {"id": "late", "airport": "Port", "cutoff": "23:00", "cost": 300}


def forwarder(orders, changes=None):
    """One truck that leaves at 17:00, for orders of (origin, ready)."""
    return changed({
        "geography": {"places": ROAD},
        "air_cargo": {"depot": "Yard", "flights": [EARLY, LATE], "fallback_cost": 5000,
                      "max_duration": 12,
                      "orders": [{"origin": origin, "ready": ready} for origin, ready in orders]},
        "fleet": {"drivers": 1, "homes": ["Yard"], "hours_of_service": "none"},
        "run": {"replications": 1},
    }, changes or {})


def outcome(run):
    return tuple(run.metrics[name] for name in ("air_cost", "missed_cutoffs", "air_fallbacks"))


def calls(run):
    return [move[2] for move in run.moves()]


def test_a_handover_exactly_at_the_cutoff_is_in_time(tlsim):
    run, = sound_runs(tlsim, forwarder([("A", 9)]))
    assert run.moves() == [("tour_empty", "Yard", "A", 17, 18), ("tour", "A", "Port", 18, 20),
                           ("tour_empty", "Port", "Yard", 20, 23)]
    assert outcome(run) == (100, 0, 0)
    assert run.metrics["air_plans"] == run.metrics["cheapest_flight_share"] == 1
    assert run.metrics["cost_per_air_order"] == pytest.approx(
        run.metrics["road_cost_per_air_order"] + 100)


@pytest.mark.parametrize("key", ["loading_time", "handling_time"])
def test_a_minute_of_work_means_the_later_flight_and_no_miss_since_it_was_planned(tlsim, key):
    run, = sound_runs(tlsim, forwarder([("A", 9)], {f"air_cargo.{key}": "1 min"}))
    assert outcome(run) == (300, 0, 0)


def test_an_order_after_the_book_closes_waits_for_the_next_day(tlsim):
    run, = sound_runs(tlsim, forwarder([("A", 9), ("B", 17.5)]))
    assert run.moves()[3] == ("tour_empty", "Yard", "B", 41, 43)
    assert outcome(run) == (200, 0, 0)


def test_a_new_order_joins_the_tour_under_way(tlsim):
    run, = sound_runs(tlsim, forwarder([("A", 9), ("B", 17.5)], {"air_cargo.book_until": 19}))
    assert calls(run) == ["A", "B", "Port", "Yard"]
    assert outcome(run) == (200, 0, 0)


def test_the_stretch_under_way_is_frozen_and_no_plan_foresees_an_order(tlsim):
    run, = sound_runs(tlsim, forwarder([("A", 9), ("B", 18.25)], {"air_cargo.book_until": 19}))
    assert calls(run) == ["A", "Port", "B", "Port", "Yard"]
    assert outcome(run) == (400, 0, 0)


def test_an_order_that_comes_while_the_truck_returns_gets_another_tour(tlsim):
    run, = sound_runs(tlsim, forwarder([("A", 9), ("B", 21)], {"air_cargo.book_until": 22}))
    assert calls(run) == ["A", "Port", "Yard", "B", "Port", "Yard"]
    assert outcome(run) == (5100, 0, 1)


def test_an_order_that_fits_in_no_tour_falls_back(tlsim):
    run, = sound_runs(tlsim, forwarder([("A", 9)], {"air_cargo.max_duration": 5}))
    assert (run.moves(), outcome(run)) == ([], (5000, 0, 1))


def test_a_drivers_break_makes_an_order_miss_its_cutoff(tlsim):
    far = forwarder([("A", 9)], {
        "geography.places": on_a_line(Yard=0, A=50, Port=450), "air_cargo.max_duration": 20,
        "air_cargo.flights": [{**EARLY, "cutoff": 26.25}, {**LATE, "cutoff": 30}]})
    assert outcome(sound_runs(tlsim, far)[0]) == (100, 0, 0)
    run, = sound_runs(tlsim, changed(far, {"fleet.hours_of_service": "us"}))
    assert outcome(run) == (300, 1, 0)
    assert audit_results(tlsim.results) == []


def test_every_order_that_a_slow_road_makes_late_is_a_miss(tlsim):
    """The truck is late at the first pickup, so the others are planned again before theirs."""
    run, = sound_runs(tlsim, forwarder(
        [("A", 9)] * 5, {"traffic.time_of_day": [{"starts": "00:00", "factor": 1.3}]}))
    assert outcome(run) == (5 * 300, 5, 0)


def test_opening_hours_are_warned_of(tlsim):
    scenario = forwarder([("A", 9)], {"demand.opening_hours": "Mon-Fri 08:00-16:00"})
    assert "plans do not foresee" in tlsim("check", tlsim.write(scenario)).stderr


def two_ways(changes):
    """The near airport's flight closes at 18:30, half an hour before a truck can be there."""
    return forwarder([("A", 9)], {
        "geography.places": on_a_line(Yard=0, A=50, Near=100, Port=150),
        "air_cargo.flights": [{"id": "near", "airport": "Near", "cutoff": 18.5, "cost": 50},
                              EARLY],
        "air_cargo.delays": [{"flight": "near", "delay": 1, "probability": 1}], **changes})


@pytest.mark.parametrize("changes, airport, plans", [
    ({}, "Port", 1),
    ({"air_cargo.count_on_delays": True}, "Near", 1),
    ({"air_cargo.delay_notice": 2}, "Near", 1),
    ({"air_cargo.delay_notice": 1}, "Near", 2),
    ({"air_cargo.delay_notice": 0.25}, "Port", 2),
])
def test_a_delay_changes_the_plan_only_once_it_is_known(tlsim, changes, airport, plans):
    run, = sound_runs(tlsim, two_ways(changes))
    assert (calls(run), run.metrics["air_plans"]) == (["A", airport, "Yard"], plans)
    assert outcome(run) == (50 if airport == "Near" else 100, 0, 0)


def test_a_gamble_on_delays_is_made_every_day_and_lost_as_often_as_the_odds_say(tlsim):
    days = 500
    found = tlsim.means(two_ways({
        "air_cargo.orders": [{"origin": "A", "ready": 24 * day} for day in range(days)],
        "air_cargo.delays": [{"flight": "near", "delay": 1, "probability": 0.7},
                             {"flight": "near", "delay": 0.25, "probability": 0.1}],
        "air_cargo.count_on_delays": True, "air_cargo.fallback_cost": 150}))
    assert found["loaded_distance"] == pytest.approx(50 * days)
    lost = found["missed_cutoffs"]
    assert lost == found["air_fallbacks"] == pytest.approx(
        0.3 * days, abs=3 * math.sqrt(days * 0.3 * 0.7))
    assert found["air_cost"] == 50 * (days - lost) + 150 * lost


@pytest.mark.parametrize("margin, other_fare, airport", [
    ("10 min", 300, "Near"), ("20 min", 300, "Port"), ("20 min", 4000, "Near")])
def test_a_margin_prices_a_close_call_as_an_even_chance(tlsim, margin, other_fare, airport):
    run, = sound_runs(tlsim, two_ways({"air_cargo.margin": margin, "air_cargo.flights": [
        {"id": "near", "airport": "Near", "cutoff": "19:15", "cost": 50},
        {**LATE, "cost": other_fare}]}))
    assert calls(run) == ["A", airport, "Yard"]


def test_a_truck_that_left_late_turns_to_the_airport_that_is_still_open(tlsim):
    scenario = forwarder([("A", 9)], {
        "geography.places": on_a_line(Home=-25, Yard=0, A=50, Near=100, Port=150),
        "air_cargo.flights": [{"id": "near", "airport": "Near", "cutoff": 19, "cost": 50}, LATE]})
    assert calls(sound_runs(tlsim, scenario)[0]) == ["A", "Near", "Yard"]
    run, = sound_runs(tlsim, changed(scenario, {"fleet.homes": ["Home"]}))
    assert calls(run) == ["Yard", "A", "Port", "Yard"]
    assert outcome(run) == (300, 1, 0)


@pytest.mark.parametrize("seed", range(4))
def test_a_day_without_surprises_costs_the_proven_optimum(tlsim, seed):
    rng = random.Random(seed)
    places = [{"id": f"P{i}", "x": rng.randint(0, 40), "y": rng.randint(0, 40)} for i in range(9)]
    flights = [{"id": f"F{i}", "airport": f"P{1 + i % 2}", "cutoff": 18 + i / 2,
                "cost": 100 + 40 * i} for i in range(4)]
    shared = {"flights": flights, "fallback_cost": 900, "loading_time": 0.2, "trucks": 3}
    sizes = {place["id"]: rng.randint(1, 3) for place in places[3:]}
    best = tlsim.json("solve", "air-cargo", tlsim.write({
        **shared, "cost_per_distance": 2, "depot": {**places[0], "opens": 17, "closes": 25},
        "airports": places[1:3],
        "customers": [{**place, "size": sizes[place["id"]]} for place in places[3:]]}))
    run, = sound_runs(tlsim, {
        "geography": {"places": places},
        "air_cargo": {**shared, "depot": "P0", "effort": 300, "orders": [
            {"origin": name, "size": size, "ready": 0} for name, size in sizes.items()]},
        "costs": {"pay": {"per_distance": 0}, "fuel_per_distance": 2, "tolls_per_distance": 0,
                  "maintenance_per_distance": 0, "tractor_per_week": 0},
        "fleet": {"drivers": 3, "homes": ["P0"]}, "run": {"replications": 1}})
    assert best["status"] == "optimal"
    assert run.metrics["total_cost"] == pytest.approx(best["objective"])


def with_air_cargo(scenario, rng):
    ids = [place["id"] for place in scenario["geography"]["places"]]
    finite = scenario["run"]["length"] == "until_delivered"
    flights = [{"id": f"F{i}", "airport": rng.choice(ids), "cutoff": rng.randint(18, 40),
                "cost": rng.randint(100, 2000)} for i in range(rng.randint(1, 5))]
    options = {"book_until": rng.choice([3, 20, 24]), "dispatch_at": rng.choice([0, 6]),
               "trucks": rng.choice([1, 3]), "loading_time": 0.5, "handling_time": 1,
               "delay_notice": rng.choice([0, 4]), "count_on_delays": True,
               "delays": [{"flight": flight["id"], "delay": 3, "probability": 0.5}
                          for flight in flights]}
    return changed(scenario, {"air_cargo": {
        "depot": ids[0], "flights": flights, "fallback_cost": 3000, "effort": 2,
        "max_duration": rng.choice([12, 40]),
        "orders": [{"origin": rng.choice(ids), **({"ready": rng.randrange(0, 100, 2)} if finite
                                                  else {"per_week": 0.7})} for _ in range(20)],
        **{key: value for key, value in options.items() if rng.random() < 0.6}}})


@pytest.mark.parametrize("seed", range(6))
def test_orders_are_conserved_and_drivers_keep_the_rules_beside_other_freight(tlsim, seed):
    scenario = with_real_operations(random_scenario(seed, ["nearest"]), seed)
    runs = sound_runs(tlsim, with_air_cargo(scenario, random.Random(seed)))
    assert audit_results(tlsim.results) == []
    assert len({run.metrics["air_orders_offered"] for run in runs}) == 1
    for found in (run.metrics for run in runs):
        assert found["air_orders_offered"] == found["air_orders_shipped"] + found["air_orders_open"]
        assert found["air_orders_open"] == 0 or scenario["run"]["length"] != "until_delivered"


def test_the_shipped_scenario_is_sound_and_the_same_on_any_number_of_threads(tlsim):
    path = ROOT / "scenarios/air-cargo/scenario.yaml"
    short = ["--replications", 2, "--set", "run.length=1 week"]
    runs = sound_runs(tlsim, path, *short)
    assert audit_results(tlsim.results) == []
    assert all(run.metrics["air_orders_shipped"] > 50 for run in runs)
    assert tlsim.run(path, *short, "--threads", 1) == tlsim.run(path, *short, "--threads", 3)


@pytest.mark.parametrize("changes, message", [
    ({"air_cargo.depot": None}, "Give air_cargo.depot"),
    ({"air_cargo.fallback_cost": None}, "Give air_cargo.fallback_cost"),
    ({"air_cargo.orders": [{"origin": "Aa", "ready": 1}]}, 'no place named "Aa"'),
    ({"air_cargo.orders": [{"origin": "A"}]}, "either per_week"),
    ({"air_cargo.orders": [{"origin": "A", "per_week": 900}] * 2}, "over 1400 orders"),
    ({"air_cargo.flights": [{**EARLY, "cost": None}]}, 'the flight "early" has no cost'),
    ({"air_cargo.flights": [{**EARLY, "cutoff": "07:00"}]}, "as in 31 h"),
    ({"air_cargo.airports": ["B"]}, "no airport that may be used"),
    ({"geography": {"places": [{"id": name} for name in ("Yard", "A", "Port")], "distances": [
        {"origin": "Yard", "destination": "Port", "distance": 9}]}}, '"Yard" to "A"'),
])
def test_a_faulty_section_is_refused_with_its_line(tlsim, changes, message):
    error = tlsim("check", tlsim.write(forwarder([("A", 9)], changes)), status=2).stderr
    assert "scenario.yaml:" in error and message in error
