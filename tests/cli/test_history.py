"""The carrier's own history stands beside the baseline."""
import pytest

from tlsim import SHUTTLE, changed

SCENARIO = changed(SHUTTLE, {
    "demand.loading_time": 1,
    "history": {"loads_per_week": 15, "length_of_haul": 80, "pickup_to_delivery": "4 h"},
    "experiment.cases": {"today": {}, "faster": {"geography.speed": 100}},
})


def test_each_measure_given_is_set_beside_the_first_case(tlsim):
    offered = tlsim.means(SCENARIO)["loads_offered"]
    history = {row["name"]: row for row in tlsim.json("summary", tlsim.results)["history"]}
    assert {name: (row["log"], row["mean"], row["unit"]) for name, row in history.items()} == {
        "loads_per_week": (15, pytest.approx(offered / 8), "loads/week"),
        "length_of_haul": (80, 100, "miles"),
        # An hour of loading and two of driving, however long the load waited.
        "pickup_to_delivery": (4, pytest.approx(3), "hours"),
    }
    low, high = history["loads_per_week"]["ci95"]
    assert low < offered / 8 < high
    lines = tlsim("summary", tlsim.results).stdout.splitlines()
    assert "Length of haul (miles) 80.0 100.0 +25.0%".split() in [line.split() for line in lines]


def test_history_survives_a_merge_and_changes_no_result(tlsim):
    for shard in (1, 2):
        tlsim("run", tlsim.write(SCENARIO), "--shard", f"{shard}/2", "-o", f"{shard}.h5")
    merged = tlsim.json("merge", "-o", "all.h5", "1.h5", "2.h5")
    assert len(merged["history"]) == 3
    assert tlsim.run(changed(SCENARIO, {"history": None})) == merged["cases"]
    assert "history" not in tlsim.json("summary", tlsim.results)
