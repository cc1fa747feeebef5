"""Lessons, and the failures that they are tied to.

A lesson is tied by rule to a failure of its item that reads the same as its problem or its cause. A person can tie it
to any other.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence

from fmeagraph.graph.lookup import listing, nearest
from fmeagraph.graph.refs import Refs, failures
from fmeagraph.model.clock import now
from fmeagraph.model.errors import Ambiguous, NotFound
from fmeagraph.model.graph import EdgeKind, Failure, Lesson
from fmeagraph.model.identity import key
from fmeagraph.model.lookup_words import lookup_words
from fmeagraph.model.results import LessonLearned
from fmeagraph.store import Store

__all__ = ["described_lessons", "find_lesson", "lessons_about", "tie_lesson", "update_ties"]

_TIED = "lesson ties"
"""People's word, under "failure lesson": whether it holds, who gave it and when."""

TAUGHT = "derived: lessons by failure"
"""The TEACHES edges that cross documents."""


def update_ties(store: Store) -> None:
    """Work out each failure's lessons again."""
    lessons = {each.id: each for each in store.nodes_of(Lesson)}
    worded = defaultdict(list)
    for lesson in lessons.values():
        for text in filter(None, (lesson.text, lesson.cause)) if lesson.place else ():
            worded[key(text)].append(lesson)
    alike = [node for node in store.nodes_worded(worded) if isinstance(node, Failure)]
    places = {each.place for each in alike} | {each.place for each in lessons.values()}
    item_of = {edge.source: edge.target for edge in store.edges(EdgeKind.NAMES, sources=places)}
    ties = {
        (node.id, lesson.id)
        for node in alike
        if node.place in item_of
        for lesson in worded[key(node.text)]
        if item_of[lesson.place] == item_of[node.place]
    }
    for name, (holds, *_) in store.entries(_TIED).items():
        failure, _, id_ = name.partition(" ")
        (ties.add if holds and id_ in lessons else ties.discard)((failure, id_))
    taught: dict[str, list[str]] = defaultdict(list)
    for failure, id_ in sorted(ties):
        taught[failure].append(id_)
    before = store.entries(TAUGHT)
    store.put_entries(
        TAUGHT, {id_: taught.get(id_) for id_ in {*before, *taught} if before.get(id_) != taught.get(id_)}
    )


def tie_lesson(store: Store, lesson: str, names: Sequence[Failure], holds: bool, who: str) -> None:
    """Record that a lesson is, or is not, about a failure."""
    store.put_entries(_TIED, {f"{failure.id} {lesson}": [holds, who, now()] for failure in names})


def find_lesson(store: Store, words: str) -> Lesson:
    """The one lesson that an id, its number or some of its words name."""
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
        nearest(words, [(each.text, lines[each.id]) for each in lessons], "lesson")
    if len(found) > 1:
        raise Ambiguous(listing(f'"{words}" fits {len(found)} lessons. Give one\'s id:', (lines[e.id] for e in found)))
    return found[0]


def lessons_about(store: Store, ids: Collection[str], places: Collection[str] = ()) -> list[LessonLearned]:
    """The lessons that are tied to some failures, or are about some mentions of items."""
    tied = {lesson for lessons in store.entries(TAUGHT, ids).values() for lesson in lessons}
    found = {id_: node for id_, node in (store.nodes(tied) if tied else {}).items() if isinstance(node, Lesson)}
    found |= {each.id: each for each in (store.nodes_of(Lesson) if places else ()) if each.place in places}
    return described_lessons(store, list(found.values()))


def described_lessons(store: Store, lessons: Sequence[Lesson]) -> list[LessonLearned]:
    """Lessons with their sources and failures, in the order of their rows."""
    if not lessons:
        return []
    about = defaultdict(list)
    for failure, ids in store.entries(TAUGHT).items():
        for id_ in ids:
            about[id_].append(failure)
    tied = failures(store, {failure for each in lessons for failure in about[each.id]})
    refs = Refs(store, [*(each.document for each in lessons), *(each.document for each in tied.values())])
    return [
        LessonLearned(
            *(each.id, each.text, "lesson", each.item, each.document, refs.documents[each.document].file, each.sheet),
            *(each.row, each.number or None, each.cause or None, each.fix or None, each.programme or None),
            tuple(refs.of(tied[failure]) for failure in about[each.id] if failure in tied),
        )
        for each in sorted(lessons, key=lambda each: (each.document, each.sheet, each.row))
    ]
