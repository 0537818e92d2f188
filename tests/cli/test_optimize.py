"""tlsim optimize, against queueing theory and full sweeps."""
import shlex

import pytest

from tlsim import ROOT, SHUTTLE, changed, means

# Each load takes a round trip of 4 hours, so 150 a week keep 3.6 drivers busy.
BUSY = changed(SHUTTLE, {"demand.total_loads_per_week": 150, "run.replications": 5,
                         "run.warmup": "1 week"})
FLEET = {"vary": {"fleet.drivers": {"from": 0, "to": 200}}, "minimize": "drivers",
         "subject_to": {"wait_hours": {"at_most": "135 min"}}, "budget": 30,
         "select": {"shortlist": 3}}


def optimize(tlsim, search, *options, base=BUSY):
    return tlsim.json("optimize", tlsim.write(changed(base, {"experiment.optimize": search})),
                      *options)


def test_the_smallest_fleet_is_the_one_that_a_long_sweep_finds(tlsim):
    cases = tlsim.run(changed(BUSY, {"experiment.sweep": {"fleet.drivers": {"from": 4, "to": 8}}}),
                      "--replications", 60)
    smallest = next(case["factors"] for case in cases if means(case)["wait_hours"] <= 2.25)
    found = optimize(tlsim, FLEET)
    assert found["best"]["values"] == smallest and found["best"]["confirmed"]
    assert found["best"]["constraints"] == [
        {"metric": "wait_hours", "at_most": 2.25, "verdict": "met"}]
    assert len(found["settings"]) == 30 and not found["exhaustive"]


def test_the_answer_does_not_depend_on_the_threads(tlsim):
    search = {"vary": {"fleet.drivers": {"from": 3, "to": 9},
                       "fleet.when_idle": ["wait", "go_home"],
                       "geography.speed": {"from": 40, "to": 60}},
              "minimize": "transit_hours", "subject_to": {"cost_per_load": {"at_most": 390}},
              "budget": 20, "select": {"shortlist": 4, "max_replications": 30}}
    options = ("--set", "run.warmup=auto", "--set", "run.length=4 weeks", "--threads")
    found = optimize(tlsim, search, *options, 1)
    assert found["best"] and found["warmup_hours"] >= 5 * 168
    assert found == optimize(tlsim, search, *options, 3)


def test_settings_that_are_invalid_or_fall_behind_are_infeasible(tlsim):
    found = optimize(tlsim, {"vary": {"fleet.drivers": [0, 2, 5],
                                      "dispatch.policy": ["nearest", "nearset"]},
                             "minimize": "drivers"})
    assert [setting["status"] for setting in found["settings"]] == [
        "invalid", "invalid", "backlog_grows", "invalid", "feasible", "invalid"]
    assert "nearset" in found["settings"][5]["reason"]
    assert found["best"]["name"] == "drivers=5, policy=nearest"


def test_the_front_is_that_of_a_full_sweep(tlsim):
    ranges = {"fleet.drivers": [5, 6, 7], "fleet.when_idle": ["wait", "go_home"],
              "demand.loading_time": [0, 0.2]}
    points = {case["name"]: (means(case)["cost_per_load"], means(case)["transit_hours"])
              for case in tlsim.run(changed(BUSY, {"experiment.sweep": ranges}))}
    front = {name for name, p in points.items()
             if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in points.values())}
    found = optimize(tlsim, {"vary": ranges, "minimize": ["cost_per_load", "transit_hours"]})
    assert {row["name"] for row in found["front"]} == front and 1 < len(front) < len(points)
    assert found["best"] is None and found["status"] == "feasible"
    assert "Pareto front" in tlsim("optimize", "scenario.yaml").stdout


def test_the_selection_has_its_own_objective_and_constraints_and_each_stage_its_own_loads(tlsim):
    found = optimize(tlsim, {
        "vary": {"fleet.drivers": [5, 6, 7, 8]}, "minimize": ["drivers", "wait_hours"],
        "select": {"maximize": "loads_delivered", "subject_to": {"drivers": {"at_least": 6,
                                                                             "at_most": 6}}},
        "confirm_replications": 10}, "--replications", 10)
    assert len(found["front"]) == 4 and found["best"]["values"] == {"fleet.drivers": 6}
    stages = [found["settings"][1], found["selection"]["shortlist"][0], found["best"]]
    assert [stage["replications"] for stage in stages] == [10, 10, 10]
    assert len({stage["metrics"]["wait_hours"]["mean"] for stage in stages}) == 3


