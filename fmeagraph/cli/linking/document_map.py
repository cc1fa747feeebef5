"""The map and place commands, and how the map of documents is printed."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from typing import Annotated

import typer

from fmeagraph import BadInput, DocumentInfo, DocumentLink, DocumentMap, Repository
from fmeagraph.cli.app import Db, Json, command, opened, report
from fmeagraph.cli.linking.links import PANEL
from fmeagraph.cli.output.printing import count, flat, say, styled, tree_prefixes
from fmeagraph.model.documents import Kind
from fmeagraph.web.views.links import percent
from fmeagraph.web.views.outline import Entry, outline, sureness

__all__ = ["print_map"]

_OTHERS_BRIEFLY = 3
_SHELL_SIGNS = re.compile(r'["$`\\!%]')


@command("map", PANEL)
def map_(db: Db = None, as_json: Json = False) -> None:
    """Show which document stands under which, how sure that is, and what is not placed."""
    with opened(db) as repo:
        report(repo.document_map(), as_json, lambda found: _print_whole(repo, found))


@command("place", PANEL)
def place(
    lower: Annotated[str, typer.Argument(help="The lower document: its file, name or number.")],
    upper: Annotated[str, typer.Argument(help="The document that it stands under.")],
    no: Annotated[bool, typer.Option("--no", help="Say that it does not stand under it.")] = False,
    forget: Annotated[bool, typer.Option("--forget", help="Forget your answer, and let the evidence decide.")] = False,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Say that one document stands under another, as a part's FMEA does under its assembly's."""
    if no and forget:
        raise BadInput("Give --no to say that it does not stand there, or --forget to forget an answer, but not both.")
    with opened(db) as repo:
        before = repo.last_answer()
        found = repo.place_document(lower, upper, under=None if forget else not no)
        if as_json:
            report(found, True, print)
            return
        answer = repo.last_answer()
        changed = answer is not None and answer != before
        say(flat(f"You {answer.what}. To undo: fmeagraph link undo") if answer and changed else "Nothing was changed.")
        print_map(repo, found, {repo.history(each)[0].document for each in (lower, upper)})


class _Names:
    """Names each document by words that fit no other, so that a command can use them."""

    def __init__(self, documents: Sequence[DocumentInfo]) -> None:
        self._files = Counter(each.file for each in documents)
        self._names = Counter(each.name for each in documents)

    def of(self, document: DocumentInfo) -> str:
        if self._files[document.file] == 1:
            return flat(document.file)
        if self._names[document.name] == 1:
            return flat(document.name)
        return flat(" ".join([document.name, document.file, *document.sheets]))

    def quoted(self, document: DocumentInfo) -> str:
        return f'"{flat(_SHELL_SIGNS.sub(" ", self.of(document)))}"'


def _print_whole(repo: Repository, found: DocumentMap) -> None:
    if not found.lines and not found.unplaced:
        say("The repository has no FMEAs. Add some with: fmeagraph import YOUR-FILES")
        return
    print_map(repo, found)
    if found.rejected:
        names = _Names(repo.documents())
        say("\n" + styled("Said not to stand together", "bold"))
        for each in found.rejected:
            say(f"  {names.of(each.lower)} is not under {names.of(each.upper)}: {flat(each.why)}")
    if found.questions:
        say(
            f"\n{count(len(found.questions), 'place is', 'places are')} not confirmed. To answer: fmeagraph link review"
        )
    say('To correct the map: fmeagraph place "LOWER FILE" "UPPER FILE" [--no | --forget]')


def print_map(repo: Repository, found: DocumentMap, touched: Collection[str] | None = None) -> None:
    """Print the whole map with its reasons, or briefly the part around the ``touched`` documents."""
    shown, names = outline(found, touched), _Names(repo.documents())
    if shown.entries:
        say("\n" * (touched is not None) + styled("Map of documents", "bold"))
    for entry, prefixes in zip(shown.entries, tree_prefixes([each.depth for each in shown.entries]), strict=True):
        _print_entry(entry, *prefixes, names, brief=touched is not None)
    if shown.unplaced:
        say("\n" * bool(shown.entries or touched) + styled("Not placed under any document", "bold"))
    for document, guess in shown.unplaced:
        say(f"  {_title(document, names)}")
        if guess:
            say(f"    It may stand under {names.of(guess.upper)} ({percent(guess.score)}).")
        upper = names.quoted(guess.upper) if guess else '"UPPER FILE"'
        say(f"    {'If so' if guess else 'If one is above it'}: fmeagraph place {names.quoted(document)} {upper}")
    if shown.hidden and (shown.entries or shown.unplaced):
        say(f"{count(shown.hidden, 'other document is', 'other documents are')} not shown. To see all: fmeagraph map")


def _title(document: DocumentInfo, names: _Names) -> str:
    return f"{names.of(document)}  {styled(f'({Kind(document.kind).label})', 'dim')}"


def _sureness(link: DocumentLink) -> str:
    return styled(sureness(link), "green" if link.near_certain else "yellow")


def _print_entry(entry: Entry, prefix: str, below: str, names: _Names, *, brief: bool) -> None:
    link = entry.link
    why = f": {flat(link.why)}" if link and not brief and link.status != "confirmed" else ""
    say(prefix + _title(entry.document, names) + (f"  {_sureness(link)}{why}" if link else ""))
    if brief and len(entry.also) > _OTHERS_BRIEFLY:
        say(below + styled(f"also under {len(entry.also)} other documents", "dim"))
        return
    for each in entry.also:
        say(below + styled(f"also under {names.of(each.upper)} ({sureness(each)})", "dim"))
