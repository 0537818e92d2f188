"""Checks an answer of `tlsim solve loading` against its problem, in exact arithmetic, and finds
the best loading of a tiny problem by trying all. Shares nothing with the solver."""
import itertools
import math
from collections import Counter
from fractions import Fraction

import numpy


def exact(number):
    return Fraction(str(number))


def thousandths(lengths):
    steps = [exact(length) * 1000 for length in lengths]
    assert all(step.denominator == 1 for step in steps)
    return tuple(map(int, steps))


def size_of(row):
    return row["length"], row["width"], row["height"]


def by_id(rows):
    return {str(row.get("id", number)): row for number, row in enumerate(rows, 1)}


def turns(size, upright):
    return {turn for turn in itertools.permutations(size) if not upright or turn[2] == size[2]}


def check_geometry(trailer, support):
    low = numpy.array([thousandths(box["position"]) for box in trailer["boxes"]])
    high = low + numpy.array([thousandths(box["size"]) for box in trailer["boxes"]])
    assert (low >= 0).all() and (high <= thousandths(trailer["size"])).all(), "a box sticks out"
    for i in range(len(low)):
        shared = (numpy.minimum(high[:i], high[i]) - numpy.maximum(low[:i], low[i])).clip(0)
        assert not shared.all(axis=1).any(), "boxes overlap"
        if support and low[i, 2] > 0:
            # Only earlier boxes count, so this proves that they can be stacked in their order.
            resting = shared[high[:i, 2] == low[i, 2], :2].prod(axis=1).sum()
            assert resting == (high[i] - low[i])[:2].prod(), "a box lacks support"


def check(problem, answer):
    boxes, kinds = by_id(problem["boxes"]), by_id(problem["trailers"])
    placed = Counter({left["type"]: left["count"] for left in answer["left_over"]})
    for trailer in answer["trailers"]:
        kind = kinds[trailer["type"]]
        assert tuple(trailer["size"]) == size_of(kind)
        check_geometry(trailer, problem.get("support"))
        for box in trailer["boxes"]:
            row = boxes[box["type"]]
            assert tuple(box["size"]) in turns(size_of(row), row.get("upright")), "a box is tipped"
            placed[box["type"]] += 1
        weight = sum(exact(boxes[box["type"]].get("weight", 0)) for box in trailer["boxes"])
        assert weight <= exact(kind.get("payload", weight)), "a trailer is overweight"
        volume = sum(math.prod(box["size"]) for box in trailer["boxes"])
        assert math.isclose(trailer["weight"], weight) and math.isclose(trailer["volume"], volume)
        assert math.isclose(trailer["fill"], volume / math.prod(size_of(kind)))
    assert placed == Counter({name: row.get("count", 1) for name, row in boxes.items()}), \
        "boxes are lost or gained"
    used = Counter(trailer["type"] for trailer in answer["trailers"])
    assert all(count <= kinds[name].get("count", count) for name, count in used.items())
    assert answer["objective"] == len(answer["trailers"])
    assert (answer["status"] == "optimal") == (answer["bound"] == answer["objective"])


def packable_sets(rows, inside):
    """Every set of rows, one box each, that can share a trailer of whole-numbered size."""
    def cells(corner, size):
        spans = (range(start, start + length) for start, length in zip(corner, size))
        return sum(1 << (x * inside[1] + y) * inside[2] + z
                   for x, y, z in itertools.product(*spans))

    places = [[cells(corner, turn) for turn in turns(size_of(row), row.get("upright"))
               for corner in itertools.product(*(range(a - b + 1) for a, b in zip(inside, turn)))]
              for row in rows]

    def packs(chosen, taken=0):
        return not chosen or any(not place & taken and packs(chosen[1:], taken | place)
                                 for place in places[chosen[0]])

    return [chosen for count in range(len(rows) + 1)
            for chosen in itertools.combinations(range(len(rows)), count) if packs(chosen)]
