"""Suggests modes, causes, controls, successful actions and lessons for an FMEA, from similar items and steps."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import lru_cache

from fmeagraph.graph.refs import ref_fields, row_ref
from fmeagraph.graph.rows import rows_of
from fmeagraph.model.documents import Document
from fmeagraph.model.errors import BadInput
from fmeagraph.model.graph import Lesson, Mention, Role, Step
from fmeagraph.model.identity import key
from fmeagraph.model.ratings import Ratings
from fmeagraph.model.registry import DESIGN_KINDS, FMEA_KINDS, Kind
from fmeagraph.model.results import LessonLearned, Ref, Row, Suggestion
from fmeagraph.risk.ranking import ratings_before
from fmeagraph.search.lessons import described_lessons
from fmeagraph.store import Store
from fmeagraph.text.failure_meaning import Sense
from fmeagraph.text.placeholders import is_control, is_placeholder
from fmeagraph.text.term_similarity import TermSimilarity

__all__ = ["Suggester"]

_MIN_NAME_SIMILARITY = 0.55
_MIN_FAILURE_SIMILARITY = 0.6
_MIN_CONTROL_SIMILARITY = 0.7
_WHOLE_NAME_WEIGHT, _HEAD_NOUN_WEIGHT = 0.6, 0.4
_MIN_COSINE = 0.4
_MAX_SIMILAR_ITEMS = 12
_CACHED_DOCUMENTS = 64


class _SuggestionType(StrEnum):
    """What is suggested, in the order in which suggestions are listed."""

    LESSON = "lesson"
    MODE = "mode"
    CAUSE = "cause"
    ACTION = "action"
    CONTROL = "control"


_TYPE_ORDER = [each.value for each in _SuggestionType]


@dataclass
class _ItemRows:
    """The rows of one item or process step."""

    name: str
    rows: list[Row] = field(default_factory=list)

    def texts(self) -> set[str]:
        return {text for row in self.rows for text in (row.mode, row.cause) if text}


def _rows_by_item(rows: Iterable[Row], fallback: str) -> dict[str, _ItemRows]:
    items: dict[str, _ItemRows] = {}
    for row in (each for each in rows if not each.draft):
        items.setdefault(row.item or "", _ItemRows(row.item or fallback)).rows.append(row)
    return items


def _controls(row: Row) -> list[str]:
    return [text for text in (*row.prevention_controls, *row.detection_controls) if is_control(text)]


def _controls_and_actions(rows: Iterable[Row]) -> set[str]:
    return {text for row in rows for text in (*_controls(row), row.action, row.action_taken) if text}


def _reusable_parts(row: Row) -> Iterator[tuple[_SuggestionType, str]]:
    """Yield a row's controls, and its action if that lowered the risk."""
    yield from ((_SuggestionType.CONTROL, text) for text in _controls(row) if text)
    if _action_succeeded(row) and (action := row.action_taken or row.action):
        yield _SuggestionType.ACTION, action


def _merge_duplicates(suggestions: Iterable[Suggestion]) -> list[Suggestion]:
    """Keep the best suggestion of each wording, and list the other documents that have it in ``also``."""
    merged: dict[tuple[str, ...], Suggestion] = {}
    for each in sorted(suggestions, key=lambda each: (-each.score, each.source.file, each.source.row)):
        first = merged.setdefault(name := (each.type, each.item, key(each.under or ""), key(each.text)), each)
        if each.source.document not in {ref.document for ref in (first.source, *first.also)}:
            merged[name] = replace(first, also=(*first.also, each.source))
    return list(merged.values())


