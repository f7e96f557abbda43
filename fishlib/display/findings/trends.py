"""The wording of the fishery trends chapter."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from fishlib.display.canvas import labelled
from fishlib.display.page import Confidence
from fishlib.display.words import count, number, percent
from fishlib.errors import listing
from fishlib.methods.trends import FEWEST_YEARS

NAMES = {
    "catch": "Landings",
    "effort": "Effort",
    "catch_rate": "Catch rate",
    "vessels": "Vessels",
    "export_value": "Export value",
}
_NO_LIMIT = "Set no catch limit from this page."


def signed(share: float) -> str:
    """Write a change as a percentage with its sign."""
    decimals = int(abs(share) < 0.095)
    rounded = round(float(share), 2 + decimals)
    return "+" * (rounded > 0) + (
        f"{rounded:.0%}" if rounded > 0.99 else percent(rounded, decimals)
    )


def reported(value: float, unit: str = "") -> str:
    """Write a figure from the records, which unlike an estimate keeps its whole units."""
    return number(value, unit, max(len(f"{value:.0f}"), 4 if value > 100 else 3))


def named(table: pd.DataFrame, units: Mapping[str, str] | None = None) -> pd.DataFrame:
    """Put the measure and the name of each series in words, in the column ``series``."""
    words = [labelled(NAMES[each], (units or {}).get(each, "")) for each in table["measure"]]
    names = zip(words, table["series"], strict=True)
    return table.assign(series=[": ".join(filter(None, pair)) for pair in names])


@dataclass(frozen=True)
class Finding:
    """What the records show, from the tables of ``fishlib.methods.trends``."""

    series: pd.DataFrame
    changes: pd.DataFrame
    trends: pd.DataFrame
    units: Mapping[str, str]

    @property
    def _lead(self) -> pd.DataFrame:
        """The changes in the first measure that has any figure."""
        return self.changes[self.changes["measure"] == self.changes["measure"].iloc[0]]

    @property
    def sentences(self) -> list[str]:
        """The opening of the page."""
        if self.changes.empty:
            return ["The tables hold no yearly figure, only gaps."]
        lead = self._lead
        if len(lead) == 1:
            return [self._change(lead.iloc[0]), self._trends_of_one()]
        years = self.series[self.series["measure"] == lead["measure"].iloc[0]].dropna(
            subset="value"
        )
        largest = lead.iloc[0]
        return [
            f"The records hold {len(lead)} series of {NAMES[largest['measure']].lower()}, "
            f"from {years['year'].min()} to {years['year'].max()}.",
            f"The largest in recent years is {largest['series']}.",
            self._change(largest),
            self._trends_of_many(largest["measure"]),
        ]

    def _change(self, row: Any) -> str:
        name, unit = NAMES[row["measure"]], self.units[row["measure"]]
        first, last, peak = (
            f"{reported(row[end], unit)} in {row[end + '_year']}"
            for end in ("first", "last", "peak")
        )
        if absent := [row[f"{end}_year"] for end in ("first", "last") if pd.isna(row[end])]:
            return f"There is no figure for {listing(absent)} to compare. The highest was {peak}."
        if row["first_year"] == row["last_year"]:
            return f"There is only one figure for {name.lower()}: {last}."
        size = f" ({signed(row['change'])})" if row["change"] < 10 else ""
        between = row["peak"] > max(row["first"], row["last"])
        return f"{name} went from {first} to {last}{size}" + (
            f"; the peak was {peak}." if between else "."
        )

    def _trends_of_one(self) -> str:
        own = self.trends[self.trends["series"] == self._lead["series"].iloc[0]]
        clauses = []
        for row in own[
            own["measure"].isin(["catch", "catch_rate", self._lead["measure"].iloc[0]])
        ].itertuples():
            name = NAMES[row.measure].lower().replace("catch", "the catch")
            verb = {"rising": "rose", "falling": "fell"}.get(row.direction)
            move = (
                f"{verb} by {signed(abs(row.rate))[1:]} a year" if verb else "showed no clear trend"
            )
            clauses.append(
                f"From {row.first_year} to {row.last_year} {name} {move} (95% interval "
                f"{signed(row.low)} to {signed(row.high)}{'' if verb else ' a year'})."
            )
        return " ".join(clauses) or "The recent figures do not allow a trend to be fitted."

    def _trends_of_many(self, measure: str) -> str:
        own = self.trends[self.trends["measure"] == measure]
        if own.empty:
            change = self._lead["change"]
            rose, fell = (change > 0).sum(), (change < 0).sum()
            return (
                f"Between the years compared, {rose} rose and {fell} fell." if rose + fell else ""
            )
        clear = [
            f"{direction} in {listing(names, 4) if ',' not in ''.join(names) else count(len(names), 'series', 'series')}"
            for direction in ("falling", "rising")
            if (names := list(own["series"][own["direction"] == direction]))
        ]
        since = f"Since {own['first_year'].min()}"
        return (
            f"{since} the trend is {', and '.join(clear)}."
            if clear
            else f"{since} none has a clear trend."
        )

    @property
    def status(self) -> str:
        """A few words for the summary."""
        if self.changes.empty:
            return "No yearly figures"
        lead, row = self._lead, self._lead.iloc[0]
        name = NAMES[row["measure"]]
        if falling := self._falling("catch_rate"):
            return "Catch rate falling" + (f" in {len(falling)} series" if any(falling) else "")
        own = self.trends[self.trends["measure"] == row["measure"]]
        if len(lead) > 1:
            trend = f", {len(self._falling(row['measure']))} clearly falling" if len(own) else ""
            return f"{name}: {len(lead)} series{trend}"
        if len(own):
            return f"{name}: {own['direction'].iloc[0].replace('unclear', 'no clear trend')}"
        if pd.isna(row["change"]):
            return f"{name}: no change to report"
        return f"{name}: {signed(row['change'])} from {row['first_year']} to {row['last_year']}"

    def _falling(self, measure: str) -> list[str]:
        trends = self.trends
        return list(
            trends["series"][(trends["measure"] == measure) & (trends["direction"] == "falling")]
        )

    def confidence(self, span: int) -> Confidence:
        """Rate how complete the largest series is in its measure's last ``span`` years."""
        if self.changes.empty:
            return "none"
        row = self._lead.iloc[0]
        own = self.series[self.series["measure"] == row["measure"]].dropna(subset="value")
        recent = own[(own["year"] > own["year"].max() - span) & (own["series"] == row["series"])]
        firm = (~recent["estimated"]).sum()
        return "medium" if firm >= max(0.8 * span, FEWEST_YEARS) else "low"

    @property
    def advice(self) -> str:
        """What a manager can do on these records alone."""
        measures = set(self.changes["measure"])
        if falling := self._falling("catch_rate"):
            where = f" for {listing(falling, 4)}" if any(falling) else ""
            return (
                f"The catch rate is falling{where}, which often means a falling stock. Do not let "
                f"effort grow, and assess the stock. {_NO_LIMIT}"
            )
        if "catch_rate" in measures:
            rates = self.trends[self.trends["measure"] == "catch_rate"]
            if rates.empty:
                reading = "The recent catch rates do not allow a trend to be fitted."
            elif (rates["rate"] < -0.02).any():
                reading = "The catch rate may be falling, though it is not certain. Do not let effort grow."
            else:
                reading = (
                    "The catch rate shows no clear fall, but that does not prove the stock safe."
                )
            return (
                f"{reading} Record catch and effort every year, and assess the stock. {_NO_LIMIT}"
            )
        if "catch" in measures:
            return (
                "Landings alone do not show the state of a stock: they also move with effort, prices "
                f"and reporting. Record effort beside them. {_NO_LIMIT}"
            )
        return f"Record catch and effort for each fleet, every year, to learn about the stock. {_NO_LIMIT}"
