"""The least that a replayed log could cost a dispatcher who knew it all in advance.

Each load is picked up at the moment it is ready, or is rejected. Without duty rules, which load can
follow which is then fixed, and the best plan is an assignment of each load to what its truck did
before. It shares no code with the simulator.
"""
import math
import random

import numpy as np
from scipy.optimize import linear_sum_assignment

SPEED = 50
HANDLING_HOURS = 2
REJECTION_PRICE = 3  # a mile; a mile driven costs 1


def random_case(seed, places=12, drivers=25, loads=300, hours=336):
    """Unbalanced freight, booked a day ahead: the west ships more, and the east receives more."""
    rng = random.Random(seed)
    points = {f"P{n}": (rng.uniform(0, 900), rng.uniform(0, 500)) for n in range(places)}
    log = []
    while len(log) < loads:
        origin, = rng.choices(list(points), [1100 - x for x, _ in points.values()])
        destination, = rng.choices(list(points), [200 + x for x, _ in points.values()])
        if origin != destination:
            log.append({"origin": origin, "destination": destination,
                        "ready": round(24 + rng.uniform(0, hours), 2)})
    return {
        "geography": {"places": [{"id": name, "x": x, "y": y} for name, (x, y) in points.items()],
                      "speed": SPEED},
        "demand": {"loads": log, "loading_time": HANDLING_HOURS, "lead_time": 24, "max_wait": 0},
        "fleet": {"drivers": drivers, "hours_of_service": "none"},
        "costs": {"pay": {"per_distance": 0, "per_hour": 0, "per_day": 0}, "fuel_per_distance": 1,
                  "maintenance_per_distance": 0, "tolls_per_distance": 0, "tractor_per_week": 0,
                  "rejected_per_distance": REJECTION_PRICE},
        "run": {"length": "until_delivered", "replications": 1},
    }


def measurer(scenario):
    points = {place["id"]: (place["x"], place["y"]) for place in scenario["geography"]["places"]}
    return lambda one, other: math.dist(points[one], points[other])


def least_cost(scenario, homes):
    """`homes` has one place for each driver."""
    miles = measurer(scenario)
    loads = scenario["demand"]["loads"]
    hauls = [miles(load["origin"], load["destination"]) for load in loads]
    trucks = [(load["destination"], load["ready"] + HANDLING_HOURS + haul / SPEED)
              for load, haul in zip(loads, hauls)] + [(home, 0) for home in homes]
    costs = np.full((len(loads), len(trucks)), np.inf)
    for row, load in enumerate(loads):
        for column, (place, free_at) in enumerate(trucks):
            empty = miles(place, load["origin"])
            if free_at + empty / SPEED <= load["ready"] + 1e-6:
                costs[row, column] = empty + hauls[row]
        # A rejected load takes its own truck, so that no other load can follow it.
        costs[row, row] = REJECTION_PRICE * hauls[row]
    return costs[linear_sum_assignment(costs)].sum()
