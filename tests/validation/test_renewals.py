"""Renewals, against SciPy, brute force and the theory of age replacement."""
import itertools
import math
import random

import numpy as np
import pytest
from scipy import integrate, optimize, special

from invariants import sound_runs
from tlsim import SHUTTLE, changed

WORKED = {"periods": 6, "warranty": 3, "assets": [
    {"id": "1", "life": 3, "life_left": 0, "cost": 10},
    {"id": "2", "life": 4, "life_left": 2, "cost": 20},
    {"id": "3", "life": 2, "life_left": 1, "cost": 15, "warranty_left": 2}]}


def solve(tlsim, problem, *options):
    return tlsim.json("solve", "renewals", tlsim.write(problem), *options)


def test_the_worked_example_has_its_known_optimum(tlsim):
    found = solve(tlsim, WORKED)
    assert (found["status"], found["objective"], found["shortfall"]) == ("optimal", 70, 2)
    assert [asset["renewals"] for asset in found["assets"]] == [[1, 4], [3], [3, 6]]
    two_good = solve(tlsim, changed(WORKED, {"target_share": 2 / 3}))
    assert (two_good["objective"], two_good["shortfall"]) == (40, 0)


def history(problem, asset, dates):
    """The cost and the good periods by the published recursion; None if a warranty is broken."""
    if (any(b - a < problem["warranty"] for a, b in zip(dates, dates[1:]))
            or any(date <= asset["warranty_left"] for date in dates)):
        return None
    left, good = asset["life_left"], []
    for period in range(1, problem["periods"] + 1):
        good.append(left >= 1 or period in dates)
        left = left - 1 if left >= 1 else asset["life"] * (period in dates) - 1
    return sum(asset["cost"] * (1 + problem["cost_growth"]) ** (t - 1) for t in dates), tuple(good)


def judge(problem, histories):
    need = problem["target_share"] * len(histories)
    costs, goods = zip(*histories)
    return round(sum(max(0, need - sum(good)) for good in zip(*goods)), 9), sum(costs)


def random_problem(seed, count, periods):
    draw = random.Random(seed)
    return {"periods": periods, "warranty": draw.randint(1, 4),
            "target_share": draw.choice([0.4, 0.5, 0.8, 1]),
            "cost_growth": draw.choice([0, 0.1, -0.1]),
            "assets": [{"id": i, "life": draw.randint(2, 4), "life_left": draw.randrange(4),
                        "warranty_left": draw.randrange(3), "cost": draw.choice([10, 10, 17])}
                       for i in range(count)]}


def judge_answer(problem, found):
    return judge(problem, [history(problem, asset, answer["renewals"])
                           for asset, answer in zip(problem["assets"], found["assets"])])


@pytest.mark.parametrize("seed", range(30))
def test_schedules_agree_with_brute_force(tlsim, seed):
    problem = random_problem(seed, 4, 6)
    every = [dates for size in range(7) for dates in itertools.combinations(range(1, 7), size)]
    choices = []
    for asset in problem["assets"]:
        dearest_first = sorted(filter(None, (history(problem, asset, dates) for dates in every)),
                               reverse=True)
        choices.append([(cost, good) for good, cost in {g: c for c, g in dearest_first}.items()])
    best = min(judge(problem, histories) for histories in itertools.product(*choices))
    found = solve(tlsim, problem)
    assert found["status"] == "optimal"
    assert (found["shortfall"], found["objective"]) == pytest.approx(best)
    assert judge_answer(problem, found) == pytest.approx(best)


def test_without_time_to_search_the_schedule_is_still_sound(tlsim):
    problem = {**random_problem(1, 109, 16), "warranty": 4, "target_share": 0.8}
    found, best = solve(tlsim, problem, "--time-limit", 0), solve(tlsim, problem)
    assert (found["status"], found["time_limit_reached"]) == ("feasible", True)
    assert judge_answer(problem, found) == pytest.approx((found["shortfall"], found["objective"]))
    assert judge_answer(problem, best) < judge_answer(problem, found)


def test_the_fit_agrees_with_scipy_and_recovers_the_published_life(tlsim):
    """Inspections are drawn from the published life of white shoulder lines."""
    draw = np.random.default_rng(1)
    age, traffic = draw.integers(1, 1500, 1652), draw.integers(500, 12000, 1652)
    failed = np.exp(6.1534 - 2.38e-4 * traffic) * draw.weibull(0.3476, 1652) <= age
    count = draw.integers(1, 3, 1652)
    tlsim.write("age,failed,count,traffic\n" + "".join(
        f"{a},{f},{n},{v}\n" for a, f, n, v in zip(age, failed, count, traffic)), "seen.csv")
    found = solve(tlsim, {"inspections": "seen.csv", "covariates": ["traffic"], "periods": 1,
                          "period": 10, "cost": 1, "reliability": "mean",
                          "assets": [{"id": "A", "age": 25, "traffic": 5100}]})

    def cost(p):
        hazard = (age / np.exp(p[0] + p[1] * 1e-4 * traffic)) ** p[2]
        return -count @ np.where(failed, np.log(-np.expm1(-hazard)), -hazard)

    def mean(p, at=np.average(traffic, weights=count)):
        return np.exp(p[0] + p[1] * 1e-4 * at) * special.gamma(1 + 1 / p[2])

    def median(p):
        return mean(p) / special.gamma(1 + 1 / p[2]) * math.log(2) ** (1 / p[2])

    def slope(function, p):
        return np.array([(function(p + h) - function(p - h)) / 2e-4 for h in 1e-4 * np.eye(3)])

    truth = np.array([6.1534, -2.38, 0.3476])
    best = optimize.minimize(cost, truth, method="Nelder-Mead", tol=1e-9).x
    covariance = np.linalg.inv(slope(lambda p: slope(cost, p), best))
    life = found["life"]
    for got, function in [(life["intercept"], lambda p: p[0]), (life["shape"], lambda p: p[2]),
                          (life["slopes"]["traffic"], lambda p: p[1] * 1e-4),
                          (life["mean"], mean), (life["median"], median)]:
        se = math.sqrt(slope(function, best) @ covariance @ slope(function, best))
        assert got == pytest.approx({"value": function(best), "se": se}, rel=1e-4)
        assert abs(got["value"] - function(truth)) < 4 * se
    assert life["log_likelihood"] == pytest.approx(-cost(best))
    periods = mean(best, 5100) / 10
    assert (found["assets"][0]["life"], found["assets"][0]["life_left"]) == (
        int(periods), int(periods - 2.5))


