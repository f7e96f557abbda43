"""Give an analysis what it takes from the results of others."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from fishlib.book.cache import Entry
from fishlib.book.study import Analysis
from fishlib.errors import InputError, suggestion

_GATHERED = (
    "id",
    "chapter",
    "country",
    "species",
    "title",
    "simulated",
    "values",
    "units",
    "summary",
)


def resolve(analysis: Analysis, finished: Mapping[str, Entry]) -> Analysis:
    """Write the linked tables and values into the parameters, so the notebook stands alone."""
    parameters, borrowed = dict(analysis.parameters), {}
    for key, link in analysis.links.items():
        entry, is_table = finished[link.analysis], key in analysis.chapter.tables
        result = entry.result
        offered = result["tables"] if is_table else result["values"]
        opening = f"{analysis.place}: '{key}' is to come from '{link.analysis}', which"
        if link.name not in offered:
            kind = "table" if is_table else "value"
            advice = suggestion(link.name, offered) if offered else " ".join(result["warnings"])
            raise InputError(
                f"{opening} has no {kind} '{link.name}'. Name it with '{kind}:'. {advice}"
            )
        if is_table:
            text = entry.table(link.name).read_text(encoding="utf-8-sig")
            source = {"source": "simulated"} if result["simulated"] else {}
            parameters[key] = (
                link.options | source | {"file": f"{link.analysis}/{link.name}.csv", "text": text}
            )
            continue
        if offered[link.name] is None:
            reasons = " ".join(result["warnings"])
            raise InputError(
                f"{opening} could not estimate it. Give it as a number instead. {reasons}"
            )
        parameters[key] = analysis.chapter.settings[key].validate(offered[link.name])
        unit = result["units"].get(link.name, "")
        borrowed[key] = {"from": link.analysis, "unit": unit, "simulated": result["simulated"]}
    if borrowed:
        parameters["borrowed"] = borrowed
    if analysis.chapter.gathers:
        parameters[analysis.chapter.gathers] = [_gathered(e.result) for e in finished.values()]
    return replace(analysis, parameters=parameters, links={})


def _gathered(result: Mapping[str, Any]) -> dict[str, Any]:
    return {key: result[key] for key in _GATHERED}
