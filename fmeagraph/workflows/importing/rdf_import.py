"""Imports a Turtle or JSON-LD export, using the source data that export/stored_data.py embeds in it."""

import base64
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import fields
from typing import Any, NamedTuple

from fmeagraph.export.stored_data import UNEXPORTED_PREFIXES
from fmeagraph.ingest.files import Source
from fmeagraph.ingest.formats.rdf_file import read_export
from fmeagraph.ingest.sheets import NotAWorksheet, Unreadable
from fmeagraph.model.documents import Document, Record, Revision
from fmeagraph.model.errors import BadInput
from fmeagraph.model.identity import share_node_prefix
from fmeagraph.model.registry import Kind
from fmeagraph.model.results import Imported
from fmeagraph.model.statuses import ImportOutcome
from fmeagraph.store import Store
from fmeagraph.workflows.rebuild import save_revision, update_derived_data

__all__ = ["import_rdf_export"]

_ADVICE = "Import it into a new repository with --db, or export its documents to .json and import that"


class _ExportedDocument(NamedTuple):
    document: Document
    records: list[Record]
    revisions: list[tuple[Revision, bytes | None]]


def _require_known_fields(values: dict[str, Any], names: Sequence[str]) -> dict[str, Any]:
    if unknown := values.keys() - set(names):
        raise Unreadable(f'it has the field "{min(unknown)}" of a newer fmeagraph. Upgrade fmeagraph to read it')
    return values


def _unpack(data: Mapping[str, list[Any]]) -> tuple[list[_ExportedDocument], dict[str, dict[str, Any]]]:
    _require_known_fields(dict(data), ("Document", "Record", "Revision", "Entry"))
    exported: dict[str, _ExportedDocument] = {}
    for values in data.get("Document", ()):
        _require_known_fields(values, [each.name for each in fields(Document)])
        exported[values["id"]] = _ExportedDocument(Document(**{**values, "kind": Kind(values["kind"])}), [], [])
    for owner, _, values in sorted(data.get("Record", ()), key=lambda each: each[:2]):
        exported[owner].records.append(Record(**_require_known_fields(values, Record._fields)))
    for values, content in sorted(data.get("Revision", ()), key=lambda each: each[0]["number"]):
        revision = Revision(**_require_known_fields(values, Revision._fields))
        exported[revision.document].revisions.append((revision, base64.b64decode(content) if content else content))
    if not exported:
        raise Unreadable("it has no documents")
    entries: dict[str, dict[str, Any]] = {}
    for collection, name, entry in data.get("Entry", ()):
        if collection.startswith(UNEXPORTED_PREFIXES):
            raise Unreadable(f'it has entries in "{collection}", which is never exported')
        entries.setdefault(collection, {})[name] = entry
    return list(exported.values()), entries


def import_rdf_export(store: Store, source: Source, file: str, *, dry_run: bool) -> list[Imported]:
    """Import an export completely or not at all. Nothing that is already in the repository is changed."""
    if not source.named:
        raise NotAWorksheet("it is RDF, which is imported only when the file itself is named")
    export = read_export(source)
    try:
        exported, entries = _unpack(export.data)
        warnings = _remove_model_setting(entries)
        if export.edited:
            warnings.append(
                "its graph was changed after the export. The changes were not imported: "
                "the graph was rebuilt from the rows."
            )
        if not dry_run:
            new = store.write(lambda: _add(store, exported, entries))
        elif store.exists():
            new = store.read(lambda: _new_documents(store, exported, entries))
        else:
            new = {each.document.id for each in exported}
    except BadInput as error:
        raise Unreadable(str(error).rstrip(".")) from error
    except (KeyError, IndexError, TypeError, ValueError, AttributeError, zlib.error) as error:
        # The checksum is right, so another program wrote this data. The transaction has been rolled back.
        raise Unreadable(f"its fg:data is not in fmeagraph's format ({type(error).__name__}: {error})") from error
    return [
        Imported(
            file,
            ImportOutcome.ADDED.value if document.id in new else ImportOutcome.UNCHANGED.value,
            document.id,
            document.name,
            document.kind.value,
            tuple(document.sheets),
            document.rows,
            warnings=() if index else tuple(warnings),
        )
        for index, (document, _, _) in enumerate(exported)
    ]


def _remove_model_setting(entries: dict[str, dict[str, Any]]) -> list[str]:
    """Remove the sentence model setting and return a warning. The file is untrusted, so its folder is not opened."""
    model = entries.get("settings", {}).pop("model", None)
    if model is None:
        return []
    return [f"its repository used the sentence model in {model['value']}. To use it here: fmeagraph use model FOLDER"]


def _new_documents(
    store: Store, exported: Sequence[_ExportedDocument], entries: Mapping[str, Mapping[str, Any]]
) -> set[str]:
    """Return the ids of the documents to add. Refuse the import if it would change existing data."""
    stored = store.documents()
    for document, _, _ in exported:
        for other in stored:
            collides = share_node_prefix(other.id, document.id) or (
                other.identity and other.identity == document.identity
            )
            if collides and (other.id, other.digest) != (document.id, document.digest):
                raise Unreadable(f"the repository has another version of {other.name}, which was kept. {_ADVICE}")
    for collection, named in entries.items():
        ours = store.entries(collection)
        # Even a new entry changes results: it could restore a waiver that has since been withdrawn.
        if any(ours.get(name) != entry for name, entry in named.items() if stored or name in ours):
            raise Unreadable(
                f'its "{collection}" differ from the repository\'s, and would change its results. {_ADVICE}'
            )
    return {each.document.id for each in exported} - {each.id for each in stored}


def _add(store: Store, exported: Sequence[_ExportedDocument], entries: Mapping[str, dict[str, Any]]) -> set[str]:
    new = _new_documents(store, exported, entries)
    for document, records, revisions in exported:
        if document.id in new:
            save_revision(store, document, records, "", "")
            for revision, content in revisions:
                store.put_revision(revision, content)
    if new:
        # Entries go last, because storing a document moves decisions from its missing failures to similar ones.
        for collection, named in entries.items():
            store.put_entries(collection, named)
        update_derived_data(store)
    return new
