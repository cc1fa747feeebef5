"""Read the failure chain in one FMEA record: its item or step, causes, mode, effects, ratings and controls."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from fmeagraph.model.documents import Content, Document
from fmeagraph.model.entries import split_causes, split_controls, split_entries
from fmeagraph.model.fields import EFFECTS, RATINGS, RECOMMENDATIONS
from fmeagraph.model.graph import Mention, Step
from fmeagraph.model.identity import key, node_id
from fmeagraph.model.outline import Outline
from fmeagraph.model.ratings import Rating, Ratings, ratings_of
from fmeagraph.model.registry import FMEA_KINDS, Kind

__all__ = ["Analysis", "ChainReader", "RowFailure", "action_of", "controls_of", "count_rows", "is_analysis", "is_draft"]

_ANALYSIS_FIELDS = {"mode", "cause", *EFFECTS, *RATINGS}
_MODE_FIELDS = ("mode", "severity", *EFFECTS)
_EFFECT_WITH_SEVERITY = re.compile(r"(.*\S)\s*[(\[](?:S(?:ev)?\s*[=:]?\s*)?(10|[1-9])[)\]]\.?", re.DOTALL)


class RowFailure(NamedTuple):
    """A failure on a row, with its id. An effect may have its own severity."""

    id: str
    text: str
    place: Mention | Step
    severity: Rating | None = None


class Analysis(NamedTuple):
    """The failure chain of one record.

    ``causes`` are ordered from the root cause to the mechanism. Each tier of ``effects`` leads to the next.
    ``entries`` are the separate causes listed in the ``cause`` cell. If the cell lists only one, that is ``cause``
    itself.
    """

    place: Mention | Step
    causes: list[RowFailure]
    cause: RowFailure | None
    mode: RowFailure | None
    effects: list[list[RowFailure]]
    ratings: Ratings
    entries: list[RowFailure]


def is_analysis(fields: Mapping[str, str]) -> bool:
    """Return whether a record analyses a failure, as opposed to only naming an item or a function."""
    return not _ANALYSIS_FIELDS.isdisjoint(fields)


def is_draft(fields: Mapping[str, str]) -> bool:
    """Return whether a record is marked as a draft."""
    return "draft" in fields and key(fields["draft"]) not in ("no", "n", "false", "0")


def count_rows(content: Content) -> int:
    """Count the analysis rows of an FMEA, or the non-empty rows of any other document."""
    return sum(
        is_analysis(each.fields) if content.kind in FMEA_KINDS else bool(each.fields) for each in content.records
    )


def controls_of(fields: Mapping[str, str]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Return a record's prevention controls and detection controls, as typed."""
    prevention, detection = split_controls(fields.get("controls", ""))
    return (
        prevention + split_entries(fields.get("prevention", "")),
        detection + split_entries(fields.get("detection_control", "")),
    )


def action_of(fields: Mapping[str, str]) -> str:
    """Return a record's recommended actions, separated by line breaks."""
    return "\n".join(filter(None, map(fields.get, RECOMMENDATIONS)))


class ChainReader:
    """Reads the records of one FMEA. A failure's id depends on its document, its item or step, and its text."""

    def __init__(self, document: Document) -> None:
        self.outline = Outline(document)
        self._document = document.id
        self._process = document.kind is Kind.PROCESS
        self._last_mode_cells: tuple[object, ...] = ()
        self._mode: RowFailure | None = None
        self._tiers: list[list[RowFailure]] = []

    def _failure(
        self, text: str, place: Mention | Step, severity: Rating | None = None, element: str = ""
    ) -> RowFailure:
        return RowFailure(node_id("f", self._document, place.id, key(text), element), text, place, severity)

    def read(self, fields: Mapping[str, str]) -> Analysis:
        """Return the failure chain of one record."""
        place = self.outline.step_of(fields) if self._process else self.outline.item_of(fields)
        ratings = ratings_of(fields)
        # The AIAG-VDA form assigns the cause to a lower-level part or to a work element.
        element = key(fields.get("lower_item", "")) if self._process else ""
        source = self.outline.lower_item_of(fields) if "lower_item" in fields and not self._process else place
        upper = place
        if "lower_path" in fields or "higher_path" in fields:
            source = self.outline.item_at(fields, "lower_path") or source
            upper = self.outline.item_at(fields, "higher_path") or place
        causes, cause = [], None
        for name in ("root_cause", "cause", "mechanism"):
            if name in fields:
                causes.append(self._failure(fields[name], source, None, element))
                # The main cause is the one in the cause column, or else the first.
                if cause is None or name == "cause":
                    cause = causes[-1]
        # A mode and its effects are repeated on the row of each cause, so reuse them if the cells are unchanged.
        if (cells := (place, upper, *map(fields.get, _MODE_FIELDS))) != self._last_mode_cells:
            self._last_mode_cells, self._mode = (
                cells,
                self._failure(fields["mode"], place) if "mode" in fields else None,
            )
            self._tiers = [self._effects(fields, name, upper, ratings.severity) for name in EFFECTS if name in fields]
        return Analysis(place, causes, cause, self._mode, self._tiers, ratings, self._entries(cause, element))

    def _entries(self, cause: RowFailure | None, element: str) -> list[RowFailure]:
        """Return the distinct causes that a cause cell lists."""
        if cause is None:
            return []
        texts = split_causes(cause.text)
        if len(texts) == 1:
            return [cause]
        return list({each.id: each for each in (self._failure(t, cause.place, None, element) for t in texts)}.values())

    def _effects(
        self, fields: Mapping[str, str], name: str, place: Mention | Step, severity: Rating | None
    ) -> list[RowFailure]:
        """Return the effects in the field ``name``, each with its severity."""
        texts = split_entries(fields[name])
        if len(texts) > 1:
            # Each effect may have its own severity: in brackets, or on a separate line of the severity cell.
            rated = [match for text in texts if (match := _EFFECT_WITH_SEVERITY.fullmatch(text))]
            if len(rated) == len(texts) and max(int(match[2]) for match in rated) == severity:
                return [self._failure(match[1], place, int(match[2])) for match in rated]
            lines = fields.get("severity", "").split()
            if len(lines) == len(texts) and severity and all(line.isdecimal() for line in lines):
                return [self._failure(text, place, int(line)) for text, line in zip(texts, lines, strict=True)]
        return [self._failure(text, place, severity) for text in texts]
