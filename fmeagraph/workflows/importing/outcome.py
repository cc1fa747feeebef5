"""Defines the possible outcomes of an import."""

from enum import StrEnum

__all__ = ["Outcome"]


class Outcome(StrEnum):
    """What happened to a document, or to a file that gave no document. The values are those of ``Imported.outcome``."""

    ADDED = "added"
    REVISED = "revised"
    UNCHANGED = "unchanged"
    SUPERSEDED = "superseded"
    SKIPPED = "skipped"
    REFUSED = "refused"
