"""Find lessons, and tie them to the failures that they are about.

A lesson is tied automatically to each failure of its item that has the same wording as its problem or its cause. A
user can add or remove a tie manually.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence

from fmeagraph.graph.lookup import format_list, raise_not_found
from fmeagraph.graph.refs import Refs, load_failures
from fmeagraph.model.clock import now
from fmeagraph.model.errors import Ambiguous, NotFound
from fmeagraph.model.graph import EdgeKind, Failure, Lesson
from fmeagraph.model.identity import key
from fmeagraph.model.lookup_words import lookup_words
from fmeagraph.model.results import LessonLearned
from fmeagraph.store import Store

__all__ = ["described_lessons", "find_lesson", "lessons_about", "tie_lesson", "update_ties"]

_MANUAL_TIES = "lesson ties"
"""Manual ties. The key is "<failure id> <lesson id>", and the value is [whether the lesson applies, who, when]."""

LESSONS_BY_FAILURE = "derived: lessons by failure"
"""The lesson ids for each failure id. These are the TEACHES edges that cross documents."""


def update_ties(store: Store) -> None:
    """Recompute the lessons of every failure, and store those that changed."""
    lessons = {each.id: each for each in store.nodes_of(Lesson)}
    ties = _automatic_ties(store, lessons.values())
    for name, (applies, *_) in store.entries(_MANUAL_TIES).items():
        failure, _, lesson = name.partition(" ")
        if applies and lesson in lessons:
            ties.add((failure, lesson))
        else:
            ties.discard((failure, lesson))
    after: dict[str, list[str]] = defaultdict(list)
    for failure, lesson in sorted(ties):
        after[failure].append(lesson)
    before = store.entries(LESSONS_BY_FAILURE)
    store.put_entries(
        LESSONS_BY_FAILURE, {id_: after.get(id_) for id_ in {*before, *after} if before.get(id_) != after.get(id_)}
    )


def _automatic_ties(store: Store, lessons: Collection[Lesson]) -> set[tuple[str, str]]:
    """Return (failure id, lesson id) for each failure that has the same item and wording as a lesson."""
    by_wording = defaultdict(list)
    for lesson in lessons:
        if lesson.place:
            for text in filter(None, (lesson.text, lesson.cause)):
                by_wording[key(text)].append(lesson)
    matching = [node for node in store.nodes_worded(by_wording) if isinstance(node, Failure)]
    places = {each.place for each in matching} | {each.place for each in lessons}
    item_of = {edge.source: edge.target for edge in store.edges(EdgeKind.NAMES, sources=places)}
    return {
        (failure.id, lesson.id)
        for failure in matching
        if failure.place in item_of
        for lesson in by_wording[key(failure.text)]
        if item_of[lesson.place] == item_of[failure.place]
    }


def tie_lesson(store: Store, lesson: str, occurrences: Sequence[Failure], applies: bool, who: str) -> None:
    """Record a user's decision that a lesson does, or does not, apply to a failure."""
    store.put_entries(_MANUAL_TIES, {f"{failure.id} {lesson}": [applies, who, now()] for failure in occurrences})


def find_lesson(store: Store, words: str) -> Lesson:
    """Find one lesson by its id, its number or some of its words. Raise NotFound or Ambiguous otherwise."""
    lessons = store.nodes_of(Lesson)
    lines = {each.id: f"{each.id}  {each.number} {each.text} ({each.item})" for each in lessons}
    wanted = set(lookup_words(words))
    found = [
        each for each in lessons if words == each.id or (wanted and key(words) in (key(each.number), key(each.text)))
    ]
    found = found or [each for each in lessons if wanted and wanted <= set(lookup_words(lines[each.id]))]
    if not lessons:
        raise NotFound("The repository has no lessons. Import some, or use: fmeagraph lesson add")
    if not found:
        raise_not_found(words, [(each.text, lines[each.id]) for each in lessons], "lesson")
    if len(found) > 1:
        raise Ambiguous(
            format_list(f'"{words}" matches {len(found)} lessons. Specify one by id:', (lines[e.id] for e in found))
        )
    return found[0]


def lessons_about(store: Store, ids: Collection[str], places: Collection[str] = ()) -> list[LessonLearned]:
    """Return the lessons that are tied to the failures in ``ids``, or belong to the item mentions in ``places``."""
    tied = {lesson for lessons in store.entries(LESSONS_BY_FAILURE, ids).values() for lesson in lessons}
    found = {id_: node for id_, node in (store.nodes(tied) if tied else {}).items() if isinstance(node, Lesson)}
    if places:
        found |= {each.id: each for each in store.nodes_of(Lesson) if each.place in places}
    return described_lessons(store, list(found.values()))


def described_lessons(store: Store, lessons: Sequence[Lesson]) -> list[LessonLearned]:
    """Convert lessons to result records with their sources and failures, sorted by document, sheet and row."""
    if not lessons:
        return []
    about = defaultdict(list)
    for failure, ids in store.entries(LESSONS_BY_FAILURE).items():
        for id_ in ids:
            about[id_].append(failure)
    tied = load_failures(store, {failure for each in lessons for failure in about[each.id]})
    refs = Refs(store, [*(each.document for each in lessons), *(each.document for each in tied.values())])
    return [
        LessonLearned(
            *(each.id, each.text, "lesson", each.item, each.document, refs.documents[each.document].file, each.sheet),
            *(each.row, each.number or None, each.cause or None, each.fix or None, each.programme or None),
            tuple(refs.of(tied[failure]) for failure in about[each.id] if failure in tied),
        )
        for each in sorted(lessons, key=lambda each: (each.document, each.sheet, each.row))
    ]
