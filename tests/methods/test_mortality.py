"""The catch curve, mean lengths, and what follows from them."""

import numpy as np
import pandas as pd
import pytest
from harness import reference

from fishlib.errors import InputError, NotEstimable
from fishlib.methods import catch_curve, exploitation, mean_length
from fishlib.methods.growth import VonBertalanffy, draw_biology, limits
from fishlib.methods.length_classes import LengthClasses, from_records
from fishlib.simulate.lengths import catch_lengths

rng = np.random.default_rng
CURVE = VonBertalanffy(43.57, 0.66)
SNAPPER = {"linf": 60, "k": 0.23, "natural_mortality": 0.35, "selection": (24, 25), "width": 2}


def sample(seed, **options):
    return from_records(catch_lengths(rng(seed), **options).tables["lengths"])


def exact(edges, z=2.0):
    """The numbers that die in each class, in a steady stock."""
    edges = np.asarray(edges, dtype=float)
    alive = 1e6 * np.maximum(1 - edges / 43.57, 0) ** (z / 0.66)
    return LengthClasses(edges[:-1], edges[1:], -np.diff(alive)[None])


def goatfish(case):
    settings = reference(case)["settings"]
    rows = reference(case, "lengths.csv").set_axis(["length", "count"], axis=1)
    return from_records(rows), VonBertalanffy(settings["linf"], settings["k_per_year"]), settings


def test_the_catch_curve_matches_tropfishr():
    classes, growth, settings = goatfish("catch-curve-manila-goatfish")
    used, answers = settings["mid_lengths_used"], reference("catch-curve-manila-goatfish")
    fit = catch_curve.fit(classes, growth, (used[0], used[-1]))
    ours = {
        "z_per_year": fit.z,
        "z_se": fit.z_se,
        "z_ci95": fit.interval,
        "intercept": fit.intercept,
    }
    ours |= {"r_squared": fit.r_squared, "x_relative_age_years": fit.points["age"]}
    ours |= {"y_log_catch_per_dt": fit.points["log_rate"]}
    for name, expected in answers["expected"].items():
        np.testing.assert_allclose(
            ours[name], np.array(expected, dtype=float), rtol=answers["tolerance"]["relative"]
        )


def test_beverton_holt_matches_tropfishr():
    classes, growth, settings = goatfish("mean-length-manila-goatfish")
    fit, expected = (
        mean_length.steady(classes, growth, settings["lc"]),
        reference("mean-length-manila-goatfish"),
    )
    assert [fit.mean, fit.z] == pytest.approx(list(expected["expected"].values()), rel=1e-10)


@pytest.mark.parametrize("case", ["mean-length-goosefish", "mean-length-blackfin-snapper"])
def test_gedamke_hoenig_matches_fishmethods(case):
    answers = reference(case)
    series = reference(case, "mean_lengths.csv").set_axis(["year", "mean_length", "count"], axis=1)
    settings, close = answers["settings"], answers["tolerance"]
    growth = VonBertalanffy(settings["linf"], settings["k_per_year"])
    for expected in answers["expected"].values():
        # The peer stops at a local optimum. From near it we match; our own search may do better.
        start = [round(year) for year in expected["change_years"]]
        fit = mean_length.gedamke_hoenig(series, growth, settings["lc"], start)
        assert fit.z == pytest.approx(expected["z_per_year"], rel=close["z_relative"])
        assert fit.z_se == pytest.approx(expected["z_se"], rel=close["se_relative"])
        assert fit.changes == pytest.approx(
            expected["change_years"], abs=close["change_years_absolute"]
        )
        assert fit.changes_se == pytest.approx(
            expected["change_years_se"], rel=close["se_relative"]
        )
        assert fit.aic == pytest.approx(expected["aic"], abs=close["aic_absolute"])
        searched = mean_length.gedamke_hoenig(series, growth, settings["lc"], len(start))
        assert searched.aic <= expected["aic"] + close["aic_absolute"]


@pytest.mark.parametrize("edges", [range(15, 50), [15, 16, 17, 18, 20, 22, 24, 27, 30, 33, 50]])
def test_exact_numbers_give_z_in_even_or_uneven_classes(edges):
    assert catch_curve.fit(exact(edges), CURVE).z == pytest.approx(2, rel=0.01)


