"""Imports files: one transaction for each document, then one to link them."""

import os
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from fmeagraph.atomic_write import save
from fmeagraph.export.form_file import form_bytes
from fmeagraph.graph.lookup import format_list
from fmeagraph.ingest.columns.column import AmbiguousColumns
from fmeagraph.ingest.files import Source, read_bytes
from fmeagraph.ingest.formats.rdf_file import is_rdf
from fmeagraph.ingest.options import EditPolicy, Options
from fmeagraph.ingest.read_result import Reading
from fmeagraph.ingest.reader import read_documents
from fmeagraph.ingest.sheets import NotAWorksheet, Unreadable
from fmeagraph.model.documents import Content
from fmeagraph.model.errors import BadInput
from fmeagraph.model.progress import steps
from fmeagraph.model.results import Imported
from fmeagraph.model.statuses import ImportOutcome
from fmeagraph.reuse.copies import updates
from fmeagraph.revisions.diff import cells_of, differences
from fmeagraph.revisions.merging import merge
from fmeagraph.revisions.saving import content_at, revised
from fmeagraph.store import Store
from fmeagraph.workflows.importing.document_matching import Recognised, recognise
from fmeagraph.workflows.importing.rdf_import import import_rdf_export
from fmeagraph.workflows.rebuild import save_revision, update_derived_data
from fmeagraph.workflows.state import is_up_to_date, mark_stale

__all__ = ["Author", "import_sources"]

# In a folder, an unreadable file of these types is refused instead of skipped, as it was probably meant for import.
_WORKSHEET_TYPES = {".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv", ".tsv", ".docx", ".md"}


class Author(NamedTuple):
    """Who imports, and why."""

    who: str
    why: str
    links_at_once: bool = False
    """Link in each document's own transaction, so that concurrent readers never have to wait."""


def import_sources(
    store: Store, sources: Sequence[Source], options: Options, author: Author | None, save_form: Path | None
) -> list[Imported]:
    """Import files. Return a result for each document, and for each file that gave no document.

    One bad file does not stop the others. If ``author`` is None, this is a dry run.
    """
    store.exists()  # Raises an error for an unusable repository, before any file is read.
    if save_form and save_form.exists():
        raise BadInput(f"{save_form} exists, and may have been edited. Name another file for the form.")
    results = [
        result for source in steps("Importing", sources) for result in _import_source(store, source, options, author)
    ]
    if author and store.exists() and not store.read(lambda: is_up_to_date(store)):
        store.write(lambda: update_derived_data(store))
    if save_form and any(result.columns for result in results):
        save(save_form, form_bytes(results, options.kind))
    return results


def _import_source(store: Store, source: Source, options: Options, author: Author | None) -> list[Imported]:
    """Read one file and import its documents."""
    file = os.fsencode(source.path.name).decode(errors="replace")
    shown = source.path if source.data is None else Path(file)
    if source.skipped:
        return [Imported(file, ImportOutcome.SKIPPED.value, reason=f"{source.path}: {source.skipped}.")]
    try:
        if is_rdf(source):
            return import_rdf_export(store, source, file, dry_run=author is None)
        readings = read_documents(file, read_bytes(source.path) if source.data is None else source.data, options)
    except Unreadable as error:
        return [Imported(file, _unreadable_outcome(source, error).value, reason=_refusal_message(shown, error))]
    path = Path(os.fsencode(source.path.resolve() if source.data is None else source.path).decode(errors="replace"))
    try:
        found = _import_readings(store, readings, path, options, author)
    except _Conflict as error:
        return [Imported(file, ImportOutcome.REFUSED.value, reason=f"{shown}: {error}")]
    results = []
    for reading, (outcome, document, warnings) in zip(readings, found, strict=True):
        if outcome is ImportOutcome.REVISED and author:
            warnings += store.read(partial(_outdated_copy_warnings, store, document.id))
        results.append(
            Imported(
                file,
                outcome.value,
                document.id,
                document.name,
                reading.kind.value,
                tuple(reading.sheets),
                document.rows,
                warnings=(*reading.warnings, *warnings),
                notes=tuple(reading.notes),
                columns=tuple(reading.columns),
            )
        )
    return results


