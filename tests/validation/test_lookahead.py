"""Looking ahead: what it gains, what it may know, and its saved values."""
import csv

import h5py
import pytest
import yaml
from pytest import approx

from foresight import random_case
from invariants import sound_runs
from runs import contents
from tlsim import ROOT, changed, means, on_a_line, replay

EXAMPLE = yaml.safe_load((ROOT / "scenarios/lookahead/scenario.yaml").read_text())
TOWNS = changed(EXAMPLE, {"experiment": None, "dispatch.policy": "lookahead",
                          "run.replications": 2})
TOURS = changed(random_case(3, drivers=40), {
    "demand.max_wait": None, "demand.lead_time": None, "costs": None,
    "fleet.home_time": {"every": 120, "length": 24, "wait": 6},
    "dispatch.policy": "lookahead", "dispatch.lookahead.training": "10 weeks"})


def worths(tlsim, scenario, *options):
    regions = tlsim.json("train", tlsim.write(scenario), *options)["regions"]
    return {region["region"]: region["worth"] for region in regions}


def given(**worth):
    return [{"version": 1, "kind": "place", "place": place, "hours_left": "", "detour": "",
             "value": value} for place, value in worth.items()]


def test_looking_ahead_comes_near_the_transportation_optimum_and_the_myopic_choice_does_not(tlsim):
    """The scenario's comment works out the 125 miles."""
    nearest, assignment, lookahead = (
        got["empty_distance"] / got["loads_delivered"] for got in map(means, tlsim.run(EXAMPLE)))
    assert 124 < lookahead < 132
    assert min(nearest, assignment) > 145


def test_learned_worths_come_near_the_duals_of_the_transportation_problem(tlsim):
    """The duals rise by the distance along each move that the optimum uses, and by less along the
    one that it shuns."""
    worth = worths(tlsim, TOWNS, "--set", "dispatch.weights={empty: 1, wait: 0}")
    assert worth["Mill"] - worth["Farm"] == approx(150, rel=0.2)
    assert worth["Port"] - worth["Depot"] == approx(100, rel=0.2)
    assert worth["Mill"] - worth["Depot"] < 100 * (1 - 0.2)


@pytest.mark.parametrize("policy, empty", [("assignment", 100 + 350), ("lookahead", 150 + 100)])
def test_the_truck_that_is_needed_elsewhere_is_kept(tlsim, policy, empty):
    scenario = replay(EXAMPLE["geography"]["places"], [("Mill", "Farm", 0), ("Port", "Farm", 20)], {
        "fleet.drivers": 2, "fleet.homes": ["Farm", "Depot"], "dispatch.policy": policy,
        "dispatch.weights.empty": 1,
        "dispatch.lookahead.values": given(Farm=0, Mill=150, Depot=120, Port=220)})
    assert tlsim.means(scenario)["empty_distance"] == approx(empty)


def test_training_sees_a_logs_volumes_and_not_its_order(tlsim):
    loads = TOURS["demand"]["loads"]
    times = [load["ready"] for load in loads]
    middle = [time if time in (min(times), max(times)) else 100 for time in times]
    bunched = [{**load, "ready": time} for load, time in zip(loads, middle)]
    assert worths(tlsim, TOURS) == worths(tlsim, changed(TOURS, {"demand.loads": bunched}))


def test_results_do_not_depend_on_the_threads(tlsim):
    tlsim.run(TOURS, "--replications", 3, "--threads", 1)
    alone = contents(tlsim.results)
    tlsim.run(TOURS, "--replications", 3, "--threads", 2)
    assert contents(tlsim.results) == alone


@pytest.mark.parametrize("scenario", [
    TOWNS, TOURS, changed(TOURS, {"dispatch.lookahead.regions": 4}),
    changed(TOURS, {"network": {"mode": "hybrid", "candidates": "auto"}, "fleet.drivers": 90}),
], ids=["places", "tours", "regions", "hybrid"])
def test_saved_values_give_the_same_results_and_are_kept_with_them(tlsim, scenario):
    trained = tlsim.means(scenario)
    tlsim("train", "scenario.yaml", "-o", "values.csv")
    assert tlsim.means(changed(scenario, {"dispatch.lookahead.values": "values.csv"})) == trained
    with h5py.File(tlsim.results) as file:
        assert any("values.csv" in name for name in list_names(file["inputs"]))


