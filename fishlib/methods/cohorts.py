"""Work back from the catch to the stock: Pope's and Jones's cohort analyses, and exact VPA.

They match TropFishR on the whiting and hake examples of Sparre and Venema. Rates are per year.

>>> numbers, f = follow([600, 860, 270], natural_mortality=0.2, terminal_f=0.5)
>>> numbers.round().tolist()
[2944.0, 1868.0, 751.0]
"""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import brentq
from scipy.special import exprel

from fishlib.errors import NotEstimable
from fishlib.methods import catch_curve, catch_equation
from fishlib.methods._arrays import Floats, amounts
from fishlib.methods.catch_table import Catches
from fishlib.methods.growth import VonBertalanffy


@dataclass(frozen=True)
class Reconstruction:
    """A stock rebuilt from its catch. Arrays have a row for each period and a column for each class."""

    catches: Catches = field(repr=False)
    numbers: Floats = field(repr=False)
    """Alive at the start of the period; in Jones's method, reaching the class in a year."""
    f: Floats = field(repr=False)
    full_f: Floats = field(repr=False)
    """The fishing mortality of fully selected animals in each period."""
    recruits: Floats = field(repr=False)
    yearly: pd.DataFrame
    """By year: that ``f``, ``recruits``, and mean ``biomass`` in tonnes if weights are known."""
    error: pd.DataFrame = field(repr=False)
    """Standard errors of the logarithms of ``yearly``, with growth and M taken as known."""
    fitted: Floats | None = field(default=None, repr=False)
    doubts: tuple[str, ...] = ()

    @property
    def selection(self) -> Floats:
        """The mean fishing mortality of each class, as a share of that of fully selected animals."""
        return self.f.mean(axis=0) / self.full_f.mean()


