"""The header, and the document's place in the net."""

import re
from collections.abc import Iterator

from fmeagraph.audit.context import Subject
from fmeagraph.audit.rules import ERROR, NOTE, WARNING, Flag, rule
from fmeagraph.graph.refs import Refs
from fmeagraph.linking.links import described
from fmeagraph.model.chains import is_draft
from fmeagraph.model.documents import FMEA_KINDS, Kind
from fmeagraph.model.links import Link, Status
from fmeagraph.structure.document_map import SHORTFALLS
from fmeagraph.text.dates import find_date

_HEADER = ("number", "subject", "responsibility", "prepared_by", "programme", "key_date", "original_date", "team")
_SEVERAL = re.compile(r"[,;/&+、，\n]|\b(?:and|und|et|y|e|i|teams?|list|see)\b", re.IGNORECASE)


@rule(WARNING, "Fill in the title block.")
def header_incomplete(fmea: Subject) -> Iterator[Flag]:
    """The header lacks a field that every FMEA needs."""
    header = fmea.document.header
    stand_ins = {"programme": "plant", "original_date": "revision_date", "subject": "part_number"}
    if lacking := [name for name in _HEADER if name not in header and stand_ins.get(name) not in header]:
        yield Flag(fmea.itself, f"Its header has no {', '.join(lacking).replace('_', ' ')}.", lacking)


@rule(WARNING, "Begin the FMEA while it can still change the design, or correct the dates.")
def begun_after_key_date(fmea: Subject) -> Iterator[Flag]:
    """An FMEA was begun after its key date."""
    header = fmea.document.header
    begun, due = (find_date(header.get(name, "")) for name in ("original_date", "key_date"))
    # Dates that could be either way round count only if it is late both ways.
    if begun and due and all(one > other for one, other in zip(begun[:2], due[:2], strict=True) if one and other):
        yield Flag(fmea.itself, f"It was begun on {header['original_date']}, after its key date, {header['key_date']}.")


@rule(WARNING, "An FMEA needs people from design, manufacturing and quality.", FMEA_KINDS)
def team_of_one(fmea: Subject) -> Iterator[Flag]:
    """The core team is one person."""
    if (team := fmea.document.header.get("team")) and not _SEVERAL.search(team) and len(team.split()) < 5:
        yield Flag(fmea.itself, f"Its core team is only {team}.")


def _is_linked_upward(fmea: Subject) -> bool:
    """The net has most such links already. One from a failure that no mode leads to is sought only if it has none."""

    def leaves(link: Link | None) -> bool:
        return link is not None and link.status == Status.LINKED and link.lower_document == own != link.upper_document

    own = fmea.document.id
    return any(leaves(hop.link) for hops in fmea.net.hops.values() for hop in hops) or any(map(leaves, fmea.links))


@rule(WARNING, "Review its suggested links, or word its effects as the FMEA above words its modes.")
def effects_reach_nothing(fmea: Subject) -> Iterator[Flag]:
    """A lower FMEA's effects reach nothing above it."""
    id_ = fmea.document.id
    reason = fmea.store.entries(SHORTFALLS, [id_]).get(id_, "")
    if reason.startswith("not linked") and fmea.modes and not _is_linked_upward(fmea):
        yield Flag(fmea.itself, f"It is {reason}.")


@rule(ERROR, "Accept the link again if it still holds, or reject it: fmeagraph link review", FMEA_KINDS)
def suspect_link(fmea: Subject) -> Iterator[Flag]:
    """An end of a link has changed since a person decided on it."""
    own = fmea.document.id
    suspect = [each for each in fmea.around.suspect if own in (each.lower_document, each.upper_document)]
    for link in described(fmea.store, suspect):
        yield Flag(link.lower if link.lower.document == own else link.upper, f"Link {link.id} was {link.why}.", link.id)


@rule(WARNING, "Reject the link that closes the loop, or correct the row.")
def cycle(fmea: Subject) -> Iterator[Flag]:
    """A chain leads back to itself."""
    refs = Refs(fmea.store, [fmea.document.id])
    for loop in fmea.net.loops():
        if own := sorted(loop & fmea.failures.keys()):
            others = f"{len(loop) - 1} other failure{'s' * (len(loop) > 2)}"
            yield Flag(refs.of(fmea.failures[own[0]]), f"It leads back to itself, by way of {others}.")


@rule(NOTE, "Fill them in, and then mark them complete: fmeagraph complete", set(Kind))
def draft_rows(document: Subject) -> Iterator[Flag]:
    """A document has draft rows, which count for nothing yet."""
    if count := sum(is_draft(record.fields) for record in document.all_records.values()):
        yield Flag(document.itself, f"It has {count} draft row{'s' * (count > 1)}.")
