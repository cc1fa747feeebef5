"""Records lessons that are entered directly, without a worksheet, and ties lessons to failures."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from fmeagraph.graph.lookup import find
from fmeagraph.model.clock import now
from fmeagraph.model.documents import Content, Record
from fmeagraph.model.errors import BadInput
from fmeagraph.model.graph import Failure, Item, Lesson
from fmeagraph.model.registry import Kind
from fmeagraph.model.results import LessonLearned
from fmeagraph.revisions.saving import content_at, create, next_row, revise
from fmeagraph.search.lessons import described_lessons, tie_lesson, update_ties
from fmeagraph.store import Store
from fmeagraph.structure.hierarchy import compute_structure
from fmeagraph.structure.item_decisions import Placement, PlacementKind, save_placement
from fmeagraph.workflows.rebuild import update_derived_data

__all__ = ["add_lesson", "tie"]

_LESSON_LIST_NAME = "Added lessons"


def _find_failures(store: Store, named: Sequence[str]) -> list[Failure]:
    return [each for words in named for each in find(store, words, (Failure,), "failure") if isinstance(each, Failure)]


def _append_lesson(store: Store, fields: dict[str, str], who: str) -> Lesson:
    """Add a row to the repository's own list of lessons, creating the list if needed."""
    document = next((each for each in store.documents() if each.name == _LESSON_LIST_NAME and not each.source), None)
    if document is None:
        record = Record("", 1, fields, {})
        document = create(store, Content(Kind.LESSONS, {}, [record]), _LESSON_LIST_NAME, who, "added a lesson")
    else:
        content = content_at(store, document)
        record = next_row(document, content.records)._replace(fields=fields)
        revise(store, document, replace(content, records=[*content.records, record]), who, "added a lesson")
    return next(each for each in store.nodes_of(Lesson, [document.id]) if each.row == record.row)


def _attach_to_item(store: Store, lesson: Lesson, item_id: str, who: str) -> None:
    """Make sure that the lesson belongs to the item. Matching by name can fail, or choose another item."""
    structure = compute_structure(store)
    if structure.item_of[lesson.place] != item_id:
        mentions = [each.id for each in structure.mentions_of[item_id]]
        save_placement(store, Placement(PlacementKind.SAME, [lesson.place], mentions, who, now()))
        update_derived_data(store)


def add_lesson(store: Store, cells: Mapping[str, str], item: str, failures: Sequence[str], who: str) -> LessonLearned:
    """Record a lesson and tie it to the failures. If no item is given, use the item of the first failure."""
    fields = {name: text.strip() for name, text in cells.items() if text.strip()}
    if not {"problem", "fix"} <= fields.keys():
        raise BadInput("A lesson needs the problem, and its fix.")
    structure, tied = compute_structure(store), _find_failures(store, failures)
    if item:
        item_id = find(store, item, (Item,), "item", several=False)[0].id
    else:
        item_id = next((structure.item_of[each.place] for each in tied if each.place in structure.item_of), "")
    if item_id:
        named = {"item": structure.items[item_id].text, "item_number": structure.items[item_id].number}
        fields |= {name: text for name, text in named.items() if text}
    fields["date"] = now()[:10]
    lesson = _append_lesson(store, fields, who)
    if item_id:
        _attach_to_item(store, lesson, item_id, who)
    return tie(store, lesson, [each.id for each in tied], True, who)


def tie(store: Store, lesson: Lesson, failures: Sequence[str], applies: bool, who: str) -> LessonLearned:
    """Record that a lesson applies, or does not apply, to the failures."""
    tie_lesson(store, lesson.id, _find_failures(store, failures), applies, who)
    update_ties(store)
    return described_lessons(store, [lesson])[0]
