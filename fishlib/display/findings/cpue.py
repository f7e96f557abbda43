"""The doubts and conclusion of the chapter on standardising catch rates."""

import math
from collections.abc import Iterator

import pandas as pd

from fishlib.display.page import Page
from fishlib.errors import listing
from fishlib.methods.cpue import Change, Standardisation
from fishlib.words import interval, number, percent

_FEW_RECORDS = 10
_MANY_ZEROS = 0.05


def p_value(p: float) -> str:
    """Write the p-value of a test."""
    return "under 0.001" if p < 0.001 else f"{p:.3f}"


def _weaknesses(fit: Standardisation) -> Iterator[str]:
    """Name what makes confidence low."""
    index = fit.index
    if not fit.factors:
        yield "No factors were given, so nothing was standardised. List them, as in factors: [month, vessel]."
    if fit.family != "delta-lognormal" and fit.zero_share > _MANY_ZEROS:
        yield (
            f"{percent(fit.zero_share)} of the records caught nothing and were left out. If empty trips have "
            "become more common, the index hides a decline. Set family: delta-lognormal."
        )
    if index["cv"].isna().all():
        yield "The model has as many effects as records with a catch, so its error cannot be measured."
    elif index["cv"].median() > 0.3:
        yield f"A typical year's index has a standard error of {percent(index['cv'].median())}."
    if len(thin := index["year"][index["records"] < _FEW_RECORDS]):
        yield f"The index rests on fewer than {_FEW_RECORDS} records in {listing(thin)}."
    shifting = fit.interactions().query("p < 0.01 and widening > 1.5")
    if len(shifting):
        yield (
            f"The effect of {listing(shifting['factor'])} changes between years, which the model "
            "does not allow. The intervals should perhaps be "
            f"{number(shifting['widening'].max(), digits=2)} times as wide."
        )


def _span(years: tuple[int, ...]) -> str:
    return str(years[0]) if len(years) == 1 else f"{years[0]}–{years[-1]}"


def _moved(share: float, words: tuple[str, str] = ("fell by", "rose by")) -> str:
    return f"{words[int(share > 0)]} {percent(abs(share))}"


def _change(change: Change) -> str:
    limits = ""
    if change.low * change.high > 0:
        ends = sorted([abs(change.low), abs(change.high)])
        limits = f" (95% interval {percent(ends[0])} to {percent(ends[1])})"
    elif math.isfinite(change.high):
        low, high = (_moved(end, ("a fall of", "a rise of")) for end in (change.low, change.high))
        limits = f" (95% interval from {low} to {high})"
    return (
        f"From {_span(change.first)} to {_span(change.last)} the standardised catch rate "
        f"{_moved(change.estimate)}{limits}. The nominal rate {_moved(change.nominal)}."
    )


def _last_year(row: pd.Series) -> str:
    if row["index"] == 0:
        return f"Nothing was caught in {row['year']:.0f}, so its index is 0."
    known = math.isfinite(row["high"])
    value = (
        interval(row["index"], row["low"], row["high"]) if known else number(row["index"], digits=2)
    )
    return f"The index for {row['year']:.0f} is {value}, where 1 is the mean of all years."


def conclude(page: Page, fit: Standardisation | None) -> None:
    """Record the values, and write the finding and the advice."""
    last, change = (fit.index.iloc[-1], fit.change()) if fit else ({}, None)
    page.record(
        index_last=last.get("index"),
        index_last_low=last.get("low"),
        index_last_high=last.get("high"),
    )
    names = {
        "change": "estimate",
        "change_low": "low",
        "change_high": "high",
        "nominal_change": "nominal",
    }
    page.record("", **{name: getattr(change, field, None) for name, field in names.items()})
    page.record("", **{name: getattr(fit, name, None) for name in ("r_squared", "zero_share")})
    page.record(records_used=fit.index["records"].sum() if fit else None)
    if not (fit and change):
        advice = "Draw no trend from these records, and do not use their plain catch rate instead."
        page.conclude(page.warnings[0], status="No index", confidence="none", advice=advice)
        return
    if fit.lost_years:
        page.warn(
            f"No usable record of {listing(fit.lost_years)} has a catch. The change over time "
            "leaves this out, and so may understate a decline."
        )
    weaknesses = list(_weaknesses(fit))
    page.warn(*weaknesses)
    if change.high < 0:
        status = f"Index fell by {percent(-change.estimate)}"
        advice = "The decline is more than chance. Do not let effort grow until the stock has been assessed."
    elif change.low > 0:
        status = f"Index rose by {percent(change.estimate)}"
        advice = (
            "Before allowing more catch, check that the rise is not due to better gear or skill."
        )
    else:
        status = "No clear change in the index"
        advice = "The records show no clear change. That does not prove that the stock is stable or healthy."
    if last["index"] == 0:
        status, advice = (
            "No catch in the last year",
            "Find out at once why the last year's records have no catch.",
        )
    page.conclude(
        _change(change),
        _last_year(last),
        status=status,
        confidence="low" if weaknesses or fit.lost_years else "medium",
        advice=f"{advice} An index sets no catch limit by itself: use it with the total catches in a "
        "biomass dynamics model.",
    )
