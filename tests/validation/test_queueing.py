"""Where a fleet is a queue that theory has solved, the simulator gives theory's answer."""
import math

import pytest
from pytest import approx

from tlsim import SHUTTLE, changed, means, on_a_line

# Back empty and out loaded takes 4 hours, and 29.4 loads a week fill 70% of them.
MD1 = changed(SHUTTLE, {
    "demand.lanes": [{"origin": "A", "destination": "B", "loads_per_week": 29.4}],
    "run": {"warmup": "10 weeks", "length": "1000 weeks", "replications": 20},
})
MM5 = changed(SHUTTLE, {
    "demand.lanes": [{"origin": "A", "destination": "A", "loads_per_week": 672}],
    "demand.loading_time": {"dist": "exponential", "mean": "1 h"},
    "fleet.drivers": 5,
    "run": {"warmup": "2 weeks", "length": "100 weeks", "replications": 20},
})


def assert_agrees(case, metric, theory, precision):
    """Within about four standard errors, and measured finely enough for that to mean much."""
    low, high = case["metrics"][metric]["ci95"]
    assert high - low < 2 * precision * theory
    assert case["metrics"][metric]["mean"] == approx(theory, abs=high - low)


def pollaczek_khinchine_wait(loads_per_hour, mean, variance):
    return loads_per_hour * (mean ** 2 + variance) / (2 * (1 - loads_per_hour * mean))


def erlang_wait(servers, offered):
    """With a mean service of one hour."""
    queued = offered ** servers / math.factorial(servers) * servers / (servers - offered)
    free = sum(offered ** busy / math.factorial(busy) for busy in range(servers))
    return queued / (queued + free) / (servers - offered)


@pytest.mark.parametrize("policy", ["nearest", "collaborative"])
def test_one_driver_on_a_shuttle_is_an_m_d_1_queue(tlsim, policy):
    assert pollaczek_khinchine_wait(29.4 / 168, 4, 0) + 4 == approx(8.667, abs=5e-4)
    case, = tlsim.run(changed(MD1, {"dispatch.policy": policy}))
    assert_agrees(case, "transit_hours", 8.667, 0.015)
    assert_agrees(case, "utilization", 0.7, 0.01)
    assert_agrees(case, "loads_offered", 29400, 0.01)
    assert means(case)["empty_share"] == approx(0.5, abs=1e-4)


def test_going_home_when_idle_takes_the_way_back_out_of_the_transit(tlsim):
    case, = tlsim.run(changed(MD1, {"fleet.when_idle": "go_home"}))
    assert_agrees(case, "transit_hours", 8.667 - 2, 0.02)


def test_random_unloading_makes_it_an_m_g_1_queue(tlsim):
    case, = tlsim.run(changed(MD1, {
        "geography.places": on_a_line(A=0, B=50), "fleet.when_idle": "go_home",
        "demand.unloading_time": {"dist": "gamma", "mean": "2 h", "sd": "3 h"}}))
    assert_agrees(case, "wait_hours", pollaczek_khinchine_wait(29.4 / 168, 4, 9), 0.03)


@pytest.mark.parametrize("policy", ["nearest", "collaborative"])
def test_five_drivers_with_exponential_loading_are_an_m_m_5_queue(tlsim, policy):
    assert erlang_wait(5, 4) == approx(0.554, abs=5e-4)
    case, = tlsim.run(changed(MM5, {"dispatch.policy": policy}))
    assert_agrees(case, "wait_hours", 0.554, 0.04)
    assert_agrees(case, "backlog", 4 * 0.554, 0.04)
    assert_agrees(case, "utilization", 0.8, 0.01)


def test_loads_that_cannot_wait_are_lost_as_erlang_says(tlsim):
    terms = [4 ** busy / math.factorial(busy) for busy in range(6)]
    case, = tlsim.run(changed(MM5, {"demand.max_wait": 0, "run.length": "30 weeks"}))
    assert_agrees(case, "loads_rejected", 30 * 672 * terms[-1] / sum(terms), 0.02)


@pytest.mark.parametrize("mode", ["point_to_point", "relay"])
def test_littles_law_holds(tlsim, mode):
    got = tlsim.means(changed(SHUTTLE, {
        "geography.places": on_a_line(A=0, B=700),
        "demand.loading_time": {"dist": "lognormal", "mean": 2, "sd": 1},
        "fleet": {"drivers": 14},
        "network": {"mode": mode, "candidates": "auto"},
        "run": {"warmup": "4 weeks", "length": "200 weeks", "replications": 3}}))
    assert got["loads_in_system"] == approx(
        got["deliveries"] / got["run_hours"] * got["transit_hours"], rel=0.002)


def test_flat_turnover_is_the_annual_rate(tlsim):
    case, = tlsim.run(changed(SHUTTLE, {
        "fleet.drivers": 1000, "turnover": {"annual_rate": 0.94, "cost_per_quit": 5000},
        "run": {"warmup": "20 weeks", "length": "104 weeks", "replications": 20}}))
    assert_agrees(case, "turnover_rate", 0.94, 0.02)
    assert means(case)["turnover_cost"] == approx(5000 * means(case)["quits"])


@pytest.mark.parametrize("loads_per_week, grows", [(21, False), (36, False), (50, True)])
def test_a_backlog_is_flagged_only_beyond_the_42_loads_that_one_driver_can_haul(
        tlsim, loads_per_week, grows):
    case, = tlsim.run(changed(SHUTTLE, {
        "demand.total_loads_per_week": loads_per_week,
        "run": {"length": "52 weeks", "replications": 10}}))
    assert case["backlog_grows"] == grows
    assert ("No steady state" in tlsim("summary", tlsim.results).stdout) == grows
    if grows:
        assert means(case)["backlog_growth"] == approx(loads_per_week - 42, rel=0.15)
        assert case["drivers_needed"] >= 2
