"""tlsim export."""
import csv
import io
import math

import h5py
import pytest

from tlsim import SHUTTLE, changed

SWEEP = changed(SHUTTLE, {"experiment.sweep": {"fleet.drivers": [1, 2],
                                               "demand.loading_time": ["30 min", "1 h"]}})


def export(tlsim, *options):
    return list(csv.DictReader(io.StringIO(tlsim("export", tlsim.results, *options).stdout)))


def test_every_value_is_one_row_and_reads_back_exactly(tlsim):
    tlsim.run(SWEEP)
    rows = export(tlsim)
    assert list(rows[0]) == ["case", "family", "demand.loading_time", "demand.loading_time_hours",
                             "fleet.drivers", "replication", "metric", "value", "unit"]
    assert list(rows[0].values())[:6] == [
        "drivers=1, loading_time=30 min", "base", "30 min", "0.5", "1", "1"]
    with h5py.File(tlsim.results) as file:
        stored = {(case, str(r + 1), metric): value for case, group in file["cases"].items()
                  for metric, column in group["metrics"].items()
                  for r, value in enumerate(column[()])}
    assert len(rows) == len(stored) and any(value < 0 for value in stored.values())
    for row in rows:
        value = stored.pop((row["case"], row["replication"], row["metric"]))
        assert row["value"] == "" if math.isnan(value) else float(row["value"]) == value


def test_traces_name_places_and_pools_and_weeks_are_numbered(tlsim):
    tlsim.run(changed(SHUTTLE, {"demand.total_loads_per_week": 400, "fleet.drivers": 20,
                                "run.replications": 2}), "--trace")
    legs = export(tlsim, "--table", "legs")
    with h5py.File(tlsim.results) as file:
        stored = file["cases/base/replications/2/legs"][()]
    second = [leg for leg in legs if leg["replication"] == "2"]
    assert len(second) == len(stored) > 5000
    assert [(leg["origin"], leg["kind"], float(leg["end"])) for leg in second] == [
        ("AB"[leg["origin"]], leg["kind"].decode(), leg["end"]) for leg in stored]
    driver = export(tlsim, "--table", "drivers")[0]
    assert (driver["home"], driver["pool"]) == ("A", "over_the_road")
    assert [row["week"] for row in export(tlsim, "--table", "weekly")] == list("12345678") * 2
    assert export(tlsim, "--table", "pools")[0]["pool"] == "over_the_road"
    assert export(tlsim, "--table", "lanes")[0]["destination"] == "B"
    assert tlsim("export", tlsim.results, "--table", "links").stdout.startswith("case,kind,")


def test_text_that_starts_like_a_formula_stays_text(tlsim):
    names = ["=1+1", "+cmd", "-2+3", "@SUM(A1)", "\t=1", " =1", "-5", 'say "hi", then\ngo', "a;=1"]
    tlsim.run(changed(SHUTTLE, {
        "experiment.cases": {name: {} for name in names},
        "geography.places": [{"id": "=A", "x": -3.5, "y": 0}, {"id": "B", "x": 100, "y": 0}],
        "demand.lanes": [{"origin": "=A", "destination": "B", "loads_per_week": 14}]}))
    places = export(tlsim, "--table", "places")[::2]
    assert [row["case"] for row in places] == ["'" + name for name in names[:6]] + names[6:]
    assert (places[0]["id"], places[0]["x"]) == ("'=A", "-3.5")


def test_a_file_is_overwritten_only_with_force_and_the_results_never(tlsim):
    tlsim.run(SHUTTLE)
    target = tlsim.folder / "out.csv"
    target.write_text("precious")
    tlsim("export", tlsim.results, "-o", target, status=2)
    tlsim("export", tlsim.results, "-o", target, "--force", "--table", "nothing", status=2)
    assert target.read_text() == "precious"
    written = tlsim.json("export", tlsim.results, "-o", target, "--force")
    assert target.read_text() == tlsim("export", tlsim.results).stdout
    assert written["rows"] == len(target.read_text().splitlines()) - 1
    tlsim("export", tlsim.results, "-o", "./results.h5", "--force", status=2)
    assert h5py.is_hdf5(tlsim.results)


def test_json_has_the_same_rows(tlsim):
    tlsim.run(SHUTTLE)
    table, rows = tlsim.json("export", tlsim.results), export(tlsim)
    assert table["columns"] == list(rows[0])
    assert [row[3] for row in table["rows"]] == [
        float(row["value"]) if row["value"] else None for row in rows]


@pytest.mark.parametrize("table, hint", [("legs", "--trace"), ("weekyl", 'Did you mean "weekly"'),
                                         ("scenario", "It has metrics, ")])
def test_a_missing_table_is_refused_with_a_hint(tlsim, table, hint):
    tlsim.run(SHUTTLE)
    done = tlsim("export", tlsim.results, "--table", table, status=2)
    assert hint in done.stderr and done.stdout == ""
