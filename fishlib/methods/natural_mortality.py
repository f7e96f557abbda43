"""Natural mortality, per year, from rules fitted across many fish stocks.

The rules match the FSA package. Lengths are total lengths in cm, and ages are in years.

>>> round(float(then_age(10)), 2)
0.59
"""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fishlib.methods._arrays import Floats

CENTIMETRES = {"mm": 0.1, "cm": 1.0, "m": 100.0}
AGE_RULE_SPREAD, GROWTH_RULE_SPREAD = 0.35, 0.55
"""The standard deviation of ln M that we assume for one stock about a rule."""


def pauly(linf: ArrayLike, k: ArrayLike, temperature: float) -> Floats:
    """Pauly's rule, from growth and the mean water temperature in °C."""
    return 10**-0.0066 * np.power(linf, -0.279) * np.power(k, 0.6543) * temperature**0.4634


def then_growth(linf: ArrayLike, k: ArrayLike) -> Floats:
    """The rule of Then and colleagues from growth."""
    return 4.118 * np.power(k, 0.73) * np.power(linf, -0.33)


def then_age(max_age: ArrayLike) -> Floats:
    """The rule of Then and colleagues from the greatest age."""
    return 4.899 * np.power(max_age, -0.916)


def hoenig(max_age: ArrayLike, *, fish_only: bool = False) -> Floats:
    """Hoenig's rule from the greatest age, fitted to all his animals or to fish alone."""
    intercept, slope = (1.46, 1.01) if fish_only else (1.44, 0.982)
    return np.exp(intercept - slope * np.log(max_age))


def hewitt_hoenig(max_age: ArrayLike) -> Floats:
    """Hewitt and Hoenig's short form of Hoenig's rule."""
    return np.divide(4.22, max_age)


def jensen(k: ArrayLike) -> Floats:
    """Jensen's rule, from the growth rate alone."""
    return np.multiply(1.5, k)


def doubts(natural_mortality: float | None, k: float | None) -> list[str]:
    """Doubt an M and a k that seldom go together, as when one is per month and one per year."""
    if not (natural_mortality and k) or 0.3 <= natural_mortality / k <= 6:
        return []
    return [
        f"Natural mortality ({natural_mortality:g}) is usually 1 to 3 times k ({k:g}), but here it "
        "is far from that. Check both, and that both are per year."
    ]


def estimates(
    *,
    linf_cm: float | None = None,
    k: float | None = None,
    k_cv: float = 0,
    temperature: float | None = None,
    max_age: float | None = None,
) -> pd.DataFrame:
    """Apply each rule that the inputs allow, in our order of preference.

    The columns are ``rule``, ``natural_mortality``, ``cv``, ``low`` and ``high``. The interval joins
    the rule's own error with that of k.
    """
    rows = []
    if max_age:
        rows += [("then-age", then_age(max_age), AGE_RULE_SPREAD)]
        rows += [("hoenig", hoenig(max_age), AGE_RULE_SPREAD)]
    if k:
        k_spread = np.sqrt(np.log1p(k_cv**2))
        spread = np.hypot(GROWTH_RULE_SPREAD, np.array([0.6543, 0.73, 1]) * k_spread)
        if linf_cm and temperature:
            rows += [("pauly", pauly(linf_cm, k, temperature), spread[0])]
        if linf_cm:
            rows += [("then-growth", then_growth(linf_cm, k), spread[1])]
        rows += [("jensen", jensen(k), spread[2])]
    found = [
        (rule, float(m), np.sqrt(np.expm1(s**2)), m * np.exp(-1.96 * s), m * np.exp(1.96 * s))
        for rule, m, s in rows
    ]
    return pd.DataFrame(found, columns=["rule", "natural_mortality", "cv", "low", "high"])
