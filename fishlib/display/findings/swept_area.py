"""The tables, doubts and conclusion of the swept-area chapter."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from fishlib.display.canvas import labelled
from fishlib.display.page import Page
from fishlib.errors import listing, quoted
from fishlib.methods.gear_calibration import Experiment, passes, tightest
from fishlib.methods.swept_area import Survey, remaining
from fishlib.tables.hauls import UNDIVIDED
from fishlib.words import count, interval, number, per, percent

_SEASON = 6
"""Months over which the advice on removal rates looks ahead."""


def doubts(surveys: Mapping[str, Survey], single_haul: str) -> Iterator[str]:
    """Report the thin or unvisited strata of the latest survey, and count those of earlier ones."""
    *earlier, (name, survey) = surveys.items()
    strata, when = survey.strata, f" in {name}" if earlier else ""
    if len(empty := strata[strata["hauls"] == 0]):
        yield (
            f"No haul was made{when} in {quoted(empty['stratum'], 6)}. The estimate leaves out that "
            f"{percent(empty['area'].sum() / strata['area'].sum())} of the area."
        )
    treated = (
        "given the average variance of the others"
        if single_haul == "average"
        else "given no variance"
    )
    if not survey.freedom:
        yield f"No stratum has two hauls{when}, so there is no interval."
    elif len(single := strata[strata["hauls"] == 1]):
        share = single["biomass"].sum() / (survey.biomass or 1)
        yield (
            f"Strata with a single haul{when} were {treated}: {quoted(single['stratum'], 6)}. They "
            f"hold {percent(share)} of the biomass. To join one to a neighbour, use 'merge'."
        )
    if thin := [label for label, each in earlier if (each.strata["hauls"] == 1).any()]:
        yield f"There were strata with a single haul in {listing(thin, 6)}."
    if _rests_on_few(survey):
        low, high = survey.interval(cautious=True)
        yield (
            f"Most of the uncertainty{when} comes from a few hauls. Allowing for that "
            f"(Satterthwaite's method), the interval is {number(low, digits=2)} to {number(high, digits=2)}."
        )


def _rests_on_few(survey: Survey) -> bool:
    return survey.interval(cautious=True)[1] - survey.biomass > 1.2 * (
        survey.interval()[1] - survey.biomass
    )


def show_strata(page: Page, surveys: Mapping[str, Survey], unit: str, area_unit: str) -> None:
    """Show the latest survey's sum, stratum by stratum, and save those of all."""
    tables = {name: each.strata for name, each in surveys.items()}
    page.save("strata", pd.concat(tables, names=["survey"]).reset_index(level="survey"))
    survey = [*surveys.values()][-1]
    headers = {"stratum": "Stratum", "area": labelled("Area", area_unit), "hauls": "Hauls"}
    headers |= {"density": labelled("Density", per(unit, area_unit))}
    headers |= {"biomass": labelled("Biomass", unit), "se": "Standard error"}
    caption = f"The {'latest ' * (len(surveys) > 1)}survey by stratum, allowing for efficiency."
    page.show(survey.strata, caption, headers=headers, rows=60)


def show_surveys(page: Page, estimates: pd.DataFrame, unit: str) -> None:
    """Show the biomass of each survey, and say which of them can be compared."""
    headers = {"survey": "Survey", "hauls": "Hauls", "coverage": "Strata"}
    headers |= {"biomass": labelled("Biomass", unit), "low": "From", "high": "To"}
    caption = "Biomass, with its 95% interval."
    if "coverage" not in estimates:
        page.say(
            "It is not known whether these estimates cover the same strata; a 'visits' table would tell."
        )
    elif estimates["coverage"].nunique() > 1:
        caption += " Rows with different letters cover different strata and are not comparable."
        page.warn(
            "The surveys did not all cover the same strata. Compare only those with the same "
            "letter in the table."
        )
    page.show(
        estimates, caption, headers={k: v for k, v in headers.items() if k in estimates}, rows=60
    )


def show_gears(page: Page, gears: pd.DataFrame, estimates: pd.DataFrame, unit: str) -> None:
    """Count the plausible gears, and list what they make of the survey that rules out most."""
    counts, survey = passes(gears, estimates).sum(), tightest(estimates)
    page.say(
        f"Of {count(len(gears), 'combination')}, the lower limit is above the catch for",
        listing(f"{number} in {name}" for name, number in counts.items()) + ".",
        f"That leaves {gears['plausible'].sum()} plausible throughout.",
    )
    if gears["plausible"].any():
        kept = gears[gears["plausible"]]
        limits = {name: kept["scale"] * survey[name] for name in ("biomass", "low", "high")}
        headers = {
            n: n.replace("_", " ").capitalize()
            for n in kept
            if n in ("wing_spread", "speed", "efficiency")
        }
        page.show(
            kept.assign(**limits),
            f"The plausible combinations, and the biomass in {survey['survey']}. Equal products "
            f"give equal biomass.",
            headers=headers
            | {
                "product": "Product",
                "biomass": labelled("Biomass", unit),
                "low": "From",
                "high": "To",
            },
            formats=dict.fromkeys(headers, "g") | {"product": ".3f"},
            rows=12,
        )


