"""The ``use`` command."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from fmeagraph import BadInput, Setting
from fmeagraph.cli.app import Db, Json, command, opened, report
from fmeagraph.cli.output.printing import table


@command("use", "Settings")
def use(
    what: Annotated[
        str | None, typer.Argument(help="thesaurus, symbols, scales or model. Default: show what is in use.")
    ] = None,
    path: Annotated[Path | None, typer.Argument(help="Your file; for a model, its folder.")] = None,
    default: Annotated[bool, typer.Option("--default", help="Go back to what is built in.")] = False,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Use your own thesaurus, class symbols, rating scales or sentence model in this repository."""
    if what and (path is None) != default:
        raise BadInput(
            f"Give a path, as in: fmeagraph use {what} PATH. Or go back with: fmeagraph use {what} --default"
        )
    with opened(db) as repo:
        report(repo.use(what, path) if what else repo.settings(), as_json, _print_settings)


def _print_settings(settings: Sequence[Setting]) -> None:
    table(
        ["What", "From", "Set by", "On"],
        [(e.name, e.source or "built in", e.who, (e.when or "")[:10]) for e in settings],
    )
