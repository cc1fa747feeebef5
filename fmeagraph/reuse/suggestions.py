"""What similar items and steps have, and an FMEA lacks: modes, causes, controls, actions that worked, and lessons."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from fmeagraph.graph.refs import fields_of, row_ref
from fmeagraph.graph.rows import rows_of
from fmeagraph.model.documents import DESIGN_KINDS, FMEA_KINDS, Document, Kind
from fmeagraph.model.errors import BadInput
from fmeagraph.model.graph import Lesson, Mention, Step
from fmeagraph.model.identity import key
from fmeagraph.model.ratings import Ratings
from fmeagraph.model.results import LessonLearned, Ref, Row, Suggestion
from fmeagraph.risk.ranking import ratings_before
from fmeagraph.search.lessons import described_lessons
from fmeagraph.store import Store
from fmeagraph.text.placeholders import is_control, is_placeholder
from fmeagraph.text.senses import Sense
from fmeagraph.text.term_similarity import Likeness

__all__ = ["Reuse"]

_LIKE_PLACE, _SAME_FAILURE, _SAME_CONTROL = 0.55, 0.6, 0.7
_LEAST_COSINE = 0.4
_MOST_PLACES = 12
_REMEMBERED = 64
_ORDER = ("lesson", "mode", "cause", "action", "control")


@dataclass
class _Place:
    name: str
    rows: list[Row] = field(default_factory=list)

    def texts(self) -> set[str]:
        return {text for row in self.rows for text in (row.mode, row.cause) if text}


def _places(rows: Iterable[Row], fallback: str) -> dict[str, _Place]:
    places: dict[str, _Place] = {}
    for row in (each for each in rows if not each.draft):
        places.setdefault(row.item or "", _Place(row.item or fallback)).rows.append(row)
    return places


def _controls(row: Row) -> list[str]:
    return [text for text in (*row.prevention_controls, *row.detection_controls) if is_control(text)]


class Reuse:
    """Suggestions for FMEAs. It keeps the rows of the last few that it has read, so ask one for several."""

    def __init__(self, store: Store, likeness: Likeness) -> None:
        self._store, self._likeness, self._sense = store, likeness, likeness.senses.of
        self._documents = {each.id: each for each in store.documents()}
        self._read = lru_cache(maxsize=_REMEMBERED)(self._read_places)
        self._lessons = described_lessons(store, store.nodes_of(Lesson))

    def _places_of(self, document: Document) -> dict[str, _Place]:
        return self._read(document.id)

    def _read_places(self, id_: str) -> dict[str, _Place]:
        document = self._documents[id_]
        return _places(rows_of(self._store, document), document.name)

    def suggestions(self, document: Document) -> list[Suggestion]:
        """Each wording once for each item or step, lessons first and then the worst."""
        if document.kind not in FMEA_KINDS:
            raise BadInput(f"{document.name} is not an FMEA, so there is nothing to suggest for it.")
        kinds = DESIGN_KINDS if document.kind in DESIGN_KINDS else {document.kind}
        others = [id_ for id_, each in self._documents.items() if each.kind in kinds and id_ != document.id]
        named: Sequence[Mention | Step] = (
            self._store.nodes_of(Step, others)
            if document.kind is Kind.PROCESS
            else [each for each in self._store.nodes_of(Mention, others) if "mode" in each.roles]
        )
        found = list(self.lessons_for(document))
        ours = list(self._places_of(document).values())
        for place, alike in zip(ours, self._alike([each.name for each in ours], [e.text for e in named]), strict=True):
            for index, score in alike[:_MOST_PLACES]:
                theirs = self._places_of(self._documents[named[index].document]).get(named[index].text)
                found += self._lacking(place, theirs, score) if theirs else ()
        merged: dict[tuple[str, ...], Suggestion] = {}
        for each in sorted(found, key=lambda each: (-each.score, each.source.file, each.source.row)):
            first = merged.setdefault(name := (each.type, each.item, key(each.under or ""), key(each.text)), each)
            if each.source.document not in {ref.document for ref in (first.source, *first.also)}:
                merged[name] = replace(first, also=(*first.also, each.source))
        return sorted(
            merged.values(), key=lambda e: (e.item, _ORDER.index(e.type), -(e.severity or 0), -e.score, e.text)
        )

    def _alike(self, names: Sequence[str], others: Sequence[str]) -> list[list[tuple[int, float]]]:
        """For each name, the others that name the same kind of thing, best first. "Rear piston" is a piston."""
        ours, theirs = ([self._sense(text) for text in texts] for texts in (names, others))
        cosines = self._likeness.vectors(ours) @ self._likeness.vectors(theirs).T
        found = []
        for sense, row in zip(ours, cosines, strict=True):
            scored = [
                (int(index), self._named_alike(sense, theirs[index])) for index in (row >= _LEAST_COSINE).nonzero()[0]
            ]
            found.append(sorted((each for each in scored if each[1] >= _LIKE_PLACE), key=lambda each: -each[1]))
        return found

    def _named_alike(self, one: Sense, other: Sense) -> float:
        return 0.6 * self._likeness.between(one, other) + 0.4 * self._likeness.between(one.head(), other.head())

    def _lacking(self, ours: _Place, theirs: _Place, score: float) -> Iterator[Suggestion]:
        given = self._sense(ours.name).things | self._sense(theirs.name).things
        modes: dict[str, list[Row]] = defaultdict(list)
        for row in ours.rows:
            modes[row.mode or ""].append(row)
        for row in sorted(theirs.rows, key=lambda row: not row.action_taken):
            if not row.mode or is_placeholder(row.mode):
                continue
            mode = self._likeness.same_as(row.mode, modes, given, _SAME_FAILURE)
            if mode is None:
                yield _from_row("mode", row.mode, ours.name, None, row, score)
                continue
            causes = {each.cause for each in modes[mode] if each.cause}
            cause = self._likeness.same_as(row.cause, causes, given, _SAME_FAILURE) if row.cause else None
            if row.cause and cause is None:
                if not is_placeholder(row.cause):
                    yield _from_row("cause", row.cause, ours.name, mode, row, score)
                continue
            same = [each for each in modes[mode] if cause in (None, each.cause)]
            held = {text for each in same for text in (*_controls(each), each.action, each.action_taken) if text}
            offered = [("control", text) for text in _controls(row)]
            offered += [("action", row.action_taken or row.action or "")] * _worked(row)
            for kind, text in offered:
                if text and self._likeness.same_as(text, held, given, _SAME_CONTROL) is None:
                    yield _from_row(kind, text, ours.name, cause or mode, row, score)

    def lessons_for(self, document: Document) -> Iterator[Suggestion]:
        """Lessons about this FMEA's items, or ones like them, that none of its failures takes up."""
        lessons = [each for each in self._lessons if all(ref.document != document.id for ref in each.failures)]
        places = list(self._places_of(document).values()) if lessons else []
        alike = self._alike([each.item for each in lessons], [place.name for place in places])
        for lesson, found in zip(lessons, alike, strict=True):
            if found and not any(self._takes_up(places[index], lesson) for index, _ in found):
                source = Ref(**fields_of(lesson))
                yield Suggestion(
                    "lesson",
                    lesson.text,
                    places[found[0][0]].name,
                    None,
                    source,
                    round(found[0][1], 3),
                    lesson.cause,
                    lesson.fix,
                )

    def _takes_up(self, place: _Place, lesson: LessonLearned) -> bool:
        given = self._sense(place.name).things | self._sense(lesson.item).things
        return any(
            self._likeness.same_as(text, place.texts(), given, _SAME_FAILURE)
            for text in (lesson.text, lesson.cause)
            if text
        )


def _ratings(row: Row) -> tuple[Ratings, Ratings]:
    return (
        ratings_before(row),
        Ratings(row.revised_severity, row.revised_occurrence, row.revised_detection),
    )


def _worked(row: Row) -> bool:
    """Whether the row was rated again, lower in something and higher in nothing."""
    changes = [after - before for before, after in zip(*_ratings(row), strict=True) if before and after]
    return bool(changes) and max(changes) <= 0 and min(changes) < 0


def _from_row(kind: str, text: str, item: str, under: str | None, row: Row, score: float) -> Suggestion:
    source = row_ref(row, "mode" if kind == "mode" else "cause")
    before, after = _ratings(row)
    done = (row.action_taken or row.action) if _worked(row) else None
    cause = row.cause if kind == "mode" else None
    return Suggestion(kind, text, item, under, source, round(score, 3), cause, done, *before, *(after if done else ()))
