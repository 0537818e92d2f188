"""`tlsim plan` writes tables that agree with the run that they describe."""
import csv
from pathlib import Path

import numpy as np
import pytest

from invariants import read_runs
from tlsim import SHUTTLE, Tlsim, changed, means, on_a_line

# A dense corridor from A to C, and a thin one from X to Y.
CARRIER = {
    "geography": {"places": on_a_line(A=0, B=200, C=400, X=2000) + [
        {"id": "Y", "name": "=Y", "x": 2200, "y": 0}]},
    "demand": {"lanes": [{"origin": a, "destination": b, "loads_per_week": loads} for a, b, loads in
                         [("X", "Y", 2), ("A", "C", 40), ("C", "A", 38), ("A", "B", 10)]],
               "lead_time": 24, "delivery_window": 24, "loading_time": 1},
    "fleet": {"drivers": 50},
    "network": {"relays": list("ABCXY"), "max_local_distance": 10, "max_lane_distance": 250},
    "costs": {"pay": {"over_the_road": {"per_distance": 1.5}}},
    "dispatch": {"policy": "planner"},
    "run": {"warmup": "1 week", "length": "3 weeks", "replications": 1},
    "experiment": {"cases": {
        "direct": {"network.mode": "point_to_point"},
        "relay": {"network.mode": "relay", "fleet.shifts": {"days_on": 5, "days_off": 2}}}},
}


def tables_of(tlsim, answer):
    tables = {}
    for path in answer["files"]:
        with open(tlsim.folder / path, newline="") as file:
            tables[Path(path).stem] = list(csv.DictReader(file))
    return tables


@pytest.fixture(scope="module")
def planned(tmp_path_factory):
    tlsim = Tlsim(tmp_path_factory.mktemp("plan"))
    answer = tlsim.json("plan", tlsim.write(CARRIER), "-o", "monday", "--report", "plan.html")
    tlsim.run(changed(CARRIER, {"experiment.cases.direct": None}), "--trace")
    return answer, tables_of(tlsim, answer), read_runs(tlsim.results)[0]


def test_the_plan_is_of_the_first_case_with_relays_and_of_its_first_replication(planned):
    answer, tables, run = planned
    assert list(tables) == ["routes", "yards", "timetables", "rosters", "corridors"]
    assert answer["case"] == "relay"
    assert answer["cost_per_week"] == run.metrics["cost_per_week"]


def test_routes_come_busiest_first(planned):
    routes = planned[1]["routes"]
    assert [row["route"] for row in routes] == ["A > B > C", "C > B > A", "A > B", "X > =Y"]
    assert routes[-1]["destination"] == "'=Y"


def test_yards_hold_the_whole_fleet_and_the_trailers_that_stood_there(planned):
    _, tables, run = planned
    assert sum(int(yard["drivers"]) for yard in tables["yards"]) == 50
    assert sum(int(yard["tractors"]) for yard in tables["yards"]) == run.metrics["tractors"]
    legs, b = run.legs[run.legs.load >= 0], 1
    came = legs.end[(legs.destination == b) & (legs.kind != b"delivery")]
    left = legs.start[(legs.origin == b) & (legs.kind != b"pickup")]
    times = np.arange(run.start, run.end, 0.05)
    parked = (came[:, None] <= times).sum(0) - (left[:, None] <= times).sum(0)
    yard = next(yard for yard in tables["yards"] if yard["yard"] == "B")
    assert np.mean(parked > int(yard["slots"])) <= 0.011
    assert np.mean(parked > int(yard["slots"]) - 1) > 0.009
    assert int(yard["most_parked"]) >= parked.max()


def test_a_timetable_has_a_mean_weeks_departures(planned):
    _, tables, run = planned
    legs = run.legs[(run.legs.kind == b"hop") & (run.legs.start >= run.start)]
    rows = [row for row in tables["timetables"] if (row["from"], row["to"]) == ("A", "B")]
    assert sum(int(row["trailers"]) for row in rows) == round(np.sum(legs.origin == 0) / 3)
    assert all((int(row["arrives"][:2]) - int(row["departs"][:2])) % 24 == 4 for row in rows)
    assert not any(row["from"] == "X" for row in tables["timetables"])


def test_rosters_have_days_off_and_the_hours_of_the_run(planned):
    _, tables, run = planned
    rosters = tables["rosters"]
    assert [float(row["hours_per_week"]) for row in rosters] == pytest.approx(
        run.drivers.on_duty_hours / 3, abs=0.051)
    assert max(float(row["shifts_per_week"]) for row in rosters) <= 5.4
    assert all(list(row.values()).count("off") >= 1 for row in rosters)


def test_the_dense_corridor_opens_first_and_savings_add_up(planned):
    answer, tables, _ = planned
    corridors = tables["corridors"]
    assert set(corridors[0]["corridor"].split(" > ")) == set("ABC")
    assert answer["first_corridor"]["saving_per_week"] == float(corridors[0]["saving_per_week"])
    assert sum(float(row["saving_per_week"]) for row in corridors) == pytest.approx(
        float(corridors[-1]["saving_so_far_per_week"]), abs=len(corridors))
    assert sum(float(row["loads_per_week"]) for row in corridors) == 90


def test_the_savings_add_up_to_the_simulated_difference_from_the_direct_case(planned, tlsim):
    answer, tables, _ = planned
    direct, relay = (means(case)["cost_per_load"] for case in tlsim.run(CARRIER))
    assert answer["direct_case"] == "direct"
    assert float(tables["corridors"][-1]["saving_so_far_per_week"]) == pytest.approx(
        90 * (direct - relay), abs=1)


def test_relays_that_are_sized_to_a_service_get_a_direct_case_if_a_fleet_may_haul_it(tlsim):
    sized = changed(CARRIER, {"fleet": {"service": {"on_time_share": 0.95}}, "run.length": "1 week",
                              "experiment.cases.relay": {"network.mode": "relay"}})
    alone = changed(sized, {"experiment.cases.direct": None})
    day_cabs = changed(alone, {"fleets": {"day_cabs": {"work": ["local", "hops"]}}})
    given, made, none = (tlsim.json("plan", tlsim.write(scenario), "-o", "plan", "--force")
                         for scenario in (sized, alone, day_cabs))
    assert made["direct_case"] == "relay, network.mode=point_to_point"
    assert made["first_corridor"] == given["first_corridor"]
    assert none["direct_case"] is None


def test_a_direct_case_has_homes_and_no_corridor(tlsim):
    answer = tlsim.json("plan", tlsim.write(SHUTTLE), "base", "-o", "plan")
    tables = tables_of(tlsim, answer)
    assert [(row["yard"], row["kind"]) for row in tables["yards"]] == [("A", "home")]
    assert tables["routes"][0]["route"] == "direct"
    assert tables["corridors"] == [] and answer["first_corridor"] is None


def test_it_refuses_an_unknown_case_no_folder_and_to_replace_files_unasked(tlsim):
    name = tlsim.write(SHUTTLE)
    assert '"base"' in tlsim("plan", name, "bse", "-o", "plan", status=2).stderr
    assert "-o FOLDER" in tlsim("plan", name, status=2).stderr
    assert "routes.csv" in tlsim("plan", name, "-o", "plan").stdout
    assert "--force" in tlsim("plan", name, "-o", "plan", status=2).stderr
    tlsim("plan", name, "-o", "plan", "--force")
