"""`solve milk-run` against a worked example, and against recursions that share none of its code."""
import itertools
import json
import math
import random
from collections import defaultdict
from functools import lru_cache

import numpy as np
import pytest
from pytest import approx

from road_cases import WORKED_CHANCES, WORKED_ROADS, either, jamming, road


def solve(tlsim, problem, *options, status=0):
    usual = {"base": "0", "sites": [{"id": "1"}], "start": "00:00", "sampled_days": 2}
    name = tlsim.write({**usual, **problem}, "run.yaml")
    return json.loads(tlsim("solve", "milk-run", name, "--json", *options, status=status).stdout)


def moments(figures):
    """In minutes."""
    return 60 * figures["mean_hours"], (60 * figures["sd_hours"]) ** 2


def test_the_worked_leg_has_its_exact_mean_and_variance(tlsim):
    start, = solve(tlsim, {"roads": WORKED_ROADS, "period": "1 min"})["starts"]
    assert moments(start["stops"][0]) == approx((6.9864, 2.66461504))
    assert moments(start["fixed_paths"]["stops"][0]) == approx((7.5, 0.25))
    assert start["saving_share"] == approx((7.5 - 6.9864) / 16)


def worked_tour(windows=None, **more):
    legs = [road("0", "1", WORKED_CHANCES), road("1", "0", either(8, 9)), road("2", "1", 6),
            road("1", "2", 4, starts="00:00"), road("1", "2", either(4, 10), starts="00:11"),
            *(road(a, b, minutes, both_ways=True) for a, b, minutes in
              [("0", "2", 9), ("0", "3", 6), ("1", "3", 8), ("2", "3", 5)])]
    sites = [{"id": site} for site in "123"]
    for site, (opens, closes) in zip(sites, windows or []):
        site.update(earliest=f"{opens} min", latest=f"{closes} min")
    return {"legs": legs, "sites": sites, "service_time": "2 min", **more}


@pytest.mark.parametrize("weight, order, mean, variance", [
    (0, ["1", "2", "3"], 28.5012, 8.28519856), (1.65, ["3", "2", "1"], 31.5, 0.25)])
def test_the_risk_weight_picks_the_worked_tour(tlsim, weight, order, mean, variance):
    answer = solve(tlsim, worked_tour(), "--set", f"risk_weight={weight}")
    start, = answer["starts"]
    assert (answer["status"], start["order"]) == ("optimal", order)
    assert moments(start) == approx((mean, variance))
    assert 60 * answer["objective"] == approx(mean + weight * math.sqrt(variance))


def test_the_worked_windows_hold_at_15_percent_late_and_not_at_5(tlsim):
    problem = worked_tour([(5, 9), (12, 16), (19, 23)], return_within="36 min")
    start, = solve(tlsim, {**problem, "max_late_chance": 0.15})["starts"]
    assert [stop["on_time_share"] for stop in start["stops"]] == approx(
        [0.8794, 0.9142, 0.9142, 0.9397])
    assert [60 * stop["wait_hours"] for stop in start["stops"]] == approx([0, 0.249, 0, 0])
    assert 60 * start["mean_hours"] == approx(28.7502)
    refusal = solve(tlsim, problem, status=2)
    assert refusal["status"] == "infeasible"
    assert 'reaches "1" late with a chance of 0.121' in str(refusal)


def test_a_promise_is_the_shortest_window_and_the_truck_waits_for_it(tlsim):
    legs = [road("0", "1", {10: 0.04, 20: 0.5, 22: 0.42, 40: 0.04}), road("1", "0", 5)]
    start, = solve(tlsim, {"legs": legs, "promise_chance": 0.9})["starts"]
    promises = [(60 * stop["promise"]["from_hours"], 60 * stop["promise"]["to_hours"],
                 stop["promise"]["chance"]) for stop in start["stops"]]
    assert promises == [approx((20, 22, 0.96)), approx((25, 27, 0.96))]


def test_windows_by_the_clock_and_a_limit_on_waiting_rule_out_starts(tlsim):
    problem = {"legs": [road("0", "1", 30, both_ways=True)], "start": "07:00", "start_every": "2 h",
               "sites": [{"id": "1", "opens": "10:00", "closes": "13:15"}], "max_wait": "1 h"}
    starts = solve(tlsim, problem, status=2)["starts"]
    assert [start["start"] for start in starts if start["feasible"]] == ["09:00", "11:00"]


