"""Fisheries with a known truth, for the bundled cases, the tests and the exercises.

No simulator calls the method that it is there to test. A module's ``bundled()`` gives its files
for ``data/simulated``, which ``python -m fishlib.simulate`` writes.
"""

from dataclasses import dataclass
from typing import Any

import pandas as pd


@dataclass(frozen=True)
class Simulation:
    """Records as an office would hold them, and the truth behind them."""

    tables: dict[str, pd.DataFrame]
    truth: dict[str, Any]