def seen(*rows):
    return {"inspections": [{"age": age, "failed": failed} for age, failed in rows]}


@pytest.mark.parametrize("problem, words", [
    (seen((1, 0), (2, 0)), "no inspection failed"),
    (seen((1, "pass"), (2, "pass"), (3, "fail")), "spread of lives cannot be measured"),
    (seen((1, 1), (2, 0), (3, 1), (4, 0), (5, 0)), "no more common among the old"),
    (seen((0, 1), (2, 0)), "failed at age 0"),
    (seen((1, "maybe")), '`failed` is "maybe"'),
    (changed(WORKED, {"periods": None}), "`periods` is missing"),
    (changed(WORKED, {"periods": 40, "cost_growth": 1}), "over 1000 times"),
    (changed(WORKED, {"target_share": 90}), "at most 1"),
    (changed(WORKED, {"assets": [{"id": "A", "life_left": 1, "cost": 1}]}), "has no `life`"),
    (changed(WORKED, {"assets": [{"id": "A", "life": 2.5, "life_left": 1}]}), "no whole number"),
    (changed(WORKED, {"assets": WORKED["assets"] * 2}), '"1" is empty or taken'),
])
def test_a_fault_is_named(tlsim, problem, words):
    assert words in tlsim("solve", "renewals", tlsim.write(problem), status=2).stderr


FLEET = changed(SHUTTLE, {
    "demand.lanes": [{"origin": "A", "destination": "B", "loads_per_week": 250}],
    "fleet.drivers": 20, "run.length": "52 weeks", "run.replications": 4,
    "renewals": {"life": {"shape": 2.5, "scale": 20000}, "every": "1 day", "cost": 100,
                 "failure_cost": 1000, "shop_time": 1, "repair_time": 2}})


@pytest.mark.parametrize("planned", [math.inf, 15000])
def test_failures_and_renewals_come_at_the_rates_of_age_replacement(tlsim, planned):
    """Breakdowns of other kinds go on beside them."""
    got = tlsim.means(changed(FLEET, {
        "renewals.planned_life": planned if planned < math.inf else None,
        "fleet.breakdowns": {"every_distance": 10000, "length": 1}}))

    def lasts(distance):
        return math.exp(-(distance / 20000) ** 2.5)
    distance = got["loaded_distance"] + got["empty_distance"]
    parts = distance / integrate.quad(lasts, 0, min(planned, 1e5))[0]
    assert got["part_failures"] == pytest.approx(parts * (1 - lasts(planned)), abs=0.05 * parts)
    assert got["scheduled_renewals"] == pytest.approx(parts * lasts(planned), abs=0.05 * parts)
    assert got["breakdowns"] - got["part_failures"] == pytest.approx(distance / 10000, rel=0.1)
    assert got["renewal_cost"] == pytest.approx(
        1100 * got["part_failures"] + 100 * got["scheduled_renewals"])


def test_the_schedule_keeps_the_target_share_and_spends_its_budget(tlsim):
    for target in 0.5, 1:
        got = tlsim.means(changed(FLEET, {
            "renewals.life.scale": 1e9, "renewals.planned_life": 30000, "renewals.every": "1 week",
            "renewals.target_share": target, "run.warmup": "26 weeks"}))
        assert got["within_life_share"] == pytest.approx(target, abs=0.05)
        assert got["renewal_budget_per_week"] * 52 == pytest.approx(got["renewal_cost"], rel=0.1)


@pytest.mark.parametrize("changes", [
    {"fleet.tractors": 12, "fleet.when_idle": "go_home", "dispatch.policy": "assignment"},
    {"fleet.drivers": "auto", "network.mode": "relay", "network.relays": ["A", "B"]},
    {"fleet.hours_of_service": "us", "fleet.maintenance": {"every_distance": 900, "length": 3}},
], ids=str)
def test_runs_with_renewals_are_sound(tlsim, changes):
    brief = {"run.length": "2 weeks", "run.replications": 1, "renewals.life.scale": 2000,
             "renewals.reliability": 0.6}
    for run in sound_runs(tlsim, changed(FLEET, {**brief, **changes})):
        assert min(run.metrics["part_failures"], run.metrics["scheduled_renewals"]) > 0


def test_a_life_of_just_four_periods_is_not_rounded_to_three(tlsim):
    """Half have failed by 200, which is then the median."""
    answer = tlsim.json("solve", "renewals", tlsim.write({
        "inspections": [{"age": age, "failed": failed, "count": count} for age, failed, count in
                        [(100, 0, 90), (100, 1, 10), (200, 0, 50), (200, 1, 50)]],
        "assets": [{"id": "new", "age": 0}, {"id": "spent", "age": 500}],
        "period": 50, "periods": 8, "cost": 10}))
    assert answer["objective"] == 30
