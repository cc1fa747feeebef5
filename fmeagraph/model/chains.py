"""What one FMEA record says: its place, its failures with their ids, its ratings and its controls."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from fmeagraph.model.documents import FMEA_KINDS, Content, Document, Kind
from fmeagraph.model.entries import split_causes, split_controls, split_entries
from fmeagraph.model.fields import EFFECTS, RATINGS, RECOMMENDATIONS
from fmeagraph.model.graph import Mention, Step
from fmeagraph.model.identity import key, node_id
from fmeagraph.model.outline import Outline
from fmeagraph.model.ratings import Rating, Ratings, ratings_of

__all__ = ["Analysis", "ChainReader", "Named", "action_of", "controls_of", "count_rows", "is_analysis", "is_draft"]

_ANALYSIS = {"mode", "cause", *EFFECTS, *RATINGS}
_OF_THE_MODE = ("mode", "severity", *EFFECTS)
_OWN_SEVERITY = re.compile(r"(.*\S)\s*[(\[](?:S(?:ev)?\s*[=:]?\s*)?(10|[1-9])[)\]]\.?", re.DOTALL)


class Named(NamedTuple):
    """A failure on a row. An effect may have a severity of its own."""

    id: str
    text: str
    place: Mention | Step
    severity: Rating | None = None


class Analysis(NamedTuple):
    """``causes`` run from the root cause to the mechanism. Each tier of ``effects`` leads to the next.

    ``entries`` are those of the ``cause`` cell. Where it has only one, that is the cause itself.
    """

    place: Mention | Step
    causes: list[Named]
    cause: Named | None
    mode: Named | None
    effects: list[list[Named]]
    ratings: Ratings
    entries: list[Named]


def is_analysis(fields: Mapping[str, str]) -> bool:
    """Whether a record analyses a failure, rather than only naming an item or a function."""
    return not _ANALYSIS.isdisjoint(fields)


def is_draft(fields: Mapping[str, str]) -> bool:
    """Whether a record is marked as a draft, which nobody has completed."""
    return "draft" in fields and key(fields["draft"]) not in ("no", "n", "false", "0")


def count_rows(content: Content) -> int:
    """An FMEA's analysis rows, or another document's lines."""
    return sum(
        is_analysis(each.fields) if content.kind in FMEA_KINDS else bool(each.fields) for each in content.records
    )


def controls_of(fields: Mapping[str, str]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """A record's prevention and detection controls, as typed."""
    prevention, detection = split_controls(fields.get("controls", ""))
    return (
        prevention + split_entries(fields.get("prevention", "")),
        detection + split_entries(fields.get("detection_control", "")),
    )


def action_of(fields: Mapping[str, str]) -> str:
    """A record's recommended actions."""
    return "\n".join(filter(None, map(fields.get, RECOMMENDATIONS)))


class ChainReader:
    """Reads the records of one FMEA. A failure's identity is its document, its place and its words."""

    def __init__(self, document: Document) -> None:
        self.outline = Outline(document)
        self._document = document.id
        self._process = document.kind is Kind.PROCESS
        self._last: tuple[object, ...] = ()
        self._mode: Named | None = None
        self._tiers: list[list[Named]] = []

    def _named(self, text: str, place: Mention | Step, severity: Rating | None = None, element: str = "") -> Named:
        return Named(node_id("f", self._document, place.id, key(text), element), text, place, severity)

    def read(self, fields: Mapping[str, str]) -> Analysis:
        """One record's analysis."""
        place = self.outline.step_of(fields) if self._process else self.outline.item_of(fields)
        ratings = ratings_of(fields)
        # The AIAG-VDA form says whose failure the cause is: a lower part's, or a work element's.
        element = key(fields.get("lower_item", "")) if self._process else ""
        source = self.outline.lower_item_of(fields) if "lower_item" in fields and not self._process else place
        upper = place
        if "lower_path" in fields or "higher_path" in fields:
            source = self.outline.item_at(fields, "lower_path") or source
            upper = self.outline.item_at(fields, "higher_path") or place
        causes, cause = [], None
        for name in ("root_cause", "cause", "mechanism"):
            if name in fields:
                causes.append(self._named(fields[name], source, None, element))
                cause = causes[-1] if cause is None or name == "cause" else cause
        # A mode and its effects recur on the row of each cause.
        if (cells := (place, upper, *map(fields.get, _OF_THE_MODE))) != self._last:
            self._last, self._mode = cells, self._named(fields["mode"], place) if "mode" in fields else None
            self._tiers = [self._effects(fields, name, upper, ratings.severity) for name in EFFECTS if name in fields]
        return Analysis(place, causes, cause, self._mode, self._tiers, ratings, self._entries(cause, element))

    def _entries(self, cause: Named | None, element: str) -> list[Named]:
        if cause is None:
            return []
        texts = split_causes(cause.text)
        if len(texts) == 1:
            return [cause]
        return list({each.id: each for each in (self._named(t, cause.place, None, element) for t in texts)}.values())

    def _effects(
        self, fields: Mapping[str, str], name: str, place: Mention | Step, severity: Rating | None
    ) -> list[Named]:
        texts = split_entries(fields[name])
        if len(texts) > 1:
            # Each effect may be rated on its own, in brackets or on its own line of the severity cell.
            rated = [match for text in texts if (match := _OWN_SEVERITY.fullmatch(text))]
            if len(rated) == len(texts) and max(int(match[2]) for match in rated) == severity:
                return [self._named(match[1], place, int(match[2])) for match in rated]
            lines = fields.get("severity", "").split()
            if len(lines) == len(texts) and severity and all(line.isdecimal() for line in lines):
                return [self._named(text, place, int(line)) for text, line in zip(texts, lines, strict=True)]
        return [self._named(text, place, severity) for text in texts]
