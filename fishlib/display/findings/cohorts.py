"""The finding of the cohort analysis chapter."""

from fishlib.display.cohort_inputs import Records
from fishlib.display.page import Page
from fishlib.methods.sensitivity import Limits
from fishlib.words import interval, number, percent

METHODS = {
    "jones": "Jones's length cohort analysis",
    "pope": "Pope's cohort analysis",
    "vpa": "exact VPA",
    "separable": "separable VPA",
    "catch-at-length": "the catch-at-length model",
}
INPUTS = {
    "linf": "L∞, with k following it",
    "k": "k alone",
    "natural_mortality": "Natural mortality",
    "terminal_f": "Terminal F",
    "length_cv": "Spread of length at age",
}


def _doubts(page: Page, records: Records, year: int) -> None:
    catches, terminal_f = records.catches, page.inputs.parameters["terminal_f"]
    if records.method == "jones":
        if len(records.years) > 3:
            page.warn(
                f"The result is an average over {len(records.years)} years. For the present, "
                "choose recent ones with 'years'."
            )
        return
    if terminal_f:
        page.warn(
            "The latest F follows largely from terminal_f, which was given and not estimated."
        )
    elif catches.effort is None or not (catches.effort[-catches.per_year :] > 0).any():
        page.warn(
            "No effort is known for the last year, so its F leans on that of earlier years. "
            "A recent change could be missed."
        )
    if year < records.years[-1]:
        page.say(f"{records.years[-1]} is not a whole year, so the finding is for {year}.")


def conclude(page: Page, records: Records, found: Limits | None) -> None:
    """Word the finding and the advice, by the rules that the chapter states."""
    if found is None:
        page.conclude(
            "These data give no estimate of fishing mortality.",
            page.warnings[-1],
            status="No estimate of fishing mortality",
            confidence="none",
            advice="Set no limit from this analysis. Check growth and natural mortality, and sample "
            "the catch in every month.",
        )
        return
    year, years = int(found.best.index[-1]), records.years
    _doubts(page, records, year)
    when = f"in {year}"
    if records.method == "jones":
        when = (
            "in an average year"
            if not years
            else f"over {years[0]} to {years[-1]}"
            if len(years) > 1
            else f"in {years[0]}"
        )
    ratio, low, high = found.of("f_over_m")
    size = None
    if len(found.best) > 2:
        relative = number(found.of("f_relative")[0], digits=2)
        size = f"F was {relative} times its mean over the {len(found.best)} years."
    elif records.whole:
        unit = "" if records.unit == "individuals" else records.unit.removesuffix("s")
        size = f"Recruits in a year numbered {interval(*found.of('recruits'), unit)}."

    side = "above" if ratio > 1 else "below"
    if low > 1:
        advice = (
            f"Reduce fishing. To bring F down to M would take about {percent(1 - 1 / ratio)} less "
            "effort."
        )
    elif ratio > 1:
        advice = (
            f"Do not add effort, and plan to reduce it: a cut of about {percent(1 - 1 / ratio)} "
            "would bring F down to M. The interval does not rule out that F is below M."
        )
    elif high > 1:
        advice = (
            "Hold effort where it is. F is probably below M, but the interval does not rule out "
            "the opposite."
        )
    else:
        advice = (
            "These data show no need to reduce effort. Keep sampling, and do not add effort on "
            "this evidence alone."
        )
    page.conclude(
        f"By {METHODS[records.method]}, yearly fishing mortality on fully selected animals "
        f"{when} was {interval(*found.of('f'))}.",
        f"Its ratio to natural mortality was {interval(ratio, low, high)}.",
        size,
        status=f"F is {side} M" if low > 1 or high < 1 else f"F may be {side} M",
        confidence="medium"
        if high < 3 * low and not page.warnings and records.method != "jones"
        else "low",
        advice=f"{advice} F = M is only a rule of thumb: a per-recruit analysis gives limits for "
        "this stock and gear.",
    )
