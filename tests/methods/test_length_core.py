"""Growth, selection, the catch equation and length classes."""

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import quad, solve_ivp

from fishlib.errors import InputError
from fishlib.methods import catch_equation
from fishlib.methods.growth import VonBertalanffy, draw_biology, limits
from fishlib.methods.length_classes import from_records
from fishlib.methods.selection import Logistic

CURVE = VonBertalanffy(40, 0.5, -0.3)


def classes_of(length, count=50, **options):
    return from_records(pd.DataFrame({"length": length, "count": count}), **options)


def test_growth_solves_its_differential_equation():
    path = solve_ivp(lambda _, length: 0.5 * (40 - length), (-0.3, 3), [0], rtol=1e-10, atol=1e-10)
    assert CURVE.length(3) == pytest.approx(path.y[0, -1])
    assert CURVE.age(path.y[0, -1]) == pytest.approx(3)
    assert CURVE.grown(CURVE.length(1), 2) == pytest.approx(CURVE.length(3))


def test_lengths_from_linf_on_have_no_age_and_do_not_shrink():
    assert CURVE.age([40, 45]).tolist() == [np.inf, np.inf]
    assert CURVE.grown(45, 1) == 45
    with pytest.raises(InputError, match=r"maturity is 41.*linf is 40"):
        CURVE.require_below_linf(maturity=41)


def test_draws_have_the_spread_and_correlation_asked_for():
    spread = {"linf_cv": 0.1, "k_cv": 0.2, "natural_mortality_cv": 0.3, "growth_correlation": -0.8}
    drawn = draw_biology(np.random.default_rng(1), CURVE, 0.6, **spread, draws=20_000)
    values = np.hstack([drawn.growth.linf, drawn.growth.k, drawn.natural_mortality])
    assert np.median(values, axis=0) == pytest.approx([40, 0.5, 0.6], rel=0.01)
    assert values.std(axis=0) / values.mean(axis=0) == pytest.approx([0.1, 0.2, 0.3], rel=0.03)
    assert np.corrcoef(np.log(values).T)[0, 1:] == pytest.approx([-0.8, 0], abs=0.02)


def test_limits_pass_over_gaps_and_keep_an_open_end():
    assert limits([np.nan, *[1.0] * 50, *[np.inf] * 50]) == (1, np.inf)


def test_the_logistic_passes_its_lengths_and_averages_over_a_class():
    curve = Logistic.from_l95(20, 26)
    assert curve([20, 26]) == pytest.approx([0.5, 0.95])
    assert curve.mean_between(15, 23) == pytest.approx(quad(curve, 15, 23)[0] / 8)
    with pytest.raises(InputError, match="l75"):
        Logistic.from_l75(20, 19)


def test_the_catch_equation_accounts_for_every_animal():
    caught, left = (f(1000, 2, 1, 1 / 12) for f in (catch_equation.catch, catch_equation.survivors))
    assert caught == pytest.approx(quad(lambda t: 2000 * np.exp(-3 * t), 0, 1 / 12)[0])
    assert caught * 1.5 + left == pytest.approx(1000)
    assert catch_equation.mean_numbers(1000, 0, 0) == 1000


def test_animals_and_counts_give_the_same_classes():
    counted = classes_of([10.5, 11.5, 13.5], [3, 40, 2])
    single = from_records(pd.DataFrame({"length": np.repeat([10.5, 11.5, 13.5], [3, 40, 2])}))
    assert counted.frame().equals(single.frame())
    assert counted.total.tolist() == [3, 40, 0, 2]


@pytest.mark.parametrize(("length_is", "first"), [("middle", 9.5), ("lower", 10)])
def test_wider_classes_keep_the_limits_of_the_measurements(length_is, first):
    classes = classes_of([10, 11, 12, 13], [1, 2, 3, 4], class_width=2, length_is=length_is)
    assert classes.lower.tolist() == [first, first + 2]
    assert classes.total.tolist() == [3, 7]


@pytest.mark.parametrize("decimals", [1, 2, 9])
def test_fine_measurements_are_grouped_without_bias(decimals):
    length = np.random.default_rng(1).normal(25, 4, 3000).round(decimals)
    classes = from_records(pd.DataFrame({"length": length}))
    assert 12 <= len(classes.mid) <= 40
    assert classes.total @ classes.mid / 3000 == pytest.approx(length.mean(), abs=0.08)


def test_uneven_classes_are_recovered_from_their_middles():
    edges = np.array([10, 11, 12, 13, 15, 17, 22, 27])
    classes = classes_of((edges[1:] + edges[:-1]) / 2)
    assert classes.upper.tolist() == edges[1:].tolist()


def test_wider_classes_are_not_taken_for_empty_ones():
    classes = classes_of([10, 11, 12, 14, 16, 18])
    assert classes.total.all()
    assert "uneven" in classes.doubts[0]


def test_stated_limits_are_closed_up_or_refused():
    stated = pd.DataFrame({"lower": [10, 15, 20], "upper": [14, 19, 29], "count": 5})
    assert from_records(stated).upper.tolist() == [15, 20, 30]
    with pytest.raises(InputError, match="overlaps"):
        from_records(stated.assign(upper=[16, 20, 30]))


def test_classes_cannot_be_split():
    with pytest.raises(InputError, match="multiple of 2"):
        classes_of([11, 13, 15], class_width=3)
