"""Fleets that are sized to a service level, held against queueing theory and against sweeps."""
import math
import random
import re

import h5py
import numpy as np
import pytest
import yaml
from pytest import approx
from scipy.optimize import linprog

from tlsim import CASES, ROOT, changed, means, on_a_line

STARTER = ROOT / "scenarios/starter"

# An M/D/c queue: a turn takes 4 hours, and a load is late once it has waited for one.
QUEUE = {
    "geography": {"places": on_a_line(A=0, B=100)},
    "demand": {"lanes": [{"origin": "A", "destination": "B", "loads_per_week": 840}],
               "delivery_window": "1 h"},
    "fleet": {"hours_of_service": "none", "when_idle": "go_home",
              "service": {"on_time_share": 0.95}},
    "run": {"warmup": "1 week", "length": "8 weeks", "replications": 5},
}

CORRIDOR = {
    "geography": {"places": on_a_line(A=0, M=240, B=480, C=700)},
    "demand": {"lanes": [{"origin": "A", "destination": "B", "loads_per_week": 120},
                         {"origin": "B", "destination": "A", "loads_per_week": 110}],
               "loading_time": "1 h", "unloading_time": "1 h", "delivery_window": "12 h"},
    "fleet": {"tractors": "auto", "service": {"on_time_share": 0.95}},
    "network": {"mode": "relay", "relays": ["A", "M", "B"], "max_local_distance": 30,
                "max_lane_distance": 250, "return_wait": "1 h"},
    "run": {"warmup": "2 weeks", "length": "8 weeks", "replications": 4},
}


def checked(tlsim, scenario, *options):
    return tlsim.json("check", tlsim.write(scenario), *options)["cases"]


def staffing(tlsim):
    table = tlsim.json("export", tlsim.results, "--table", "staffing")
    return [dict(zip(table["columns"], row)) for row in table["rows"]]


def erlang_drivers(offered, share_waiting):
    """The least servers of an M/M/c queue at which so few wait at all."""
    blocked, servers = 1.0, 0
    while True:
        servers += 1
        blocked = offered * blocked / (servers + offered * blocked)
        if servers > offered and blocked / (1 - offered / servers * (1 - blocked)) < share_waiting:
            return servers


def test_an_automatic_fleet_meets_its_service_within_a_percent_of_the_best_in_a_sweep(tlsim):
    auto = tlsim.means(QUEUE)
    assert auto["on_time_share"] >= 0.95
    assert 20 < auto["drivers"] < erlang_drivers(20, 0.05)
    sweep = map(means, tlsim.run(changed(QUEUE, {
        "experiment": {"sweep": {"fleet.drivers": list(range(20, 27))}}})))
    best = min(case["cost_per_load"] for case in sweep if case["on_time_share"] >= 0.95)
    assert auto["cost_per_load"] <= 1.01 * best


def test_an_appointment_is_a_due_time_to_size_a_fleet_by(tlsim):
    scenario = changed(QUEUE, {"demand.delivery_window": None, "demand.appointments": {
        "pickup_share": 0, "delivery_share": 1, "slack": 0, "grace": 0}})
    loose, strict = (checked(tlsim, changed(scenario, {"fleet.service.on_time_share": share}))[0]
                     for share in (0.5, 0.99))
    assert strict["drivers"] > loose["drivers"] + 1


def test_a_stricter_service_takes_more_drivers_and_the_seed_none(tlsim):
    sweep = changed(QUEUE, {"demand.delivery_window": "10 min",
                            "experiment": {"sweep": {"fleet.service.on_time_share": [0.7, 0.99]}}})
    lax, strict = (case["drivers"] for case in checked(tlsim, sweep))
    assert lax + 3 <= strict
    assert [case["drivers"] for case in checked(tlsim, sweep, "--set", "run.seed=9")] == [
        lax, strict]


def test_declined_loads_get_no_drivers(tlsim):
    lanes = [{"origin": "A", "destination": "B", "loads_per_week": 420, "revenue": revenue}
             for revenue in (2000, 10)]
    every, paying = checked(tlsim, changed(QUEUE, {
        "demand.lanes": lanes,
        "experiment": {"sweep": {"dispatch.decline_unprofitable": [False, True]}}}))
    assert 10 < paying["drivers"] < 0.65 * every["drivers"]


