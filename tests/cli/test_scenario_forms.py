"""Different ways to write the same scenario give the same answer."""
import pytest
from pytest import approx

from tlsim import SHUTTLE, changed, means, on_a_line, replay

KM_PER_MILE = 1.609344


def assert_same(tlsim, first, second, *options):
    expected = tlsim.means(first)
    assert expected["loads_delivered"] > 0
    assert tlsim.means(second, *options) == expected


@pytest.mark.parametrize("mode", ["point_to_point", "relay", "hybrid"])
def test_km_give_the_answer_of_miles(tlsim, mode):
    scenario = {
        "geography": {"places": [{"id": "Dallas", "lat": 32.78, "lon": -96.80},
                                 {"id": "Atlanta", "lat": 33.75, "lon": -84.39},
                                 {"id": "Chicago", "lat": 41.88, "lon": -87.63}]},
        "demand": {"lanes": [{"origin": "Dallas", "destination": "Atlanta", "loads_per_week": 40},
                             {"origin": "Atlanta", "destination": "Dallas", "loads_per_week": 40},
                             {"origin": "Chicago", "destination": "Dallas", "loads_per_week": 5}]},
        "fleet": {"drivers": 60},
        "network": {"mode": mode, "candidates": "auto"},
        "run": {"length": "3 weeks", "replications": 1},
    }
    miles, = tlsim.run(scenario)
    km = tlsim.means(changed(scenario, {"units": "km"}))
    # Proposed hops are of equal length, so trailers arrive together and rounding picks the first.
    # From then on the runs differ by chance, and only the design and the totals must agree.
    names = miles["metrics"] if mode == "point_to_point" else [
        "relays", "relay_drivers", "loads_offered", "loaded_distance", "cost_per_distance"]
    for name in names:
        metric = miles["metrics"][name]
        power = {"miles": 1, "USD/mile": -1}.get(metric["unit"], 0)
        if metric["mean"] is not None:
            assert km[name] == approx(metric["mean"] * KM_PER_MILE ** power, abs=1e-6,
                                      rel=1e-6 if mode == "point_to_point" else 0.02), name


@pytest.mark.parametrize("places, lanes", [
    (b"id,x,y\nA,0,0\nB,100,0\n", b"origin,destination,loads_per_week\nA,B,14\n"),
    (b"\xef\xbb\xbfID;X;Y\r\nA;0;0\r\nB;100,0;0\r\n;;\r\n", b"From\tTo\tLoads per week\rA\tB\t14"),
    ("y,id,x,note\n0,A,0,é\n0,B,1e2,\n".encode("utf-16"),
     b'origin, destination, loads_per_week\n\n"A", B ,14.0\n'),
], ids=["plain", "spreadsheet", "untidy"])
def test_tables_in_files_beside_the_scenario_equal_inline_ones(tlsim, places, lanes):
    (tlsim.folder / "study").mkdir()
    (tlsim.folder / "study/places.csv").write_bytes(places)
    (tlsim.folder / "study/lanes.csv").write_bytes(lanes)
    name = tlsim.write(changed(SHUTTLE, {"geography.places": "places.csv",
                                         "demand.lanes": "lanes.csv"}), "study/scenario.yaml")
    assert_same(tlsim, SHUTTLE, tlsim.folder / name)


@pytest.mark.parametrize("spelling", ["90 min", "1.5h", "1.5 hours", "0.0625 days",
                                      {"dist": "constant", "value": "90 minutes"}], ids=str)
def test_a_duration_may_have_any_unit(tlsim, spelling):
    assert_same(tlsim, changed(SHUTTLE, {"demand.loading_time": 1.5}),
                changed(SHUTTLE, {"demand.loading_time": spelling}))


def test_a_key_may_be_nested_dotted_set_or_changed_by_a_case(tlsim):
    nested = changed(SHUTTLE, {"demand.loading_time": {"dist": "exponential", "mean": 2}})
    other = changed(nested, {"demand.loading_time.mean": 9})
    assert_same(tlsim, nested, {**SHUTTLE, "demand.loading_time": nested["demand"]["loading_time"]})
    assert_same(tlsim, nested, other, "--set", "demand.loading_time.mean=2 h")
    assert_same(tlsim, nested, changed(other, {
        "experiment.cases": {"only": {"demand.loading_time.mean": 2}}}))
    assert_same(tlsim, SHUTTLE, nested, "--set", "demand.loading_time=null")


def test_what_one_case_changes_does_not_reach_the_next(tlsim):
    cases = tlsim.run(changed(SHUTTLE, {"experiment.cases": {
        "first": {}, "fast": {"geography.speed": 70}, "again": {}}}))
    first, fast, again = map(means, cases)
    assert first == again != fast


def test_any_volume_is_rescaled_to_the_total(tlsim):
    assert_same(tlsim, SHUTTLE, changed(SHUTTLE, {"demand": {
        "lanes": [{"origin": "A", "destination": "B", "tons": 2048}],
        "volume_column": "tons", "total_loads_per_week": 14}}))


@pytest.mark.parametrize("geography", [
    {"places": on_a_line(A=0, B=80), "road_factor": 1.25},
    {"places": on_a_line(A=0, B=1),
     "distances": [{"origin": "B", "destination": "A", "miles": 100}]},
    {"places": [{"id": "A"}, {"id": "B"}, {"id": "M"}],
     "distances": [{"origin": "A", "destination": "M", "distance": 30},
                   {"origin": "B", "destination": "M", "distance": 70}]},
], ids=["road factor", "table", "chain"])
def test_a_distance_may_come_from_a_factor_a_table_or_a_chain(tlsim, geography):
    assert_same(tlsim, SHUTTLE, changed(SHUTTLE, {"geography": geography}))


def test_an_excluded_place_takes_its_lanes_with_it(tlsim):
    assert_same(tlsim, SHUTTLE, changed(SHUTTLE, {
        "geography": {"places": on_a_line(C=900, A=0, B=100), "exclude": ["C"]},
        "demand.lanes": [{"origin": "C", "destination": "A", "loads_per_week": 5},
                         *SHUTTLE["demand"]["lanes"]]}))


def test_dates_in_any_order_equal_hours_from_the_first_midnight(tlsim):
    places = SHUTTLE["geography"]["places"]
    assert_same(tlsim, replay(places, [("A", "B", 8.5), ("B", "A", 54)]),
                replay(places, [("B", "A", "2024-03-01T06:00"), ("A", "B", "2024-02-28 08:30")]))


def test_lanes_with_a_count_run_until_all_is_delivered(tlsim):
    got = tlsim.means(changed(SHUTTLE, {"run.length": None, "demand.lanes": [
        {"origin": "A", "destination": "B", "loads_per_week": 500, "count": 25}]}))
    assert (got["loads_delivered"], got["loads_open"], got["loaded_distance"]) == (25, 0, 2500)


def test_ids_that_look_like_numbers_or_keywords_stay_text(tlsim):
    assert tlsim.means("""
        geography:
          places: [{id: 007, x: 0, y: 0}, {id: 7, x: 10, y: 0}, {id: NO, x: 30, y: 0},
                   {id: 7.0, x: 70, y: 0}]
        demand:
          loads: [{origin: 007, destination: 7, ready: 0}, {origin: NO, destination: 7.0, ready: 0}]
        fleet: {drivers: 1, homes: [007]}
        """)["loaded_distance"] == 50
