"""Fishing effort from landings and the catch rate of interviewed trips, after Nance (1992).

It gives his worked example to the printed digit. The intervals and the cross-validation are ours.

>>> cell = dict(year=2020, month=7, subarea=15, depth_zone=3)
>>> landings = pd.DataFrame({**cell, "catch": [6000]})
>>> interviews = pd.DataFrame({**cell, "trip": [1, 2], "catch": [100, 500], "effort": [2, 4]})
>>> estimate(tabulate(landings, interviews), np.random.default_rng(1)).total.effort
60.0
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.special import stdtrit

from fishlib.errors import NotEstimable
from fishlib.methods._arrays import Floats
from fishlib.methods._effort_rules import UNSERVED, Month, families
from fishlib.methods.effort_records import CELL, Records, depth_zones, tabulate

__all__ = ["RULES", "Effort", "Records", "Total", "depth_zones", "estimate", "growth", "tabulate"]

RULES = (
    "Interviews",
    "1. Model",
    "2. Depth, month, year",
    "3. Depth, month",
    "4. Month",
    "No catch rate",
)
"""Where a cell's catch rate comes from, by the number in the column ``rule``."""
_MEANINGLESS = 100
"""Limits this many times from the estimate say only that the error is unknown."""


@dataclass(frozen=True)
class Total:
    """Effort with its 95% limits. All are NaN if some landings have no catch rate."""

    effort: float
    low: float
    high: float
    effort_known: float
    """The effort behind those landings that have a catch rate."""
    landings: float
    unserved: float
    """The landings that have none."""
    excess: float
    """What dividing by uncertain rates is expected to have added. The lower limit allows for it."""


@dataclass(frozen=True)
class Effort:
    """The effort in each cell, in the interviews' unit."""

    cells: pd.DataFrame = field(repr=False)
    """Each cell with landings: its labels, ``landings``, ``trips``, ``rule``, ``cpue``, ``effort``.
    The index is that of the records' cells."""
    trips: pd.DataFrame = field(repr=False)
    """The trips that were used."""
    models: pd.DataFrame = field(repr=False)
    """For each calendar ``month``, the ``cells`` in its model and its ``r_squared``."""
    validation: pd.DataFrame = field(repr=False)
    """For each ``rule``, the hidden cells ``tested``, and its median ``error`` and ``bias`` as shares."""
    empty_cells: int
    """Cells with landings whose interviewed trips caught nothing, and which were filled in."""
    _errors: pd.DataFrame = field(repr=False)
    _draws: np.ndarray = field(repr=False)
    """A row for each of the records' cells: draws of its effort, as multiples of the estimate."""

    def by(self, *columns: str) -> pd.DataFrame:
        """Add up the cells by any of year, month, subarea, depth_zone, region, zone and rule.

        The result has the fields of ``Total``, and the ``cpue`` of the group.
        """
        cells, errors = self.cells, self._errors
        groups = cells.groupby(list(columns) or np.zeros(len(cells)), observed=True)
        sums = groups[["landings", "effort"]].sum().rename(columns={"effort": "effort_known"})
        group = groups.ngroup().to_numpy()
        unserved = (cells["landings"] * (cells["rule"] == UNSERVED)).to_numpy()
        sums["unserved"] = np.bincount(group, unserved)
        sums["effort"] = sums["effort_known"].where(sums["unserved"] == 0)

        variance, noise, excess = (np.bincount(group, errors[name]) for name in errors)
        df = np.divide(variance**2, noise, out=np.full(len(sums), 1e6), where=noise > 0)
        entries = (cells["effort"].fillna(0).to_numpy(np.float32), (group, cells.index))
        adder = sparse.csc_array(entries, shape=(len(sums), len(self._draws)))
        drawn = np.log((adder @ self._draws).astype(float).clip(1e-300))
        reach = np.exp(stdtrit(df.clip(1, 1e6), 0.975) * drawn.std(axis=1, ddof=1))
        reach[np.isnan(variance) | (reach > _MEANINGLESS)] = np.nan
        sums["low"], sums["high"] = (sums["effort"] - excess) / reach, sums["effort"] * reach
        sums["cpue"], sums["excess"] = sums["landings"] / sums["effort"], excess
        order = ["landings", "effort", "low", "high", "cpue", "effort_known", "unserved", "excess"]
        return sums[order].reset_index(drop=not columns)

    @cached_property
    def total(self) -> Total:
        """The effort of all cells."""
        return Total(**self.by().drop(columns="cpue").iloc[0].to_dict())

    @property
    def rules(self) -> pd.DataFrame:
        """For each source of catch rates, its cells, landings, effort and share of the landings."""
        groups = self.cells.groupby("rule")
        table = groups[["landings", "effort"]].sum(min_count=1).assign(cells=groups.size())
        table["share"] = table["landings"] / table["landings"].sum()
        table["source"] = [RULES[rule] for rule in table.index]
        return table[["source", "cells", "landings", "share", "effort"]].reset_index()

    def share(self, *rules: int) -> float:
        """Return the share of the landings served by some rules, 0 being the cell's own interviews."""
        landings = self.cells["landings"]
        return float(landings[self.cells["rule"].isin(rules)].sum() / landings.sum())


