"""The checks that a surplus production fit should pass before it is used for advice."""

from dataclasses import dataclass
from math import comb

import numpy as np

from fishlib.methods._arrays import Floats
from fishlib.methods.production_assessment import STATUS, Assessment, Retrospective
from fishlib.methods.production_estimate import Estimate, percentiles
from fishlib.methods.production_priors import Lognormal, Precision, Priors

_FEWEST_RESIDUALS = 8
"""With fewer, no order of the signs is rare enough to fail the runs test."""


@dataclass(frozen=True)
class Check:
    """One line of the checklist."""

    name: str
    value: float
    """NaN if the data are too few to make the check."""
    passed: bool | None
    """None if it could not be made."""
    rule: str
    fault: str
    """What a failure means, as a clause."""


def runs_test(residuals: Floats) -> float:
    """Return the exact chance of so few runs of one sign, if the order were random.

    This is Wald and Wolfowitz's test, one-sided. Gaps are passed over.

    >>> round(runs_test(np.array([1, 1, 1, 1, -1, -1, -1, -1])), 4)
    0.0286
    """
    signs = residuals[np.isfinite(residuals)] > 0
    above, below = int(signs.sum()), int((~signs).sum())
    if len(signs) < _FEWEST_RESIDUALS:
        return np.nan
    if not (above and below):
        return 0.5 ** (len(signs) - 1)
    ways = sum(
        comb(one - 1, (runs - 1) // 2) * comb(other - 1, runs // 2 - 1)
        for runs in range(2, 2 + np.count_nonzero(np.diff(signs)))
        for one, other in ((above, below), (below, above))
    )
    return ways / comb(len(signs), above)


def prior_and_posterior(fit: Estimate, priors: Priors) -> dict[str, tuple[Floats, Floats]]:
    """Return values that stand for the prior and for the posterior of each estimated parameter.

    The observation error is that of the main index.
    """
    stocks, shares = fit.stocks, (np.arange(2000) + 0.5) / 2000
    drawn: dict[str, tuple[Lognormal | Precision, Floats]] = {
        "r": (priors.r, stocks.r),
        "k": (priors.k, stocks.k),
        "observation_sd": (priors.observation, stocks.observation_sd[0]),
        "process_sd": (priors.process, stocks.process_sd),
        "initial_depletion": (priors.initial_depletion, stocks.depletion[0]),
        "catchability_trend": (priors.catchability_trend, stocks.trend),
    }
    return {
        name: (prior.quantile(shares) - (name == "catchability_trend"), draws)
        for name, (prior, draws) in drawn.items()
        if (prior.sd if isinstance(prior, Lognormal) else draws.any())
    }


def _check(name: str, value: float, passed: object, rule: str, fault: str) -> Check:
    return Check(name, float(value), None if np.isnan(value) else bool(passed), rule, fault)


def checklist(assessment: Assessment, past: Retrospective) -> list[Check]:
    """Check a fit's sampler, priors, residuals, precision, stability and forecasts."""
    fit = past.full
    chances = [p for p in map(runs_test, fit.residuals) if np.isfinite(p)]
    runs = min(1, min(chances) * len(chances)) if chances else np.nan
    error = np.sqrt(np.nanmean(fit.residuals**2))
    span = max(high / low for low, high in map(fit.intervals.__getitem__, ("msy", *STATUS)) if low)
    mase = past.mase()
    checks = [
        *_bayesian_checks(assessment, fit),
        _check(
            "Runs test of the residuals (p)",
            runs,
            runs >= 0.05,
            "0.05 or more",
            "the index stays on one side of the fit for too long",
        ),
        _check(
            "Typical size of a log residual",
            error,
            error < 0.3,
            "below 0.3",
            "the index lies far from the fit",
        ),
        _check(
            "Widest interval of MSY or status (upper over lower limit)",
            span,
            span < 10,
            "below 10",
            "the intervals are too wide to be of use",
        ),
    ]
    for name, label in zip(STATUS, ("B/Bmsy", "F/Fmsy"), strict=True):
        rho = past.mohns_rho(name)
        fault = f"{label} is revised {'down' if rho > 0 else 'up'} as years are added"
        checks.append(_check(f"Mohn's rho of {label}", rho, abs(rho) <= 0.2, "−0.2 to 0.2", fault))
    fault = "it forecasts the index no better than last year's value does"
    return [*checks, _check("Hindcast error (MASE)", mase, mase < 1, "below 1", fault)]


def _bayesian_checks(assessment: Assessment, fit: Estimate) -> list[Check]:
    if not (sampling := fit.sampling):
        return []
    priors, pulls = assessment.full_priors(), assessment.prior_pull(fit)
    pulled, pull = max(pulls.items(), key=lambda each: np.nan_to_num(abs(each[1]), nan=np.inf))
    gaps = {
        label: abs(np.log(percentiles(draws)[0] / prior.median)) / prior.sd
        for label, prior, draws in (("r", priors.r, fit.stocks.r), ("K", priors.k, fit.stocks.k))
    }
    far = max(gaps, key=gaps.__getitem__)
    return [
        _check(
            "Effective draws",
            round(sampling.effective),
            sampling.effective >= 2000,
            "2,000 or more",
            "the sampler did not converge",
        ),
        Check(
            "Tail of the weights (Pareto shape)",
            min(sampling.tail, 10),
            sampling.even,
            "below 0.7, or no weight above 0.5%",
            "a few of the sampler's draws outweigh the rest",
        ),
        _check(
            "Change in MSY if a prior median is doubled",
            pull,
            abs(pull) < 0.2,
            "below 0.2",
            f"MSY rests on the prior of {pulled.replace('k', 'K')} and not on the data alone",
        ),
        _check(
            "Distance of r or K from its prior (standard deviations)",
            gaps[far],
            gaps[far] < 2.5,
            "below 2.5",
            f"the data contradict the prior of {far}",
        ),
    ]