def test_z_and_selection_are_recovered_from_simulated_catches():
    lines = [catch_curve.fit(sample(seed), CURVE) for seed in range(15)]
    assert np.mean([line.z for line in lines]) == pytest.approx(2.7, rel=0.04)
    gears = [exploitation.gear_selection(line, 1.2).curve for line in lines]
    assert np.mean([[g.l50, g.length_at(0.75)] for g in gears], axis=0) == pytest.approx(
        [18, 19.2], rel=0.02
    )
    assert mean_length.steady(sample(1, animals=20_000), CURVE, 22).z == pytest.approx(
        2.7, rel=0.04
    )


def test_a_dome_inflates_z():
    assert catch_curve.fit(sample(1, sampler_dome=(28, 31)), CURVE).z > 1.3 * 2.7


def test_the_interval_of_f_covers_the_truth_when_the_biology_is_wrong():
    spread = {"linf_cv": 0.05, "k_cv": 0.2, "natural_mortality_cv": 0.3, "growth_correlation": -0.7}
    believed, covered = draw_biology(rng(0), CURVE, 1.2, **spread, draws=60), []
    for case in range(60):
        growth, m = believed[case]
        line = catch_curve.fit(sample(case), growth)
        biology = draw_biology(rng(case), growth, m, **spread, draws=500)
        low, high = limits(line.draws(rng(1), biology.growth) - biology.natural_mortality[:, 0])
        covered.append(low < 1.5 < high)
    assert np.mean(covered) >= 0.87


def test_with_known_growth_the_draws_give_the_regressions_interval():
    line = catch_curve.fit(sample(1), CURVE)
    known = draw_biology(rng(1), CURVE, linf_cv=0, k_cv=0, draws=20_000)
    assert limits(line.draws(rng(2), known.growth)) == pytest.approx(line.interval, rel=0.003)


def test_rates_give_the_same_z_at_any_scale():
    classes = sample(1)
    scaled = [LengthClasses(classes.lower, classes.upper, classes.counts * s) for s in (1e-4, 0.37)]
    assert catch_curve.fit(scaled[0], CURVE).z == pytest.approx(catch_curve.fit(scaled[1], CURVE).z)


@pytest.mark.parametrize(
    ("count", "fit_range", "reason"),
    [
        ([10, 30, 90, 200, 500], None, "rises"),
        ([10, 30, 90, 200, 500], (20, 24), "rises"),
        ([100, 50, 20, 2, 1], None, "Too few"),
        ([0] * 5, None, "No animals"),
    ],
)
def test_lengths_with_no_falling_side_give_no_z(count, fit_range, reason):
    classes = from_records(pd.DataFrame({"length": range(20, 25), "count": count}))
    with pytest.raises(NotEstimable, match=reason):
        catch_curve.fit(classes, CURVE, fit_range)


@pytest.mark.parametrize("linf", [4.357, 435.7])
def test_linf_in_another_unit_is_refused(linf):
    with pytest.raises(InputError, match="unit"):
        catch_curve.fit(sample(1), VonBertalanffy(linf, 0.66))


def history(seed, change):
    dates = [f"{year}-01-01" for year in range(2000, 2022)]
    classes = sample(
        seed, **SNAPPER, fishing_mortality=0.15, change=change, dates=dates, animals=500
    )
    series = mean_length.means(classes, 28, yearly=True)
    return mean_length.choose(mean_length.histories(series, VonBertalanffy(60, 0.23), 28))


def test_a_change_in_mortality_is_found_and_dated():
    fit = history(1, (2010, 0.65))
    assert fit.changes == pytest.approx([2010], abs=0.7)
    assert fit.z == pytest.approx([0.5, 1.0], rel=0.08)
    faster = VonBertalanffy(np.array([[60.0]] * 2000), np.array([[0.3]] * 2000))
    again = mean_length.gedamke_hoenig(fit.series, VonBertalanffy(60, 0.3), 28, 1)
    assert np.median(fit.draws(rng(1), faster)) == pytest.approx(again.z[-1], rel=0.03)


def test_a_steady_stock_seldom_shows_a_change():
    assert sum(len(history(seed, None).changes) > 0 for seed in range(8)) <= 2
