"""`tlsim solve flows`, against the published network and the model's own conditions, which are
worked out here from the paper's formulas."""
import csv
import itertools
import json
import math
import random
from collections import Counter

import numpy
import pytest
import yaml
from pytest import approx
from scipy.optimize import linprog

from tlsim import ROOT, SHARED_DATA, changed, needs_shared_data, on_a_line

NETWORK_1 = yaml.safe_load((ROOT / "scenarios" / "flows" / "problem.yaml").read_text())


def zones(**totals):
    return [{"id": name, "outbound": out, "inbound": back} for name, (out, back) in totals.items()]


def regions(totals, **flows):
    places = on_a_line(**{zone["id"]: 100 * i * i for i, zone in enumerate(totals)})
    return {"geography": {"places": places}, "flows": {"zones": totals, **flows}}


THREE = regions(zones(A=(10, 5), B=(8, 9), C=(4, 8)))


def solve(tlsim, problem, *options):
    return tlsim.json("solve", "flows", tlsim.write(problem), *options)


def flows_of(answer):
    return {(lane["origin"], lane["destination"]): lane["flow"] for lane in answer["lanes"]}


def check_totals(totals, answer):
    for column, end in (("outbound", "origin"), ("inbound", "destination")):
        sums = Counter()
        for lane in answer["lanes"]:
            sums[lane[end]] += lane["flow"]
        assert [sums[zone["id"]] for zone in totals] == approx([zone[column] for zone in totals])


def check_gravity(answer, log_pulls):
    """The log of each flow over its pull is a term of its origin plus one of its destination."""
    flows = flows_of(answer)
    ends = sorted({end for pair in flows for end in enumerate(pair)})
    terms = numpy.array([[pair[side] == name for side, name in ends] for pair in flows], float)
    logs = numpy.array([math.log(flow) - log_pulls[pair] for pair, flow in flows.items()])
    assert terms @ numpy.linalg.lstsq(terms, logs, rcond=None)[0] == approx(logs, abs=1e-5)


def test_network_1_is_reproduced(tlsim):
    answer = solve(tlsim, NETWORK_1)
    assert (answer["status"], answer["objective"]) == ("optimal", approx(1852.8036, abs=1e-4))
    assert answer["bound"] == approx(answer["objective"])
    assert list(flows_of(answer).values()) == approx([21.0283, 23.9717, 13.9717, 36.0283], abs=1e-4)
    assert [link["volume"] for link in answer["links"]] == approx(
        [26.1938, 18.8062, 30.5575, 25.4889, 20.1473, 27.4651, 21.8987, 17.9540], abs=1e-4)
    assert {tuple(route["links"]): route["flow"]
            for route in answer["lanes"][1]["routes"]} == approx(
        {(1, 5): 7.1623, (2, 7): 10.5898, (1, 3, 6, 8): 2.9432, (1, 4, 8): 3.2765}, abs=1e-4)
    plain = solve(tlsim, NETWORK_1, "--set", "flows.route_choice=logit")
    assert list(flows_of(plain).values()) == approx([18.6473, 26.3527, 16.3527, 33.6473], abs=1e-4)


def test_an_early_stop_still_meets_the_totals(tlsim):
    answer = solve(tlsim, NETWORK_1, "--time-limit", 0)
    assert answer["status"] == "feasible" and answer["time_limit_reached"]
    assert answer["bound"] < answer["objective"]
    assert sum(flows_of(answer).values()) == approx(95)


def all_routes(links, at, destination, seen=()):
    if at == destination:
        yield ()
        return
    for number, link in enumerate(links, 1):
        if link["from"] == at and link["to"] not in seen:
            for rest in all_routes(links, link["to"], destination, (*seen, at)):
                yield number, *rest


def log_weights(links, routes, costs, theta, paired):
    if not paired or len(routes) == 1:
        return -theta * costs

    def length(numbers):
        return sum(links[number - 1]["length"] for number in numbers)

    weights = numpy.full(len(routes), -numpy.inf)
    for k, j in itertools.permutations(range(len(routes)), 2):
        shared = length({*routes[k]} & {*routes[j]})
        b = 1 - shared / math.sqrt(length(routes[k]) * length(routes[j]))
        own, other = -theta * costs[k] / b, -theta * costs[j] / b
        weights[k] = numpy.logaddexp(
            weights[k], math.log(b) + own + (b - 1) * numpy.logaddexp(own, other))
    return weights


