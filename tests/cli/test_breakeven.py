"""`tlsim breakeven`, on a fleet whose answer can be worked by hand.

Its drivers have next to no freight and never leave home for a night. `kind` pays 30 a week more
for each, and its drivers are two nights under their reference, so their hazard is multiplied by
exp(-2 * 0.2 * effect_scale). The costs are equal where the quits saved pay for that.
"""
import math

import pytest
import yaml

from tlsim import ROOT, SHUTTLE, changed

WEEKS_A_YEAR = 365.25 / 7
PREMIUM, RATE, COST = 30 * WEEKS_A_YEAR, 4, 1000
TRUE_SCALE = -math.log(1 - PREMIUM / (RATE * COST)) / 0.4
TRUE_COST = PREMIUM / (RATE * (1 - math.exp(-0.4)))
FLEET = changed(SHUTTLE, {
    "demand.total_loads_per_week": 0.1,
    "fleet": {"drivers": 40, "hours_of_service": "none", "when_idle": "go_home"},
    "costs.tractor_per_week": 800,
    "turnover": {"annual_rate": RATE, "cost_per_quit": COST, "effects": {"nights_away": 0.2},
                 "reference": {"nights_away": 0}},
    "run": {"warmup": "2 weeks", "length": "20 weeks", "replications": 6},
    "experiment.cases": {"today": {}, "kind": {"costs.tractor_per_week": 830,
                                               "turnover.reference.nights_away": 2}},
})


def compared(tlsim, *options, changes=None):
    scenario = tlsim.write(changed(FLEET, changes or {}))
    return tlsim.json("breakeven", scenario, "--threads", 1, *options)["comparisons"][0]


def said(tlsim, *options, changes=None):
    done = tlsim("breakeven", tlsim.write(changed(FLEET, changes or {})), *options)
    return " ".join(done.stdout.split())


@pytest.mark.parametrize("key, truth", [("turnover.effect_scale", TRUE_SCALE),
                                        ("nights_away", 0.2 * TRUE_SCALE),
                                        ("cost_per_quit", TRUE_COST)])
def test_the_break_even_is_the_one_worked_by_hand(tlsim, key, truth):
    found = compared(tlsim, "--vary", key, "--set", "fleet.drivers=300", "--replications", 20)
    [crossing] = found["breakevens"]
    low, high = crossing["ci95"]
    assert crossing["value"] == pytest.approx(truth, abs=high - low) and high - low < 0.15 * truth
    assert [span["cheaper"] for span in found["spans"]] == ["today", None, "kind"]
    assert found["points"][0]["value"] == 0 and found["warnings"] == []


@pytest.mark.parametrize("key, truth", [("effect_scale", TRUE_SCALE), ("cost_per_quit", TRUE_COST)])
def test_the_interval_covers_the_true_break_even(tlsim, key, truth):
    covered = 0
    for seed in range(60):
        spans = compared(tlsim, "--vary", key, "--seed", seed, "--replications", 3)["spans"]
        covered += any(span["from"] <= truth <= span["to"] for span in spans if not span["cheaper"])
    assert covered >= 53  # true intervals do so 99 times in 100


@pytest.mark.parametrize("key", ["turnover.effect_scale", "turnover.cost_per_quit"])
def test_a_point_of_the_range_is_what_run_gives_there(tlsim, key):
    point = compared(tlsim, "--vary", key)["points"][7]
    today, kind = (case["metrics"] for case in tlsim.run(FLEET, "--set", f"{key}={point['value']}"))
    assert point["cost_difference"]["mean"] == pytest.approx(
        kind["total_cost"]["mean"] - today["total_cost"]["mean"])
    assert point["turnover_rate"] == kind["turnover_rate"]
    assert point["baseline_turnover_rate"] == today["turnover_rate"]


def test_threads_change_nothing_and_swapping_the_cases_changes_only_the_sign(tlsim):
    found = compared(tlsim)
    assert compared(tlsim, "--threads", 3) == found
    swapped = compared(tlsim, "kind", "today")
    assert (swapped["baseline"], swapped["breakevens"]) == ("kind", found["breakevens"])
    assert swapped["points"][0]["cost_difference"]["mean"] == pytest.approx(-30 * 40 * 20)


