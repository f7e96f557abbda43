"""A stock with surplus production, fished with a known history of effort."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fishlib.simulate import Simulation


def stock(
    rng: np.random.Generator,
    *,
    r: float = 0.7,
    k: float = 58_000,
    pressure: ArrayLike = (0.1, 0.9, 1.5, 1.3, 0.6, 0.7),
    years: int = 25,
    first_year: int = 1987,
    catchability: float = 4.7e-5,
    observation_sd: float = 0.1,
    process_sd: float = 0,
    catchability_trend: float = 0,
) -> Simulation:
    """Simulate a Schaefer stock's catch (t) and index (t a day), starting unfished.

    ``pressure`` is F over Fmsy at evenly spaced times from the first year to the last.
    """
    knots = np.asarray(pressure, float)
    relative = np.interp(np.linspace(0, 1, years), np.linspace(0, 1, len(knots)), knots)
    harvest = r / 2 * relative * rng.lognormal(0, 0.08, years)
    biomass = np.full(years, float(k))
    for year in range(1, years):
        last = biomass[year - 1]
        expected = last * (1 + r * (1 - last / k) - harvest[year - 1])
        biomass[year] = expected * rng.lognormal(0, process_sd)
    q = catchability * (1 + catchability_trend) ** np.arange(years)
    index = q * biomass * rng.lognormal(0, observation_sd, years)
    frame = pd.DataFrame(
        {"year": first_year + np.arange(years), "catch": harvest * biomass, "index": index}
    )
    truth = {
        "r": r,
        "k": k,
        "msy": r * k / 4,
        "b_over_bmsy": 2 * biomass[-1] / k,
        "f_over_fmsy": harvest[-1] / (r / 2),
        "biomass": biomass,
    }
    return Simulation({"series": frame}, truth)


def bundled() -> dict[str, Simulation]:
    """A seabob-like stock, with about the r and K published for Suriname."""
    made = stock(np.random.default_rng(2011))
    series = made.tables["series"].round({"catch": 0, "index": 2})
    names = {"catch": "catch_t", "index": "cpue_t_per_day"}
    return {"seabob": Simulation({"series": series.rename(columns=names)}, made.truth)}
