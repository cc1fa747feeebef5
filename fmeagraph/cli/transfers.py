"""Commands that copy a whole repository."""

from typing import Annotated

import typer

from fmeagraph import Copied
from fmeagraph.cli.app import Db, Json, command, opened, report
from fmeagraph.cli.output.printing import count, flat, say, warn


@command("copy", "Settings")
def copy(
    to: Annotated[str, typer.Option("--to", metavar="ADDRESS", help="A file, or a neo4j:// or bolt:// address.")],
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Copy the whole repository, with its history and decisions, to one that has no documents."""
    with opened(db) as repo:
        _report(repo.copy(to), as_json, "Copied")


@command("backup", "Settings")
def backup(
    to: Annotated[str, typer.Option("--to", metavar="FILE", help="The file to write, such as backup.db.")],
    force: Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")] = False,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Write the whole repository to one file. Others may go on working meanwhile."""
    with opened(db) as repo:
        _report(repo.backup(to, force=force), as_json, "Backed up")


@command("restore-backup", "Settings")
def restore_backup(
    file: Annotated[str, typer.Argument(help="A file that backup wrote.")], db: Db = None, as_json: Json = False
) -> None:
    """Fill a repository that has no documents from a backup."""
    with opened(db) as repo:
        _report(repo.restore_backup(file), as_json, "Restored")


def _report(copied: Copied, as_json: bool, verb: str) -> None:
    for warning in copied.warnings:
        warn(f"Warning: {flat(warning)}")
    held = f"{count(copied.documents, 'document')} and {count(copied.revisions, 'revision')}"
    report(copied, as_json, lambda each: say(flat(f"{verb} {held}, with all links and decisions, to {each.to}")))
