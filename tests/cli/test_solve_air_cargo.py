"""`tlsim solve air-cargo` and `tlsim generate air-cargo`."""
import itertools
import json
import math

import pytest
import yaml

from tlsim import ROOT, changed

POINTS = {"D": (0, 0), "A": (10, 0), "B": (-20, 20),
          "1": (20, 10), "2": (30, -10), "3": (-10, 30), "4": (-30, 0)}
FLIGHTS = ["A60", "A130", "B70", "B150"]
FARES = {"1": (100, 220, 150, 240), "2": (120, 200, 160, 300),
         "3": (140, 260, 110, 180), "4": (130, 160, 100, 250)}
EXAMPLE = {
    "trucks": 2, "speed": 1, "fallback_cost": 500, "depot": {"id": "D", "closes": 300},
    "airports": [{"id": "A"}, {"id": "B"}], "customers": [{"id": name} for name in FARES],
    "flights": [{"id": name, "airport": name[0], "cutoff": int(name[1:])} for name in FLIGHTS],
    "fares": [{"customer": customer, "flight": flight, "cost": cost}
              for customer, costs in FARES.items() for flight, cost in zip(FLIGHTS, costs)],
    "distances": [{"origin": a, "destination": b, "distance": abs(p[0] - q[0]) + abs(p[1] - q[1])}
                  for (a, p), (b, q) in itertools.combinations(POINTS.items(), 2)],
}


def solve(tlsim, problem, *options):
    return tlsim.json("solve", "air-cargo", tlsim.write(problem), *options)


def refusal(tlsim, problem, *options):
    return tlsim("solve", "air-cargo", tlsim.write(problem), *options, status=2)


def bookings(answer):
    return {booking["customer"]: booking for tour in answer["tours"] for stop in tour["stops"]
            for booking in stop.get("shipments", [])}


@pytest.mark.parametrize("method, status", [("auto", "optimal"), ("exact", "optimal"),
                                            ("heuristic", "feasible")])
def test_the_worked_example_has_its_two_tours(tlsim, method, status):
    answer = solve(tlsim, EXAMPLE, "--method", method)
    assert (answer["status"], answer["objective"], answer["road_cost"]) == (status, 830, 260)
    assert sorted([(stop["place"], stop["time"]) for stop in tour["stops"]]
                  for tour in answer["tours"]) == [
        [("1", 30), ("A", 50), ("2", 80), ("A", 110)],
        [("3", 40), ("B", 60), ("4", 90), ("A", 130)]]
    assert {name: booking["flight"] for name, booking in bookings(answer).items()} == {
        "1": "A60", "2": "A130", "3": "B70", "4": "A130"}


def test_set_changes_the_figures(tlsim):
    assert solve(tlsim, EXAMPLE, "--set", "trucks=1")["objective"] == 1440
    assert solve(tlsim, EXAMPLE, "--set", "cost_per_distance=0")["objective"] == 570


def test_delays_give_the_worked_examples_expected_costs(tlsim):
    answer = solve(tlsim, {**EXAMPLE, "delays": [
        {"flight": "A60", "delay": 30, "probability": 0.4},
        {"flight": "A60", "delay": 60, "probability": 0.2}]})
    found = bookings(answer)
    assert [answer["objective"], found["1"]["cost"], found["2"]["cost"], found["1"]["chance"]] == (
        pytest.approx([810, 148, 152, 0.6]))


def test_trains_at_ramps_are_flights_at_airports(tlsim):
    tlsim.write("train,ramp,cutoff,rate\nQ1,North,18:30,400\nQ2,North,31 h,700\n"
                "Z9,South,19:00,450\n",
                "trains.csv")
    problem = {"depot": {"id": "Yard", "x": 0, "y": 0, "opens": "17:00"}, "flights": "trains.csv",
               "airports": [{"id": "North", "x": 0, "y": 60}, {"id": "South", "x": 0, "y": -40}],
               "customers": [{"id": "Mill", "x": 0, "y": 10}]}
    for gate, train, cost in [("18 min", "Q1", 520), ("19 min", "Z9", 550), ("1 h", "Q2", 820)]:
        answer = solve(tlsim, {**problem, "handling_time": gate})
        assert (bookings(answer)["Mill"]["flight"], answer["objective"]) == (train, cost)


