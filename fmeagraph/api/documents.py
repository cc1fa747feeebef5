"""Documents: bringing them in, looking at them, and writing them out."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from fmeagraph.api.base import Base, PathLike
from fmeagraph.model.documents import FMEA_KINDS
from fmeagraph.model.errors import BadInput, FilesRefused
from fmeagraph.model.results import (
    Connection,
    Details,
    DocumentInfo,
    Exported,
    Imported,
    ItemTree,
    Row,
    Setting,
    Worksheet,
)

__all__ = ["Documents"]


class Documents(Base):
    """See ``Repository``."""

    def import_files(
        self,
        paths: PathLike | Iterable[PathLike],
        *,
        kind: str | None = None,
        columns: Mapping[str, str] | None = None,
        form: PathLike | None = None,
        sheet: str | None = None,
        encoding: str | None = None,
        dates: str | None = None,
        scale: str | None = None,
        edits: str | None = None,
        why: str = "",
        dry_run: bool = False,
        save_form: PathLike | None = None,
    ) -> list[Imported]:
        """Import files and folders, and link what they hold.

        ``columns`` gives letters by meaning, as in ``{"severity": "F"}``. ``save_form`` names a new file, to which
        the headings are written as they were understood. ``edits`` is ``keep`` or ``drop``, for a file that conflicts
        with edits made in the repository. If any file is refused, the others are still imported, and
        ``FilesRefused`` is then raised with all the results.
        """
        from fmeagraph.ingest.files import find_sources
        from fmeagraph.ingest.options import parse_options
        from fmeagraph.workflows.importing.importer import Author, import_sources

        with self._lock:
            own_form, saved = (Path(each).expanduser() if each else None for each in (form, save_form))
            options = parse_options(kind, columns, own_form, sheet, encoding, dates, scale, edits, self._scales())
            sources = find_sources([paths] if isinstance(paths, str | os.PathLike) else paths)
            results = import_sources(self._store, sources, options, None if dry_run else Author(self._user, why), saved)
        return _checked(results)

    def import_data(
        self,
        name: str,
        data: bytes,
        *,
        revises: str | None = None,
        kind: str | None = None,
        columns: Mapping[str, str] | None = None,
        form: PathLike | None = None,
        sheet: str | None = None,
        encoding: str | None = None,
        dates: str | None = None,
        scale: str | None = None,
        edits: str | None = None,
        why: str = "",
        dry_run: bool = False,
    ) -> list[Imported]:
        """Import one file's content, as ``import_files`` would the file.

        It has no path to be known by, so if it has no number and subject, name the document that it ``revises``.
        """
        from fmeagraph.ingest.files import uploaded
        from fmeagraph.ingest.options import parse_options
        from fmeagraph.workflows.importing.importer import Author, import_sources

        with self._lock:
            options = parse_options(
                kind, columns, Path(form) if form else None, sheet, encoding, dates, scale, edits, self._scales()
            )
            source = uploaded(name, data, self._read(lambda: self._document(revises).source) if revises else "")
            return _checked(
                import_sources(self._store, [source], options, None if dry_run else Author(self._user, why, True), None)
            )

    def worksheet(self, document: str, *, layout: str | None = None) -> Worksheet:
        """Any document as the cells of its form, which for an FMEA is ``classic`` or ``aiag-vda``."""
        from fmeagraph.export.worksheet import worksheet

        return self._read(lambda: worksheet(self._store, self._document(document), layout))

    def interfaces(self) -> list[Connection]:
        """Every interface between two items."""
        from fmeagraph.structure.interfaces import connections

        return self._read(lambda: connections(self._store))

    def documents(self) -> list[DocumentInfo]:
        """Every document."""
        from fmeagraph.graph.refs import document_info

        return [document_info(each) for each in self._read(self._store.documents)]

    def items(self) -> list[ItemTree]:
        """The hierarchy of items, depth first."""
        from fmeagraph.search.details import item_tree
        from fmeagraph.structure.hierarchy import structure_of

        return self._read(lambda: item_tree(structure_of(self._store)))

    def show(self, what: str) -> Details:
        """What is known of a document, item, step or failure."""
        from fmeagraph.search.details import details

        return self._read(lambda: details(self._store, what))

    def rows(self, document: str | None = None) -> list[Row]:
        """The analysis rows of one FMEA, or of all."""
        from fmeagraph.graph.lookup import find_document
        from fmeagraph.graph.rows import rows_of

        def work() -> list[Row]:
            found = self._store.documents() if document is None else [find_document(self._store, document)]
            if document is not None and found[0].kind not in FMEA_KINDS:
                raise BadInput(f"{found[0].name} is not an FMEA. To see its lines: fmeagraph show {found[0].id}")
            return [row for each in found if each.kind in FMEA_KINDS for row in rows_of(self._store, each)]

        return self._read(work)

    def remove(self, document: str) -> DocumentInfo:
        """Remove a document and its revisions. Decisions on its links hold again if it is imported again."""
        from fmeagraph.graph.lookup import find_document
        from fmeagraph.graph.refs import document_info
        from fmeagraph.workflows.rebuild import remove_document

        def work() -> DocumentInfo:
            found = find_document(self._store, document)
            remove_document(self._store, found.id)
            return document_info(found)

        return self._write(work)

    def export(
        self, to: PathLike, document: str | None = None, *, layout: str | None = None, force: bool = False
    ) -> Exported:
        """Write one document, or all, to an .xlsx, .csv, .json, .ttl, .jsonld or .graphml file.

        An FMEA's ``layout`` is ``classic`` or ``aiag-vda``; by default it is the one that it came in.
        """
        from fmeagraph.export.documents import export_documents

        return self._read(lambda: export_documents(self._store, document, Path(to).expanduser(), layout, force))

    def template(self, kind: str, to: PathLike, *, layout: str | None = None, force: bool = False) -> Exported:
        """Write a blank form of one kind of document to an .xlsx or .csv file."""
        from fmeagraph.export.documents import export_template

        return export_template(kind, Path(to).expanduser(), layout, force)

    def settings(self) -> list[Setting]:
        """The thesaurus, the symbols, the scales and the sentence model that are in use."""
        from fmeagraph.settings import settings_of

        return self._read(lambda: settings_of(self._store))

    def use(self, what: str, path: PathLike | None) -> list[Setting]:
        """Extend the ``thesaurus``, replace the ``symbols``, add ``scales``, or use a ``model``. None undoes that."""
        from fmeagraph.settings import change_setting, settings_of
        from fmeagraph.workflows.rebuild import catch_up, rebuild

        with self._lock:
            self._searcher = None
            self._store.read(lambda: None)

            # Not through _write: catching up first would need the very model that may be missing.
            def work() -> list[Setting]:
                change_setting(self._store, what, None if path is None else Path(path).expanduser(), self._user)
                if what == "model":
                    rebuild(self._store)
                catch_up(self._store)
                return settings_of(self._store)

            return self._store.write(work)


def _checked(results: list[Imported]) -> list[Imported]:
    if refused := [each.reason or "" for each in results if each.outcome == "refused"]:
        raise FilesRefused("\n".join(refused), results)
    if all(each.outcome == "skipped" for each in results):
        raise FilesRefused("Nothing was imported: none of the files is a worksheet.", results)
    return results
