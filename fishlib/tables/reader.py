"""Read one table: open it, find its columns, choose its rows, read its cells and check them."""

import os
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fishlib import limits, paths
from fishlib.errors import InputError
from fishlib.schema import Column, TableSchema, TableSource
from fishlib.tables import (
    checks,
    dates,
    delimited,
    frequencies,
    layout,
    measures,
    numbers,
    selection,
    sums,
    workbooks,
)
from fishlib.tables.grid import Cells, Grid, row_list
from fishlib.tables.lengthening import GAP_FLAGS, lengthen
from fishlib.tables.marks import without_marks
from fishlib.tables.text import fold
from fishlib.tables.trimming import trim
from fishlib.tables.values import Reading, read_column

_MADE_UP = re.compile(r"\W*(simulated|example) data\b")


@dataclass(frozen=True)
class Table:
    """A checked table, with all that was inferred, converted or left out on the way."""

    frame: pd.DataFrame
    """The declared columns that the file has. The index is the file's row numbers."""
    place: str
    source: str
    """observed, published, simulated, or example for the tables of a new study."""
    units: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


def open_grid(source: TableSource, schema: TableSchema, folder: Path) -> Grid:
    """Return the rows of data in a file, as they are written."""
    place, score = source.file.removeprefix(paths.BUNDLED), layout.scorer(schema, source)
    if os.path.isabs(place):
        place = Path(place).name
    path = paths.locate(source.file, folder)
    try:
        if source.text is not None:
            grid = delimited.read_text(source.text, place, score)
        elif not path.is_file():
            raise InputError(f"There is no file '{source.file}' in or under '{folder}'.")
        elif path.stat().st_size > limits.TABLE_BYTES:
            raise InputError(
                f"{place} is larger than the limit of {limits.TABLE_BYTES // 10**6:,} MB. "
                "Keep only the rows and columns that this analysis needs."
            )
        elif workbooks.is_workbook(path):
            grid = workbooks.read_workbook(path, place, score, source.sheet)
        else:
            grid = delimited.read_delimited(path, place, score, source.encoding)
    except OSError as error:
        raise InputError(
            f"{place} cannot be read ({error.strerror}). Close it in other programs and try again."
        ) from None
    if titles := [title for title in grid.titles if not _MADE_UP.match(title.lower())]:
        grid.notes.append(f"Passed over {len(titles)} line(s) above the header.")
    wanted = [[each] if isinstance(each, str) else each for each in source.where.values()]
    spared = {fold(value) for values in wanted for value in values}
    return trim(grid, spared, has_totals=not schema.comparison)


def read_table(
    source: Any,
    schema: TableSchema | Mapping[str, Any],
    folder: Path | str = ".",
    *,
    stock: Mapping[str, str | None] | None = None,
    several: Collection[str] = (),
) -> Table:
    """Read a file as the table that ``schema`` declares, or raise InputError with every problem.

    ``source`` is a path or a mapping, as in a study file. ``stock`` gives the country and species
    whose rows to keep; ``several`` names those of the two that may keep more than one value.
    """
    source = TableSource.of(source)
    schema = schema if isinstance(schema, TableSchema) else TableSchema(**schema)
    grid = open_grid(source, schema, Path(folder))
    plan = layout.arrange(grid, schema, source)
    frequencies.pass_over_row_numbers(grid, plan, schema, source)
    grid = selection.select(grid, plan, source, stock or {}, several)
    grid = sums.without_unlabelled_total(grid, plan)
    doubts = grid.doubts
    doubts[:0] = plan.doubts
    if not schema.repeats and not schema.key and (twice := checks.identical_rows(grid)).any():
        doubts.append(f"Possible duplicates of an earlier row, kept: {row_list(grid.rows[twice])}.")

    columns = {n: c for n, c in layout.all_columns(schema).items() if n in schema.columns}
    parsed = _Parsed(grid, plan, source, doubts)
    frame = parsed.frame(columns)
    units = measures.settle(frame, columns, source, grid, plan, parsed.origin)
    frame = parsed.finish(frame, columns)
    frequencies.refuse_lost_counts(frame, grid, plan, schema)
    frame = sums.without_labelled_totals(frame, schema, grid.notes, doubts)
    if problems := list(checks.errors(frame, schema, grid.place)):
        raise InputError(*problems)
    doubts.extend(checks.doubts(frame, schema, parsed.header))
    marks = [found[1] for title in grid.titles if (found := _MADE_UP.match(title.lower()))]
    return Table(frame, grid.place, marks[0] if marks else source.source, units, grid.notes, doubts)


