"""The wording of the environment chapter."""

from dataclasses import dataclass

from fishlib.display.findings.trends import signed
from fishlib.display.page import Confidence
from fishlib.methods.environment import LagSearch, YieldModel
from fishlib.words import count

_MONTHS = "January February March April May June July August September October November December"


def months(first: int, last: int) -> str:
    """Name a season, as "June to November"."""
    return " to ".join(dict.fromkeys(_MONTHS.split()[month - 1] for month in (first, last)))


def correlation(value: float) -> str:
    """Write a correlation to two decimals."""
    return f"{round(value, 2) + 0.0:.2f}".replace("-", "−")


def change(estimate: float, low: float, high: float) -> str:
    """Write a change as "12% lower", with its interval."""
    size = f"{signed(abs(estimate)).lstrip('+')} {'lower' if estimate < 0 else 'higher'}"
    return f"{size} (95% interval {signed(low)} to {signed(high)})"


@dataclass(frozen=True)
class Finding:
    """What the search over lags and the yearly model show, as far as each could be made."""

    search: LagSearch | None
    model: YieldModel | None
    variable: str
    season: str
    response: str

    @property
    def monthly(self) -> str:
        """A sentence on the search over lags."""
        if self.search is None:
            return ""
        best, lag = self.search.best, self.search.lag
        size = correlation(best["correlation"])
        if lag is None:
            return (
                f"No link was found between {self.variable} and the monthly catch rate: the "
                f"strongest correlation, {size}, could be chance (p = {best['p']:.2g})."
            )
        low, high = self.search.lag_interval
        delay = f"{count(lag, 'month')} later" if lag else "in the same month"
        delay += f" (95% interval {low} to {high} months)" if high > low else ""
        return (
            f"When {self.variable} is above its usual level, the catch rate tends to be "
            f"{'higher' if best['correlation'] > 0 else 'lower'} {delay}. The correlation is {size} "
            f"({correlation(best['low'])} to {correlation(best['high'])})."
        )

    @property
    def yearly(self) -> str:
        """A sentence on the yearly model."""
        if self.model is None:
            return ""
        held = " at the same effort" if "effort" in self.model.terms.index else ""
        return (
            f"When {self.variable} in {self.season} is one standard deviation above its mean, the "
            f"next year's {self.response}{held} is {change(*self.model.effect())}"
            + ("." if self.model.clear else ", which could be chance.")
        )

    @property
    def _lagged(self) -> bool:
        return self.search is not None and self.search.lag is not None

    @property
    def _linked(self) -> bool:
        return self._lagged or (self.model is not None and self.model.clear)

    @property
    def status(self) -> str:
        """A few words for the summary."""
        if self.search and self._lagged:
            lag = count(self.search.strongest, "month")
            return f"Catch rate linked to {self.variable}, at a lag of {lag}"
        if self._linked:
            return f"{self.response.capitalize()} linked to {self.variable} of the year before"
        return "No link found" if self.search or self.model else "No test was possible"

    @property
    def confidence(self) -> Confidence:
        """Rate the finding by the rule that the page states."""
        if self.search is None:
            return "low" if self.model else "none"
        best = self.search.best
        steady = (
            all(half / best["correlation"] > 0.5 for half in self.search.halves)
            if self._lagged
            else False
        )
        return "medium" if steady and best["p"] <= 0.01 and best["months"] >= 120 else "low"

    @property
    def advice(self) -> str:
        """What a manager can do with it."""
        if not (self.search or self.model):
            return "Draw no conclusion about the environment. Keep both records until they are long enough."
        if not self._linked:
            return (
                f"Do not blame {self.variable} for poor catches on this evidence, and do not adjust "
                "limits by it. A weak link may still exist, so test again when the record is longer."
            )
        return (
            f"Watch {self.variable} as an early warning, and allow for it before reading a change in "
            "catch rate as the effect of fishing. Be ready to cut effort after an unfavourable season, "
            "but do not raise a limit after a good one. Test the link again as new years come in."
        )