def test_a_generated_problem_repeats_and_its_plan_costs_what_is_said(tlsim):
    text, again, other = (tlsim("generate", "air-cargo", "--seed", seed).stdout
                          for seed in (3, 3, 4))
    assert text == again != other
    problem, answer = yaml.safe_load(text), solve(tlsim, text)
    at = {row["id"]: (row["x"], row["y"])
          for row in [problem["depot"], *problem["airports"], *problem["customers"]]}
    flights = {row["id"]: row for row in problem["flights"]}
    fares = {(row["customer"], row["flight"]): row["cost"] for row in problem["fares"]}
    cost = 0
    for tour in answer["tours"]:
        time, place, aboard = 0, "depot", set()
        for stop in [*tour["stops"], {"place": "depot", "shipments": []}]:
            time, place = time + math.dist(at[place], at[stop["place"]]), stop["place"]
            if "shipments" not in stop:
                aboard.add(place)
            for booking in stop.get("shipments", []):
                aboard.remove(booking["customer"])
                flight = flights[booking["flight"]]
                assert flight["airport"] == place
                assert flight["cutoff"] == "none" or time <= flight["cutoff"] + 1e-9
                cost += fares[booking["customer"], flight["id"]]
        assert not aboard
        cost += time
    assert len(bookings(answer)) == 15 and len(answer["tours"]) <= problem["trucks"]
    assert answer["bound"] <= answer["objective"] == pytest.approx(cost)


def test_a_search_without_time_still_serves_everyone(tlsim):
    answer = solve(tlsim, tlsim("generate", "air-cargo", "--customers", 60).stdout,
                   "--time-limit", 0)
    assert (len(bookings(answer)), answer["time_limit_reached"]) == (60, True)


def test_the_text_lists_the_stops_and_a_report_is_not_overwritten(tlsim):
    text = tlsim("solve", "air-cargo", tlsim.write(EXAMPLE), "--report", "plan.html").stdout
    assert "2 trucks for 4 customers" in text and "3 by B70, for 110" in text
    assert "A130" in (tlsim.folder / "plan.html").read_text()
    assert "--force" in refusal(tlsim, EXAMPLE, "--report", "plan.html").stderr


@pytest.mark.parametrize("changes, message", [
    ({"depot.closes": 79}, "even by a truck of its own"),
    ({"trucks": 1, "fallback_cost": None}, "does not fit beside the others"),
])
def test_an_infeasible_problem_names_a_customer(tlsim, changes, message):
    done = refusal(tlsim, changed(EXAMPLE, changes), "--json")
    answer = json.loads(done.stdout)
    assert answer["status"] == "infeasible"
    assert f'the customer "{answer["customer"]}"' in done.stderr and message in done.stderr


@pytest.mark.parametrize("changes, message", [
    ({"depot": None}, "`depot` is missing"),
    ({"distances": None}, "lat and lon"),
    ({"depot.opens": 400}, "closes before it opens"),
    ({"airports": [{"id": "A"}, {"id": "1"}]}, 'the id "1" is taken'),
    ({"fares": EXAMPLE["fares"][:12]}, 'the customer "4" has no fare'),
    ({"fares": EXAMPLE["fares"] * 2}, "has a fare on this flight already"),
    ({"flights": [{"id": "F", "airport": "C", "cutoff": 1}]}, '"C"'),
    ({"flights": [{"id": "F", "airport": "A", "cutoff": "soon"}]}, '"soon" is no time'),
    ({"delays": [{"flight": "A60", "delay": 1, "probability": 0.6}] * 2}, '"A60" add up to 1.2'),
])
def test_a_faulty_problem_is_refused_with_its_line(tlsim, changes, message):
    error = refusal(tlsim, changed(EXAMPLE, changes)).stderr
    assert "scenario.yaml:" in error and message in error


def test_the_exact_method_says_how_far_it_goes(tlsim):
    problem = tlsim("generate", "air-cargo", "--customers", 16).stdout
    assert "at most 15" in refusal(tlsim, problem, "--method", "exact").stderr


@pytest.mark.parametrize("destination, warned", [("JFK.", True), ("jfk", False), ("Tokyo", False)])
def test_a_destination_one_slip_from_a_flights_is_warned_of(tlsim, destination, warned):
    problem = yaml.safe_load((ROOT / "scenarios/air-cargo/problem.yaml").read_text())
    problem["customers"] = [{**problem["customers"][0], "destination": destination}]
    said = tlsim("solve", "air-cargo", tlsim.write(problem)).stderr
    assert ('Did you mean "JFK"' in said) == warned


def test_times_may_have_a_decimal_comma(tlsim):
    tlsim.write("id;airport;cutoff\nA60;A;60,0\nA130;A;130,5\nB70;B;70,0\nB150;B;150,0\n", "f.csv")
    assert solve(tlsim, changed(EXAMPLE, {"flights": "f.csv"}))["objective"] == solve(
        tlsim, EXAMPLE)["objective"]


def test_a_cutoff_before_the_depot_opens_is_warned_of(tlsim):
    for opens, warned in (0, False), (65, True):
        done = tlsim("solve", "air-cargo", tlsim.write(changed(EXAMPLE, {"depot.opens": opens})))
        assert ("before the depot opens" in done.stderr) == warned
