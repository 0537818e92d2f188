"""Random scenarios keep every invariant, and the checker would notice if they did not."""
import copy
import math
import re

import numpy as np
import pytest

from invariants import faults, random_scenario, sound_runs
from tlsim import Tlsim, changed


@pytest.mark.parametrize("seed", range(16))
def test_a_random_scenario_keeps_every_invariant_and_its_cases_see_the_same_loads(tlsim, seed):
    scenario = random_scenario(seed)
    runs = sound_runs(tlsim, scenario)
    assert len(runs[0].loads) > 0
    for run in runs:
        for column in ("origin", "destination", "ready", "due"):
            assert np.array_equal(run.loads[column], runs[0].loads[column])
        waits = run.loads.picked_up - run.loads.ready
        assert not np.any(waits > scenario["demand"].get("max_wait", math.inf) + 1e-6)


@pytest.fixture(scope="module")
def relay_run(tmp_path_factory):
    scenario = changed(random_scenario(0), {"experiment": None, "network.mode": "relay",
                                            "demand.max_wait": None, "run.warmup": None})
    return sound_runs(Tlsim(tmp_path_factory.mktemp("sound")), scenario)[0]


def a_leg_of_the_busiest(run, column):
    values = np.where(run.legs.distance > 0, run.legs[column], -1)
    rows = np.flatnonzero(values == np.bincount(values[values >= 0]).argmax())
    return rows[len(rows) // 2]


@pytest.mark.parametrize("table, row_of, column, change, found", [
    ("legs", "driver", "start", -1000, "driver .* is in two places"),
    ("legs", "driver", "origin", -1, "driver .* is in two places"),
    ("legs", "tractor", "tractor", 1, "tractor .* is in two places"),
    ("legs", "load", "load", 1, "load .* is in two places"),
    ("legs", "driver", "distance", 1, "not that between its ends"),
    ("loads", None, "delivered", math.nan, "loads_delivered is"),
    ("loads", None, "delivered", 0.1, "transit_hours is"),
    ("loads", None, "destination", 1, "not delivered by its last leg"),
    ("loads", None, "picked_up", 0.1, "not picked up by its first leg"),
    ("duty", None, "start", 1e-3, "not its driving time"),
    ("drivers", None, "home", -1, "neither starts nor ends at home"),
])
def test_a_fault_planted_in_the_trace_is_found(relay_run, table, row_of, column, change, found):
    run = copy.deepcopy(relay_run)
    rows = a_leg_of_the_busiest(run, row_of) if row_of else slice(None)
    getattr(run, table)[column][rows] += change
    assert any(re.search(found, fault) for fault in faults(run))


@pytest.mark.parametrize("metric", ["loads_open", "wait_hours", "empty_distance", "lane_distance",
                                    "circuity", "loads_in_system", "fuel_cost"])
def test_a_metric_that_is_slightly_off_is_found(relay_run, metric):
    run = copy.deepcopy(relay_run)
    run.metrics[metric] += 0.01
    assert faults(run)
