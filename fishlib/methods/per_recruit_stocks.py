"""Build a stock's per-recruit schedule from growth or from a table, with draws of what is uncertain."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from fishlib.errors import InputError, NotEstimable
from fishlib.methods import exploitation, length_classes, natural_mortality
from fishlib.methods._arrays import Floats
from fishlib.methods.catch_curve import CatchCurve
from fishlib.methods.growth import VonBertalanffy, draw_biology, weight
from fishlib.methods.per_recruit import Schedule, length_steps
from fishlib.methods.selection import Logistic

_EDGES = np.linspace(0, 1, 81)
"""The steps of a life, as shares of L∞."""


@dataclass(frozen=True)
class Gear:
    """One gear's selection by length, and its share of fishing mortality."""

    selection: Logistic
    share: float = 1.0
    escape_l50: float | None = None
    """For a dome: the length at which half escape again. They do so as steeply as they enter."""

    def pattern(self, edges: Floats, size: Floats | float = 1.0) -> Floats:
        """Return its part of F in each class, with its lengths multiplied by ``size``."""
        ends, slope = (edges[..., :-1], edges[..., 1:]), self.selection.slope
        kept = Logistic(self.selection.l50 * size, slope).mean_between(*ends)
        if self.escape_l50 is not None:
            kept = kept * (1 - Logistic(self.escape_l50 * size, slope).mean_between(*ends))
        return self.share * kept


@dataclass(frozen=True)
class Plan:
    """What is known of one stock. Its fishing is given by ``gears``, a ``table``, or lengths."""

    natural_mortality: float | Floats
    growth: VonBertalanffy | None = None
    name: str = ""
    weight_a: float | None = None
    """Without it, weight is a share of the weight at L∞."""
    weight_b: float = 3.0
    maturity: Logistic | None = None
    prices: pd.DataFrame | None = field(default=None, repr=False)
    """The ``price`` from each ``length`` up."""
    gears: dict[str, Gear] = field(default_factory=dict)
    table: pd.DataFrame | None = field(default=None, repr=False)
    """``fishing_mortality`` or ``selectivity`` by ``age`` or length, for any number of ``gear``."""
    plus_group: bool = False
    spawning: tuple[float, float] | None = None
    fishing_mortality: float | None = None
    total_mortality: float | None = None
    catch: float | None = None
    """The present yearly catch, which weights the stock among others."""

    @property
    def first_capture(self) -> Floats:
        """The smallest of the gears' L50."""
        return np.array([gear.selection.l50 for gear in self.gears.values()]).min(axis=0)

    def schedule(self, size: Floats | float = 1.0) -> Schedule:
        """Lay out the life. ``size`` multiplies every gear's lengths."""
        if self.table is not None and "age" in self.table:
            return self._by_age(self.table)
        if self.growth is None:
            raise InputError("A life by length needs linf and k. Add them.")
        if self.table is not None:
            return self._by_length(self.table, self.growth)
        edges = self.growth.linf * _EDGES
        pattern = np.array([gear.pattern(edges, size) for gear in self.gears.values()])
        entry = self.growth.time_between(
            0, np.minimum(self.first_capture * size, 0.95 * self.growth.linf)
        )
        return replace(self._along(edges, self.growth, pattern), entry=entry)

    def _along(self, edges: Floats, growth: VonBertalanffy, pattern: Floats) -> Schedule:
        lower, upper = edges[..., :-1], edges[..., 1:]
        mid, a = (lower + upper) / 2, self.weight_a
        price: Floats | float = np.nan
        if self.prices is not None:
            steps = self.prices.sort_values("length")
            row = np.searchsorted(steps["length"], mid, side="right") - 1
            price = steps["price"].to_numpy(dtype=float)[row.clip(0)]
        return Schedule(
            years=length_steps(growth, edges),
            pattern=pattern,
            natural=self.natural_mortality,
            weight=weight(mid, a, self.weight_b) if a else (mid / growth.linf) ** self.weight_b,
            mature=self.maturity.mean_between(lower, upper) if self.maturity else np.nan,
            price=price,
        )

    def _by_length(self, table: pd.DataFrame, growth: VonBertalanffy) -> Schedule:
        steps, pattern, _ = by_step(table)
        lower = length_classes.from_records(steps.assign(count=1000)).lower
        if len(lower) != len(steps):
            raise InputError("The schedule skips a length class. Give a row for each.")
        # The last class holds all larger animals. In a draw, L∞ may fall below it.
        top = np.maximum(growth.linf, lower[-1] * 1.001)
        edges = np.where(np.arange(len(lower) + 1) < len(lower), np.append(lower, 0), top)
        return replace(self._along(edges, growth, pattern), **_columns(steps))

    def _by_age(self, table: pd.DataFrame) -> Schedule:
        steps, pattern, _ = by_step(table)
        gaps = np.diff(steps["age"])
        if len(gaps) < 2 or np.ptp(gaps) > 0.15 * gaps.mean():
            raise InputError(
                "The schedule needs at least 3 ages, in even steps. Give a row for each."
            )
        years = np.append(
            np.full(len(gaps), gaps.mean()), np.inf if self.plus_group else gaps.mean()
        )
        flat = np.nan if self.prices is None else float(self.prices["price"].iloc[0])
        columns: dict[str, Any] = {"price": flat} | _columns(steps)
        return Schedule(years, pattern, self.natural_mortality, spawning=self.spawning, **columns)


