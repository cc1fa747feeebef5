"""Commands that correct the hierarchy."""

from collections.abc import Sequence
from typing import Annotated

import typer

from fmeagraph import Details, ParentSuggestion
from fmeagraph.cli.app import Db, Json, app, command, opened, report
from fmeagraph.cli.linking.links import PANEL
from fmeagraph.cli.output.printing import flat, say, styled

item = typer.Typer(
    help="Tidy the tree of items: say what one is part of, or that two are one. Optional.", no_args_is_help=True
)
app.add_typer(item, name="item", rich_help_panel=PANEL)

Item = Annotated[str, typer.Argument(help="An item's name, part number or id.")]


def _print_place(details: Details) -> None:
    place = f"is part of {' and '.join(details.parents)}" if details.parents else "is at the top"
    say(flat(f"{details.name} {place}. It is named in {', '.join(each.file for each in details.documents)}."))


def _print_suggestions(found: Sequence[ParentSuggestion]) -> None:
    for each in found:
        verb = "part of" if each.relation == "parent" else "the same item as"
        say(f"{styled(each.item, 'bold')} may be {verb} {styled(each.other, 'bold')}: {flat(each.why)}")
        say("  " + styled(f"If so: fmeagraph item {each.relation} {each.item_id} {each.other_id}", "dim"))
    say("" if found else "No parent to suggest.")
    say("Links and traces need no item command. To see what stands under what: fmeagraph map")


@command("suggest", None, item)
def suggest(db: Db = None, as_json: Json = False) -> None:
    """List the parents that the map of documents implies, where no BOM gives one. Links do not need them."""
    with opened(db) as repo:
        report(repo.suggested_parents(), as_json, _print_suggestions)


@command("parent", None, item)
def parent(item: Item, parent: Item, db: Db = None, as_json: Json = False) -> None:
    """Say which item another is part of. That replaces what the documents say."""
    with opened(db) as repo:
        report(repo.set_parent(item, parent), as_json, _print_place)


@command("same", None, item)
def same(item: Item, other: Item, db: Db = None, as_json: Json = False) -> None:
    """Say that two names are one item."""
    with opened(db) as repo:
        report(repo.merge_items(item, other), as_json, _print_place)


@command("reset", None, item)
def reset(item: Item, db: Db = None, as_json: Json = False) -> None:
    """Forget the parent and the other names that people have given an item."""
    with opened(db) as repo:
        report(repo.reset_item(item), as_json, _print_place)
