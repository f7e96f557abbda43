"""Solvers that work on all draws at once, where scipy's would need a loop over them."""

from collections.abc import Callable

import numpy as np

from fishlib.methods._arrays import Floats


def refit(residuals: Callable[[Floats], Floats], start: Floats, rounds: int = 10) -> Floats:
    """Solve a small least-squares problem for each row of ``start``, by Gauss-Newton steps.

    The start must be near the answer, and the parameters on a scale where 0.5 is a large step.
    """
    values, nudges = np.array(start, dtype=float), np.eye(start.shape[1])
    for _ in range(rounds):
        here = residuals(values)
        slopes = np.stack([(residuals(values + 1e-6 * n) - here) / 1e-6 for n in nudges], axis=1)
        normal = slopes @ slopes.mT
        damping = 1e-6 * np.trace(normal, axis1=1, axis2=2)[:, None, None] + 1e-12
        step = np.linalg.solve(normal + damping * nudges, slopes @ here[..., None])[..., 0]
        values -= step.clip(-0.5, 0.5)
    return values


def root(function: Callable[[Floats], Floats], low: Floats, high: Floats) -> Floats:
    """Find where each element of a function falls through zero, by the Illinois method.

    An element that is not positive at ``low`` and negative or zero at ``high`` is NaN.
    """
    at_low, at_high = function(low), function(high)
    found = (at_low > 0) & (at_high <= 0)
    for _ in range(40):
        active = found & (at_high != 0) & (np.abs(high - low) > 1e-7 * np.abs(high))
        if not active.any():
            break
        share = np.where(active, at_high, 0) / np.where(active, at_high - at_low, 1)
        trial = high - share * (high - low)
        value = function(trial)
        crossed = (value > 0) != (at_high > 0)
        low, at_low = np.where(crossed, high, low), np.where(crossed, at_high, at_low / 2)
        high, at_high = trial, value
    return np.where(found, high, np.nan)
