"""The exercises of a chapter: their simulated data, their answers and the self-check."""

import hashlib
import math
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from fishlib.display.output import Output

_BINS = 8
"""Steps into which the tolerance is cut when an answer is sealed."""


class Practice(Output):
    """The exercises for one seed. Each seed has data, and a truth, of its own.

    ``key`` holds sealed answers, for a notebook from which the solutions were removed.
    """

    simulated = True

    def __init__(self, chapter: str, seed: int, key: Mapping[int, Any] | None = None) -> None:
        self.rng = np.random.default_rng([seed, zlib.crc32(chapter.encode())])
        self.tables: dict[str, pd.DataFrame] = {}
        self.truth: dict[str, Any] = {}
        """The true values behind the data, for solutions only."""
        self.answers: dict[int, float] = {}
        self.key: dict[int, Any] = dict(key or {})
        self._salt = f"{chapter} {seed}"

    def give(self, name: str, frame: pd.DataFrame, truth: Mapping[str, Any]) -> pd.DataFrame:
        """Hand out a table under the name of the variable that will hold it."""
        self.tables[name] = frame.reset_index(drop=True)
        self.truth |= truth
        return self.tables[name].copy()

    def answer(self, exercise: int, value: float, *, hint: str, tolerance: float = 0.02) -> None:
        """Set an exercise's answer, within a relative tolerance, and the hint for a wrong one."""
        if not math.isfinite(value):
            raise ValueError(f"Exercise {exercise} has no answer for these data.")
        self.answers[exercise] = float(value)
        seal = self._seal(exercise, value, tolerance, 0)
        self.key[exercise] = {"seal": seal, "tolerance": tolerance, "hint": hint}

    def check(self, exercise: int, value: float) -> None:
        """Say whether a value answers an exercise. A wrong one gets a hint, not the answer."""
        if exercise not in self.key:
            self.say(
                f"There is nothing to check exercise {exercise} against. Run its solution first."
            )
        elif not isinstance(value, int | float | np.number) or not math.isfinite(value):
            self.say("Give one number to check.")
        elif self.accepts(exercise, float(value)):
            self.say("That is right.")
        else:
            self.say("Not yet. Hint:", self.key[exercise]["hint"])

    def accepts(self, exercise: int, value: float) -> bool:
        """Tell whether a value is within the tolerance of the sealed answer."""
        entry = self.key[exercise]
        steps = range(-_BINS, _BINS + 1)
        return any(
            self._seal(exercise, value, entry["tolerance"], n) == entry["seal"] for n in steps
        )

    def _seal(self, exercise: int, value: float, tolerance: float, shift: int) -> str:
        step = (
            round(math.log(abs(value)) * _BINS / math.log1p(tolerance)) + shift if value else None
        )
        text = f"{self._salt} {exercise} {bool(value < 0)} {step}"
        return hashlib.sha256(text.encode()).hexdigest()[:16]