class Suggester:
    """Finds suggestions for FMEAs. It caches the FMEAs that it reads, so use one instance for several documents."""

    def __init__(self, store: Store, term_similarity: TermSimilarity) -> None:
        self._store, self._term_similarity, self._sense = store, term_similarity, term_similarity.senses.of
        self._documents = {each.id: each for each in store.documents()}
        self._cached_items = lru_cache(maxsize=_CACHED_DOCUMENTS)(self._read_items)
        self._lessons = described_lessons(store, store.nodes_of(Lesson))

    def _items_of(self, document: Document) -> dict[str, _ItemRows]:
        return self._cached_items(document.id)

    def _read_items(self, id_: str) -> dict[str, _ItemRows]:
        document = self._documents[id_]
        return _rows_by_item(rows_of(self._store, document), document.name)

    def suggestions(self, document: Document) -> list[Suggestion]:
        """Return the suggestions for each item or step, without duplicates: lessons first, then the most severe."""
        if document.kind not in FMEA_KINDS:
            raise BadInput(f"{document.name} is not an FMEA, so there is nothing to suggest for it.")
        candidates = self._candidates(document)
        found = list(self.lessons_for(document))
        ours = list(self._items_of(document).values())
        matches = self._similar_names([each.name for each in ours], [each.text for each in candidates])
        for item, similar in zip(ours, matches, strict=True):
            for index, score in similar[:_MAX_SIMILAR_ITEMS]:
                candidate = candidates[index]
                if theirs := self._items_of(self._documents[candidate.document]).get(candidate.text):
                    found += self._missing_from(item, theirs, score)
        return sorted(
            _merge_duplicates(found),
            key=lambda e: (e.item, _TYPE_ORDER.index(e.type), -(e.severity or 0), -e.score, e.text),
        )

    def _candidates(self, document: Document) -> Sequence[Mention | Step]:
        """Return the items or steps that other FMEAs of the same kind analyse."""
        kinds = DESIGN_KINDS if document.kind in DESIGN_KINDS else {document.kind}
        others = [id_ for id_, each in self._documents.items() if each.kind in kinds and id_ != document.id]
        if document.kind is Kind.PROCESS:
            return self._store.nodes_of(Step, others)
        return [each for each in self._store.nodes_of(Mention, others) if Role.MODE in each.roles]

    def _similar_names(self, names: Sequence[str], others: Sequence[str]) -> list[list[tuple[int, float]]]:
        """Return the index and score of the similar ``others`` for each name, best first.

        "Rear piston" is similar to "Piston", because both have the same head noun.
        """
        ours, theirs = ([self._sense(text) for text in texts] for texts in (names, others))
        cosines = self._term_similarity.vectors(ours) @ self._term_similarity.vectors(theirs).T
        found = []
        for sense, row in zip(ours, cosines, strict=True):
            scored = [
                (int(index), self._name_similarity(sense, theirs[index])) for index in (row >= _MIN_COSINE).nonzero()[0]
            ]
            found.append(
                sorted((each for each in scored if each[1] >= _MIN_NAME_SIMILARITY), key=lambda each: -each[1])
            )
        return found

    def _name_similarity(self, one: Sense, other: Sense) -> float:
        whole, head = self._term_similarity.between(one, other), self._term_similarity.between(one.head(), other.head())
        return _WHOLE_NAME_WEIGHT * whole + _HEAD_NOUN_WEIGHT * head

    def _missing_from(self, ours: _ItemRows, theirs: _ItemRows, score: float) -> Iterator[Suggestion]:
        """Yield what a similar item has and our item lacks."""
        item_terms = self._sense(ours.name).named_things | self._sense(theirs.name).named_things
        modes: dict[str, list[Row]] = defaultdict(list)
        for row in ours.rows:
            modes[row.mode or ""].append(row)
        for row in sorted(theirs.rows, key=lambda row: not row.action_taken):
            if not row.mode or is_placeholder(row.mode):
                continue
            mode = self._term_similarity.find_equivalent(row.mode, modes, item_terms, _MIN_FAILURE_SIMILARITY)
            if mode is None:
                yield _from_row(_SuggestionType.MODE, row.mode, ours.name, None, row, score)
            else:
                for kind, text, under in self._missing_under_mode(row, mode, modes[mode], item_terms):
                    yield _from_row(kind, text, ours.name, under, row, score)

    def _missing_under_mode(
        self, their_row: Row, mode: str, our_rows: Sequence[Row], item_terms: frozenset[str]
    ) -> Iterator[tuple[_SuggestionType, str, str]]:
        """Yield the type, text and parent failure of each part of their row that our rows for the same mode lack."""
        cause = None
        if their_row.cause:
            causes = {each.cause for each in our_rows if each.cause}
            cause = self._term_similarity.find_equivalent(their_row.cause, causes, item_terms, _MIN_FAILURE_SIMILARITY)
            if cause is None:
                if not is_placeholder(their_row.cause):
                    yield _SuggestionType.CAUSE, their_row.cause, mode
                return
        existing = _controls_and_actions(each for each in our_rows if cause in (None, each.cause))
        for kind, text in _reusable_parts(their_row):
            if self._term_similarity.find_equivalent(text, existing, item_terms, _MIN_CONTROL_SIMILARITY) is None:
                yield kind, text, cause or mode

    def lessons_for(self, document: Document) -> Iterator[Suggestion]:
        """Yield the lessons about this FMEA's items, or similar items, that none of its failures covers."""
        lessons = [each for each in self._lessons if all(ref.document != document.id for ref in each.failures)]
        items = list(self._items_of(document).values()) if lessons else []
        similar = self._similar_names([each.item for each in lessons], [item.name for item in items])
        for lesson, found in zip(lessons, similar, strict=True):
            if found and not any(self._covers(items[index], lesson) for index, _ in found):
                source = Ref(**ref_fields(lesson))
                yield Suggestion(
                    _SuggestionType.LESSON.value,
                    lesson.text,
                    items[found[0][0]].name,
                    None,
                    source,
                    round(found[0][1], 3),
                    lesson.cause,
                    lesson.fix,
                )

    def _covers(self, item: _ItemRows, lesson: LessonLearned) -> bool:
        item_terms = self._sense(item.name).named_things | self._sense(lesson.item).named_things
        return any(
            self._term_similarity.find_equivalent(text, item.texts(), item_terms, _MIN_FAILURE_SIMILARITY)
            for text in (lesson.text, lesson.cause)
            if text
        )


def _ratings(row: Row) -> tuple[Ratings, Ratings]:
    return (
        ratings_before(row),
        Ratings(row.revised_severity, row.revised_occurrence, row.revised_detection),
    )


def _action_succeeded(row: Row) -> bool:
    """Return whether at least one revised rating is lower, and none is higher."""
    changes = [after - before for before, after in zip(*_ratings(row), strict=True) if before and after]
    return bool(changes) and max(changes) <= 0 and min(changes) < 0


def _from_row(kind: _SuggestionType, text: str, item: str, under: str | None, row: Row, score: float) -> Suggestion:
    source = row_ref(row, "mode" if kind is _SuggestionType.MODE else "cause")
    before, after = _ratings(row)
    done = (row.action_taken or row.action) if _action_succeeded(row) else None
    cause = row.cause if kind is _SuggestionType.MODE else None
    return Suggestion(
        kind.value, text, item, under, source, round(score, 3), cause, done, *before, *(after if done else ())
    )