class _Parsed:
    """The reading of one grid's cells, which collects every fault before it gives up."""

    def __init__(
        self, grid: Grid, plan: layout.Layout, source: TableSource, doubts: list[str]
    ) -> None:
        self.grid, self.plan, self.source, self.doubts = grid, plan, source, doubts
        self.cells, self.rows, self.origin = lengthen(grid, plan)
        self.problems: list[str] = []
        self.drop = np.zeros(len(self.rows), dtype=bool)

    def header(self, name: str, row: int | None = None) -> str:
        """Return the file's header for a column, or for one cell of a wide table."""
        position = self.plan.found.get(name, self.plan.calendar.get(name.split()[-1]))
        if position is None and row is not None and len(self.origin):
            position = self.origin[row]
        return name if position is None else self.grid.headers[position]

    def frame(self, columns: dict[str, Column]) -> pd.DataFrame:
        """Read every declared column that the file has."""
        numeric = [n for n, c in columns.items() if c.type in ("number", "count")]
        for name in (name for name in numeric if name in self.cells):
            self.cells[name], notes = without_marks(name, columns[name], self.cells[name])
            self.grid.notes.extend(f"'{self.header(name)}': {note}" for note in notes)
        as_text = [self.cells[n] for n in numeric if n in self.cells]
        marks = {m for c in as_text if c.codes is not None for m in numbers.evidence(c.distinct)}
        read = {
            name: self._read(name, self.cells[name], column, marks)
            for name, column in columns.items()
            if name in self.cells
        }
        if "year" in read and "month" in read:
            fault = "is a season, which does not say in which year a month falls. Write the year"
            self._report("year", self.cells["year"], self.cells["year"].where(dates.season), fault)
        if self.plan.calendar:
            read |= self._from_calendar({n: c for n, c in columns.items() if n not in read})
        if self.problems:
            raise InputError(*self.problems)
        read = {name: read[name] for name in columns if name in read}
        frame = pd.DataFrame(read, index=pd.Index(self.rows, name="row"), copy=False)
        if "status" in read and "catch" in read:
            gap = self.cells["status"].where(GAP_FLAGS.__contains__)
            gap &= ~(read["catch"] > 0)
            if gap.any():
                frame["catch"] = np.where(gap, np.nan, read["catch"])
                frame["status"] = np.where(gap, "M", read["status"])
                self.grid.notes.append(f"{gap.sum():,} value(s) flagged as missing are gaps.")
        return frame

    def finish(self, frame: pd.DataFrame, columns: dict[str, Column]) -> pd.DataFrame:
        """Leave out the rows with a blank that drops them, and make years and months whole."""
        frame = frame[~self.drop] if self.drop.any() else frame
        if frame.empty:
            raise InputError(f"{self.grid.place} has no complete row. {self.grid.notes[-1]}")
        whole = [n for n in frame if columns[n].type in ("year", "month") and not frame[n].hasnans]
        return frame.astype(dict.fromkeys(whole, int))

    def _read(self, name: str, cells: Cells, column: Column, marks: set[str]) -> np.ndarray:
        reading = read_column(cells, column, self.source, marks)
        for rows, fault in reading.faults:
            self._report(name, cells, rows, fault)
        self._blanks(name, cells, column, reading)
        self.grid.notes.extend(f"'{self.header(name)}': {note}" for note in reading.notes)
        self.doubts.extend(f"'{self.header(name)}': {doubt}" for doubt in reading.doubts)
        return reading.values

    def _blanks(self, name: str, cells: Cells, column: Column, reading: Reading) -> None:
        blank = reading.blank
        if not blank.any():
            return
        wide = self.plan.wide and name == self.plan.wide.values
        if column.blank == "drop" or (wide and column.blank == "error"):
            self.drop |= blank
            what = f"{blank.sum():,} empty cell(s)" if wide else row_list(self.rows[blank])
            self.grid.notes.append(f"Left out, having no {name}: {what}.")
        elif column.blank == "error":
            why = f", but {column.why}" if column.why else ""
            is_amount = column.type in ("number", "count")
            advice = "; missing is not zero" if is_amount else ", even if it repeats the one above"
            self._report(name, cells, blank, f"gives no value{why}. Fill it in{advice}")

    def _report(self, name: str, cells: Cells, rows: np.ndarray, fault: str) -> None:
        positions = np.flatnonzero(rows)
        in_header = bool(self.plan.wide and name == self.plan.wide.names)
        shown = positions[: 1 if in_header or "could be" in fault else 5]
        for position in shown:
            text = cells.text(position)
            value = f"'{text:.60}'" if text else "the empty cell"
            row = "header" if in_header else f"row {self.rows[position]}"
            column = self.header(name, position)
            self.problems.append(f"{self.grid.place}, {row}, column '{column}': {value} {fault}.")
        if len(positions) > len(shown) and not in_header:
            self.problems[-1] += f" Likewise {row_list(self.rows[positions[len(shown) :]])}."

    def _from_calendar(self, absent: dict[str, Column]) -> dict[str, Any]:
        kinds = {"date": "date", "year": "year", "month": "month"}
        parts = {
            part: self._read(
                f"calendar {part}",
                self.cells[f"calendar {part}"],
                Column.model_validate({"type": kinds.get(part, "count")}),
                set(),
            )
            for part in self.plan.calendar
        }
        if self.problems:
            return {}
        if "date" in parts:
            days = pd.DatetimeIndex(parts["date"])
            self.grid.notes.append("Years and months were taken from the dates.")
            wanted = {n: c.type for n, c in absent.items() if c.type in ("year", "month")}
            return {n: getattr(days, kind).to_numpy(dtype=float) for n, kind in wanted.items()}
        fields = {"year": parts["year"], "month": parts.get("month", 1), "day": parts.get("day", 1)}
        days = pd.to_datetime(pd.DataFrame(fields), errors="coerce")
        if "week" in parts:
            days += pd.to_timedelta(7 * (parts["week"] - 1), unit="D")
        if days.hasnans:
            name = "calendar day"
            self._report(name, self.cells[name], days.isna().to_numpy(), "is no day of its month")
        self.grid.notes.append(f"Dates were put together from {' and '.join(parts)}.")
        return {n: days.to_numpy() for n, c in absent.items() if c.type in ("date", "period")}
