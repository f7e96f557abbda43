"""Intervals for an analysis that is too slow to repeat a thousand times.

Each uncertain input is moved to both ends of its 95% range, one at a time. The changes in the
logarithm of a result are then added as squares, those upward apart from those downward. That is
exact where the result is a product of powers of the inputs, and an approximation elsewhere.

>>> import pandas as pd
>>> found = limits(lambda a: pd.DataFrame({"twice": [2 * a]}), {"a": 5}, {"a": 0.1})
>>> round(found.low.twice.item(), 1), round(found.high.twice.item(), 1)
(8.2, 12.2)
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from fishlib.errors import InputError, NotEstimable

_Z95 = 1.959964


@dataclass(frozen=True)
class Limits:
    """Results with their 95% limits. A side on which a result was lost has the limit 0 or infinity."""

    best: pd.DataFrame
    low: pd.DataFrame
    high: pd.DataFrame
    ends: dict[str, tuple[pd.DataFrame, pd.DataFrame]]
    """The results with each input at its lower and upper end; NaN where there was none."""

    def of(self, name: str, row: int = -1) -> tuple[float, float, float]:
        """Return one result and its limits, by default from the last row."""
        best, low, high = (float(each[name].iloc[row]) for each in (self.best, self.low, self.high))
        return best, low, high

    def frame(self) -> pd.DataFrame:
        """Return every result, with its limits in columns that end in ``_low`` and ``_high``."""
        sides = {"": self.best, "_low": self.low, "_high": self.high}
        columns = {name + end: side[name] for name in self.best for end, side in sides.items()}
        return pd.DataFrame(columns).replace(np.inf, np.nan).reset_index()


def limits(
    analyse: Callable[..., pd.DataFrame],
    inputs: Mapping[str, float | None],
    cvs: Mapping[str, float],
    *,
    growth_correlation: float = 0,
    error: pd.DataFrame | None = None,
) -> Limits:
    """Carry lognormal errors in the ``inputs`` through ``analyse(**inputs)``, whose results are not negative.

    ``cvs`` are their coefficients of variation. ``k`` follows ``linf`` by ``growth_correlation``.
    ``error`` adds the standard errors of the results' own logarithms.
    """
    best = analyse(**inputs)
    reach = {
        name: _Z95 * np.sqrt(np.log1p(cv**2)) for name, cv in cvs.items() if cv and inputs.get(name)
    }
    shifts = {name: {name: size} for name, size in reach.items()}
    if {"linf", "k"} <= set(reach):
        shifts["linf"]["k"] = growth_correlation * reach["k"]
        shifts["k"]["k"] *= np.sqrt(1 - growth_correlation**2)

    def moved(shift: Mapping[str, float], sign: int) -> pd.DataFrame:
        changed = {name: (inputs[name] or 0) * np.exp(sign * size) for name, size in shift.items()}
        try:
            return analyse(**{**inputs, **changed})
        except (NotEstimable, InputError):
            return best * np.nan

    ends = {name: (moved(shift, -1), moved(shift, 1)) for name, shift in shifts.items()}
    own = 0 if error is None else _Z95 * error.reindex_like(best).fillna(0).to_numpy()
    down = up = np.square(own) + np.zeros(best.shape)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        for pair in ends.values():
            change = np.log(
                np.where(np.equal(pair, best.to_numpy()), 1, np.divide(pair, best.to_numpy()))
            )
            # A lost result is taken to have run off on the side away from the other end's.
            lost, other = np.isnan(change), change[::-1]
            down = down + np.where(lost & ~(other <= 0), np.inf, np.fmin(change, 0) ** 2).max(
                axis=0
            )
            up = up + np.where(lost & ~(other >= 0), np.inf, np.fmax(change, 0) ** 2).max(axis=0)
        low, high = best * np.exp(-np.sqrt(down)), best * np.exp(np.sqrt(up))
    reached = np.fmax.reduce([best, *(end for pair in ends.values() for end in pair)])
    return Limits(best, low, high.where(best != 0, reached), ends)
