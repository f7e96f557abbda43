"""Bycatch for each unit of the target catch, from sampled hauls.

>>> round(ratio(catch=[10, 20, 30], bycatch=[50, 70, 120]).estimate, 2)
4.0
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from fishlib.errors import InputError, NotEstimable
from fishlib.methods._arrays import amounts


@dataclass(frozen=True)
class Ratio:
    """Summed bycatch over summed target catch, with its 95% interval."""

    estimate: float
    low: float
    high: float
    samples: int
    """The number of trips, or of hauls if their trips are not known."""

    def raised(self, landings: float) -> tuple[float, float, float]:
        """Return the bycatch that goes with these landings, and its limits, in their unit."""
        return self.estimate * landings, self.low * landings, self.high * landings


def ratio(catch: ArrayLike, bycatch: ArrayLike, trip: ArrayLike | None = None) -> Ratio:
    """Estimate the ratio from hauls, with both weights in one unit.

    Hauls of one trip are alike, so the trip is the sample. The interval is a jackknife of the
    log ratio, which keeps it above zero. Hauls with no target catch count like any other.
    """
    target = amounts(catch, "catch")
    other = amounts(bycatch, "bycatch", len(target))
    if trip is not None:
        codes = pd.factorize(np.asarray(trip, dtype=object))[0]
        if len(codes) != len(target) or (codes < 0).any():
            raise InputError("Give a trip for every haul, or for none.")
        target, other = (np.bincount(codes, each).astype(float) for each in (target, other))
    count, kind = len(target), "hauls" if trip is None else "trips"
    if count < 3 or min(np.count_nonzero(target), np.count_nonzero(other)) < 2:
        raise NotEstimable(
            f"A bycatch ratio needs at least 3 {kind}, of which 2 have target catch and 2 have "
            "bycatch. Too few were sampled to say how much it varies."
        )
    estimate = other.sum() / target.sum()
    without_each = np.log((other.sum() - other) / (target.sum() - target))
    factor = np.exp(stdtrit(count - 1, 0.975) * np.sqrt((count - 1) * without_each.var()))
    return Ratio(float(estimate), float(estimate / factor), float(estimate * factor), count)