def estimate(
    records: Records,
    rng: np.random.Generator,
    *,
    directed_share: float | None = None,
    bias_correct: bool = False,
    draws: int = 200,
) -> Effort:
    """Divide each cell's landings by its catch rate, filling in the cells that have none.

    With ``directed_share``, use the target's landings, and the trips with at least that share of
    it. ``bias_correct`` makes the model predict the mean catch rate, and not the median.

    Each bootstrap draw counts each trip twice or not at all, in the linear form that cannot empty
    a cell, and applies the rules again. Filled cells also get their rule's cross-validated error.
    """
    cells, trips = _chosen(records, directed_share)
    cell, size = trips["cell"].to_numpy(), len(cells)
    catch, effort = (np.bincount(cell, trips[name], size) for name in ("catch", "effort"))
    count, seen, landed = np.bincount(cell, minlength=size), catch > 0, cells["landings"].to_numpy()
    rate = np.divide(catch, effort, out=np.full(size, np.nan), where=seen)
    rule = np.full(size, UNSERVED)

    places = np.array([pd.factorize(cells[name])[0] for name in ("year", "subarea", "depth_zone")])
    months, models, misses = [], [], []
    for number, rows in cells.groupby("month").indices.items():
        if seen[rows].any():
            month = Month(places[:, rows], seen[rows], bias_correct)
            observed = rate[rows[month.seen]]
            rule[rows], rate[rows] = month.rule, month.fill(observed[:, None])[:, 0]
            models.append((number, len(observed), month.r_squared(observed)))
            misses.append(month.errors(observed))
            months.append((rows, month))
    if not (landed[rule != UNSERVED] > 0).any():
        raise NotEstimable("No calendar month has both landings and an interviewed catch rate.")
    tests = {n: np.concatenate([each[n] for each in misses]) for n in range(1, UNSERVED)}
    pulls, doubt = _uncertainty(trips, rate, rule, tests)
    variance, df, bias = doubt.T

    known = np.nan_to_num(landed / rate)
    drawn = np.zeros((size, draws), np.float32)
    for rows, month in months:
        drawn[rows] = _bootstrap(month, rate[rows], pulls[rows[month.seen]], rng, draws)
    family, spread = families(places, rule)[~seen], np.sqrt(np.nan_to_num(variance[~seen]))
    signs = _signs(rng, family.max(initial=0) + 1, draws)
    drawn[~seen] *= np.exp(signs[family] * spread[:, None].astype("f4"))
    weighted = known**2 * variance
    errors = {"variance": weighted, "noise": weighted**2 / df, "excess": -known * np.expm1(-bias)}

    fished = landed > 0
    cells = cells.assign(trips=count, rule=rule, cpue=rate, effort=landed / rate)
    return Effort(
        cells[fished],
        trips,
        pd.DataFrame(models, columns=["month", "cells", "r_squared"]),
        _validation(tests),
        int((fished & ~seen & (count > 0)).sum()),
        pd.DataFrame(errors)[fished],
        drawn,
    )


def _chosen(records: Records, share: float | None) -> tuple[pd.DataFrame, pd.DataFrame]:
    cells, trips = records.cells[[*CELL, "region", "zone", "landings"]], records.trips
    if share is not None:
        if records.target is None:
            raise NotEstimable(
                "Directed effort needs a target: set 'target' to one of the species."
            )
        aimed = trips["target_catch"] >= share * trips["catch"] * (1 - 1e-12)
        trips = trips[aimed & (trips["target_catch"] > 0)]
        trips = trips.assign(catch=trips["target_catch"])
        cells = cells.assign(landings=records.cells["target_landings"])
        if trips.empty:
            raise NotEstimable(
                f"No interviewed trip had at least {100 * share:g}% of {records.target} in its catch, "
                "so there is no directed effort. A lower directed_share would admit more trips."
            )
    if not cells["landings"].any():
        raise NotEstimable("All the landings are zero, so there is no effort to estimate.")
    if not trips["catch"].any():
        raise NotEstimable(
            "No interviewed trip has both catch and effort, so there is no catch rate."
        )
    return cells, trips


