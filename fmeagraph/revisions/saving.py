"""Creates documents in the repository, and saves new revisions of them."""

from collections.abc import Sequence
from dataclasses import replace

from fmeagraph.model.chains import count_rows
from fmeagraph.model.documents import Content, Document, Record
from fmeagraph.model.errors import BadInput
from fmeagraph.model.identity import document_id, key, share_node_prefix
from fmeagraph.store import Store
from fmeagraph.workflows.rebuild import save_revision, update_derived_data

__all__ = ["content_at", "create", "next_row", "revise", "revised"]


def content_at(store: Store, document: Document, revision: int | None = None) -> Content:
    """Return a document's content, in the current revision or in an earlier one."""
    if revision in (None, document.revision):
        return document.content(list(store.records(document.id).values()))
    packed = store.revision_content(document.id, revision) if revision and 0 < revision < document.revision else None
    if packed is None:
        raise BadInput(f"{document.name} has no revision {revision}. Its revisions are 1 to {document.revision}.")
    return Content.unpack(packed)


def next_row(document: Document, records: Sequence[Record]) -> Record:
    """Return an empty record with the next free row number."""
    sheet = records[-1].sheet if records else document.sheets[0]
    return Record(sheet, max((record.row for record in records), default=0) + 1, {}, {})


def _identity(content: Content) -> str:
    parts = (content.kind, key(content.header.get("number", "")), key(content.header.get("subject", "")))
    return " ".join(parts) if all(parts) else ""


def _name(content: Content) -> str:
    return f"{content.header.get('number', '')} {content.header.get('subject', '')}".strip()


def _check_unique(store: Store, content: Content, own: str = "") -> None:
    if not (identity := _identity(content)):
        return
    for each in store.documents():
        if each.id != own and each.identity == identity:
            raise BadInput(f"There is already a {each.kind.label} with the number and subject {each.name}.")


def revised(document: Document, content: Content) -> Document:
    """Return the document's next revision for the new content, without storing it."""
    if any(content.header.get(name) != document.header.get(name) for name in ("number", "subject")):
        name = _name(content) if "subject" in content.header else document.name
        document = replace(
            document, name=name, identity=_identity(content), file=document.file if document.source else name
        )
    return replace(
        document,
        kind=content.kind,
        revision=document.revision + 1,
        digest=content.digest(),
        rows=count_rows(content),
        header=content.header,
        scale=content.scale,
        header_extra=content.header_extra,
        headings=content.headings,
    )


def revise(store: Store, document: Document, content: Content, who: str, why: str) -> Document:
    """Store the content as the next revision if it has changed, and update the links."""
    if content.digest() == document.digest:
        return document
    next_revision = revised(document, content)
    if next_revision.identity != document.identity:
        _check_unique(store, content, document.id)
    save_revision(store, next_revision, content.records, who, why)
    update_derived_data(store)
    return next_revision


def create(store: Store, content: Content, name: str, who: str, why: str) -> Document:
    """Store a document that has no source file. Its name is also used as its file name."""
    _check_unique(store, content)
    name = _name(content) or name
    id_ = document_id(name, content.kind, name)
    while any(share_node_prefix(each.id, id_) for each in store.documents()):
        id_ = document_id(name, id_)
    document = Document(
        *(id_, content.kind, name, "", name, [""], 1, content.digest(), count_rows(content), content.header),
        *(content.scale, content.header_extra, content.headings, _identity(content)),
    )
    save_revision(store, document, content.records, who, why)
    update_derived_data(store)
    return document
