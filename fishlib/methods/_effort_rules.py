"""Nance's four ways to give a catch rate to a cell that has no interview."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse

from fishlib.methods._arrays import Floats
from fishlib.methods._factors import Codes, Design, LeastSquares, indicators

UNSERVED = 5


def _totals(groups: Codes, size: int, values: Any) -> Any:
    """Add up the rows of an array by group."""
    ones, starts = np.ones(len(groups), values.dtype), np.arange(len(groups) + 1)
    return sparse.csc_array((ones, groups, starts), shape=(size, len(groups))) @ values


class Month:
    """The cells of one calendar month in all years, and the rule that serves each.

    ``places`` has three rows, which number each cell's year, subarea and depth zone.
    ``rule`` is 0 for an interviewed cell, 1 to 4 for the rules, and 5 where none applies.
    """

    def __init__(self, places: Codes, seen: NDArray[np.bool_], bias_correct: bool) -> None:
        year, subarea, depth = (pd.factorize(codes)[0] for codes in places)
        location = pd.factorize(subarea * (depth.max() + 1) + depth)[0]
        self.seen, self._bias_correct = seen, bias_correct
        self._pools = {2: depth * (year.max() + 1) + year, 3: depth, 4: np.zeros_like(depth)}
        self.rule = np.where(seen, 0, UNSERVED)
        if not seen.any():
            return
        sizes = [year.max() + 1, location.max() + 1]
        self._model = LeastSquares(Design([year[seen], location[seen]], sizes))
        self._df = int(seen.sum()) - self._model.rank
        wanted = indicators([year, location], sizes)
        self.rule[~seen & self._model.estimable(wanted)] = 1
        self._wanted = wanted[self.rule == 1]
        for rule, pool in self._pools.items():
            self.rule[(self.rule == UNSERVED) & (np.bincount(pool, seen)[pool] > 0)] = rule

    def _fit(self, observed: Floats) -> tuple[Floats, Floats]:
        """Return the model's residuals and their variance."""
        logs = np.log(observed)
        residuals = logs - self._model.design.matrix @ self._model.solve(logs)
        return residuals, (residuals**2).sum(axis=0) / max(self._df, 1)

    def fill(self, observed: Floats) -> Floats:
        """Return every cell's catch rate, from a column or more of those of the interviewed cells."""
        rates = np.full((len(self.rule), observed.shape[1]), np.nan, observed.dtype)
        rates[self.seen] = observed
        if (self.rule == 1).any():
            shift = self._fit(observed)[1] / 2 if self._bias_correct else 0
            rates[self.rule == 1] = np.exp(
                self._wanted @ self._model.solve(np.log(observed)) + shift
            )
        for rule, pool in self._pools.items():
            if (served := self.rule == rule).any():
                sums = _totals(pool[self.seen], pool.max() + 1, observed)
                rates[served] = (
                    sums[pool[served]] / np.bincount(pool, self.seen)[pool[served], None]
                )
        return rates

    def r_squared(self, observed: Floats) -> float:
        """Return the share of the variation in ln CPUE that the model explains, if that is a test."""
        spread = len(observed) * np.log(observed).var()
        left = (self._fit(observed)[0] ** 2).sum()
        return float(1 - left / spread) if self._df and spread > 1e-20 else np.nan

    def errors(self, observed: Floats) -> dict[int, Floats]:
        """Hide interviews as each rule would lack them, and return ln(predicted / observed).

        Rules 1 and 2 lose the cell, rule 3 its depth zone's whole year, and rule 4 the depth zone.
        """
        residuals, variance = self._fit(observed)
        free = 1 - self._model.variance(self._model.design.matrix)
        errors = {1: -residuals[free > 1e-8] / free[free > 1e-8]}
        if self._bias_correct and self._df > 1:
            left = self._df * variance - residuals[free > 1e-8] ** 2 / free[free > 1e-8]
            errors[1] += left / (self._df - 1) / 2
        hidden = np.arange(len(observed))
        for rule, pools in self._pools.items():
            pool = pools[self.seen]
            sums = np.bincount(pool, observed)[pool] - np.bincount(hidden, observed)[hidden]
            others = np.bincount(pool)[pool] - np.bincount(hidden)[hidden]
            known = (others > 0) & (sums > 0)
            errors[rule] = np.log(sums[known] / others[known] / observed[known])
            hidden = pool
        return errors


def families(places: Codes, rule: Codes) -> Codes:
    """Number alike the filled cells that lack the same information, and so err together.

    Rule 2 knows nothing of the location, rule 3 of the year, and rule 4 of the depth zone.
    """
    year, subarea, depth = places
    lacking = [np.arange(len(rule)), subarea * (depth.max() + 1) + depth, year, depth]
    return pd.factorize(np.select([rule == n for n in (1, 2, 3, 4)], lacking) * 6 + rule)[0]
