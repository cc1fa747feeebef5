"""Joins FMEA spreadsheets into one graph: trace failures, find similar ones, check coverage.

Start with ``fmeagraph.open``, which returns a ``Repository``. The names exported here are the whole public API.
All submodules are private, and may change.
"""

import os
from collections.abc import Callable

from fmeagraph.model.errors import Ambiguous, BadInput, FilesRefused, FmeaGraphError, NotFound, Stale, StoreError
from fmeagraph.model.results import (
    Action,
    Affected,
    Answer,
    Branch,
    CellChange,
    Chain,
    Change,
    ColumnReading,
    Connection,
    Copied,
    Coverage,
    Details,
    Diff,
    DocumentInfo,
    DocumentLink,
    DocumentMap,
    Edited,
    Evidence,
    Exported,
    FailureLink,
    Finding,
    Hazard,
    Heading,
    Hit,
    Impact,
    Imported,
    ItemTree,
    LessonLearned,
    Line,
    Machine,
    MapLine,
    NamedQuery,
    ParentSuggestion,
    PendingLink,
    QueryParameter,
    QueryResult,
    Rated,
    Ref,
    ReviewPair,
    Revision,
    Risk,
    Root,
    Row,
    RowIds,
    Rule,
    Scale,
    Setting,
    Subsystem,
    Suggestion,
    Trace,
    TraceEnd,
    Update,
    User,
    Violation,
    Worksheet,
)
from fmeagraph.repository import Repository

__version__ = "0.1.0"

__all__ = [
    "Action",
    "Affected",
    "Ambiguous",
    "Answer",
    "BadInput",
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
    "FilesRefused",
    "Finding",
    "FmeaGraphError",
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
    "NotFound",
    "ParentSuggestion",
    "PendingLink",
    "QueryParameter",
    "QueryResult",
    "Rated",
    "Ref",
    "Repository",
    "ReviewPair",
    "Revision",
    "Risk",
    "Root",
    "Row",
    "RowIds",
    "Rule",
    "Scale",
    "Setting",
    "Stale",
    "StoreError",
    "Subsystem",
    "Suggestion",
    "Trace",
    "TraceEnd",
    "Update",
    "User",
    "Violation",
    "Worksheet",
    "open",
]


def open(
    db: str | os.PathLike[str] | None = None,
    *,
    user: str | None = None,
    progress: Callable[[str, int, int], None] | None = None,
) -> Repository:
    """Open a repository. If it does not exist yet, the first import creates it.

    Args:
        db: The path of a repository file, or the address of a Neo4j database. The default is the environment variable
            ``FMEAGRAPH_DB``, or else fmeagraph.db.
        user: The name to record with each change. The default is the environment variable ``FMEAGRAPH_USER``, or else
            the login name.
        progress: A function to call during long tasks, with the name of the stage, the steps done and the total steps.

    Returns:
        The repository. Close it when you have finished, or use it in a ``with`` block.

    Raises:
        StoreError: The file or database is not an fmeagraph repository, was written by a newer version, or cannot be
            opened.

    Example:
        >>> import fmeagraph
        >>> from fmeagraph.demo import WORKSHEETS
        >>> with fmeagraph.open("brakes.db", user="design lead") as repo:
        ...     imported = repo.import_files(WORKSHEETS / "DFMEA Piston.csv")
        ...     print(repo.trace("Piston skirt too rough").ends[0].text)
        Caliper leaks brake fluid
    """
    return Repository(db, user=user, progress=progress)