def _uncertainty(
    trips: pd.DataFrame, rate: Floats, rule: np.ndarray, tests: dict[int, Floats]
) -> tuple[sparse.csr_array, Floats]:
    """Return each trip's pull on its cell's ln CPUE, and three columns for the cells.

    These are the variance of ln effort, its degrees of freedom, and ln of the effort's expected
    ratio to the truth.
    """
    doubt = np.full((len(rate), 3), np.nan)
    measured = {
        number: (np.mean(misses**2), len(misses) / 2, max(np.log(np.exp(-misses).mean()), 0))
        for number, misses in tests.items()
        if len(misses) > 1
    }
    worst = max(measured.values(), default=(np.nan, 1, 0))
    for number in tests:
        doubt[rule == number] = measured.get(number, worst)

    served = rule[trips["cell"]] == 0
    cell, catch, effort = (trips[name].to_numpy()[served] for name in ("cell", "catch", "effort"))
    counts = np.bincount(cell, minlength=len(rate))
    count, days = counts[cell], np.bincount(cell, effort)[cell]
    pull = (catch / rate[cell] - effort) / days * np.sqrt(count / np.maximum(count - 1, 1))
    scatter, df = _scatter(cell, catch / effort / rate[cell])
    if not df:
        scatter, df = np.expm1(worst[0]), worst[1]
    # One trip shows no scatter of its own, so it is given that of the trips in other cells.
    pull[count == 1] = np.sqrt(np.log1p(scatter))
    own = np.flatnonzero(counts)
    doubt[own, 0] = np.bincount(cell, pull**2)[own]
    doubt[own, 1] = np.where(counts[own] > 1, counts[own] - 1, df)
    doubt[own, 2] = np.log1p(np.nan_to_num(scatter) * np.bincount(cell, (effort / days) ** 2)[own])
    entries = (np.nan_to_num(pull).astype(np.float32), (cell, np.arange(len(cell))))
    return sparse.csr_array(entries, shape=(len(rate), len(cell))), doubt


def _scatter(cell: np.ndarray, relative: Floats) -> tuple[float, float]:
    """Return the squared CV of trips within cells, taken as delta-lognormal, and its df."""
    cell, logs, caught = cell[relative > 0], np.log(relative[relative > 0]), np.mean(relative > 0)
    count = np.bincount(cell)
    df = len(cell) - np.count_nonzero(count)
    squares = ((logs - np.bincount(cell, logs)[cell] / count[cell]) ** 2).sum()
    return np.exp(min(squares / max(df, 1), 20)) / caught - 1, int(df)


def _signs(rng: np.random.Generator, rows: int, draws: int) -> np.ndarray:
    """Draw 1 or -1, eight from each random byte."""
    table = 2 * np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], axis=1).astype("f4") - 1
    random = np.frombuffer(rng.bytes(rows * draws // 8 + 1), np.uint8)
    signs = table.take(random, axis=0, mode="clip")  # Twice as fast, with no check of bounds.
    return signs.ravel()[: rows * draws].reshape(rows, draws)


def _bootstrap(
    month: Month, rate: Floats, pulls: sparse.csr_array, rng: np.random.Generator, draws: int
) -> np.ndarray:
    """Return draws of each cell's effort, as multiples of its estimate."""
    own = sparse.csr_array((pulls.data, np.arange(pulls.nnz), pulls.indptr))
    column = rate.astype(np.float32)[:, None]
    observed = np.exp(own @ _signs(rng, pulls.nnz, draws))
    observed *= column[month.seen]
    rates = month.fill(observed)
    return np.divide(column, rates, out=rates)


def _validation(tests: dict[int, Floats]) -> pd.DataFrame:
    rows = [
        (rule, RULES[rule], len(e), np.expm1(np.median(np.abs(e))), np.expm1(np.median(e)))
        for rule, e in tests.items()
        if len(e)
    ]
    return pd.DataFrame(rows, columns=["rule", "source", "tested", "error", "bias"])


def growth(table: pd.DataFrame) -> pd.DataFrame:
    """Add totals to the ``first`` and ``last`` effort by ``zone`` and ``region``, and each ratio."""
    dates = ["first", "last"]
    zones = table.groupby("zone", sort=False)[dates].sum().reset_index().assign(region="all")
    whole = table[dates].sum().to_frame().T.assign(zone="all", region="all")
    rows = pd.concat([table, zones, whole], ignore_index=True)[["zone", "region", *dates]]
    return rows.assign(ratio=rows["last"] / rows["first"].where(rows["first"] > 0))
