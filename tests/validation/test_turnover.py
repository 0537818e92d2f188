"""The turnover model against renewal theory, Little's law, its own formula and the roster fit."""
import math

import h5py
import numpy as np
import pytest
import yaml

from invariants import read_runs, sound_runs
from tlsim import ROOT, SHUTTLE, Tlsim, changed, means, on_a_line

LEVELS = {"nights_away": "nights_away_per_week", "weekly_pay": "pay_per_driver_week",
          "pay_swing": "pay_swing", "unpaid_hours": "unpaid_hours_per_week",
          "missed_home_time": "days_late_home", "unsuited_share": "unsuited_share"}

# Next to no freight, and never a night away.
IDLE = changed(SHUTTLE, {"demand.total_loads_per_week": 0.1, "fleet.drivers": 400,
                         "fleet.when_idle": "go_home", "turnover.annual_rate": 0.94,
                         "run": {"length": "52 weeks", "replications": 40}})

# Its drivers live through all six things.
BUSY = {
    "geography": {"places": on_a_line(A=0, B=240, C=480, D=720)},
    "demand": {"lanes": [{"origin": a, "destination": b, "loads_per_week": 25}
                         for a, b in ("AD", "DB", "BC", "CA", "BD", "DA")],
               "loading_time": 1.5, "detention": {"share": 0.3}},
    "fleet": {"drivers": 70, "home_time": {"every": "10 days", "length": 36, "wait": 12},
              "preferences": {"home": 100, "haul": 50, "region": 100}},
    "turnover": {"annual_rate": 12},
    "run": {"warmup": "12 weeks", "length": "52 weeks", "replications": 4},
}
RELAYS = {"network": {"mode": "relay", "relays": list("ABCD"), "max_local_distance": 100,
                      "max_lane_distance": 250}}


def assert_rate(case, rate):
    """Within four standard errors or so, which must be a small part of the rate."""
    low, high = case["metrics"]["turnover_rate"]["ci95"]
    assert means(case)["turnover_rate"] == pytest.approx(rate, abs=high - low)
    assert high - low < 0.06 * rate


def tenures(tlsim):
    with h5py.File(tlsim.results) as file:
        return np.concatenate([replication["tenures"][:] for replication
                               in file["cases/base/replications"].values()]).view(np.recarray)


@pytest.mark.parametrize("shape", [1, 0.73, 2])
@pytest.mark.parametrize("length, replications", [("52 weeks", 40), ("520 weeks", 6)])
def test_the_first_year_and_the_long_run_have_the_annual_rate(tlsim, shape, length, replications):
    [case] = tlsim.run(changed(IDLE, {"turnover.shape": shape, "run.length": length}),
                       "--replications", replications)
    assert_rate(case, 0.94)


@pytest.mark.parametrize("effect", [0.15, -0.1])
def test_with_effects_the_first_year_after_a_warm_up_has_the_long_run_rate(tlsim, effect):
    """A hazard ratio r divides a Weibull mean by r^(1 / shape)."""
    [case] = tlsim.run(changed(IDLE, {
        "turnover.shape": 0.73, "turnover.effects.nights_away": effect,
        "turnover.reference.nights_away": 4, "run.warmup": "4 weeks", "run.replications": 80}))
    assert_rate(case, 0.94 * math.exp(-4 * effect / 0.73))


def test_each_pool_starts_at_the_steady_state_of_its_own_life(tlsim):
    """The 200 drivers of A share so few loads that they earn nothing; the 20 of B earn well."""
    tlsim.run(changed(IDLE, {
        "geography.places": on_a_line(A=0, A2=50, B=5000, B2=5050),
        "demand": {"lanes": [{"origin": "A", "destination": "A2", "loads_per_week": 0.1},
                             {"origin": "B", "destination": "B2", "loads_per_week": 20}]},
        "network": {"mode": "relay", "relays": ["A", "B"], "max_local_distance": 100},
        "fleet": {"drivers": 220, "pools": {"A": 200, "B": 20}},
        "turnover": {"annual_rate": 0.94, "shape": 0.5, "effects": {"weekly_pay": 0.04},
                     "reference": {"weekly_pay": 0}},
        "run": {"warmup": "8 weeks", "length": "13 weeks", "replications": 30}}), "--trace")
    quits = sum(run.drivers.quits[run.drivers.home == 0].sum() for run in read_runs(tlsim.results))
    assert quits / (30 * 200 / 4) == pytest.approx(0.94, rel=0.12)


@pytest.mark.parametrize("hiring", ["14 days", {"dist": "exponential", "mean": "14 days"}])
def test_empty_seats_follow_littles_law(tlsim, hiring):
    found = tlsim.means(changed(BUSY, {"turnover": {"annual_rate": 4, "time_to_hire": hiring},
                                       "fleet.drivers": 100, "run.replications": 10}))
    assert found["empty_seats"] == pytest.approx(found["quits"] / (52 * 7) * 14, rel=0.04)
    assert found["turnover_rate"] == pytest.approx(4, rel=0.05)


@pytest.mark.parametrize("changes", [
    {}, {"fleet.team_share": 0.5}, {"fleet.tractors": 45}, {"dispatch.policy": "collaborative"},
    RELAYS, {**RELAYS, "fleet.tractors": 45, "fleet.home_time.for_relay_drivers": True},
    {"fleet.team_share": 0.5, "fleet.tractors": 40, "fleet.when_idle": "go_home"}], ids=str)
