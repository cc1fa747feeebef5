"""The ``map`` and ``place`` commands, and the code that prints the map of documents."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from typing import Annotated

import typer

from fmeagraph import BadInput, DocumentInfo, DocumentLink, DocumentMap, Repository
from fmeagraph.cli.app import Db, Json, command, open_repository, print_result
from fmeagraph.cli.linking.links import PANEL
from fmeagraph.cli.output.printing import count, echo, one_line, styled, tree_prefixes
from fmeagraph.model.registry import Kind
from fmeagraph.model.statuses import MapStatus
from fmeagraph.web.views.links import percent
from fmeagraph.web.views.map_layout import MapEntry, confidence_label, layout_map

__all__ = ["print_map"]

_OTHER_PARENTS_SHOWN = 3
_SHELL_CHARACTERS = re.compile(r'["$`\\!%]')


@command("map", PANEL)
def map_(db: Db = None, as_json: Json = False) -> None:
    """Show which document is under which, how certain that is, and which documents are not placed."""
    with open_repository(db) as repo:
        print_result(repo.document_map(), as_json, lambda found: _print_full_map(repo, found))


@command("place", PANEL)
def place(
    lower: Annotated[str, typer.Argument(help="The lower document: its file, name or number.")],
    upper: Annotated[str, typer.Argument(help="The upper document: its file, name or number.")],
    no: Annotated[
        bool, typer.Option("--no", help="Record that the lower document is not under the upper one.")
    ] = False,
    forget: Annotated[
        bool, typer.Option("--forget", help="Remove your answer, so that fmeagraph decides from the evidence.")
    ] = False,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Record that one document is under another. For example, a part's FMEA is under its assembly's FMEA."""
    if no and forget:
        raise BadInput("Use --no to reject this place, or --forget to remove an earlier answer, but not both.")
    with open_repository(db) as repo:
        before = repo.last_answer()
        found = repo.place_document(lower, upper, under=None if forget else not no)
        if as_json:
            print_result(found, True, print)
            return
        answer = repo.last_answer()
        changed = answer is not None and answer != before
        echo(
            one_line(f"You {answer.what}. To undo: fmeagraph link undo")
            if answer and changed
            else "Nothing was changed."
        )
        print_map(repo, found, {repo.history(each)[0].document for each in (lower, upper)})


class _UniqueNames:
    """Gives each document a unique name that can be typed in a command."""

    def __init__(self, documents: Sequence[DocumentInfo]) -> None:
        self._files = Counter(each.file for each in documents)
        self._names = Counter(each.name for each in documents)

    def of(self, document: DocumentInfo) -> str:
        if self._files[document.file] == 1:
            return one_line(document.file)
        if self._names[document.name] == 1:
            return one_line(document.name)
        return one_line(" ".join([document.name, document.file, *document.sheets]))

    def quoted(self, document: DocumentInfo) -> str:
        return f'"{one_line(_SHELL_CHARACTERS.sub(" ", self.of(document)))}"'


def _print_full_map(repo: Repository, found: DocumentMap) -> None:
    if not found.lines and not found.unplaced:
        echo("The repository has no FMEAs. Add some with: fmeagraph import YOUR-FILES")
        return
    print_map(repo, found)
    if found.rejected:
        names = _UniqueNames(repo.documents())
        echo("\n" + styled("Rejected places", "bold"))
        for each in found.rejected:
            echo(f"  {names.of(each.lower)} is not under {names.of(each.upper)}: {one_line(each.why)}")
    if found.questions:
        echo(
            f"\n{count(len(found.questions), 'place is', 'places are')} not confirmed. To review: fmeagraph link review"
        )
    echo('To correct the map: fmeagraph place "LOWER FILE" "UPPER FILE" [--no | --forget]')


def print_map(repo: Repository, found: DocumentMap, focus: Collection[str] | None = None) -> None:
    """Print the whole map with its reasons, or only the part around the documents in ``focus``."""
    layout, names = layout_map(found, focus), _UniqueNames(repo.documents())
    brief = focus is not None
    if layout.entries:
        if brief:
            echo()
        echo(styled("Map of documents", "bold"))
    for entry, prefixes in zip(layout.entries, tree_prefixes([each.depth for each in layout.entries]), strict=True):
        _print_entry(entry, *prefixes, names, brief=brief)
    if layout.unplaced:
        if layout.entries or focus:
            echo()
        echo(styled("Not placed under any document", "bold"))
    for document, guess in layout.unplaced:
        _print_unplaced(document, guess, names)
    if layout.hidden and (layout.entries or layout.unplaced):
        echo(f"{count(layout.hidden, 'other document is', 'other documents are')} not shown. To see all: fmeagraph map")


def _print_unplaced(document: DocumentInfo, guess: DocumentLink | None, names: _UniqueNames) -> None:
    echo(f"  {_title(document, names)}")
    if guess:
        echo(f"    It may be under {names.of(guess.upper)} ({percent(guess.score)}).")
        echo(f"    If so: fmeagraph place {names.quoted(document)} {names.quoted(guess.upper)}")
    else:
        echo(f'    If it is under another document: fmeagraph place {names.quoted(document)} "UPPER FILE"')


def _title(document: DocumentInfo, names: _UniqueNames) -> str:
    return f"{names.of(document)}  {styled(f'({Kind(document.kind).label})', 'dim')}"


def _styled_confidence(link: DocumentLink) -> str:
    return styled(confidence_label(link), "green" if link.near_certain else "yellow")


def _print_entry(entry: MapEntry, prefix: str, below: str, names: _UniqueNames, *, brief: bool) -> None:
    link = entry.link
    why = f": {one_line(link.why)}" if link and not brief and link.status != MapStatus.CONFIRMED.value else ""
    echo(prefix + _title(entry.document, names) + (f"  {_styled_confidence(link)}{why}" if link else ""))
    if brief and len(entry.also) > _OTHER_PARENTS_SHOWN:
        echo(below + styled(f"also under {len(entry.also)} other documents", "dim"))
        return
    for each in entry.also:
        echo(below + styled(f"also under {names.of(each.upper)} ({confidence_label(each)})", "dim"))
