"""Settle a trawl's unknown spread, speed and efficiency, as in Pezzuto et al. (2008).

Biomass is inversely proportional to the product of the three, so nothing else is identified. From
the paper's monthly estimates this gives its counts of plausible gears, its Table 4 and its choice.

>>> months = pd.DataFrame({"survey": ["May"], "low": [90.0], "catch": [100.0]})
>>> gears = combinations({"efficiency": [0.4, 0.5, 1]}, {"efficiency": 1}, months)
>>> float(choose(gears, swept=100, depletion=210)["efficiency"])
0.5
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from fishlib.errors import NotEstimable
from fishlib.methods import depletion, pooling
from fishlib.methods.swept_area import Survey, stratified


@dataclass(frozen=True)
class Experiment:
    """One stratum, measured in two ways over the same days."""

    fit: depletion.Depletion
    swept: Survey
    mean_stock: float
    """The depletion line's average over those days, which is what the hauls measure."""
    efficiency: tuple[float, float, float]
    """The efficiency at which the two agree, and its 95% limits: catchability times area."""


def combinations(
    grid: Mapping[str, Sequence[float]], stated: Mapping[str, float], estimates: pd.DataFrame
) -> pd.DataFrame:
    """Try each gear of the grid on ``estimates`` that were made with the ``stated`` gear.

    ``scale`` multiplies those estimates. A gear is ``plausible`` if it puts every survey's ``low``
    limit above its ``catch``, and ``fixed`` if only its efficiency differs from the stated gear.
    """
    values = {name: sorted({*grid.get(name, [value])}) for name, value in stated.items()}
    gears = pd.MultiIndex.from_product(values.values(), names=list(values)).to_frame(index=False)
    product = gears.prod(axis=1)
    fixed = (gears == pd.Series(stated)).drop(columns="efficiency").all(axis=1)
    gears = gears.assign(product=product, scale=np.prod([*stated.values()]) / product, fixed=fixed)
    return gears.assign(plausible=passes(gears, estimates).all(axis=1))


def passes(gears: pd.DataFrame, estimates: pd.DataFrame) -> pd.DataFrame:
    """Tell for each gear (row) and survey (column) whether the lower limit exceeds the catch."""
    known = estimates.dropna(subset=["low", "catch"])
    known = known[known["catch"] > 0]
    if known.empty:
        raise NotEstimable(
            "No survey has both a catch and an interval, so the gear could not be calibrated."
        )
    above = np.outer(gears["scale"], known["low"]) > known["catch"].to_numpy()
    return pd.DataFrame(above, index=gears.index, columns=known["survey"])


def choose(gears: pd.DataFrame, swept: float | None, depletion: float | None) -> pd.Series:
    """Take the plausible, fixed gear that puts the ``swept`` estimate nearest below ``depletion``."""
    if swept is None or depletion is None:
        raise NotEstimable(
            "Choosing among the gears needs a depletion estimate for one ground. Without one, the "
            "gear is taken as stated."
        )
    candidates = gears[gears["plausible"] & gears["fixed"]]
    if candidates.empty:
        raise NotEstimable(
            "No efficiency in the grid, at the stated speed and spread, puts every lower limit "
            "above the catch. The gear could not be calibrated."
        )
    below = candidates[candidates["scale"] * swept <= depletion]
    if below.empty:
        raise NotEstimable(
            "Every plausible efficiency gives more biomass than the depletion estimate. The gear "
            "could not be calibrated."
        )
    return below.loc[below["scale"].idxmax()]


def experiment(
    hauls: pd.DataFrame, area: float, window: Sequence[str], efficiency: float
) -> Experiment:
    """Fit Leslie's line to one stratum's hauls, and raise the same hauls to its area.

    The hauls have a ``date``, ``catch``, ``swept_area``, ``density`` and the ``landed`` catch that
    each stands for. ``window`` gives the first and last day.
    """
    hauls = hauls[hauls["date"].between(*map(pd.Timestamp, window))]
    if hauls.empty or hauls["landed"].isna().any():
        raise NotEstimable(
            "The depletion estimate needs hauls in its window, each with a catch, and the landings "
            "of their months. The gear could not be calibrated."
        )
    unseen = (hauls["landed"] - hauls["catch"]).clip(lower=0)
    days = pooling.pool(
        hauls.assign(period=hauls["date"], effort=hauls["swept_area"], other_catch=unseen)
    )
    fit = depletion.leslie(days["catch"], days["effort"], other_catch=days["other_catch"])
    if np.isinf(fit.interval[1]):
        raise NotEstimable(
            "The fall in catch rate could be chance, so it cannot calibrate the gear."
        )
    swept = stratified(hauls["density"] / efficiency, np.zeros(len(hauls)), pd.Series({0.0: area}))
    implied, (low, high) = area * fit.catchability, fit.catchability_interval()
    mean_stock = swept.biomass * efficiency / implied
    return Experiment(fit, swept, mean_stock, (implied, area * low, area * high))


def rescale(estimates: pd.DataFrame, scale: float) -> pd.DataFrame:
    """Multiply the estimates, their errors and their limits by a gear's scale."""
    names = [name for name in ("biomass", "se", "low", "high") if name in estimates]
    return estimates.assign(**{name: estimates[name] * scale for name in names})


def tightest(estimates: pd.DataFrame) -> pd.Series:
    """Return the survey whose lower limit is least above its catch."""
    return estimates.loc[
        (estimates["low"] / estimates["catch"].where(estimates["catch"] > 0)).idxmin()
    ]
