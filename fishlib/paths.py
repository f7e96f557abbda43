"""Where the chapters and the bundled data are, in a checkout or in an installed package."""

import os
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
# An editable install also holds a copy of the bundle, which goes stale: the checkout wins.
ROOT = PACKAGE / "_bundle" if (PACKAGE / "_bundle").is_dir() else PACKAGE.parent
DATA = ROOT / "data"
BUNDLED = "fishlib:"
"""A table's path that starts with this is inside the bundled ``data`` folder."""

STUDY_POINTER = Path(".fishlib", "study-folder")
"""The file, in an output folder, that says where the study's tables are."""


def chapter_folders() -> list[Path]:
    """List the folders that hold chapters; one named by FISHLIB_CHAPTERS comes first."""
    extra = os.environ.get("FISHLIB_CHAPTERS")
    return [*([Path(extra).resolve()] if extra else []), ROOT / "chapters"]


def locate(file: str, folder: Path) -> Path:
    """Turn a table's path, as a study gives it, into a path on this computer."""
    if file.startswith(BUNDLED):
        return DATA / file.removeprefix(BUNDLED)
    return folder / os.path.expanduser(file.replace("\\", "/"))


def notebook_study_folder() -> Path:
    """Find the folder against which a running notebook reads its tables."""
    pointer = Path.cwd().parent / STUDY_POINTER
    if Path.cwd().name == "notebooks" and pointer.is_file():
        return Path.cwd().parent / pointer.read_text(encoding="utf-8")
    return Path.cwd()
