import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from harness import reference

from fishlib.errors import InputError, NotEstimable
from fishlib.methods import cpue
from fishlib.simulate.cpue import logbooks

FACTORS = ["month", "area", "gear", "vessel"]
TERMS = "C(year) + C(month) + area + gear + vessel"


def made(seed=1, **options):
    return logbooks(
        np.random.default_rng(seed), **{"records": 1500, "years": 6, "vessels": 15} | options
    )


def trips(**options):
    return made(**options).tables["records"].eval("rate = catch / effort")


def test_it_matches_r_on_the_caravelas_hauls():
    hauls = reference("cpue-caravelas-seabob", "hauls.csv")
    expected = reference("cpue-caravelas-seabob")["expected"]
    hauls = hauls.assign(catch=hauls.catch_g / 1000, effort=hauls.effort_min / 60)
    fit = cpue.standardise(hauls, ["month", "area"])
    assert fit.index.year.tolist() == expected["year"]
    assert fit.index.records.sum() == expected["n_used"]
    assert fit.index["index"].tolist() == pytest.approx(expected["index_mean_1"], rel=1e-7)
    assert fit.r_squared == pytest.approx(expected["r_squared"], rel=1e-7)
    tests = [expected["drop_term_f"][name] for name in fit.factors]
    assert fit.influence()[0].f.tolist() == pytest.approx(tests, rel=1e-7)
    years = fit.standard_effort("year", "2001").power
    errors = np.log(years.high / years.power) / 1.9611646  # Student's t on 1,977 df.
    assert errors.tolist() == pytest.approx(expected["year_effect_se"], rel=1e-7, abs=1e-9)
    areas = np.log(fit.standard_effort("area", "A").power.power[1:]).tolist()
    assert areas == pytest.approx(
        [expected["other_coefficients"][f"area{x}"] for x in "BCD"], rel=1e-7
    )


@pytest.mark.parametrize("family", ["lognormal", "gamma"])
def test_the_index_and_its_error_match_statsmodels(family):
    records = trips(noise=1.2).query("catch > 0")
    if family == "gamma":
        link = sm.families.Gamma(sm.families.links.Log())
        peer = smf.glm(f"rate ~ 0 + {TERMS}", records, family=link).fit(tol=1e-13)
    else:
        peer = smf.ols(f"np.log(rate) ~ 0 + {TERMS}", records).fit()
    levels = np.exp(peer.params.to_numpy()[:6])
    gradient = np.eye(6) - levels / levels.sum()
    errors = np.sqrt(np.diag(gradient @ peer.cov_params().to_numpy()[:6, :6] @ gradient.T))
    index = cpue.standardise(records, FACTORS, family).index
    assert index["index"].tolist() == pytest.approx(levels / levels.mean(), rel=1e-6)
    assert index.cv.tolist() == pytest.approx(errors, rel=1e-6)


def test_the_delta_index_and_its_error_match_predictions_from_statsmodels():
    records = trips(zeros=True, final_stock=0.3).assign(caught=lambda f: (f.catch > 0) * 1)
    chance = smf.logit(f"caught ~ 0 + {TERMS}", records).fit(disp=0)
    rate = smf.ols(f"np.log(rate) ~ 0 + {TERMS}", records[records.catch > 0]).fit()
    others, size = chance.model.exog[:, 6:], len(rate.params)

    def log_index(both):
        logit, log = (b[:6, None] + others @ b[6:] for b in (both[:size], both[size:]))
        means = (np.exp(log) / (1 + np.exp(-logit))).mean(axis=1)
        return np.log(means / means.mean())

    best = np.r_[chance.params, rate.params]
    slopes = np.array(
        [(log_index(best + h) - log_index(best - h)) / 2e-5 for h in 1e-5 * np.eye(2 * size)]
    )
    parts = (slopes[:size], chance), (slopes[size:], rate)
    variance = sum(np.diag(s.T @ fit.cov_params().to_numpy() @ s) for s, fit in parts)
    index = cpue.standardise(records, FACTORS, "delta-lognormal").index
    assert np.log(index["index"]).tolist() == pytest.approx(log_index(best), abs=1e-6)
    assert index.cv.tolist() == pytest.approx(np.sqrt(variance), rel=1e-4)


