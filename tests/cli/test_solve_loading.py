"""`tlsim solve loading`, against an independent checker and against trying every loading."""
import json
import math
import random

import pytest
import yaml

from loading_checker import check, packable_sets, size_of
from tlsim import ROOT, changed


def cuboid(length, width, height, **more):
    return {"length": length, "width": width, "height": height, **more}


def solve(tlsim, problem, *options):
    answer = tlsim.json("solve", "loading", tlsim.write(problem), *options)
    check(problem, answer)
    return answer


def shipped(name):
    return yaml.safe_load((ROOT / "scenarios" / "loading" / name).read_text())


def test_the_worked_example_loads_a_volume_of_94(tlsim):
    boxes = [cuboid(*size) for size in [(3, 4, 4), (3, 3, 3), (2, 3, 5), (2, 2, 4), (1, 3, 5)]]
    answer = solve(tlsim, {"boxes": boxes, "trailers": [cuboid(6, 5, 4, count=1)]})
    assert answer["trailers"][0]["volume"] == 94
    assert [left["type"] for left in answer["left_over"]] == ["2", "5"]
    assert answer["status"] == "feasible" and answer["bound"] is None


@pytest.mark.parametrize("name, fill", [("p1.yaml", 0.93), ("p2.yaml", 0.90)])
def test_the_published_shipments_fill_their_first_container(tlsim, name, fill):
    answer = solve(tlsim, shipped(name))
    assert answer["trailers"][0]["fill"] >= fill
    assert (answer["status"], answer["objective"]) == ("optimal", 2)


def test_random_orders_keep_every_rule(tlsim):
    draw = random.Random(1)
    for _ in range(25):
        boxes = [cuboid(*(draw.randint(4, 20) / 2 for _ in range(3)), count=draw.randint(0, 25),
                        weight=draw.randint(0, 99) / 10, upright=draw.random() < 0.5)
                 for _ in range(draw.choice([1, 3, 30]))]
        trailers = [cuboid(30.5, 12, 11, count=draw.randint(0, 2), payload=draw.randint(10, 200)),
                    cuboid(20, 10, 14.2, count=draw.choice([1, 1000]))]
        answer = solve(tlsim, {"boxes": boxes, "trailers": trailers,
                               "support": draw.random() < 0.6}, "--time-limit", 0.005)
        assert not answer["left_over"] or trailers[1]["count"] == 1


def test_tiny_orders_get_the_best_of_all_loadings(tlsim):
    draw, inside = random.Random(2), (4, 3, 3)
    for _ in range(8):
        boxes = [cuboid(*(draw.randint(1, 3) for _ in range(3)), upright=draw.random() < 0.5,
                        weight=draw.randint(1, 6)) for _ in range(5)]
        sets = [set(chosen) for chosen in packable_sets(boxes, inside)
                if sum(boxes[i]["weight"] for i in chosen) <= 12]
        trailer = cuboid(*inside, payload=12)
        one = solve(tlsim, {"boxes": boxes, "trailers": [{**trailer, "count": 1}]})
        assert one["trailers"][0]["volume"] == max(
            sum(math.prod(size_of(boxes[i])) for i in chosen) for chosen in sets)
        covers, fewest = {frozenset()}, 0
        while frozenset(range(5)) not in covers:
            covers, fewest = {cover | chosen for cover in covers for chosen in sets}, fewest + 1
        enough = solve(tlsim, {"boxes": boxes, "trailers": [trailer]})
        assert enough["bound"] <= fewest == enough["objective"]


def test_boxes_that_cannot_be_stacked_raise_the_bound(tlsim):
    # By volume alone they would need one trailer.
    answer = solve(tlsim, {"boxes": [cuboid(2, 2, 6, count=21, upright=True)],
                           "trailers": [cuboid(10, 5, 11)]})
    assert (answer["status"], answer["objective"]) == ("optimal", 3)


def test_heavy_and_light_freight_are_mixed_to_save_a_trailer(tlsim):
    # Either kind alone wastes room or payload; four of each use up both.
    boxes = [cuboid(1, 1, 1, count=12, weight=weight) for weight in (0.1, 0.9)]
    answer = solve(tlsim, {"boxes": boxes, "trailers": [cuboid(2, 2, 2, payload=4)]})
    assert (answer["status"], answer["objective"]) == ("optimal", 3)


def test_a_box_may_rest_on_several_of_one_height(tlsim):
    boxes = [cuboid(2, 2, 3, upright=True), cuboid(3, 2, 3, upright=True),
             cuboid(4, 2, 1, upright=True)]
    answer = solve(tlsim, {"boxes": boxes, "support": True, "trailers": [cuboid(5, 2, 4)]})
    assert answer["objective"] == 1


def test_a_seed_gives_one_answer(tlsim):
    problem = {"boxes": [cuboid(3, 4, 5, count=4), cuboid(2, 5, 3, count=5)],
               "trailers": [cuboid(9, 7, 6)]}
    assert solve(tlsim, problem)["trailers"] == solve(tlsim, problem, "--threads", 2)["trailers"]


@pytest.mark.parametrize("field, value, fault", [
    ("position", [0, 0, 0.999], "overlap"), ("position", [0, 0, 2.001], "sticks out"),
    ("position", [0.001, 0, 1], "lacks support"), ("size", [1, 2, 2], "tipped")])
def test_the_checker_finds_a_planted_fault(tlsim, field, value, fault):
    problem = {"boxes": [cuboid(2, 2, 1, count=2, upright=True)], "support": True,
               "trailers": [cuboid(3, 2, 3)]}
    answer = solve(tlsim, problem)
    answer["trailers"][0]["boxes"][1][field] = value
    with pytest.raises(AssertionError, match=fault):
        check(problem, answer)


@pytest.mark.parametrize("box, words", [
    (cuboid(11, 1, 1, weight=1), "fits no trailer. Add"),
    (cuboid(1, 1, 6, weight=1, upright=True), "fits no trailer upright"),
    (cuboid(1, 1, 1, weight=101), "heavier than the payload")])
def test_a_box_that_no_trailer_takes_is_named(tlsim, box, words):
    problem = {"boxes": [{"id": "piano", **box}], "trailers": [cuboid(10, 5, 5, payload=100)]}
    done = tlsim("solve", "loading", tlsim.write(problem), "--json", status=2)
    answer = json.loads(done.stdout)
    assert (answer["status"], answer["box"]) == ("infeasible", "piano")
    assert 'scenario.yaml:2: infeasible: the box "piano"' in done.stderr and words in done.stderr


@pytest.mark.parametrize("changes, words", [
    ({"suport": True}, 'Did you mean "support"?'),
    ({"trailers": None}, "`trailers` is missing"),
    ({"boxes": [cuboid(1, 1, 0)]}, "height"),
    ({"boxes": [cuboid(1, 1, 1, count=1.5)]}, "whole number"),
    ({"boxes": [cuboid(1, 1, 1, upright="maybe")]}, "upright must be one of"),
    ({"boxes": [cuboid(1, 1, 1, id="a"), cuboid(1, 1, 2, id="a")]}, "an id of its own"),
    ({"boxes": [cuboid(1, 1, side, count=60000) for side in (1, 2)]}, "over 100000 boxes"),
    ({"trailers": [cuboid(5, 5, 5, payload=9)]}, "has no `weight`")])
def test_a_slip_is_named(tlsim, changes, words):
    problem = changed({"boxes": [cuboid(1, 1, 1)], "trailers": [cuboid(5, 5, 5)]}, changes)
    assert words in tlsim("solve", "loading", tlsim.write(problem), status=2).stderr
