"""Commands that copy, back up and restore a whole repository."""

from typing import Annotated

import typer

from fmeagraph import Copied
from fmeagraph.cli.app import Db, Json, command, open_repository, print_result
from fmeagraph.cli.output.printing import count, echo, one_line, warn


@command("copy", "Settings")
def copy(
    to: Annotated[
        str, typer.Option("--to", metavar="ADDRESS", help="The destination: a file, or a neo4j:// or bolt:// address.")
    ],
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Copy the whole repository, with its history and decisions, to a repository that has no documents."""
    with open_repository(db) as repo:
        _print_copied(repo.copy(to), as_json, "Copied")


@command("backup", "Settings")
def backup(
    to: Annotated[str, typer.Option("--to", metavar="FILE", help="The file to write, such as backup.db.")],
    force: Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")] = False,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Back up the whole repository to one file. Other users can continue to work."""
    with open_repository(db) as repo:
        _print_copied(repo.backup(to, force=force), as_json, "Backed up")


@command("restore-backup", "Settings")
def restore_backup(
    file: Annotated[str, typer.Argument(help="A file written by `fmeagraph backup`.")],
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Restore a backup into a repository that has no documents."""
    with open_repository(db) as repo:
        _print_copied(repo.restore_backup(file), as_json, "Restored")


def _print_copied(copied: Copied, as_json: bool, verb: str) -> None:
    for warning in copied.warnings:
        warn(f"Warning: {one_line(warning)}")
    contents = f"{count(copied.documents, 'document')} and {count(copied.revisions, 'revision')}"
    print_result(
        copied, as_json, lambda each: echo(one_line(f"{verb} {contents}, with all links and decisions, to {each.to}"))
    )
