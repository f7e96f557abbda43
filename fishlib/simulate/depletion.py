"""Trips on a ground that is being fished down."""

import numpy as np
import pandas as pd

from fishlib.simulate import Simulation


def trips(
    rng: np.random.Generator,
    *,
    initial_stock: float = 40_000,
    catchability: float = 0.0005,
    days: int = 24,
    trips: int = 135,
    other_hours: float = 130,
    noise: float = 0.35,
    natural_mortality: float = 0,
    arrivals: float = 0,
) -> Simulation:
    """Simulate interviewed trips (kg, hours) beside a fleet that reports only its daily catch.

    The other fleet fishes about ``other_hours`` a day. ``arrivals`` is the weight that joins the
    stock each day, which a depletion estimate assumes to be none.
    """
    per_day = 1 + rng.multinomial(trips - days, np.full(days, 1 / days))
    stock = initial_stock
    rows: list[tuple[object, ...]] = []
    for day, count in zip(pd.date_range("2005-06-01", periods=days), per_day, strict=True):
        hours = rng.uniform(4, 11, count).round(1)
        weather = rng.lognormal(-(noise**2) / 8, noise / 2)
        luck = rng.lognormal(-(noise**2) / 2, noise, count)
        catch = catchability * stock * hours * weather * luck
        other = np.zeros(count)
        other[0] = catchability * stock * weather * other_hours * rng.uniform(0.7, 1.3)
        rows += zip([day] * count, catch.round(1), hours, other.round(1), strict=True)
        half_day = np.exp(-natural_mortality / 2)
        stock = max(stock * half_day - catch.sum() - other.sum(), 0) * half_day + arrivals
    frame = pd.DataFrame(rows, columns=["period", "catch", "effort", "other_catch"])
    truth = {"initial_stock": initial_stock, "catchability": catchability, "final_stock": stock}
    return Simulation({"trips": frame}, truth)


def bundled() -> dict[str, Simulation]:
    """Tijucas Bay's second ground in June 2005: its 135 trips, 24 days and rough stock size."""
    made = trips(np.random.default_rng(2005))
    names = {
        "period": "date",
        "catch": "catch_kg",
        "effort": "effort_hours",
        "other_catch": "other_catch_kg",
    }
    return {
        "tijucas-june": Simulation(
            {"trips": made.tables["trips"].rename(columns=names)}, made.truth
        )
    }
