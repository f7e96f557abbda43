import numpy as np
import pandas as pd
import pytest
from harness import reference
from scipy import stats

from fishlib import InputError, NotEstimable
from fishlib.methods import depletion, pooling
from fishlib.simulate.depletion import trips


@pytest.mark.parametrize("case", ["depletion-alamagan-shrimp", "depletion-pathfinder-snapper"])
@pytest.mark.parametrize("variant", ["leslie", "leslie_ricker", "delury", "delury_ricker"])
def test_it_matches_fsa(case, variant):
    table, expected = reference(case, "catch_effort.csv"), reference(case)["expected"][variant]
    estimator = getattr(depletion, variant.split("_")[0])
    fit = estimator(table.iloc[:, 1], table.iloc[:, 2], ricker="ricker" in variant)
    ours = [
        fit.initial_stock,
        fit.initial_stock_se,
        fit.catchability,
        fit.catchability_se,
        fit.r_squared,
    ]
    assert ours == pytest.approx(
        [expected[n] for n in ("n0", "n0_se", "q", "q_se", "r_squared")], rel=1e-8
    )
    assert np.isinf(fit.interval[1]) == (expected["q_ci95"][0] < 0)


def test_other_gears_count_as_removals():
    case = "depletion-alamagan-shrimp"
    table, expected = (
        reference(case, "catch_effort.csv"),
        reference(case)["expected"]["leslie_ricker_all_removals"],
    )
    fit = depletion.leslie(
        table.iloc[:, 1], table.iloc[:, 2], ricker=True, other_catch=table.iloc[:, 3]
    )
    ours = [fit.initial_stock, fit.catchability, fit.catchability_se]
    assert ours == pytest.approx([expected["n0"], expected["q"], expected["q_se"]], rel=1e-8)


def test_the_interval_is_fiellers():
    catch, effort = np.array([95.0, 88, 66, 64, 47, 45]), np.array([10.0, 11, 9, 10, 9, 10])
    before = catch.cumsum() - catch
    (slope, intercept), cov = np.polyfit(before, catch / effort, 1, cov=True)
    t2 = stats.t.ppf(0.975, 4) ** 2
    quadratic = [
        slope**2 - t2 * cov[0, 0],
        2 * (slope * intercept - t2 * cov[0, 1]),
        intercept**2 - t2 * cov[1, 1],
    ]
    assert depletion.leslie(catch, effort).interval == pytest.approx(
        sorted(np.roots(quadratic)), rel=1e-6
    )


def test_natural_mortality_is_allowed_for_across_days_without_fishing():
    stock, catch, fished = 1000.0, [], [0, 1, 2, 5, 6, 9]
    for day in range(10):
        taken = 0.1 * stock if day in fished else 0
        catch += [taken] * (day in fished)
        stock = (stock * np.exp(-0.025) - taken) * np.exp(-0.025)
    fit = depletion.leslie(catch, [10] * 6, natural_mortality=0.05, time=fished)
    assert (fit.initial_stock, fit.catchability) == pytest.approx((1000, 0.01))
    assert fit.escapement() == pytest.approx(stock / 1000)


def test_delury_is_exact_on_an_exponential_decline():
    rate = 0.01 * 1000 * np.exp(-(0.01 * 10 + 0.05) * np.arange(6))
    fit = depletion.delury(10 * rate, [10] * 6, natural_mortality=0.05)
    assert (fit.initial_stock, fit.catchability) == pytest.approx((1000, 0.01))


def test_the_interval_covers_a_known_stock():
    rng, covered = np.random.default_rng(1), []
    for _ in range(100):
        days = pooling.pool(trips(rng, catchability=0.0003).tables["trips"])
        low, high = depletion.leslie(days.catch, days.effort, other_catch=days.other_catch).interval
        covered.append(low < 40_000 < high)
    assert np.mean(covered) >= 0.9


def test_leaving_one_day_out_has_as_many_outcomes_as_days():
    days = pooling.pool(trips(np.random.default_rng(1)).tables["trips"])
    fit = depletion.leslie(days.catch, days.effort, other_catch=days.other_catch)
    draws = fit.leave_one_out(np.random.default_rng(1))
    assert (len(draws), len(set(draws))) == (500, 24)
    assert np.ptp(draws) < np.ptp(fit.interval)


@pytest.mark.parametrize("estimator", [depletion.leslie, depletion.delury])
@pytest.mark.parametrize("catch", [[120, 95, 180, 260], [0, 0, 0, 0], [7, 7, 7, 7], [9, 5]])
def test_no_decline_means_no_estimate(estimator, catch):
    with pytest.raises(NotEstimable, match=r"did not fall|At least 3"):
        estimator(catch, [10] * len(catch))


def test_a_missing_catch_is_refused():
    with pytest.raises(InputError, match="position 2"):
        depletion.leslie([3, np.nan, 1], [1, 1, 1])


def test_trips_are_pooled_and_catch_without_effort_is_a_removal():
    dates = pd.to_datetime(["2020-01-15", "2020-01-01", "2020-01-01", "2020-01-01", "2020-01-22"])
    records = pd.DataFrame(
        {"period": dates, "catch": [5, 1, 2, 4, 9], "effort": [1, 1, 1, np.nan, 1]}
    )
    pooled = pooling.pool(records, ["2020-01-01", "2020-01-20"])
    assert pooled[["catch", "effort", "other_catch", "time"]].values.tolist() == [
        [3, 2, 4, 0],
        [5, 1, 0, 2],
    ]
    assert pooled.attrs["step"] == "week"
    with pytest.raises(InputError, match="2020-01-01, 2020-01-22"):
        pooling.pool(records, [1, 3])
