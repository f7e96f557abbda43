from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from fishlib import InputError, NotEstimable
from fishlib.methods import length_economics as economics
from fishlib.methods import length_economics_fit as fitting
from fishlib.simulate.cohorts import trawl
from fishlib.simulate.length_economics import shrimp

DAYS = np.arange(4000, 24_001, 2000)


@pytest.fixture(scope="module")
def fishery():
    tables = shrimp(np.random.default_rng(1)).tables
    sexes, prices = economics.sexes(tables["biology"]), economics.price_steps(tables["prices"])
    return economics.Fishery(sexes, prices, 500, 0.0002, 50, start=(15, 10_000))


@pytest.mark.parametrize("closed", [(), (10, 11)])
def test_the_yield_is_that_of_a_stock_simulated_week_by_week(closed):
    made = trawl(np.random.default_rng(1), years=1, f=(3, 3), variation=0, closed=closed)
    biology = {
        "linf": 190,
        "k": 1.5,
        "natural_mortality": 2.2,
        "selection_l50": 95,
        "selection_l75": 102.6,
    }
    sexes = economics.sexes(pd.DataFrame([biology | {"weight_a": 8e-6, "weight_b": 3}]))
    ours = economics.Fishery(
        sexes, pd.Series([4.0]), 0, 1.5e-4, 60, closed_months=closed, spread=0.05
    )
    landings = made.tables["landings"].sum()
    grid = ours.project(5, landings["effort"], horizon=6)
    assert grid.tonnes[0, 0, -1] == pytest.approx(landings["catch"], rel=0.02)
    assert grid.revenue == pytest.approx(4000 * grid.tonnes)


def test_a_settled_stock_stays_as_it_is_through_the_seasons(fishery):
    seasonal = replace(fishery, recruit_season=np.arange(12.0), effort_season=np.arange(12.0)[::-1])
    tonnes = seasonal.project(15, 10_000).tonnes[0, 0]
    assert tonnes == pytest.approx(tonnes[0])
    assert seasonal.recruitment_for(tonnes[0]) == pytest.approx(15)


def test_the_grid_is_its_scenarios_one_by_one(fishery):
    grid = fishery.project([5, 20], DAYS).frame().set_index(["recruitment", "effort"])
    alone = fishery.project(20, 8000)
    assert grid.loc[(20, 8000), "present_value"].to_numpy() == pytest.approx(
        alone.present_value[0, 0]
    )


def test_costs_are_discounted_month_by_month_and_a_closure_keeps_the_days(fishery):
    idle = replace(fishery, catchability=0, variable_share=0.8, discount_rate=0.01)
    annuity = (1 - 1.01**-12) / 0.01
    expected = -500 / 0.8 * 100 * annuity / 1.01 ** np.array([0, 12, 24])
    assert idle.project(1, 1200).present_value[0, 0] == pytest.approx(expected)
    assert replace(idle, closed_months=[1, 2]).project(1, 1200).profit == pytest.approx(
        -500 / 0.8 * 1200
    )


def test_reference_points_are_solved_for(fishery):
    best, even, most = fishery.reference_points(15).iloc[0]
    profit = fishery.project(15, [0.99 * best, best, 1.01 * best, even]).profit[0, :, -1]
    assert profit.argmax() == 1
    assert profit[[1, 3]] == pytest.approx([most, 0], abs=1e-4 * most)


def test_a_fishery_that_never_pays_or_always_does(fishery):
    assert replace(fishery, cost_per_day=1e6).reference_points(15).iloc[0].tolist() == [0, 0, 0]
    assert np.isnan(
        replace(fishery, cost_per_day=0.01).reference_points(15).break_even_effort.item()
    )


def test_each_size_gets_the_price_of_its_category(fishery):
    grams, price = fishery.at_length["grams"][0], fishery.at_length["price"][0]
    assert price[grams < 4] == pytest.approx(fishery.prices.iloc[0])
    assert price[(grams > 19) & (grams < 27)] == pytest.approx(fishery.prices.iloc[-2])
    assert price[grams > 31] == pytest.approx(fishery.prices.iloc[-1])


def test_length_from_weight_is_turned_round():
    row = {"linf": 200, "k": 1, "natural_mortality": 2, "selection_l50": 70, "selection_l75": 80}
    biology = pd.DataFrame([row | {"weight_a": 40, "weight_b": 1 / 3}])
    (sex,) = economics.sexes(biology, "length")
    assert sex.weight_a * 80**sex.weight_b == pytest.approx(8)
    with pytest.raises(InputError, match="length_weight"):
        economics.sexes(biology)


@pytest.mark.parametrize("also", ["break-even", "present values"])
def test_the_fit_recovers_hidden_quantities(fishery, also):
    truth = {"catchability": 0.0003, "recruit_length": 40, "length_ratio": 0.9}
    table = replace(fishery, **truth).project(25, np.arange(4000, 24_001, 500)).frame()
    _, estimates = fitting.calibrate(fishery, table, list(truth), also)
    assert estimates.estimate.to_dict() == pytest.approx(truth, rel=0.01)


def test_what_a_table_implies(fishery):
    table = fishery.project([10, 15], DAYS, 8).frame()
    even = fitting.break_even(table[table.recruitment == 15])
    assert even == pytest.approx(fishery.reference_points(15, 8).break_even_effort.item(), rel=0.01)
    assert fitting.implied_cost(table) == pytest.approx(500, rel=1e-3)
    with pytest.raises(NotEstimable):
        fitting.calibrate(fishery, table.head(3), ["catchability"])