@pytest.mark.parametrize("seed", range(16))
def test_a_random_network_is_in_equilibrium_on_its_quickest_routes(tlsim, seed):
    draw, nodes = random.Random(seed), "ABCDxyz"
    ends = {*zip(nodes, nodes[1:] + "A"), *draw.sample(list(itertools.permutations(nodes, 2)), 12)}
    links = [{"from": a, "to": b, "length": draw.uniform(10, 99), "time": draw.uniform(0.5, 3),
              "capacity": draw.uniform(10, 60), "other_traffic": draw.choice([0, 9]),
              "alpha": draw.choice([0.15, 1]), "power": draw.choice([1, 4])}
             for a, b in sorted(ends)]
    sent = [draw.uniform(20, 40) for _ in range(4)]
    totals = zones(**dict(zip(nodes, zip(sent, draw.sample(sent, 4)))))
    theta, mu, most, paired = draw.choice([0.2, 5]), draw.choice([0.1, 1]), seed % 5 + 1, seed % 4
    answer = solve(tlsim, regions(totals, links=links, dispersion=mu, route_dispersion=theta,
                                  routes_per_pair=most,
                                  route_choice="paired_logit" if paired else "logit"))
    assert answer["status"] == "optimal" and len(answer["lanes"]) == 12
    check_totals(totals, answer)
    volumes, log_pulls = Counter(), {}
    for lane in answer["lanes"]:
        routes = [tuple(route["links"]) for route in lane["routes"]]
        assert routes == sorted(all_routes(links, lane["origin"], lane["destination"]),
                                key=lambda route: sum(links[n - 1]["time"] for n in route))[:most]
        costs = numpy.array([sum(answer["links"][n - 1]["hours"] for n in r) for r in routes])
        weights = log_weights(links, routes, costs, theta, paired)
        total = numpy.logaddexp.reduce(weights)
        log_pulls[lane["origin"], lane["destination"]] = total * mu / theta
        for route, weight in zip(lane["routes"], weights):
            assert route["flow"] == approx(lane["flow"] * math.exp(weight - total), abs=1e-5)
            volumes.update(dict.fromkeys(route["links"], route["flow"]))
    for number, (link, found) in enumerate(zip(links, answer["links"]), 1):
        ratio = (volumes[number] + link["other_traffic"]) / link["capacity"]
        assert found["hours"] == approx(link["time"] * (1 + link["alpha"] * ratio ** link["power"]))
    check_gravity(answer, log_pulls)


def test_lanes_are_those_that_a_linear_program_can_use(tlsim):
    draw, names, seen = random.Random(1), "ABCD", Counter()
    for _ in range(20):
        sent = [draw.choice([1, 1, 3]) for _ in names]  # 3 against 1, 1 and 1 leaves no freedom
        totals = zones(**dict(zip(names, zip(sent, draw.sample(sent, 4)))))
        ends = draw.sample(list(itertools.permutations(names, 2)), 6)
        links = [{"from": a, "to": b} for a, b in ends]
        pairs = [pair for pair in itertools.permutations(names, 2) if any(all_routes(links, *pair))]
        rows = [[pair[side] == name for pair in pairs] for side in (0, 1) for name in names]
        sums = [zone[column] for column in ("outbound", "inbound") for zone in totals]
        most = [linprog(-unit, A_eq=rows, b_eq=sums).fun for unit in numpy.eye(len(pairs))]
        done = tlsim("solve", "flows", tlsim.write(regions(totals, links=links)), "--json",
                     status=2 * (most[0] is None))
        answer = json.loads(done.stdout)
        if most[0] is not None:
            check_totals(totals, answer)
            assert set(flows_of(answer)) == {p for p, flow in zip(pairs, most) if flow < -1e-9}
        seen[answer["status"], 0 in most] += 1
    assert set(seen) == {("infeasible", False), ("optimal", False), ("optimal", True)}


@pytest.mark.parametrize("more", [
    {"mean_haul": 210}, {"mean_haul": 90, "within_zones": True},
    {"mean_haul": 250, "links": [{"from": a, "to": b, "both_ways": True, "capacity": 9}
                                 for a, b in ("AB", "BC", "AC")]}])
