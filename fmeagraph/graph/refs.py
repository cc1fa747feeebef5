"""Create refs, which give the file, sheet and row that a failure comes from."""

from collections.abc import Collection, Iterable
from typing import Any

from fmeagraph.model.documents import Document
from fmeagraph.model.graph import Failure, Lesson, Role
from fmeagraph.model.links import End
from fmeagraph.model.results import DocumentInfo, Ref, Row
from fmeagraph.store import Store

__all__ = ["Refs", "document_info", "load_failures", "main_role", "ref_fields", "row_ref"]

_MODE = Role.MODE.value


def load_failures(store: Store, ids: Collection[str]) -> dict[str, Failure]:
    """Load the failures with these ids. Skip any that do not exist."""
    return {id_: node for id_, node in store.nodes(ids).items() if isinstance(node, Failure)}


def document_info(document: Document) -> DocumentInfo:
    """Return the public description of a document."""
    return DocumentInfo(
        id=document.id,
        name=document.name,
        kind=document.kind.value,
        file=document.file,
        sheets=tuple(document.sheets),
        rows=document.rows,
        revision=document.revision,
        scale=document.header.get("scale") or document.scale or None,
        header={**document.header_extra, **document.header},
    )


def ref_fields(ref: Ref) -> dict[str, Any]:
    """Return a ref's fields, for a result class that extends Ref. ``asdict`` is slower: it makes deep copies."""
    return {name: getattr(ref, name) for name in Ref.__match_args__}


def main_role(failure: Failure, *preferred: str) -> str:
    """Return the first preferred role that a failure has, or else mode if it is one, or else its first role."""
    for role in (*preferred, _MODE):
        if role in failure.roles:
            return role
    return failure.roles[0]


def row_ref(row: Row, role: str = Role.MODE) -> Ref:
    """Return a ref to the row's failure in this role. If there is none, use its mode, its cause or its first effect."""
    role, id_, text = str(role), row.ids.mode, row.mode
    if role != _MODE or not id_:
        by_role = {
            _MODE: (id_, text),
            Role.CAUSE.value: (row.ids.cause, row.cause),
            Role.EFFECT.value: (row.ids.effects[0], row.effects[0]) if row.effects else (None, None),
        }
        role = next((each for each in (role, *by_role) if by_role[each][0]), role)
        id_, text = by_role[role]
    return Ref(
        id_ or f"{row.document}:{row.row}", text or "", role, row.item or "", row.document, row.file, row.sheet, row.row
    )


class Refs:
    """Creates refs for the nodes of some documents."""

    def __init__(self, store: Store, documents: Iterable[str]) -> None:
        self.documents: dict[str, Document] = {each.id: each for each in store.documents(set(documents))}

    def of(self, node: Failure | Lesson, *preferred: str) -> Ref:
        """Return a ref to the first row on which a failure has its ``main_role``, or to a lesson's row."""
        file = self.documents[node.document].file
        if isinstance(node, Lesson):
            return Ref(node.id, node.text, "lesson", node.item, node.document, file, node.sheet, node.row)
        index = node.roles.index(main_role(node, *preferred))
        place = (node.document, file, node.sheets[index], node.rows[index])
        return Ref(node.id, node.text, str(node.roles[index]), node.item, *place)

    def of_end(self, end: End) -> Ref:
        """Return a ref to a failure as it was when a user decided on its link."""
        file = self.documents[end.document].file
        return Ref(end.id, end.text, end.role, end.item, end.document, file, end.sheet, end.row)
