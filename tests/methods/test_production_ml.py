import numpy as np
import pandas as pd
import pytest
from harness import reference

from fishlib import InputError, NotEstimable
from fishlib.methods.production import Series, project
from fishlib.methods.production_ml import Likelihood
from fishlib.simulate.production import stock


def real(case):
    if "prawn" in case:
        names = {"catch_t": "catch", "effort_boat_days": "effort"}
        return Series.of(reference(case, "catch_effort.csv").rename(columns=names))
    return Series.of(reference(case, "catch_cpue.csv").set_axis(["year", "catch", "index"], axis=1))


@pytest.mark.parametrize("case", ["production-albacore-ml", "production-northern-prawn-ml"])
@pytest.mark.parametrize("model", ["schaefer", "fox"])
def test_it_matches_mqmf(case, model):
    likelihood, expected = Likelihood(real(case), model), reference(case)["expected"]
    fit, fixed = likelihood.estimate(), expected[f"{model}_b1_equals_k"]
    ours = fit.values | {"q": fit.values["catchability"], "sigma": fit.values["observation_sd"]}
    for name in ("r", "k", "q", "sigma", "msy", "b_over_bmsy_last_year", "f_over_fmsy_last_year"):
        assert ours[name.removesuffix("_last_year")] == pytest.approx(fixed[name], rel=0.005)
    assert likelihood.maximise()[-1] == pytest.approx(fixed["negative_log_likelihood"], abs=0.001)

    (r, k, start, value), free = likelihood.maximise(free_start=True), expected[f"{model}_free_b1"]
    assert (r, k, start * k) == pytest.approx((free["r"], free["k"], free["b1"]), rel=0.005)
    assert value == pytest.approx(free["negative_log_likelihood"], abs=0.001)


@pytest.mark.parametrize("model", ["schaefer", "fox"])
def test_the_suriname_seabob_fit_is_not_identified(model):
    case = "production-suriname-seabob-ml"
    likelihood, limit = (
        Likelihood(real(case), model),
        reference(case)["expected"]["limit_as_r_goes_to_zero"],
    )
    assert likelihood.negative_log(1e-9, limit["k"]) == pytest.approx(
        limit["negative_log_likelihood"], abs=0.001
    )
    with pytest.raises(NotEstimable, match="not identified"):
        likelihood.estimate()


def test_an_exact_index_gives_the_truth():
    made = stock(np.random.default_rng(1), observation_sd=0)
    values = Likelihood(Series.of(made.tables["series"])).estimate().values
    for name in ("r", "k", "msy", "b_over_bmsy", "f_over_fmsy"):
        assert values[name] == pytest.approx(made.truth[name], rel=2e-3)


def test_the_intervals_cover_the_truth_and_agree_with_the_profile():
    rng, covered = np.random.default_rng(1), []
    for _ in range(40):
        made = stock(rng, catchability=5e-5)
        made.truth["cpue_at_msy"] = 5e-5 * made.truth["k"] / 2
        likelihood = Likelihood(Series.of(made.tables["series"]))
        fit = likelihood.estimate()
        covered += [
            low < made.truth[name] < high
            for name, (low, high) in fit.intervals.items()
            if name in made.truth and name != "biomass"
        ]
    assert 0.8 <= np.mean(covered) <= 0.98
    ends = likelihood.profile("msy", *fit.intervals["msy"]).negative_log_likelihood.iloc[[0, -1]]
    assert list(ends - likelihood.maximise()[-1]) == pytest.approx(
        [likelihood.cutoff()] * 2, abs=0.05
    )


def test_the_unit_of_the_catch_scales_msy_and_leaves_the_status():
    table = stock(np.random.default_rng(1)).tables["series"]
    tonnes, kilos = (
        Likelihood(Series.of(table.assign(catch=table.catch * n))).estimate() for n in (1, 1000)
    )
    assert kilos.values["b_over_bmsy"] == pytest.approx(tonnes.values["b_over_bmsy"], rel=1e-5)
    assert np.divide(kilos.intervals["msy"], 1000) == pytest.approx(
        tonnes.intervals["msy"], rel=1e-4
    )


def test_a_flat_index_identifies_nothing():
    table = stock(np.random.default_rng(1), pressure=[0.01, 0.01]).tables["series"]
    with pytest.raises(NotEstimable, match="not identified"):
        Likelihood(Series.of(table)).estimate()


def test_a_collapse_is_rejected_not_clamped():
    assert np.isnan(project(np.array([600.0, 600, 0, 0]), 0.2, 1000, "schaefer")[2:]).all()


def test_fleets_catches_are_added_unless_they_repeat_the_total():
    table = pd.DataFrame({"year": [2000, 2000, 2001, 2001], "fleet": list("abab"), "index": 1.0})
    assert list(Series.of(table.assign(catch=[5, 5, 7, 7])).catch) == [5, 7]
    assert list(Series.of(table.assign(catch=[5, 5, 7, 1])).catch) == [10, 8]
    with pytest.raises(InputError, match="2001"):
        Series.of(table.assign(catch=[5, 5, np.nan, np.nan]))


def test_a_known_trend_in_catchability_is_taken_out():
    made = stock(
        np.random.default_rng(1), observation_sd=0, catchability=1e-4, catchability_trend=0.03
    )
    series = Series.of(made.tables["series"])
    values = Likelihood(series, catchability_trend=0.03).estimate().values
    assert values["b_over_bmsy"] == pytest.approx(made.truth["b_over_bmsy"], rel=2e-3)
    assert values["effort_at_msy"] == pytest.approx(0.35 / (1e-4 * 1.03**24), rel=2e-3)
    assert Likelihood(series).estimate().values["b_over_bmsy"] > 1.1 * values["b_over_bmsy"]


def test_the_main_index_is_the_one_that_reaches_the_latest_year_unless_chosen():
    table = pd.DataFrame({"year": [1, 2, 3] * 2, "fleet": list("aaabbb"), "catch": 5})
    table["index"] = [1, 2, np.nan, 3, 4, 5]
    assert Series.of(table).names == ("b", "a")
    assert Series.of(table, fleets=["A", "b"]).names == ("a", "b")
    assert Series.of(table, table, fleets=["b (added)"]).names == ("b (added)",)
    assert Series.of(table, surveys=["a"]).drift.tolist() == [[-2, -1, 0, 1], [0, 0, 0, 0]]
    with pytest.raises(InputError, match="'fleets' lists 'c'"):
        Series.of(table, fleets=["c"])


def test_a_total_catch_is_not_divided_by_one_fleets_effort():
    table = pd.DataFrame({"year": [1, 1, 2, 2], "fleet": list("abab"), "catch": [5, 5, 7, 7]})
    with pytest.raises(InputError, match="own catch"):
        Series.of(table.assign(effort=[1, 2, 3, 4]))
