"""How `tlsim fit turnover` reads a roster, and what it prints."""
import datetime
import math
import random

import pytest
import yaml

from tlsim import ROOT

SPELLS = [(30, 1), (45, 1), (80, 0), (120, 1), (200, 0), (210, 1), (400, 0), (500, 1), (700, 0)]
LAST_DAY = datetime.date(2025, 12, 31)
EXAMPLE = ROOT / "scenarios" / "roster" / "made-up-roster.csv"


def table(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n"


def tenures(header="tenure_days,quit", marks=(0, 1), more=()):
    return table(header, [*((days, marks[quit]) for days, quit in SPELLS), *more])


def ago(days):
    return LAST_DAY - datetime.timedelta(days)


def dates(header="hire_date,leave_date", stayed="", more=()):
    rows = [(ago(days), LAST_DAY if quit else stayed) for days, quit in SPELLS]
    return table(header, [*rows, *more])


def with_column(name, values):
    return table(f"tenure_days,quit,{name}", [(*s, v) for s, v in zip(SPELLS, values)])


def fit(tlsim, roster, *options):
    return tlsim.json("fit", "turnover", tlsim.write(roster, "roster.csv"), *options)


def refusal(tlsim, roster, *options):
    done = tlsim("fit", "turnover", tlsim.write(roster, "roster.csv"), *options, status=2)
    assert done.stdout == ""
    return done.stderr


def pasted(done):
    return yaml.safe_load(done.stdout[done.stdout.index("\nturnover:"):])["turnover"]


@pytest.mark.parametrize("roster, options", [
    (tenures(marks=("No", "YES")), ""),
    (tenures(marks=("false", "True")), ""),
    (tenures(marks=("0.0", "1.0")), ""),
    (tenures("Days Employed,Left"), ""),
    (tenures("Length of service (in days),status"), ""),
    ("Driver tenure\n\n" + tenures("a,b"), "--tenure a --quit B"),
    (tenures(marks=(1, 2)), "--quit-value 2"),
    (tenures("days,active", ("yes", "no")), "--quit-value no"),
    (tenures(marks=("", "x")), "--quit-value x"),
    (tenures(marks=("Active", "Quit")), "--quit-value quit"),
    (dates(), ""),
    (dates("Hired,Left", "NULL"), ""),
    (dates("Date of Hire,Termination Date", "9999-12-31"), "--as-of 2025-12-31"),
    (dates("a,b", "2026-02-01"), "--hired a --left b --as-of 2025-12-31"),
])
def test_every_way_to_write_the_same_spells_gives_the_same_fit(tlsim, roster, options):
    assert fit(tlsim, roster, *options.split())["weibull"] == fit(tlsim, tenures())["weibull"]


@pytest.mark.parametrize("header, marks, options", [
    ("tenure,status", (1, 2), ""),
    ("tenure,active", ("yes", "no"), ""),
    ("tenure,censored", (1, 0), ""),
    ("tenure,employed", ("true", "false"), ""),
    ("tenure,is_still_here", (1, 0), "--quit is_still_here"),
    ("tenure,employment_status", (1, 0), ""),
    ("tenure,quit", ("", "yes"), ""),
    ("tenure,status", ("A", "T"), ""),
])
def test_an_unclear_quit_value_is_asked_for(tlsim, header, marks, options):
    assert "--quit-value" in refusal(tlsim, tenures(header, marks), *options.split())


@pytest.mark.parametrize("roster, options, cause", [
    (tenures(marks=(0, 0)), "", "no quits"),
    (table("hired,left", [(ago(9), ""), (ago(99), "")]), "", "no quits"),
    (tenures(), "--quit-value 2", 'no quits marked "2"'),
    (table("tenure,quit", [(5, 1), (5, 1), (2, 0)]), "", "does not converge"),
    (with_column("x", [1 - quit for _, quit in SPELLS]), "--covariates x", "monotone"),
    (with_column("x,y", [f"{i},{3 - i / 2}" for i in range(9)]), "--covariates x,y", "collinear"),
    (with_column("x", "bcabcbccb"), "--covariates x", 'roster.csv:4: nobody with x "a" quit'),
    (with_column("x", "aaaaaaaaa"), "--covariates x", "same in every row"),
    (with_column("x", "12345678?"), "--covariates x", 'roster.csv:10: x "?" is not a number'),
    (with_column("x", [""] * 9), "--covariates x", '"x" is blank in 9 of 9'),
    (with_column("x", range(9)), "--covariates nights_away=x", "nights a week"),
    (with_column("x", range(9)), "--covariates pay=x", "weekly_pay"),
    (tenures(more=[(-3, 1)]), "", "roster.csv:11: tenure_days"),
    (with_column("entry", [99] * 9), "", "roster.csv:2: tenure_days"),
    (with_column("entry_weeks", [1] * 9), "", "one unit"),
    (dates(more=[(ago(5), ago(9))]), "", "roster.csv:11: leave_date"),
    (dates(more=[(ago(5), "soon")]), "", "not a date"),
    (dates(), "--as-of 1/2/2025", "YYYY-MM-DD"),
    (dates(), "--since 2026-01-01", "--since must come before"),
    (tenures(), "--tenure tenure_days --since 2020-01-01", "--entry"),
    (tenures(), "--tenure tenure_dys", 'Did you mean "tenure_days"?'),
    (tenures(), "--covariates quit", "used twice"),
    (tenures(), "--unit months", "is in days"),
    (tenures("a,b"), "", "--tenure COLUMN --quit COLUMN"),
    ("tenure,quit\n", "", "no drivers"),
    ("", "", "empty"),
])
def test_what_cannot_be_fitted_gets_its_cause_and_no_numbers(tlsim, roster, options, cause):
    assert cause in refusal(tlsim, roster, *options.split())


@pytest.mark.parametrize("unit, a_year", [
    ("days", 365.25), ("weeks", 365.25 / 7), ("months", 12), ("years", 1)])
def test_the_annual_rate_is_one_over_the_mean_tenure_in_years(tlsim, unit, a_year):
    found = fit(tlsim, tenures(f"tenure_{unit},quit"))
    shape, scale = found["weibull"]["shape"], found["weibull"]["scale"]
    block = {"annual_rate": a_year / scale / math.gamma(1 + 1 / shape), "shape": shape}
    assert found["turnover"] == pytest.approx(block)
    assert found["observed_rate"] == pytest.approx(a_year * 5 / sum(days for days, _ in SPELLS))
    assert pasted(tlsim("fit", "turnover", "roster.csv")) == pytest.approx(block, rel=1e-3)
    assert fit(tlsim, tenures("tenure,quit"), "--unit", unit)["turnover"] == found["turnover"]


@pytest.mark.parametrize("header", ["tenure", "tenure_workdays"])
def test_an_unknown_unit_is_asked_for_and_no_rate_is_guessed(tlsim, header):
    found = fit(tlsim, tenures(f"{header},quit"), "--tenure", header)
    assert found["turnover"] is None
    assert found["weibull"] == fit(tlsim, tenures())["weibull"]
    tlsim.write(tenures(f"{header},quit"), "roster.csv")
    done = tlsim("fit", "turnover", "roster.csv", "--tenure", header)
    assert "annual_rate" not in done.stdout and "--unit" in done.stderr
    assert f'"{header}"' in done.stdout and "a quit is 1" in done.stdout


def test_rows_left_out_or_moved_are_counted(tlsim):
    found = fit(tlsim, tenures(more=[("NA", 1), (50, ""), (0, 0), (0, 1)]))
    counts = [found["roster"][key] for key in
              ["rows_read", "skipped_blank", "skipped_unobserved", "instant_quits"]]
    assert (found["rows"], counts) == (10, [13, 2, 1, 1])
    assert found["weibull"] == fit(tlsim, tenures(more=[(0.5, 1)]))["weibull"]
    assert "2 rows left out" in " ".join(found["warnings"])


def test_rows_that_lack_a_covariate_stay_in_the_plain_fit_only(tlsim):
    found = fit(tlsim, with_column("x", [3, 1, 2, 5, 4, 1, 2, "NA", ""]), "--covariates", "x")
    assert found["weibull"] == fit(tlsim, tenures())["weibull"]
    assert found["cox"] == fit(tlsim, with_column("x", "3125412"), "--covariates", "x")["cox"]
    assert found["covariates"]["rows_lacking"] == 2
    assert 'for lack of "x" (2)' in " ".join(found["warnings"])
    assert set(found["turnover"]) == {"annual_rate", "shape"}


def test_a_category_is_a_zero_or_one_for_each_level_but_the_first(tlsim):
    def effects(name, values, *options):
        found = fit(tlsim, with_column(name, values), "--covariates", name, *options)
        return {term: effect["estimate"] for term, effect in found["cox"]["effects"].items()}

    b, c = effects("b,c", ["0,1", "0,0", "1,0"] * 2 + ["0,0", "1,0", "0,1"]).values()
    assert effects("x", "cabCababc") == pytest.approx({"x=b": b, "x=c": c})
    assert effects("x", [10, 2, 3, 10, 2, 3, 2, 3, 10], "--categorical", "x") == pytest.approx(
        {"x=3": b, "x=10": c})


def test_a_leaver_who_did_not_quit_is_censored_on_leaving(tlsim):
    roster = table("hired,left,why", [(ago(d + 9), ago(9), "quit" if q else "fired")
                                      for d, q in SPELLS])
    found = fit(tlsim, roster, "--quit", "why", "--quit-value", "quit")
    assert found["weibull"] == fit(tlsim, tenures())["weibull"]


def test_since_is_an_entry_date_for_all_and_drops_earlier_leavers(tlsim):
    expected = fit(tlsim, with_column("entry", [max(0, days - 100) for days, _ in SPELLS]))
    found = fit(tlsim, dates(more=[(ago(300), ago(101))]), "--since", ago(100))
    assert found["weibull"] == expected["weibull"] != fit(tlsim, tenures())["weibull"]
    seen = dates("hired,left,seen").replace("\n", f",{ago(100)}\n").replace(f",{ago(100)}", "", 1)
    assert fit(tlsim, seen, "--entry", "seen")["weibull"] == expected["weibull"]


def simulated(first_day):
    """Ten years of hires, without those who left before the first day."""
    draw = random.Random(7)
    rows = []
    for _ in range(12000):
        hired, nights, pay = draw.randrange(3650), draw.uniform(2, 7), draw.uniform(900, 1900)
        risk = math.exp(0.1 * (nights - 5) - 0.0005 * (pay - 1400))
        left = hired - round(410 * (draw.expovariate(1) / risk) ** (1 / 0.73))
        if ago(left) >= first_day:
            rows.append((ago(hired), ago(left) if left >= 0 else "", nights, pay, draw.random()))
    return table("hired,left,Nights Away,avg_pay,noise", rows)


def test_the_block_gives_back_the_model_behind_a_truncated_roster(tlsim):
    options = ["--since", ago(730), "--covariates", "nights_away,weekly_pay=avg_pay,noise"]
    found = fit(tlsim, simulated(ago(730)), *options)
    for model in ["weibull_regression", "cox"]:
        for name, truth in {"nights_away": 0.1, "weekly_pay": -0.0005, "noise": 0}.items():
            effect = found[model]["effects"][name]
            assert effect["estimate"] == pytest.approx(truth, abs=3 * effect["se"])
    block = pasted(tlsim("fit", "turnover", "roster.csv", *options))
    assert block == {key: pytest.approx(value, rel=1e-3)
                     for key, value in found["turnover"].items()}
    assert block["fitted"] is True and list(block["effects"]) == ["nights_away", "weekly_pay"]
    nights, pay = block["reference"].values()
    scale = 410 * math.exp(-(0.1 * (nights - 5) - 0.0005 * (pay - 1400)) / 0.73)
    low, high = found["annual_rate_ci95"]
    assert low < 365.25 / scale / math.gamma(1 + 1 / 0.73) < high
    assert block["shape"] == pytest.approx(0.73, abs=3 * found["weibull_regression"]["shape_se"])


@pytest.mark.parametrize("days, warns", [(730, True), (3650, False)])
def test_a_roster_without_its_early_leavers_is_noticed(tlsim, days, warns):
    assert ("--since" in " ".join(fit(tlsim, simulated(ago(days)))["warnings"])) == warns


def test_the_example_fits_as_its_readme_says(tlsim):
    readme = (EXAMPLE.parent / "README.md").read_text()
    options = readme.split(".csv --", 1)[1].split("\n\n")[0].replace("\\", "")
    assert pasted(tlsim("fit", "turnover", EXAMPLE, *("--" + options).split()))["fitted"]
