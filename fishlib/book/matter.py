"""Fill the computed parts of the pages that are not analyses."""

import csv
import re
from collections.abc import Callable, Sequence

from fishlib import markup, paths
from fishlib.book import contents, pages, reference, validation
from fishlib.book.pages import Case
from fishlib.book.study import Study
from fishlib.declarations import Chapter, chapter_names, load_chapter
from fishlib.markup import tag

_NEEDS_BUILD = (
    "*This part is computed from the book's results, when it is built with `fishlib build`.*"
)


def fill(text: str, study: Study | None, cases: Sequence[Case]) -> str:
    """Replace each ``<!-- fishlib: NAME ... -->`` with the section of that name."""
    from_results: dict[str, Callable[..., str]] = {
        "findings": lambda *ids: _findings(cases, ids),
        "agreement": lambda: validation.headline(cases),
        "validation": lambda kind: validation.tables(cases, simulated=kind == "simulated"),
    }
    from_chapters = {
        "guide": _guide,
        "goals": _goals,
        "sources": _sources,
        "inputs": reference.chapter_inputs,
        "library": reference.library,
    }

    def section(found: re.Match[str]) -> str:
        name, *arguments = found[1].split()
        if name in from_chapters:
            return from_chapters[name]()
        return from_results[name](*arguments) if study else _NEEDS_BUILD

    return re.sub(r"<!-- fishlib: ([\w\s-]+?) -->", section, text)


def _findings(cases: Sequence[Case], ids: Sequence[str]) -> str:
    chosen = [case for name in ids for case in cases if case.id == name]
    items = [
        tag(
            "span",
            pages.page_link(case.id, f"{case.label}:"),
            case.result["summary"]["status"]
            + ("." if not case.result["simulated"] else " (simulated data)."),
        )
        for case in chosen
    ]
    return markup.block(markup.bullets(items))


def _by_part() -> dict[str, list[Chapter]]:
    methods = chapter_names()
    parts = {
        caption: [load_chapter(name) for name in names if name in methods]
        for caption, names in contents.book_parts().items()
    }
    return {caption: chapters for caption, chapters in parts.items() if chapters}


def _guide() -> str:
    lines = ["| If you have | and you ask | read |", "|---|---|---|"]
    for chapter in (each for part in _by_part().values() for each in part):
        lines.append(
            f"| {chapter.needs} | {chapter.question} | [{chapter.title}]({chapter.name}.md) |"
        )
    return "\n".join(lines)


def _goals() -> str:
    return "\n\n".join(
        f"[{chapter.title}]({chapter.name}.md)\n: {' '.join(chapter.goals)}"
        for part in _by_part().values()
        for chapter in part
    )


def _sources() -> str:
    with (paths.DATA / "sources.csv").open(encoding="utf-8", newline="") as file:
        rows = [[row["file"], row["status"], row["source"]] for row in csv.DictReader(file)]
    return markup.block(markup.table(["Table", "Status", "Source"], rows))
