"""`generate milk-run`, and what `solve milk-run` says to good and bad files."""
import pytest
import yaml

from road_cases import jamming, road
from tlsim import ROOT


def test_the_generated_city_has_the_published_size_and_is_solved_as_it_is(tlsim):
    tlsim("generate", "milk-run", "-o", "city.yaml")
    answer = tlsim.json("solve", "milk-run", "city.yaml", "--time-limit", 0,
                        "--set", "sampled_days=2")
    assert [answer[key] for key in ("nodes", "arcs", "observed_arcs")] == [140, 492, 140]
    assert [len(start["stops"]) for start in answer["starts"]] == [5] * 48
    assert (answer["status"], answer["time_limit_reached"]) == ("feasible", True)


def test_a_seed_gives_one_city_and_one_answer(tlsim):
    cities = [tlsim("generate", "milk-run", "--places", 12, "--sites", 3, "--seed", seed).stdout
              for seed in (5, 5, 6)]
    assert cities[0] == cities[1] != cities[2]
    city = yaml.safe_load(cities[0])
    tlsim.write({**city, "start_every": "8 h", "sampled_days": 20}, "city.yaml")
    first, second = (tlsim.json("solve", "milk-run", "city.yaml") for _ in range(2))
    assert {**first, "seconds": 0} == {**second, "seconds": 0}
    assert first["all_day"]["objective"] >= first["objective"] - 1e-9
    assert first["status"] == "optimal" and first["saving_share"] > 0


def test_the_shipped_problem_prints_its_promises(tlsim):
    text = tlsim("solve", "milk-run", ROOT / "scenarios/milk-run/problem.yaml",
                 "--set", "start_every=24 h", "--set", "watched_arcs=2").stdout
    assert "optimal" in text and "promise" in text and "Supplier 10" in text


BOTH = road("Dock", "Mill", 5, both_ways=True)
BACK = road("Mill", "Dock", 5)
SPEED = {"origin": "Dock", "destination": "Mill", "time": "2024-03-05 08:00", "speed": 50}


@pytest.mark.parametrize("changes, words", [
    ({"sites": [{"id": "Mil"}]}, 'Did you mean "Mill"?'),
    ({"sites": [{"id": "Mill"}, {"id": "Mill"}]}, "listed twice"),
    ({"sites": [{"id": "Mill", "latest": "09:00"}]}, "use `opens` and `closes`"),
    ({"sites": [{"id": "Mill", "opens": "09:00", "closes": "08:00"}]}, "closes before it opens"),
    ({"start": "25:00"}, "one time of day"),
    ({"tick": "7 min"}, "a whole number of ticks"),
    ({"legs": [BOTH]}, "either `roads`"),
    ({"roads": [BACK]}, 'no road leads from "Dock" to "Mill"'),
    ({"roads": [BOTH, BACK]}, "is on line"),
    ({"roads": [{**BOTH, "sd": 1}]}, "A number without a unit is hours"),
    ({"roads": [{**BOTH, "time": "4 min @ 0.5 or 6 min @ 0.7"}]}, "add up to 1"),
    ({"roads": [{**BOTH, "to_1": 0.1}]}, "has no row for it"),
    ({"roads": [{**BOTH, "state": 1}]}, "no row for state 0"),
    ({"roads": [BACK, *jamming("Dock", "Mill", 5, 9, 0, 0.5)]}, "never leaves state 0"),
    ({"roads": [{**BOTH, "time": "1000 h"}], "tick": "1 s"}, "lengthen `tick`"),
    ({"speeds": [{**SPEED, "origin": "Dok"}]}, 'Did you mean "Dock"?'),
    ({"speeds": [SPEED], "held_out_days": 1}, "the speeds cover 1 day."),
])
def test_a_faulty_problem_is_refused_with_its_cure(tlsim, changes, words):
    problem = {"roads": [BOTH], "base": "Dock", "sites": [{"id": "Mill"}], **changes}
    message = tlsim("solve", "milk-run", tlsim.write(problem, "run.yaml"), status=2).stderr
    assert words in message and "run.yaml" in message


def three_roads(closes, start):
    return {"roads": [{"origin": a, "destination": b, "distance": 8, "both_ways": True}
                      for a, b in ("PJ", "JK", "KA")],
            "base": "P", "sites": [{"id": "A", "closes": closes}], "start": start}


def test_lateness_that_only_rounding_makes_proves_nothing(tlsim):
    """The way takes 28.8 minutes."""
    name = tlsim.write(three_roads("08:29", "08:00"))
    assert "Shorten `tick`" in tlsim("solve", "milk-run", name, status=1).stderr
    assert tlsim.json("solve", "milk-run", name, "--set", "tick=6 s")["status"] == "optimal"
    name = tlsim.write(three_roads("08:27", "08:00"))
    assert "infeasible" in tlsim("solve", "milk-run", name, status=2).stderr


@pytest.mark.parametrize("start, warned", [("07:00", False), ("09:00", True)])
def test_a_window_that_has_closed_by_the_start_is_warned_of(tlsim, start, warned):
    said = tlsim("solve", "milk-run", tlsim.write(three_roads("08:30", start))).stderr
    assert ("of the next day" in said) == warned


def test_a_time_of_over_a_year_is_refused(tlsim):
    problem = {**three_roads("08:30", "07:00"), "sites": [{"id": "A", "service_time": 10_001}]}
    assert "is no time here" in tlsim("solve", "milk-run", tlsim.write(problem), status=2).stderr
