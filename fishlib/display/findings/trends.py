"""The wording of the fishery trends chapter."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from fishlib.display.canvas import labelled
from fishlib.display.page import Confidence
from fishlib.errors import listing
from fishlib.methods.trends import FEWEST_YEARS
from fishlib.words import number, signed

NAMES = {
    "catch": "Landings",
    "effort": "Effort",
    "catch_rate": "Catch rate",
    "vessels": "Vessels",
    "export_value": "Export value",
}
_SUBJECTS = {measure: name.lower() for measure, name in NAMES.items()}
_SUBJECTS |= {"catch_rate": "the catch rate", "vessels": "the number of vessels"}
_LARGE_SHIFT = 0.25
_NO_LIMIT = "Set no catch limit from this page."


def reported(value: float, unit: str = "") -> str:
    """Write a figure from the records, which unlike an estimate keeps its whole units."""
    return number(value, unit, max(len(f"{value:.0f}"), 4 if value > 100 else 3))


def named(table: pd.DataFrame, units: Mapping[str, str] | None = None) -> pd.DataFrame:
    """Put the measure and the name of each series in words, in the column ``series``."""
    words = [labelled(NAMES[each], (units or {}).get(each, "")) for each in table["measure"]]
    names = zip(words, table["series"], strict=True)
    return table.assign(series=[": ".join(filter(None, pair)) for pair in names])


def _course(trends: pd.DataFrame) -> pd.Series:
    """Name each trend's direction. A large shift counts even where no steady rate fits it."""
    unclear, shift = trends["direction"] == "unclear", trends["shift"].astype(float)
    uneven = np.where(shift < 0, "down, unevenly", "up, unevenly")
    return trends["direction"].mask(unclear & (shift.abs() >= _LARGE_SHIFT), uneven)


def _trend(row: Any) -> str:
    opening = f"From {row.first_year} to {row.last_year} {_SUBJECTS[row.measure]}"
    limits = f"95% interval {signed(row.low)} to {signed(row.high)}"
    if row.course == "unclear":
        return f"{opening} showed no clear trend ({limits} a year)."
    if row.direction == "unclear":
        move = f"{'fell' if row.shift < 0 else 'rose'} by {signed(abs(row.shift))[1:]}"
        return (
            f"{opening} {move} between the first third of those years and the last, but unevenly."
        )
    move = f"{'fell' if row.rate < 0 else 'rose'} by {signed(abs(row.rate))[1:]}"
    return f"{opening} {move} a year ({limits})."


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

    def _trends_of(self, measure: str) -> pd.DataFrame:
        own = self.trends[self.trends["measure"] == measure]
        return own.assign(course=_course(own))

    def _falling(self, measure: str) -> list[str]:
        own = self._trends_of(measure)
        return list(own["series"][own["course"].isin(["falling", "down, unevenly"])])

    @property
    def sentences(self) -> list[str]:
        """The opening of the page."""
        if self.changes.empty:
            return ["The tables hold no yearly figure, only gaps."]
        lead, largest = self._lead, self._lead.iloc[0]
        measure, change = largest["measure"], self._change(largest)
        if len(lead) > 1:
            opening = f"The records hold {len(lead)} series of {NAMES[measure].lower()}."
            return [opening, f"In the largest ({largest['series']}), {change}", self._many(measure)]
        if largest["series"]:
            change = f"Only {largest['series']} has figures: {change}"
        trends = self.trends[self.trends["series"] == largest["series"]]
        trends = trends[trends["measure"].isin([measure, "catch_rate"])]
        courses = [_trend(row) for row in trends.assign(course=_course(trends)).itertuples()]
        return [change[0].upper() + change[1:], *(courses or self._beside(largest))]

    def _change(self, row: Any) -> str:
        name, unit = _SUBJECTS[row["measure"]], self.units[row["measure"]]
        first, last, peak = (
            f"{reported(row[end], unit)} in {row[end + '_year']}"
            for end in ("first", "last", "peak")
        )
        if absent := [row[f"{end}_year"] for end in ("first", "last") if pd.isna(row[end])]:
            return f"there is no figure for {listing(absent)} to compare. The highest was {peak}."
        if row["first_year"] == row["last_year"]:
            return f"there is only one figure for {name}: {last}."
        size = f" ({signed(row['change'])})" if row["change"] < 10 else ""
        ending = f"; the peak was {peak}." if row["peak"] > max(row["first"], row["last"]) else "."
        return f"{name} went from {first} to {last}{size}{ending}"

    def _beside(self, largest: Any) -> list[str]:
        """Where no trend could be fitted, give the change in the other measures."""
        own = self.changes[self.changes["series"] == largest["series"]].iloc[1:]
        moves = [
            f"{_SUBJECTS[row.measure]} by {signed(row.change)} ({row.first_year} to {row.last_year})"
            for row in own.dropna(subset="change").itertuples()
        ]
        others = "; ".join(moves).replace(" by ", " changed by ", 1)
        return [others and f"{others[0].upper()}{others[1:]}.", "No trend could be fitted."]

    def _many(self, measure: str) -> str:
        own = self._trends_of(measure)
        if own.empty:
            rose, fell = (self._lead["change"] > 0).sum(), (self._lead["change"] < 0).sum()
            moves = f"{rose or 'none'} rose and {fell or 'none'} fell"
            return f"Between the years compared, {moves}." if rose + fell else ""
        fell, rose = (
            len(self._falling(measure)),
            own["course"].isin(["rising", "up, unevenly"]).sum(),
        )
        return (
            f"Of the {len(own)} with enough figures since {own['first_year'].min()}, "
            f"{fell or 'none'} fell and {rose or 'none'} rose, either steadily or by a quarter or more."
        )

    @property
    def status(self) -> str:
        """A few words for the summary."""
        if self.changes.empty:
            return "No yearly figures"
        lead, row = self._lead, self._lead.iloc[0]
        name, own = NAMES[row["measure"]], self._trends_of(row["measure"])
        if falling := self._falling("catch_rate"):
            return "Catch rate falling" + (f" in {len(falling)} series" if any(falling) else "")
        if len(lead) > 1:
            fell = len(self._falling(row["measure"])) if len(own) else (lead["change"] < 0).sum()
            return f"{name} fell in {fell or 'none'} of {len(own) or len(lead)} series"
        if len(own):
            return f"{name}: {own['course'].iloc[0].replace('unclear', 'no clear trend')}"
        if pd.isna(row["change"]):
            return f"{name}: too few figures to compare"
        return f"{name}: {signed(row['change'])} from {row['first_year']} to {row['last_year']}"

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
            fall = "Find out why landings fell, and until then hold fishing steady. " * bool(
                self._falling("catch")
            )
            return fall + (
                "Landings alone do not show the state of a stock: they also move with effort, prices "
                f"and reporting. Record effort beside them. {_NO_LIMIT}"
            )
        return f"Record catch and effort for each fleet, every year, to learn about the stock. {_NO_LIMIT}"
