"""Making and changing documents in the repository.

Each change is a revision, with its reason as ``why``. With ``based_on``, it raises ``Stale`` unless the document is
still at that revision.
"""

from collections.abc import Callable, Iterable, Mapping

from fmeagraph.api.base import Base
from fmeagraph.model.documents import Content, Kind, parse_kind
from fmeagraph.model.errors import BadInput, Stale
from fmeagraph.model.results import DocumentInfo, Edited

__all__ = ["Editing", "Rows", "rows_in"]

Rows = int | str | Iterable[int | str]


def rows_in(rows: Rows) -> list[int | str]:
    """One row or several."""
    return [rows] if isinstance(rows, int | str) else list(rows)


class Editing(Base):
    """See ``Repository``."""

    def _edit(self, document: str, change: Callable[[Content], Content], why: str, based_on: int | None) -> Edited:
        from fmeagraph.graph.refs import document_info
        from fmeagraph.revisions.history import diff
        from fmeagraph.revisions.saving import content_at, revise

        def work() -> Edited:
            old = self._document(document)
            if based_on not in (None, old.revision):
                last = self._store.revisions(old.id)[-1]
                raise Stale(
                    f"{old.name} is now at revision {old.revision} ({last.who}: {last.why}), and not {based_on}."
                )
            new = revise(self._store, old, change(content_at(self._store, old)), self._user, why)
            return Edited(document_info(new), diff(self._store, new, old.revision, None))

        return self._write(work)

    def new(
        self,
        subject: str = "",
        *,
        kind: str | None = None,
        source: str | None = None,
        number: str = "",
        part_number: str = "",
        programme: str = "",
        scale: str = "",
        why: str = "",
    ) -> DocumentInfo:
        """Start an empty document of a ``kind``, or a copy of a ``source``, whose later changes ``updates`` offers."""
        from fmeagraph.graph.refs import document_info
        from fmeagraph.reuse.copies import copy_document, start_document

        given = {
            "subject": subject,
            "number": number,
            "part_number": part_number,
            "programme": programme,
            "scale": scale,
        }
        header, store = {name: text for name, text in given.items() if text.strip()}, self._store
        if source and (kind or scale):
            raise BadInput("A copy has its source's kind and scale. Give --from, or --kind and --scale.")
        if source:
            return document_info(
                self._write(lambda: copy_document(store, self._document(source), header, self._user, why))
            )
        start = start_document(store, parse_kind(kind or "design"), header, self._scales())
        return document_info(self._write(lambda: start(self._user, why), create=True))

    def add_row(
        self,
        document: str,
        cells: Mapping[str, object],
        *,
        after: int | str | None = None,
        why: str = "",
        based_on: int | None = None,
    ) -> Edited:
        """Add a row: a chain, an item, a step, an interface or whatever the document lists. ``cells`` are by meaning.

        ``after`` a row, it continues that row's item and function, and its mode unless it has one of its own.
        """
        from fmeagraph.editing.rows import add_row

        return self._edit(document, lambda content: add_row(content, cells, after), why or "added a row", based_on)

    def change_rows(
        self, document: str, rows: Rows, cells: Mapping[str, object], *, why: str = "", based_on: int | None = None
    ) -> Edited:
        """Set cells in some rows. None clears a cell, and a name such as "prevention+" adds an entry to one."""
        from fmeagraph.editing.rows import change_rows

        why = why or f"changed {', '.join(cells)}"
        return self._edit(document, lambda content: change_rows(content, rows_in(rows), cells), why, based_on)

    def remove_rows(self, document: str, rows: Rows, *, why: str = "", based_on: int | None = None) -> Edited:
        """Take rows out."""
        from fmeagraph.editing.rows import remove_rows

        return self._edit(
            document, lambda content: remove_rows(content, rows_in(rows)), why or "removed rows", based_on
        )

    def rename(
        self, document: str, field: str, old: str, new: str, *, why: str = "", based_on: int | None = None
    ) -> Edited:
        """Reword an item, step, function, failure or control in every row that has it."""
        from fmeagraph.editing.rows import rename

        return self._edit(
            document, lambda content: rename(content, field, old, new), why or f'renamed "{old}"', based_on
        )

    def drop(self, document: str, field: str, text: str, *, why: str = "", based_on: int | None = None) -> Edited:
        """Take out an item, step, function or mode with its rows, or anything else from the cells that have it."""
        from fmeagraph.editing.rows import drop

        return self._edit(document, lambda content: drop(content, field, text), why or f'dropped "{text}"', based_on)

    def change_header(
        self, document: str, fields: Mapping[str, object], *, why: str = "", based_on: int | None = None
    ) -> Edited:
        """Set fields of the title block, the ``scale`` among them."""
        from fmeagraph.editing.validation import with_header

        why = why or "changed the header"
        return self._edit(document, lambda content: with_header(content, fields, self._scales()), why, based_on)

    def add_action(
        self,
        document: str,
        row: int | str,
        text: str,
        *,
        owner: str = "",
        target_date: str = "",
        based_on: int | None = None,
    ) -> Edited:
        """Recommend an action on a row. If it has one, this is a further round, in a row of its own."""
        from fmeagraph.editing.actions import add_action

        return self._edit(document, lambda c: add_action(c, row, text, owner, target_date), "added an action", based_on)

    def update_action(
        self,
        document: str,
        row: int | str,
        *,
        owner: str | None = None,
        target_date: str | None = None,
        status: str | None = None,
        taken: str | None = None,
        completion_date: str | None = None,
        severity: float | None = None,
        occurrence: float | None = None,
        detection: float | None = None,
        based_on: int | None = None,
    ) -> Edited:
        """Say how a row's action stands, what was ``taken``, and the revised ratings."""
        from fmeagraph.editing.actions import update_action

        cells = {
            "owner": owner,
            "target_date": target_date,
            "status": status,
            "action_taken": taken,
            "completion_date": completion_date,
            **_revised(severity, occurrence, detection),
        }
        return self._edit(document, lambda content: update_action(content, row, cells), "updated an action", based_on)

    def close_hazard(
        self,
        document: str,
        row: int | str,
        how: str,
        *,
        evidence: str = "",
        by: str = "",
        severity: float | None = None,
        occurrence: float | None = None,
        based_on: int | None = None,
    ) -> Edited:
        """Close a hazard as ``eliminated``, as ``reduced`` to lower ratings, or as ``accepted`` ``by`` a manager."""
        from fmeagraph.editing.actions import close_hazard

        revised = _revised(severity, occurrence, None)
        return self._edit(
            document, lambda c: close_hazard(c, row, how, evidence, by, revised), f"closed a hazard as {how}", based_on
        )

    def draft(self, kind: str, document: str | None = None) -> DocumentInfo:
        """Draft a ``control-plan`` from a PFMEA, or a ``verification-plan`` from a DFMEA.

        With ``pfmea``, draft rows for the missing special characteristics, into a PFMEA or else a new one.
        """
        from fmeagraph.graph.refs import document_info
        from fmeagraph.reuse.drafts import draft_plan, draft_rows
        from fmeagraph.settings import symbols_of

        wanted, store = parse_kind(kind), self._store
        if wanted is Kind.PROCESS:
            return document_info(
                self._write(
                    lambda: draft_rows(
                        store, self._document(document) if document else None, self._coverage_check(), self._user
                    )
                )
            )
        if wanted not in (Kind.CONTROL_PLAN, Kind.VERIFICATION_PLAN) or not document:
            raise BadInput("Use one of: draft control-plan PFMEA, draft verification-plan DFMEA, draft pfmea [PFMEA]")
        return document_info(
            self._write(lambda: draft_plan(store, wanted, self._document(document), symbols_of(store), self._user))
        )

    def complete(self, document: str, rows: Rows = (), *, based_on: int | None = None) -> Edited:
        """Take the draft mark off some rows, or all. From then on they count."""
        from fmeagraph.reuse.drafts import completed

        return self._edit(document, lambda content: completed(content, rows_in(rows)), "completed draft rows", based_on)


def _revised(*ranks: float | None) -> dict[str, str | None]:
    names = ("revised_severity", "revised_occurrence", "revised_detection")
    return {name: None if rank is None else f"{rank:g}" for name, rank in zip(names, ranks, strict=True)}
