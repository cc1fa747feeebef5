"""The ``use`` command: it replaces the built-in thesaurus, class symbols, scales or sentence model."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from fmeagraph import BadInput, Setting
from fmeagraph.cli.app import Db, Json, command, open_repository, print_result
from fmeagraph.cli.output.printing import table


@command("use", "Settings")
def use(
    what: Annotated[
        str | None,
        typer.Argument(help="What to replace: thesaurus, symbols, scales or model. Default: show the settings."),
    ] = None,
    path: Annotated[Path | None, typer.Argument(help="Your file, or the folder of a sentence model.")] = None,
    default: Annotated[bool, typer.Option("--default", help="Use the built-in default again.")] = False,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Use your own thesaurus, class symbols, rating scales or sentence model in this repository."""
    if what and (path is None) != default:
        raise BadInput(f"Use either: fmeagraph use {what} PATH, or: fmeagraph use {what} --default")
    with open_repository(db) as repo:
        print_result(repo.use(what, path) if what else repo.settings(), as_json, _print_settings)


def _print_settings(settings: Sequence[Setting]) -> None:
    table(
        ["Setting", "Source", "Set by", "Date"],
        [(e.name, e.source or "built in", e.who, (e.when or "")[:10]) for e in settings],
    )
