"""One set of data and choices for a surplus production fit, and the refits that try it."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np
import pandas as pd

from fishlib.errors import NotEstimable
from fishlib.methods._arrays import Floats
from fishlib.methods.production import R_MAX, Model, Series
from fishlib.methods.production_bayes import posterior
from fishlib.methods.production_estimate import Estimate
from fishlib.methods.production_ml import Likelihood
from fishlib.methods.production_priors import TREND_LIMIT, Given, Priors

Fit = Literal["ml", "bayes", "state-space"]
STATUS = ("b_over_bmsy", "f_over_fmsy")
_FEWEST_PEELS = 3
_REFIT_DRAWS = 2000


@dataclass(frozen=True)
class Retrospective:
    """The fits that would have been made in earlier years, beside the full one."""

    full: Estimate
    peels: tuple[Estimate, ...] = field(repr=False)
    """The latest first. A year whose data gave no estimate is absent."""

    def mohns_rho(self, name: str) -> float:
        """Return the mean share by which a year's first estimate exceeded the full fit's.

        It is NaN with too few peels. A year with no catch says nothing about fishing mortality.
        """
        now = self.full.path[name]
        pairs = [(peel.path[name].iloc[-1], now[len(peel.path) - 1]) for peel in self.peels]
        errors = [then / known - 1 for then, known in pairs if known > 0]
        return float(np.mean(errors)) if len(errors) >= _FEWEST_PEELS else np.nan

    def hindcasts(self) -> pd.DataFrame:
        """Return each peel's forecast of the next year's indices, beside the last value it saw."""
        series, rows = self.full.series, []
        for peel in self.peels:
            ahead = len(peel.series.years)
            for name, forecast in zip(peel.series.names, peel.forecast, strict=True):
                index = series.indices[series.names.index(name)]
                if np.isfinite(index[ahead]):
                    earlier = index[:ahead][np.isfinite(index[:ahead])]
                    rows.append((series.years[ahead], name, index[ahead], forecast, earlier[-1]))
        return pd.DataFrame(rows, columns=["year", "fleet", "observed", "forecast", "previous"])

    def mase(self) -> float:
        """Return the forecasts' mean absolute log error over that of repeating the last value."""
        made = self.hindcasts()
        if len(made) < _FEWEST_PEELS:
            return np.nan
        model, naive = (np.abs(np.log(made[n] / made.observed)).mean() for n in made.columns[-2:])
        return float(model / naive) if naive else np.nan


