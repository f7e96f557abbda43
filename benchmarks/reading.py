"""Read and check a table of 2 million rows and 8 columns, beside ``pandas.read_csv``.

The baseline reads the clean file with no options. The second file is the same table with semicolons
and decimal commas. Times are CPU seconds, the least of three. Memory is the peak of a new process.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import measure
import numpy as np
import pandas as pd

from fishlib.tables import read_table

ROWS = 2_000_000
SCHEMA = {
    "columns": {
        "year": {"type": "year"},
        "month": {"type": "month"},
        "date": {"type": "date"},
        "area": {"type": "label"},
        "vessel": {"type": "label"},
        "depth": {},
        "catch": {},
        "effort": {},
    }
}


def write(folder: Path) -> None:
    rng = np.random.default_rng(1)
    dates = pd.Timestamp("1995-01-01") + pd.to_timedelta(rng.integers(0, 10_950, ROWS), unit="D")
    frame = pd.DataFrame(
        {
            "year": dates.year,
            "month": dates.month,
            "date": dates,
            "area": rng.choice(["north", "centre", "south", "São Luís"], ROWS),
            "vessel": rng.choice([f"V{n:03}" for n in range(500)], ROWS),
            "depth": rng.integers(5, 80, ROWS),
            "catch": rng.lognormal(5, 1, ROWS).round(2),
            "effort": rng.uniform(1, 24, ROWS).round(1),
        }
    )
    frame.to_csv(folder / "clean.csv", index=False)
    frame.to_csv(folder / "semicolons.csv", index=False, sep=";", decimal=",")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        subprocess.run([sys.executable, __file__, name], check=True)
        times = {
            file: measure.seconds(lambda file=file: read_table(file, SCHEMA, folder))
            for file in ("clean.csv", "semicolons.csv")
        }
        peak = measure.peak_megabytes()
        baseline = measure.seconds(lambda: pd.read_csv(folder / "clean.csv"))
    measure.report("Clean file, times pandas", times["clean.csv"] / baseline, at_most=3)
    measure.report("Semicolons, times pandas", times["semicolons.csv"] / baseline, at_most=5)
    measure.report("Peak memory, MB", peak, at_most=2000)


if __name__ == "__main__":
    write(Path(sys.argv[1])) if sys.argv[1:] else main()
