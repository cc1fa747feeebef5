"""Defines what an audit rule is. To add a rule, write a generator of flags and decorate it with ``@rule``."""

from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

from fmeagraph.audit.audited_document import AuditedDocument
from fmeagraph.graph.refs import row_ref
from fmeagraph.model.registry import FMEA_KINDS, Kind
from fmeagraph.model.results import Ref, Row
from fmeagraph.model.statuses import FindingLevel

__all__ = [
    "ERROR",
    "FAILURE_KINDS",
    "LEVELS",
    "NOTE",
    "RULES",
    "WARNING",
    "Check",
    "Flag",
    "flag_chain",
    "rule",
]


LEVELS = ERROR, WARNING, NOTE = FindingLevel.ERROR, FindingLevel.WARNING, FindingLevel.NOTE
"""Most serious first."""

FAILURE_KINDS = FMEA_KINDS - {Kind.HAZARD}


class Flag(NamedTuple):
    """A problem that a rule found. A waiver applies as long as the subject's id and the ``facts`` do not change."""

    subject: Ref
    message: str
    facts: object = ""


def flag_chain(row: Row, message: str, *facts: object) -> Flag:
    """Flag one chain. Its ratings are added to the facts, so a waiver expires when they change."""
    return Flag(row_ref(row), message, (row.ids.cause, row.severity, row.occurrence, row.detection, *facts))


Check = Callable[[AuditedDocument], Iterable[Flag]]


class _Rule(NamedTuple):
    name: str
    level: str
    remedy: str
    summary: str
    kinds: Collection[Kind]
    check: Check


RULES: dict[str, _Rule] = {}


def rule(level: FindingLevel, remedy: str, kinds: Collection[Kind] = FAILURE_KINDS) -> Callable[[Check], Check]:
    """Register a rule. The first line of its docstring is the summary that users see.

    The rule is named after its function. Never rename it: users' scripts, waivers and settings store the name.
    """

    def add(check: Check) -> Check:
        name = check.__name__.replace("_", "-")
        RULES[name] = _Rule(name, level.value, remedy, (check.__doc__ or "").partition("\n")[0], kinds, check)
        return check

    return add
