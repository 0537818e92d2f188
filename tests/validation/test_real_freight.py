"""The plastics that trucks carry between the zones of the lower 48, as one carrier's freight."""
import csv

import numpy as np
from pytest import approx

from invariants import MODES, sound_runs
from tlsim import SHARED_DATA, needs_shared_data

US = SHARED_DATA / "us"
ALASKA_AND_HAWAII = ["20", "151", "159"]


def rows_of(name):
    with open(US / name, encoding="utf-8") as file:
        return list(csv.DictReader(file))


@needs_shared_data
def test_every_network_carries_the_real_flows_within_its_limits(tlsim):
    runs = sound_runs(tlsim, {
        "geography": {"places": str(US / "zones.csv"), "exclude": ALASKA_AND_HAWAII},
        "demand": {"lanes": str(US / "flows.csv"), "volume_column": "ktons_per_year",
                   "total_loads_per_week": 1000},
        "fleet": {"drivers": 1500},
        "network": {"candidates": "auto", "max_local_distance": 125, "max_lane_distance": 270},
        "run": {"length": "2 weeks", "replications": 1},
        "experiment": {"cases": {mode: {"network.mode": mode} for mode in MODES}},
    })
    flows = [row for row in rows_of("flows.csv")
             if not {row["origin"], row["destination"]} & set(ALASKA_AND_HAWAII)]
    inside_a_zone = np.average([row["origin"] == row["destination"] for row in flows],
                               weights=[float(row["ktons_per_year"]) for row in flows])
    for run in runs:
        assert run.metrics["loads_offered"] == approx(2000, rel=0.1)
        assert run.metrics["loads_delivered"] > 0.8 * run.metrics["loads_offered"]
        assert np.mean(run.loads.origin == run.loads.destination) == approx(inside_a_zone, abs=0.04)
        assert not np.any(run.legs.distance[run.legs.kind == b"hop"] > 270 + 1e-6)
        local = np.isin(run.legs.kind, [b"pickup", b"delivery"])
        assert not np.any(run.legs.distance[local] > 125 + 1e-6)
    direct, relay, _ = (run.metrics for run in runs)
    assert (direct["relayed_share"], relay["relayed_share"]) == (0, 1)
