"""`warmup: auto`."""
import h5py
import pytest

from tlsim import SHUTTLE, changed, means

WEEK = 168
AUTO = changed(SHUTTLE, {"run.warmup": "auto"})

# With enough drivers and 12 weeks to unload, the system fills for just that long.
SLOW = {"demand.unloading_time": "12 weeks", "fleet.drivers": 260}


def warmup_weeks(cases):
    return [case["warmup_hours"] / WEEK for case in cases]


def test_a_system_that_settles_at_once_gets_one_batch(tlsim):
    cases = tlsim.run(AUTO)
    assert warmup_weeks(cases) == [5] and cases[0]["warnings"] == []
    assert means(cases[0]) == tlsim.means(changed(SHUTTLE, {"run.warmup": "5 weeks"}))


def test_the_slowest_case_sets_the_warmup_of_all_that_ask_for_it(tlsim):
    scenario = changed(AUTO, {"experiment.cases": {
        "quick": {}, "slow": SLOW, "fixed": {"run.warmup": "2 weeks"}}})
    cases = tlsim.run(scenario, "--threads", 1)
    quick, slow, fixed = warmup_weeks(cases)
    assert quick == slow and 15 <= slow <= 40 and fixed == 2
    assert cases == tlsim.run(scenario, "--threads", 3)
    assert warmup_weeks(tlsim.run(scenario, "--replications", 1)) == [quick, slow, fixed]


def test_a_stored_case_gives_the_same_results_without_the_others(tlsim):
    cases = tlsim.run(changed(AUTO, {"experiment.cases": {"quick": {}, "slow": SLOW}}))
    with h5py.File(tlsim.results) as file:
        resolved = file["cases/quick/scenario"].asstr()[()]
    assert tlsim.means(resolved) == means(cases[0])


def test_a_case_that_falls_behind_is_flagged_and_lengthens_nothing(tlsim):
    sweep = {"demand.total_loads_per_week": [14, 60]}
    cases = tlsim.run(changed(AUTO, {"experiment.sweep": sweep}))
    assert warmup_weeks(cases) == [5, 5]
    assert [len(case["warnings"]) for case in cases] == [0, 1]


def test_a_transient_longer_than_the_pilots_is_warned_of(tlsim):
    case = tlsim.run(changed(AUTO, {"demand.unloading_time": "10 years", "fleet.drivers": 9000}))[0]
    assert not case["backlog_grows"] and "found no steady state" in case["warnings"][0]


@pytest.mark.parametrize("count, weeks, warned", [(20, 0, True), (14 * 30, 2, False)])
def test_freight_that_ends_leaves_something_to_measure(tlsim, count, weeks, warned):
    lane = {**SHUTTLE["demand"]["lanes"][0], "count": count}
    case = tlsim.run(changed(AUTO, {"demand.lanes": [lane], "run.length": None}))[0]
    assert warmup_weeks([case]) == [weeks] and bool(case["warnings"]) == warned
    assert means(case)["loads_delivered"] > count / 2


def test_a_sweep_with_an_automatic_warmup_can_be_extended_and_run_again(tlsim):
    path = tlsim.write(changed(AUTO, {"experiment.sweep": {"fleet.drivers": [1, 2]}}))
    tlsim("run", path, "-o", "grown.h5")
    grown = tlsim.json("run", path, "-o", "grown.h5", "--resume", "--replications", 5)["cases"]
    assert grown == tlsim.run(tlsim.folder / path, "--replications", 5)
    assert grown == tlsim.json("rerun", "grown.h5", "-o", "again.h5")["cases"]
