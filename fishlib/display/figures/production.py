"""Figures of the biomass dynamics chapter."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from fishlib.display.canvas import (
    BLUE,
    GREEN,
    GREY,
    MARKERS,
    ORANGE,
    RED,
    YELLOW,
    labelled,
    legend,
    new_figure,
)
from fishlib.methods.production import Series


def history(series: Series, catch_unit: str, index_unit: str) -> Figure:
    """Draw the catch and the indices. Several indices are each scaled to a mean of 1."""
    figure, (top, bottom) = new_figure(2, sharex=True, height=4.4)
    top.bar(series.years, series.catch, color=GREY)
    top.set_ylabel(labelled("Catch", catch_unit))
    several = len(series.names) > 1
    for number, (name, index) in enumerate(zip(series.names, series.indices, strict=True)):
        values = index / np.nanmean(index) if several else index
        bottom.plot(
            series.years,
            values,
            marker=MARKERS[number % len(MARKERS)],
            label=name if several else "",
        )
    label = "Index (mean 1)" if several else labelled("Index", index_unit).replace(" (", "\n(")
    bottom.set(xlabel="Year", ylabel=label, ylim=(0, None))
    legend(figure, 4)
    return figure


def index_fit(series: Series, fitted: np.ndarray, index_unit: str) -> Figure:
    """Draw each index with its fit, beside its residuals."""
    count = len(series.names)
    figure, panels = new_figure(count, 2, sharex=True, squeeze=False, height=1.1 + 1.8 * count)
    for (left, right), name, index, model in zip(
        panels, series.names, series.indices, fitted, strict=True
    ):
        left.plot(series.years, index, "o", color=BLUE, label="Observed")
        left.plot(series.years, model, color=RED, label="Fitted")
        left.set(
            ylabel=labelled("Index", index_unit if count == 1 else ""),
            ylim=(0, None),
            title=name if count > 1 else "",
        )
        right.vlines(series.years, 0, np.log(index / model), color=BLUE, linewidth=3)
        right.axhline(0, color=GREY, linewidth=0.8)
        right.set_ylabel("Log residual")
    for axes in panels[-1]:
        axes.set_xlabel("Year")
    legend(figure)
    return figure


def profiles(curves: Mapping[str, pd.DataFrame], cutoff: float) -> Figure:
    """Draw likelihood profiles, each under its axis label, with the line that bounds the interval."""
    figure, panels = new_figure(1, len(curves), sharey=True, squeeze=False, height=2.9)
    best = min(curve["negative_log_likelihood"].min() for curve in curves.values())
    for axes, (label, curve) in zip(panels[0], curves.items(), strict=True):
        axes.plot(curve.iloc[:, 0], curve["negative_log_likelihood"] - best, color=BLUE)
        axes.axhline(cutoff, color=RED, linestyle="--", label="Limit of the 90% interval")
        axes.set(xlabel=label, ylim=(0, 3 * cutoff))
    panels[0, 0].set_ylabel("Loss of log-likelihood")
    legend(figure)
    return figure


def status(path: pd.DataFrame) -> Figure:
    """Draw biomass and fishing mortality against their levels at MSY."""
    figure, panels = new_figure(2, sharex=True, height=4.4)
    for axes, name, label in zip(
        panels, ("b_over_bmsy", "f_over_fmsy"), ("B / Bmsy", "F / Fmsy"), strict=True
    ):
        axes.fill_between(
            path["year"],
            path[f"{name}_low"],
            path[f"{name}_high"],
            color=BLUE,
            alpha=0.2,
            linewidth=0,
            label="90% interval",
        )
        axes.plot(path["year"], path[name], color=BLUE, label="Estimate")
        axes.axhline(1, color=GREY, linestyle="--", label="Level at MSY")
        axes.set(ylabel=label, ylim=(0, min(axes.get_ylim()[1], 3 * max(path[name].max(), 1))))
    panels[1].set_xlabel("Year")
    legend(figure)
    return figure


def kobe(path: pd.DataFrame) -> Figure:
    """Trace the stock's history on the plane of biomass and fishing mortality."""
    figure, axes = new_figure(height=4.4)
    b, f, last = path["b_over_bmsy"], path["f_over_fmsy"], path.iloc[-1]
    right, top = max(2.2, 1.1 * b.max()), max(2.0, 1.15 * f.max())
    for x, y, colour in ((0, 1, RED), (1, 1, ORANGE), (0, 0, YELLOW), (1, 0, GREEN)):
        axes.fill_between(
            [x, right if x else 1], y, top if y else 1, color=colour, alpha=0.18, linewidth=0
        )
    axes.text(
        0.02, 0.97, "Overfished, with overfishing", transform=axes.transAxes, va="top", size=10
    )
    axes.plot(b, f, ".-", color=GREY, linewidth=1)
    axes.plot(b.iloc[0], f.iloc[0], "s", color=GREY, markersize=8, label=f"{path['year'].iloc[0]}")
    axes.plot([last.b_over_bmsy_low, last.b_over_bmsy_high], [last.f_over_fmsy] * 2, color=BLUE)
    axes.plot([last.b_over_bmsy] * 2, [last.f_over_fmsy_low, last.f_over_fmsy_high], color=BLUE)
    axes.plot(
        b.iloc[-1],
        f.iloc[-1],
        "o",
        color=BLUE,
        markersize=9,
        label=f"{last.year:.0f}, with 90% intervals",
    )
    axes.set(xlabel="B / Bmsy", ylabel="F / Fmsy", xlim=(0, right), ylim=(0, top))
    legend(figure)
    return figure
