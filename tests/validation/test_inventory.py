"""Inventory routing, against published values, brute force and the theory of reorder points."""
import functools
import itertools
import json
import math
import random

import numpy as np
import pytest
import yaml
from scipy import integrate, stats

from invariants import sound_runs
from tlsim import ROOT, changed

PUBLISHED = ROOT / "scenarios" / "inventory" / "problem.yaml"


def problem(sites, customers, **keys):
    """Rows carry their own x and y."""
    def without_points(rows):
        return [{key: row[key] for key in row if key not in ("x", "y")} for row in rows]
    places = [{key: row[key] for key in ("id", "x", "y")} for row in sites + customers]
    return {"geography": {"places": places, "speed": 1},
            "warehouses": {"sites": without_points(sites), "customers": without_points(customers),
                           "cost_per_hour": 1, "stockout_z": 1.96, "overflow_z": 1.96,
                           "lead_days": 2, "service_time": 10, **keys}}


WORKED = problem(
    [dict(id="A", x=0, y=0, holding_cost=0.3, order_cost=450, storage=600, max_order=2000),
     dict(id="B", x=60, y=0, holding_cost=0.6, order_cost=900, storage=2000, max_order=300,
          inbound_cost=0.1)],
    [dict(id=str(i + 1), x=x, y=y, demand=demand, variance=variance)
     for i, (x, y, demand, variance) in enumerate(
         [(30, 0, 40, 400), (50, 20, 40, 400), (20, -10, 50, 625), (40, 0, 50, 625),
          (80, -20, 20, 100), (60, -20, 30, 225)])],
    truck_capacity=100, max_route_time=70)


def solve(tlsim, case, *options, status=0):
    done = tlsim("solve", "inventory", tlsim.write(case), "--json", *options, status=status)
    return json.loads(done.stdout)


class Oracle:
    """The model's formulas, and every plan tried."""

    def __init__(self, case):
        self.keys = case["warehouses"]
        self.sites = {row["id"]: {**self.keys, **row} for row in self.keys["sites"]}
        self.customers = {row["id"]: row for row in self.keys["customers"]}
        self.points = {row["id"]: (row["x"], row["y"]) for row in case["geography"]["places"]}
        self.roads = {(row["origin"], row["destination"]): row["distance"]
                      for row in case["geography"].get("distances", [])}

    def leg(self, *ends):
        return self.roads.get(ends) or math.dist(*map(self.points.get, ends))

    def total(self, served, column):
        return sum(self.customers[c][column] for c in served)

    def route(self, home, stops):
        site = self.sites[home]
        hours = sum(map(self.leg, (home, *stops), stops)) + site["service_time"] * len(stops)
        fits = (self.total(stops, "demand") <= site["truck_capacity"]
                and hours <= site.get("max_route_time", math.inf))
        return hours + self.leg(stops[-1], home) if fits else math.inf

    def stock(self, home, served):
        site, demand = self.sites[home], self.total(served, "demand")
        if demand < site.get("min_throughput", 0):
            return math.inf
        if not served:
            return 0
        sd = math.hypot(math.sqrt(site["lead_days"] * self.total(served, "variance")),
                        demand * site.get("lead_sd_days", 0))
        size = min(math.sqrt(2 * site["order_cost"] * demand / site["holding_cost"]),
                   site["max_order"], site["storage"] - 2 * 1.96 * sd)
        return math.inf if size <= 0 else (
            (site.get("inbound_cost", 0) + site["order_cost"] / size) * demand
            + site["holding_cost"] * (size / 2 + 1.96 * sd))

    def price(self, routes):
        assert sorted(c for route in routes for c in route["stops"]) == sorted(self.customers)
        return sum(self.route(route["warehouse"], route["stops"]) for route in routes) + sum(
            self.stock(home, [c for r in routes if r["warehouse"] == home for c in r["stops"]])
            for home in self.sites)

    @functools.cache
    def routing(self, home, served):
        return min((self.route(home, stops)
                    + self.routing(home, tuple(c for c in served if c not in stops))
                    for size in range(len(served))
                    for stops in itertools.permutations(served, size + 1) if served[0] in stops),
                   default=0)

    def optimum(self):
        def cost(homes, home):
            served = tuple(c for c, own in zip(self.customers, homes) if own == home)
            return self.routing(home, served) + self.stock(home, served)
        return min(sum(cost(homes, home) for home in self.sites)
                   for homes in itertools.product(self.sites, repeat=len(self.customers)))


