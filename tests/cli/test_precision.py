"""Replicating until run.precision is met."""
import numpy as np
import pytest
from scipy import stats

from runs import attributes, contents, metric, write_study

RUN = ("run", "scenario.yaml", "-o")
CASES = ["small", "large%2F50%25"]


def first_count_that_meets(path, least, name, wanted):
    series = [np.array(metric(path, name, case)) for case in CASES]
    return next(n for n in range(least, len(series[0])) if all(
        stats.t.ppf(0.975, n - 1) * stats.sem(values[:n]) <= wanted(values[:n].mean())
        for values in series))


@pytest.mark.parametrize("name, goal, wanted", [
    ("loads_offered", 8, lambda mean: 8), ("transit_hours", "2.5 %", lambda mean: 0.025 * mean)])
def test_the_run_stops_at_the_first_count_that_is_precise_in_every_case(tlsim, name, goal, wanted):
    write_study(tlsim)
    tlsim(*RUN, "many.h5", "--replications", 200)
    expected = first_count_that_meets(tlsim.folder / "many.h5", 7, name, wanted)
    assert expected > 7
    for threads in (1, 6):
        summary = tlsim.json(*RUN, f"{threads}.h5", "--threads", threads,
                             "--set", f"run.precision={{{name}: {goal}}}")
        assert summary["precision_met"]
        assert [case["replications"] for case in summary["cases"]] == [expected] * 2
    assert (tlsim.folder / "1.h5").read_bytes() == (tlsim.folder / "6.h5").read_bytes()


@pytest.mark.parametrize("least, expected", [(7, 7), (1, 2)])
def test_a_loose_precision_takes_the_least_that_gives_an_interval(tlsim, least, expected):
    write_study(tlsim, {"run.precision": {"loads_offered": 1e6}, "run.replications": least})
    assert tlsim.json(*RUN, "out.h5")["cases"][0]["replications"] == expected


def test_the_cap_is_reported_and_a_higher_one_resumes_to_the_same_end(tlsim):
    write_study(tlsim, {"run.precision": {"loads_offered": 8, "total_cost": "50%"}})
    capped = tlsim(*RUN, "out.h5", "--set", "run.max_replications=9", "--json")
    assert "not met at the cap of 9 replications: loads_offered" in capped.stderr
    assert '"precision_met": false' in capped.stdout
    assert attributes(tlsim.folder / "out.h5")["precision_missed"] == 1
    assert "cap" not in tlsim(*RUN, "out.h5", "--resume").stderr
    tlsim(*RUN, "whole.h5")
    assert contents(tlsim.folder / "out.h5") == contents(tlsim.folder / "whole.h5")


def test_a_metric_without_values_is_never_called_precise(tlsim):
    write_study(tlsim, {"run.precision": {"transit_hours": 1}, "run.max_replications": 8,
                        "run.length": "1 min"})
    assert "too few values" in tlsim(*RUN, "out.h5").stderr


@pytest.mark.parametrize("changes, words, message", [
    ({"run.precision": {"transit_hour": 1}}, (), 'Did you mean "transit_hours"'),
    ({"run.precision": {"transit_hours": 0}}, (), "above 0"),
    ({"run.precision": {"transit_hours": "%"}}, (), "above 0"),
    ({"run.precision": {"transit_hours": [1]}}, (), "above 0"),
    ({"run.precision": {"transit_hours": 1}, "run.max_replications": 3}, (), "below the 7"),
    ({"run.precision": {"transit_hours": 1}}, ("--shard", "1/2"), "does not go with --shard")])
def test_a_precision_that_cannot_be_followed_is_refused(tlsim, changes, words, message):
    stderr = tlsim("run", write_study(tlsim, changes), *words, status=2).stderr
    assert message in stderr and "scenario.yaml:" in stderr
