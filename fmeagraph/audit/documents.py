"""Audit rules for a whole document: its title block, its links and its draft rows."""

import re
from collections.abc import Iterator

from fmeagraph.audit.audited_document import AuditedDocument
from fmeagraph.audit.rules import ERROR, NOTE, WARNING, Flag, rule
from fmeagraph.graph.refs import Refs
from fmeagraph.linking.links import describe_links
from fmeagraph.model.chains import is_draft
from fmeagraph.model.links import Link, Status
from fmeagraph.model.registry import FMEA_KINDS, Kind
from fmeagraph.structure.document_map import STOP_REASONS
from fmeagraph.structure.incomplete_chains import lacks_links
from fmeagraph.text.dates import find_date

_REQUIRED_HEADER = (
    "number",
    "subject",
    "responsibility",
    "prepared_by",
    "programme",
    "key_date",
    "original_date",
    "team",
)
_SEVERAL_PEOPLE = re.compile(r"[,;/&+、，\n]|\b(?:and|und|et|y|e|i|teams?|list|see)\b", re.IGNORECASE)
_MAX_WORDS_IN_NAME = 4


@rule(WARNING, "Fill in the title block.")
def header_incomplete(fmea: AuditedDocument) -> Iterator[Flag]:
    """The header lacks a field that every FMEA needs."""
    header = fmea.document.header
    alternatives = {"programme": "plant", "original_date": "revision_date", "subject": "part_number"}
    if missing := [name for name in _REQUIRED_HEADER if name not in header and alternatives.get(name) not in header]:
        yield Flag(fmea.document_ref, f"Its header has no {', '.join(missing).replace('_', ' ')}.", missing)


@rule(WARNING, "Begin the FMEA while it can still change the design, or correct the dates.")
def begun_after_key_date(fmea: AuditedDocument) -> Iterator[Flag]:
    """An FMEA was begun after its key date."""
    header = fmea.document.header
    begun, due = (find_date(header.get(name, "")) for name in ("original_date", "key_date"))
    # If day and month are ambiguous, flag the FMEA only if it is late in both orders.
    if begun and due and all(one > other for one, other in zip(begun[:2], due[:2], strict=True) if one and other):
        yield Flag(
            fmea.document_ref, f"It was begun on {header['original_date']}, after its key date, {header['key_date']}."
        )


@rule(WARNING, "An FMEA needs people from design, manufacturing and quality.", FMEA_KINDS)
def team_of_one(fmea: AuditedDocument) -> Iterator[Flag]:
    """The core team is one person."""
    if (
        (team := fmea.document.header.get("team"))
        and not _SEVERAL_PEOPLE.search(team)
        and len(team.split()) <= _MAX_WORDS_IN_NAME
    ):
        yield Flag(fmea.document_ref, f"Its core team is only {team}.")


def _is_linked_upward(fmea: AuditedDocument) -> bool:
    """Return whether any failure is linked to another FMEA above.

    The net is checked first, because it is already loaded. It omits links from failures that no mode leads to.
    """

    def goes_up(link: Link | None) -> bool:
        return link is not None and link.status == Status.LINKED and link.lower_document == own != link.upper_document

    own = fmea.document.id
    return any(goes_up(hop.link) for hops in fmea.net.hops.values() for hop in hops) or any(map(goes_up, fmea.links))


@rule(WARNING, "Review its suggested links, or reword its effects to match the modes of the FMEA above.")
def effects_reach_nothing(fmea: AuditedDocument) -> Iterator[Flag]:
    """A lower FMEA's effects reach nothing above it."""
    id_ = fmea.document.id
    reason = fmea.store.entries(STOP_REASONS, [id_]).get(id_, "")
    if lacks_links(reason) and fmea.modes and not _is_linked_upward(fmea):
        yield Flag(fmea.document_ref, f"It is {reason}.")


@rule(ERROR, "Accept the link again if it is still correct, or reject it: fmeagraph link review", FMEA_KINDS)
def suspect_link(fmea: AuditedDocument) -> Iterator[Flag]:
    """An end of a link has changed since a person decided on it."""
    own = fmea.document.id
    suspect = [each for each in fmea.context.suspect_links if own in (each.lower_document, each.upper_document)]
    for link in describe_links(fmea.store, suspect):
        yield Flag(link.lower if link.lower.document == own else link.upper, f"Link {link.id} was {link.why}.", link.id)


@rule(WARNING, "Reject the link that closes the loop, or correct the row.")
def cycle(fmea: AuditedDocument) -> Iterator[Flag]:
    """A chain leads back to itself."""
    refs = Refs(fmea.store, [fmea.document.id])
    for members in fmea.net.cycles():
        if own := sorted(members & fmea.failures.keys()):
            others = f"{len(members) - 1} other {'failures' if len(members) > 2 else 'failure'}"
            yield Flag(refs.of(fmea.failures[own[0]]), f"It leads back to itself, through {others}.")


@rule(NOTE, "Fill them in, and then mark them complete: fmeagraph complete", set(Kind))
def draft_rows(document: AuditedDocument) -> Iterator[Flag]:
    """A document has draft rows, which are ignored until they are completed."""
    if count := sum(is_draft(record.fields) for record in document.all_records.values()):
        yield Flag(document.document_ref, f"It has {count} draft {'rows' if count > 1 else 'row'}.")