def test_a_goal_that_no_fleet_meets_is_named_with_how_near_it_came(tlsim):
    """Half of all drives take longer than planned, and these loads have no time to spare."""
    case, = tlsim.run(changed(QUEUE, {"geography.travel_time_spread": 0.3,
                                      "demand.delivery_window": 0, "run.replications": 2}))
    said = " ".join(case["warnings"])
    reached = float(re.search(r"No fleet meets .* on_time_share reached ([\d.]+)%", said)[1])
    assert 50 < reached < 60 and "goal of 95%" in said and "missed_home" not in said
    assert means(case)["drivers"] < 45
    assert "No fleet meets" in tlsim("summary", tlsim.results).stdout


def test_a_fleet_that_falls_behind_is_told_the_size_that_auto_finds(tlsim):
    short, auto = tlsim.run(changed(QUEUE, {
        "run.replications": 2, "experiment": {"sweep": {"fleet.drivers": [15, "auto"]}}}))
    assert short["drivers_needed"] == means(auto)["drivers"]


def test_a_relays_drivers_share_fewer_tractors_at_the_same_service(tlsim):
    own = tlsim.means(changed(CORRIDOR, {"fleet.tractors": None}))
    shared = tlsim.means(CORRIDOR)
    assert min(own["on_time_share"], shared["on_time_share"]) >= 0.95
    assert shared["cost_per_load"] < 0.97 * own["cost_per_load"]
    busy = shared["drivers"] * shared["on_duty_hours_per_week"] / 168
    assert busy < shared["tractors"] < 0.8 * own["tractors"]
    tractors = {row["pool"]: row["tractors"] for row in staffing(tlsim)}
    assert sum(tractors.values()) == shared["tractors"] and len(tractors) == 3


@pytest.mark.parametrize("tractors", ["auto", 70])
def test_sharing_takes_no_tractor_from_the_over_the_road_fleet(tlsim, tractors):
    lanes = [{**lane, "via": "A > M > B" if lane["origin"] == "A" else "B > M > A"}
             for lane in CORRIDOR["demand"]["lanes"]]
    lanes.append({"origin": "A", "destination": "C", "loads_per_week": 20, "via": "direct"})
    tlsim.run(changed(CORRIDOR, {"demand.lanes": lanes, "network.mode": "hybrid",
                                 "fleet.tractors": tractors, "fleet.drivers": 130,
                                 "run.replications": 1}))
    pools = {row["pool"]: row for row in staffing(tlsim)}
    road = pools.pop("over_the_road")
    assert road["tractors"] == road["drivers"] > 10
    assert all(row["tractors"] < row["drivers"] for row in pools.values())


def test_each_fleet_is_sized_for_the_work_that_it_may_do(tlsim):
    """By Little's law the short turns keep 10 drivers busy, and the long ones 20."""
    case = tlsim.means(changed(QUEUE, {
        "geography.places": on_a_line(A=0, B=100, C=400),
        "demand.lanes": [{"origin": "A", "destination": "B", "loads_per_week": 420},
                         {"origin": "A", "destination": "C", "loads_per_week": 210}],
        "fleets": {"short": {"max_haul": 200}, "long": {"min_haul": 201}}}))
    drivers = {row["fleet"]: row["drivers"] for row in staffing(tlsim)}
    assert case["on_time_share"] >= 0.95
    assert 10 < drivers["short"] < 17 and 20 < drivers["long"] < 31


def test_of_two_fleets_that_can_do_the_same_the_dearer_one_shrinks(tlsim):
    tlsim.run(changed(QUEUE, {"run.replications": 1, "fleets": {
        "dear": {"costs": {"tractor_per_week": 3000}}, "cheap": {}}}))
    drivers = {row["fleet"]: row["drivers"] for row in staffing(tlsim)}
    assert drivers["dear"] <= 2 and drivers["cheap"] >= 20


def test_a_driverless_fleet_gets_the_tractors_that_its_turns_need(tlsim):
    case = tlsim.means(changed(QUEUE, {"fleet.driverless": True, "fleet.tractors": "auto",
                                       "fleet.inspection_time": 0, "fleet.fueling.time": 0}))
    assert case["on_time_share"] >= 0.95 and 20 < case["tractors"] < erlang_drivers(20, 0.05)