@pytest.mark.parametrize("family", cpue.FAMILIES)
def test_intervals_cover_a_known_trend_that_the_nominal_rate_hides(family):
    covered, hidden = [], []
    for seed in range(25):
        fleet = made(seed, zeros=family == "delta-lognormal")
        fit, truth = (
            cpue.standardise(fleet.tables["records"], FACTORS, family),
            fleet.truth["index"],
        )
        covered.extend((fit.index.low < truth) & (truth < fit.index.high))
        hidden.append(fit.change().nominal > fit.change().high)
    assert 0.9 <= np.mean(covered) < 1
    assert np.mean(hidden) > 0.9


def test_a_year_without_zeros_and_one_without_catch():
    catch = [8, 8, 8, 8, 8, 8, 0, 0, 0, 0, 0, 0]
    records = pd.DataFrame({"year": np.repeat([2001, 2002, 2003], 4), "catch": catch, "effort": 1})
    delta = cpue.standardise(records, family="delta-lognormal")
    assert delta.index["index"].tolist() == pytest.approx([2, 1, 0], abs=1e-5)
    plain = cpue.standardise(records)
    assert (plain.index.year.tolist(), plain.lost_years) == ([2001, 2002], (2003,))


def test_a_vessel_that_never_caught_anything_changes_nothing():
    records = trips(zeros=True)
    idle = records.head(30).assign(vessel="idle", catch=0)
    one, other = (
        cpue.standardise(r, FACTORS, "delta-lognormal")
        for r in (records, pd.concat([records, idle]))
    )
    assert other.index["index"].tolist() == pytest.approx(one.index["index"].tolist())


def test_a_replaced_fleet_is_confounded_with_year():
    records = trips()
    records["vessel"] += np.where(records.year > 2003, " II", "")
    with pytest.raises(
        NotEstimable, match="confounded with vessel: no record links 2004, 2005 and 2006"
    ):
        cpue.standardise(records, FACTORS)


@pytest.mark.parametrize("family", cpue.FAMILIES)
def test_a_factor_nested_in_another_leaves_the_index_alone(family):
    records = trips(zeros=True).assign(port=lambda f: f.vessel.str[-1] < "5", sea="one")
    nested, plain = (
        cpue.standardise(records, FACTORS + more, family) for more in (["port", "sea"], [])
    )
    pd.testing.assert_frame_equal(nested.index, plain.index, rtol=1e-5)
    assert nested.influence()[0].df.tolist()[-2:] == [0, 0]
    assert nested.standard_effort("port").dropped == ("vessel",)


def test_standard_effort_by_hand():
    records = pd.DataFrame({"year": [1, 1, 2, 2], "gear": list("abab"), "effort": [10, 5, 4, 20]})
    records["catch"] = records.effort * [1, 3, 2, 6]
    fit = cpue.standardise(records, ["gear"])
    assert fit.standard_effort("gear", "a").years.effort.tolist() == pytest.approx(
        [10 + 15, 4 + 60]
    )
    assert fit.standard_effort("gear", "b").power.power.tolist() == pytest.approx([1 / 3, 1])


def test_influence_finds_the_factors_whose_mix_changed():
    summary, yearly = cpue.standardise(trips(records=6000), FACTORS).influence()
    assert set(summary.nlargest(2, "largest").factor) == {"gear", "vessel"}
    gear = yearly.query("factor == 'gear'").influence
    assert gear.iloc[0] < 1 < gear.iloc[-1]


def test_an_area_with_its_own_trend_is_noticed():
    records = trips()
    assert (cpue.standardise(records, FACTORS).interactions().p > 0.01).all()
    records["catch"] *= np.where(records.area == "West", 0.8 ** (records.year - 2001), 1)
    found = cpue.standardise(records, FACTORS).interactions().query("p < 0.01")
    assert found.factor.tolist() == ["area"]
    assert found.widening.iloc[0] > 1.5


@pytest.mark.parametrize("family", cpue.FAMILIES)
def test_units_and_row_order_do_not_matter(family):
    records = trips(zeros=True)
    other = records[::-1].assign(catch=records.catch / 1000, effort=records.effort * 24)
    pd.testing.assert_frame_equal(
        *(cpue.standardise(r, FACTORS, family).index for r in (records, other))
    )


def test_measurements_are_refused_as_factors():
    records = trips(records=5000).assign(depth=range(5000), latitude=range(5000))
    with pytest.raises(InputError, match="depth has 5,000"):
        cpue.usable(records, ["depth", "latitude"])
