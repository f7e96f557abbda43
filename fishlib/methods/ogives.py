"""A logistic curve fitted to the share of animals that are mature, or kept by a net.

For one row to an animal it matches R's ``glm`` with ``MASS::dose.p``.

>>> round(fit_ogive([10, 20, 30], [2, 10, 18], [20, 20, 20]).curve.l50, 3)
20.0
"""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import expit, logit, ndtri

from fishlib.errors import InputError, NotEstimable
from fishlib.methods._arrays import Floats, amounts
from fishlib.methods.growth_fit import Estimate
from fishlib.methods.selection import Logistic

_NORMAL = float(ndtri(0.975))


@dataclass(frozen=True)
class Ogive:
    """A fitted curve, with delta-method intervals."""

    curve: Logistic
    estimates: dict[str, Estimate]
    """``l50``, ``l75`` and ``l95``."""
    slope_se: float
    animals: float
    points: pd.DataFrame = field(repr=False)
    """The ``length``, and how many were ``yes`` out of the ``total``."""


def fit_ogive(
    length: ArrayLike, yes: ArrayLike, total: ArrayLike | None = None, state: str = "mature"
) -> Ogive:
    """Fit by binomial likelihood. Without ``total``, a row is one animal and ``yes`` is 1 or 0.

    If grouped counts scatter more than chance explains, the errors are widened to match.
    """
    x = amounts(length, "length")
    y = amounts(yes, state, len(x))
    n = np.ones(len(x)) if total is None else amounts(total, "count", len(x))
    if (y > n).any():
        row = int((y > n).argmax())
        raise InputError(
            f"At length {x[row]:g}, {y[row]:g} of {n[row]:g} animals are {state}. Correct the counts."
        )
    grouped = bool(((y > 0) & (y < n)).any())
    x, y, n = x[n > 0], y[n > 0], n[n > 0]
    _require_overlap(x[y > 0], x[y < n], state)
    centre, scale = x.mean(), x.std()
    design = np.column_stack([np.ones(len(x)), (x - centre) / scale])
    beta = np.zeros(2)
    for _ in range(200):
        p = expit(design @ beta)
        covariance = np.linalg.pinv((design.T * n * p * (1 - p)) @ design)
        step = covariance @ design.T @ (y - n * p)
        beta += step / max(1, np.abs(step).max() / (2 + np.abs(beta).max()))
        if np.abs(step).max() < 1e-11:
            break
    if grouped and len(x) > 2:
        # The floor keeps one odd animal in a tail from standing for the scatter of all classes.
        pearson = ((y - n * p) ** 2 / np.maximum(n * p * (1 - p), 0.5)).sum()
        covariance *= max(1, pearson / (len(x) - 2))
    if beta[1] <= _NORMAL * np.sqrt(covariance[1, 1]):
        raise NotEstimable(
            f"The share that is {state} does not clearly rise with length, so it gives no curve. "
            "More animals are needed, over a wider range of lengths."
        )

    def length_at(share: float) -> Estimate:
        where = (logit(share) - beta[0]) / beta[1]
        gradient = np.array([1, where]) * scale / beta[1]
        se = np.sqrt(gradient @ covariance @ gradient)
        return Estimate.symmetric(centre + scale * where, se, _NORMAL)

    estimates = {f"l{percent}": length_at(percent / 100) for percent in (50, 75, 95)}
    if not x.min() <= estimates["l50"].value <= x.max():
        raise NotEstimable(
            f"The length at which half are {state} lies outside the lengths sampled, {x.min():g} "
            f"to {x.max():g}. Sample a wider range."
        )
    curve = Logistic(estimates["l50"].value, float(beta[1] / scale))
    points = pd.DataFrame({"length": x, "yes": y, "total": n})
    return Ogive(curve, estimates, float(np.sqrt(covariance[1, 1]) / scale), n.sum(), points)


def _require_overlap(yes: Floats, no: Floats, state: str) -> None:
    if not len(yes) or not len(no):
        raise NotEstimable(
            f"{'Every' if len(yes) else 'No'} animal is {state}, so there is no curve to fit."
        )
    if yes.max() <= no.min():
        raise NotEstimable(
            f"The share that is {state} does not rise with length. Check its coding."
        )
    if no.max() <= yes.min():
        raise NotEstimable(
            f"No animal below {yes.min():g} is {state}, and all above {no.max():g} are. The length "
            "at 50% lies there, but a curve needs more animals of about that size."
        )


def fit_maturity(records: pd.DataFrame) -> Ogive:
    """Fit a table with ``length`` and either ``mature`` (1 or 0) or ``number_mature`` of ``count``."""
    count = records.get("count", 1) * np.ones(len(records))
    if "number_mature" in records:
        return fit_ogive(records["length"], records["number_mature"], count)
    return fit_ogive(records["length"], records["mature"] * count, count)


def fit_selection(records: pd.DataFrame) -> Ogive:
    """Fit a covered-codend trial: the numbers ``retained`` and ``escaped`` at each ``length``."""
    kept = records["retained"]
    return fit_ogive(records["length"], kept, kept + records["escaped"], "retained")
