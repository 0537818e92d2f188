"""`tlsim solve terminals` and `tlsim generate terminals`."""
import json
import math

import pytest
import yaml

from tlsim import SHARED_DATA, changed, needs_shared_data

# Unit costs by site, then scenario, then customer.
COSTS = {"1": [(2, 4, 3), (6, 12, 9), (2, 4, 3)], "2": [(8, 6, 8), (24, 18, 24), (24, 18, 24)],
         "3": [(7, 5, 3), (7, 5, 3), (21, 15, 9)], "4": [(6, 6, 8)] * 3}
EXAMPLE = {
    "sites": [{"id": site, "fixed_cost": 14, "capacity": 4} for site in COSTS],
    "customers": [{"id": name, "demand": demand} for name, demand in zip("abc", (2, 3, 2))],
    "scenarios": [{"id": name, "probability": p} for name, p in zip("xyz", (0.5, 0.3, 0.2))],
    "costs": [{"site": site, "scenario": scenario, "customer": customer, "cost": cost}
              for site, days in COSTS.items() for scenario, day in zip("xyz", days)
              for customer, cost in zip("abc", day)],
}

# The 37 small files of OR-Library share three tables of costs. By the file that has the table and
# the capacity: the published optima for fixed costs of 7,500, 12,500, 17,500 and 25,000.
OR_LIBRARY = {
    ("cap41", 5000): [1040444.375, 1098000.450, 1153000.450, 1235500.450],
    ("cap41", 10000): [None, None, 1025208.225, None],
    ("cap41", 15000): [932615.750, 977799.400, 1014062.050, 1045650.250],
    ("cap41", 58268): [932615.750, 977799.400, 1010641.450, 1034976.975],
    ("cap101", 5000): [838499.288, 910889.563, 975889.563, 1069369.525],
    ("cap101", 15000): [796648.438, 855733.500, 896617.538, 946051.325],
    ("cap101", 58268): [796648.437, 854704.200, 893782.112, 928941.750],
    ("cap111", 5000): [826124.713, 901377.213, 970567.750, 1063356.488],
    ("cap111", 15000): [793439.563, 852524.625, 895302.325, 946051.325],
    ("cap111", 58268): [793439.562, 851495.325, 893076.712, 928941.750],
}


def solve(tlsim, problem, *options):
    return tlsim.json("solve", "terminals", tlsim.write(problem), *options)


def generate(tlsim, *options):
    return tlsim("generate", "terminals", *options).stdout


@pytest.mark.parametrize("method", ["table", "benders", "l-shaped-groups", "saa",
                                    "progressive-hedging"])
def test_the_worked_example_opens_sites_1_and_3_and_splits_a_customer(tlsim, method):
    answer = solve(tlsim, EXAMPLE, "--method", method)
    assert (answer["open"], answer["open_for_mean"]) == (["1", "3"], ["1", "4"])
    figures = {"objective": 60.2, "vss": 1.5, "vss_fixed_allocation": 1.8, "evpi": 4.9,
               "churn": 2 / 3, "fixed_cost": 28}
    assert {name: answer[name] for name in figures} == pytest.approx(figures)
    assert [scenario["cost"] for scenario in answer["scenarios"]] == [51, 67, 73]
    assert answer["scenarios"][1]["allocation"] == [
        ["1", "a", 2], ["3", "b", 3], ["1", "c", 1], ["3", "c", 1]]


@needs_shared_data
@pytest.mark.parametrize("name, capacity", OR_LIBRARY)
def test_every_small_file_of_or_library_is_proved_at_its_published_optimum(tlsim, name, capacity):
    words = (SHARED_DATA / "benchmarks" / "cflp" / f"{name}.txt").read_text().split()
    end = 2 + 2 * int(words[0])
    for fixed_cost, optimum in zip((7500, 12500, 17500, 25000), OR_LIBRARY[name, capacity]):
        if optimum:
            sites = [f"{capacity} {fixed_cost if float(old) else 0}" for old in words[3:end:2]]
            answer = solve(tlsim, "\n".join([" ".join(words[:2]), *sites, *words[end:]]))
            assert answer["status"] == "optimal"
            assert answer["objective"] == pytest.approx(optimum, abs=0.01)


def test_the_word_capacity_means_no_limit_unless_one_is_set(tlsim):
    """At a capacity of 4 the only customer is too large for any one site."""
    name = tlsim.write("3 1\n capacity 10.\n CAPACITY 20.\n capacity 90.\n 6\n 6. 12. 0.\n")
    free = tlsim("solve", "terminals", name, "--json")
    assert json.loads(free.stdout)["objective"] == 16 and "--set capacity=" in free.stderr
    limited = tlsim("solve", "terminals", name, "--json", "--set", "capacity=4")
    answer = json.loads(limited.stdout)
    assert (answer["status"], answer["objective"], limited.stderr) == ("optimal", 38, "")
    assert answer["scenarios"][0]["allocation"] == [[1, 1, 4], [2, 1, 2]]


