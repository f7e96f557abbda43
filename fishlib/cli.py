"""The command line. Each command imports what it needs, so that help is instant."""

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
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
_MOST_PROBLEMS = 40
_LIST_OPTIONS = ("--only", "--chapter")


@contextmanager
def plain_errors() -> Iterator[None]:
    """End with one plain message and the documented exit status."""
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
        _stop(1, f"{error}\n\nThe last good site is untouched, and the finished analyses are kept.")
    except OSError as error:
        place = f" '{error.filename}'" if error.filename else " the output"
        _stop(
            1,
            f"Could not use{place}: {error.strerror or error}. Make room on the disk, close programs "
            "that hold the file, or choose a folder that you may write to with --out.",
        )
    except KeyboardInterrupt:
        _stop(130, "Interrupted. The last good site is untouched; run the command again to resume.")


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

    with plain_errors():
        built = terminal.build(
            study, out, only=only or (), jobs=jobs, html=not no_html, timeout=timeout
        )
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


def _spread(arguments: list[str]) -> list[str]:
    """Let ``--only a b`` mean ``--only a --only b``, unless ``b`` is the study or a folder."""
    spread: list[str] = []
    option = None
    for argument in arguments:
        has_operand = len(spread) > 1 and not spread[1].startswith("-")
        is_path = not has_operand and (
            Path(argument).exists() or (argument is arguments[-1] and spread[:1] == ["new"])
        )
        if argument.startswith("-"):
            option = argument if argument in _LIST_OPTIONS else None
        elif option and spread[-1] != option and not is_path:
            spread.append(option)
        spread.append(argument)
    return spread


def main() -> None:
    """Run the command line."""
    streams: list[Any] = [sys.stdout, sys.stderr]
    for stream in streams:
        stream.reconfigure(errors="backslashreplace")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    app(_spread(sys.argv[1:]), prog_name="fishlib")