def year_means(catches: Catches) -> pd.DataFrame:
    """Return the matrix that averages periods by year. Part years count only if none is whole."""
    years, periods = np.unique(catches.periods // catches.per_year, return_counts=True)
    whole = periods == catches.per_year
    if not whole.any():
        return pd.DataFrame([np.full(periods.sum(), 1 / periods.sum())], years[-1:]).rename_axis(
            "year"
        )
    member = years[whole, None] == catches.periods // catches.per_year
    return pd.DataFrame(member / catches.per_year, years[whole]).rename_axis("year")


def by_year(catches: Catches, full_f: Floats, recruits: Floats, biomass: Floats) -> pd.DataFrame:
    """Sum up the periods as ``Reconstruction.yearly``."""
    series = {"f": full_f, "recruits": recruits * catches.per_year, "biomass": biomass}
    return year_means(catches) @ pd.DataFrame(series)


def _step_back(
    catch: ArrayLike, survivors: ArrayLike, m: float, years: ArrayLike, exact: bool
) -> tuple[Floats, Floats]:
    """Return the numbers at the start of a step, and F, from its catch and its survivors."""
    ratio, deaths = np.divide(catch, survivors), np.multiply(m, years)
    fished = np.log1p(ratio * np.exp(-deaths / 2))
    for _ in range(30 if exact else 0):
        # Newton's method on ratio = F t (exp(Z t) - 1) / (Z t), from Pope's value.
        z = fished + deaths
        gain = exprel(z)
        change = (fished * gain - ratio) / (gain + fished * (np.exp(z) - gain) / z)
        fished = fished - change
        if np.abs(change).max() < 1e-12:
            break
    return survivors * np.exp(fished + deaths), fished / years


def follow(
    catch: ArrayLike,
    natural_mortality: float,
    terminal_f: float,
    *,
    years: ArrayLike = 1,
    exact: bool = False,
    plus_group: bool = False,
) -> tuple[Floats, Floats]:
    """Return one cohort's numbers at the start of each step, and F, from its catch in each.

    ``years`` is the length of each step. With ``plus_group`` the last lasts until all are dead.
    ``exact`` solves the catch equation; otherwise the catch is taken at mid-step, as Pope did.
    """
    caught = amounts(catch, "catch")
    if not (caught[-1] > 0 and terminal_f > 0):
        raise NotEstimable(
            "A cohort cannot be followed back from a last catch or a last F of zero."
        )
    steps, m = np.broadcast_to(years, caught.shape), natural_mortality
    numbers, f = np.zeros(len(caught)), np.full(len(caught), float(terminal_f))
    taken = catch_equation.catch(1, terminal_f, m, 1e6 if plus_group else steps[-1])
    numbers[-1] = caught[-1] / taken
    for n in reversed(range(len(caught) - 1)):
        numbers[n], f[n] = _step_back(caught[n], numbers[n + 1], m, steps[n], exact)
    return numbers, f


def jones(
    catches: Catches,
    growth: VonBertalanffy,
    natural_mortality: float,
    terminal_f: float | None = None,
    *,
    fit_range: tuple[float, float] | None = None,
    exact: bool = False,
) -> Reconstruction:
    """Treat the catch at length of an average year as one cohort, in a stock that is steady.

    The last class, with any that come near L∞, is a plus group. Without ``terminal_f``, it is tuned
    so that the classes of the catch curve die at the catch curve's rate. If that takes one
    beyond half or twice the curve's F, the curve's F is used. The result's ``full_f`` is the F of
    those classes, weighted by the numbers alive.
    """
    m, classes = natural_mortality, catches.average_year()
    curve = None
    try:
        curve = catch_curve.fit(classes, growth, fit_range)
    except NotEstimable:
        if terminal_f is None or not classes.total.any():
            raise
    limit = max(catch_curve.OLDEST * growth.linf, classes.upper[curve.used][-1] if curve else 0)
    pooled = catches.pooled_from(int((classes.upper <= limit * (1 + 1e-9)).sum()))
    caught, weights = (
        pooled.average_year().total,
        np.nan if pooled.weights is None else pooled.weights,
    )
    years = np.append(growth.time_between(pooled.edges[:-2], pooled.edges[1:-1]), 0)
    full = curve.used[: len(caught)] if curve else np.arange(len(caught)) >= caught.argmax()
    if not years @ full > 0:
        raise NotEstimable(
            "The catch does not fall with length below linf, so no size is fully selected."
        )

    def run(last_f: float) -> tuple[Floats, Floats, float]:
        numbers, f = follow(caught, m, last_f, years=years, exact=exact, plus_group=True)
        if not exact:
            f[:-1] = m * caught[:-1] / (-np.diff(numbers) - caught[:-1])
        return (
            numbers,
            f,
            float(np.average(f[full], weights=(-np.diff(numbers, append=0) / (f + m))[full])),
        )

    doubts = list(curve.doubts) if curve else []
    if curve and terminal_f is None:
        target = curve.z - m
        if target <= 0:
            raise NotEstimable(
                f"The catch curve gives a total mortality of {curve.z:.2g} a year, no more than the natural "
                f"mortality of {m:.2g}. Fishing is too light to measure, or M or growth is wrong."
            )
        # The analysis soon forgets its terminal F, so a small gap could call for an absurd one.
        terminal_f = target
        if run(target / 2)[2] < target < run(target * 2)[2]:
            terminal_f = brentq(
                lambda last: run(last)[2] - target, target / 2, target * 2, rtol=1e-8
            )
        elif abs(run(target)[2] / target - 1) > 0.1:
            doubts.append(
                f"The cohort analysis could not be tuned to the catch curve's F of {target:.2g} a year."
            )
    numbers, f, full_f = run(float(terminal_f or 0))
    alive = -np.diff(numbers, append=0) / (f + m)
    yearly = pd.DataFrame(
        {"f": full_f, "recruits": numbers[0], "biomass": (alive * weights).sum()}, [0]
    )
    # Numbers go as Z / F and biomass as 1 / F, so the catch curve's error in F carries over to both.
    error = (curve.interval[1] - curve.z) / 1.96 / max(full_f, 1e-9) if curve else 0.0
    errors = pd.DataFrame({"f": error, "recruits": error * m / (full_f + m), "biomass": error}, [0])
    return Reconstruction(
        pooled,
        numbers[None],
        f[None],
        np.array([full_f]),
        numbers[:1],
        yearly,
        errors,
        None,
        tuple(doubts),
    )


def vpa(
    start: Reconstruction, natural_mortality: float, *, exact: bool = True, plus_group: bool = True
) -> Reconstruction:
    """Follow every cohort of a table of catch at age back in time, taking each catch as true.

    ``start`` is a separable fit to the table. It supplies what a VPA must be told: the survivors
    of the last period and of the oldest ages. Its standard errors are kept.
    """
    catches, m = start.catches, natural_mortality
    caught, step = catches.numbers, catches.step
    numbers, f = start.numbers.copy(), start.f.copy()
    open_ended = np.zeros(caught.shape, dtype=bool)
    open_ended[-1], open_ended[:, -1 - plus_group :] = True, True
    # Where a catch is zero it says nothing of the stock, and the separable fit's number stays.
    known = open_ended & (caught > 0)
    numbers[known] = caught[known] / catch_equation.catch(1, f[known], m, step)
    young = caught.shape[1] - 1 - plus_group
    for t in reversed(range(len(caught) - 1)):
        later = numbers[t + 1, 1 : young + 1]
        numbers[t, :young], f[t, :young] = _step_back(caught[t, :young], later, m, step, exact)
    alive = catch_equation.mean_numbers(numbers, f, m, step)
    full = np.isclose(start.selection, 1) | (start.selection.argmax() == np.arange(f.shape[1]))
    full_f = (alive * f) @ full / (alive @ full)
    biomass = (alive * (np.nan if catches.weights is None else catches.weights)).sum(axis=1)
    yearly = by_year(catches, full_f, numbers[:, 0], biomass)
    return Reconstruction(
        catches, numbers, f, full_f, numbers[:, 0], yearly, start.error, None, start.doubts
    )
