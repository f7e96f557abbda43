import numpy as np
import pandas as pd
import pytest
from scipy import stats

from fishlib.errors import InputError, NotEstimable
from fishlib.methods import bycatch, trends
from fishlib.simulate.environment import persistent
from fishlib.simulate.trends import fishery

GAP = np.nan


def figures(records, measure="catch", **options):
    series = trends.yearly(pd.DataFrame(records), **options).series
    return series["value"][series["measure"] == measure].tolist()


def same(values):
    return pytest.approx(values, nan_ok=True)


def test_a_blank_and_an_absent_year_are_gaps_and_a_zero_is_not():
    records = {"year": [2004, 2000, 2001, 2002], "catch": [8, 5, GAP, 0]}
    assert figures(records) == same([5, GAP, 0, GAP, 8])


def test_areas_are_added_and_a_blank_area_in_use_makes_a_gap():
    records = {
        "year": [1, 2, 3, 4] * 2,
        "area": list("aaaabbbb"),
        "catch": [1, 2, 3, 4, GAP, 20, GAP, 40],
    }
    assert figures(records) == same([1, 22, GAP, 44])
    assert "same parts" in trends.yearly(pd.DataFrame(records)).doubts[0]


def test_a_year_that_lacks_a_usual_month_is_a_gap_but_a_closed_season_is_not():
    rows = [(year, month, 1.0) for year in (2018, 2019, 2020) for month in range(3, 13)]
    assert figures(pd.DataFrame(rows[:-4], columns=["year", "month", "catch"])) == same(
        [10, 10, GAP]
    )


@pytest.mark.parametrize("unknown", [GAP, 0])
def test_catch_without_effort_enters_neither_the_rate_nor_a_total_effort(unknown):
    records = {"year": 2000, "area": list("abc"), "catch": [10, 50, 900], "effort": [1, 2, unknown]}
    assert figures(records, "catch_rate") == [20]
    assert figures(records, "effort") == []


def test_species_are_added_only_when_asked_and_their_shared_effort_never():
    records = {"year": 2000, "species": ["a", "b"], "catch": [10, 30], "effort": 5, "vessels": 2}
    assert figures(records) == [10, 30]
    assert figures(records, by=[]) == [40]
    assert all(figures(records, name, by=[]) == [] for name in ("effort", "catch_rate", "vessels"))


def test_change_between_chosen_years_never_borrows_a_neighbour():
    series = trends.yearly(pd.DataFrame({"year": [1, 2, 3, 4], "catch": [0, 80, GAP, 20]})).series
    assert trends.changes(series, (2, 4))["change"].item() == -0.75
    assert np.isnan(trends.changes(series, (2, 3))["change"].item())
    assert np.isnan(trends.changes(series)["change"].item())


def test_an_exact_trend_is_found_across_gaps_and_in_any_order():
    year = np.array([2009, 2000, 2001, 2004, 2005, 2007])
    fit = trends.trend(year, 500 * 0.9 ** (year - 2000))
    assert (fit.low, fit.rate, fit.high) == pytest.approx([-0.1] * 3)


def test_the_trend_of_a_long_series_is_that_of_a_textbook_fit():
    year = np.arange(300)
    logs = 0.01 * year + np.random.default_rng(1).normal(0, 0.2, 300)
    line, fit = stats.linregress(year, logs), trends.trend(year, np.exp(logs))
    assert np.log1p(fit.rate) == pytest.approx(line.slope, abs=0.1 * line.stderr)
    assert fit.high - fit.low == pytest.approx(2 * 1.968 * line.stderr, rel=0.2)


def test_runs_of_good_years_seldom_pass_for_a_trend():
    rng, year = np.random.default_rng(2), np.arange(12)
    made = [0.2 * persistent(rng, 12, 0.8) for _ in range(200)]
    assert np.mean([stats.linregress(year, each).pvalue < 0.05 for each in made]) > 0.25
    assert (
        np.mean([trends.trend(year, np.exp(each)).direction != "unclear" for each in made]) < 0.08
    )


@pytest.mark.parametrize("values", [[1, 2, GAP, 4, 5], [5, 4, 3, 2, 0], [7] * 5])
def test_few_figures_a_zero_or_a_copied_figure_give_no_trend(values):
    with pytest.raises(NotEstimable):
        trends.trend(range(5), values)


def test_the_bycatch_ratio_and_its_jackknife_by_hand():
    found = bycatch.ratio([10, 0, 20, 30], [30, 20, 70, 120], ["x", "x", "y", "z"])
    logs = np.log([190 / 50, 170 / 40, 120 / 30])
    error = np.sqrt(2 / 3 * ((logs - logs.mean()) ** 2).sum())
    assert found.raised(100) == pytest.approx(400 * np.exp(4.302653 * error * np.array([0, -1, 1])))


def test_the_bycatch_interval_covers_the_truth_only_if_trips_are_the_samples():
    rng = np.random.default_rng(3)
    samples = [fishery(rng, bycatch_ratio=5).tables["hauls"] for _ in range(300)]
    by_trip = [bycatch.ratio(each.catch, each.bycatch, each.trip) for each in samples]
    by_haul = [bycatch.ratio(each.catch, each.bycatch) for each in samples]
    assert 0.92 < np.mean([each.low < 5 < each.high for each in by_trip]) < 0.98
    assert np.mean([each.low < 5 < each.high for each in by_haul]) < 0.9


def test_hauls_that_cannot_give_a_ratio():
    with pytest.raises(NotEstimable, match="3 trips"):
        bycatch.ratio([1, 2, 3], [4, 5, 6], [1, 1, 1])
    with pytest.raises(NotEstimable):
        bycatch.ratio([0, 0, 3], [4, 5, 6])
    with pytest.raises(InputError, match="every haul"):
        bycatch.ratio([1, 2, 3], [4, 5, 6], ["a", None, "b"])
