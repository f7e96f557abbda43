"""The table, values and advice of a comparison of closed seasons."""

from calendar import month_name

import pandas as pd

from fishlib.display.page import Page
from fishlib.words import percent


def _month(start: float) -> str:
    return month_name[int(start)]


def _months(months: float) -> str:
    return f"{months:g} month{'' if months == 1 else 's'}"


def signed(share: float) -> str:
    """Write a relative change with its sign."""
    return f"{round(100 * share, 1) + 0.0:+.1f}%".replace("-", "−")


def percent_range(estimate: float, low: float, high: float) -> str:
    """Write a share with its 95% interval."""
    return f"{percent(estimate)} (95% interval {percent(low)} to {percent(high)})"


def show(page: Page, best: pd.DataFrame) -> str:
    """Show the best start for each length of closure, and return a sentence of advice."""
    present = page.inputs.parameters["closed_season"]
    page.save("best_closures", best)
    shown = best if present else best[best["months"] > 0]
    headers = {
        "months": "Months",
        "start": "Best start",
        "yield": "Yield",
        "low": "From",
        "high": "To",
    }
    headers |= {
        name: name.capitalize() for name in ("value", "spawners") if best[name].notna().any()
    }
    page.show(
        shown.assign(start=shown["start"].map(_month).str[:3].where(shown["months"] > 0)),
        "Changes from today for the best closure of each length, with the 95% interval for yield. "
        "The last column is for boats that make up all the lost days in the open months.",
        headers=headers | {"if_moved": "Yield if effort moves"},
        formats=dict.fromkeys(best.columns[2:], signed) | {"months": "g"},
    )
    top = best.loc[best["yield"].idxmax()]
    if top["yield"] < 0.005 or top["months"] == 0:
        return "No closed season would clearly raise yield per recruit, though one would spare spawners."
    said, same = "", best[best["months"] == (present[1] if present else -1)]
    if len(same) and same["yield"].iloc[0] >= 0.005 and same.index[0] != top.name:
        moved = same.iloc[0]
        said = f"Starting today's closure in {_month(moved['start'])} would add "
        said += f"{percent_range(*moved[['yield', 'low', 'high']])} to yield. "
    said += (
        f"Closing for {_months(top['months'])} from {_month(top['start'])} gives the most yield: "
        f"{percent_range(*top[['yield', 'low', 'high']])} more than today."
    )
    if top["months"] == best["months"].max() < 11:
        said += " No longer one was considered."
    return said + (" The gain from that closure is not certain." if top["low"] <= 0 else "")


def record(page: Page, closures: pd.DataFrame | None) -> None:
    """Record the closure with the most yield, and the best starts for two usual lengths."""
    top = {} if closures is None else closures.loc[closures["yield"].idxmax()].to_dict()
    page.record(
        closure_start=top["start"] if top.get("months") else None, closure_months=top.get("months")
    )
    page.record(
        closure_gain=top.get("yield"),
        closure_gain_low=top.get("low"),
        closure_gain_high=top.get("high"),
    )
    starts = {} if closures is None else closures.set_index("months")["start"]
    page.record("", **{f"closure_start_for_{n}_months": starts.get(n) for n in (2, 3)})
