"""Take off the signs that people type beside numbers: footnotes, currencies and percent."""

import re

import numpy as np

from fishlib.schema import Column
from fishlib.tables.grid import Cells

# 10³ is a power, and is left to be refused.
_FOOTNOTE = re.compile(r"(?<=\d) ?([*†]+|(?<!10)[¹²³⁴⁵]|\([a-z]\)|\[[a-z]\])$")
_CURRENCY = re.compile(r"^([A-Z]{0,2}\$|[€£]|USD|EUR) ?(?=\d)|(?<=\d) ?([$€£]|USD|EUR)$")
_PERCENT = re.compile(r"(?<=\d) ?%$")
_MONEY = re.compile(r"price|cost|revenue|_value")


def without_marks(name: str, column: Column, cells: Cells) -> tuple[Cells, list[str]]:
    """Return a numeric column's bare cells, and a note of each kind of sign that was removed."""
    if cells.codes is None or not re.search(r"[^\d.,\n-]", "\n".join(cells.texts)):
        return cells, []
    rules = [(_FOOTNOTE, "", "footnote marks were passed over")]
    signs = {found[0].strip() for found in map(_CURRENCY.search, cells.texts) if found}
    if len(signs) == 1 and _MONEY.search(name):
        rules.append((_CURRENCY, "", "the currency sign was passed over"))
    if column.max == 1:
        rules.append((_PERCENT, "e-2", "percentages were read as shares"))
    distinct, notes = cells.distinct.copy(), []
    for pattern, replacement, said in rules:
        marked = np.flatnonzero([bool(pattern.search(text)) for text in cells.texts])
        distinct[marked] = [pattern.sub(replacement, cells.texts[n]) for n in marked]
        notes += [f"{said}, as in '{cells.texts[n]}'." for n in marked[:1]]
    return Cells(distinct, cells.codes), notes