def list_names(group):
    names = []
    group.visit(names.append)
    return names


def test_the_places_of_a_region_share_its_worth(tlsim):
    regions = worths(tlsim, changed(TOURS, {"dispatch.lookahead.regions": 4}), "-o", "values.csv")
    with open(tlsim.folder / "values.csv", newline="") as file:
        places = [row for row in csv.DictReader(file) if row["kind"] == "place"]
    assert (len(regions), len(places)) == (4, 12)
    assert all(float(row["value"]) == approx(regions[row["region"]]) for row in places)


def test_a_home_far_from_the_freight_costs_a_round_trip_more(tlsim):
    scenario = changed(TOWNS, {
        "geography.places": on_a_line(Far=-400, A=0, B=300), "fleet.homes": ["Far", "A"],
        "demand.lanes": [{"origin": one, "destination": other, "loads_per_week": 40}
                         for one, other in ("AB", "BA")],
        "fleet.drivers": 8, "fleet.home_time": {"every": 168, "length": 24},
        "dispatch.weights.empty": 1})
    cost = {region["region"]: region["home_cost"]
            for region in tlsim.json("train", tlsim.write(scenario))["regions"]}
    assert cost["B"] is None
    assert cost["Far"] - cost["A"] == approx(800, rel=0.25)


@pytest.mark.parametrize("old, new, message", [
    ("\n1,place,P0,", "\n2,place,P0,", "version 2, and this tlsim reads version 1"),
    ("\n1,place,P0,", "\n1,place,Q0,", 'no place named "Q0"'),
    ("\n1,place,P0,", "\n1,place,P1,", '"P1" has a value already'),
    ("\n1,place,P0,", "\n1,home,P0,", 'there is no value for "P0"'),
    ("\n1,tour,,,0,0,", "\n1,tour,,,5,0,", "out of place in the grid"),
    ("\n1,tour,", "\n1,home,", "there are 0 tour costs"),
])
def test_a_damaged_table_of_values_is_refused(tlsim, old, new, message):
    tlsim("train", tlsim.write(TOURS), "-o", "values.csv")
    tlsim.write((tlsim.folder / "values.csv").read_text().replace(old, new), "values.csv")
    said = tlsim("run", "scenario.yaml", "--set", "dispatch.lookahead.values=values.csv", status=2)
    assert "values.csv" in said.stderr and message in said.stderr


def test_train_replaces_no_file_unasked_and_names_the_cases(tlsim):
    name = tlsim.write(EXAMPLE)
    assert "Case lookahead" in tlsim("train", name, "-o", "values.csv").stdout
    assert "--force" in tlsim("train", name, "-o", "values.csv", status=2).stderr
    assert tlsim.json("train", name, "-o", "values.csv", "--force", "--case", "nearest")["file"]
    assert '"assignment"' in tlsim("train", name, "--case", "other", status=2).stderr


def test_a_load_is_declined_if_it_does_not_pay_for_where_it_leaves_the_driver(tlsim):
    """Each load earns 150, and costs 100 to haul. Going east gives up 80, and coming back gains it.
    """
    scenario = replay(on_a_line(West=0, East=100), [("West", "East", 0), ("East", "West", 10)], {
        "costs": random_case(0)["costs"], "demand.revenue": {"per_load": 150},
        "dispatch.policy": "lookahead", "dispatch.decline_unprofitable": True,
        "dispatch.lookahead.values": given(West=80, East=0)})
    got = sound_runs(tlsim, scenario)[0]
    assert [move[1:3] for move in got.moves() if move[0] == "direct"] == [("East", "West")]
    assert got.metrics["loads_rejected"] == 1
    level = changed(scenario, {"dispatch.lookahead.values": given(West=40, East=0)})
    assert tlsim.means(level)["loads_rejected"] == 0
