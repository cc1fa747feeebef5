"""A repository's given data as an RDF export carries it, and the way back.

Documents, records and revisions go field by field under their own names, so that a new field needs no change here.
"""

import base64
import json
import zlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, fields
from typing import Any, NamedTuple

from fmeagraph.ingest.files import Source
from fmeagraph.ingest.formats.rdf_file import read_export
from fmeagraph.ingest.sheets import NotAWorksheet, Unreadable
from fmeagraph.model.documents import Document, Kind, Record, Revision
from fmeagraph.model.errors import BadInput
from fmeagraph.model.identity import digest
from fmeagraph.model.network import Id, Vertex, stated
from fmeagraph.model.results import Imported
from fmeagraph.store import Store
from fmeagraph.workflows.rebuild import catch_up, save_revision

__all__ = ["given_vertices", "import_export", "shared_entries"]

_KEPT_BACK = ("derived: ", "private: ")
_WAY_OUT = "Import it into a new repository with --db, or export its documents to .json and import that"


class _Held(NamedTuple):
    document: Document
    records: list[Record]
    revisions: list[tuple[Revision, bytes | None]]


def shared_entries(store: Store) -> dict[str, dict[str, Any]]:
    """Every collection of entries but those that are derived or secret."""
    return {name: store.entries(name) for name in store.collections() if not name.startswith(_KEPT_BACK)}


def _carrier(id_: str, type_: str, value: object, **shown: Any) -> Vertex:
    data = json.dumps({type_: value}, ensure_ascii=False, separators=(",", ":"))
    return Vertex(id_, type_, stated(**shown, data=data))


def given_vertices(
    store: Store, documents: Sequence[Document], entries: Mapping[str, Mapping[str, Any]]
) -> Iterator[Vertex]:
    """All that a repository is built from. Each piece is whole in its ``data``; the rest is there to be queried."""
    for document in documents:
        owner = Id(document.id)
        yield _carrier(owner, "Document", asdict(document))
        for position, record in store.records(owner).items():
            value = [owner, position, record._asdict()]
            yield _carrier(f"{owner}-r{position}", "Record", value, document=owner, sheet=record.sheet, row=record.row)
        for each in store.revisions(owner):
            content = store.revision_content(owner, each.number)
            yield _carrier(
                *(f"{owner}-v{each.number}", "Revision"),
                [each._asdict(), content and base64.b64encode(content).decode()],
                document=owner,
                revision=each.number,
                who=each.who,
                when=each.when,
                why=each.why,
            )
    for collection, named in entries.items():
        for name, entry in named.items():
            yield _carrier(
                f"y{digest(collection, name, length=20)}", "Entry", [collection, name, entry], collection=collection
            )


def _known(values: dict[str, Any], names: Sequence[str]) -> dict[str, Any]:
    if unknown := values.keys() - set(names):
        raise Unreadable(f'it has the field "{min(unknown)}" of a newer fmeagraph. Upgrade fmeagraph to read it')
    return values


def _unpacked(data: Mapping[str, list[Any]]) -> tuple[list[_Held], dict[str, dict[str, Any]]]:
    _known(dict(data), ("Document", "Record", "Revision", "Entry"))
    held: dict[str, _Held] = {}
    for values in data.get("Document", ()):
        _known(values, [each.name for each in fields(Document)])
        held[values["id"]] = _Held(Document(**{**values, "kind": Kind(values["kind"])}), [], [])
    for owner, _, values in sorted(data.get("Record", ()), key=lambda each: each[:2]):
        held[owner].records.append(Record(**_known(values, Record._fields)))
    for values, content in sorted(data.get("Revision", ()), key=lambda each: each[0]["number"]):
        revision = Revision(**_known(values, Revision._fields))
        held[revision.document].revisions.append((revision, content and base64.b64decode(content)))
    if not held:
        raise Unreadable("it has no documents")
    entries: dict[str, dict[str, Any]] = {}
    for collection, name, entry in data.get("Entry", ()):
        if collection.startswith(_KEPT_BACK):
            raise Unreadable(f'it has entries in "{collection}", which no export holds')
        entries.setdefault(collection, {})[name] = entry
    return list(held.values()), entries


def import_export(store: Store, source: Source, file: str, *, dry_run: bool) -> list[Imported]:
    """Import a Turtle or JSON-LD export, all or nothing. It only ever adds."""
    if not source.named:
        raise NotAWorksheet("it is RDF, which is imported only when the file itself is named")
    carried = read_export(source)
    try:
        held, entries = _unpacked(carried.data)
        warnings = _without_model(entries)
        if carried.edited:
            warnings.append(
                "its graph was changed after the export. The changes were not imported: "
                "the graph was built again from the rows."
            )
        if not dry_run:
            new = store.write(lambda: _add(store, held, entries))
        elif store.exists():
            new = store.read(lambda: _new_documents(store, held, entries))
        else:
            new = {each.document.id for each in held}
    except BadInput as error:
        raise Unreadable(str(error).rstrip(".")) from error
    except (KeyError, IndexError, TypeError, ValueError, AttributeError, zlib.error) as error:
        # The checksum is right, so some other program made this data. The transaction has been undone.
        raise Unreadable(f"its fg:data is not as fmeagraph writes it ({type(error).__name__}: {error})") from error
    return [
        Imported(
            *(file, "added" if document.id in new else "unchanged", document.id, document.name, document.kind.value),
            *(tuple(document.sheets), document.rows),
            warnings=() if index else tuple(warnings),
        )
        for index, (document, _, _) in enumerate(held)
    ]


def _without_model(entries: dict[str, dict[str, Any]]) -> list[str]:
    """A file may come from anyone, so the folder that it names is not opened unasked."""
    model = entries.get("settings", {}).pop("model", None)
    if model is None:
        return []
    return [f"its repository used the sentence model in {model['value']}. To use it here: fmeagraph use model FOLDER"]


def _new_documents(store: Store, held: Sequence[_Held], entries: Mapping[str, Mapping[str, Any]]) -> set[str]:
    """The ids of the documents to add. Refuses if anything that the repository holds would change."""
    stored = store.documents()
    for document, _, _ in held:
        for other in stored:
            # Node ids begin with the last digits of their document's.
            rival = other.id[-8:] == document.id[-8:] or (other.identity and other.identity == document.identity)
            if rival and (other.id, other.digest) != (document.id, document.digest):
                raise Unreadable(f"the repository has another version of {other.name}, which was kept. {_WAY_OUT}")
    for collection, named in entries.items():
        ours = store.entries(collection)
        # Even a new entry changes answers: it could bring back a waiver that has since been withdrawn.
        if any(ours.get(name) != entry for name, entry in named.items() if stored or name in ours):
            raise Unreadable(
                f'its "{collection}" differ from the repository\'s, and would change its answers. {_WAY_OUT}'
            )
    return {each.document.id for each in held} - {each.id for each in stored}


def _add(store: Store, held: Sequence[_Held], entries: Mapping[str, dict[str, Any]]) -> set[str]:
    new = _new_documents(store, held, entries)
    for document, records, revisions in held:
        if document.id in new:
            save_revision(store, document, records, "", "")
            for revision, content in revisions:
                store.put_revision(revision, content)
    if new:
        # After the documents: storing one moves the decisions on its missing failures to those that look alike.
        for collection, named in entries.items():
            store.put_entries(collection, named)
        catch_up(store)
    return new
