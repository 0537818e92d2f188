"""Checks routes against a problem. Shares nothing with the program."""
import math
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Callable


@dataclass
class Place:
    demand: float = 0
    service_time: float = 0
    opens: float = 0
    closes: float = math.inf
    vehicles: float = math.inf
    capacity: float = math.inf
    max_duration: float = math.inf


@dataclass
class Problem:
    distance: Callable
    stops: dict = field(default_factory=dict)
    depots: dict = field(default_factory=dict)
    speed: float = 1


def rounded(a, b):
    return int(math.dist(a, b) + 0.5)


def tenths(a, b):
    return Fraction(math.isqrt(100 * ((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2)), 10)


def between(points, metric):
    return lambda a, b: metric(points[a], points[b])


def check_tour(problem, route, tour):
    """Follows the schedule that the answer gives, and returns the tour's distance."""
    depot, slack = problem.depots[tour["depot"]], 1e-7
    path = [tour["depot"], *route, tour["depot"]]
    legs = [problem.distance(a, b) for a, b in zip(path, path[1:])]
    free = tour["leaves"]
    for name, leg, start in zip(route, legs[:-1], tour["starts"], strict=True):
        stop = problem.stops[name]
        assert max(free + leg / problem.speed, stop.opens) - slack <= start <= stop.closes + slack
        free = start + stop.service_time
    assert free + legs[-1] / problem.speed - slack <= tour["returns"] <= depot.closes + slack
    assert tour["leaves"] >= depot.opens
    assert tour["returns"] - tour["leaves"] <= depot.max_duration + slack
    assert tour["load"] == sum(problem.stops[name].demand for name in route) <= depot.capacity
    assert math.isclose(tour["distance"], sum(legs))
    return sum(legs)


def check(problem, answer):
    assert sorted(sum(answer["routes"], [])) == sorted(problem.stops)
    for name, depot in problem.depots.items():
        assert sum(tour["depot"] == name for tour in answer["tours"]) <= depot.vehicles
    assert math.isclose(answer["objective"], sum(
        check_tour(problem, *pair) for pair in zip(answer["routes"], answer["tours"], strict=True)))
