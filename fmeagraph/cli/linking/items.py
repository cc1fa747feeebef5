"""Commands that correct the item hierarchy."""

from collections.abc import Sequence
from typing import Annotated

import typer

from fmeagraph import Details, ParentSuggestion
from fmeagraph.cli.app import Db, Json, app, command, open_repository, print_result
from fmeagraph.cli.linking.links import PANEL
from fmeagraph.cli.output.printing import echo, one_line, styled

item = typer.Typer(
    help="Correct the item hierarchy: set an item's parent, or merge two items. Optional.", no_args_is_help=True
)
app.add_typer(item, name="item", rich_help_panel=PANEL)

Item = Annotated[str, typer.Argument(help="An item's name, part number or id.")]
Parent = Annotated[str, typer.Argument(help="The item that it is part of: its name, part number or id.")]
OtherItem = Annotated[str, typer.Argument(help="Another name, part number or id for the same item.")]


def _print_place(details: Details) -> None:
    place = f"is part of {' and '.join(details.parents)}" if details.parents else "has no parent"
    echo(one_line(f"{details.name} {place}. It is named in {', '.join(each.file for each in details.documents)}."))


def _print_suggestions(found: Sequence[ParentSuggestion]) -> None:
    for each in found:
        verb = "part of" if each.relation == "parent" else "the same item as"
        echo(f"{styled(each.item, 'bold')} may be {verb} {styled(each.other, 'bold')}: {one_line(each.why)}")
        echo("  " + styled(f"If so: fmeagraph item {each.relation} {each.item_id} {each.other_id}", "dim"))
    echo("" if found else "No parent to suggest.")
    echo("Links and traces work without item commands. To see which document is under which: fmeagraph map")


@command("suggest", None, item)
def suggest(db: Db = None, as_json: Json = False) -> None:
    """Suggest parents from the map of documents, for items that have none in a BOM. Links do not need them."""
    with open_repository(db) as repo:
        print_result(repo.suggested_parents(), as_json, _print_suggestions)


@command("parent", None, item)
def parent(item: Item, parent: Parent, db: Db = None, as_json: Json = False) -> None:
    """Set an item's parent. This overrides the imported documents."""
    with open_repository(db) as repo:
        print_result(repo.set_parent(item, parent), as_json, _print_place)


@command("same", None, item)
def same(item: Item, other: OtherItem, db: Db = None, as_json: Json = False) -> None:
    """Merge two names that mean the same item."""
    with open_repository(db) as repo:
        print_result(repo.merge_items(item, other), as_json, _print_place)


@command("reset", None, item)
def reset(item: Item, db: Db = None, as_json: Json = False) -> None:
    """Remove the manual changes to an item: its parent and its merged names."""
    with open_repository(db) as repo:
        print_result(repo.reset_item(item), as_json, _print_place)
