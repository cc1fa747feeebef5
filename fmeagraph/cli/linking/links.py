"""Commands that list, add, accept and reject links between failures."""

from collections.abc import Sequence
from typing import Annotated

import typer

from fmeagraph import FailureLink
from fmeagraph.cli.app import Db, Json, app, command, open_repository, print_result
from fmeagraph.cli.output.printing import echo, one_line, source, styled
from fmeagraph.model.links import CANDIDATE, Status
from fmeagraph.web.views.links import percent

PANEL = "Links"

_COLOURS = {
    Status.LINKED: "green",
    Status.SUGGESTED: "yellow",
    Status.SUSPECT: "red",
    Status.REJECTED: "dim",
    CANDIDATE: "cyan",
}
_NO_CANDIDATE = (
    "No candidates: no other FMEA could be in that direction. A cause has candidates only in the FMEAs below it.\n"
    "To see which document is under which: fmeagraph map"
)

link = typer.Typer(
    help="Review, add, accept or reject links, find candidates, or undo an answer.", no_args_is_help=True
)
app.add_typer(link, name="link", rich_help_panel=PANEL)

Ids = Annotated[
    list[str], typer.Argument(metavar="ID...", help="Link ids, from `trace`, `links`, `link candidates` or `coverage`.")
]


def print_links(links: Sequence[FailureLink], *, offer: bool = False) -> None:
    """Print each link with its two rows and its reason. With ``offer``, also print the command that accepts it."""
    for index, each in enumerate(links):
        score = f" {percent(each.score)}" if each.status in (Status.SUGGESTED, CANDIDATE) else ""
        label = f"{index + 1}." if offer else each.id
        if index:
            echo()
        echo(f"{label}  {styled(each.status + score, _COLOURS[each.status])}: {one_line(each.why)}")
        for side, ref in (("lower", each.lower), ("upper", each.upper)):
            echo(f"  {side} {ref.role + ':':7} {one_line(ref.text)}  {styled(f'({source(ref)})', 'dim')}")
        if offer and each.status != Status.LINKED:
            echo(f"  If they are the same: fmeagraph link accept {each.id}")
    if not links:
        echo(_NO_CANDIDATE if offer else "No links.")


@command("links", PANEL)
def links(
    status: Annotated[
        str | None, typer.Option(help="Only links with this status: linked, suggested, rejected or suspect.")
    ] = None,
    document: Annotated[str | None, typer.Option(help="Only links to or from this document.")] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """List the links between failures, and why each was made."""
    with open_repository(db) as repo:
        print_result(repo.links(status=status, document=document), as_json, print_links)


@command("candidates", None, link)
def candidates(
    failure: Annotated[list[str], typer.Argument(metavar="FAILURE", help="The failure's text or id.")],
    down: Annotated[bool, typer.Option("--down", help="Search the FMEAs below the failure, not those above.")] = False,
    limit: Annotated[int, typer.Option(metavar="N", help="The maximum number of candidates.")] = 5,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """List the failures in other FMEAs that are most likely the same as this one, even if no link is suggested."""
    with open_repository(db) as repo:
        found = repo.link_candidates(" ".join(failure), down=down, limit=limit)
    print_result(found, as_json, lambda each: print_links(each, offer=True))


@command("undo", None, link)
def undo(db: Db = None, as_json: Json = False) -> None:
    """Undo your last answer about links, documents or items. Repeat the command to undo earlier answers."""
    with open_repository(db) as repo:
        print_result(repo.undo_answer(), as_json, lambda answer: echo(one_line(f"Undone: you had {answer.what}.")))
        if not as_json and (earlier := repo.last_answer()):
            echo(one_line(f"Your previous answer: you {earlier.what}."))


@command("add", None, link)
def add(
    lower: Annotated[str, typer.Argument(help="The failure in the lower FMEA: its text or id.")],
    upper: Annotated[str, typer.Argument(help="The same failure in the upper FMEA.")],
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Link two failures that are the same. If the link already exists, this confirms it."""
    with open_repository(db) as repo:
        print_result(repo.add_link(lower, upper), as_json, print_links)


@command("accept", None, link)
def accept(ids: Ids, db: Db = None, as_json: Json = False) -> None:
    """Confirm links, so that traces and other results use them."""
    with open_repository(db) as repo:
        print_result(repo.accept_links(ids), as_json, print_links)


@command("reject", None, link)
def reject(ids: Ids, db: Db = None, as_json: Json = False) -> None:
    """Reject links. They will not be suggested again."""
    with open_repository(db) as repo:
        print_result(repo.reject_links(ids), as_json, print_links)
