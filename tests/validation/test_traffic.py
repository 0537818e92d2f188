"""Traffic in a run: against times worked by hand, the optimizer's forecasts and the duty audit."""
import itertools
import random

import numpy as np
import pytest
from pytest import approx
from scipy.stats import chisquare

import random_sections
from duty_audit import audit_results
from invariants import random_scenario, read_runs, sound_runs, with_real_operations
from road_cases import WORKED_CHANCES, WORKED_ROADS, jamming, road
from tlsim import ROOT, changed, on_a_line, replay


def traced(tlsim, scenario, *options):
    tlsim.run(scenario, "--trace", *options)
    return read_runs(tlsim.results)


def hauls(run):
    return run.legs[run.legs.load >= 0]


def minutes_of(legs):
    return 60 * (legs.end - legs.start)


def daily(origin, destination, hour, days, traffic, changes=None):
    """One haul a day, at the same hour."""
    return replay(on_a_line(**{origin: 0, destination: 10}),
                  [(origin, destination, f"{24 * day + hour} h") for day in range(days)],
                  {"traffic": traffic, "fleet.when_idle": "go_home", **(changes or {})})


RUSH = [{"starts": "07:00", "factor": 2}, {"starts": "09:00", "factor": 1}]


def test_a_rush_slows_only_the_part_of_a_move_that_falls_in_it(tlsim):
    run, = sound_runs(tlsim, replay(on_a_line(A=0, B=150), [("A", "B", 6), ("A", "B", 29)], {
        "traffic.time_of_day": RUSH}))
    assert run.moves() == [("direct", "A", "B", 6, 10), ("to_load", "B", "A", 29, 33),
                           ("direct", "A", "B", 33, 36)]


@pytest.mark.parametrize("traffic", [
    {"time_of_day": [{"starts": "00:00", "factor": 1}, {"starts": "21:00", "factor": 2}]},
    {"roads": [road("A", "B", 720, distance=600, starts="00:00"),
               road("A", "B", 1440, distance=600, starts="21:00")]}])
def test_a_rest_changes_the_traffic_that_is_met_after_it(tlsim, traffic):
    """Eleven hours and a break, ten hours' rest, and the last 50 miles at half speed."""
    run, = sound_runs(tlsim, replay(on_a_line(A=0, B=600), [("A", "B", 0)], {
        "traffic": traffic, "fleet.hours_of_service": "us"}))
    assert run.moves() == [("direct", "A", "B", 0, 23.5)]


@pytest.mark.parametrize("rules", ["us", "eu"])
def test_clear_roads_change_no_rest_and_no_result(tlsim, rules):
    places = on_a_line(A=0, B=430, C=1210)
    roads = [road("A", "B", 516, distance=430, both_ways=True),
             road("B", "C", 936, distance=780, both_ways=True)]
    cases = tlsim.run({
        "geography": {"places": places},
        "demand": {"loading_time": {"dist": "exponential", "mean": 3}, "lanes": [
            {"origin": a, "destination": b, "loads_per_week": 2}
            for a, b in itertools.permutations("ABC", 2)]},
        "fleet": {"drivers": 7, "hours_of_service": rules},
        "run": {"length": "12 weeks", "replications": 1},
        "experiment": {"cases": {"none": {}, "graph": {"traffic.roads": roads}, "flat": {
            "traffic.time_of_day": [{"starts": "05:00", "factor": 1}]}}}})
    for name in ("transit_hours", "total_cost", "empty_distance"):
        assert [case["metrics"][name]["mean"] for case in cases[1:]] == approx(
            [cases[0]["metrics"][name]["mean"]] * 2)


def test_random_factors_have_their_mean_and_spread(tlsim):
    rush = [{"starts": "07:00", "factor": 1.5, "spread": 0.3}, {"starts": "12:00", "factor": 1}]
    run, = traced(tlsim, daily("A", "B", 7, 2000, {"time_of_day": rush, "regional_spread": 0.2}))
    factors = minutes_of(hauls(run)) / 12
    assert (factors.mean(), factors.std()) == approx(
        (1.5, 1.5 * np.sqrt(1.09 * 1.04 - 1)), abs=0.04)


def test_the_worked_leg_is_driven_with_its_exact_chances(tlsim):
    traffic = {"roads": WORKED_ROADS, "period": "1 min", "paths": "reroute"}
    run, = traced(tlsim, daily("0", "1", 0, 2000, traffic))
    values, counts = np.unique(minutes_of(hauls(run)).round(6), return_counts=True)
    assert list(values) == list(WORKED_CHANCES)
    assert chisquare(counts, 2000 * np.array(list(WORKED_CHANCES.values()))).pvalue > 0.01


def test_legs_across_a_city_take_the_times_that_the_optimizer_forecasts(tlsim):
    roads = str(ROOT / "scenarios/milk-run/roads.csv")
    ends, days = ("Supplier 1", "Supplier 4"), 2000
    start, = tlsim.json("solve", "milk-run", tlsim.write({
        "roads": roads, "base": ends[0], "sites": [{"id": ends[1]}], "start": "07:30",
        "sampled_days": 2}, "run.yaml"))["starts"]
    forecasts = [start["fixed_paths"]["stops"][0], start["stops"][0]]
    runs = traced(tlsim, daily(*ends, 7.5, days, {"roads": roads}, {"experiment.cases": {
        paths: {"traffic.paths": paths} for paths in ("fixed", "reroute")}}))
    for run, forecast in zip(runs, forecasts):
        minutes = minutes_of(hauls(run))
        assert abs(minutes.mean() - 60 * forecast["mean_hours"]) < 3 * minutes.std() / days**0.5
        assert minutes.std() == approx(60 * forecast["sd_hours"], rel=0.05)
        assert np.quantile(minutes, 0.95) == approx(60 * forecast["p95_hours"], abs=2)
    assert forecasts[1]["mean_hours"] < 0.95 * forecasts[0]["mean_hours"]


