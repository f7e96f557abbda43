"""Effort for 30 years, 12 months and 210 locations from a million records, against reading them.

The records are the rows of two CSV files, landings and interviews, with a row for each species.
The baseline is ``pandas.read_csv`` on both. The method starts from the frames that fishlib's reader
gives, and does all that the chapter computes: cells, total and directed effort with the four rules,
their cross-validation, 200 bootstrap draws, and sums by month, year, region and zone. The reader's
own time is reported too. Times are the least CPU time of three runs. Memory is the peak of the
whole process, simulation included.
"""

import measure  # isort: skip

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from fishlib.declarations import load_chapter
from fishlib.methods import effort
from fishlib.simulate.effort import gulf
from fishlib.tables import read_tables

FILES = {"landings": "landings.csv", "interviews": "interviews.csv"}
REGIONS = {name: name for name in ("1-9", "10-12", "13-17", "18-21")}


def write(folder: Path, rows: int) -> None:
    """Write both files, as a random sample of the cells' and trips' rows from one simulation."""
    size = {
        "years": 30,
        "fished": 1,
        "trips": 12,
        "interviewed": 0.65,
        "growth": 0,
        "decline": 0.01,
    }
    tables = gulf(np.random.default_rng(1), **size).tables
    share = rows / sum(map(len, tables.values()))
    assert share <= 1, "The simulation has too few rows."
    for name, table in tables.items():
        pairs = np.random.default_rng(2).permutation(len(table) // 2) < share * len(table) / 2
        table[pairs.repeat(2)].to_csv(folder / FILES[name], index=False)


def analyse(landings: pd.DataFrame, interviews: pd.DataFrame, shares: list[float | None]) -> None:
    """Compute what the chapter does: total effort for a share of None, and directed for another."""
    records = effort.tabulate(landings, interviews, "Shrimp A", regions=REGIONS)
    for share in shares:
        result = effort.estimate(records, np.random.default_rng(1), directed_share=share)
        for columns in ([], ["year"], ["year", "month"], ["region"], ["zone"]):
            result.by(*columns)


def timings(rows: int) -> tuple[float, ...]:
    """Return the seconds taken by pandas, fishlib's reader, total effort, and both efforts."""
    chapter = load_chapter("fishing-effort")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write(folder, rows)
        baseline = measure.seconds(lambda: [pd.read_csv(folder / file) for file in FILES.values()])
        reader = measure.seconds(lambda: read_tables(chapter, FILES, folder))
        landings, interviews = (t.frame for t in read_tables(chapter, FILES, folder).values())
    total = measure.seconds(lambda: analyse(landings, interviews, [None]))
    both = measure.seconds(lambda: analyse(landings, interviews, [None, 0.95]))
    print(
        f"{len(landings) + len(interviews):,} rows: pandas {baseline:.2f} s, reader {reader:.2f} s, "
        f"total effort {total:.2f} s, with directed effort {both:.2f} s"
    )
    return baseline, reader, total, both


if __name__ == "__main__":
    small, (baseline, reader, total, both) = timings(100_000), timings(1_000_000)
    for what, taken in {
        "Total effort": total,
        "Total and directed effort": both,
        "fishlib's reader and total effort": reader + total,
        "fishlib's reader and both": reader + both,
    }.items():
        measure.report(f"{what}, over reading with pandas", taken / baseline, at_most=5)
    growth = (reader + both) / (small[1] + small[3])
    measure.report("Time for ten times the rows", both / small[3], at_most=12)
    measure.report("The same, with fishlib's reader", growth, at_most=12)
    measure.report("Peak memory (MB)", measure.peak_megabytes(), at_most=2000)
