"""What the Python API returns. The same fields, under the same names, make up ``--json``."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from functools import cache
from typing import Any

from fmeagraph.model.results.answers import Branch, Coverage, Evidence, Hit, Trace, TraceEnd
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
from fmeagraph.model.results.documents import (
    Chain,
    ColumnReading,
    Connection,
    Details,
    DocumentInfo,
    Exported,
    FailureLink,
    Heading,
    Imported,
    ItemTree,
    LessonLearned,
    Line,
    ParentSuggestion,
    PendingLink,
    Ref,
    Row,
    RowIds,
    Setting,
    User,
    Worksheet,
)
from fmeagraph.model.results.graph import NamedQuery, QueryParameter, QueryResult, Violation
from fmeagraph.model.results.method import Action, Finding, Hazard, Machine, Rated, Risk, Root, Rule, Scale, Subsystem
from fmeagraph.model.results.review import Answer, DocumentLink, DocumentMap, MapLine, ReviewPair
from fmeagraph.model.results.transfers import Copied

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
def _json_names(kind: Any) -> list[tuple[str, str]]:
    return [(each.name, each.metadata.get("alias", each.name)) for each in fields(kind)]


def to_json(value: Any) -> Any:
    """A result as plain lists and dictionaries."""
    if value is None or isinstance(value, (str, int, float)):
        return value
    if is_dataclass(value):
        return {shown: to_json(getattr(value, name)) for name, shown in _json_names(value.__class__)}
    if isinstance(value, Mapping):
        return {name: to_json(each) for name, each in value.items()}
    if isinstance(value, list | tuple):
        return [to_json(each) for each in value]
    return value
