"""Imports, lists, shows and exports documents, and changes a repository's settings."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from fmeagraph.api.base import Base, PathLike
from fmeagraph.model.errors import BadInput, FilesRefused
from fmeagraph.model.registry import FMEA_KINDS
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
from fmeagraph.model.statuses import ImportOutcome

__all__ = ["Documents"]


class Documents(Base):
    """The methods of ``Repository`` for documents and settings."""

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
        """Import files and folders, and link their failures to the other documents.

        A file that was imported before, and has changed, becomes a new revision of its document. The repository is
        created if it does not exist.

        Args:
            paths: A file or folder, or several. Folders are searched with their subfolders.
            kind: The kind of document, such as ``design``, ``process`` or ``bom``. By default it is detected.
            columns: Column letters by field, such as ``{"severity": "F"}``, where the headings are not clear.
            form: A TOML file that gives the meanings of your company's headings.
            sheet: The name of the only sheet to read. The default is all sheets.
            encoding: The encoding of a text file, such as ``cp1250``. By default it is detected.
            dates: ``day-first`` or ``month-first``, for dates such as 03/04/2027.
            scale: The rating scale: a name from ``scales``, or a range such as ``1-5``.
            edits: ``keep`` or ``drop``: what to do with edits made in the repository that conflict with a file. By
                default such a file is refused.
            why: The reason to record in the document's history.
            dry_run: Read the files and return the results, but store nothing.
            save_form: A new TOML file to write, with the headings as they were understood. Edit it and use it as
                ``form``.

        Returns:
            One result for each document, and one for each file that contained no document.

        Raises:
            FilesRefused: A file was refused, or none was a worksheet. The other files are still imported, and the
                error's ``results`` has all the results.
            BadInput: A path does not exist, the folder is empty, an option is not valid, or ``save_form`` already
                exists.
            StoreError: The repository cannot be read or written.

        Example:
            >>> with fmeagraph.open("piston.db") as new:
            ...     (result,) = new.import_files(WORKSHEETS / "DFMEA Piston.csv")
            >>> result.outcome, result.name, result.kind, result.rows
            ('added', 'DF-112 Piston', 'design', 8)
        """
        from fmeagraph.ingest.files import find_sources
        from fmeagraph.ingest.options import parse_options
        from fmeagraph.workflows.importing.importer import Author, import_sources

        with self._lock:
            form_path, save_path = (Path(each).expanduser() if each else None for each in (form, save_form))
            options = parse_options(kind, columns, form_path, sheet, encoding, dates, scale, edits, self._scales())
            sources = find_sources([paths] if isinstance(paths, str | os.PathLike) else paths)
            author = None if dry_run else Author(self._user, why)
            results = import_sources(self._store, sources, options, author, save_path)
        return _raise_if_refused(results)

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
        r"""Import one file from its bytes, such as an upload. Otherwise this works like ``import_files``.

        Args:
            name: The file's name.
            data: The file's content.
            revises: The document that this file is a new revision of. It is needed if the title block has no number and
                subject, because there is no path to recognise the file by.
            kind: The kind of document, such as ``design``, ``process`` or ``bom``. By default it is detected.
            columns: Column letters by field, such as ``{"severity": "F"}``, where the headings are not clear.
            form: A TOML file that gives the meanings of your company's headings.
            sheet: The name of the only sheet to read. The default is all sheets.
            encoding: The encoding of a text file, such as ``cp1250``. By default it is detected.
            dates: ``day-first`` or ``month-first``, for dates such as 03/04/2027.
            scale: The rating scale: a name from ``scales``, or a range such as ``1-5``.
            edits: ``keep`` or ``drop``: what to do with edits made in the repository that conflict with a file. By
                default such a file is refused.
            why: The reason to record in the document's history.
            dry_run: Read the file and return the results, but store nothing.

        Returns:
            One result for each document in the file.

        Raises:
            FilesRefused: The file was refused.
            BadInput: An option is not valid, or ``revises`` came from a file with another name.
            NotFound: No document matches ``revises``.
            Ambiguous: Several documents match ``revises``.
            StoreError: The repository cannot be read or written.

        Example:
            >>> data = b"Item,Failure Mode,Effect,Severity,Cause\nWiper,Blade smears,Poor view,7,Rubber is hard"
            >>> (result,) = repo.import_data("wiper.csv", data)
            >>> result.outcome, result.kind, result.rows
            ('added', 'design', 1)
        """
        from fmeagraph.ingest.files import uploaded
        from fmeagraph.ingest.options import parse_options
        from fmeagraph.workflows.importing.importer import Author, import_sources

        with self._lock:
            options = parse_options(
                kind, columns, Path(form) if form else None, sheet, encoding, dates, scale, edits, self._scales()
            )
            source = uploaded(name, data, self._read(lambda: self._document(revises).source) if revises else "")
            author = None if dry_run else Author(self._user, why, True)
            return _raise_if_refused(import_sources(self._store, [source], options, author, None))

    def worksheet(self, document: str, *, layout: str | None = None) -> Worksheet:
        """Return a document as a table, with the columns of its standard form.

        Args:
            document: The document's id, number or name.
            layout: For an FMEA, ``classic`` or ``aiag-vda``. The default is the layout that it was imported in.

        Returns:
            The headings and the lines of the table.

        Raises:
            BadInput: The layout is not known.
            NotFound: No document matches.
            Ambiguous: Several documents match.
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> sheet = repo.worksheet("DF-112")
            >>> sheet.layout, len(sheet.lines), sheet.lines[0].cells["mode"]
            ('classic', 8, 'Piston scores the seal lip')
        """
        from fmeagraph.export.worksheet import worksheet

        return self._read(lambda: worksheet(self._store, self._document(document), layout))

    def interfaces(self) -> list[Connection]:
        """List the interfaces between items.

        Returns:
            One connection for each interface in the interface lists.

        Raises:
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> first = repo.interfaces()[0]
            >>> first.item, first.other, first.attachment
            ('Master Cylinder', 'Brake Hose', 'Flared union')
        """
        from fmeagraph.structure.interfaces import connections

        return self._read(lambda: connections(self._store))

    def documents(self) -> list[DocumentInfo]:
        """List the documents in the repository.

        Returns:
            The name, kind, file and title block of each document.

        Raises:
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> [each.name for each in repo.documents() if each.kind == "machinery"]
            ['HOT PRESS HP-2', 'MF-304 Machining centre MC-4']
        """
        from fmeagraph.graph.refs import document_info

        return [document_info(each) for each in self._read(self._store.documents)]

    def items(self) -> list[ItemTree]:
        """List the hierarchy of items.

        Returns:
            The items, depth first: each item is followed by its parts.

        Raises:
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> [each.name for each in repo.items() if each.depth == 2]
            ['Front Caliper', 'Master Cylinder', 'Brake Disc', 'Brake Hose', 'Brake Pad']
        """
        from fmeagraph.search.details import item_tree
        from fmeagraph.structure.hierarchy import stored_structure

        return self._read(lambda: item_tree(stored_structure(self._store)))

    def show(self, what: str) -> Details:
        """Return the details of a document, item, step or failure.

        Args:
            what: Its id, or words from its name. Words that are a document's subject select the item, not the document.

        Returns:
            Its documents, parents, failures, rows, links and lessons, where they apply.

        Raises:
            NotFound: Nothing matches ``what``.
            Ambiguous: Several things match ``what``.
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> piston = repo.show("Piston")
            >>> piston.type, piston.parents
            ('item', ('Front Caliper',))
        """
        from fmeagraph.search.details import details

        return self._read(lambda: details(self._store, what))

    def rows(self, document: str | None = None) -> list[Row]:
        """List the analysis rows of one FMEA, or of all FMEAs.

        Args:
            document: The id, number or name of an FMEA. The default is all FMEAs.

        Returns:
            The rows, in the order of each worksheet.

        Raises:
            BadInput: The document is not an FMEA.
            NotFound: No document matches.
            Ambiguous: Several documents match.
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> row = repo.rows("DF-112")[0]
            >>> row.row, row.mode, row.cause, row.rpn
            (9, 'Piston scores the seal lip', 'Piston skirt too rough', 90)
        """
        from fmeagraph.graph.lookup import find_document
        from fmeagraph.graph.rows import rows_of

        def work() -> list[Row]:
            found = self._store.documents() if document is None else [find_document(self._store, document)]
            if document is not None and found[0].kind not in FMEA_KINDS:
                raise BadInput(f"{found[0].name} is not an FMEA. To see its lines: fmeagraph show {found[0].id}")
            return [row for each in found if each.kind in FMEA_KINDS for row in rows_of(self._store, each)]

        return self._read(work)

    def remove(self, document: str) -> DocumentInfo:
        """Remove a document and all its revisions.

        Decisions on its links are kept. They apply again if the document is imported again.

        Args:
            document: The document's id, number or name.

        Returns:
            The document that was removed.

        Raises:
            NotFound: No document matches.
            Ambiguous: Several documents match.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> repo.remove("DF-047").name
            'DF-047 Rear Caliper'
            >>> len(repo.documents())
            18
        """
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
        """Write one document, or all documents, to a file.

        Args:
            to: The file to write. Its extension selects the format: .xlsx, .csv, .json, .ttl, .jsonld or .graphml.
            document: The document's id, number or name. The default is all documents. A .csv file can contain only one.
            layout: For an FMEA, ``classic`` or ``aiag-vda``. The default is the layout that it was imported in.
            force: Replace the file even if it is an imported worksheet, or a workbook that another program saved.

        Returns:
            The file's path, the ids of the documents in it, and any warnings.

        Raises:
            BadInput: The format or layout is not known, there are no documents or too many for the format, the file
                needs ``force``, or it cannot be written.
            NotFound: No document matches.
            Ambiguous: Several documents match.
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> exported = repo.export("piston.xlsx", "DF-112", layout="aiag-vda")
            >>> exported.file, len(exported.documents), exported.warnings
            ('piston.xlsx', 1, ())
        """
        from fmeagraph.export.documents import export_documents

        return self._read(lambda: export_documents(self._store, document, Path(to).expanduser(), layout, force))

    def template(self, kind: str, to: PathLike, *, layout: str | None = None, force: bool = False) -> Exported:
        """Write a blank form to fill in. The repository does not need to exist.

        Args:
            kind: The kind of document, such as ``design``, ``process`` or ``control-plan``.
            to: The .xlsx or .csv file to write.
            layout: For an FMEA, ``classic`` (the default) or ``aiag-vda``.
            force: Replace the file if it exists.

        Returns:
            The file's path.

        Raises:
            BadInput: The kind, layout or format is not known, the file needs ``force``, or it cannot be written.

        Example:
            >>> repo.template("process", "pfmea.xlsx").file
            'pfmea.xlsx'
        """
        from fmeagraph.export.documents import export_template

        return export_template(kind, Path(to).expanduser(), layout, force)

    def settings(self) -> list[Setting]:
        """List the settings: the thesaurus, the class symbols, the rating scales and the sentence model.

        Returns:
            Each setting, with its source if it was changed by ``use``.

        Raises:
            StoreError: The repository is missing or cannot be read.

        Example:
            >>> [(each.name, each.source) for each in repo.settings()]
            [('thesaurus', None), ('symbols', None), ('scales', None), ('model', None)]
        """
        from fmeagraph.settings import settings_of

        return self._read(lambda: settings_of(self._store))

    def use(self, what: str, path: PathLike | None) -> list[Setting]:
        r"""Change a setting for everyone who uses the repository.

        Args:
            what: ``thesaurus`` to extend the thesaurus, ``symbols`` to replace the class symbols, ``scales`` to add
                rating scales, or ``model`` to use a sentence model.
            path: A Turtle file for the thesaurus, a TOML file for symbols or scales, or a folder for a model. None goes
                back to the built-in setting.

        Returns:
            All the settings, after the change.

        Raises:
            BadInput: The setting is not known, or the file or folder cannot be used.
            StoreError: The repository is missing or cannot be written.

        Example:
            >>> from pathlib import Path
            >>> _ = Path("scales.toml").write_text('[ours]\ntitle = "Our five-point scale"\ntop = 5')
            >>> [each.name for each in repo.use("scales", "scales.toml") if each.source]
            ['scales']
            >>> repo.scales("ours")[0].top
            5
        """
        from fmeagraph.settings import change_setting, settings_of
        from fmeagraph.workflows.rebuild import rebuild, update_derived_data

        with self._lock:
            self._searcher = None
            self._store.read(lambda: None)  # Raises StoreError if the repository does not exist.

            # _write is not used: it updates the derived data first, which needs the old model, and that may be missing.
            def work() -> list[Setting]:
                change_setting(self._store, what, None if path is None else Path(path).expanduser(), self._user)
                if what == "model":
                    rebuild(self._store)
                update_derived_data(self._store)
                return settings_of(self._store)

            return self._store.write(work)


def _raise_if_refused(results: list[Imported]) -> list[Imported]:
    """Return the results of an import. Raise ``FilesRefused`` if a file was refused, or if all were skipped."""
    if refused := [each.reason or "" for each in results if each.outcome == ImportOutcome.REFUSED.value]:
        raise FilesRefused("\n".join(refused), results)
    if all(each.outcome == ImportOutcome.SKIPPED.value for each in results):
        raise FilesRefused("Nothing was imported: none of the files is a worksheet.", results)
    return results
