"""The fixed values that results and rows can have. Public results hold them as plain strings."""

from enum import StrEnum

__all__ = [
    "ActionStatus",
    "ChangeType",
    "CoverageStatus",
    "DecidedBy",
    "EvidenceSource",
    "FindingLevel",
    "HazardClosing",
    "ImpactRelation",
    "ImportOutcome",
    "MapStatus",
    "UserRole",
]


class ImportOutcome(StrEnum):
    """What an import did with a document, or with a file that gave no document."""

    ADDED = "added"
    REVISED = "revised"
    UNCHANGED = "unchanged"
    SUPERSEDED = "superseded"
    SKIPPED = "skipped"
    REFUSED = "refused"


class MapStatus(StrEnum):
    """How certain it is that one document is under another."""

    CONFIRMED = "confirmed"
    KNOWN = "known"
    LIKELY = "likely"
    POSSIBLE = "possible"
    REJECTED = "rejected"


class DecidedBy(StrEnum):
    """What decided a link's status."""

    RULE = "rule"
    PERSON = "person"


class CoverageStatus(StrEnum):
    """The coverage of a special characteristic, from worst to best."""

    MISSING = "missing"
    UNMARKED = "unmarked"
    UNCONTROLLED = "uncontrolled"
    NOT_IN_CONTROL_PLAN = "not_in_control_plan"
    COVERED = "covered"
    WAIVED = "waived"


class EvidenceSource(StrEnum):
    """Where a piece of coverage evidence comes from."""

    DESIGN = "design"
    PFMEA = "pfmea"
    CONTROL_PLAN = "control_plan"
    WAIVER = "waiver"


class ActionStatus(StrEnum):
    """How far an action has progressed."""

    OPEN = "open"
    COMPLETED = "completed"
    CANCELLED = "cancelled"


class HazardClosing(StrEnum):
    """The ways in which a hazard is closed."""

    ELIMINATED = "eliminated"
    REDUCED = "reduced"
    ACCEPTED = "accepted"


class FindingLevel(StrEnum):
    """How serious an audit finding is."""

    ERROR = "error"
    WARNING = "warning"
    NOTE = "note"


class ChangeType(StrEnum):
    """How a row differs between two revisions."""

    ADDED = "added"
    REMOVED = "removed"
    RERATED = "re-rated"
    CHANGED = "changed"


class ImpactRelation(StrEnum):
    """How an affected failure is related to a changed row."""

    BELOW = "below"
    ABOVE = "above"
    UNLINKED = "unlinked"


class UserRole(StrEnum):
    """What a user of the web app may do."""

    VIEWER = "viewer"
    EDITOR = "editor"
