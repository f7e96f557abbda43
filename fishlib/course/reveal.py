"""The truth of a capstone fishery, beside what its records gave."""

import re
from collections.abc import Mapping
from typing import Any

from fishlib import markup
from fishlib.display import canvas, number, percent
from fishlib.markup import Html, tag


def reveal(truth: Mapping[str, Any], answers: Mapping[int, float]) -> str:
    """Write the truth as HTML. ``answers`` are the worked ones, by the number of each step."""
    depleted, heavy = truth["b_over_bmsy"] < 1, truth["f_over_fmsy"] > 1
    status = (
        f"In the last year the stock was {'' if depleted else 'not '}overfished, and there was "
        f"{'' if heavy else 'no '}overfishing: B/Bmsy was {truth['b_over_bmsy']:.2f}, and F/Fmsy "
        f"was {truth['f_over_fmsy']:.2f}. This fishery is simulated, and describes no real stock."
    )
    hidden = [
        f"The boats became {percent(truth['catchability_trend'], 1)} better each year.",
        f"Natural mortality was {truth['natural_mortality']:.2f} a year.",
        f"The survey's net caught {percent(truth['net_efficiency'])} of the fish in its path.",
        "Recruitment varied from year to year, so the stock was never quite steady.",
        "The stock gave its MSY at well under half of its unfished biomass. The Schaefer model "
        "assumes half, which lowers its B/Bmsy.",
    ]
    parts = [
        tag("p", status),
        _history(truth),
        tag("h2", "The estimates beside the truth"),
        _estimates(truth, answers),
        tag("h2", "What the records did not say"),
        markup.bullets(hidden),
        tag("h2", "What each catch limit would do"),
        _outlook(truth),
    ]
    return markup.block(*parts)


def _history(truth: Mapping[str, Any]) -> Html:
    history = truth["history"]
    figure, (top, bottom) = canvas.new_figure(2, height=4, sharex=True)
    top.plot(history.index, history["biomass"] / truth["bmsy"])
    bottom.plot(history.index, history["fishing_mortality"] / truth["fmsy"], color=canvas.RED)
    for axes, name in ((top, "B/Bmsy"), (bottom, "F/Fmsy")):
        axes.axhline(1, color=canvas.GREY, linestyle="--", linewidth=1)
        axes.set(ylabel=name, ylim=(0, None))
    bottom.set_xlabel("Year")
    svg = re.sub(r"\A.*?(?=<svg)", "", canvas.to_svg(figure, simulated=True), flags=re.S)
    about = "The true biomass and fishing mortality in each year, over their levels at MSY."
    return tag("div", Html(svg), role="img", aria_label=about)


def _estimates(truth: Mapping[str, Any], answers: Mapping[int, float]) -> Html:
    steps = {
        1: ("MSY (t), from catch and effort", truth["msy"]),
        2: ("B/Bmsy, with boats 2% better each year", truth["b_over_bmsy"]),
        3: ("F, from the lengths", truth["fishing_mortality"]),
        4: ("Biomass (t), from the survey", truth["biomass"]),
        5: ("Catch (t) at the target F", truth["f_spr40"] * truth["biomass"]),
    }
    rows = [
        [step, name, number(answers[step]), number(true), percent(answers[step] / true - 1)]
        for step, (name, true) in steps.items()
    ]
    headers = ["Step", "Quantity", "Estimate", "Truth", "Error"]
    return markup.table(headers, rows, numeric=[False, False, True, True, True])


def _outlook(truth: Mapping[str, Any]) -> Html:
    rows = [
        [f"{limit:,}", number(row["mean_catch"]), f"{row['b_over_bmsy']:.2f}"]
        for limit, row in truth["outlook"].iterrows()
    ]
    caption = (
        "Each limit is kept for ten years, with average recruitment. A mean catch below the limit "
        "means that the stock could no longer give it."
    )
    headers = ["Yearly limit (t)", "Mean catch (t)", "B/Bmsy in the tenth year"]
    return markup.table(headers, rows, caption, [True] * 3)
