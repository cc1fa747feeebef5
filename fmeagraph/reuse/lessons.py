"""Records lessons that come from no worksheet, and ties lessons to failures."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from fmeagraph.graph.lookup import find
from fmeagraph.model.clock import now
from fmeagraph.model.documents import Content, Kind, Record
from fmeagraph.model.errors import BadInput
from fmeagraph.model.graph import Failure, Item, Lesson
from fmeagraph.model.results import LessonLearned
from fmeagraph.revisions.saving import content_at, create, next_row, revise
from fmeagraph.search.lessons import described_lessons, tie_lesson, update_ties
from fmeagraph.store import Store
from fmeagraph.structure.hierarchy import structure_of
from fmeagraph.structure.item_decisions import SAME, Placement, save_placement
from fmeagraph.workflows.rebuild import catch_up

__all__ = ["add_lesson", "tie"]

_NOTEBOOK = "Added lessons"


def _failures(store: Store, named: Sequence[str]) -> list[Failure]:
    return [each for words in named for each in find(store, words, (Failure,), "failure") if isinstance(each, Failure)]


def add_lesson(store: Store, cells: Mapping[str, str], item: str, failures: Sequence[str], who: str) -> LessonLearned:
    """Add a row to the repository's own list of lessons. With no item, it is about its first failure's."""
    fields = {name: text.strip() for name, text in cells.items() if text.strip()}
    if not {"problem", "fix"} <= fields.keys():
        raise BadInput("A lesson needs the problem, and its fix.")
    structure, tied = structure_of(store), _failures(store, failures)
    about = find(store, item, (Item,), "item", several=False)[0].id if item else ""
    about = about or next((structure.item_of[each.place] for each in tied if each.place in structure.item_of), "")
    if about:
        named = {"item": structure.items[about].text, "item_number": structure.items[about].number}
        fields |= {name: text for name, text in named.items() if text}
    fields["date"] = now()[:10]
    notebook = next((each for each in store.documents() if each.name == _NOTEBOOK and not each.source), None)
    if notebook is None:
        record = Record("", 1, fields, {})
        notebook = create(store, Content(Kind.LESSONS, {}, [record]), _NOTEBOOK, who, "added a lesson")
    else:
        content = content_at(store, notebook)
        record = next_row(notebook, content.records)._replace(fields=fields)
        revise(store, notebook, replace(content, records=[*content.records, record]), who, "added a lesson")
    lesson = next(each for each in store.nodes_of(Lesson, [notebook.id]) if each.row == record.row)
    if about and (structure := structure_of(store)).item_of[lesson.place] != about:
        # Its name alone may fit several items, or none surely.
        mentions = [each.id for each in structure.mentions_of[about]]
        save_placement(store, Placement(SAME, [lesson.place], mentions, who, now()))
        catch_up(store)
    return tie(store, lesson, [each.id for each in tied], True, who)


def tie(store: Store, lesson: Lesson, failures: Sequence[str], holds: bool, who: str) -> LessonLearned:
    """Say that a lesson is, or is not, about some failures."""
    tie_lesson(store, lesson.id, _failures(store, failures), holds, who)
    update_ties(store)
    return described_lessons(store, [lesson])[0]
