"""What an audit rule is. A rule is one small generator, and ``@rule`` is all that adds it."""

from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

from fmeagraph.audit.context import Subject
from fmeagraph.graph.refs import row_ref
from fmeagraph.model.documents import FMEA_KINDS, Kind
from fmeagraph.model.results import Ref, Row

__all__ = ["ERROR", "FAILURE_KINDS", "LEVELS", "NOTE", "RULES", "WARNING", "Check", "Flag", "at", "rule"]

LEVELS = ERROR, WARNING, NOTE = "error", "warning", "note"

FAILURE_KINDS = FMEA_KINDS - {Kind.HAZARD}


class Flag(NamedTuple):
    """What a rule finds. A waiver holds while the subject's id and the ``facts`` stay the same."""

    subject: Ref
    message: str
    facts: object = ""


def at(row: Row, message: str, *facts: object) -> Flag:
    """A flag on one chain. Its ratings are among its facts, so a waiver lapses when they change."""
    return Flag(row_ref(row), message, (row.ids.cause, row.severity, row.occurrence, row.detection, *facts))


Check = Callable[[Subject], Iterable[Flag]]


class _Rule(NamedTuple):
    name: str
    level: str
    remedy: str
    summary: str
    kinds: Collection[Kind]
    check: Check


RULES: dict[str, _Rule] = {}


def rule(level: str, remedy: str, kinds: Collection[Kind] = FAILURE_KINDS) -> Callable[[Check], Check]:
    """Add a rule, whose docstring says what it finds.

    It is named after its function. Users' scripts, waivers and settings hold that name, so it never changes.
    """

    def add(check: Check) -> Check:
        name = check.__name__.replace("_", "-")
        RULES[name] = _Rule(name, level, remedy, (check.__doc__ or "").partition("\n")[0], kinds, check)
        return check

    return add
