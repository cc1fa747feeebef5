"""Risks with no action, and actions that are incomplete or claim too much."""

import re
from collections.abc import Iterator

from fmeagraph.audit.context import Subject
from fmeagraph.audit.rules import ERROR, NOTE, WARNING, Flag, at, rule
from fmeagraph.model.documents import FMEA_KINDS, Kind
from fmeagraph.model.fields import ACTIONS
from fmeagraph.model.ratings import SAFETY, TEN_POINT
from fmeagraph.model.results import Row
from fmeagraph.risk.actions import closing_of
from fmeagraph.risk.ranking import is_rerated, ratings_after, ratings_before
from fmeagraph.text.phrases import has_phrase
from fmeagraph.text.placeholders import is_pending

_PARTS = re.compile(r"[;\n]|\band\b")


def _undecided(fmea: Subject) -> Iterator[Row]:
    """Chains with nothing said about action. "None" is a decision; an empty cell or "TBD" is not."""
    decided = {
        (row.ids.mode, row.ids.cause)
        for row in fmea.rows
        if not all(is_pending(t or "") for t in (row.action, row.action_taken))
    }
    caused = {row.ids.mode for row in fmea.rows if row.cause}
    seen: set[object] = set(decided)
    # Where effects and causes have rows of their own, the action goes with the cause.
    for row in sorted(fmea.rows, key=lambda row: (-(row.severity or 0), row.action_priority != "H")):
        if (name := (row.ids.mode, row.ids.cause)) not in seen and (row.cause or row.ids.mode not in caused):
            seen.add(name)
            yield row


def _is_high(fmea: Subject, row: Row) -> bool:
    return row.action_priority == "H" or (fmea.document.scale == TEN_POINT and (row.severity or 0) >= SAFETY)


@rule(ERROR, 'Add an action, or record why there is none, as in "None: the controls are adequate".')
def high_risk_without_action(fmea: Subject) -> Iterator[Flag]:
    """Severity 9 or 10, or Action Priority High, has neither an action nor a recorded decision."""
    for row in _undecided(fmea):
        if _is_high(fmea, row):
            risk = "has Action Priority H" if row.action_priority == "H" else f"is rated S {row.severity}"
            yield at(row, f"It {risk}, with no action and no reason why not.")


@rule(NOTE, 'Write "None" where no action is needed, to show that it was considered.')
def action_empty(fmea: Subject) -> Iterator[Flag]:
    """An action cell is empty."""
    rows = [row for row in _undecided(fmea) if not _is_high(fmea, row) and row.severity != 1]
    if rows and fmea.used.isdisjoint(ACTIONS):
        yield Flag(fmea.itself, "There is no column for actions.")
    else:
        yield from (at(row, "Its action cell is empty.") for row in rows)


def _lacking(fmea: Subject, name: str, what: str) -> Iterator[Flag]:
    found = [(row, each) for row, each in fmea.actions if each.status == "open" and not getattr(each, name)]
    if found and fmea.used.isdisjoint((name, "owner_and_date")):
        yield Flag(fmea.itself, f"It has open actions, but no column for their {what}s.")
    else:
        yield from (at(row, f'The action "{each.text or each.taken}" has no {what}.', each.text) for row, each in found)


@rule(WARNING, "Name who is to do it.", FMEA_KINDS)
def action_without_owner(fmea: Subject) -> Iterator[Flag]:
    """An open action has no owner."""
    yield from _lacking(fmea, "owner", "owner")


@rule(WARNING, "Give it a target date.", FMEA_KINDS)
def action_without_date(fmea: Subject) -> Iterator[Flag]:
    """An open action has no target date."""
    yield from _lacking(fmea, "target_date", "target date")


@rule(WARNING, "Record what was done, or agree a new date.", FMEA_KINDS)
def action_overdue(fmea: Subject) -> Iterator[Flag]:
    """An open action is past its target date."""
    for row, action in fmea.actions:
        if action.overdue:
            yield at(
                row, f'The action "{action.text}" was due on {action.target_date}.', action.text, action.target_date
            )


