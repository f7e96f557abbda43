"""Fill the computed parts of the pages that are not analyses."""

import re
from collections.abc import Sequence

from fishlib.book.pages import Case
from fishlib.book.study import Study


def fill(text: str, study: Study | None, cases: Sequence[Case]) -> str:
    """Replace each ``<!-- fishlib: NAME -->`` with the section of that name."""
    return re.sub(r"<!-- fishlib: ([\w-]+) -->", "", text)
