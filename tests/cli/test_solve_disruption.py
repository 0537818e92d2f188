"""`tlsim solve disruption` and `tlsim generate disruption`."""
import itertools

import pytest
import yaml

from tlsim import ROOT, changed

EXAMPLE = yaml.safe_load((ROOT / "scenarios/disruption/problem.yaml").read_text())
SITES = ["West", "Centre", "East"]


def solve(tlsim, problem, *options):
    return tlsim.json("solve", "disruption", tlsim.write(problem), *options)


def generate(tlsim, *options):
    return tlsim("generate", "disruption", *options).stdout


def test_the_worked_example_opens_all_and_says_who_moves_in_each_outage(tlsim):
    answer = solve(tlsim, EXAMPLE)
    assert (answer["status"], answer["open"]) == ("optimal", SITES)
    assert [answer["objective"], answer["saving"]] == pytest.approx([556.37, 41.63])
    assert answer["ignoring_failures"]["open"] == ["West", "East"]
    assert answer["assignment"] == {"Mill": "West", "Brewery": "Centre", "Foundry": "Centre",
                                    "Cannery": "East"}
    assert [(outage["site"], outage["extra_cost"], outage["moves"])
            for outage in answer["outages"]] == [
        ("West", 90, {"Mill": "Centre", "Foundry": "East"}),
        ("Centre", 20, {"Brewery": "West", "Foundry": "East"}),
        ("East", 45, {"Cannery": "Centre"})]


@pytest.mark.parametrize("chance, sites, cost", [(0, ["West", "East"], 325), (1, [], 1045)])
def test_sites_that_never_fail_or_always_do(tlsim, chance, sites, cost):
    answer = solve(tlsim, EXAMPLE, "--set", f"failure_probability={chance}")
    assert (answer["open"], answer["objective"], answer["emergency_share"]) == (sites, cost, chance)


@pytest.mark.parametrize("key", ["shocks", "scenarios"])
def test_a_spare_site_is_worthless_if_all_fail_together(tlsim, key):
    answer = solve(tlsim, {**EXAMPLE, "failure_probability": 0,
                           key: [{"probability": 0.3, "down": "; ".join(SITES)}]})
    assert answer["open"] == ["West", "East"]
    assert answer["objective"] == pytest.approx(190 + 0.7 * 135 + 0.3 * 1045)


def test_independent_failures_may_be_spelled_out_as_shocks_or_as_scenarios(tlsim):
    spelled = {
        "shocks": [{"probability": 0.3, "down": site} for site in SITES],
        "scenarios": [{"probability": 0.3 ** count * 0.7 ** (3 - count), "down": ";".join(down)}
                      for count in range(4) for down in itertools.combinations(SITES, count)]}
    for key, events in spelled.items():
        answer = solve(tlsim, {**EXAMPLE, "failure_probability": 0, key: events})
        assert answer["objective"] == pytest.approx(556.37)


def test_the_published_size_is_proven_and_its_file_repeats(tlsim):
    text = generate(tlsim, "--seed", 2)
    assert text == generate(tlsim, "--seed", 2) != generate(tlsim)
    answer = solve(tlsim, text)
    assert (answer["status"], answer["method"], answer["sample_size"]) == ("optimal", "exact", 0)
    assert len(answer["assignment"]) == 10


def test_fifty_sites_get_a_bound_and_no_site_is_overfilled(tlsim):
    text = generate(tlsim, "--sites", 50, "--customers", 20)
    answer = solve(tlsim, text)
    assert answer["status"] == "feasible" and 0 < answer["gap"] < 0.25
    assert answer["objective"] < answer["ignoring_failures"]["objective"]
    demands = {row["id"]: row["demand"] for row in yaml.safe_load(text)["customers"]}
    for outage in answer["outages"]:
        served = {**answer["assignment"], **outage["moves"]}
        assert set(served.values()) <= {None, *answer["open"]} - {outage["site"]}
        assert max(sum(demands[name] for name in served if served[name] == site)
                   for site in answer["open"]) <= 2000
    assert "at most 20 sites" in tlsim("solve", "disruption", tlsim.write(text),
                                       "--method", "exact", status=2).stderr


def test_the_text_gives_the_saving_and_a_report_is_written(tlsim):
    text = tlsim("solve", "disruption", tlsim.write(EXAMPLE), "--report", "sites.html").stdout
    assert "3 of 3 sites open" in text and "saves 41.63" in text
    assert "Cannery" in (tlsim.folder / "sites.html").read_text()


@pytest.mark.parametrize("changes, message", [
    ({"failure_probability": 30}, "failure_probability"),
    ({"sites": EXAMPLE["sites"] * 2}, '"West"'),
    ({"sites": [{"id": "West", "fixed_cost": -1}]}, "fixed_cost"),
    ({"customers": [{"id": "Mill", "demand": 30}]}, '"Mill"'),
    ({"costs": EXAMPLE["costs"][:3]}, 'the customer "Cannery" has no cost'),
    ({"costs": EXAMPLE["costs"] * 2}, "have a cost already"),
    ({"shocks": [{"probability": 0.1, "down": "West; Center"}]}, 'Did you mean "Centre"'),
    ({"scenarios": [{"probability": 0.6, "down": "West"}] * 2}, "add up to 1.2"),
])
def test_a_faulty_problem_is_refused_with_its_line(tlsim, changes, message):
    error = tlsim("solve", "disruption", tlsim.write(changed(EXAMPLE, changes)), status=2).stderr
    assert "scenario.yaml:" in error and message in error
