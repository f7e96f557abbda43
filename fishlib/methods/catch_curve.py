"""Total mortality from the falling side of a length frequency: the length-converted catch curve.

Given the same classes, it matches TropFishR's estimate and standard error. Unlike TropFishR, it
gives no estimate from a line that rises.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from fishlib.errors import InputError, NotEstimable
from fishlib.methods._arrays import Floats
from fishlib.methods.growth import VonBertalanffy
from fishlib.methods.length_classes import LengthClasses

OLDEST = 0.9
"""The rule uses no class that ends above this share of L∞, where length says little about age."""
_FEWEST = 5
"""The rule stops at the first class with fewer animals than this."""


@dataclass(frozen=True)
class CatchCurve:
    """A fitted line. Its standard error and interval take growth as known."""

    z: float
    z_se: float
    interval: tuple[float, float]
    intercept: float
    r_squared: float
    points: pd.DataFrame = field(repr=False)
    """For each class: ``length``, ``count``, ``age``, ``log_rate``, ``fitted`` and ``used``."""
    doubts: tuple[str, ...]
    classes: LengthClasses = field(repr=False)
    growth: VonBertalanffy = field(repr=False)

    @property
    def used(self) -> np.ndarray:
        """Which classes the line was fitted to."""
        return self.points["used"].to_numpy()

    @property
    def full_selection(self) -> float:
        """The lower limit of the first class used."""
        return float(self.classes.lower[self.used][0])

    def draws(self, rng: np.random.Generator, curves: VonBertalanffy) -> Floats:
        """Fit again with each of a column of growth curves, and add the line's own error to Z.

        A curve with a smaller L∞ loses the classes that come too near to it. Z is NaN if fewer
        than three are left.
        """
        upper = self.classes.upper
        nearest = max(float(upper[self.used][-1] / self.growth.linf), (1 + OLDEST) / 2)
        age, log_rate = _converted(self.classes, curves)
        used = self.used & (upper <= nearest * (1 + 1e-9) * curves.linf) & np.isfinite(log_rate)
        z, z_se, _, _ = _regress(age, log_rate, used)
        return z + z_se * rng.standard_t(np.maximum(used.sum(axis=-1) - 2, 1))


def check(
    classes: LengthClasses, growth: VonBertalanffy, fit_range: Sequence[float] | None = None
) -> None:
    """Refuse an L∞ or a ``fit_range`` that cannot belong to these lengths."""
    linf, total = float(growth.linf), classes.total
    if not total.any():
        return
    shortest, longest = classes.mid[total > 0][[0, -1]]
    if total[classes.mid >= linf].sum() > total.sum() / 2 or longest < linf / 5:
        raise InputError(
            f"The lengths run from {shortest:g} to {longest:g}, but linf is {linf:g}. Give linf in "
            "the unit of the lengths, and for the same measure, such as total or carapace length."
        )
    if fit_range is not None:
        growth.require_below_linf(**{"The start of fit_range (full selection)": fit_range[0]})
        if not _in_range(classes, fit_range).any():
            raise InputError(
                f"'fit_range' {list(fit_range)} holds no length class. Give a first and a last "
                f"mid-length, from {shortest:g} to {longest:g}."
            )


def fit(
    classes: LengthClasses, growth: VonBertalanffy, fit_range: Sequence[float] | None = None
) -> CatchCurve:
    """Regress ln(count / time spent in the class) on age, over the fully selected classes.

    ``fit_range`` gives their first and last mid-length. Without it, they run from the class after
    the highest point to the last before one that is too thin (``_FEWEST``) or too old (``OLDEST``).
    """
    check(classes, growth, fit_range)
    if not classes.total.any():
        raise NotEstimable("No animals were measured, so there is no catch curve.")
    age, log_rate = _converted(classes, growth)
    if fit_range is None:
        used = _by_rule(classes, log_rate, float(growth.linf))
    else:
        used = _in_range(classes, fit_range) & np.isfinite(log_rate)
    if used.sum() < 3:
        raise NotEstimable(_too_few(classes, log_rate, used, fit_range is None))
    z, z_se, intercept, r_squared = map(float, _regress(age, log_rate, used))
    if z <= 1e-9:
        raise NotEstimable(
            "The catch curve rises or is flat: older animals are no scarcer than younger ones. It "
            "gives no estimate of mortality. The gear may not yet catch these sizes fully, or the "
            "growth curve may be wrong."
        )
    margin = z_se * float(stdtrit(used.sum() - 2, 0.975))
    age = np.where(np.isfinite(age), age, np.nan)
    points = {"length": classes.mid, "count": classes.total, "age": age, "log_rate": log_rate}
    return CatchCurve(
        z=z,
        z_se=z_se,
        interval=(z - margin, z + margin),
        intercept=intercept,
        r_squared=r_squared,
        points=pd.DataFrame(points | {"fitted": intercept - z * age, "used": used}),
        doubts=(
            *_doubts(classes, float(growth.linf), log_rate, used, fit_range),
            *_season(classes, z),
        ),
        classes=classes,
        growth=growth,
    )


def _converted(classes: LengthClasses, growth: VonBertalanffy) -> tuple[Floats, Floats]:
    """Return each class's age and ln(count / time), which is NaN if it is empty or reaches L∞."""
    rate = classes.total / growth.time_between(classes.lower, classes.upper)
    return growth.age(classes.mid), np.log(np.where(rate > 0, rate, np.nan))


