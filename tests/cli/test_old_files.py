"""A kept results file of format 1, which every later tlsim must open."""
from pathlib import Path

import h5py
import pytest

from tlsim import means

KEPT = Path(__file__).with_name("format-1")
RESULTS = KEPT / "results.h5"


def stored(path):
    with h5py.File(RESULTS) as file:
        assert file.attrs["format_version"] == 1
        return file[path][:]


def test_summary_gives_the_means_of_the_stored_values(tlsim):
    cases = tlsim.json("summary", RESULTS)["cases"]
    assert [case["name"] for case in cases] == ["direct", "relay"]
    for case in cases:
        assert means(case)["total_cost"] == pytest.approx(
            stored(f"cases/{case['name']}/metrics/total_cost").mean())
    assert "Cost per load" in tlsim("summary", RESULTS, "--all").stdout


def test_compare_gives_the_difference_of_the_stored_values(tlsim):
    found, = tlsim.json("compare", RESULTS, "--all")["comparisons"]
    paired = stored("cases/relay/metrics/total_cost") - stored("cases/direct/metrics/total_cost")
    assert found["metrics"]["total_cost"]["difference"] == pytest.approx(paired.mean())


@pytest.mark.parametrize("table", ["weekly", "pools", "loads", "legs", "drivers", "duty"])
def test_export_gives_every_stored_row(tlsim, table):
    rows = sum(len(stored(f"cases/{case}/replications/{number}/{table}"))
               for case in ("direct", "relay") for number in (1, 2))
    assert len(tlsim.json("export", RESULTS, "--table", table)["rows"]) == rows > 0


def test_the_inputs_come_out_as_they_went_in_and_still_run(tlsim):
    tlsim("rerun", RESULTS, "--extract", "out")
    for name in ("scenario.yaml", "lanes.csv"):
        assert (tlsim.folder / "out" / name).read_bytes() == (KEPT / name).read_bytes()
    assert len(tlsim.run(tlsim.folder / "out/scenario.yaml")) == 2