def random_problem(seed, count):
    draw = random.Random(seed)

    def place(name):
        return dict(id=name, x=draw.randrange(60), y=draw.randrange(60))
    sites = [dict(place(f"W{w}"), holding_cost=draw.uniform(0.1, 1), inbound_cost=draw.random(),
                  order_cost=draw.choice([20, 400]), storage=draw.choice([90, 150, 2000]),
                  max_order=draw.choice([80, 2000]), lead_sd_days=draw.choice([0, 0.2]),
                  min_throughput=draw.choice([0, 0, 40]), truck_capacity=draw.choice([45, 100]),
                  **draw.choice([{}, {"max_route_time": 60}, {"max_route_time": 90}]))
             for w in range(draw.randint(1, 3))]
    case = problem(sites, [dict(place(f"C{c}"), demand=draw.randint(5, 40),
                                variance=draw.randrange(200)) for c in range(count)])
    if seed % 2:
        case["geography"]["distances"] = [
            {"origin": a, "destination": b, "distance": draw.uniform(5, 60)}
            for a, b in itertools.permutations(Oracle(case).points, 2)]
    return case


def test_the_worked_example_has_its_known_optimum(tlsim):
    found = solve(tlsim, WORKED)
    assert found["status"] == "optimal"
    assert found["objective"] == pytest.approx(957.7845, abs=1e-3)
    assert sorted((r["warehouse"], *sorted(r["stops"])) for r in found["routes"]) == [
        ("A", "1", "4"), ("A", "2"), ("A", "3"), ("B", "5", "6")]
    assert [site[key] for site in found["warehouses"] for key in ("order_quantity", "reorder_point")
            ] == pytest.approx([348.9975, 485.5012, 300, 149.9704], abs=1e-3)
    assert found["sequential"]["cost"] == pytest.approx(1030.4699, abs=1e-3)
    assert found["sequential"]["saving"] == pytest.approx(0.0705, abs=1e-4)
    for key, value, cost in ("truck_capacity", 80, 1017.7845), ("max_route_time", None, 775.6141):
        varied = changed(WORKED, {f"warehouses.{key}": value})
        assert solve(tlsim, varied)["objective"] == pytest.approx(cost, abs=1e-3)


def test_the_published_plan_costs_what_was_published_and_the_search_beats_it(tlsim):
    found = tlsim.json("solve", "inventory", PUBLISHED)
    assert found["given"]["cost"] == pytest.approx(5984.98, abs=0.01)
    assert found["given"]["costs"] == pytest.approx(
        {"routing": 2347.67, "ordering": 1624.25, "holding": 2013.05, "inbound": 0}, abs=0.01)
    assert found["objective"] < 4200


@pytest.mark.parametrize("seed", range(30))
def test_both_methods_agree_with_brute_force(tlsim, seed):
    case = random_problem(seed, 5)
    oracle = Oracle(case)
    best = oracle.optimum()
    if best == math.inf:
        assert solve(tlsim, case, status=2)["status"] == "infeasible"
        return
    for method in "exact", "search":
        found = solve(tlsim, case, "--method", method)
        assert (found["objective"], oracle.price(found["routes"])) == pytest.approx((best, best))


def test_a_generated_problem_gets_the_same_sound_plan_each_time(tlsim):
    case = yaml.safe_load(tlsim("generate", "inventory", "--customers", 20, "--class", "R").stdout)
    first, second = solve(tlsim, case), solve(tlsim, case)
    assert first["routes"] == second["routes"]
    assert Oracle(case).price(first["routes"]) == pytest.approx(first["objective"])
    cut = solve(tlsim, case, "--time-limit", 0)
    assert cut["time_limit_reached"]
    assert Oracle(case).price(cut["routes"]) == pytest.approx(cut["objective"])