def _unreadable_outcome(source: Source, error: Unreadable) -> ImportOutcome:
    """Skip an unrelated file that was found in a folder. Refuse any other unreadable file."""
    unrelated = isinstance(error, NotAWorksheet) or source.path.suffix.lower() not in _WORKSHEET_TYPES
    if unrelated and not source.named and not isinstance(error, AmbiguousColumns):
        return ImportOutcome.SKIPPED
    return ImportOutcome.REFUSED


def _import_readings(
    store: Store, readings: Sequence[Reading], path: Path, options: Options, author: Author | None
) -> list[Recognised]:
    """Import the documents of one file, and warn about stored documents that the file no longer contains."""
    previous = []
    if store.exists():
        previous = store.read(lambda: [each for each in store.documents() if each.source == str(path)])
        # Do a dry run first, so that a conflict with edits refuses the file before any of its documents is stored.
        for reading in readings[1:]:
            _import_reading(store, reading, path, readings, options.edits, None)
    found = [_import_reading(store, each, path, readings, options.edits, author) for each in readings]
    if options.sheet is None:
        imported = {each.document.id for each in found}
        for each in previous:
            if each.id not in imported:
                found[0].warnings.append(
                    f"it no longer contains {each.name}, which was kept. To remove it: fmeagraph remove {each.id}"
                )
    return found


def _outdated_copy_warnings(store: Store, source: str) -> list[str]:
    copies = store.documents({each.document for each in updates(store, source)} - {source})
    if not copies:
        return []
    names = ", ".join(each.name for each in copies)
    return [f"its copies are now out of date: {names}. To see the changes: fmeagraph updates"]


class _Conflict(Exception):
    """A file would overwrite edits that were made in the repository."""


def _merge_edits(store: Store, found: Recognised, reading: Reading, edits: str | None) -> Content | None:
    """Return the file's content with the repository's edits applied, or None if there are no edits to apply."""
    old = next(iter(store.documents([found.document.id])), None) if found.outcome is ImportOutcome.REVISED else None
    if old is None or old.base == old.revision:
        return None
    merged, conflicts = merge(content_at(store, old, old.base), content_at(store, old), reading.content())
    if conflicts and edits is None:
        raise _Conflict(
            format_list(f"it conflicts with edits that were made to {old.name} in the repository:", conflicts)
            + "\nChoose which to use: --edits keep, or --edits drop"
        )
    if differences(*([cells_of(each) for each in rows] for rows in (merged.records, reading.records))) or (
        (merged.header, merged.scale) != (reading.header, reading.scale)
    ):
        what = (
            f"were dropped. They are in revision {old.revision}"
            if edits == EditPolicy.DROP
            else "are not in the file, and were kept"
        )
        found.warnings.append(f"edits that were made in the repository {what}. To see them: fmeagraph diff {old.id}")
        return None if edits == EditPolicy.DROP else merged
    return None


def _import_reading(
    store: Store, reading: Reading, path: Path, siblings: Sequence[Reading], edits: str | None, author: Author | None
) -> Recognised:
    """Store one document in its own transaction. If ``author`` is None, only report what would be done."""

    def work() -> Recognised:
        found = recognise(store, reading, path, siblings)
        edited = _merge_edits(store, found, reading, edits)
        if author and found.outcome in (ImportOutcome.ADDED, ImportOutcome.REVISED):
            save_revision(
                store, found.document, reading.records, author.who, author.why or f"imported from {path.name}"
            )
            if edited:
                save_revision(
                    store, revised(found.document, edited), edited.records, author.who, "kept the earlier edits"
                )
        elif (
            author
            and found.outcome is ImportOutcome.UNCHANGED
            and store.documents([found.document.id]) != [found.document]
        ):
            store.update_document(found.document)
            mark_stale(store)  # The new file name may mark the document as obsolete.
        if author and author.links_at_once and not is_up_to_date(store):
            update_derived_data(store)
        return found

    if author is None:
        return store.read(work) if store.exists() else work()
    return store.write(work)


def _refusal_message(path: Path, error: Unreadable) -> str:
    place = f'{path}, sheet "{error.sheet}"' if error.sheet else str(path)
    if isinstance(error, AmbiguousColumns):
        quoted = f'"{path}"' if " " in str(path) else path
        return f"{place}: {error}.\nSpecify which: fmeagraph import {quoted} {error.flags}"
    return f"{place}: {error}."