def _in_range(classes: LengthClasses, fit_range: Sequence[float]) -> np.ndarray:
    slack = classes.width / 4
    return (classes.mid >= fit_range[0] - slack) & (classes.mid <= fit_range[1] + slack)


def _are_counts(total: Floats) -> bool:
    return bool(np.allclose(total, total.round(), rtol=0, atol=1e-6))


def _by_rule(classes: LengthClasses, log_rate: Floats, linf: float) -> np.ndarray:
    total = classes.total
    # Rates and shares have no sample size, so they are judged as if 1,000 had been measured.
    animals = total if _are_counts(total) else 1000 * total / total.sum()
    sound = (animals >= _FEWEST) & (classes.upper <= OLDEST * linf * (1 + 1e-9))
    if not sound.any():
        return sound
    after_peak = np.arange(len(total)) > np.argmax(np.where(sound, log_rate, -np.inf))
    # An empty class between well-filled ones is a gap in the records, not the end of the curve.
    gap = (total == 0) & np.append(animals[1:] >= 2 * _FEWEST, False)
    return after_peak & sound & (np.cumsum(after_peak & ~sound & ~gap) == 0)


def _regress(x: Floats, y: Floats, used: np.ndarray) -> tuple[Floats, Floats, Floats, Floats]:
    """Return Z, its standard error, the intercept and R², along the last axis."""
    n = np.where(used.sum(axis=-1) >= 3, used.sum(axis=-1), np.nan)
    x, y = np.where(used, x, 0), np.where(used, y, 0)
    x_mean, y_mean = x.sum(axis=-1) / n, y.sum(axis=-1) / n
    x, y = (x - x_mean[..., None]) * used, (y - y_mean[..., None]) * used
    spread = (x**2).sum(axis=-1)
    z = -(x * y).sum(axis=-1) / spread
    squares = ((y + z[..., None] * x) ** 2).sum(axis=-1)
    r_squared = 1 - squares / np.maximum((y**2).sum(axis=-1), 1e-300)
    return z, np.sqrt(squares / (n - 2) / spread), y_mean + z * x_mean, r_squared


def _too_few(classes: LengthClasses, log_rate: Floats, used: np.ndarray, by_rule: bool) -> str:
    finite = log_rate[np.isfinite(log_rate)]
    if by_rule and len(finite) >= 3 and finite.argmax() >= len(finite) - 2:
        return (
            "The catch curve rises up to the largest animals, so it has no falling side and gives "
            "no estimate of mortality. The gear may not yet catch these sizes fully."
        )
    remedy = "Measure more animals, or choose the classes with fit_range."
    return (
        f"Too few length classes can be used for a catch curve: {used.sum()} of {len(classes.lower)}"
        f", and at least 3 are needed. {remedy if by_rule else 'Widen fit_range, below linf.'}"
    )


def _season(classes: LengthClasses, z: float) -> list[str]:
    """Doubt a short-lived stock's samples if their dates show that they miss most of the year."""
    dates = classes.dates
    if dates is None or z < 1 or ((dates.month == 7) & (dates.day == 1)).all():
        return []
    if (months := dates.month.nunique()) >= 4:
        return []
    return [
        f"The samples cover only {months} of the 12 months, so one group of recruits may shape Z."
    ]


def _doubts(
    classes: LengthClasses,
    linf: float,
    log_rate: Floats,
    used: np.ndarray,
    fit_range: Sequence[float] | None,
) -> list[str]:
    total, found = classes.total, []
    if (beyond := total[classes.mid >= linf].sum() / total.sum()) > 0.02:
        found.append(
            f"{beyond:.0%} of the animals are longer than linf ({linf:g}), so they have no age and "
            "were left out. If linf is too small, Z is too low."
        )
    longest = classes.upper[np.searchsorted(total.cumsum(), 0.999 * total.sum())]
    if longest < 0.7 * linf:
        found.append(
            f"Hardly any animal is longer than {longest:g}, far below linf ({linf:g}). Fishing may be "
            "very heavy. But if linf is too large, or large animals escape the gear, Z is too high."
        )
    if fit_range is not None:
        if lost := int((_in_range(classes, fit_range) & ~used).sum()):
            found.append(
                f"Classes that are empty or reach linf were left out of fit_range: {lost}."
            )
        if np.argmax(np.where(used, log_rate, -np.inf)) > np.argmax(used) + 1:
            found.append("fit_range starts where the curve is still rising, which makes Z too low.")
    if used.sum() < 5:
        found.append(f"The catch curve rests on only {used.sum()} length classes.")
    if _are_counts(total) and total[used].sum() < 100:
        found.append(f"The catch curve rests on only {total[used].sum():.0f} animals.")
    return found