def test_a_cost_is_distance_times_its_price_times_the_days_delay(tlsim):
    answer = solve(tlsim, {
        "cost_per_distance": 2,
        "sites": [{"id": "T", "x": 0, "y": 0, "fixed_cost": 7}],
        "customers": [{"id": "ne", "x": 3, "y": 4, "demand": 1},
                      {"id": "sw", "x": -6, "y": -8, "demand": 1}],
        "scenarios": [{"id": "free"}, {"id": "slow", "min_saturation": 1.5, "jam": "NE"}]})
    assert [scenario["cost"] for scenario in answer["scenarios"]] == pytest.approx(
        [37, 7 + 10 * (1 + 0.15 * 2 ** 4) + 20 * (1 + 0.15 * 1.5 ** 4)])


def test_daily_allocation_pays_only_where_roads_congest_apart(tlsim):
    city = ["--sites", 12, "--customers", 60, "--scenarios", 20]
    apart = solve(tlsim, generate(tlsim, *city))
    together = solve(tlsim, generate(tlsim, *city, "--set", "shared_traffic=true"))
    assert apart["status"] == "optimal" and len(apart["open"]) == 5
    assert apart["vss_fixed_allocation"] > 0.03 * apart["objective"] and apart["churn"] > 0.5
    assert together["vss_fixed_allocation"] < 0.003 * together["objective"]


@pytest.mark.parametrize("name", ["R_u", "R_n_L", "C_u", "C_n", "RC_u_S", "RC_n", "circle_4"])
def test_a_generated_city_has_the_published_size_with_its_sites_on_the_edge(tlsim, name):
    city = yaml.load(generate(tlsim, "--class", name), yaml.CSafeLoader)
    assert [len(city[key]) for key in ("sites", "customers", "scenarios")] == [20, 1000, 100]
    reach = math.hypot if "circle" in name else lambda x, y: max(abs(x), abs(y))
    assert all(reach(site["x"] - 15, site["y"] - 15) == pytest.approx(15, abs=1e-3)
               for site in city["sites"])
    assert all(reach(place["x"] - 15, place["y"] - 15) < 15.001 for place in city["customers"])
    assert sum(day["jam"] == "sw" for day in city["scenarios"]) == 10


def test_no_time_still_gives_a_design_and_says_that_it_is_not_proven(tlsim):
    answer = solve(tlsim, generate(tlsim, "--customers", 50), "--time-limit", 0)
    assert answer["status"] == "feasible" and answer["time_limit_reached"]
    assert not answer["evpi_proven"] and answer["bound"] < answer["objective"]


def test_too_little_capacity_is_infeasible_by_a_stated_amount(tlsim):
    name = tlsim.write(changed(EXAMPLE, {"customers": [{"id": c, "demand": 6} for c in "abc"]}))
    done = tlsim("solve", "terminals", name, "--json", status=2)
    assert json.loads(done.stdout)["status"] == "infeasible"
    assert "or 2 of capacity" in done.stderr


@pytest.mark.parametrize("problem, words", [
    (changed(EXAMPLE, {"costs": EXAMPLE["costs"][:-1]}),
     '"c" has no cost from "4" in scenario "z"'),
    (changed(EXAMPLE, {"costs": EXAMPLE["costs"] + [dict(EXAMPLE["costs"][0])]}), "given twice"),
    (changed(EXAMPLE, {"scenarios": [{"id": "x", "probability": 0.9}]}), "add up to 0.9"),
    (changed(EXAMPLE, {"scenarios": None}), 'no scenario is named "x"'),
    (changed(EXAMPLE, {"sites": [{"id": "1", "fixed_cost": -1}]}), "fixed_cost"),
    (changed(EXAMPLE, {"customers": [{"id": "a", "demand": 1}, {"id": "a", "demand": 2}]}),
     '"a" is empty or taken'),
    ("2 1\n5 1\nplenty 1\n3 1 1\n", ':3: the capacity of site 2 is "plenty"'),
    ("2 1\n5 1\n5 capacity\n3 1 1\n", ':3: the fixed cost of site 2 is "capacity"'),
    ("2 1\ncapacity 1\n", "ends before the capacity of site 2"),
    ("2 2\n5 1\n5 1\n3 1 1\n", "ends before the demand of customer 2"),
    ("1 1\n5 1\n3 1\n9\n", ":4: there are more numbers"),
    ("1000 20000000\n", "too many"),
])
def test_a_fault_is_named(tlsim, problem, words):
    assert words in tlsim("solve", "terminals", tlsim.write(problem), status=2).stderr
