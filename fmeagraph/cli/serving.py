"""Commands that start the web app and manage its users."""

import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from fmeagraph import User
from fmeagraph.cli.app import Db, Json, app, command, db_option, open_repository, print_result
from fmeagraph.cli.output.printing import echo, one_line, table, warn

user = typer.Typer(help="Manage the users of the web app.", no_args_is_help=True)
app.add_typer(user, name="user", rich_help_panel="Settings")

Name = Annotated[str, typer.Argument(help="The user's sign-in name. It is also recorded with their changes.")]


@command("serve", "Getting started")
def serve(
    host: Annotated[
        str, typer.Option(help="The address to listen on. If other computers can reach it, add users first.")
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="The port to listen on. 0 chooses a free port.")] = 8000,
    allow_host: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="A host name that users open the web app with. Can be repeated."),
    ] = None,
    db: Db = None,
) -> None:
    """Start the web app, to work with the repository in a browser."""
    from fmeagraph.web.app import serve

    serve(
        db_option(db),
        host,
        port,
        allow_host or (),
        lambda address: warn(f"Open {address} in a browser. Press Ctrl-C to stop the server.", "green"),
    )


def _print_users(users: Sequence[User]) -> None:
    table(["User", "Role", "Token"], [(each.name, each.role, "yes" if each.has_token else "") for each in users])


@command("add", None, user)
def add(
    name: Name,
    role: Annotated[str, typer.Option(help="The user's role: viewer or editor.")] = "viewer",
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Add a user, or set a user's password and role. Asks for the password, or reads it from a pipe."""
    if sys.stdin.isatty():
        password = typer.prompt("Password", hide_input=True, confirmation_prompt=True, err=True)
    else:
        password = sys.stdin.readline().rstrip("\r\n")
    with open_repository(db) as repo:
        print_result(repo.add_user(name, password, role), as_json, lambda each: _print_users([each]))


@command("list", None, user)
def list_(db: Db = None, as_json: Json = False) -> None:
    """List the users."""
    with open_repository(db) as repo:
        print_result(repo.users(), as_json, _print_users)


@command("remove", None, user)
def remove(name: Name, db: Db = None, as_json: Json = False) -> None:
    """Remove a user, and sign them out."""
    with open_repository(db) as repo:
        print_result(repo.remove_user(name), as_json, lambda each: echo(one_line(f"Removed {each.name}.")))


@command("token", None, user)
def token(name: Name, db: Db = None, as_json: Json = False) -> None:
    """Create an API token for a user's scripts. It replaces their previous token, and is shown only once."""
    with open_repository(db) as repo:
        print_result(repo.new_token(name), as_json, echo)
