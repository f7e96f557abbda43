"""A chapter's parameters and tables, checked, however the chapter is being run."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fishlib import paths, results
from fishlib.declarations import Chapter, load_chapter
from fishlib.errors import InputError, listing
from fishlib.schema import TableSource
from fishlib.tables import Table, read_tables, units

CHECK_FOLDER = "_check_folder"
"""In the parameters of a check, which shows nothing: the folder of the study."""


@dataclass
class Inputs:
    """Everything that goes into one run of a chapter."""

    chapter: Chapter
    parameters: dict[str, Any]
    tables: dict[str, Table]
    notes: list[str]
    doubts: list[str]
    made_up: str | None
    """"simulated" or "example" if any input is."""
    checking: bool


def read_inputs(name: str, given: Mapping[str, Any]) -> Inputs:
    """Check a notebook's parameters and read its tables."""
    chapter = load_chapter(name)
    parameters = {key: given.get(key) for key in chapter.tables}
    for key, setting in chapter.settings.items():
        parameters[key] = setting.validate(given.get(key, setting.default))
    for key, schema in chapter.tables.items():
        if schema.needed and parameters[key] is None:
            raise InputError(f"'{key}' is needed: {schema.about}")
    folder = Path(given.get(CHECK_FOLDER) or paths.notebook_study_folder())
    tables = read_tables(chapter, parameters, folder)
    notes = [f"{table.place}: {note}" for table in tables.values() for note in table.notes]
    doubts = [f"{table.place}: {doubt}" for table in tables.values() for doubt in table.doubts]
    sources = {table.source for table in tables.values()}
    for key, origin in (given.get("borrowed") or {}).items():
        _check_borrowed_unit(key, origin, tables)
        notes.append(f"'{key}' was taken from the results of '{origin['from']}'.")
        sources.add("simulated" if origin["simulated"] else "observed")
    made_up = next((kind for kind in ("example", "simulated") if kind in sources), None)
    if left := _left_from_example(chapter, parameters, tables):
        doubts.append(
            f"The data are your own, but these are as in the book's example: {listing(left)}. "
            "Check that they hold for this stock."
        )
    return Inputs(chapter, parameters, tables, notes, doubts, made_up, CHECK_FOLDER in given)


def _check_borrowed_unit(key: str, origin: Mapping[str, Any], tables: dict[str, Table]) -> None:
    for table in tables.values():
        for column, unit in table.units.items():
            if origin["unit"] and unit and units.factor(unit, origin["unit"]) not in (None, 1):
                raise InputError(
                    f"'{key}' from '{origin['from']}' is in {origin['unit']}, but {column} in "
                    f"{table.place} is in {unit}. Convert the table in the study: "
                    f"units: {{{column}: {unit} to {origin['unit']}}}"
                )


def _left_from_example(
    chapter: Chapter, parameters: Mapping[str, Any], tables: dict[str, Table]
) -> list[str]:
    """Name the example's tables and biology that stand beside a user's own tables."""
    bundled = [n for n in tables if TableSource.of(parameters[n]).file.startswith(paths.BUNDLED)]
    if not any(tables[n].source == "observed" for n in tables if n not in bundled):
        return []
    same = [
        name
        for name, setting in chapter.settings.items()
        if setting.is_example
        and name not in results.LABELS
        and setting.value is not None
        and not isinstance(setting.value, str | bool)
        and parameters[name] == setting.validate(setting.value)
    ]
    return [name for name in bundled if parameters[name] == chapter.examples.get(name)] + same
