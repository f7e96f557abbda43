from dataclasses import replace

import numpy as np
import pytest

from fishlib import NotEstimable
from fishlib.methods import control_rule
from fishlib.methods.control_rule import ConstantCatch, ConstantEffort, Futures, Rule
from fishlib.methods.production import Series
from fishlib.methods.production_assessment import Assessment
from fishlib.simulate.production import stock


def fitted(model="schaefer", gaps=(), **choices):
    table = stock(np.random.default_rng(1), catchability=5e-5, process_sd=0.05).tables["series"]
    table.loc[list(gaps), "index"] = np.nan
    return Assessment(Series.of(table), model, **choices).estimate(2000)


def futures_of(fit, **choices):
    return Futures.of(fit, np.random.default_rng(1), **choices)


def test_the_cap_is_full_above_the_trigger_and_falls_to_its_floor_at_the_limit():
    rule = Rule(limit=1, trigger=2, full_effort=100, floor=0.1)
    assert rule.cap([0, 1, 1.5, 2, 9]) == pytest.approx([10, 10, 55, 100, 100])


def test_the_reference_points_hold_the_truth():
    points, at_msy = control_rule.reference_points(fitted()), 5e-5 * 58_000 / 2
    truth = {"limit": 0.6 * at_msy, "trigger": at_msy, "target": 1.2 * at_msy}
    for name, value in (truth | {"target_effort": 0.4 * 0.7 / 5e-5}).items():
        assert points[name][1] < value < points[name][2]


@pytest.mark.parametrize("model", ["schaefer", "fox"])
def test_without_error_the_target_effort_holds_the_stock_at_its_target(model):
    fit = fitted(model, fit="bayes")
    fit = replace(fit, stocks=fit.stocks.take(1))
    effort = control_rule.reference_points(fit)["target_effort"][0]
    futures = futures_of(fit, years=100, draws=1, implementation_sd=0)
    assert futures.project(ConstantEffort(effort)).b_over_bmsy[-1] == pytest.approx(1.2)


def test_the_loop_matches_one_stock_followed_by_hand_through_a_gap():
    fit, rule = fitted(gaps=[23]), Rule(limit=1.2, trigger=2.2, full_effort=9000)
    futures = futures_of(fit, years=8, draws=5)
    ours, stocks = futures.project(rule), futures.stocks
    for n, (r, k, q) in enumerate(zip(stocks.r, stocks.k, stocks.catchability[0], strict=True)):
        biomass, rates = k * stocks.depletion[-1, n], list(fit.series.indices[0])
        for year in range(8):
            biomass *= futures.growth[year, n]
            cap = np.interp(np.nanmean(rates[-3:]), [1.2, 2.2], [1800, 9000])
            catch = q * cap * futures.compliance[year, n] * biomass
            assert ours.catch[year, n] == pytest.approx(catch)
            assert ours.b_over_bmsy[year, n] == pytest.approx(2 * biomass / k)
            rates.append(futures.reading[year, n] * biomass / k)
            biomass += r * biomass * (1 - biomass / k) - catch


def test_each_error_has_the_size_that_was_asked_for():
    case = Assessment(fitted().series, fit="bayes", priors={"process": {"shape": 1e4, "rate": 400}})
    futures = futures_of(case.estimate(), implementation_sd=0.3, process=case.full_priors().process)
    assert np.log(futures.growth).std() == pytest.approx(0.2, rel=0.02)
    assert np.log(futures.compliance).std() == pytest.approx(0.3, rel=0.02)
    assert futures.compliance.mean() == pytest.approx(1, abs=0.01)
    observed = np.log(futures.reading / futures.stocks.catchability[0] / futures.stocks.k)
    assert observed.var() == pytest.approx(np.mean(futures.stocks.observation_sd**2), rel=0.04)


@pytest.mark.parametrize("model", ["schaefer", "fox"])
def test_a_collapsed_stock_stays_collapsed_and_gives_no_catch(model):
    fit = fitted(model)
    projection = futures_of(fit).project(ConstantCatch(20 * fit.values["msy"]))
    assert not projection.b_over_bmsy[5:].any()
    assert not projection.catch[5:].any()
    assert projection.performance()["risk"] == 1


def test_feedback_lowers_the_risk_and_unnoticed_gains_raise_it():
    fit = fitted()
    futures, at_msy = futures_of(fit), fit.values["cpue_at_msy"]
    rule = Rule(0.6 * at_msy, at_msy, 1.7 * fit.values["effort_at_msy"])
    risk = futures.project(rule).risk()
    assert 0.02 < risk < futures.project(ConstantEffort(rule.full_effort)).risk() / 2
    assert futures_of(fit, hidden_trend=0.03).project(rule).risk() > 2 * risk
    safe = futures.safe(rule, 0.02)
    more = replace(safe, full_effort=safe.full_effort + 0.05 * rule.full_effort)
    assert futures.project(safe).risk() <= 0.02 < futures.project(more).risk()


def test_an_index_that_has_ended_cannot_drive_a_rule():
    with pytest.raises(NotEstimable, match="no recent catch rate"):
        control_rule.recent(fitted(gaps=[22, 23, 24]))
