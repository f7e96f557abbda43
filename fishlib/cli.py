"""The command line. Each command imports what it needs, so that help is instant."""

import os
import re
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from fishlib import __version__
from fishlib.errors import BuildFailed, InputError

app = typer.Typer(
    help="Assess data-limited fisheries: from a study file and your tables to a report.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
StudyPath = Annotated[
    Path | None,
    typer.Argument(
        metavar="[STUDY]",
        help="A study file, or a folder with study.yml. Default: the bundled book.",
    ),
]
Out = Annotated[
    Path | None, typer.Option(metavar="DIR", help="The output folder. Default: _build/<study>.")
]
Jobs = Annotated[int | None, typer.Option(min=1, metavar="N", help="Analyses to run at once.")]
Chapters = Annotated[
    list[str] | None, typer.Option(metavar="NAME ...", help="The chapters to include, or 'all'.")
]
_MOST_PROBLEMS = 40
_LIST_OPTIONS = ("--only", "--chapter")


@contextmanager
def plain_errors(comfort: str = "") -> Iterator[None]:
    """End with one plain message and the documented exit status. ``comfort`` says what is safe."""
    try:
        yield
    except InputError as error:
        lines = list(error.problems[:_MOST_PROBLEMS])
        if len(error.problems) > _MOST_PROBLEMS:
            lines.append(
                f"There are {len(error.problems)} problems in all; fishlib check lists them."
            )
        _stop(2, "\n".join(lines))
    except BuildFailed as error:
        _stop(1, f"{error}\n\n{comfort}".strip())
    except OSError as error:
        place = f" '{error.filename}'" if error.filename else " the output"
        _stop(
            1,
            f"Could not use{place}: {error.strerror or error}. Make room on the disk, close programs "
            "that hold the file, or choose a folder that you may write to with --out.",
        )
    except KeyboardInterrupt:
        _stop(130, f"Interrupted. {comfort}".strip())


def _stop(status: int, message: str) -> None:
    print(message, file=sys.stderr)
    raise typer.Exit(status)


def _version(asked: bool) -> None:
    if asked:
        print(f"fishlib {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    pass


@app.command()
def build(
    study: StudyPath = None,
    out: Out = None,
    only: Annotated[
        list[str] | None,
        typer.Option(metavar="ID ...", help="Run only these analyses, and keep the other pages."),
    ] = None,
    jobs: Jobs = None,
    no_html: Annotated[bool, typer.Option("--no-html", help="Write results, but no site.")] = False,
    timeout: Annotated[int, typer.Option(min=1, help="Seconds that one cell may take.")] = 600,
) -> None:
    """Run a study's analyses and compile its report."""
    from fishlib import terminal

    parts = ("notebooks", "results") if no_html else ("notebooks", "results", "html")
    with plain_errors("The last good site is untouched, and the next build resumes from here."):
        built = terminal.build(study, out, only=only or (), jobs=jobs, parts=parts, timeout=timeout)
    print(f"Ran {len(built.executed)} of {len(built.study.analyses)} analyses.")
    if no_html:
        print(f"The results are in {built.out / 'results'}. The site was not updated.")
    else:
        print(f"Open {built.out / 'html' / 'index.html'}")


@app.command()
def check(study: StudyPath = None) -> None:
    """List every problem of a study, and which other chapters its tables could support."""
    from fishlib import terminal

    with plain_errors():
        if not terminal.check(study):
            raise typer.Exit(2)


@app.command()
def new(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder for the new study.")],
    chapter: Chapters = None,
    excel: Annotated[
        bool, typer.Option("--excel", help="Write one workbook, not CSV files.")
    ] = False,
    github_pages: Annotated[
        bool, typer.Option("--github-pages", help="Add a workflow that publishes the report.")
    ] = False,
) -> None:
    """Write a commented study with example tables. It builds as it stands."""
    from fishlib.book.scaffold import new_study

    with plain_errors():
        written = new_study(folder, chapter or (), excel=excel, github_pages=github_pages)
    print("\n".join(f"Wrote {path}" for path in written))
    print(f'Put your data in the tables, then run: fishlib build "{folder}"')


@app.command()
def serve(
    study: Annotated[
        Path | None, typer.Argument(metavar="[STUDY]", help="A study, or its output folder.")
    ] = None,
    out: Out = None,
    port: Annotated[int | None, typer.Option(min=0, max=65535, help="Default: 8000.")] = None,
) -> None:
    """Show a built report in a browser on this computer."""
    from fishlib.book.serve import find_site, open_server

    with plain_errors(), open_server(find_site(out or study), port) as server:
        print(f"Open http://127.0.0.1:{server.server_port}/ and press Ctrl-C to stop.", flush=True)
        with suppress(KeyboardInterrupt):
            server.serve_forever()


class _Format(StrEnum):
    pdf = "pdf"
    docx = "docx"


@app.command()
def export(
    study: StudyPath = None,
    format: Annotated[
        _Format, typer.Option(case_sensitive=False, help="The kind of file.")
    ] = _Format.pdf,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the file.")] = Path(),
    jobs: Jobs = None,
) -> None:
    """Write a study's report as one PDF or Word file."""
    from fishlib import export as exporting
    from fishlib import terminal

    with plain_errors():
        exporting.require_tools()
        with terminal.up_to_date(study, out, jobs) as built:
            print(f"Wrote {exporting.export(built, format.value, out)}")


@app.command()
def course(
    students: Annotated[
        str,
        typer.Option(
            metavar="N|NAMES",
            help="A number, a file with a name on each line, or names with commas.",
        ),
    ],
    out: Annotated[Path, typer.Option(metavar="DIR", help="A new folder for the course.")],
    chapter: Chapters = None,
    jobs: Jobs = None,
) -> None:
    """Write each student's notebooks and data, and a teacher's folder with the answers."""
    from fishlib.course import read_names, write_course

    with plain_errors():
        who: int | list[str]
        if re.fullmatch(r"-?[0-9]+", students):
            who = int(students)
        elif os.path.isfile(students):
            who = read_names(Path(students))
        elif re.search(r"(?i)\.(txt|csv|tsv|xlsx?|ods)$", students):
            raise InputError(f"There is no file '{students}'. Give the path of the list of names.")
        else:
            who = [name.strip() for name in students.split(",") if name.strip()]
        write_course(out, who, () if "all" in (chapter or ()) else chapter or (), jobs)
    print(f"Wrote the course to {out}. Give each student their own folder, and keep the teacher's.")


def _spread(arguments: list[str]) -> list[str]:
    """Let ``--only a b`` mean ``--only a --only b``, unless ``b`` is the study or its folder."""
    spread: list[str] = []
    option = None
    has_operand = len(arguments) > 1 and not arguments[1].startswith("-")
    for position, argument in enumerate(arguments, 1):
        is_new_folder = arguments[0] == "new" and position == len(arguments)
        is_operand = not has_operand and (is_new_folder or os.path.exists(argument))
        if argument.startswith("-"):
            option = argument if argument in _LIST_OPTIONS else None
        elif option and spread[-1] != option and not is_operand:
            spread.append(option)
        spread.append(argument)
    return spread


def main() -> None:
    """Run the command line."""
    if sys.getfilesystemencoding() != "utf-8" and not sys.flags.utf8_mode:
        # Under an ASCII locale Python could not open a file with an accent in its name.
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])
    streams: list[Any] = [sys.stdout, sys.stderr]
    for stream in streams:
        stream.reconfigure(errors="backslashreplace")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    app(_spread(sys.argv[1:]), prog_name="fishlib")
