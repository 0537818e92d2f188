"""`tlsim fit turnover` against R's survival package, and against likelihoods written out."""
import csv
import math

import numpy as np
import pytest

from tlsim import SHARED_DATA, needs_shared_data

LOGS = SHARED_DATA / "logs"


def answers_of(tlsim, path, options, terms):
    """The fit, under the names of the answer file."""
    answers = {}
    for ties in ["efron", "breslow"]:
        fit = tlsim.json("fit", "turnover", path, "--ties", ties, *options)
        model = f"cox {'+'.join(terms)} {ties}"
        answers[model, "loglik"] = fit["cox"]["log_likelihood"]
        for name, term in terms.items():
            answers[model, f"coef_{name}"] = fit["cox"]["effects"][term]["estimate"]
            answers[model, f"se_{name}"] = fit["cox"]["effects"][term]["se"]
    for point in fit["kaplan_meier"]["at"]:
        answers["kaplan-meier", f"S({point['tenure']:g})"] = point["survival"]
        answers["kaplan-meier", f"greenwood_se({point['tenure']:g})"] = point["se"]
    return answers | {
        ("counts", "rows"): fit["rows"],
        ("counts", "events"): fit["quits"],
        ("kaplan-meier", "median"): fit["kaplan_meier"]["median"],
        ("weibull", "shape"): fit["weibull"]["shape"],
        ("weibull", "scale"): fit["weibull"]["scale"],
        ("weibull", "loglik"): fit["weibull"]["log_likelihood"],
    }


@needs_shared_data
@pytest.mark.parametrize("name, options, terms", [
    ("survival-lung.csv", "--quit-value 2 --covariates age,sex --at 180,365,730",
     {"age": "age", "sex": "sex"}),
    ("employee-turnover.csv", "--covariates age,gender --at 12,24,60",
     {"age": "age", "male": "gender=m"}),
])
def test_every_answer_of_r_is_matched_to_six_digits(tlsim, name, options, terms):
    with open(LOGS / "survival-answers.csv") as file:
        published = {(row["model"], row["quantity"]): float(row["value"])
                     for row in csv.DictReader(file) if row["file"] == name}
    assert answers_of(tlsim, LOGS / name, options.split(), terms) == pytest.approx(
        published, rel=1e-6)


def tied_and_truncated(tlsim, seed, *options):
    rng = np.random.default_rng(seed)
    x = rng.normal(size=(120, 2)).round(2)
    life = np.ceil(12 * rng.weibull(0.6 + seed / 2, 120) * np.exp(-0.4 * x[:, 0]))
    entry = rng.integers(0, 6, 120) * rng.integers(0, 2, 120)
    seen = life > entry
    end = np.minimum(life, entry + rng.integers(1, 25, 120))
    entry, end, quit, x = entry[seen], end[seen], (end == life)[seen], x[seen]
    np.savetxt(tlsim.folder / "r.csv", np.column_stack([entry, end, quit, x]), "%g", ",",
               header="entry,tenure_months,quit,a,b", comments="")
    fit = tlsim.json("fit", "turnover", "r.csv", "--covariates", "a,b", "--curve", *options)
    return fit, entry, end, quit, x


def assert_is_the_maximum(log_likelihood, value, estimates, errors):
    """By finite differences: the slope is zero, and the curvature gives the errors."""
    at, steps = np.array(estimates), np.diag(errors) * 1e-3
    slope = [log_likelihood(at + h) - log_likelihood(at - h) for h in steps]
    curvature = [[sum(-s * t * log_likelihood(at + s * g + t * h) for s in (1, -1) for t in (1, -1))
                  / 4e-6 for g in steps] for h in steps]
    assert log_likelihood(at) == pytest.approx(value, rel=1e-10)
    assert np.abs(slope).max() / 2e-3 < 1e-5
    assert np.diag(np.linalg.inv(curvature)) == pytest.approx(1, rel=1e-4)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("ties", ["efron", "breslow"])
def test_cox_maximizes_the_partial_likelihood_with_ties_and_late_entry(tlsim, seed, ties):
    fit, entry, end, quit, x = tied_and_truncated(tlsim, seed, "--ties", ties)

    def log_likelihood(effects):
        risk = np.exp(x @ effects)
        total = np.log(risk[quit]).sum()
        for time in set(end[quit]):
            tied = risk[quit & (end == time)]
            gone = np.arange(len(tied)) * tied.mean() * (ties == "efron")
            total -= np.log(risk[(entry < time) & (time <= end)].sum() - gone).sum()
        return total

    effects = fit["cox"]["effects"].values()
    assert_is_the_maximum(log_likelihood, fit["cox"]["log_likelihood"],
                          [e["estimate"] for e in effects], [e["se"] for e in effects])


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("size", ["scale", "mean_tenure"])
def test_weibull_maximizes_the_likelihood_with_late_entry(tlsim, seed, size):
    fit, entry, end, quit, x = tied_and_truncated(tlsim, seed)

    def log_likelihood(parameters):
        shape, scale, *effects = parameters
        scale /= math.gamma(1 + 1 / shape) if size == "mean_tenure" else 1
        risk = np.exp((x - x.mean(axis=0)) @ effects)
        hazard = risk * shape / scale * (end / scale) ** (shape - 1)
        return np.log(hazard[quit]).sum() - risk @ (end ** shape - entry ** shape) / scale ** shape

    weibull = fit["weibull_regression"]
    effects = weibull["effects"].values()
    assert_is_the_maximum(
        log_likelihood, weibull["log_likelihood"],
        [weibull["shape"], weibull[size], *(e["estimate"] for e in effects)],
        [weibull["shape_se"], weibull[size + "_se"], *(e["se"] for e in effects)])


def test_the_curve_is_the_product_over_risk_sets_counted_one_by_one(tlsim):
    fit, entry, end, quit, _ = tied_and_truncated(tlsim, 0)
    curve = fit["kaplan_meier"]["curve"]
    times = np.unique(end[quit])
    at_risk = np.array([((entry < time) & (time <= end)).sum() for time in times])
    quits = np.array([(end[quit] == time).sum() for time in times])
    assert [(s["tenure"], s["at_risk"], s["quits"]) for s in curve] == list(
        zip(times, at_risk, quits))
    survival = np.cumprod(1 - quits / at_risk)
    assert [step["survival"] for step in curve] == pytest.approx(survival)
    spread = 1.96 * np.sqrt(np.cumsum(quits / at_risk / (at_risk - quits))) / -np.log(survival)
    assert fit["kaplan_meier"]["median_ci95"] == [
        times[np.argmax(survival ** np.exp(side * spread) < 0.5)] for side in (1, -1)]
