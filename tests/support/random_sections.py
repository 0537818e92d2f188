"""A random form of each optional section, to lay over invariants.random_scenario.

Each maker takes a random generator and the ids of the places, and gives the section.
"""
from road_cases import jamming


def traffic(rng, ids):
    by_the_clock = {"regional_spread": 0.1, "time_of_day": [
        {"starts": "07:00", "factor": 2, "spread": 0.2}, {"starts": "09:00", "factor": 1}]}
    nodes = [*ids[:max(2, len(ids) - 1)], "J1", "J2"]
    pairs = {*zip(nodes, nodes[1:]), *(tuple(sorted(rng.sample(nodes, 2), key=nodes.index))
                                       for _ in nodes)}
    roads = []
    for pair in sorted(pairs):
        miles = rng.randrange(20, 300)
        roads += jamming(*pair, miles, 2 * miles, 0.1, 0.3, distance=miles, both_ways=True,
                         sd=f"{miles / 10} min")
    return {**by_the_clock, "roads": roads, "paths": "reroute", "tick": "15 min", "period": "1 h",
            "watched_arcs": 3}


def some_pair(rng, ids):
    return dict(zip(("origin", "destination"), rng.sample(ids, 2)))


def flows(rng, ids):
    return {"zones": [{"id": name, "outbound": 3, "inbound": 3} for name in ids],
            "dispersion": rng.choice([0.05, 0.3])}


def boxes(rng, ids):
    return {"types": [{"id": "crate", "length": 4, "width": 3, "height": 2}],
            "trailers": [{"length": 12, "width": 6, "height": 4}],
            "orders": [{"order": f"order {n}", **some_pair(rng, ids), "box": "crate",
                        "count": rng.randint(1, 30), "orders_per_week": 2} for n in range(2)]}


def tours(rng, ids):
    return {"hubs": rng.sample(ids, 2), "epoch": rng.choice([8, 24]), "part_loads": [
        {**some_pair(rng, ids), "size": rng.uniform(0.05, 1), "per_week": 6} for _ in range(5)]}


def warehouses(rng, ids):
    return {"plant": rng.choice(ids), "sites": [{"id": name} for name in rng.sample(ids, 2)],
            "customers": [{"id": name, "demand": rng.uniform(1, 6), "sd": 1} for name in ids],
            "plan": rng.choice(["joint", "sequential"]), "holding_cost": 5, "max_order": 26,
            "order_cost": 60, "truck_capacity": 20, "service_time": 0.5}


def terminals(rng, ids):
    return {"origin": rng.choice(ids), "emergency_cost": 900, "stop_time": 0.5, "dock_time": 1,
            "siting": rng.choice(["given", "mean_costs", "daily_costs"]), "sampled_days": 5,
            "sites": [{"id": name, "cost_per_day": 50, "capacity": 25} for name in ids[-2:]],
            "customers": [{"id": name, "demand": rng.uniform(1, 10)} for name in ids]}


def air_cargo(rng, ids):
    return {"depot": rng.choice(ids), "fallback_cost": 3000, "dispatch_at": 6, "book_until": 9,
            "max_duration": 20, "loading_time": 0.25, "trucks": 2,
            "orders": [{"origin": name, "per_week": 3} for name in ids],
            "flights": [{"id": f"F{n}", "airport": name, "cutoff": f"{rng.randint(14, 28)} h",
                         "cost": rng.randint(50, 200)} for n, name in enumerate(ids[:2])],
            "delays": [{"flight": "F0", "delay": 2, "probability": 0.5}],
            "delay_notice": rng.choice([4, "never"])}


def outages(rng, ids):
    return {"every": 150, "length": rng.choice([5, {"dist": "exponential", "mean": 20}]),
            "shocks": [{"place": rng.choice(ids), "radius": 200, "every": 300, "length": 30}],
            "max_wait": rng.choice([0, 6, "forever"]), "reroute": rng.random() < 0.7}


def renewals(rng, ids):
    return {"life": {"shape": 3, "scale": 2500}, "every": "1 week", "cost": 800, "shop_time": 4,
            "repair_time": 8, "planned_life": rng.choice([2000, "until_failure"])}


MAKERS = {maker.__name__: maker for maker in (
    traffic, flows, boxes, tours, warehouses, terminals, air_cargo, outages, renewals)}
