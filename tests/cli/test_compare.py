"""tlsim compare, against SciPy."""
import re

import h5py
import numpy as np
import pytest
from scipy import stats

from tlsim import SHUTTLE, changed

BASE = changed(SHUTTLE, {"run.replications": 8, "demand.loading_time":
                         {"dist": "exponential", "mean": "1 h"}})
THREE = changed(BASE, {"experiment.cases": {
    "today": {}, "faster": {"geography.speed": 60}, "thrifty": {"costs.fuel_per_distance": 0.3}}})
FASTER = changed(BASE, {"geography.speed": 60})


def values(path, case, metric):
    with h5py.File(path) as file:
        return file[f"cases/{case}/metrics/{metric}"][()]


def run_into(tlsim, name, scenario, *options):
    tlsim("run", tlsim.write(scenario), "-o", name, *options)
    return tlsim.folder / name


def test_paired_intervals_and_p_values_are_scipys_with_bonferronis_correction(tlsim):
    tlsim.run(THREE)
    found = tlsim.json("compare", tlsim.results, "--metric", "cost_per_load", "--metric",
                       "transit_hours")
    # Cheaper fuel changes no time, and a difference that does not vary is no test.
    assert found["tests"] == 3
    assert found["comparisons"][1]["metrics"]["transit_hours"]["verdict"] == "same"
    for index, metric in [(0, "cost_per_load"), (0, "transit_hours"), (1, "cost_per_load")]:
        comparison = found["comparisons"][index]
        test = stats.ttest_rel(values(tlsim.results, comparison["case"], metric),
                               values(tlsim.results, "today", metric))
        finding = comparison["metrics"][metric]
        assert finding["interval"] == pytest.approx(list(test.confidence_interval(1 - 0.05 / 3)))
        assert finding["p_value"] == pytest.approx(min(1, 3 * test.pvalue))


def test_a_claim_is_its_interval_rounded_outward(tlsim):
    tlsim.run(THREE)
    finding = tlsim.json("compare", tlsim.results)["comparisons"][1]["metrics"]["cost_per_load"]
    low, high = map(float, re.fullmatch(r"cheaper by \$(\S+) to \$(\S+) a load",
                                        finding["claim"]).groups())
    assert (low, high) == (np.floor(-finding["interval"][1]), np.ceil(-finding["interval"][0]))
    text = tlsim("compare", tlsim.results).stdout
    assert finding["claim"] in text and "no difference shown" in text
    assert "costlier by" in tlsim("compare", tlsim.results, "--baseline", "thrifty").stdout


def test_a_sweep_compares_each_case_with_the_baseline_at_the_same_point(tlsim):
    tlsim.run(changed(THREE, {"experiment.sweep": {"fleet.drivers": [1, 2]}}))

    def pairs(*options):
        return [(row["case"], row["baseline"])
                for row in tlsim.json("compare", tlsim.results, *options)["comparisons"]]

    assert pairs() == [(f"{family}, drivers={n}", f"today, drivers={n}")
                       for family in ("faster", "thrifty") for n in (1, 2)]
    assert pairs("--baseline", "thrifty")[1] == ("today, drivers=2", "thrifty, drivers=2")
    assert [pair[1] for pair in pairs("--baseline", "faster, drivers=2")] == [
        "faster, drivers=2"] * 5


def test_two_files_with_the_same_freight_are_paired_over_their_common_replications(tlsim):
    before = run_into(tlsim, "before.h5", BASE)
    after = run_into(tlsim, "after.h5", FASTER, "--replications", 5)
    row, = tlsim.json("compare", before, after, "--metric", "transit_hours")["comparisons"]
    test = stats.ttest_rel(values(after, "base", "transit_hours"),
                           values(before, "base", "transit_hours")[:5])
    assert row["method"] == "paired"
    assert row["metrics"]["transit_hours"]["interval"] == pytest.approx(
        list(test.confidence_interval()))


