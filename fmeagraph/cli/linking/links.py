"""Commands that list links and record people's decisions on them."""

from collections.abc import Sequence
from typing import Annotated

import typer

from fmeagraph import FailureLink
from fmeagraph.cli.app import Db, Json, app, command, opened, report
from fmeagraph.cli.output.printing import flat, say, source, styled
from fmeagraph.web.views.links import percent

PANEL = "Links"

_COLOURS = {"linked": "green", "suggested": "yellow", "suspect": "red", "rejected": "dim", "candidate": "cyan"}
_NO_CANDIDATE = (
    "No candidate: no other FMEA could stand there. A cause has candidates only in the FMEAs below it.\n"
    "To see what stands under what: fmeagraph map"
)

link = typer.Typer(help="Review links, find candidates, and add, accept, reject or undo.", no_args_is_help=True)
app.add_typer(link, name="link", rich_help_panel=PANEL)

Ids = Annotated[
    list[str], typer.Argument(metavar="ID...", help="Ids from `trace`, `links`, `link candidates` or `coverage`.")
]


def print_links(links: Sequence[FailureLink], *, offer: bool = False) -> None:
    """Print each link with both its rows and its reason, and with ``offer`` the command that accepts it."""
    for index, each in enumerate(links):
        score = f" {percent(each.score)}" if each.status in ("suggested", "candidate") else ""
        label = f"{index + 1}." if offer else each.id
        say("\n" * bool(index) + f"{label}  {styled(each.status + score, _COLOURS[each.status])}: {flat(each.why)}")
        for side, ref in (("lower", each.lower), ("upper", each.upper)):
            say(f"  {side} {ref.role + ':':7} {flat(ref.text)}  {styled(f'({source(ref)})', 'dim')}")
        if offer and each.status != "linked":
            say(f"  If they are the same: fmeagraph link accept {each.id}")
    if not links:
        say(_NO_CANDIDATE if offer else "No links.")


@command("links", PANEL)
def links(
    status: Annotated[str | None, typer.Option(help="Only linked, suggested, rejected or suspect ones.")] = None,
    document: Annotated[str | None, typer.Option(help="Only those with an end in this document.")] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """List the links between failures, and why each was made."""
    with opened(db) as repo:
        report(repo.links(status=status, document=document), as_json, print_links)


@command("candidates", None, link)
def candidates(
    failure: Annotated[list[str], typer.Argument(metavar="FAILURE", help="Its words or its id.")],
    down: Annotated[bool, typer.Option("--down", help="Look in the FMEAs below it instead.")] = False,
    limit: Annotated[int, typer.Option(metavar="N", help="How many candidates.")] = 5,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """List the failures in other FMEAs that are likeliest to be this one, even if none is suggested."""
    with opened(db) as repo:
        found = repo.link_candidates(" ".join(failure), down=down, limit=limit)
    report(found, as_json, lambda each: print_links(each, offer=True))


@command("undo", None, link)
def undo(db: Db = None, as_json: Json = False) -> None:
    """Take back your last answer on links, documents or items. Repeat it to go further back."""
    with opened(db) as repo:
        report(repo.undo_answer(), as_json, lambda answer: say(flat(f"Undone: you had {answer.what}.")))
        if not as_json and (earlier := repo.last_answer()):
            say(flat(f"The answer before it: you {earlier.what}."))


@command("add", None, link)
def add(
    lower: Annotated[str, typer.Argument(help="The failure in the lower FMEA: its words or its id.")],
    upper: Annotated[str, typer.Argument(help="The same failure in the upper FMEA.")],
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Say that two failures are the same. Adding a link that exists confirms it."""
    with opened(db) as repo:
        report(repo.add_link(lower, upper), as_json, print_links)


@command("accept", None, link)
def accept(ids: Ids, db: Db = None, as_json: Json = False) -> None:
    """Confirm links, so that answers use them."""
    with opened(db) as repo:
        report(repo.accept_links(ids), as_json, print_links)


@command("reject", None, link)
def reject(ids: Ids, db: Db = None, as_json: Json = False) -> None:
    """Reject links. They are not proposed again."""
    with opened(db) as repo:
        report(repo.reject_links(ids), as_json, print_links)
