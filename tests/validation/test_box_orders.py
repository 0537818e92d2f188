"""Orders of boxes in a run, against packings that can be worked out by hand."""
import pytest
from pytest import approx

from invariants import POLICIES, sound_runs
from tlsim import changed, means, on_a_line

# A trailer takes 8 cubes, or by weight 3 anvils, or 1 slab and 2 cubes.
BOXES = {
    "geography": {"places": on_a_line(A=0, B=100, C=400)},
    "boxes": {
        "trailers": [{"length": 4, "width": 2, "height": 1, "payload": 30}],
        "types": [{"id": name, "length": length, "width": width, "height": 1, "weight": weight}
                  for name, length, width, weight in
                  [("cube", 1, 1, 1), ("anvil", 1, 1, 10), ("slab", 3, 2, 1)]]},
    "fleet": {"drivers": 6},
    "run": {"replications": 1},
}


def line(box, count, **more):
    return {"origin": "A", "destination": "B", "box": box, "count": count, **more}


def with_orders(*orders, **changes):
    return changed(BOXES, {"boxes.orders": list(orders), **changes})


@pytest.mark.parametrize("lines, loads, volume", [
    ([("cube", 8)], 1, 8), ([("cube", 9)], 2, 9), ([("cube", 5), ("cube", 3)], 1, 8),
    ([("anvil", 7)], 3, 7), ([("slab", 4)], 4, 24), ([("slab", 4), ("cube", 8)], 4, 32)])
def test_an_order_becomes_as_many_loads_as_it_packs_into(tlsim, lines, loads, volume):
    found = tlsim.means(with_orders(*(line(*each, order="x", ready=5) for each in lines)))
    assert (found["box_orders"], found["loads_delivered"]) == (1, loads)
    assert found["loads_per_box_order"] == loads
    assert found["box_fill_share"] == approx(volume / 8 / loads)


def test_an_orders_name_may_be_retyped_and_a_row_without_one_stands_alone(tlsim):
    names = ["PO 1", "po\u00a01", "", "2"]
    found = tlsim.means(with_orders(*(line("cube", 1, order=name, ready=5) for name in names)))
    assert found["box_orders"] == 3


def test_dated_orders_are_the_loads_of_a_log(tlsim):
    times = [{"ready": "2025-03-08 09:00", "due": "2025-03-10 09:00"},
             {"ready": "2025-03-07 15:00", "due": "2025-03-07 18:00"}]
    doors = {"demand.opening_hours": "Mon-Fri 08:00-17:00", "fleet.drivers": 2}
    ordered = tlsim.means(with_orders(line("cube", 9, **times[0]), line("cube", 9, **times[1]),
                                      line("cube", 0, **times[0]), **doors))
    log = [{"origin": "A", "destination": "B", **time} for time in times * 2]
    logged = tlsim.means(changed(BOXES, {"boxes": None, "demand.loads": log, **doors}))
    for metric in ("loads_delivered", "wait_hours", "on_time_share", "total_cost"):
        assert ordered[metric] == logged[metric]


def test_recurring_orders_come_at_their_rate_in_every_case(tlsim):
    larger = {"boxes.trailers": [{"length": 4, "width": 2, "height": 3}]}
    small, large = map(means, tlsim.run(with_orders(
        line("cube", 17, orders_per_week=5), **{
            "run.length": "400 weeks", "experiment.cases": {"small": {}, "large": larger}})))
    assert small["box_orders"] == large["box_orders"] == approx(2000, abs=4 * 2000 ** 0.5)
    assert small["loads_offered"] == 3 * large["loads_offered"] == 3 * small["box_orders"]


def test_every_policy_and_network_carries_orders_soundly(tlsim):
    sound_runs(tlsim, with_orders(
        line("cube", 17, orders_per_week=3, destination="C"), line("anvil", 4, ready=30), **{
            "demand.lanes": [{"origin": "C", "destination": "A", "loads_per_week": 4}],
            "fleet.drivers": "auto", "run.length": "3 weeks", "network.relays": ["B", "C"],
            "network.max_local_distance": 125, "network.max_lane_distance": 300,
            "experiment.sweep": {"dispatch.policy": list(POLICIES),
                                 "network.mode": ["point_to_point", "relay"]}}))


@pytest.mark.parametrize("orders, words", [
    ([line("cub", 1, ready=0)], 'Did you mean "cube"?'),
    ([line("cube", 1)], "either `ready` or `orders_per_week`"),
    ([line("cube", 1, ready=0, orders_per_week=1)], "either `ready` or `orders_per_week`"),
    ([line("cube", 1, ready=5, due=4)], "not ready by then"),
    ([line("cube", 1, ready=0, order=1), line("slab", 1, ready=2, order=1)], "another `ready`"),
    ([line("cube", 1, ready=0), line("cube", 1, ready="2025-03-08")], "dates")])
def test_a_slip_is_named(tlsim, orders, words):
    assert words in tlsim("check", tlsim.write(with_orders(*orders)), status=2).stderr


@pytest.mark.parametrize("trailer, words", [
    ({"length": 2}, 'the box "slab" fits no trailer'), ({"count": 1}, "the trailers ran out")])
def test_an_order_that_cannot_be_packed_is_refused(tlsim, trailer, words):
    scenario = with_orders(line("slab", 2, ready=0))
    scenario["boxes"]["trailers"][0].update(trailer)
    assert words in tlsim("check", tlsim.write(scenario), status=2).stderr