def test_named_cases_are_one_more_key_to_search(tlsim):
    base = changed(BUSY, {"experiment.cases": {"slow": {}, "fast": {"geography.speed": 80}}})
    best = optimize(tlsim, {"vary": {"fleet.drivers": [2, 3, 5]}, "minimize": "drivers"},
                    base=base)["best"]
    assert (best["case"], best["name"]) == ("fast", "fast, drivers=3")


def test_a_selection_that_reaches_its_cap_promises_nothing(tlsim):
    search = {"vary": {"fleet.drivers": [6, 7]}, "minimize": "wait_hours",
              "select": {"indifference": 1e-6, "max_replications": 12}}
    assert not optimize(tlsim, search)["selection"]["guaranteed"]
    assert "reached its cap" in tlsim("optimize", "scenario.yaml").stdout


def test_a_limit_that_cannot_be_told_from_the_mean_is_not_called_met(tlsim):
    search = {"vary": {"fleet.drivers": [5]}, "minimize": "drivers",
              "subject_to": {"loads_offered": {"at_least": 150 * 8}}}
    found = optimize(tlsim, search)
    assert found["status"] == "infeasible" and len(found["selection"]["undecided"]) == 1
    assert "No setting was shown to keep to" in tlsim("optimize", "scenario.yaml").stdout


def test_too_few_fresh_replications_do_not_confirm(tlsim):
    search = {"vary": {"fleet.drivers": [5]}, "minimize": "drivers", "confirm_replications": 2,
              "subject_to": {"loads_offered": {"at_least": 1175}}}
    best = optimize(tlsim, search)["best"]
    assert not best["confirmed"] and best["constraints"][0]["verdict"] == "unclear"
    assert "NOT confirmed" in tlsim("optimize", "scenario.yaml").stdout


@pytest.mark.parametrize("changes, message", [
    ({"minimise": "drivers"}, 'Did you mean "minimize"'),
    ({"minimize": "driver"}, 'Did you mean "drivers"'),
    ({"minimize": None}, "needs an objective"),
    ({"vary": None}, "needs keys to search"),
    ({"vary": {"fleet.driver": [1]}}, 'Did you mean "drivers"'),
    ({"vary": {"run.seed": [1, 2]}}, "cannot change run.seed"),
    ({"vary": {"fleet.drivers": [0, -1]}}, "no setting could be used"),
    ({"subject_to": {"wait_hours": 2}}, "at_least, at_most"),
    ({"subject_to": {"wait_hours": {"at_most": "5%"}}}, "not a share"),
    ({"subject_to": {"on_time_share": {"at_least": 95}}}, "write 95%"),
    ({"subject_to": {"drivers": {"at_most": "2 h"}}}, "not a time"),
    ({"budget": 0}, "budget must be at least 1"),
    ({"select": {"indiference": 1}}, 'Did you mean "indifference"'),
    ({"select": {"indifference": 0}}, "above 0"),
    ({"select": {"confidence": 95}}, "such as 95%"),
    ({"select": {"first_replications": 200}}, "max_replications only 100"),
    ({"maximize": "utilization"}, "needs one metric to choose by"),
])
def test_a_bad_search_is_refused_with_its_line(tlsim, changes, message):
    path = tlsim.write(changed(BUSY, {"experiment.optimize": changed(FLEET, changes)}))
    error = tlsim("optimize", path, status=2).stderr
    assert message in error and "scenario.yaml:" in error


def test_a_scenario_without_a_search_is_refused(tlsim):
    assert "nothing to search" in tlsim("optimize", tlsim.write(BUSY), status=2).stderr


def test_the_shipped_example_prints_a_command_that_meets_its_service_level(tlsim):
    text = tlsim("optimize", ROOT / "scenarios/smallest-fleet/scenario.yaml").stdout
    assert "Confirmed on" in text
    command = shlex.split(text.splitlines()[-1])[1:]
    best = means(tlsim.json(*command)["cases"][0])
    fewer = means(tlsim.json(*command, "--set", f"fleet.drivers={best['drivers'] - 2}")["cases"][0])
    assert fewer["on_time_share"] < 0.95 < best["on_time_share"]


def test_the_published_search_gives_a_front_and_a_confirmed_choice(tlsim):
    found = tlsim.json("optimize", ROOT / "scenarios/published-study/search.yaml",
                       "--replications", 3, "--set", "experiment.optimize.budget=6",
                       "--set", "experiment.optimize.select.shortlist=2",
                       "--set", "experiment.optimize.confirm_replications=10")
    assert len(found["settings"]) == 6 and len(found["front"]) > 1 and found["best"]["confirmed"]
