"""Creates and edits documents in the repository.

Each edit is saved as a new revision, with ``why`` as its reason. If ``based_on`` is given and the document is no longer
at that revision, the edit raises ``Stale``.
"""

from collections.abc import Callable, Iterable, Mapping

from fmeagraph.api.base import Base
from fmeagraph.model.documents import Content
from fmeagraph.model.errors import BadInput, Stale
from fmeagraph.model.registry import Kind, parse_kind
from fmeagraph.model.results import DocumentInfo, Edited

__all__ = ["Editing"]

Rows = int | str | Iterable[int | str]


def _row_list(rows: Rows) -> list[int | str]:
    """Return one row or several as a list."""
    return [rows] if isinstance(rows, int | str) else list(rows)


class Editing(Base):
    """The methods of ``Repository`` that create and edit documents."""

    def _edit(self, document: str, change: Callable[[Content], Content], why: str, based_on: int | None) -> Edited:
        """Apply ``change`` to a document's content, and save the result as a new revision."""
        from fmeagraph.graph.refs import document_info
        from fmeagraph.revisions.history import diff
        from fmeagraph.revisions.saving import content_at, revise

        def work() -> Edited:
            old = self._document(document)
            if based_on not in (None, old.revision):
                last = self._store.revisions(old.id)[-1]
                raise Stale(
                    f"{old.name} is now at revision {old.revision} ({last.who}: {last.why}), "
                    f"but this edit is based on revision {based_on}. Check the current revision, then edit again."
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
        """Create an empty document, or a copy of another document.

        ``updates`` lists later changes to the source of a copy. An empty document creates the repository if it does not
        exist.

        Args:
            subject: The item, process or machine that the document is about. Only a copy can leave it out.
            kind: The kind of an empty document, such as ``process``. The default is ``design``.
            source: The id, number or name of the document to copy.
            number: The document's number. The default is the first free one of NEW-1, NEW-2 and so on.
            part_number: The subject's part number.
            programme: The programme or model year.
            scale: The rating scale of an empty FMEA: a name from ``scales``, or a range such as ``1-5``. The default is
                the J1739 scale for its kind.
            why: The reason to record in the document's history.

        Returns:
            The new document.

        Raises:
            BadInput: The subject is missing, the kind or scale is not known or is given with ``source``, or a document
                of this kind already has this number and subject.
            NotFound: No document matches ``source``.
            Ambiguous: Several documents match ``source``.
            StoreError: The repository cannot be written, or is missing when ``source`` is given.

        Example:
            >>> repo.new("Parking brake", kind="design", number="DF-200").name
            'DF-200 Parking brake'
            >>> repo.new("Truck piston", source="DF-112").rows
            8
        """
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
        save = start_document(store, parse_kind(kind or "design"), header, self._scales())
        return document_info(self._write(lambda: save(self._user, why), create=True))

    def add_row(
        self,
        document: str,
        cells: Mapping[str, object],
        *,
        after: int | str | None = None,
        why: str = "",
        based_on: int | None = None,
    ) -> Edited:
        """Add a row to a document: a failure chain, an item, a step, an interface or any other line.

        Args:
            document: The document's id, number or name.
            cells: The values by field, such as ``{"mode": "Seal leaks", "severity": 8}``.
            after: The number of the row to put it after. The new row continues that row's item and function, and also
                its mode unless ``cells`` has one. The default is the end of the document.
            why: The reason to record in the document's history.
            based_on: The revision that you are editing. The edit is refused if that is not the current revision.

        Returns:
            The document after the edit, and what changed.

        Raises:
            BadInput: A value is not valid, or the row lacks a field that it needs.
            NotFound: The document, a field or the row ``after`` is not found.
            Ambiguous: Several documents match, or several sheets have the row number.
            Stale: ``based_on`` is not the current revision.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> edited = repo.add_row("DF-112", {"cause": "Tool marks on the skirt", "occurrence": 2}, after=9)
            >>> [(each.type, each.text, each.cause) for each in edited.changes.rows]
            [('added', 'Piston scores the seal lip', 'Tool marks on the skirt')]
        """
        from fmeagraph.editing.rows import add_row

        return self._edit(document, lambda content: add_row(content, cells, after), why or "added a row", based_on)

    def change_rows(
        self, document: str, rows: Rows, cells: Mapping[str, object], *, why: str = "", based_on: int | None = None
    ) -> Edited:
        """Set cells in one or more rows.

        Args:
            document: The document's id, number or name.
            rows: A row number, or several. If several sheets have a number, add the sheet's name, as in ``Sheet2:7``.
            cells: The new values by field. None or empty text clears a cell. A field that ends with +, such as
                ``prevention+``, adds an entry to the cell.
            why: The reason to record in the document's history.
            based_on: The revision that you are editing. The edit is refused if that is not the current revision.

        Returns:
            The document after the edit, and what changed.

        Raises:
            BadInput: ``cells`` is empty, a value is not valid, or a row would lack a field that it needs.
            NotFound: The document, a row or a field is not found.
            Ambiguous: Several documents match, or several sheets have the row number.
            Stale: ``based_on`` is not the current revision.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> edited = repo.change_rows("DF-112", 9, {"occurrence": 2}, why="New grinder", based_on=1)
            >>> edited.document.revision, edited.changes.rows[0].cells[0]
            (2, CellChange(name='occurrence', before='3', after='2'))
        """
        from fmeagraph.editing.rows import change_rows

        why = why or f"changed {', '.join(cells)}"
        return self._edit(document, lambda content: change_rows(content, _row_list(rows), cells), why, based_on)

    def remove_rows(self, document: str, rows: Rows, *, why: str = "", based_on: int | None = None) -> Edited:
        """Remove rows from a document. The other rows keep their numbers.

        Args:
            document: The document's id, number or name.
            rows: A row number, or several. If several sheets have a number, add the sheet's name, as in ``Sheet2:7``.
            why: The reason to record in the document's history.
            based_on: The revision that you are editing. The edit is refused if that is not the current revision.

        Returns:
            The document after the edit, and what changed.

        Raises:
            BadInput: A row of a BOM has parts under it that are not removed with it.
            NotFound: The document or a row is not found.
            Ambiguous: Several documents match, or several sheets have the row number.
            Stale: ``based_on`` is not the current revision.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> [(each.type, each.text) for each in repo.remove_rows("DF-112", 13).changes.rows]
            [('removed', 'Cracked')]
        """
        from fmeagraph.editing.rows import remove_rows

        return self._edit(
            document, lambda content: remove_rows(content, _row_list(rows)), why or "removed rows", based_on
        )

    def rename(
        self, document: str, field: str, old: str, new: str, *, why: str = "", based_on: int | None = None
    ) -> Edited:
        """Reword an item, step, function, failure or control in every row of a document.

        Args:
            document: The document's id, number or name.
            field: The field that contains the text, such as ``item``, ``mode`` or ``prevention``.
            old: The current text.
            new: The new text.
            why: The reason to record in the document's history.
            based_on: The revision that you are editing. The edit is refused if that is not the current revision.

        Returns:
            The document after the edit, and what changed.

        Raises:
            BadInput: The new text is empty or not valid, or would make a row invalid.
            NotFound: The document, the field or the old text is not found.
            Ambiguous: Several documents match.
            Stale: ``based_on`` is not the current revision.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> repo.rename("DF-112", "prevention", "Buckling analysis", "FE buckling analysis").changes.rows[0].cells
            (CellChange(name='prevention', before='Buckling analysis', after='FE buckling analysis'),)
        """
        from fmeagraph.editing.rows import rename

        return self._edit(
            document, lambda content: rename(content, field, old, new), why or f'renamed "{old}"', based_on
        )

    def drop(self, document: str, field: str, text: str, *, why: str = "", based_on: int | None = None) -> Edited:
        """Remove some text from every row of a document.

        For an item, step, function or mode, its rows are removed. Other text is removed only from its cells.

        Args:
            document: The document's id, number or name.
            field: The field that contains the text, such as ``item``, ``mode`` or ``prevention``.
            text: The text to remove.
            why: The reason to record in the document's history.
            based_on: The revision that you are editing. The edit is refused if that is not the current revision.

        Returns:
            The document after the edit, and what changed.

        Raises:
            BadInput: The field cannot be edited, or a row or the BOM would become invalid.
            NotFound: The document, the field or the text is not found.
            Ambiguous: Several documents match.
            Stale: ``based_on`` is not the current revision.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> edited = repo.drop("DF-112", "mode", "Piston seizes in the bore")
            >>> [(each.type, each.row) for each in edited.changes.rows]
            [('removed', 11), ('removed', 12)]
        """
        from fmeagraph.editing.rows import drop

        return self._edit(document, lambda content: drop(content, field, text), why or f'dropped "{text}"', based_on)

    def change_header(
        self, document: str, fields: Mapping[str, object], *, why: str = "", based_on: int | None = None
    ) -> Edited:
        """Set fields of a document's title block.

        Args:
            document: The document's id, number or name.
            fields: The new values by field, such as ``number``, ``programme``, ``team`` or ``scale``. None or empty
                text clears a field.
            why: The reason to record in the document's history.
            based_on: The revision that you are editing. The edit is refused if that is not the current revision.

        Returns:
            The document after the edit, and what changed.

        Raises:
            BadInput: A date or the scale is not valid, or another document of this kind has the new number and subject.
            NotFound: The document or a field is not found.
            Ambiguous: Several documents match.
            Stale: ``based_on`` is not the current revision.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> repo.change_header("DF-112", {"programme": "C6 estate"}).changes.header
            (CellChange(name='programme', before='C5 saloon, 2027', after='C6 estate'),)
        """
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
        """Add a recommended action to a row.

        If the row already has an action, a new row repeats the chain for another round of action.

        Args:
            document: The document's id, number or name.
            row: The row number. If several sheets have it, add the sheet's name, as in ``Sheet2:7``.
            text: What is to be done.
            owner: Who is responsible.
            target_date: When it is due, such as ``2027-03-31``.
            based_on: The revision that you are editing. The edit is refused if that is not the current revision.

        Returns:
            The document after the edit, and what changed.

        Raises:
            BadInput: The text is empty, the date is not valid, or the row has no failure mode.
            NotFound: The document or the row is not found.
            Ambiguous: Several documents match, or several sheets have the row number.
            Stale: ``based_on`` is not the current revision.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> edited = repo.add_action("DF-112", 16, "Deepen the groove", owner="Tool room", target_date="2027-03-31")
            >>> [(each.text, each.status) for each in repo.actions(owner="Tool room")]
            [('Deepen the groove', 'open')]
        """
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
        """Update the action on a row. Values that are not given stay as they are.

        Args:
            document: The document's id, number or name.
            row: The row number. If several sheets have it, add the sheet's name, as in ``Sheet2:7``.
            owner: Who is responsible.
            target_date: When it is due, such as ``2027-03-31``.
            status: ``open``, ``complete_drafts`` or ``cancelled``.
            taken: What was done. This also completes the action today, unless the status or the date is given.
            completion_date: When it was completed. It cannot be in the future.
            severity: The revised severity.
            occurrence: The revised occurrence.
            detection: The revised detection.
            based_on: The revision that you are editing. The edit is refused if that is not the current revision.

        Returns:
            The document after the edit, and what changed.

        Raises:
            BadInput: The row has no action, no value is given, or a status, date or rating is not valid.
            NotFound: The document or the row is not found.
            Ambiguous: Several documents match, or several sheets have the row number.
            Stale: ``based_on`` is not the current revision.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> edited = repo.update_action("DF-112", 11, taken="Nitrocarburised piston released", occurrence=2)
            >>> [(each.status, each.occurrence, each.revised_occurrence) for each in repo.actions("DF-112")]
            [('completed', 4, 2)]
        """
        from fmeagraph.editing.actions import update_action

        cells = {
            "owner": owner,
            "target_date": target_date,
            "status": status,
            "action_taken": taken,
            "completion_date": completion_date,
            **_revised_cells(severity, occurrence, detection),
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
        """Close a hazard in a hazard analysis.

        Args:
            document: The document's id, number or name.
            row: The row number. If several sheets have it, add the sheet's name, as in ``Sheet2:7``.
            how: ``eliminated``, ``reduced`` or ``accepted``.
            evidence: The change that eliminated it, how the reduction was verified, or why it was accepted. It is
                required.
            by: Who closed it. For ``accepted`` this is required, and is the manager who accepted it.
            severity: The revised severity. For ``reduced``, severity x occurrence must become lower.
            occurrence: The revised occurrence.
            based_on: The revision that you are editing. The edit is refused if that is not the current revision.

        Returns:
            The document after the edit, and what changed.

        Raises:
            BadInput: The row is not a hazard, ``how`` or a rating is not valid, a required value is missing, or a
                reduced hazard is not rated lower.
            NotFound: The document or the row is not found.
            Ambiguous: Several documents match, or several sheets have the row number.
            Stale: ``based_on`` is not the current revision.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> edited = repo.close_hazard("HA-100", 6, "reduced", evidence="Drag test passed", occurrence=0.002)
            >>> [(each.closed, each.index, each.revised_index) for each in repo.hazards() if each.hazard.row == 6]
            [('reduced', 6, 3)]
        """
        from fmeagraph.editing.actions import close_hazard

        revised = _revised_cells(severity, occurrence, None)
        return self._edit(
            document, lambda c: close_hazard(c, row, how, evidence, by, revised), f"closed a hazard as {how}", based_on
        )

    def draft(self, kind: str, document: str | None = None) -> DocumentInfo:
        """Draft a control plan, a verification plan, or PFMEA rows for missing special characteristics.

        Draft rows do not count in traces or coverage until ``complete`` is called.

        Args:
            kind: ``control-plan``, ``verification-plan`` or ``pfmea``.
            document: The PFMEA to draft a control plan from, or the DFMEA to draft a verification plan from. For
                ``pfmea``, it is the PFMEA to add the rows to, and the default is a new one.

        Returns:
            The document that contains the draft rows.

        Raises:
            BadInput: The kind cannot be drafted, the document is missing or of the wrong kind, or there is nothing to
                draft.
            NotFound: No document matches.
            Ambiguous: Several documents match.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> plan = repo.draft("verification-plan", "DF-112")
            >>> plan.kind, repo.worksheet(plan.id).lines[4].cells["test"]
            ('verification-plan', 'Drag test at 200 C')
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
        """Remove the draft mark from rows, so that they count like any other row.

        Args:
            document: The document's id, number or name.
            rows: A row number, or several. The default is all draft rows.
            based_on: The revision that you are editing. The edit is refused if that is not the current revision.

        Returns:
            The document after the edit, and what changed.

        Raises:
            BadInput: A row is not a draft or still lacks a required field, or the document has no draft rows.
            NotFound: The document or a row is not found.
            Ambiguous: Several documents match, or several sheets have the row number.
            Stale: ``based_on`` is not the current revision.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> pfmea = repo.draft("pfmea", "PF-210")
            >>> (row,) = [each.row for each in repo.rows(pfmea.id) if each.draft]
            >>> cells = {"step": "Check castings", "mode": "Low nodularity", "cause": "Magnesium fade"}
            >>> edited = repo.change_rows(pfmea.id, row, cells | {"occurrence": 3, "detection": 4})
            >>> edited = repo.complete(pfmea.id)
            >>> [(each.mode, each.draft) for each in repo.rows(pfmea.id) if each.row == row]
            [('Low nodularity', False)]
        """
        from fmeagraph.reuse.drafts import complete_drafts

        return self._edit(
            document, lambda content: complete_drafts(content, _row_list(rows)), "completed draft rows", based_on
        )


def _revised_cells(*ranks: float | None) -> dict[str, str | None]:
    """Return the cells for a revised severity, occurrence and detection, in that order."""
    names = ("revised_severity", "revised_occurrence", "revised_detection")
    return {name: None if rank is None else f"{rank:g}" for name, rank in zip(names, ranks, strict=True)}
