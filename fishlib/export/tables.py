"""Fit tables to the page: give each column its width, and cut in parts a table that is too wide."""

import copy
import re
import unicodedata
from collections.abc import Sequence

from bs4 import BeautifulSoup, Script, Tag

_LINE = 482.0
"""The width of the text, in points: A4 less two margins of 20 mm."""
_TYPE, _PADDING = 8.5, 9.0
_LONGEST_WORD, _READABLE = 125.0, 95.0
"""A wider word is broken, and a column of sentences is never narrower than the second."""


def _width(text: str) -> float:
    """Estimate, on the wide side, the points that text takes in a table's cell."""

    def ems(letter: str) -> float:
        if unicodedata.east_asian_width(letter) in "WF" or letter in "%@mwMW∞—":
            return 1.0
        return 0.32 if letter in " .,:;'|!()/-ijlft" else 0.74 if letter.isupper() else 0.59

    return _TYPE * sum(map(ems, text)) + _PADDING


def _text(cell: Tag) -> str:
    """Return a cell's text, with each equation as one word of about its length."""
    pieces = (
        re.sub(r"\\[a-zA-Z]+|\\.|[{}^_\s]", "", each) if isinstance(each, Script) else each
        for each in cell.find_all(string=True)
    )
    return " ".join("".join(pieces).split())


def _limits(cells: Sequence[Tag]) -> tuple[float, float]:
    """Return the least width that a column can take, and the most that it could use."""
    texts = [*map(_text, cells)]
    word = max((_width(word) for text in texts for word in text.split()), default=_PADDING)
    header, body = _width(texts[0]), max(map(_width, texts[1:]), default=0)
    least = max(min(word, _LONGEST_WORD), min(max(body, header) / 3, _READABLE))
    if any("number" in cell.get_attribute_list("class") for cell in cells):
        least = max(least, min(body, _LONGEST_WORD))
    return least, max(least, body, min(header, 0.6 * header + 25))


def _shares(limits: Sequence[tuple[float, float]]) -> list[float]:
    """Share out the line. If it is too short, the widest columns are the ones that wrap."""
    most = sum(high for _, high in limits)
    if most <= _LINE:
        air = min(10, (_LINE - most) / len(limits))
        return [(high + air) / _LINE for _, high in limits]
    capped = (
        [max(low, min(high, cap)) for low, high in limits] for cap in range(int(_LINE), -1, -1)
    )
    return [width / _LINE for width in next(each for each in capped if sum(each) <= _LINE)]


def _groups(least: Sequence[float]) -> list[list[int]]:
    """Group the columns so that each group, led by the first column, fits the line."""

    def fill(line: float) -> list[list[int]]:
        groups = [[0]]
        for column in range(1, len(least)):
            if sum(least[n] for n in groups[-1]) + least[column] > line and len(groups[-1]) > 1:
                groups.append([0])
            groups[-1].append(column)
        return groups

    fewest = len(fill(_LINE))
    evenest = (fill(_LINE * share / 20) for share in range(10, 21))
    return next(groups for groups in evenest if len(groups) == fewest)


def fit(table: Tag, soup: BeautifulSoup) -> list[Tag]:
    """Return the table with its columns' widths, in several parts if one cannot hold it."""
    rows = [row.find_all(["th", "td"]) for row in table.find_all("tr")]
    if not rows or not rows[0]:
        return []
    limits = [_limits([row[n] for row in rows if n < len(row)]) for n in range(len(rows[0]))]
    parts = []
    for group in _groups([least for least, _ in limits]):
        part, columns = copy.copy(table), soup.new_tag("colgroup")
        for row in part.find_all("tr"):
            for number, cell in enumerate(row.find_all(["th", "td"])):
                if number not in group:
                    cell.decompose()
                elif "number" in cell.get_attribute_list("class"):
                    cell["style"] = "text-align:right"
        for share in _shares([limits[n] for n in group]):
            columns.append(soup.new_tag("col", attrs={"style": f"width:{100 * share:.2f}%"}))
        part.insert(0, columns)
        parts.append(part)
    return parts
