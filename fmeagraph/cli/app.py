"""The Typer app, and what all commands share: ``--db``, ``--json``, error handling and exit statuses."""

import functools
import json
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from typing import Annotated, Any, ParamSpec, TypeVar

import typer
from typer.core import TyperCommand

import fmeagraph
from fmeagraph.cli.output.printing import one_line, warn
from fmeagraph.cli.output.progress import ProgressBar
from fmeagraph.front_end import FrontEndRepository
from fmeagraph.model.results import to_json

__all__ = [
    "EXIT_CHECK_FAILED",
    "EXIT_INTERNAL_ERROR",
    "EXIT_REFUSED",
    "Db",
    "Document",
    "Json",
    "OneDocument",
    "Why",
    "app",
    "command",
    "db_option",
    "open_repository",
    "parse_pairs",
    "print_result",
]

P = ParamSpec("P")
T = TypeVar("T")

EXIT_CHECK_FAILED = 1
EXIT_REFUSED = 2
EXIT_INTERNAL_ERROR = 70
EXIT_INTERRUPTED = 130

Db = Annotated[
    str | None,
    typer.Option(
        "--db",
        metavar="FILE",
        help="The repository: a file or a neo4j:// address. Default: FMEAGRAPH_DB, or else fmeagraph.db.",
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON, for scripts.")]
Document = Annotated[str | None, typer.Argument(help="A document's name, number, file or id. Default: all documents.")]
OneDocument = Annotated[str, typer.Argument(help="The document's name, number, file or id.")]
Why = Annotated[str, typer.Option(help="The reason for the change. It is saved in the history.")]

app = typer.Typer(
    help="Join FMEA spreadsheets into one graph. Trace failures, find similar failures and check coverage.\n\n"
    "To see an example, run: fmeagraph demo",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

_global_options: dict[str, str | None] = {"db": None}
_bar = ProgressBar()


def _version(requested: bool) -> None:
    if requested:
        print(f"fmeagraph {fmeagraph.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    db: Db = None,
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    _global_options["db"] = db


def db_option(db: str | None) -> str | None:
    """Return the value of ``--db``, which may come before or after the command's name."""
    return db or _global_options["db"]


def parse_pairs(pairs: Iterable[str], error_message: str) -> dict[str, str]:
    """Parse NAME=VALUE arguments with unique names. In ``error_message``, {} is replaced by the invalid argument."""
    values: dict[str, str] = {}
    for pair in pairs:
        name, equals, value = pair.partition("=")
        if not equals or name in values:
            raise fmeagraph.BadInput(error_message.format(pair))
        values[name] = value
    return values


def open_repository(db: str | None) -> FrontEndRepository:
    """Open the repository for a command, with a progress bar if standard error is a terminal."""
    return FrontEndRepository(db_option(db), progress=_bar.show if sys.stderr.isatty() else None)


def print_result(result: T, as_json: bool, show: Callable[[T], None]) -> None:
    """Print a result as JSON, or as text with ``show``."""
    if not as_json:
        show(result)
    elif isinstance(result, list | Iterator):
        _print_json_list(result, 2 if sys.stdout.isatty() else None)
    else:
        print(json.dumps(to_json(result), indent=2 if sys.stdout.isatty() else None))


def _print_json_list(results: Iterable[object], indent: int | None) -> None:
    """Print a JSON list one element at a time, so that a million rows are not copied in memory."""
    ending = "\n]" if indent else "]"
    count = 0
    for count, each in enumerate(results, 1):
        text = json.dumps([to_json(each)], indent=indent).removesuffix(ending)
        sys.stdout.write(text if count == 1 else ("," if indent else ", ") + text[1:])
    print(ending if count else "[]")


class _Command(TyperCommand):
    """A command that explains extra arguments: the usual cause is a name without quotes."""

    allow_extra_args = True

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        if extra := super().parse_args(ctx, args):
            ctx.fail(
                f"Unexpected extra words: {one_line(' '.join(extra))}. "
                'Put a name of several words in quotes, as in "Front door".'
            )
        return extra


def command(name: str, panel: str | None, group: typer.Typer = app) -> Callable[[Callable[P, None]], Callable[P, None]]:
    """Return a decorator that registers a command. An ``FmeaGraphError`` is printed and gives exit status 2."""

    def add(function: Callable[P, None]) -> Callable[P, None]:
        @functools.wraps(function)
        def run(*args: P.args, **kwargs: P.kwargs) -> None:
            try:
                with closing(_bar):
                    function(*args, **kwargs)
            except KeyboardInterrupt:
                warn("Stopped. Finished changes were kept. Unfinished changes were undone.")
                raise typer.Exit(EXIT_INTERRUPTED) from None
            except fmeagraph.FmeaGraphError as error:
                warn(str(error), "red")
                raise typer.Exit(EXIT_REFUSED) from None

        return group.command(name, cls=_Command, rich_help_panel=panel)(run)

    return add
