"""Reference pages, written from the chapters' declarations and the library's docstrings.

``python -m fishlib.book.reference`` prints the page of tables and settings for ``docs``.
"""

import ast
import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from fishlib import paths, results
from fishlib.declarations import Chapter, chapter_names, load_chapter
from fishlib.schema import TableSchema

_PUBLIC = ("methods", "simulate")
_DOCS_OPENING = """\
# Tables and settings of each chapter

This page is written from the chapters, by `python -m fishlib.book.reference`. Every chapter also
takes `country`, `species`, `title`, `notes`, `seed` and `printed`; see [the study file](study-file.md).
"""


def _cell(text: str) -> str:
    return re.sub(r"([|$*<>])", r"\\\1", text)


def _table(name: str, schema: TableSchema) -> Iterator[str]:
    yield f"**Table `{name}`**{'' if schema.needed else ' (optional)'}. {_cell(schema.about)}\n"
    yield "| Column | Needed | Meaning |\n|---|---|---|"
    either = {each for names in schema.one_of for each in names}
    for column_name, column in schema.columns.items():
        needed = "see below" if column_name in either else "no" if column.optional else "yes"
        unit = f" In {column.unit}, unless another unit is stated." if column.unit else ""
        yield f"| `{column_name}` | {needed} | {_cell(column.about + unit)} |"
    if schema.one_of:
        options = (" with ".join(f"`{each}`" for each in names) for names in schema.one_of)
        yield f"\nGive {', or '.join(options)}."
    yield ""


def _chapter(chapter: Chapter) -> Iterator[str]:
    yield f"## {chapter.title}\n\n`chapter: {chapter.name}`. {chapter.question}\n"
    for name, schema in chapter.tables.items():
        if not schema.comparison:
            yield from _table(name, schema)
    listed = [s for s in chapter.settings.values() if s.name not in (*results.LABELS, "seed")]
    if listed:
        yield "| Setting | Default | Meaning |\n|---|---|---|"
    for setting in listed:
        default = "none" if setting.default is None else f"`{json.dumps(setting.default)}`"
        default = "must be given" if setting.required else default.replace('"', "")
        yield f"| `{setting.name}` | {default} | {_cell(f'{setting.about} {setting.choices}'.strip())} |"
    yield ""


def chapter_inputs() -> str:
    """Describe every chapter's tables and settings."""
    return "\n".join(line for name in chapter_names() for line in _chapter(load_chapter(name)))


def docs_page() -> str:
    """Return ``docs/chapter-inputs.md``."""
    return f"{_DOCS_OPENING}\n{chapter_inputs()}"


def _summary(node: ast.Module | ast.ClassDef | ast.FunctionDef) -> str:
    first = " ".join((ast.get_docstring(node) or "").partition("\n\n")[0].split())
    pieces = first.split("``")
    return "`".join(
        piece if n % 2 else re.sub(r"([$*<>_\[])", r"\\\1", piece) for n, piece in enumerate(pieces)
    )


def _entries(nodes: list[ast.stmt], indent: str = "") -> Iterator[str]:
    for node in nodes:
        if not isinstance(node, ast.ClassDef | ast.FunctionDef) or node.name.startswith("_"):
            continue
        if isinstance(node, ast.ClassDef):
            yield f"{indent}- `class {node.name}`: {_summary(node)}"
            yield from _entries(node.body, indent + "  ")
            continue
        for argument in ast.walk(node.args):
            if isinstance(argument, ast.arg):
                argument.annotation = None
        arguments = re.sub(r"^(self|cls)(, )?", "", ast.unparse(node.args))
        is_value = any("property" in ast.unparse(each) for each in node.decorator_list)
        yield f"{indent}- `{node.name}{'' if is_value else f'({arguments})'}`: {_summary(node)}"


def _module(path: Path) -> Iterator[str]:
    tree = ast.parse(path.read_text(encoding="utf-8"))
    yield f"### {path.stem}\n\n{_summary(tree)}\n"
    yield "<details><summary>Functions and classes</summary>\n"
    yield from _entries(tree.body)
    yield "\n</details>\n"


def library() -> str:
    """Describe the public functions and classes of the methods and the simulators."""
    lines = []
    for package in _PUBLIC:
        lines.append(f"## fishlib.{package}\n")
        for path in sorted((paths.PACKAGE / package).glob("[!_]*.py")):
            lines.extend(_module(path))
    return "\n".join(lines)


if __name__ == "__main__":
    sys.stdout.buffer.write(docs_page().encode())