def test_the_answer_is_told_in_the_effects_own_terms_and_as_an_assumption(tlsim):
    effect = compared(tlsim)["breakevens"][0]["effects"]["nights_away"]
    text = said(tlsim)
    assert f"each night away a week raises quitting by {100 * math.expm1(effect):.1f}% (" in text
    assert "are assumptions" in text
    assert "assumptions" not in said(tlsim, "--set", "turnover.fitted=true")


def test_a_range_without_a_break_even_says_so(tlsim):
    assert compared(tlsim, "--range", "-0.5,0.25")["breakevens"] == []
    assert "no break-even in this range. From -0.500 to 0.250, today is cheaper" in said(
        tlsim, "--range", "-0.5,0.25")


def test_an_interval_that_leaves_the_range_is_open(tlsim):
    crossing = compared(tlsim, "--vary", "cost_per_quit")["breakevens"][0]
    options = "--vary", "cost_per_quit", "--range", f"0,{crossing['value'] + 1}"
    assert compared(tlsim, *options)["breakevens"][0]["ci95"] == [
        pytest.approx(crossing["ci95"][0]), None]
    assert "to beyond the range" in said(tlsim, *options)


def test_one_replication_gives_no_interval(tlsim):
    found = compared(tlsim, "--replications", 1, "--range", "0,5")
    assert found["breakevens"][0]["ci95"] is None and "One replication" in found["warnings"][0]


def test_without_effects_the_cost_of_a_quit_is_varied(tlsim):
    changes = {"turnover.effects": None, "experiment.cases.kind": {}}
    assert "as turnover.cost_per_quit varies" in said(tlsim, changes=changes)
    assert "exactly the same" in said(tlsim, changes=changes)


@pytest.mark.parametrize("kind, warning", [
    ({"fleet.drivers": 1}, "backlog of kind keeps growing"),
    ({"demand.total_loads_per_week": 80}, "kind moves 2"),
    ({"turnover.effect_scale": 2}, "differ in turnover.effect_scale"),
    ({"turnover.effects.nights_away": 0.1}, "different effects"),
])
def test_an_unfair_comparison_is_flagged(tlsim, kind, warning):
    changes = {"demand.total_loads_per_week": 105, "experiment.cases.kind": kind}
    assert warning in compared(tlsim, changes=changes)["warnings"][0]


@pytest.mark.parametrize("options, changes, message", [
    ([], {"experiment": None}, "needs two cases"),
    ([], {"turnover": None}, "nobody quits"),
    (["today"], {}, "name two different cases"),
    (["today", "kynd"], {}, 'Did you mean "kind"'),
    (["--vary", "night_away"], {}, 'Did you mean "nights_away"'),
    (["--vary", "fleet.drivers"], {}, "is not turnover.effect_scale"),
    (["--vary", "weekly_pay"], {}, "Add --range"),
    (["--vary", "effect_scale"], {"turnover.effects": None}, "no turnover.effects to scale"),
    (["--vary", "nights_away"], {"turnover.effect_scale": 0}, "switches this effect off"),
    (["--range", "2"], {}, "Write FROM,TO"),
    (["--range", "1,1"], {}, "Write FROM,TO"),
    (["--vary", "cost_per_quit", "--range", "-1,5"], {}, "must be from 0"),
])
def test_a_question_that_cannot_be_answered_gets_a_cure(tlsim, options, changes, message):
    scenario = tlsim.write(changed(FLEET, changes))
    assert message in tlsim("breakeven", scenario, *options, status=2).stderr


@pytest.mark.parametrize("name, levels", [
    ("relays", ["nights_away"]), ("choice", ["nights_away", "unsuited_share"]),
    ("pay-or-home", ["nights_away", "weekly_pay"])])
def test_a_guides_reference_levels_are_those_of_its_baseline(tlsim, name, levels):
    path = ROOT / "scenarios" / "turnover" / f"{name}.yaml"
    metrics = {"nights_away": "nights_away_per_week", "weekly_pay": "pay_per_driver_week"}
    baseline = tlsim.means(path, "--replications", 2, "--set", "experiment.cases={base: {}}")
    reference = yaml.safe_load(path.read_text())["turnover"]["reference"]
    assert reference == {level: pytest.approx(baseline[metrics.get(level, level)], rel=0.03)
                         for level in levels}
