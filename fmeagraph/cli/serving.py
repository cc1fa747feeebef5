"""Commands for the web app, its users, and pages that can be mailed."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from fmeagraph import Exported, User
from fmeagraph.cli.app import Db, Document, Json, app, command, named_db, opened, report
from fmeagraph.cli.exports import report_written
from fmeagraph.cli.output.printing import flat, say, table, warn

user = typer.Typer(help="Say who may use the web app.", no_args_is_help=True)
app.add_typer(user, name="user", rich_help_panel="Settings")

Name = Annotated[str, typer.Argument(help="The name that they sign in with, and that their changes record.")]


@command("serve", "Getting started")
def serve(
    host: Annotated[str, typer.Option(help="The address to listen on. Any but loopback needs users.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any that is free.")] = 8000,
    allow_host: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="A name that it is reached by. Repeatable.")
    ] = None,
    db: Db = None,
) -> None:
    """Do the whole job in a browser."""
    from fmeagraph.web.app import serve

    serve(
        named_db(db),
        host,
        port,
        allow_host or (),
        lambda address: warn(f"Open {address} in a browser. Ctrl-C stops it.", "green"),
    )


def write_page(path: Path, page: str) -> Exported:
    """Save a page that stands alone."""
    from fmeagraph.atomic_write import save, suffix_of

    suffix_of(path, ".html", ".htm")
    save(path, page.encode())
    return Exported(str(path))


@command("report", "Documents")
def report_(
    to: Annotated[Path, typer.Option("--to", metavar="FILE", help="Ending in .html.")],
    document: Document = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Write one page that can be mailed or printed: risks, coverage, findings and actions."""
    from fmeagraph.web import mailing

    with opened(db) as repo:
        report_written(write_page(to, mailing.report(repo, document)), as_json)


def _print_users(users: Sequence[User]) -> None:
    table(["User", "Role", "Token"], [(each.name, each.role, "yes" * each.has_token) for each in users])


@command("add", None, user)
def add(
    name: Name,
    role: Annotated[str, typer.Option(help="viewer or editor.")] = "viewer",
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Add a user, or give one a new password and role. It asks for the password, or reads it from a pipe."""
    asked = sys.stdin.isatty()
    password = (
        typer.prompt("Password", hide_input=True, confirmation_prompt=True, err=True)
        if asked
        else sys.stdin.readline().rstrip("\r\n")
    )
    with opened(db) as repo:
        report(repo.add_user(name, password, role), as_json, lambda each: _print_users([each]))


@command("list", None, user)
def list_(db: Db = None, as_json: Json = False) -> None:
    """List the users."""
    with opened(db) as repo:
        report(repo.users(), as_json, _print_users)


@command("remove", None, user)
def remove(name: Name, db: Db = None, as_json: Json = False) -> None:
    """Remove a user, which signs them out."""
    with opened(db) as repo:
        report(repo.remove_user(name), as_json, lambda each: say(flat(f"Removed {each.name}.")))


@command("token", None, user)
def token(name: Name, db: Db = None, as_json: Json = False) -> None:
    """Print a new token for a user's scripts. It replaces their last, and is not shown again."""
    with opened(db) as repo:
        report(repo.new_token(name), as_json, say)