@rule(WARNING, "Rate the chain again, now that the action is done.")
def action_not_rerated(fmea: Subject) -> Iterator[Flag]:
    """An action was taken, but the chain was not rated again."""
    for row, action in fmea.actions:
        if action.status == "completed" and (row.severity or row.occurrence) and not is_rerated(action):
            yield at(row, "An action was taken, but there are no revised ratings.", action.text)


@rule(WARNING, "Record the action taken, or take the revised ratings out until it is.")
def rerated_without_action(fmea: Subject) -> Iterator[Flag]:
    """A chain has lower revised ratings, but no action was taken."""
    done = {(row.sheet, row.row) for row, action in fmea.actions if action.status == "completed"}
    for chain in fmea.chains:
        row = chain[0]
        changed = any(map(is_rerated, chain)) and ratings_after(chain) != ratings_before(row)
        if changed and done.isdisjoint((e.sheet, e.row) for e in chain):
            yield at(row, "It has revised ratings, but no action is recorded as taken.")


def _says_what(row: Row) -> bool:
    """Whether the action taken says what was done, rather than only "Done" or "Passed"."""
    return len((row.action_taken or "").split()) > 2 or not row.action


def _lowered(fmea: Subject, rating: str) -> Iterator[tuple[Row, str, str]]:
    """Each round of action that lowered a rating: its row, what was done, and by how much."""
    for chain in fmea.chains:
        before = getattr(chain[0], rating)
        for row in chain:
            after = getattr(row, f"revised_{rating}")
            if before and after and after < before:
                yield (
                    row,
                    (row.action_taken if _says_what(row) else row.action) or "",
                    f"{rating[0].upper()} fell from {before} to {after}",
                )
            before = after or before


def _all_inspect(text: str) -> bool:
    """Whether each part of an action tests or inspects. "Add a second lip and test it" does more."""
    parts = [part for part in _PARTS.split(text) if len(part.split()) > 1] or [text]
    return all(has_phrase(part, "inspecting") for part in parts) and not has_phrase(text, "changing")


def _only_inspects(row: Row, done: str) -> bool:
    """A comma divides "Lip added, test passed", but not "Test added, all good". The recommendation tells which."""
    return _all_inspect(done) and (_all_inspect(row.action or done) or _all_inspect(done.replace(", ", "; ")))


@rule(WARNING, "Restore the severity, or record the design or process change that removed the effect.")
def severity_lowered_without_change(fmea: Subject) -> Iterator[Flag]:
    """Severity was lowered with no design or process change."""
    for row, done, fall in _lowered(fmea, "severity"):
        managed = has_phrase(done, "managing") and not has_phrase(done, "design")
        if is_pending(done) or _only_inspects(row, done) or managed:
            yield at(row, f"{fall}, but the action changes neither the design nor the process.", row.revised_severity)


@rule(WARNING, "Lower the detection rating instead. Only removing or controlling a cause lowers its occurrence.")
def occurrence_lowered_by_inspection(fmea: Subject) -> Iterator[Flag]:
    """Occurrence was lowered by an action that only tests or inspects."""
    for row, done, fall in _lowered(fmea, "occurrence"):
        only_detects = (
            "detection_action" in row.cells and "prevention_action" not in row.cells and "action" not in row.cells
        )
        if only_detects or (_only_inspects(row, done) and not has_phrase(done, "managing")):
            yield at(row, f"{fall}, but the action only tests or inspects.", row.revised_occurrence)


@rule(WARNING, "Close it as eliminated, as reduced and verified, or as accepted by management.", {Kind.HAZARD})
def hazard_open(fmea: Subject) -> Iterator[Flag]:
    """A hazard is not closed."""
    for chain in fmea.chains:
        if closing_of(chain[-1]) is None:
            yield at(chain[0], "It is not closed.")
