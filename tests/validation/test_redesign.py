"""Designing the network again during a run."""
import numpy as np
import pytest

from invariants import sound_runs
from tlsim import changed, means

PLACES = [{"id": name, "x": x, "y": y} for name, x, y in [
    ("Hub", 0, 0), ("E1", 200, 0), ("East", 400, 0), ("N1", 0, 200), ("North", 0, 400)]]
SHIFT_HOUR = 4 * 168


def both_ways(end, **when):
    return [{"origin": a, "destination": b, "loads_per_week": 40, **when}
            for a, b in [("Hub", end), (end, "Hub")]]


# The freight turns from east to north.
SHIFTING = {
    "geography": {"places": PLACES},
    "demand": {"lanes": both_ways("East", ends=SHIFT_HOUR) + both_ways("North", starts=SHIFT_HOUR)},
    "fleet": {"drivers": 60},
    "network": {
        "mode": "hybrid", "candidates": [place["id"] for place in PLACES],
        "max_local_distance": 50, "max_lane_distance": 250, "return_wait": 2,
        "design": {"relay_cost_per_week": 3000, "every": "1 week", "smoothing": 1,
                   "opening_cost": 700, "closing_cost": 300,
                   "cost_per_distance": {"local": 2, "lane": 2, "direct": 3}}},
    "run": {"length": "10 weeks", "replications": 1},
}


def hop_ends(run, start, end):
    hops = run.legs[(run.legs.kind == b"hop") & (run.legs.start > start) & (run.legs.start < end)]
    return {run.name(place) for place in hops.destination}


def test_relays_follow_the_freight_and_each_change_is_paid_for(tlsim):
    (run,) = sound_runs(tlsim, SHIFTING)
    assert hop_ends(run, 0, SHIFT_HOUR) == {"Hub", "E1", "East"}
    assert hop_ends(run, 7 * 168, np.inf) == {"Hub", "N1", "North"}
    assert (run.metrics["relays_opened"], run.metrics["relays_closed"]) == (2, 2)
    assert run.metrics["relay_cost"] == pytest.approx(3 * 3000 * 10 + 2 * 700 + 2 * 300)
    assert run.metrics["transfers"] > 20


def test_a_redesign_knows_only_the_loads_seen_so_far(tlsim):
    (run,) = sound_runs(tlsim, SHIFTING)
    assert "N1" not in hop_ends(run, 0, SHIFT_HOUR + 168)


def test_loads_under_way_finish_their_route_through_relays_that_have_closed(tlsim):
    # Too few drivers, so that trailers are still queued in the east when its relays close.
    (run,) = sound_runs(tlsim, changed(SHIFTING, {
        "fleet.drivers": 7, "run.length": "until_delivered",
        "demand.lanes": both_ways("East", ends=SHIFT_HOUR)
        + both_ways("North", starts=SHIFT_HOUR, ends=2 * SHIFT_HOUR)}))
    assert run.metrics["relays_closed"] >= 2 and "E1" in hop_ends(run, SHIFT_HOUR + 200, np.inf)
    assert run.metrics["loads_delivered"] == run.metrics["loads_offered"]
    assert set(run.loads.legs[run.loads.ready < SHIFT_HOUR]) == {4}


def test_a_change_that_costs_more_than_it_saves_is_not_made(tlsim):
    assert tlsim.means(changed(SHIFTING, {"network.design.opening_cost": 1e7}))[
        "relays_opened"] == 0


def test_a_replayed_log_is_redesigned_as_its_loads_come(tlsim):
    loads = [{"origin": a, "destination": b, "ready": hour}
             for hour in range(0, 8 * 168, 4)
             for end in ["East" if hour < SHIFT_HOUR else "North"]
             for a, b in [("Hub", end), (end, "Hub")]]
    first, second = sound_runs(tlsim, changed(SHIFTING, {
        "demand": {"loads": loads}, "run": {"replications": 2}}))
    assert hop_ends(first, 6 * 168, np.inf) == {"Hub", "N1", "North"}
    assert first.metrics["relays_opened"] == second.metrics["relays_opened"] == 2


def test_redesigns_give_the_same_values_on_any_number_of_threads(tlsim):
    one, three = (means(tlsim.run(SHIFTING, "--replications", 3, "--threads", threads)[0])
                  for threads in (1, 3))
    assert one == three


@pytest.mark.parametrize("changes, cure", [
    ({"network.relays": ["Hub"]}, "network.candidates"),
    ({"fleet.tractors": 40}, "Remove fleet.tractors"),
])
def test_what_cannot_be_redesigned_is_refused(tlsim, changes, cure):
    assert cure in tlsim("check", tlsim.write(changed(SHIFTING, changes)), status=2).stderr


def test_a_hybrid_that_closes_its_last_relay_is_not_said_to_relay_nothing(tlsim):
    (case,) = tlsim.run(changed(SHIFTING, {"network.design.opening_cost": 1e7}))
    assert means(case)["relay_drivers"] == 0 < means(case)["relayed_share"]
    assert not any("every load goes direct" in warning for warning in case["warnings"])
