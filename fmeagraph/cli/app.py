"""What all commands share: ``--db``, ``--json``, and how a refusal ends."""

import functools
import json
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from typing import Annotated, Any, ParamSpec, TypeVar

import typer
from typer.core import TyperCommand

import fmeagraph
from fmeagraph.cli.output.printing import flat, warn
from fmeagraph.cli.output.progress import Bar
from fmeagraph.front_end import FrontEndRepository
from fmeagraph.model.results import to_json

__all__ = [
    "FAULT",
    "GAPS",
    "REFUSED",
    "Db",
    "Document",
    "Json",
    "OneDocument",
    "Why",
    "app",
    "command",
    "named_db",
    "named_values",
    "opened",
    "report",
]

P = ParamSpec("P")
T = TypeVar("T")

GAPS, REFUSED, FAULT, STOPPED = 1, 2, 70, 130

Db = Annotated[
    str | None,
    typer.Option("--db", metavar="FILE", help="A file or neo4j:// address. Default: FMEAGRAPH_DB, or fmeagraph.db."),
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON value, for scripts.")]
Document = Annotated[str | None, typer.Argument(help="A document's name, number, file or id. Default: all.")]
OneDocument = Annotated[str, typer.Argument(help="The document's name, number, file or id.")]
Why = Annotated[str, typer.Option(help="The reason, for the history.")]

app = typer.Typer(
    help="Join FMEA spreadsheets into one graph. Trace failures, find similar ones, check coverage.\n\n"
    "New here? Try: fmeagraph demo",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

_before_command: dict[str, str | None] = {"db": None}
_bar = Bar()


def _version(asked: bool) -> None:
    if asked:
        print(f"fmeagraph {fmeagraph.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    db: Db = None,
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    _before_command["db"] = db


def named_db(db: str | None) -> str | None:
    """The repository that ``--db`` names, after the command's name or before it."""
    return db or _before_command["db"]


def named_values(pairs: Iterable[str], refusal: str) -> dict[str, str]:
    """Arguments of the form NAME=VALUE, each name once. In the ``refusal``, {} stands for the one at fault."""
    values: dict[str, str] = {}
    for pair in pairs:
        name, equals, value = pair.partition("=")
        if not equals or name in values:
            raise fmeagraph.BadInput(refusal.format(pair))
        values[name] = value
    return values


def opened(db: str | None) -> FrontEndRepository:
    """The repository that a command is to use."""
    return FrontEndRepository(named_db(db), progress=_bar.show if sys.stderr.isatty() else None)


def report(result: T, as_json: bool, show: Callable[[T], None]) -> None:
    """Print a result, for a script or for a person."""
    if not as_json:
        show(result)
    elif isinstance(result, list | Iterator):
        _print_each(result, 2 if sys.stdout.isatty() else None)
    else:
        print(json.dumps(to_json(result), indent=2 if sys.stdout.isatty() else None))


def _print_each(results: Iterable[object], indent: int | None) -> None:
    """One at a time, so that a million rows are not held a second time as dictionaries and a third as text."""
    ending = "\n]" if indent else "]"
    count = 0
    for count, each in enumerate(results, 1):
        text = json.dumps([to_json(each)], indent=indent).removesuffix(ending)
        sys.stdout.write(text if count == 1 else ("," if indent else ", ") + text[1:])
    print(ending if count else "[]")


class _Command(TyperCommand):
    """Words that were not put in quotes are the commonest slip, and the usual message does not say so."""

    allow_extra_args = True

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        if extra := super().parse_args(ctx, args):
            ctx.fail(
                f'{flat(" ".join(extra))} is left over. Put a name of several words in quotes, as in "Front door".'
            )
        return extra


def command(name: str, panel: str | None, group: typer.Typer = app) -> Callable[[Callable[P, None]], Callable[P, None]]:
    """Add a command. A refusal becomes its message and exit status 2."""

    def add(function: Callable[P, None]) -> Callable[P, None]:
        @functools.wraps(function)
        def run(*args: P.args, **kwargs: P.kwargs) -> None:
            try:
                with closing(_bar):
                    function(*args, **kwargs)
            except KeyboardInterrupt:
                warn("Stopped. What was finished has been kept, and what was not has been undone.")
                raise typer.Exit(STOPPED) from None
            except fmeagraph.FmeaGraphError as error:
                warn(str(error), "red")
                raise typer.Exit(REFUSED) from None

        return group.command(name, cls=_Command, rich_help_panel=panel)(run)

    return add
