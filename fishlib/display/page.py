"""One run of a chapter: its checked inputs, what it shows, and the results that it leaves."""

import math
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd
from IPython.display import update_display

from fishlib import markup, results
from fishlib.display.output import Output, publish
from fishlib.errors import InputError, NotEstimable, listing, suggestion
from fishlib.inputs import Inputs, read_inputs
from fishlib.words import number, percent

Confidence = Literal["high", "medium", "low", "none"]
_MADE_UP = {
    "simulated": "These results come from simulated data. They show how the method works and "
    "say nothing about any real stock.",
    "example": "These results come from the example data of a new study, and count as simulated. "
    "They say nothing about your stock. Put in your own tables, without the first line that "
    "marks them as examples.",
}


class Page(Output):
    """The page of one analysis. Its opening box is filled in by ``conclude``.

    Make it with the chapter's name and ``globals()``, from which it takes the parameters.
    """

    def __init__(self, chapter: str, parameters: Mapping[str, Any]) -> None:
        self.inputs: Inputs = read_inputs(chapter, parameters)
        self.simulated = self.inputs.made_up is not None
        self.warnings: list[str] = []
        """Why an estimate is missing, or should not be trusted."""
        self._values: dict[str, float | None] = {}
        self._units: dict[str, str] = {}
        self._tables: dict[str, pd.DataFrame] = {}
        self._comparisons: list[dict[str, Any]] = []
        self._summary: dict[str, Any] | None = None
        self._opening = None
        if not self.inputs.checking:
            waiting = "The finding appears here when the page has run to its end."
            self._opening = publish(markup.block(waiting), waiting, display_id=True)

    def table(self, name: str) -> Any:
        """Return a checked table as a frame, or None if the study has none."""
        found = self.inputs.tables.get(name)
        return found.frame.copy(deep=False) if found else None

    def unit(self, column: str, table: str | None = None) -> str:
        """Return a column's unit, or "" if nothing states it."""
        tables = [each for name, each in self.inputs.tables.items() if table in (None, name)]
        return next((each.units[column] for each in tables if column in each.units), "")

    def rng(self) -> np.random.Generator:
        """Return a new generator from the page's seed, so that each cell can be run again."""
        return np.random.default_rng(self.inputs.parameters.get("seed", 1))

    def require(self, condition: object, problem: str, table: str | None = None) -> None:
        """Stop with a plain message unless the inputs meet a condition. Name the remedy."""
        if not condition:
            raise InputError(f"{self.inputs.tables[table].place}: {problem}" if table else problem)

    def note(self, sentence: str) -> None:
        """Add to the data section something that was inferred, converted or left out."""
        self.inputs.notes.append(sentence)

    def warn(self, *sentences: str) -> None:
        """Add doubts to the page's opening and to its results."""
        self.warnings.extend(each for each in sentences if each and each not in self.warnings)

    @contextmanager
    def attempt(self, *, essential: bool = True) -> Iterator[None]:
        """Run steps that the data may not support. If they do not, say why and go on.

        The reason is also a warning, unless the step is not ``essential`` to the finding.
        """
        try:
            yield
        except NotEstimable as reason:
            self.say(str(reason))
            if essential:
                self.warn(str(reason))

    def record(self, unit: str = "", **values: float | None) -> None:
        """Keep values that share a unit for the results file. None and NaN become null."""
        for name, value in values.items():
            known = value is not None and math.isfinite(value)
            self._values[name] = float(value) if known and value is not None else None
            self._units[name] = unit

    def save(self, name: str, frame: pd.DataFrame) -> None:
        """Keep a table, without its index, for the results."""
        self._tables[name] = frame

    def compare(
        self,
        source: str,
        rows: Iterable[tuple[str, float | None, float | None, str]],
        *,
        simulated: bool | None = None,
        show: bool = True,
    ) -> None:
        """Set our figures beside a source's. A row is (quantity, printed, ours, explanation)."""
        marked = self.simulated if simulated is None else simulated
        made = [results.comparison(source, *row, simulated=marked) for row in rows]
        self._comparisons.extend(made)
        self._write()
        if not show:
            return
        caption = f"Our figures beside those printed in {source}."
        if marked:
            caption += " The simulation was shaped on the source, so agreement validates nothing."
        frame = pd.DataFrame(made).astype({"printed": float, "ours": float, "difference": float})
        headers = {
            name: name.capitalize() for name in ("quantity", "printed", "ours", "difference")
        }
        self.show(
            frame,
            caption,
            headers=headers | ({"note": "Note"} if frame["note"].any() else {}),
            formats={
                "printed": ",.10g",
                "ours": lambda value: number(value, digits=4),
                "difference": lambda share: percent(round(share, 3), 1),
            },
            rows=len(frame),
            simulated=marked,
        )

    def compare_printed(self, ours: Mapping[str, float | None] | None = None) -> None:
        """Set beside the ``printed`` table the recorded values, and ``ours``, of the same name."""
        printed, values = self.table("printed"), {**self._values, **(ours or {})}
        if printed is None:
            return
        for name in printed["name"]:
            problem = f"this page computes no '{name}'. {suggestion(name, values)}"
            self.require(name in values, problem, "printed")
        printed["note"] = printed["note"].fillna("") if "note" in printed else ""
        for source, rows in printed.groupby("source", sort=False):
            lines = [(r.quantity, r.printed, values[r.name], r.note) for r in rows.itertuples()]
            self.compare(source, lines)

    def describe_data(self) -> None:
        """Show the tables and settings used, with all that was inferred or is in doubt."""
        inputs = self.inputs
        lines = [
            f"{table.place} ({table.source}) gives {len(table.frame):,} rows of "
            + listing((f"{c} ({u})" if (u := table.units.get(c)) else c for c in table.frame), 30)
            + "."
            for name, table in inputs.tables.items()
            if not inputs.chapter.tables[name].comparison
        ]
        parts = [markup.tag("div", markup.bullets(lines + inputs.notes), class_="data")]
        if inputs.doubts:
            parts.append(
                markup.box("doubt", "Check these in the data", markup.bullets(inputs.doubts))
            )
        used = [
            (name, _setting(inputs.parameters[name]), setting.about)
            for name, setting in inputs.chapter.settings.items()
            if inputs.parameters[name] is not None and name not in results.LABELS
        ]
        settings = markup.table(["Setting", "Value", "Meaning"], used)
        parts.append(markup.tag("details", markup.tag("summary", "Settings"), settings))
        publish(markup.block(*parts), "\n".join([*lines, *inputs.doubts, *inputs.notes]))

    def conclude(
        self,
        *finding: str | None,
        status: str,
        confidence: Confidence,
        advice: str,
    ) -> None:
        """Show the advice here and the finding at the top of the page, and write the results.

        ``finding`` is two or three sentences. ``status`` is a few words for the summary table.
        ``confidence`` is "none" when there is no estimate.
        """
        inputs, text = self.inputs, " ".join(filter(None, finding))
        if inputs.doubts:
            self.warn(*inputs.doubts[:3])
        if len(inputs.doubts) > 3:
            self.warn(f"The data section lists {len(inputs.doubts) - 3} more doubt(s).")
        doubts = [each for each in self.warnings if each not in text]
        mark = _MADE_UP.get(inputs.made_up or "")
        printed = {table.source for table in inputs.tables.values()} == {"published"}
        title = "Advice, at the time of these data" if printed else "Advice"
        title = "Advice, if these data were real" if mark else title
        publish(markup.block(markup.box("advice", title, markup.tag("p", advice))), advice)

        parts = []
        if stock := ", ".join(filter(None, map(inputs.parameters.get, ("species", "country")))):
            parts.append(markup.tag("p", stock, class_="stock"))
        if mark:
            parts.append(markup.box("simulated", "Simulated data", markup.tag("p", mark)))
        rating = [] if confidence == "none" else [f"Confidence: {confidence}."]
        parts.append(markup.box("finding", "Finding", markup.tag("p", text, *rating)))
        if doubts:
            parts.append(markup.box("doubt", "Doubts", markup.bullets(doubts)))
        notes = (inputs.parameters["notes"] or "").replace("\r", "").split("\n\n")
        parts += [markup.tag("p", paragraph) for paragraph in notes if paragraph.strip()]
        if self._opening:
            plain = "\n".join(filter(None, [stock, mark, text, *doubts]))
            bundle = {"text/html": str(markup.block(*parts)), "text/plain": plain}
            update_display(bundle, raw=True, display_id=self._opening.display_id)

        self._summary = {"finding": text, "status": status, "confidence": confidence}
        self._summary |= {"advice": advice, "doubts": doubts}
        self._write()

    def _write(self) -> None:
        """Write the results, once the page is concluded and if a build is running it."""
        folder, inputs = os.environ.get(results.FOLDER_VARIABLE), self.inputs
        if folder and self._summary:
            content = {
                "simulated": self.simulated,
                "values": self._values,
                "units": self._units,
                "warnings": [*filter(None, [_MADE_UP.get(inputs.made_up or "")]), *self.warnings],
                "summary": self._summary,
                "comparisons": self._comparisons,
                "data": {"notes": inputs.notes, "doubts": inputs.doubts},
            }
            results.write(Path(folder), content, self._tables)


def _setting(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_setting(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_setting, value)) + "]"
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.8g}" if isinstance(value, float) else str(value)