def chances(rng, count):
    cuts = sorted(rng.sample(range(1, 20), count - 1))
    return [(high - low) / 20 for low, high in zip([0, *cuts], [*cuts, 20])]


def random_times(rng, most):
    return dict(zip(rng.sample(range(1, most), 2), chances(rng, 2)))


def least_expected_minutes(arcs, period):
    """Every arc is (times by state, matrix, shares at midnight). The graph is in layers, so nothing
    that leaves the driver's sight matters again, and this is the best that any driver could do."""
    def seen_from(node):
        near = {node, *(end for start, end in arcs if start == node)}
        return [arc for arc in arcs if arc[0] in near]

    def carried(arc, shares, then, now):
        return shares @ np.linalg.matrix_power(arcs[arc][1], now // period - then // period)

    def expected(node, now, known, then):
        sight = seen_from(node)
        laws = [carried(arc, np.eye(len(arcs[arc][0]))[known[arc]], then, now) if arc in known
                else carried(arc, arcs[arc][2], 0, now) for arc in sight]
        return sum(math.prod(law[state] for law, state in zip(laws, states))
                   * to_go(node, now, states)
                   for states in itertools.product(*(range(len(law)) for law in laws)))

    @lru_cache(None)
    def onward(node, now, known, then):
        return expected(node, now, dict(known), then)

    @lru_cache(None)
    def to_go(node, now, states):
        known = dict(zip(seen_from(node), states))
        return min((sum(chance * (minutes + onward(arc[1], now + minutes, tuple(
            item for item in known.items() if item[0][0] == arc[1]), now))
            for minutes, chance in arcs[arc][0][known[arc]].items())
            for arc in arcs if arc[0] == node), default=0)

    return expected("0", 0, {}, 0)


@pytest.mark.parametrize("seed", range(6))
def test_rerouting_takes_the_least_expected_time(tlsim, seed):
    rng = random.Random(seed)
    layers, period = [["0"], ["A", "B"], ["C", "D"], ["1"]], rng.choice([1, 3, 5])
    arcs, roads = {}, [road("1", "0", 1)]
    for arc in (arc for pair in zip(layers, layers[1:]) for arc in itertools.product(*pair)):
        count = rng.choice([1, 2, 2, 3])
        times = [random_times(rng, 5 + 6 * state) for state in range(count)]
        matrix, shares = [chances(rng, count) for _ in times], chances(rng, count)
        arcs[arc] = (times, np.array(matrix), np.array(shares))
        roads += [road(*arc, times[state], state=state, share=shares[state],
                       **{f"to_{to}": chance for to, chance in enumerate(matrix[state])})
                  for state in range(count)]
    start, = solve(tlsim, {"roads": roads, "period": f"{period} min"})["starts"]
    assert 60 * start["stops"][0]["mean_hours"] == approx(
        least_expected_minutes(arcs, period), 1e-4)


def cost_of(order, legs, windows, weight):
    """Infinite if a window is missed more than one time in five."""
    times = {0: 1.0}
    for start, end in zip((0, *order), (*order, 0)):
        arrivals = defaultdict(float)
        for time, chance in times.items():
            for minutes, share in legs[start, end][time >= 30].items():
                arrivals[time + minutes] += chance * share
        opens, closes = windows[end]
        if sum(chance for time, chance in arrivals.items() if time > closes) > 0.2 + 1e-9:
            return math.inf
        times = defaultdict(float)
        for time, chance in arrivals.items():
            times[max(time, opens) + 2] += chance
    mean = sum(time * chance for time, chance in arrivals.items())
    return mean + weight * math.sqrt(sum((t - mean) ** 2 * p for t, p in arrivals.items()))


@pytest.mark.parametrize("seed", range(10))
def test_no_order_beats_the_one_that_is_called_optimal(tlsim, seed):
    rng = random.Random(seed)
    sites, weight = range(1, 7 if seed < 2 else 6), rng.choice([0, 3])
    legs = {pair: [random_times(rng, 15), random_times(rng, 25)]
            for pair in itertools.permutations([0, *sites], 2)}
    windows = {0: (0, 999), **{site: rng.choice([(0, 999), (0, 999), (0, 25), (30, 60)])
                               for site in sites}}
    best = min(cost_of(order, legs, windows, weight) for order in itertools.permutations(sites))
    answer = solve(tlsim, {
        "legs": [road(*map(str, pair), times, starts=starts) for pair, both in legs.items()
                 for times, starts in zip(both, ["00:00", "00:30"])],
        "sites": [{"id": site, "earliest": f"{windows[site][0]} min",
                   "latest": f"{windows[site][1]} min"} for site in sites],
        "service_time": "2 min", "risk_weight": weight, "max_late_chance": 0.2,
    }, status=2 if math.isinf(best) else 0)
    if math.isinf(best):
        assert answer["status"] == "infeasible"
    else:
        assert (answer["status"], 60 * answer["objective"]) == ("optimal", approx(best, 1e-4))


def test_local_search_goes_round_twenty_sites_on_a_ring(tlsim):
    ids = ["0", *map(str, random.Random(1).sample(range(1, 21), 20))]
    roads = [road(a, b, 5, both_ways=True) for a, b in zip(ids, [*ids[1:], "0"])]
    answer = solve(tlsim, {"roads": roads, "sites": [{"id": n} for n in range(1, 21)]})
    assert (answer["status"], 60 * answer["objective"]) == ("feasible", approx(105))


def test_a_truck_does_not_drive_round_the_block_to_forget_a_jam(tlsim):
    block = [road(a, b, 1, both_ways=True) for a, b in ["0A", "AB", "BC", "C0"]]
    roads = [*block, *jamming("0", "1", 5, 60, 0.001, 0.001, share=0.5), road("1", "0", 1)]
    start, = solve(tlsim, {"roads": roads, "sampled_days": 400})["starts"]
    assert 60 * start["stops"][0]["mean_hours"] == approx(32.5)
    assert 60 * start["stops"][0]["checked"]["mean_hours"] == approx(32.5, abs=5)


def write_history(tlsim, days):
    """Ten miles at about 60 or 20, by the hour. Returns the times, in minutes, by day and hour."""
    rng, rows, minutes = random.Random(3), ["origin,destination,time,speed"], []
    for day in range(days):
        jammed = False
        minutes.append([])
        for hour in range(24):
            jammed = rng.random() < (0.8 if jammed else 0.3 if hour >= 6 else 0)
            speed = round(rng.gauss(20, 1) if jammed else rng.gauss(60, 3), 2)
            minutes[-1].append(600 / speed)
            rows.append(f"A,1,{np.datetime64('2024-01-01') + 2 * day} {hour:02}:10,{speed}")
            rows.append(f"1,0,{np.datetime64('2024-01-01') + 2 * day} {hour:02}:10,"
                        f"{rng.gauss(50, 4):.1f}")
    tlsim.write("\n".join(rows), "speeds.csv")
    return np.array(minutes)


HISTORY = {"speeds": "speeds.csv", "period": "1 h", "start": "07:50"}
TO_THE_HIGHWAY = [road("0", "A", 20), road("A", "1", 10, distance=10), road("1", "0", 1)]


def test_a_history_gives_the_chain_that_counting_by_hand_gives(tlsim):
    minutes = write_history(tlsim, 150)
    answer = solve(tlsim, {**HISTORY, "roads": [*TO_THE_HIGHWAY, road("0", "1", 39)]})
    assert answer["observed_arcs"] == 1
    jammed = minutes[:, 7] > 15
    by_highway = [20 + minutes[days, 8].mean() for days in (jammed, ~jammed)]
    assert by_highway[1] < 39 < by_highway[0]
    assert 60 * answer["starts"][0]["stops"][0]["mean_hours"] == approx(
        jammed.mean() * 39 + (1 - jammed.mean()) * by_highway[1], abs=0.1)


def test_replay_chooses_on_the_first_days_and_checks_on_the_others(tlsim):
    minutes = write_history(tlsim, 30)
    answer = solve(tlsim, {**HISTORY, "roads": TO_THE_HIGHWAY, "held_out_days": 10},
                   "--method", "replay")
    stop = answer["starts"][0]["stops"][0]
    assert moments(stop) == approx((20 + minutes[:20, 8].mean(), minutes[:20, 8].var()), 1e-5)
    assert moments(stop["checked"])[0] == approx(20 + minutes[20:, 8].mean(), 1e-5)
    assert answer["status"] == "feasible"


def test_the_regional_factor_moves_all_legs_together(tlsim):
    start, = solve(tlsim, {"legs": [road("0", "1", 50, both_ways=True)],
                           "regional_spread": 0.2, "sampled_days": 4000})["starts"]
    assert (60 * start["mean_hours"], 60 * start["sd_hours"]) == approx((100, 20), abs=1)
