"""Defines the results that the Python API returns. ``--json`` and the HTTP API have the same fields."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from functools import cache
from typing import Any

from fmeagraph.model.results.administration import Copied, Setting, User
from fmeagraph.model.results.changes import (
    Affected,
    CellChange,
    Change,
    Diff,
    Edited,
    Impact,
    Revision,
    Suggestion,
    Update,
)
from fmeagraph.model.results.documents import ColumnReading, DocumentInfo, Exported, Heading, Imported, Line, Worksheet
from fmeagraph.model.results.failures import Chain, LessonLearned, Ref, Row, RowIds
from fmeagraph.model.results.graph import NamedQuery, QueryParameter, QueryResult, Violation
from fmeagraph.model.results.items import Connection, Details, ItemTree
from fmeagraph.model.results.links import (
    Answer,
    DocumentLink,
    DocumentMap,
    FailureLink,
    MapLine,
    ParentSuggestion,
    PendingLink,
    ReviewPair,
)
from fmeagraph.model.results.questions import Branch, Coverage, Evidence, Hit, Trace, TraceEnd
from fmeagraph.model.results.risk import Action, Finding, Hazard, Machine, Rated, Risk, Root, Rule, Scale, Subsystem

__all__ = [
    "Action",
    "Affected",
    "Answer",
    "Branch",
    "CellChange",
    "Chain",
    "Change",
    "ColumnReading",
    "Connection",
    "Copied",
    "Coverage",
    "Details",
    "Diff",
    "DocumentInfo",
    "DocumentLink",
    "DocumentMap",
    "Edited",
    "Evidence",
    "Exported",
    "FailureLink",
    "Finding",
    "Hazard",
    "Heading",
    "Hit",
    "Impact",
    "Imported",
    "ItemTree",
    "LessonLearned",
    "Line",
    "Machine",
    "MapLine",
    "NamedQuery",
    "ParentSuggestion",
    "PendingLink",
    "QueryParameter",
    "QueryResult",
    "Rated",
    "Ref",
    "ReviewPair",
    "Revision",
    "Risk",
    "Root",
    "Row",
    "RowIds",
    "Rule",
    "Scale",
    "Setting",
    "Subsystem",
    "Suggestion",
    "Trace",
    "TraceEnd",
    "Update",
    "User",
    "Violation",
    "Worksheet",
    "to_json",
]


@cache
def _json_names(result_type: Any) -> list[tuple[str, str]]:
    """Return each field's name in Python and its name in JSON."""
    return [(each.name, each.metadata.get("alias", each.name)) for each in fields(result_type)]


def to_json(value: Any) -> Any:
    """Convert a result to plain lists and dictionaries."""
    if value is None or isinstance(value, (str, int, float)):
        return value
    if is_dataclass(value):
        return {alias: to_json(getattr(value, name)) for name, alias in _json_names(value.__class__)}
    if isinstance(value, Mapping):
        return {name: to_json(each) for name, each in value.items()}
    if isinstance(value, list | tuple):
        return [to_json(each) for each in value]
    return value
