from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import yaml
from harness import reference, shared

from fishlib import InputError, NotEstimable
from fishlib.methods._importance import tail_shape
from fishlib.methods.production import Series
from fishlib.methods.production_assessment import Assessment
from fishlib.simulate.production import fleets, stock

THEIR_NAMES = {"q": "catchability", "sigma_obs": "observation_sd", "sigma_proc": "process_sd"}


@pytest.mark.parametrize("name", ["albacore", "suriname-seabob"])
@pytest.mark.parametrize(
    ("fit", "key"), [("bayes", "observation_error_only"), ("state-space", "state_space")]
)
def test_it_matches_jags(name, fit, key):
    case = f"production-{name}-bayes"
    table = reference(case, "catch_cpue.csv").set_axis(["year", "catch", "index"], axis=1)
    expected, within = reference(case)["expected"][key], reference(case)["tolerance"]
    study = yaml.safe_load(shared("studies", "production.yml").read_text(encoding="utf-8"))
    priors = study["analyses"][name.removeprefix("suriname-")]["priors"]
    ours = Assessment(Series.of(table), fit=fit, priors=priors).estimate()
    assert ours.sampling.effective > 2000
    for theirs, posterior in expected["posterior"].items():
        value = THEIR_NAMES.get(theirs, theirs.removesuffix("_last_year"))
        assert ours.values[value] == pytest.approx(posterior["q50"], rel=within["median_relative"])
        assert ours.intervals[value] == pytest.approx(
            (posterior["q05"], posterior["q95"]), rel=within["tail_quantile_relative"]
        )
    chances = expected["probability_b_below_bmsy"], expected["probability_f_above_fmsy"]
    assert ours.chances() == pytest.approx(chances, abs=within["probability_absolute"])


def from_the_prior(rng, catch, count, model="schaefer", process=True, start_sd=0.0):
    """Draw stocks that survive the catches. Written apart from the code under test."""
    r, k = rng.lognormal(np.log(0.4), 0.4, count), rng.lognormal(np.log(1000), 0.4, count)
    sd = rng.gamma(4, 1 / 0.02, count) ** -0.5 * process
    path, alive = [], r < 2
    expected = rng.lognormal(np.log(0.8), start_sd, count)
    for taken in catch:
        now = expected * rng.lognormal(0, sd)
        growth = r * now * (1 - now if model == "schaefer" else -np.log(now))
        expected = now + growth - taken / k
        alive &= expected > 0.001
        expected = np.where(alive, expected, 1)
        path.append(now)
    return r[alive], k[alive], np.array(path)[:, alive]


def assessment_of(catch, indices, start_sd=0.0, trend_sd=0.0, **choices):
    priors = {
        "r": {"median": 0.4, "sd": 0.4},
        "k": {"median": 1000, "sd": 0.4},
        "observation": {"shape": 4, "rate": 0.08},
        "process": {"shape": 4, "rate": 0.02},
    }
    if start_sd:
        priors["initial_depletion"] = {"median": 0.8, "sd": start_sd}
    if trend_sd:
        priors["catchability_trend"] = {"median": 0, "sd": trend_sd}
    names = tuple(map(str, range(len(indices))))
    series = Series(np.arange(len(catch)), catch, np.array(indices), names)
    return Assessment(series, initial_depletion=0.8, priors=priors, **choices)


@pytest.mark.parametrize("fit", ["bayes", "state-space"])
def test_the_intervals_cover_200_stocks_from_the_prior(fit):
    rng, catch = np.random.default_rng(1), np.interp(range(20), [0, 10, 19], [20, 130, 50])
    r, k, path = from_the_prior(rng, catch, 1000, process=fit == "state-space")
    covered = []
    for n in range(200):
        index = path[:, n] * rng.lognormal(0, rng.gamma(4, 1 / 0.08) ** -0.5, len(catch))
        found = assessment_of(catch, [index], fit=fit, seed=n).estimate(draws=1000).intervals
        truth = {"msy": r[n] * k[n] / 4, "b_over_bmsy": 2 * path[-1, n]}
        covered.append([found[name][0] < value < found[name][1] for name, value in truth.items()])
    assert all(0.85 <= share <= 0.95 for share in np.mean(covered, axis=0))