@dataclass(frozen=True)
class Assessment:
    """A series with all the choices of its fit. The same choices always give the same estimate.

    ``catchability_trend`` is the share by which catchability rises each year. ``priors`` are as
    a study writes them, and a likelihood fit does not use them.
    """

    series: Series
    model: Model = "schaefer"
    fit: Fit = "state-space"
    initial_depletion: float = 1.0
    catchability_trend: float = 0.0
    priors: Given | None = None
    seed: int = 1

    def __post_init__(self) -> None:
        self.full_priors()

    def full_priors(self) -> Priors:
        """Return the priors, with defaults for those not given."""
        fixed = (self.initial_depletion, self.catchability_trend)
        return Priors.of(self.series.catch, self.priors, self.model, *fixed)

    def likelihood(self) -> Likelihood:
        """Return the likelihood of the model without process error."""
        return Likelihood(self.series, self.model, self.initial_depletion, self.catchability_trend)

    def estimate(self, draws: int = 10_000) -> Estimate:
        """Fit the model, or raise NotEstimable. A Bayesian fit aims at ``draws`` effective draws."""
        if self.fit == "ml":
            return self.likelihood().estimate()
        return posterior(
            self.series,
            self.full_priors(),
            np.random.default_rng(self.seed),
            model=self.model,
            process_error=self.fit == "state-space",
            draws=draws,
        )

    def retrospective(self, full: Estimate, years: int = 5) -> Retrospective:
        """Fit again without the last year, the last two, and so on. No refit sees a later year."""
        peels = []
        for year in self.series.years[-2::-1][:years]:
            with suppress(NotEstimable):
                peels.append(replace(self, series=self.series.until(year)).estimate(_REFIT_DRAWS))
        return Retrospective(full, tuple(peels))

    def prior_pull(self, full: Estimate) -> dict[str, float]:
        """Return the share by which MSY moves when the prior median of r, or of K, is doubled.

        An r that cannot be doubled is halved, and the change is read backwards.
        """
        pulls, given = {}, {name.lower(): prior for name, prior in (self.priors or {}).items()}
        for name in ("r", "k"):
            prior, pulls[name] = getattr(self.full_priors(), name), np.nan
            way = -1 if name == "r" and 2 * prior.median > R_MAX else 1
            moved = given | {name: {"median": prior.median * 2.0**way, "sd": prior.sd}}
            with suppress(NotEstimable):
                other = replace(self, priors=moved).estimate(_REFIT_DRAWS)
                pulls[name] = (other.values["msy"] / full.values["msy"]) ** way - 1
        return pulls

    def with_unreported(self, extra: Floats | float) -> "Assessment":
        """Return the assessment with more catch in each year, and the same indices."""
        return replace(self, series=replace(self.series, catch=self.series.catch + extra))

    def alternatives(
        self, share: float = 0.2, amount: float | None = None
    ) -> dict[str, "Assessment"]:
        """Return the assessment under other assumptions that the data cannot test.

        Unreported catch is a ``share`` of the reported one, or an ``amount`` in each year.
        """
        catch, rising = self.series.catch, np.linspace(0, share, len(self.series.catch))
        extra: dict[str, Floats | float] = {
            f"Unreported catch of {share:.0%} every year": share * catch,
            f"Unreported catch rising from 0 to {share:.0%}": rising * catch,
            f"Unreported catch falling from {share:.0%} to 0": rising[::-1] * catch,
        }
        if amount:
            extra[f"Unreported catch of {amount:,.10g} a year"] = amount
        others = {name: self.with_unreported(each) for name, each in extra.items()}
        if self.series.drift.any():
            faster = self._shifted("catchability_trend", plus=0.02)
            others["Catchability rising faster, by 2% a year"] = faster
        if self.catchability_trend and not self.full_priors().catchability_trend.sd:
            others["No trend in catchability"] = replace(self, catchability_trend=0)
        others["A stock 25% smaller at the start"] = self._shifted("initial_depletion", times=0.75)
        return others

    def _shifted(self, name: str, *, times: float = 1, plus: float = 0) -> "Assessment":
        """Move a setting, and with it the centre of its prior if it has one."""

        def moved(value: float) -> float:
            return min(times * value + plus, TREND_LIMIT if plus else 1)

        priors = {key.lower(): prior for key, prior in (self.priors or {}).items()}
        if name in priors:
            priors[name] = {**priors[name], "median": moved(priors[name]["median"])}
        setting: dict[str, Any] = {name: moved(getattr(self, name))}
        return replace(self, priors=priors, **setting)

    def sensitivity(
        self, full: Estimate, share: float = 0.2, amount: float | None = None
    ) -> pd.DataFrame:
        """Return MSY and status as fitted and under each alternative; NaN where there is no fit."""
        fits: dict[str, Estimate | None] = {"As fitted": full}
        for case, other in self.alternatives(share, amount).items():
            fits[case] = None
            with suppress(NotEstimable):
                fits[case] = other.estimate(_REFIT_DRAWS)
        rows = []
        for case, fit in fits.items():
            row: dict[str, Any] = {"case": case}
            for name in ("msy", *STATUS):
                three = (fit.values[name], *fit.intervals[name]) if fit else [np.nan] * 3
                row |= zip((name, f"{name}_low", f"{name}_high"), three, strict=True)
            rows.append(row)
        return pd.DataFrame(rows)
