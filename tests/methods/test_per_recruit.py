"""Yield per recruit, its reference points, and closed seasons."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from harness import reference
from scipy.optimize import minimize_scalar

from fishlib.methods import closed_season, per_recruit
from fishlib.methods import per_recruit_advice as advice
from fishlib.methods.growth import VonBertalanffy
from fishlib.methods.per_recruit_stocks import Gear, Plan, Uncertainty, by_step, prepare
from fishlib.methods.selection import Logistic


def knife(length, share=1.0):
    return Gear(Logistic(length, 1e3), share)


PLAN = Plan(
    0.8,
    VonBertalanffy(50, 0.5),
    gears={"net": knife(15)},
    maturity=Logistic(25, 1e3),
    fishing_mortality=1.5,
)


def stock(plan=PLAN, **spread):
    return prepare(np.random.default_rng(1), plan, Uncertainty(**spread), draws=100)


def beverton_holt(f, first=15.0, m=0.8, k=0.5):
    """Their closed form, as a share of the weight at L∞."""
    left = 1 - first / 50
    return (
        f
        * left ** (m / k)
        * sum(u * left**n / (f + m + n * k) for n, u in enumerate([1, -3, 3, -1]))
    )


def test_haddock_matches_fishmethods():
    answers = reference("per-recruit-georges-bank-haddock")
    table = reference("per-recruit-georges-bank-haddock", "schedule.csv")
    settings, expected, close = answers["settings"], answers["expected"], answers["tolerance"]
    life = Plan(
        settings["m_per_year"],
        table=table.set_axis(["age", "weight", "selectivity", "mature"], axis=1),
        spawning=(settings["fraction_f_before_spawning"], settings["fraction_m_before_spawning"]),
    ).schedule()
    curve, each = expected["curve"], life.at(expected["curve"]["f_per_year"])
    assert each.yields == pytest.approx(curve["yield_per_recruit"], rel=close["curve_relative"])
    assert each.spawners == pytest.approx(
        curve["spawners_per_recruit"], rel=close["curve_relative"]
    )
    points = per_recruit.reference_points(life)
    for name in ("f_spr30", "f_spr40", "f_max", "f_0_1"):
        ours = points[name.replace("0_1", "01")]
        assert ours == pytest.approx(expected[name], rel=close["reference_points_relative"])


@pytest.mark.parametrize("case", ["per-recruit-kuwait-shrimp", "per-recruit-senegal-hake-length"])
def test_thompson_bell_matches_tropfishr(case):
    answers, table = reference(case), reference(case, "schedule.csv")
    settings, expected, close = answers["settings"], answers["expected"], answers["tolerance"]
    if "linf" in settings:
        table.columns = ["length", "fishing_mortality", "price"]
        growth = VonBertalanffy(settings["linf"], settings["k_per_year"])
        plan = Plan(settings["m_per_year"], growth, weight_a=settings["weight_a"], table=table)
        life = replace(plan.schedule(), jones=True)
    else:
        table.columns = ["age", "weight", "price", "fishing_mortality"]
        life = Plan(settings["m_per_year"], table=table.assign(age=table["age"] / 12)).schedule()
    f, curve = by_step(table)[2], expected["curve"]
    each = life.at(f * np.array(curve["multiplier"]))
    ours = {
        "catch_n": each.catch,
        "yield": each.yields,
        "value": each.value,
        "mean_biomass": each.biomass,
    }
    for name, values in ours.items():
        assert settings["recruits"] * values == pytest.approx(curve[name], rel=close["relative"])
    alive = settings["recruits"] * life.at(f).alive
    assert alive == pytest.approx(expected["at_multiplier_1"]["n"], rel=close["relative"])
    points = per_recruit.reference_points(life)
    for name, theirs in {"f_max": "max_yield", "f_max_value": "max_value", "f_01": "0_1"}.items():
        wanted = expected[f"multiplier_{theirs}"]
        assert points[name] / f == pytest.approx(wanted, rel=close["multipliers_relative"])


def test_it_matches_beverton_and_holts_closed_form():
    life, f = PLAN.schedule(), np.array([0.2, 1, 3])
    assert life.at(f).yields == pytest.approx(beverton_holt(f), rel=1e-3)
    points = per_recruit.reference_points(life)
    best = minimize_scalar(lambda f: -beverton_holt(f), bounds=(0, 8)).x
    assert points["f_max"] == pytest.approx(best, rel=2e-3)
    slopes = [beverton_holt(at + 1e-6) - beverton_holt(at) for at in (0, points["f_01"])]
    assert slopes[1] / slopes[0] == pytest.approx(0.1, rel=2e-3)
    assert life.spr([points["f_spr40"], points["f_spr30"]]) == pytest.approx([0.4, 0.3], abs=1e-7)


def test_the_best_first_capture_matches_the_closed_form():
    best = minimize_scalar(lambda first: -beverton_holt(1.5, first), bounds=(5, 45))
    found = advice.first_capture(stock())["estimate"]
    assert found["best_l50"] == pytest.approx(best.x, abs=50 / 80)
    assert found["best_l50_gain"] == pytest.approx(-best.fun / beverton_holt(1.5) - 1, abs=0.003)


def test_a_curve_with_no_peak_has_no_fmax_and_late_capture_no_f30():
    points = per_recruit.reference_points(replace(PLAN, gears={"net": knife(42)}).schedule())
    assert points["f_max"] == points["f_spr30"] == np.inf
    assert np.isfinite(points["f_01"])


def test_each_draw_is_solved_as_if_alone():
    drawn = stock(linf_cv=0.1, k_cv=0.3, natural_mortality_cv=0.4)
    together, plan = per_recruit.reference_points(drawn.lives), drawn.drawn
    for draw in range(0, 100, 20):
        growth = VonBertalanffy(plan.growth.linf[draw, 0], plan.growth.k[draw, 0])
        alone = replace(PLAN, growth=growth, natural_mortality=plan.natural_mortality[draw, 0])
        for name, value in per_recruit.reference_points(alone.schedule()).items():
            assert together[name][draw] == pytest.approx(float(value), rel=1e-5, nan_ok=True)


@pytest.mark.parametrize("name", ["linf_cv", "k_cv", "natural_mortality_cv"])
def test_each_uncertainty_reaches_the_reference_points(name):
    assert np.ptp(advice.standing(stock())["f_spr40"]) < 1e-6
    best, low, high = advice.standing(stock(**{name: 0.2}))["f_spr40"]
    assert low < best < high
    assert high > 1.05 * low


def test_a_plus_group_equals_a_long_table():
    ages = np.arange(1, 150)
    table = pd.DataFrame(
        {"age": ages, "weight": ages.clip(max=4), "selectivity": ages.clip(max=3) / 3, "mature": 1}
    )
    long = Plan(0.3, table=table, spawning=(0.5, 0.5)).schedule().at(0.2)
    short = Plan(0.3, table=table[:5], spawning=(0.5, 0.5), plus_group=True).schedule().at(0.2)
    assert [short.yields, short.spawners] == pytest.approx([long.yields, long.spawners])


def test_twin_gears_and_twin_species_change_nothing():
    twin = stock(replace(PLAN, gears={"a": knife(15, 0.25), "b": knife(15, 0.75)}, catch=100))
    effects = advice.gear_effects([twin, twin]).set_index("gear")
    assert effects["share"].tolist() == pytest.approx([0.25, 0.75])
    assert effects.loc["b", "gain"] == pytest.approx(
        beverton_holt(1.5 * 0.625) / beverton_holt(1.5) - 1, abs=1e-3
    )
    best = advice.mixed_points([twin, twin]).loc["effort_max_yield", "estimate"]
    assert best * 1.5 == pytest.approx(advice.standing(stock())["f_max"][0], rel=1e-5)


def daily_yield(recruitment, closed, f):
    """Follow each month's recruits from 15 cm, day by day, in months of 30 days."""
    day = np.arange(360 * 10)
    weight = (1 - 0.7 * np.exp(-0.5 * (day + 0.5) / 360)) ** 3
    total = 0
    for month, number in enumerate(recruitment):
        fishing = np.where(np.isin((month + day // 30) % 12 + 1, closed), 0, f) / 360
        deaths = fishing + 0.8 / 360
        total += number * (np.exp(deaths / 2 - deaths.cumsum()) * fishing) @ weight
    return total


@pytest.mark.parametrize(("moved", "f"), [(0, 1.5 * 12 / 11), (1, 1.5 * 12 / 9)])
def test_a_closure_matches_a_daily_simulation(moved, f):
    recruitment = np.array([5, 1, 0, 0, 0, 0, 0, 0, 0, 0, 2, 8]) / 16
    seasons = [closed_season.Seasons(recruitment, np.ones(12))]
    grid = closed_season.closures([stock()], seasons, (7, 1), moved).set_index(["start", "months"])
    expected = daily_yield(recruitment, [12, 1, 2], f) / daily_yield(
        recruitment, [7], 1.5 * 12 / 11
    )
    assert grid.loc[(12, 3), "yield"] == pytest.approx(expected - 1, abs=1e-3)
    assert grid.loc[(7, 1), "yield"] == pytest.approx(0)
    assert len(grid) == 12 * 12


def test_with_even_recruitment_the_start_does_not_matter():
    grid = closed_season.closures([stock()], [closed_season.Seasons(np.ones(12), np.ones(12))])
    assert grid.groupby("months")["yield"].std().max() < 1e-12
