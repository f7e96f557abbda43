"""The ways in which things go wrong, and the wording that messages share."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """The study or a table is wrong. Each problem names its place and its remedy."""

    def __init__(self, *problems: str) -> None:
        self.problems = tuple(dict.fromkeys(problems))
        super().__init__("\n".join(self.problems))


class NotEstimable(Exception):
    """The data are in order but cannot support an estimate. The message says why."""


class BuildFailed(Exception):
    """An analysis or the compilation failed, for a reason other than its input."""


def listing(items: Iterable[object], most: int = 12, last: str = "and") -> str:
    """Write items as "a, b and c", cutting a long list short."""
    words = [str(item) for item in items]
    if len(words) > most:
        words = [*words[:most], f"{len(words) - most} more"]
    return f" {last} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def quoted(items: Iterable[object], most: int = 12, last: str = "and") -> str:
    """Write items as "'a', 'b' and 'c'"."""
    return listing((f"'{item}'" for item in items), most, last)


def suggestion(word: object, choices: Iterable[str]) -> str:
    """Offer the nearest of the choices, or else all of them."""
    names = list(choices)
    near = get_close_matches(str(word).lower(), names, n=1)
    return f"Did you mean '{near[0]}'?" if near else f"Use {quoted(names, 30, 'or')}."