@pytest.mark.parametrize("seed", range(4))
def test_the_floor_on_empty_distance_is_that_of_a_linear_program(tlsim, seed):
    rng = random.Random(seed)
    points = [(rng.uniform(0, 900), rng.uniform(0, 900)) for _ in range(9)]
    lanes = [(*rng.sample(range(9), 2), rng.uniform(1, 6)) for _ in range(20)]
    case = tlsim.means({
        "geography": {"places": [{"id": f"P{i}", "x": x, "y": y}
                                 for i, (x, y) in enumerate(points)]},
        "demand": {"lanes": [{"origin": f"P{a}", "destination": f"P{b}", "loads_per_week": loads}
                             for a, b, loads in lanes]},
        "fleet": {"drivers": 50}, "run": {"length": "26 weeks", "replications": 1}})
    surplus, arcs = np.zeros(9), [(a, b) for a in range(9) for b in range(9) if a != b]
    for a, b, loads in lanes:
        surplus[[b, a]] += loads, -loads
    empty = linprog([math.dist(points[a], points[b]) for a, b in arcs], b_eq=surplus,
                    A_eq=[[(a == at) - (b == at) for a, b in arcs] for at in range(9)]).fun
    loaded = sum(loads * math.dist(points[a], points[b]) for a, b, loads in lanes)
    assert case["empty_share_floor"] == approx(empty / (empty + loaded), rel=1e-6)
    assert case["empty_share_floor"] < case["empty_share"]


def test_cases_that_differ_in_the_price_of_co2_get_the_plan_that_each_would_alone(tlsim):
    learning = changed(CORRIDOR, {"network": None, "run.replications": 1, "fleet.drivers": 70,
                                  "dispatch": {"policy": "lookahead",
                                               "lookahead": {"training": "3 weeks"}}})
    first, second = map(means, tlsim.run(changed(learning, {
        "experiment": {"sweep": {"costs.co2_kg_per_distance": [1, 2]}}})))
    assert second == tlsim.means(changed(learning, {"costs.co2_kg_per_distance": 2}))
    assert second["co2_kg"] == approx(2 * first["co2_kg"])


@pytest.mark.parametrize("changes, table, column", [
    ({}, "staffing", "tractors"),
    ({"trailers": {"count": "auto"}}, "trailer_stocks", "trailers"),
    ({"network": None, "fleet.drivers": 70,
      "fleet.home_time": {"every": "7 days", "length": "48 h"},
      "dispatch": {"policy": "lookahead", "lookahead": {"training": "3 weeks"}}},
     "learned", "value")], ids=["fleet", "trailers", "values"])
def test_the_report_replays_the_stored_plan_and_makes_no_other(tlsim, changes, table, column):
    def is_replayed():
        tlsim("report", tlsim.results, "-o", "report.html", "--force")
        return "running it again gives" not in (tlsim.folder / "report.html").read_text()

    tlsim.run(changed(CORRIDOR, {"run.replications": 1, "run.length": "3 weeks", **changes}))
    assert is_replayed()
    with h5py.File(tlsim.results, "r+") as file:
        rows = file["cases/base"][table][:]
        rows[column] *= 10
        file["cases/base"][table][:] = rows
    assert not is_replayed()


def test_drivers_who_cost_nothing_when_idle_still_get_a_weeks_work(tlsim):
    case = tlsim.means(changed(CORRIDOR, {"dispatch.policy": "planner",
                                          "demand.delivery_window": "24 h"}))
    assert case["on_time_share"] >= 0.95 and case["on_duty_hours_per_week"] > 45


def test_a_home_goal_far_out_of_reach_buys_no_idle_drivers(tlsim):
    """`nearest` ignores home dates, and falls behind for good with a few drivers too few."""
    starter = yaml.safe_load((STARTER / "scenario.yaml").read_text())
    both, on_time = tlsim.run(changed(starter, {
        "geography.places": str(STARTER / "places.csv"), "demand.lanes": str(STARTER / "lanes.csv"),
        "dispatch.policy": "nearest",
        "experiment": {"sweep": {"fleet.service.missed_home_share": [0.02, 1]}}}))
    said = " ".join(both["warnings"])
    assert "missed_home_share came down to" in said and "on_time_share" not in said
    assert means(both)["drivers"] < 1.15 * means(on_time)["drivers"]
    assert min(means(case)["on_time_share"] for case in (both, on_time)) >= 0.95