def _columns(steps: pd.DataFrame) -> dict[str, Any]:
    known = [name for name in ("weight", "mature", "price") if name in steps]
    return {name: steps[name].to_numpy(dtype=float) for name in known}


def by_step(table: pd.DataFrame) -> tuple[pd.DataFrame, Floats, float | None]:
    """Return a schedule's steps, each gear's pattern over them, and the F at its highest step."""
    key = next(name for name in ("age", "lower", "length") if name in table)
    rate = "fishing_mortality" if "fishing_mortality" in table else "selectivity"
    gears = table.assign(gear=table.get("gear", ""))
    pattern = gears.pivot_table(rate, "gear", key, aggfunc="sum", fill_value=0).to_numpy(
        dtype=float
    )
    if not (top := float(pattern.sum(axis=0).max())):
        raise InputError(
            f"The schedule's {rate} is zero in every row. Give the pattern of fishing."
        )
    steps = table.drop_duplicates(key).sort_values(key)
    return steps, pattern / top, top if rate == "fishing_mortality" else None


@dataclass(frozen=True)
class Uncertainty:
    """Coefficients of variation, and the correlation of ln L∞ with ln k."""

    linf_cv: float = 0
    k_cv: float = 0
    growth_correlation: float = 0
    natural_mortality_cv: float = 0
    fishing_mortality_cv: float = 0
    total_mortality_cv: float = 0


@dataclass(frozen=True)
class Stock:
    """A stock's life and present F, as estimated and in each draw. F is NaN if it is not known."""

    plan: Plan
    life: Schedule = field(repr=False)
    f: float
    drawn: Plan = field(repr=False)
    lives: Schedule = field(repr=False)
    fs: Floats = field(repr=False)
    selection: exploitation.GearSelection | None
    """The fit, if selection was estimated from lengths."""
    doubts: tuple[str, ...]

    def case(self, drawn: bool) -> tuple[Schedule, Floats]:
        """Return the life and F of the draws, or else of the estimate."""
        return (self.lives, self.fs) if drawn else (self.life, np.array(self.f))

    @property
    def gears(self) -> list[str]:
        """The names of the gears, in the order of the schedule's pattern."""
        table = self.plan.table
        if table is None:
            return list(self.plan.gears)
        return sorted(set(table["gear"])) if "gear" in table else [""]


def prepare(
    rng: np.random.Generator,
    plan: Plan,
    spread: Uncertainty,
    line: CatchCurve | None = None,
    draws: int = 400,
) -> Stock:
    """Draw the biology, and take from a catch curve whichever of F and selection the plan lacks.

    Where F comes from Z, each draw takes its own M from its own Z.
    """
    natural = float(plan.natural_mortality)
    biology = draw_biology(
        rng,
        plan.growth or VonBertalanffy(1, 1),
        natural,
        linf_cv=spread.linf_cv,
        k_cv=spread.k_cv,
        growth_correlation=spread.growth_correlation,
        natural_mortality_cv=spread.natural_mortality_cv,
        draws=draws,
    )

    def scatter(value: float, cv: float) -> Floats:
        return value * rng.lognormal(0, np.sqrt(np.log1p(cv**2)), draws)

    given = plan.fishing_mortality
    if plan.table is not None:
        given = by_step(plan.table)[2] or given
    f, fs, doubts = np.nan, np.full(draws, np.nan), []
    if given is not None:
        f, fs = given, scatter(given, spread.fishing_mortality_cv)
    elif z := plan.total_mortality or (line.z if line else None):
        zs = scatter(z, spread.total_mortality_cv)
        if line and not plan.total_mortality:
            zs = line.draws(rng, biology.growth)
        try:
            f = exploitation.require_fishing(z, natural)
            fs = np.maximum(zs - biology.natural_mortality[:, 0], 0)
        except NotEstimable as reason:
            doubts.append(str(reason))

    growth = biology.growth if plan.growth else None
    drawn, selection = (
        replace(plan, growth=growth, natural_mortality=biology.natural_mortality),
        None,
    )
    if plan.table is None and not plan.gears:
        if line is None:
            raise NotEstimable(
                "Without a catch curve the gear's selection is not known, so there is no yield per "
                "recruit. Give selection_l50."
            )
        selection = exploitation.gear_selection(line, natural)
        fishing = np.nan_to_num(fs, nan=np.nan_to_num(f))[:, None]
        plan = replace(plan, gears={"": Gear(selection.curve)})
        drawn = replace(drawn, gears={"": Gear(selection.draws(rng, biology, fishing))})
        doubts += selection.doubts
    life = plan.schedule()
    doubts += natural_mortality.doubts(natural, float(plan.growth.k) if plan.growth else None)
    if f > 20:
        doubts.append(f"An F of {f:,.0f} a year is hardly possible. Check it, and its unit.")
    if np.isfinite(life.years[-1]) and (left := life.at(0).alive[-1]) > 0.1:
        doubts.append(
            f"With no fishing, {left:.0%} of recruits would reach the last age of the schedule. "
            "Leaving out their later life makes the reference points too high. Add ages, or set "
            "plus_group: true."
        )
    if plan.table is not None and "age" in plan.table and natural * life.years[0] > 2:
        doubts.append(
            "Nearly all die in one step of the schedule. If its ages are months, say so in its units."
        )
    return Stock(plan, life, f, drawn, drawn.schedule(), fs, selection, tuple(doubts))
