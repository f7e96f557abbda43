import numpy as np
import pandas as pd
import pytest
from harness import PUBLISHED

from fishlib import InputError
from fishlib.methods.decisions import decide
from fishlib.methods.fleets import Fishery, accounts, net_present_value
from fishlib.simulate.fleets import fleets

PRINTED = pd.read_csv(PUBLISHED / "paria/decision-tables.csv")
COLUMNS = [
    "fleet",
    "vessels",
    "catchability",
    "other_shrimp",
    "bycatch",
    "shrimp_price",
    "bycatch_price",
    "cost",
]


def paria(file="fleet-parameters-unrounded.csv", reading="ratio"):
    return Fishery.of(
        pd.read_csv(PUBLISHED / "paria" / file).set_axis(COLUMNS, axis=1), 0.4, 10_000, reading
    )


def test_the_unrounded_catchabilities_are_those_behind_the_printed_biomasses():
    vessels = PRINTED[["artisanal_vessels", "industrial_vessels"]]
    fitted = np.linalg.lstsq(vessels, PRINTED.r * (1 - PRINTED.biomass_t / 10_000))[0]
    assert list(fitted.round(7)) == list(paria().catchability)


def test_the_printed_biomasses_and_fleets_at_msy_recompute():
    for row in PRINTED.itertuples():
        state = paria().with_vessels("artisanal", row.artisanal_vessels).with_r(row.r)
        assert state.biomass == pytest.approx(row.biomass_t, abs=1)
    assert [round(paria().reference_points(name)["MSY"]) for name in paria().names] == [295, 39]
    assert round(paria("fleet-parameters.csv").biomass) == 5570


@pytest.mark.parametrize(
    ("reading", "profit", "vessels"), [("ratio", 1.56, 97), ("share", 3.35, 123)]
)
def test_neither_reading_gives_the_printed_profit(reading, profit, vessels):
    fishery = paria(reading=reading)
    assert round(fishery.profit / 1e6, 2) == profit
    assert round(fishery.reference_points("artisanal")["MEY"]) == vessels


@pytest.mark.parametrize(
    ("payoff", "regret"),
    [("biomass_t", "biomass_regret_t"), ("profit_million_usd", "profit_regret_million_usd")],
)
def test_the_printed_regrets_and_choices_recompute(payoff, regret):
    table = decide(PRINTED.pivot(index="decision", columns="r", values=payoff))
    np.testing.assert_allclose(
        table.regret, PRINTED.pivot(index="decision", columns="r", values=regret), atol=1e-9
    )
    assert table.maximin == table.minimax_regret == "mey"


def test_the_bayes_choice_follows_the_probabilities():
    payoff = pd.DataFrame({"dry": [4, 1], "wet": [5, 9]}, index=["safe", "bold"])
    assert decide(payoff, [0.9, 0.1]).bayes == "safe"
    with pytest.raises(InputError, match="add up to 1"):
        decide(payoff, [0.9, 0.9])


def test_the_reference_points_agree_with_a_search_and_with_the_dynamics():
    fishery = Fishery.of(fleets(np.random.default_rng(1)).tables["fleets"], 0.5, 12_000)
    points, curve = (
        fishery.reference_points("boats"),
        fishery.equilibria("boats", np.arange(0, 500, 0.5)),
    )
    assert curve.vessels[curve.catch.idxmax()] == pytest.approx(points["MSY"], abs=0.5)
    assert curve.vessels[curve.profit.idxmax()] == pytest.approx(points["MEY"], abs=0.5)
    assert fishery.path(1000, 300).biomass.iloc[-1] == pytest.approx(fishery.biomass)
    alone = fishery.with_vessels("trawlers", 0)
    assert alone.path(6000, 600, entry=0.2).vessels.iloc[-1] == pytest.approx(
        alone.reference_points("boats")["open access"], rel=1e-3
    )


def test_a_fleet_that_lives_on_bycatch_has_no_economic_limit():
    table = fleets(np.random.default_rng(1)).tables["fleets"].assign(bycatch=1e4, bycatch_price=1e3)
    points = Fishery.of(table, 0.5, 12_000).reference_points("boats")
    assert np.isnan([points["MEY"], points["open access"]]).all()


def test_present_value_is_an_annuity_and_months_add_up():
    assert net_present_value([100] * 30, 0.05) == pytest.approx(
        100 * (1 - 1.05**-30) / (1 - 1 / 1.05)
    )
    months = pd.DataFrame({"fleet": "a", "revenue": [10, 30], "cost": [12, 8], "vessels": [2, 4]})
    assert accounts(months)[["profit", "fleet_profit"]].values.tolist() == [[20, 84]]
