"""A chapter's cells: which to run for a check, which belong to the exercises, which to show."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from fishlib.declarations import Chapter, body, code_cells

_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


def run_cells(chapter: Chapter, tags: Iterable[str], namespace: dict[str, Any]) -> None:
    """Run, in this process, the chapter's cells that have one of the tags."""
    for own, code in code_cells(chapter.text):
        if own.intersection(tags):
            exec(compile(code, f"<{chapter.name}>", "exec"), namespace)


def tags_of(cell: Mapping[str, Any]) -> set[str]:
    """Return a notebook cell's tags."""
    return set(cell["metadata"].get("tags", ()))


def to_notebook(text: str, *, exercises: bool) -> Any:
    """Make a chapter's notebook, with one markdown cell for each section."""
    import jupytext
    from nbformat.v4 import new_markdown_cell

    notebook = jupytext.reads(body(text), fmt="md:myst")
    cells, section = [], ""
    for cell in notebook.cells:
        pieces = [cell]
        if cell.cell_type == "markdown":
            texts = filter(None, map(str.strip, re.split(r"(?m)^(?=## )", cell.source)))
            pieces = [new_markdown_cell(each, metadata=dict(cell.metadata)) for each in texts]
        for piece in pieces:
            if piece.cell_type == "markdown" and piece.source.startswith("## "):
                section = piece.source.partition("\n")[0].removeprefix("## ")
            piece.metadata["section"] = section
            cells.append(piece)
    if not exercises:
        cells = _without_exercises(cells)
    for number, cell in enumerate(cells):
        cell["id"] = f"cell-{number}"
    notebook.cells = cells
    notebook.metadata = {"kernelspec": _KERNEL}
    return notebook


def _without_exercises(cells: list[Any]) -> list[Any]:
    """Cut from the heading "Exercises" to the last solution."""
    start = [n for n, cell in enumerate(cells) if cell.metadata["section"] == "Exercises"]
    end = [n for n in start if "solution" in tags_of(cells[n])] or start
    return cells[: start[0]] + cells[end[-1] + 1 :] if start else cells


def drop_example(notebook: Any, chapter: Chapter) -> None:
    """Put a study's defaults into the ``parameters`` cell, so that no example is left in it."""
    lines = [f"{name}: Table = None" for name in chapter.examples]
    lines += [f"{chapter.gathers} = None"] if chapter.gathers else []
    lines += [
        f"{each.name}: {each.annotation} = {each.default!r}  # {each.about}"
        for each in chapter.settings.values()
    ]
    for cell in (each for each in notebook.cells if "parameters" in tags_of(each)):
        cell.source = "\n".join(
            ["# The defaults. The next cell has this analysis's values.", *lines]
        )


def applies(cell: Mapping[str, Any], parameters: Mapping[str, Any]) -> bool:
    """Tell whether a cell belongs on a page: one tagged ``if-NAME`` needs that parameter.

    ``if-NAME-VALUE`` needs it to have that value, and ``unless-`` is the opposite.
    """
    for tag in tags_of(cell):
        if found := re.fullmatch(r"(if|unless)-(\w+)(?:-(.+))?", tag):
            value = parameters[found[2]]
            holds = str(value) == found[3] if found[3] else value not in (None, False, [], {})
            if holds != (found[1] == "if"):
                return False
    return True