@pytest.mark.parametrize("model", ["schaefer", "fox"])
@pytest.mark.parametrize("fit", ["bayes", "state-space"])
def test_every_option_at_once_matches_weighted_draws_from_the_prior(model, fit):
    rng, catch = np.random.default_rng(1), np.array([60.0, 150, 200, 180, 90, 60, 50])
    indices = np.array(
        [[np.nan, 9, 8, 5.5, np.nan, 5, 6.5], [0.5, 0.42, 0.45, 0.28, 0.25, np.nan, np.nan]]
    )
    r, k, path = from_the_prior(rng, catch, 400_000, model, fit == "state-space", start_sd=0.2)
    trend, weights = rng.normal(0, 0.03, len(r)), 1.0
    for index, drifts in zip(indices, (1, 0), strict=True):
        seen = np.flatnonzero(np.isfinite(index))
        errors = np.log(index[seen, None] / path[seen]) - drifts * np.outer(seen, trend)
        weights *= (0.08 + len(seen) * errors.var(axis=0) / 2) ** -(4 + (len(seen) - 1) / 2)

    case = assessment_of(catch, indices, start_sd=0.2, trend_sd=0.03, model=model, fit=fit)
    ours = replace(case, series=replace(case.series, steady=("1",))).estimate()
    drawn = {"r": r, "k": k, "b_over_k": path[-1], "initial_depletion": path[0]}
    for name, draws in (drawn | {"catchability_trend": np.expm1(trend)}).items():
        expected = np.quantile(draws, [0.5, 0.05, 0.95], weights=weights, method="inverted_cdf")
        found = [ours.values[name], *ours.intervals[name]]
        assert found == pytest.approx(expected, abs=0.04 * np.ptp(expected))


@pytest.mark.parametrize("fit", ["bayes", "state-space"])
@pytest.mark.parametrize("kind", ["60 years", "four indices", "one-way decline"])
def test_the_sampler_holds_on_hard_data(kind, fit):
    rng, sd, covered = np.random.default_rng(2), 0.06 * (fit == "state-space"), []
    shape = {"60 years": {"years": 60}, "one-way decline": {"r": 0.4, "pressure": (0.2, 2.8)}}
    for _ in range(8):
        made = stock(rng, process_sd=sd, **shape.get(kind, {}))
        made = fleets(rng, made) if kind == "four indices" else made
        found = Assessment(Series.of(made.tables["series"]), fit=fit).estimate(draws=4000)
        assert found.sampling.effective > 2000
        for name in ("msy", "b_over_bmsy"):
            covered.append(found.intervals[name][0] < made.truth[name] < found.intervals[name][1])
    assert np.mean(covered) > 2 / 3


@pytest.mark.parametrize("fit", ["bayes", "state-space"])
def test_the_units_change_no_status(fit):
    table = stock(np.random.default_rng(1)).tables["series"]
    other = table.assign(catch=table.catch * 1000, index=table["index"] / 7)
    tonnes, kilos = (Assessment(Series.of(each), fit=fit).estimate() for each in (table, other))
    assert kilos.values["b_over_bmsy"] == pytest.approx(tonnes.values["b_over_bmsy"], rel=1e-4)
    assert np.divide(kilos.intervals["msy"], 1000) == pytest.approx(
        tonnes.intervals["msy"], rel=1e-4
    )


def test_priors_that_no_stock_can_meet_give_no_estimate():
    series = Series.of(stock(np.random.default_rng(1)).tables["series"])
    priors = {"k": {"median": 50, "sd": 0.001}, "r": {"median": 0.1, "sd": 0.001}}
    with pytest.raises(NotEstimable, match="did not converge"):
        Assessment(series, priors=priors).estimate()


@pytest.mark.parametrize("shape", [0.2, 0.9])
def test_the_tail_of_pareto_weights_is_found(shape):
    log_weights = -shape * np.log(np.random.default_rng(1).random(200_000))
    assert tail_shape(log_weights) == pytest.approx(shape, abs=0.1)


@pytest.mark.parametrize(
    ("priors", "words"),
    [
        ({"proces": {"shape": 1, "rate": 1}}, "Did you mean 'process'"),
        ({"r": {"mean": 0.5, "sd": 0.2}}, "median"),
        ({"k": {"median": 4e4, "sd": 1e4}}, "log scale"),
        ({"r": {"median": 3, "sd": 0.2}}, "2 or less"),
        ({"observation": {"shape": 0, "rate": 1}}, "above 0"),
        ({"catchability_trend": {"median": 2, "sd": 0.01}}, "0.02 for 2%"),
    ],
)
def test_a_wrong_prior_is_refused_with_its_remedy(priors, words):
    series = Series.of(pd.DataFrame({"year": [1, 2], "catch": 1.0, "index": 1.0}))
    with pytest.raises(InputError, match=words):
        Assessment(series, priors=priors)
