"""Timed turns and steady starts, held against the run's own trace."""
import csv

import numpy as np
import pytest

from duty_audit import audit_results
from invariants import read_runs, sound_runs
from test_world import stepped
from tlsim import Tlsim, changed, on_a_line

WEEKS = 3
DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
# The hop from A to B is busy, and that from B to C is not.
BUSY = {
    "geography": {"places": on_a_line(A=0, B=200, C=400)},
    "demand": {"lanes": [{"origin": a, "destination": b, "loads_per_week": loads} for a, b, loads in
                         [("A", "B", 250), ("B", "A", 250), ("A", "C", 30), ("C", "A", 30)]],
               "lead_time": 24, "delivery_window": 24, "loading_time": 1},
    "fleet": {"pools": {"A": 48, "B": 52, "C": 8}, "shifts": {"days_on": 5, "days_off": 2}},
    "network": {"mode": "relay", "relays": list("ABC"), "max_local_distance": 10,
                "max_lane_distance": 250},
    "dispatch": {"policy": "planner"},
    "run": {"warmup": "1 week", "length": f"{WEEKS} weeks", "replications": 1},
}


def plan_of(tlsim, scenario):
    tlsim("plan", tlsim.write(scenario), "-o", "plan", "--force")
    tables = {}
    for name in ("timetables", "rosters"):
        with open(tlsim.folder / "plan" / f"{name}.csv", newline="") as file:
            tables[name] = list(csv.DictReader(file))
    tables["timed"] = [row for row in tables["timetables"] if row["kind"] == "timed"]
    return tables


def traced(tlsim, scenario):
    tlsim.run(scenario, "--trace")
    return read_runs(tlsim.results)[0]


def hour_of(day, text):
    return 24 * DAYS.index(day) + int(text[:2]) + int(text[3:5]) / 60


def kept_share(timed):
    return np.average([float(row["kept_share"]) for row in timed],
                      weights=[int(row["trailers"]) for row in timed])


def weeks_with_a_departure(run, row):
    """On the hour, by a driver who lives there."""
    place = "ABC".index(row["from"])
    legs = run.legs[(run.legs.kind == b"hop") & (run.legs.origin == place)
                    & (run.legs.destination == "ABC".index(row["to"]))]
    starts = legs.start[run.drivers.home[legs.driver] == place]
    times = hour_of(row["day"], row["departs"]) + 168 * np.arange(1, WEEKS + 1)
    return sum(np.isclose(starts, time).any() for time in times)


@pytest.fixture(scope="module")
def busy(tmp_path_factory):
    tlsim = Tlsim(tmp_path_factory.mktemp("timetable"))
    return plan_of(tlsim, BUSY), traced(tlsim, BUSY), tlsim.results


def test_only_a_busy_hop_is_timed_and_its_ends_share_half_of_its_volume(busy):
    timed = busy[0]["timed"]
    assert {row["from"] + row["to"] for row in timed} == {"AB", "BA"}
    for end in "AB":
        assert sum(int(row["trailers"]) for row in timed if row["from"] == end) == 280 / 4
    assert {row["kind"] for row in busy[0]["timetables"] if row["to"] == "C"} == {"usual"}


def test_turns_leave_on_the_hours_of_the_timetable(busy, tlsim):
    timed = busy[0]["timed"]
    untimed = traced(tlsim, changed(BUSY, {"dispatch.planner.timetable_from": "never"}))
    kept, by_chance = (np.mean([weeks_with_a_departure(run, row) for row in timed]) / WEEKS
                       for run in (busy[1], untimed))
    assert kept > 0.8 and by_chance < 0.5
    assert kept <= kept_share(timed) + 0.01 < kept + 0.15
    assert busy[1].metrics["on_time_share"] > 0.99
    assert audit_results(busy[2]) == []