def choice_of_bridge(forms, clears):
    """The truck sees the bridge from A, and must choose then. It is there a period later."""
    return {"paths": "reroute", "roads": [
        road("A", "Ramp", 15), *jamming("Ramp", "B", 10, 50, forms, clears, share=0.25),
        road("A", "B", 40, distance=7), road("B", "A", 5)]}


def test_a_truck_avoids_the_jams_that_it_sees_and_no_others(tlsim):
    lasting, = traced(tlsim, daily("A", "B", 8, 600, choice_of_bridge(0, 0)))
    legs = hauls(lasting)
    assert set(zip(minutes_of(legs).round(6), legs.distance)) == {(25, 2), (40, 7)}
    assert lasting.metrics["loaded_distance"] == legs.distance.sum()

    # Each period is drawn afresh, so only a look at the next draw could tell the days apart.
    fleeting, = traced(tlsim, daily("A", "B", 8, 600, choice_of_bridge(0.25, 0.75)))
    assert set(hauls(fleeting).distance) == {2}
    assert np.mean(minutes_of(hauls(fleeting)) > 60) == approx(0.25, abs=0.05)


def test_a_choice_depends_on_the_state_then_and_not_on_the_next(tlsim):
    """Fixed trucks, sent out at 07:45 and at 08:00, show the bridge at 08:00 and at 08:15."""
    traffic = choice_of_bridge(0.1, 0.3)
    now, later = (minutes_of(hauls(traced(tlsim, daily("A", "B", hour, 400, {
        **traffic, "paths": "fixed"}))[0])) > 60 for hour in (7.75, 8))
    legs = hauls(traced(tlsim, daily("A", "B", 8, 400, traffic))[0])
    assert np.any(now & ~later) and np.any(later & ~now)
    assert np.array_equal(legs.distance == 7, now)
    assert np.array_equal(minutes_of(legs) > 60, later & ~now)


def test_dispatch_cannot_tell_how_long_a_move_under_way_will_take(tlsim):
    """The first driver is due at B at 2, and comes at 1 or at 30. The other is 6 hours away."""
    runs = traced(tlsim, replay(on_a_line(A=0, B=100, C=400), [("A", "B", 0), ("B", "A", 0.5)], {
        "traffic.roads": [road("A", "B", {60: 0.5, 1800: 0.5}, distance=100)],
        "fleet.drivers": 2, "fleet.homes": ["A", "C"], "dispatch.policy": "assignment",
        "run.replications": 8}))
    assert {hauls(run).end[0] for run in runs} == {1, 30}
    before_arrival = {tuple(move[:4] for move in run.moves() if move[3] < 1) for run in runs}
    assert len(before_arrival) == 1


def test_pairs_that_the_graph_does_not_join_keep_their_plain_distance(tlsim):
    run, = sound_runs(tlsim, replay(on_a_line(A=0, B=50, C=150), [
        ("A", "B", 0), ("B", "A", 3), ("A", "C", 7)], {
        "traffic": {"roads": [road("A", "B", 90, distance=70)], "time_of_day": RUSH}}))
    assert [(leg.distance, leg.end - leg.start) for leg in run.legs] == [
        (70, 1.5), (50, 1), (150, 4)]
    assert run.metrics["moves_on_graph_share"] == approx(1 / 3)


@pytest.mark.parametrize("seed", range(6))
def test_runs_in_traffic_are_sound_and_lawful(tlsim, seed):
    policy = ["nearest", "collaborative", "assignment"][seed % 3]
    scenario = with_real_operations(random_scenario(seed, [policy]), seed)
    ids = [place["id"] for place in scenario["geography"]["places"]]
    traffic = random_sections.traffic(random.Random(f"traffic {seed}"), ids)
    runs = sound_runs(tlsim, changed(scenario, {
        "traffic": traffic, "fleet.hours_of_service": ["us", "eu"][seed % 2]}))
    assert sum(len(run.legs) for run in runs) > 20
    assert audit_results(tlsim.results) == []


def test_the_shipped_scenario_gives_the_same_on_any_number_of_threads(tlsim):
    path = ROOT / "scenarios/rerouting/scenario.yaml"
    options = ["--set", "run.length=1 week", "--set", "traffic.tick=5 min", "--set",
               "traffic.watched_arcs=2", "--replications", 3]
    assert tlsim.run(path, *options, "--threads", 1) == tlsim.run(path, *options, "--threads", 2)


@pytest.mark.parametrize("traffic, words", [
    ({"paths": "reroute"}, "needs a road graph"),
    ({"roads": [road("X", "Y", 5)]}, "the roads join no two places"),
    ({"roads": [{**road("A", "B", 5), "distance": None}]}, "has no distance"),
    ({"time_of_day": RUSH[::-1]}, "starts no later than the one before"),
])
def test_faulty_traffic_is_refused_with_its_cure(tlsim, traffic, words):
    name = tlsim.write(daily("A", "B", 0, 1, traffic))
    message = tlsim("run", name, "-o", "out.h5", status=2).stderr
    assert words in message and "scenario.yaml:" in message