def own_plan(*routes):
    return {"warehouses.routes": [{"route": i, "warehouse": home, "customer": stop}
                                  for i, (home, *stops) in enumerate(routes) for stop in stops]}


@pytest.mark.parametrize("changes, words", [
    ({"warehouses.max_route_time": 38}, 'customer "1" cannot be served within'),
    ({"warehouses.truck_capacity": 45}, 'customer "3" has more demand than a truck'),
    ({"warehouses.min_throughput": 200}, 'warehouse "B" is left with less demand'),
    ({"warehouses.stockout_z": 90}, 'customer "1" needs more safety stock'),
    ({"warehouses.stockout_risk": 0.95}, "at most 0.5"),
    ({"warehouses.sites": [{"id": "A", "order_cost": 1}]}, "needs a `holding_cost`"),
    ({"warehouses.sites": [{"id": "A", "holding_cost": 1}]}, "costs this warehouse nothing"),
    ({"warehouses.customers": [{"id": "1", "demand": 5}]}, "needs the `sd`"),
    ({"warehouses.customers": [{"id": "1", "demand": 5, "sd": 1}] * 2}, '"1" is listed twice'),
    (own_plan("A14", "A2", "A3", "B6"), "on none of warehouses.routes"),
    (own_plan("A14", "A2", "A3", "B651"), '"1" is visited twice'),
    ({"warehouses.routes": [{"route": "", "warehouse": "A", "customer": "1"}]}, "has no `route`"),
    (own_plan("A143", "A2", "B65"), 'starts with "1" carries 140 a day'),
    (own_plan("A12", "A3", "A4", "A56"), 'starts with "1" takes 78.28'),
])
def test_a_fault_is_named(tlsim, changes, words):
    method = "given" if "warehouses.routes" in changes else "auto"
    assert words in tlsim("solve", "inventory", tlsim.write(changed(WORKED, changes)),
                          "--method", method, status=2).stderr


# The plant is 2.5 days away and trucks abound, so an order always arrives after two more mornings.
DEPOT = {
    "geography": {"places": [{"id": "P", "x": -3000, "y": 0}, {"id": "W", "x": 0, "y": 0},
                             {"id": "C", "x": 50, "y": 0}]},
    "warehouses": {"plant": "P", "sites": [{"id": "W"}], "holding_cost": 0.5, "order_cost": 900,
                   "inbound_cost": 2, "max_order": 400, "storage": 650, "truck_capacity": 120,
                   "customers": [{"id": "C", "demand": 100, "sd": 20}], "lead_days": 2,
                   "stockout_z": 1, "overflow_z": 0, "cost_per_distance": 0.1},
    "fleet": {"drivers": 12, "homes": ["P", "W"], "hours_of_service": "none",
              "when_idle": "go_home"},
    "run": {"warmup": "2 weeks", "length": "10 years", "replications": 10},
}