def test_the_dispersion_is_found_that_gives_a_mean_haul(tlsim, more):
    totals = zones(A=(10, 5), B=(8, 9), C=(4, 8), D=(3, 3))
    problem = regions(totals, **more)
    problem["geography"]["places"][3].update(x=400, y=50)
    problem["flows"].get("links", []).append({"from": "C", "to": "D", "both_ways": 1})
    answer = solve(tlsim, problem)
    check_totals(totals, answer)
    assert sum(lane["flow"] * lane["distance"] for lane in answer["lanes"]) / 25 == approx(
        more["mean_haul"])
    again = changed(problem, {"flows.mean_haul": None, "flows.dispersion": answer["dispersion"]})
    assert flows_of(solve(tlsim, again)) == approx(flows_of(answer), abs=1e-5)


@needs_shared_data
def test_the_totals_of_132_zones_place_most_of_their_surveyed_freight(tlsim):
    def table(name):
        with open(SHARED_DATA / "us" / name) as file:
            return {(a, b): float(value) for a, b, value in list(csv.reader(file))[1:]}

    tons = {(a, b): value for (a, b), value in table("flows.csv").items() if a != b}
    miles, sent, received = table("zone-miles.csv"), Counter(), Counter()
    for (a, b), value in tons.items():
        sent[a] += value
        received[b] += value
    totals = zones(**{name: (sent[name], received[name]) for name in sorted({*sent, *received})})
    haul = sum(value * miles[pair] for pair, value in tons.items()) / sent.total()
    answer = solve(tlsim, {
        "geography": {"places": str(SHARED_DATA / "us" / "zones.csv"),
                      "distances": str(SHARED_DATA / "us" / "zone-miles.csv")},
        "flows": {"zones": totals, "mean_haul": haul}})
    check_totals(totals, answer)
    assert answer["mean_haul"] == approx(haul)
    common = sum(min(flow, tons.get(pair, 0)) for pair, flow in flows_of(answer).items())
    assert common / sent.total() > 0.55  # without regard to distance, 0.45


LINKED = {"flows.links": [{"from": a, "to": b, "both_ways": True} for a, b in ("AB", "BC")]}


@pytest.mark.parametrize("changes, words", [
    ({"flows.zones": zones(A=(10, 5), B=(8, 9))}, "send 18 and receive 14"),
    ({"flows.zones": zones(A=(10, 9), B=(1, 2))}, '"A" has freight left that cannot reach "A"'),
    ({"flows.zones": [{"id": "A", "outbound": 1}]}, "under `inbound`"),
    ({"flows.zones": zones(A=(1, 1), Z=(1, 1))}, 'no place named "Z"'),
    ({"flows.mean_haul": 5000}, "ask for less"),
    ({"flows.mean_haul": 5}, "ask for more"),
    ({"flows.mean_haul": 200, "flows.dispersion": 1}, "Keep one"),
    ({"flows.route_choice": "logit"}, "needs flows.links"),
    ({"flows.links": [{"from": "A", "to": "J"}]}, 'needs a `length`, because "J" is no place'),
    ({"flows.links": [{"from": "A", "to": "B", "time": "about 2"}]}, "is no time here"),
    ({"flows.links": [{"from": "A", "to": "B", "time": 0}]}, "time must be above 0"),
    ({"flows.links": [{"from": "A", "to": "B", "both_ways": True}]}, 'cannot reach "C"'),
    ({**LINKED, "flows.routes": [{"nodes": "A > C"}]}, 'no link leads from "A" to "C"'),
    ({**LINKED, "flows.routes": [{"nodes": "A > B > A"}]}, 'passes "A" twice'),
    ({**LINKED, "flows.routes": [{"nodes": "A"}]}, "must lead from one of flows.zones")])
def test_a_slip_is_named(tlsim, changes, words):
    assert words in tlsim("solve", "flows", tlsim.write(changed(THREE, changes)), status=2).stderr


def test_a_junction_that_leads_nowhere_is_warned_of(tlsim):
    links = [*LINKED["flows.links"], {"from": "A", "to": "C.", "length": 9, "both_ways": True}]
    for extra, warned in ([], True), ([{"from": "C.", "to": "C", "length": 1}], False):
        said = tlsim("solve", "flows", tlsim.write(changed(THREE, {"flows.links": links + extra})))
        assert ('"C." is no place' in said.stderr) == warned


def test_inbound_totals_are_scaled_on_request(tlsim):
    answer = solve(tlsim, regions(zones(A=(10, 10), B=(8, 18), C=(4, 16)), scale_inbound=True))
    check_totals(THREE["flows"]["zones"], answer)