def test_no_load_is_lost_by_a_quit(tlsim, changes):
    lanes = [{**lane, "count": 100} for lane in BUSY["demand"]["lanes"]]
    [run] = sound_runs(tlsim, changed(BUSY, {
        "demand.lanes": lanes, "demand.detention": None, "run": {"replications": 1},
        "turnover": {"annual_rate": 20, "shape": 0.73, "effects": {"nights_away": 0.1},
                     "time_to_hire": {"dist": "exponential", "mean": "4 days"}}, **changes}))
    assert run.metrics["quits"] > 30 and run.metrics["empty_seats"] > 1
    assert run.metrics["loads_delivered"] == run.metrics["loads_offered"] == 600


@pytest.fixture(scope="module")
def lives(tmp_path_factory):
    """With instant hiring a quit changes no move, so these are the lives under any effects."""
    tlsim = Tlsim(tmp_path_factory.mktemp("lives"))
    return tlsim.means(BUSY, "--trace"), tenures(tlsim)


@pytest.mark.parametrize("level", LEVELS)
def test_an_effect_moves_quitting_by_what_its_coefficient_says(tlsim, lives, level):
    metrics, rows = lives
    days, usual = rows.exit_days - rows.entry_days, metrics[LEVELS[level]]
    assert np.average(rows[level], weights=days) == pytest.approx(usual, rel=0.08)
    effect = 0.5 / usual
    found = tlsim.means(changed(BUSY, {f"turnover.effects.{level}": effect,
                                       f"turnover.reference.{level}": 0}))
    ratio = np.average(np.exp(effect * rows[level]), weights=days)
    assert found["quits"] / metrics["quits"] == pytest.approx(ratio, rel=0.05)


def test_a_driver_who_is_home_after_every_turn_is_never_late_home(tlsim):
    found = tlsim.means(changed(BUSY, {
        **RELAYS, "fleet.drivers": 110, "run.length": "26 weeks", "run.warmup": "2 weeks",
        "turnover.effects.missed_home_time": 0.5, "turnover.reference.missed_home_time": 1}))
    assert found["turnover_rate"] == pytest.approx(12 * math.exp(-0.5), rel=0.08)


@pytest.mark.parametrize("effects", [{}, {"nights_away": 0.2}])
def test_the_trace_has_every_quit_and_every_day_and_changes_nothing(tlsim, effects):
    scenario = changed(BUSY, {"turnover.effects": effects, "fleet.team_share": 0.3,
                              "run": {"length": "20 weeks", "replications": 1}})
    untraced = tlsim.means(scenario)
    assert tlsim.means(scenario, "--trace") == untraced
    rows = tenures(tlsim)
    assert rows.quit.sum() == untraced["quits"]
    assert (rows.exit_days - rows.entry_days).sum() == pytest.approx(70 * 20 * 7)


def test_fitting_a_simulated_roster_gives_back_its_effects(tlsim):
    effects = {"nights_away": 0.3, "weekly_pay": -0.001, "pay_swing": 1.5, "unpaid_hours": 0.04,
               "missed_home_time": 0.25, "unsuited_share": 2}
    reference = {"nights_away": 5, "weekly_pay": 1200, "pay_swing": 0.4, "unpaid_hours": 10,
                 "missed_home_time": 1, "unsuited_share": 0.5}
    tlsim.run(changed(BUSY, {"run.replications": 8, "turnover": {
        "annual_rate": 10, "shape": 0.73, "time_to_hire": "1 day", "effects": effects,
        "reference": reference}}), "--trace")
    tlsim("export", tlsim.results, "--table", "tenures", "-o", "roster.csv")
    fit = tlsim.json("fit", "turnover", "roster.csv", "--tenure", "exit_days", "--entry",
                     "entry_days", "--quit", "quit", "--covariates", ",".join(effects))
    weibull = fit["weibull_regression"]
    # 2.9 standard errors make the thirteen intervals hold together 95% of the time.
    assert weibull["shape"] == pytest.approx(0.73, abs=2.9 * weibull["shape_se"])
    for model in weibull, fit["cox"]:
        for level, truth in effects.items():
            found = model["effects"][level]
            assert found["estimate"] == pytest.approx(truth, abs=2.9 * found["se"]), level
            assert found["se"] < abs(truth) / 3, level
    block = fit["turnover"]
    shift = sum(effects[level] * (block["reference"][level] - reference[level])
                for level in effects)
    assert block["annual_rate"] == pytest.approx(10 * math.exp(shift / 0.73), rel=0.08)


def test_the_block_that_the_fit_prints_pastes_into_a_scenario_and_runs(tlsim):
    printed = tlsim("fit", "turnover", ROOT / "scenarios" / "roster" / "made-up-roster.csv",
                    "--since", "2023-01-01", "--covariates",
                    "nights_away,weekly_pay=avg_pay").stdout
    block = printed[printed.index("turnover:\n"):]
    scenario = changed(IDLE, {"turnover": None, "run.warmup": "2 weeks"})
    [case] = tlsim.run(yaml.safe_dump(scenario) + block)
    fitted = yaml.safe_load(block)["turnover"]
    # These drivers have no nights away, and next to no pay.
    shift = -sum(effect * fitted["reference"][level] for level, effect in fitted["effects"].items())
    assert_rate(case, fitted["annual_rate"] * math.exp(shift / fitted["shape"]))
    assert means(case)["assumed_effects"] == 0
