import numpy as np
import pandas as pd
import pytest
from scipy import stats

from fishlib.errors import NotEstimable
from fishlib.methods import environment
from fishlib.simulate.environment import river

UNRELATED = {"lag_effect": 0, "season_effect": 0}


def series(rng, **options):
    made = river(rng, **options).tables
    return environment.monthly(made["flow"]), environment.catch_rates(made["fishery"])


def yearly_fit(rng, **options):
    made = river(rng, **options).tables
    sums = made["fishery"].groupby("year").sum()
    season = environment.season_before(environment.monthly(made["flow"]))
    return environment.yield_model(sums["catch"], season, sums["effort"])


def test_anomalies_remove_the_seasons_and_a_trend_and_keep_gaps():
    time = np.arange(24_003, 24_063)
    values = pd.Series(10 * np.sin(time * np.pi / 6) + 0.3 * time, time).mask(time == 24_020)
    left = environment.anomalies(values, detrend=True)
    assert left.isna().sum() == 1
    assert left.abs().max() < 1e-8


def test_each_correlation_is_pearsons_between_the_months_paired():
    rng = np.random.default_rng(1)
    flow, rates = series(rng, years=8)
    rates.iloc[[5, 30, 31]] = np.nan, 0, np.nan
    table = environment.lag_search(flow, rates, rng, detrend=False).table
    for lag in (0, 4, 12):
        pairs = pd.DataFrame({"x": flow.shift(lag), "y": np.log(rates[rates > 0])}).dropna()
        pairs -= pairs.groupby(pairs.index % 12).transform("mean")
        assert table["correlation"][lag] == pytest.approx(stats.pearsonr(pairs.x, pairs.y)[0])


def test_effective_months_follow_bartletts_formula():
    rng = np.random.default_rng(2)
    best = environment.lag_search(*series(rng, years=100, **UNRELATED), rng, max_lag=0).best
    assert best["effective_months"] == pytest.approx(1200 * (1 - 0.64) / (1 + 0.64), rel=0.25)


@pytest.mark.parametrize("lag", [0, 4, 9])
def test_a_planted_lag_is_found_despite_gaps(lag):
    rng = np.random.default_rng(lag)
    flow, rates = series(rng, lag=lag, lag_effect=-0.2, season_effect=0)
    found = environment.lag_search(
        flow.mask(flow.index % 29 == 0), rates[rates.index % 12 > 1], rng
    )
    assert found.lag == lag
    assert found.best["high"] < 0
    assert abs(found.best["correlation"]) > found.threshold


def test_unrelated_persistent_series_seldom_give_a_lag_though_the_usual_test_does():
    rng = np.random.default_rng(3)
    made = [series(rng, years=6, carry_over=0.9, **UNRELATED) for _ in range(100)]
    searches = [environment.lag_search(*each, rng, max_lag=6) for each in made]
    assert np.mean([abs(each.best["correlation"]) > 2 / np.sqrt(72) for each in searches]) > 0.5
    assert np.mean([each.lag is not None for each in searches]) <= 0.1


def test_a_shared_trend_is_no_link():
    rng = np.random.default_rng(4)
    flow, rates = series(rng, **UNRELATED)
    drifting = flow + 500.0 * np.arange(len(flow)), rates * 1.01 ** np.arange(len(rates))
    assert environment.lag_search(*drifting, rng).lag is None


def test_a_season_belongs_to_the_year_after_its_start_and_must_be_whole():
    values = pd.Series(np.arange(36.0), 12 * 2000 + np.arange(36))
    assert environment.season_before(values).to_dict() == {2001: 7.5, 2002: 19.5, 2003: 31.5}
    assert environment.season_before(values, 11, 2).to_dict() == {2001: 11.5, 2002: 23.5}
    assert list(environment.season_before(values.mask(values == 18)).index) == [2001, 2003]


def test_the_yield_model_recovers_an_exact_law():
    rng, years = np.random.default_rng(5), [*range(2000, 2008), *range(2010, 2016)]
    season, effort = (pd.Series(rng.uniform(1, 3, 14), years) for _ in range(2))
    model = environment.yield_model(7 * effort**0.8 * np.exp(-0.3 * season), season, effort)
    assert model.terms["estimate"].tolist() == pytest.approx(
        [-0.3 * season.std(), 0.8, 0], abs=1e-8
    )
    assert model.points["fitted"].tolist() == pytest.approx(model.points["observed"].tolist())


def test_the_yield_interval_covers_a_planted_effect():
    rng = np.random.default_rng(6)
    terms = [yearly_fit(rng, years=20, lag_effect=0).terms.loc["environment"] for _ in range(100)]
    assert np.mean([each["low"] < -0.12 < each["high"] for each in terms]) >= 0.88
    assert np.mean([each["estimate"] for each in terms]) == pytest.approx(-0.12, abs=0.01)


def test_short_constant_or_confounded_series_give_a_reason():
    rng = np.random.default_rng(7)
    flow, rates = series(rng, years=12)
    with pytest.raises(NotEstimable, match="48 months"):
        environment.lag_search(flow, rates.iloc[:40], rng)
    with pytest.raises(NotEstimable, match="never departs"):
        environment.lag_search(0 * flow + 3, rates, rng)
    season = environment.season_before(flow)
    with pytest.raises(NotEstimable, match="told apart"):
        environment.yield_model(season, season, np.exp(season / 1e5))
