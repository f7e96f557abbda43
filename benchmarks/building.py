"""Time builds, by the clock, each as a new process: ``building.py [book] [light] [scale]``.

The baseline for the book is what one would write first: a serial papermill loop over the same
notebooks with the same parameters, a new kernel for each, and then ``jupyter-book build``. Memory is
the largest that any one process held.
"""

import json
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import measure
import yaml

from fishlib import paths

PLAIN_LOOP = """
import json, pathlib, sys, papermill
for path in sorted(pathlib.Path("notebooks").glob("*.ipynb")):
    parameters = json.loads(path.read_bytes())["metadata"]["papermill"]["parameters"]
    papermill.execute_notebook(path, pathlib.Path("book", path.name), parameters, progress_bar=False)
"""


def clock(*command: object, cwd: Path | None = None) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, *map(str, command)], cwd=cwd, check=True, capture_output=True)
    return time.perf_counter() - start


def build(study: Path, out: Path) -> float:
    return clock("-m", "fishlib", "build", study, "--out", out)


def baseline(built: Path, folder: Path) -> tuple[float, float]:
    """Run a finished build's notebooks again the plain way, and compile them."""
    (folder / "book").mkdir(parents=True)
    names = sorted(path.stem for path in (built / "notebooks").glob("*.ipynb"))
    for path in shutil.copytree(built / "notebooks", folder / "notebooks").glob("*.ipynb"):
        notebook = json.loads(path.read_bytes())
        for cell in (each for each in notebook["cells"] if each["cell_type"] == "code"):
            cell["outputs"] = []
        path.write_text(json.dumps(notebook))
    matter = [page for page in (paths.ROOT / "chapters").glob("*.md") if page.stem not in names]
    for page in matter:
        shutil.copy(page, folder / "book")
    pages = [{"file": name} for name in (*names, *(p.stem for p in matter)) if name != "index"]
    config = yaml.safe_load((paths.ROOT / "_config.yml").read_text(encoding="utf-8"))
    config |= {"execute": {"execute_notebooks": "off"}, "exclude_patterns": []}
    (folder / "book/_config.yml").write_text(yaml.safe_dump(config))
    toc = {"format": "jb-book", "root": "index", "chapters": pages}
    (folder / "book/_toc.yml").write_text(yaml.safe_dump(toc))
    executing = clock("-c", PLAIN_LOOP, cwd=folder)
    compiler = "from jupyter_book.cli.main import main; main()"
    compiling = clock("-c", compiler, "build", "book", cwd=folder)
    assert all((folder / f"book/_build/html/{name}.html").is_file() for name in names)
    return executing, compiling


def light_study(folder: Path, count: int) -> Path:
    """Write a study of depletion analyses, each with a table of its own."""
    folder.mkdir()
    analyses = {}
    for number in range(count):
        rows = [f"{day},{(900 + number) * 0.9**day + day % 3 * 20:.1f},10" for day in range(1, 11)]
        (folder / f"{number}.csv").write_text("\n".join(["period,catch,effort", *rows]))
        analyses[f"stock-{number}"] = {"chapter": "depletion", "series": f"{number}.csv"}
    (folder / "study.yml").write_text(json.dumps({"format": 1, "analyses": analyses}))
    return folder


def book(folder: Path) -> None:
    cold = build(paths.DATA, folder / "out")
    again = build(paths.DATA, folder / "out")
    executing, compiling = baseline(folder / "out", folder / "plain")
    print(
        f"Book: cold {cold:.1f} s, unchanged {again:.2f} s; plain {executing:.1f} + {compiling:.1f} s"
    )
    measure.report("Cold book, times faster than plain", (executing + compiling) / cold, at_least=3)
    measure.report("Unchanged book, share of cold", again / cold, at_most=0.1)


def light(folder: Path) -> None:
    study = light_study(folder / "dozen", 12)
    cold, again = build(study, study / "out"), build(study, study / "out")
    with (study / "3.csv").open("a") as table:
        table.write("\n11,300,10")
    edited = build(study, study / "out")
    print(f"A dozen: cold {cold:.1f} s, unchanged {again:.2f} s, one table edited {edited:.1f} s")
    measure.report("Unchanged dozen, share of cold", again / cold, at_most=0.1)


def scale(folder: Path) -> None:
    times = {}
    for count in (10, 100):
        study = light_study(folder / str(count), count)
        watched = subprocess.run(
            [sys.executable, __file__, "--watch", study], check=True, capture_output=True, text=True
        )
        times[count], peak = map(float, watched.stdout.split())
        measure.report(
            f"{count} analyses in {times[count]:.1f} s; largest process, MB", peak, at_most=1000
        )
    measure.report("100 analyses, times 10", times[100] / times[10], at_most=11)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--watch"]:
        seconds = build(Path(sys.argv[2]), Path(sys.argv[2], "out"))
        print(seconds, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)
    else:
        for part in (book, light, scale):
            if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
                with tempfile.TemporaryDirectory() as name:
                    part(Path(name))
