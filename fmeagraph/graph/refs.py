"""Says where a failure was written."""

from collections.abc import Collection, Iterable
from typing import Any

from fmeagraph.model.documents import Document
from fmeagraph.model.graph import Failure, Lesson, Role
from fmeagraph.model.links import End
from fmeagraph.model.results import DocumentInfo, Ref, Row
from fmeagraph.store import Store

__all__ = ["Refs", "document_info", "failures", "fields_of", "main_role", "row_ref"]

_MODE = Role.MODE.value


def failures(store: Store, ids: Collection[str]) -> dict[str, Failure]:
    """The failures with these ids, where they exist."""
    return {id_: node for id_, node in store.nodes(ids).items() if isinstance(node, Failure)}


def document_info(document: Document) -> DocumentInfo:
    """A document as the API shows it."""
    return DocumentInfo(
        *(document.id, document.name, document.kind.value, document.file, tuple(document.sheets)),
        *(
            document.rows,
            document.revision,
            document.header.get("scale") or document.scale or None,
            {**document.header_extra, **document.header},
        ),
    )


def fields_of(ref: Ref) -> dict[str, Any]:
    """A ref's fields, for a result that extends it. ``asdict`` would copy each one deeply."""
    return {name: getattr(ref, name) for name in Ref.__match_args__}


def main_role(failure: Failure, *preferred: str) -> str:
    """The first of the preferred roles that a failure has; otherwise mode, if it is one."""
    for role in (*preferred, _MODE):
        if role in failure.roles:
            return role
    return failure.roles[0]


def row_ref(row: Row, role: str = Role.MODE) -> Ref:
    """A ref to a row's failure in a role, or else to the one that it has."""
    role, id_, text = str(role), row.ids.mode, row.mode
    if role != _MODE or not id_:
        named = {
            _MODE: (id_, text),
            Role.CAUSE.value: (row.ids.cause, row.cause),
            Role.EFFECT.value: (row.ids.effects[0], row.effects[0]) if row.effects else (None, None),
        }
        role = next((each for each in (role, *named) if named[each][0]), role)
        id_, text = named[role]
    return Ref(
        id_ or f"{row.document}:{row.row}", text or "", role, row.item or "", row.document, row.file, row.sheet, row.row
    )


class Refs:
    """Makes refs for the nodes of some documents."""

    def __init__(self, store: Store, documents: Iterable[str]) -> None:
        self.documents: dict[str, Document] = {each.id: each for each in store.documents(set(documents))}

    def of(self, node: Failure | Lesson, *preferred: str) -> Ref:
        """A ref to the row on which a failure first has a role."""
        file = self.documents[node.document].file
        if isinstance(node, Lesson):
            return Ref(node.id, node.text, "lesson", node.item, node.document, file, node.sheet, node.row)
        index = node.roles.index(main_role(node, *preferred))
        place = (node.document, file, node.sheets[index], node.rows[index])
        return Ref(node.id, node.text, str(node.roles[index]), node.item, *place)

    def of_end(self, end: End) -> Ref:
        """A ref to a failure as it was when a person decided on it."""
        file = self.documents[end.document].file
        return Ref(end.id, end.text, end.role, end.item, end.document, file, end.sheet, end.row)