def explain_choice(
    page: Page, gears: pd.DataFrame, chosen: pd.Series, swept: float, target: float, unit: str
) -> None:
    """Say which efficiency was chosen, and whether fixing the speed and spread decided it."""
    reached, others = chosen["scale"] * swept, gears[gears["plausible"]]["scale"] * swept
    nearer = others[(others > reached * (1 + 1e-9)) & (others <= target)]
    page.say(
        f"An efficiency of {chosen['efficiency']:g} gives {number(reached, unit)}, the nearest below",
        f"the depletion estimate of {number(target, unit)}. The rest of this page uses it.",
        f"With another speed or spread, {count(len(nearer), 'plausible combination')} would come nearer"
        f" still, at up to {number(nearer.max(), unit)}."
        if len(nearer)
        else None,
    )
    if page.inputs.parameters["depletion_estimate"]:
        page.warn(
            "The gear was matched to the stock on the first day of a depletion, not to its average. "
            "That makes the biomass too large and the removal rates too small."
        )
    if reached < 0.7 * target:
        page.warn(
            f"The chosen gear gives only {percent(reached / target)} of the depletion estimate, so "
            "the values in the grid decided the efficiency more than the data did."
        )


def explain_experiment(page: Page, trial: Experiment, efficiency: float, unit: str) -> None:
    """Set the efficiency in use beside the one at which the two methods measure the same thing."""
    implied, low, high = trial.efficiency
    page.say(
        f"The stock at the start was {interval(trial.fit.initial_stock, *trial.fit.interval, unit)},",
        f"and its average over the window was {number(trial.mean_stock, unit)}.",
        f"The hauls match that average at an efficiency of {interval(implied, low, high)}.",
        "These intervals are somewhat too narrow: they take the ground's share of the landings as exact.",
    )
    if not (low <= efficiency <= high and 0.9 < efficiency / implied < 1.1):
        page.warn(
            f"The efficiency in use is {efficiency:g}, but the fall in catch rate points to "
            f"{interval(implied, low, high)}. With that, each biomass would be "
            f"{efficiency / implied:.2f} times as large, and each removal rate "
            f"{implied / efficiency:.2f} times."
        )


def show_rates(page: Page, rates: pd.DataFrame, seasons: pd.DataFrame, unit: str) -> None:
    """Show the removal rate of each survey and the mean of each season."""
    if len(seasons) and len(rates) > 1:
        means = seasons.assign(survey="Mean, " + seasons["season"])
    else:
        means = rates[:0]
    headers = {"rate": "Removal rate", "rate_low": "From", "rate_high": "To"}
    page.show(
        pd.concat([rates, means], ignore_index=True),
        "The catch as a share of the biomass, with its 95% interval. A mean's limits are the "
        "means of the limits.",
        headers={"survey": "Survey", "catch": labelled("Catch", unit), **headers},
        formats=dict.fromkeys(headers, lambda share: percent(share, 1)),
        rows=60,
    )
    if len(over := rates[rates["rate"] >= 1]):
        page.warn(
            f"The catch in {listing(over['survey'], 6)} was more than the biomass. The efficiency is "
            "too high, part of the stock was not surveyed, or the stock was renewed within the period."
        )


def show_allocation(page: Page, allocation: pd.DataFrame, unit: str) -> None:
    """Show the landings by stratum, and report those that no sampled catch could place."""
    page.save("landings", allocation)
    if len(unplaced := allocation[allocation["stratum"].isna() & (allocation["landings"] > 0)]):
        page.say(
            f"No catch was sampled in {listing(unplaced['survey'], 6)}, so",
            f"{number(unplaced['landings'].sum(), unit)} of the landings could not be placed in a stratum.",
        )
    if len(placed := allocation.dropna(subset="stratum")):
        table = placed.pivot(index="stratum", columns="survey", values="landings")
        shown = placed["survey"].unique()[-6:]
        page.show(
            table.rename_axis(" ").reset_index(),
            f"{labelled('Landings', unit)} of the latest periods, shared among the strata as the "
            f"sampled catch was.",
            headers={" ": "Stratum"} | {name: name for name in shown},
        )