def test_a_run_that_misses_the_goal_of_its_pilots_says_so(tlsim):
    """Sizing seldom misses, so the stored goal is raised."""
    case, = tlsim.run(QUEUE)
    assert not case["warnings"] and means(case)["on_time_share"] < 0.999
    with h5py.File(tlsim.results, "r+") as file:
        assert file["cases/base"].attrs["on_time_goal"] == 0.95
        file["cases/base"].attrs["on_time_goal"] = 0.9999
    said, = tlsim.json("summary", tlsim.results)["cases"][0]["warnings"]
    assert f"on_time_share is {means(case)['on_time_share']:.1%}, against a goal of 99.99%" in said


def test_a_busy_relay_corridor_meets_its_goal_though_late_loads_come_in_long_spells(tlsim):
    folder = ROOT / "scenarios/when-relays-pay"
    result = tlsim.means(changed(yaml.safe_load((folder / "scenario.yaml").read_text()), {
        "geography.places": str(folder / "places.csv"), "demand.lanes": str(folder / "lanes.csv"),
        "experiment": None, "network.mode": "relay", "demand.total_loads_per_week": 720,
        "run.replications": 12}))
    assert 0.95 <= result["on_time_share"] < 0.995


def regional(changes):
    folder = CASES / "studies/regional"
    return changed(yaml.safe_load((folder / "scenario.yaml").read_text()), {
        "geography.places": str(folder / "places.csv"), "demand.lanes": str(folder / "lanes.csv"),
        "fleet.drivers": "auto", "fleet.service": {"on_time_share": 0.97}, **changes})


def test_a_fleet_grows_to_keep_its_service_with_spot_loads_but_not_to_chase_them(tlsim):
    own, with_market = map(means, tlsim.run(regional({
        "demand.total_loads_per_week": 400, "fleet.service": {"on_time_share": 0.95},
        "run.replications": 6, "experiment.cases": {
            "own": {}, "market": {"market": {"rate_per_distance": 2.5, "loads_per_day": 60,
                                             "max_delay": 24}}}})))
    assert with_market["spot_loads"] > 0 and with_market["on_time_share"] == approx(0.96, abs=0.015)
    assert own["drivers"] < with_market["drivers"] < 1.3 * own["drivers"]


def test_a_goal_whose_last_points_take_a_far_larger_fleet_is_told_what_they_cost(tlsim):
    case, = tlsim.run(regional({"fleet.service.missed_home_share": 0.05}))
    said, = [warning for warning in case["warnings"] if "last points" in warning]
    chosen, nearly = map(int, re.findall(r"(\d+) drivers", said))
    assert chosen == means(case)["drivers"] and chosen >= 1.2 * nearly
    assert "last points" in tlsim("summary", tlsim.results).stdout


def test_loads_that_would_be_late_anyway_get_no_trailers(tlsim):
    """Slow swaps make every load miss the tight window, which says nothing of trailers."""
    hurried = changed(CORRIDOR, {"trailers": {"count": "auto", "ready_share": 0.9},
                                 "fleet.drivers": 200, "fleet.tractors": 150,
                                 "network.swap_time": "3 h", "fleet.hours_of_service": "none",
                                 "experiment": {"sweep": {"demand.delivery_window": [48, 0]}}})
    easy, tight = map(means, tlsim.run(hurried))
    assert tight["on_time_share"] < 0.01 < 0.99 < easy["on_time_share"]
    assert tight["trailers"] <= 1.15 * easy["trailers"]


def test_a_run_that_misses_its_goal_for_trailers_says_so(tlsim):
    case, = tlsim.run(changed(CORRIDOR, {"trailers": {"count": "auto", "ready_share": 0.9}}))
    assert not case["warnings"] and 0.9 <= means(case)["trailer_ready_share"] < 0.998
    with h5py.File(tlsim.results, "r+") as file:
        assert file["cases/base"].attrs["trailer_ready_goal"] == 0.9
        file["cases/base"].attrs["trailer_ready_goal"] = 0.999
    said, = tlsim.json("summary", tlsim.results)["cases"][0]["warnings"]
    assert "misses trailers.ready_share" in said


def test_tractors_that_hardly_change_the_service_are_not_bought(tlsim):
    """With chargers to spare, one more changes nothing that the tractors do."""
    cases = tlsim.json("check", ROOT / "scenarios/corridor/electric.yaml",
                       "--set", "experiment.cases={three: {charging.chargers: 3}, "
                       "four: {charging.chargers: 4}}")["cases"]
    assert cases[1]["tractors"] == approx(cases[0]["tractors"], rel=0.15)
