"""Join a header that takes two rows into one name for each column."""

from itertools import zip_longest

from fishlib.tables import dates, units
from fishlib.tables.text import is_missing, looks_numeric


def _spanned(row: list[str], width: int) -> list[str]:
    """Repeat each heading over the empty cells to its right, as a merged cell shows it."""
    spanned = [""]
    for cell in [*row, *[""] * width][:width]:
        spanned.append(cell or spanned[-1])
    return spanned[1:]


def with_row_above(above: list[str], headers: list[str]) -> list[str]:
    """Tell equal headers apart by the groups above them, and name those that are empty."""
    if sum(map(bool, above)) < 2:
        return headers
    groups = zip(
        headers, _spanned(above, len(headers)), [*above, *[""] * len(headers)], strict=False
    )
    twins = {header for header in headers if len(header) > 1 and headers.count(header) > 1}
    return [f"{h} {group}".strip() if h in twins else h or over for h, group, over in groups]


def with_units(headers: list[str], below: list[str]) -> list[str] | None:
    """Add the row below to the headers, if it is a row of units."""
    below = ["" if is_missing(cell) else cell.strip("()[]") for cell in below]
    stated = [cell for cell in below if cell]
    known = sum(bool(units.recognise(cell)) for cell in stated)
    if not known or 2 * known < len(stated) or any(map(looks_numeric, stated)):
        return None
    cells = zip(headers, _spanned(headers, len(headers)), below + [""] * len(headers), strict=False)
    return [f"{group} ({unit})" if unit else header for header, group, unit in cells]


def with_row_below(headers: list[str], below: list[str], first: list[str]) -> list[str] | None:
    """Add the row below to the headers, if it divides a heading that spans several columns."""
    rows = list(zip_longest(headers, below, first, fillvalue=""))
    divided = [cell for header, part, cell in rows if part and not header]
    parts = [part for part in below if part]
    years = [part for part in parts if dates.year_number(part)]
    numbers = [part for part in parts if looks_numeric(part)]
    if not any(map(looks_numeric, divided)) or (numbers and not 1 < len(years) >= len(numbers)):
        return None
    groups = _spanned(headers, len(rows))
    return [_joined(g, part) if part else h for (h, part, _), g in zip(rows, groups, strict=True)]


def _joined(group: str, part: str) -> str:
    if dates.year_number(part):
        unit = units.recognise(group.partition("(")[2].rstrip(")"))
        return f"{part} ({unit})" if unit else part
    return part if dates.readings(part) or dates.month_number(part) else f"{group} {part}".strip()
