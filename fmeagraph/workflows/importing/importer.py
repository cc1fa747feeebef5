"""Imports files: one transaction for each document, then one to link them."""

import os
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from fmeagraph.atomic_write import save
from fmeagraph.export.form_file import form_bytes
from fmeagraph.export.stored_data import import_export
from fmeagraph.graph.lookup import listing
from fmeagraph.ingest.columns.column import Unclear
from fmeagraph.ingest.files import Source, read_bytes
from fmeagraph.ingest.formats.rdf_file import is_rdf
from fmeagraph.ingest.options import Options
from fmeagraph.ingest.reader import read_documents
from fmeagraph.ingest.reading import Reading
from fmeagraph.ingest.sheets import NotAWorksheet, Unreadable
from fmeagraph.model.documents import Content
from fmeagraph.model.errors import BadInput
from fmeagraph.model.progress import steps
from fmeagraph.model.results import Imported
from fmeagraph.reuse.copies import updates
from fmeagraph.revisions.diff import cells_of, differences
from fmeagraph.revisions.merging import merge
from fmeagraph.revisions.saving import content_at, revised
from fmeagraph.store import Store
from fmeagraph.workflows.importing.document_matching import Recognised, recognise
from fmeagraph.workflows.rebuild import catch_up, save_revision
from fmeagraph.workflows.state import is_in_step, mark_behind

__all__ = ["Author", "import_sources"]

# In a folder, a file of one of these types was surely meant to be imported. It is refused, and not just skipped.
_WORKSHEET_TYPES = {".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv", ".tsv", ".docx", ".md"}


class Author(NamedTuple):
    """Who imports, and why."""

    who: str
    why: str
    links_at_once: bool = False
    """Link in each document's own transaction, so that those who read meanwhile never have to wait."""


def import_sources(
    store: Store, sources: Sequence[Source], options: Options, author: Author | None, save_form: Path | None
) -> list[Imported]:
    """A result for each document, and for each file that gave none. One bad file does not stop the rest.

    With no author it is a dry run.
    """
    store.exists()  # A repository that cannot be used is refused before any file is read.
    if save_form and save_form.exists():
        raise BadInput(f"{save_form} exists, and may have been edited. Name another file for the form.")
    results = [result for source in steps("Importing", sources) for result in _import(store, source, options, author)]
    if author and store.exists() and not store.read(lambda: is_in_step(store)):
        store.write(lambda: catch_up(store))
    if save_form and any(result.columns for result in results):
        save(save_form, form_bytes(results, options.kind))
    return results


def _import(store: Store, source: Source, options: Options, author: Author | None) -> Iterator[Imported]:
    file = os.fsencode(source.path.name).decode(errors="replace")
    shown = source.path if source.data is None else Path(file)
    if source.skipped:
        yield Imported(file, "skipped", reason=f"{source.path}: {source.skipped}.")
        return
    try:
        if is_rdf(source):
            yield from import_export(store, source, file, dry_run=author is None)
            return
        readings = read_documents(file, read_bytes(source.path) if source.data is None else source.data, options)
    except Unreadable as error:
        stranger = isinstance(error, NotAWorksheet) or source.path.suffix.lower() not in _WORKSHEET_TYPES
        skipped = stranger and not source.named and not isinstance(error, Unclear)
        yield Imported(file, "skipped" if skipped else "refused", reason=_refusal(shown, error))
        return
    path = Path(os.fsencode(source.path.resolve() if source.data is None else source.path).decode(errors="replace"))
    held = store.read(lambda: [d for d in store.documents() if d.source == str(path)]) if store.exists() else []
    try:
        # A file that conflicts with edits is refused whole, before any of its documents is stored.
        for reading in readings[1:] if store.exists() else ():
            _keep(store, reading, path, readings, options.edits, None)
        found = [_keep(store, each, path, readings, options.edits, author) for each in readings]
    except _Conflict as error:
        yield Imported(file, "refused", reason=f"{shown}: {error}")
        return
    left = [each for each in held if options.sheet is None and all(each.id != new.document.id for new in found)]
    for each in left:
        found[0].warnings.append(
            f"it no longer holds {each.name}, which was kept. If it should go: fmeagraph remove {each.id}"
        )
    for reading, (outcome, document, warnings) in zip(readings, found, strict=True):
        if outcome == "revised" and author and (behind := store.read(partial(_behind, store, document.id))):
            warnings.append(f"its copies are now behind: {', '.join(behind)}. To see by what: fmeagraph updates")
        yield Imported(
            *(file, outcome, document.id, document.name, reading.kind.value, tuple(reading.sheets), document.rows),
            warnings=(*reading.warnings, *warnings),
            notes=tuple(reading.notes),
            columns=tuple(reading.columns),
        )


def _behind(store: Store, source: str) -> list[str]:
    return [each.name for each in store.documents({each.document for each in updates(store, source)} - {source})]


class _Conflict(Exception):
    """A file would overwrite edits that were made in the repository."""


def _with_edits(store: Store, found: Recognised, reading: Reading, edits: str | None) -> Content | None:
    """The file's content with the stored document's edits made to it again, if any are still to be made."""
    old = next(iter(store.documents([found.document.id])), None) if found.outcome == "revised" else None
    if old is None or old.base == old.revision:
        return None
    merged, conflicts = merge(content_at(store, old, old.base), content_at(store, old), reading.content())
    if conflicts and edits is None:
        raise _Conflict(
            listing(f"it conflicts with edits that were made to {old.name} in the repository:", conflicts)
            + "\nSay which should stand: --edits keep, or --edits drop"
        )
    if differences(*([cells_of(each) for each in rows] for rows in (merged.records, reading.records))) or (
        (merged.header, merged.scale) != (reading.header, reading.scale)
    ):
        what = (
            f"were dropped. They are in revision {old.revision}"
            if edits == "drop"
            else "are not in the file, and were kept"
        )
        found.warnings.append(f"edits that were made in the repository {what}. To see them: fmeagraph diff {old.id}")
        return None if edits == "drop" else merged
    return None


def _keep(
    store: Store, reading: Reading, path: Path, siblings: Sequence[Reading], edits: str | None, author: Author | None
) -> Recognised:
    """Store a document. With nobody to do it, only say what would be done."""

    def keep() -> Recognised:
        found = recognise(store, reading, path, siblings)
        edited = _with_edits(store, found, reading, edits)
        if author and found.outcome in ("added", "revised"):
            save_revision(
                store, found.document, reading.records, author.who, author.why or f"imported from {path.name}"
            )
            if edited:
                save_revision(
                    store, revised(found.document, edited), edited.records, author.who, "kept the earlier edits"
                )
        elif author and found.outcome == "unchanged" and store.documents([found.document.id]) != [found.document]:
            store.update_document(found.document)
            mark_behind(store)  # Its new file name may say that it is obsolete.
        if author and author.links_at_once and not is_in_step(store):
            catch_up(store)
        return found

    if author is None:
        return store.read(keep) if store.exists() else keep()
    return store.write(keep)


def _refusal(path: Path, error: Unreadable) -> str:
    place = f'{path}, sheet "{error.sheet}"' if error.sheet else str(path)
    if isinstance(error, Unclear):
        quoted = f'"{path}"' if " " in str(path) else path
        return f"{place}: {error}.\nSay which: fmeagraph import {quoted} {error.flags}"
    return f"{place}: {error}."