def test_all_work_starts_within_a_rostered_shift(busy):
    plan, run, _ = busy
    for row in plan["rosters"]:
        shifts = np.array([hour_of(day, row[day]) for day in DAYS if row[day] != "off"])
        starts = run.legs.start[(run.legs.driver == int(row["driver"])) & (run.legs.start > 24)]
        assert row["shifts"] == "rostered" and len(shifts) == 5
        assert np.all(((starts[:, None] - shifts + 1e-6) % 168).min(axis=1) < 14)


@pytest.mark.parametrize("shifts, least", [(BUSY["fleet"]["shifts"], 0.8), (None, 0.6)])
def test_most_shifts_start_within_two_hours_of_the_last_ones_time(tlsim, shifts, least):
    rosters = plan_of(tlsim, changed(BUSY, {"fleet.shifts": shifts}))["rosters"]
    assert np.mean([float(row["steady_start_share"]) for row in rosters
                    if row["steady_start_share"]]) > least
    assert max(float(row["shifts_per_week"]) for row in rosters) < 6.5


def test_turns_are_timed_for_the_starts_and_days_that_the_scenario_gives(tlsim):
    timed = plan_of(tlsim, changed(BUSY, {
        "fleet.shifts.starts": ["06:00", "18:00"], "fleet.shifts.first_day": "Mon",
        "demand.delivery_window": 96}))["timed"]
    assert {row["departs"] for row in timed} == {"06:00", "18:00"}
    assert {row["day"] for row in timed} == set(DAYS[:5])
    assert kept_share(timed) > 0.75


def test_a_day_with_less_freight_keeps_some_of_the_busy_days_hours(tlsim):
    timed = plan_of(tlsim, changed(BUSY, {
        "demand.profile.weekday": [18, 18, 18, 18, 18, 5, 5]}))["timed"]
    hours = {day: {row["departs"] for row in timed if (row["from"], row["day"]) == ("A", day)}
             for day in DAYS}
    assert hours["Tue"] == hours["Fri"] > hours["Sun"] > set()


def test_no_turn_is_timed_for_a_closed_gate(tlsim):
    timed = plan_of(tlsim, changed(BUSY, {"network.opening_hours": "Mon-Sun 05:00-23:00"}))["timed"]
    assert timed and all("05:00" <= row["departs"] <= "15:00" for row in timed)


def test_the_hours_are_local_on_both_sides_of_a_change_of_zone(tlsim):
    places = [{**place, "time_zone": zone} for place, zone in zip(
        BUSY["geography"]["places"], ["America/Chicago", "America/New_York", "America/New_York"])]
    timed = plan_of(tlsim, changed(BUSY, {"geography.places": places}))["timed"]
    for end, hours in (("A", 5), ("B", 3)):
        own = [row for row in timed if row["from"] == end]
        assert kept_share(own) > 0.8
        assert {(int(row["arrives"][:2]) - int(row["departs"][:2])) % 24 for row in own} == {hours}


def test_a_slack_season_suspends_the_timetable(tlsim):
    slack = changed(BUSY, {"demand.profile.season": [1, 1] + 10 * [6], "run.warmup": "4 weeks"})
    untimed = changed(slack, {"dispatch.planner.timetable_from": "never"})
    assert kept_share(plan_of(tlsim, slack)["timed"]) < 0.3
    assert tlsim.means(slack)["empty_share"] < tlsim.means(untimed)["empty_share"] + 0.02


@pytest.mark.parametrize("changes", [
    {"dispatch.epoch": 0}, {"dispatch.epoch": "45 min"}, {"fleet.hours_of_service": "eu"},
    {"fleet.driverless": True, "fleet.shifts": None},
    {"fleet.battery.kwh": 1000,
     "geography.places": [{**place, "chargers": 40} for place in BUSY["geography"]["places"]]}])
def test_timed_turns_are_kept_with_other_features_on(tlsim, changes):
    scenario = changed(BUSY, {**changes, "run.length": "1 week"})
    assert kept_share(plan_of(tlsim, scenario)["timed"]) > 0.85
    sound_runs(tlsim, scenario)


def test_a_copied_world_keeps_the_timetable(tlsim):
    stepped(tlsim, changed(BUSY, {"run": {"warmup": 0, "length": "4 days", "replications": 1}}))