@pytest.mark.parametrize("changes, reason", [
    ({"run.seed": 2, "run.replications": 5}, "seeds differ"),
    ({"demand.total_loads_per_week": 15}, "freight"),
    ({"run.length": "9 weeks"}, "measured time"),
])
def test_two_files_without_common_freight_get_welchs_interval(tlsim, changes, reason):
    before = run_into(tlsim, "before.h5", BASE)
    after = run_into(tlsim, "after.h5", changed(FASTER, changes))
    row, = tlsim.json("compare", before, after, "--metric", "transit_hours")["comparisons"]
    test = stats.ttest_ind(values(after, "base", "transit_hours"),
                           values(before, "base", "transit_hours"), equal_var=False)
    assert row["method"] == "welch" and reason in row["reason"]
    assert row["metrics"]["transit_hours"]["p_value"] == pytest.approx(test.pvalue)
    assert "Welch" in tlsim("compare", before, after).stdout


def test_equal_numbers_of_loads_on_other_lanes_are_not_common_freight(tlsim):
    def counted(origin, destination):
        return changed(BASE, {"run.length": None, "demand.lanes": [
            {"origin": origin, "destination": destination, "loads_per_week": 14, "count": 30}]})

    found = tlsim.json("compare", run_into(tlsim, "there.h5", counted("A", "B")),
                       run_into(tlsim, "back.h5", counted("B", "A")))
    assert found["comparisons"][0]["method"] == "welch"


def test_shards_are_paired_by_replication_number_and_say_what_they_are(tlsim):
    whole = run_into(tlsim, "whole.h5", BASE)
    even = run_into(tlsim, "even.h5", FASTER, "--shard", "2/2")
    row, = tlsim.json("compare", whole, even, "--metric", "transit_hours")["comparisons"]
    test = stats.ttest_rel(values(even, "base", "transit_hours"),
                           values(whole, "base", "transit_hours")[1::2])
    assert row["metrics"]["transit_hours"]["p_value"] == pytest.approx(test.pvalue)
    assert "only shard 2 of 2" in row["warnings"][0]
    lines = tlsim("export", even, "--table", "weekly").stdout.splitlines()[1:]
    assert {line.split(",")[1] for line in lines} == set("2468")
    odd = run_into(tlsim, "odd.h5", BASE, "--shard", "1/2")
    assert tlsim.json("compare", odd, even)["comparisons"][0]["method"] == "welch"


def test_a_run_that_fell_short_says_so_once(tlsim):
    tlsim.run(changed(THREE, {"run.precision": {"wait_hours": 1e-6}, "run.max_replications": 9}))
    assert tlsim("compare", tlsim.results).stdout.count("All cases: The run stopped at") == 1
    with h5py.File(tlsim.results, "r+") as file:
        file.attrs.update(unfinished=1, replications_planned=20)
    assert tlsim("summary", tlsim.results).stdout.count("9 of its 20") == 1


def test_a_warning_stands_beside_the_claims_that_it_weakens(tlsim):
    tlsim.run(changed(BASE, {"experiment.cases": {
        "today": {}, "crawl": {"geography.speed": 10}, "faster": {"geography.speed": 60}}}))
    _, crawl, faster, *_ = tlsim("compare", tlsim.results).stdout.split("\n\n")
    assert "no steady state" in crawl and "no steady state" not in faster
    assert "backlog" in tlsim.json("compare", tlsim.results)["comparisons"][0]["warnings"][0]


def test_one_replication_proves_nothing(tlsim):
    tlsim.run(THREE, "--replications", 1)
    for row in tlsim.json("compare", tlsim.results)["comparisons"]:
        assert {finding["verdict"] for finding in row["metrics"].values()} == {"unknown"}


def test_what_cannot_be_compared_is_refused(tlsim):
    three = run_into(tlsim, "three.h5", THREE)
    metric = run_into(tlsim, "metric.h5", changed(BASE, {"units": "km"}))
    for words, message in [((metric,), "only one case"),
                           ((three, "--baseline", "toady"), 'Did you mean "today"'),
                           ((three, "--metric", "cost_per_lod"), 'Did you mean "cost_per_load"'),
                           ((three, metric), "USD/km in the other")]:
        assert message in tlsim("compare", *words, status=2).stderr