def test_with_a_fixed_lead_time_stock_behaves_as_theory_says(tlsim):
    """The position after ordering is uniform on (R, R + Q], and independent of later demand."""
    size, point = 400, 200 + 20 * math.sqrt(2)

    def excess(level, days):
        z = (level - 100 * days) / (20 * math.sqrt(days))
        return 20 * math.sqrt(days) * (stats.norm.pdf(z) - z * stats.norm.sf(z))

    def owed(days):
        return integrate.quad(excess, point, point + size, args=(days,))[0] / size

    def on_hand(days):
        return point + size / 2 - 100 * days + owed(days)

    # An order is placed this far below the reorder point.
    under = np.linspace(0, 200, 2001)
    weights = stats.norm.sf(under, 100, 20)
    lead_demand = stats.norm(200, 20 * math.sqrt(2))
    # At a morning, three days' demand has left since the last order that has arrived. Half a day
    # later the next one's may come, and owed goods still stand in the warehouse.
    stock = (on_hand(3) + point + size / 2 - 200 + owed(3)) / 2
    extra_trips = stats.norm.sf(120, 100, 20)

    got = tlsim.means(DEPOT)
    assert got["stock_lead_hours"] == pytest.approx(60)
    assert got["stock_orders"] / 3652.5 == pytest.approx(100 / size, rel=0.005)
    assert got["fill_rate"] == pytest.approx(1 - (owed(3) - owed(2)) / 100, abs=0.003)
    assert got["stockout_share"] == pytest.approx(
        np.average(lead_demand.sf(point - under), weights=weights), abs=0.015)
    assert got["stock_on_hand"] == pytest.approx(stock, rel=0.01)
    assert got["stock_cost"] / 3652.5 == pytest.approx(200 + 225 + 0.5 * stock, rel=0.005)
    assert got["planned_supply_cost_per_day"] == pytest.approx(
        10 + 200 + 1500 / 4 + 0.5 * (size / 2 + point - 200))

    safe = tlsim.means(changed(DEPOT, {"warehouses.lead_days": 4, "warehouses.storage": 570}))
    assert safe["fill_rate"] == pytest.approx(1, abs=1e-4)
    assert safe["route_overflow_share"] == pytest.approx(extra_trips, abs=0.006)
    assert safe["storage_overflow_share"] == pytest.approx(
        np.average(lead_demand.cdf(440 - under + 400 - 570), weights=weights), abs=0.015)


def test_steady_demand_costs_what_was_planned(tlsim):
    steady = changed(DEPOT, {"warehouses.customers": [{"id": "C", "demand": 100, "sd": 0}],
                             "warehouses.lead_days": 3, "warehouses.holding_cost": 1e-6,
                             "run.length": "400 days", "run.replications": 1})
    got = tlsim.means(steady)
    assert got["supply_cost_per_day"] == pytest.approx(got["planned_supply_cost_per_day"])
    assert (got["fill_rate"], got["stockout_share"], got["route_overflow_share"]) == (1, 0, 0)


REGION = changed(WORKED, {
    "geography.speed": 40, "warehouses.service_time": 0.5, "warehouses.max_route_time": 4,
    "geography.places": WORKED["geography"]["places"] + [{"id": "P", "x": -500, "y": 0},
                                                         {"id": "R", "x": -250, "y": 0}],
    "warehouses.plant": "P", "warehouses.cost_per_hour": None, "demand.loading_time": 1,
    "fleet.drivers": "auto", "run.length": "3 weeks", "run.warmup": "3 days",
    "run.replications": 1})


@pytest.mark.parametrize("changes", [
    *({"dispatch.policy": policy} for policy in ("nearest", "assignment", "stable")),
    {"network.mode": "relay", "network.relays": ["P", "R", "A"], "fleet.hours_of_service": "eu"},
    {"warehouses.plan": "given", **own_plan("A14", "A2", "A3", "B65")},
], ids=str)
def test_runs_with_warehouses_are_sound(tlsim, changes):
    for run in sound_runs(tlsim, changed(REGION, changes)):
        assert run.metrics["stock_orders"] > 0


def test_threads_change_nothing(tlsim):
    case = changed(REGION, {"run.replications": 3, "fleet.drivers": 12})
    case["renewals"] = {"life": {"shape": 2, "scale": 3000}, "reliability": 0.7, "every": "2 days"}
    assert tlsim.means(case, "--threads", 1) == tlsim.means(case, "--threads", 3)


def test_too_few_trucks_lengthen_lead_times_and_empty_the_shelves(tlsim):
    few, many = (tlsim.means(changed(DEPOT, {"fleet.drivers": drivers, "run.length": "1 year"}))
                 for drivers in (1, 12))
    assert few["stock_lead_hours"] > 2 * many["stock_lead_hours"]
    assert few["fill_rate"] < 0.5 < many["fill_rate"]