def for_comparison(
    stated: pd.DataFrame,
    gears: pd.DataFrame | None,
    rates: pd.DataFrame,
    seasons: pd.DataFrame,
    swept: float | None,
) -> dict[str, float]:
    """Name the figures that a ``printed`` table may ask for, beyond the recorded values."""
    ours = {
        f"{n} {row['survey']}": 100 * row[n]
        for row in rates.to_dict("records")
        for n in row
        if "rate" in n
    }
    for season in seasons.to_dict("records"):
        ours[f"mean {season['season']}"] = 100 * season["rate"]
        ours |= {
            f"left {n} {season['season']}": 100 * remaining(season["rate"], n) for n in range(1, 13)
        }
    if gears is not None:
        ours |= {f"plausible {name}": n for name, n in passes(gears, stated).sum().items()}
        survey = tightest(stated)
        for gear in gears[gears["plausible"]].to_dict("records"):
            values = " ".join(
                f"{gear[n]:g}" for n in ("wing_spread", "speed", "efficiency") if n in gear
            )
            ours |= {f"{n} {values}": gear["scale"] * survey[n] for n in ("biomass", "low", "high")}
            ours[f"swept {values}"] = gear["scale"] * (swept or np.nan)
    return ours


def conclude(
    page: Page,
    estimates: pd.DataFrame,
    survey: Survey | None,
    rates: pd.DataFrame,
    *,
    efficiency: float,
    unit: str,
    step: str,
) -> None:
    """Record the latest survey's values, and give the finding and the advice."""
    last: Any = estimates.iloc[-1] if len(estimates) else {}
    biomass, se, low, high = (last.get(name, np.nan) for name in ("biomass", "se", "low", "high"))
    rate: Any = rates.iloc[-1] if len(rates) and rates["survey"].iloc[-1] == last["survey"] else {}
    if biomass == 0:
        se = low = high = np.nan  # Empty nets do not bound the stock.
    page.record(unit, biomass=biomass, biomass_se=se, biomass_low=low, biomass_high=high)
    page.record(efficiency=efficiency, removal_rate=rate.get("rate"))
    page.record(removal_rate_low=rate.get("rate_low"), removal_rate_high=rate.get("rate_high"))
    if not biomass > 0:
        page.conclude(
            "Nothing was caught in the latest survey. That does not show that the stock is gone."
            if biomass == 0
            else page.warnings[-1],
            status="No estimate of biomass",
            confidence="none",
            advice="Set no limit from this analysis.",
        )
        return
    given, strata = page.inputs.parameters, survey.strata if survey else None
    sound = (
        bool(unit) and low < high < 2 * low and not given["grid"] and not (rates["rate"] >= 1).any()
    )
    if survey and strata is not None:
        thin = strata["biomass"][strata["hauls"] == 1].sum() > 0.1 * biomass
        sound &= (
            survey.area >= 0.9 * strata["area"].sum() and not thin and not _rests_on_few(survey)
        )
    size = (
        interval(biomass, low, high, unit)
        if np.isfinite(low + high)
        else f"{number(biomass, unit, 2)}, with no interval"
    )
    what = "number of animals" if unit in ("individuals", "thousands", "millions") else "biomass"
    page.conclude(
        f"{'In ' + last['survey'] + ' the' if last['survey'] != UNDIVIDED else 'The'} {what} in the "
        f"surveyed strata was {size}.",
        "This assumes that the net catches everything in its path, so the true figure is probably larger."
        if efficiency == 1
        else f"This assumes that the net catches {percent(efficiency)} of what lies in its path.",
        f"The catch of that {step} was {percent(rate['rate'])} of it." if len(rate) else None,
        status=f"{what.capitalize()} about {number(biomass, unit, 2)}",
        confidence="medium" if sound else "low",
        advice=_advice(low, rate.get("rate"), efficiency, unit, step),
    )


def _advice(low: float, rate: float | None, efficiency: float, unit: str, step: str) -> str:
    if not unit:
        base = "Use this figure only to compare surveys until its units are stated."
    elif low > 0:
        base = (
            f"Base any catch limit on the lower limit, {number(low, unit, 2)}, not on the estimate."
        )
        if efficiency < 1:
            base += (
                " Even that is too high if the net is better than assumed: for a perfect net it "
                f"would be {number(low * efficiency, unit, 2)}."
            )
    else:
        base = (
            "The survey gives no useful lower limit. Make more hauls, above all in the strata with "
            "the largest errors, before setting a catch limit."
        )
    if rate is None or step != "month" or rate >= 1:
        return (
            f"{base} A survey alone does not say what share can safely be taken: that depends on "
            "growth and natural mortality."
        )
    return (
        f"{base} At the latest removal rate, {_SEASON} months of fishing would leave "
        f"{percent(float(remaining(rate, _SEASON)))} of the stock, with no growth, natural deaths "
        f"or arrivals. "
        f"To leave 40%, a common goal, the rate must stay below {percent(1 - 0.4 ** (1 / _SEASON))} a month."
    )
