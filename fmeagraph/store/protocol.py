"""Define the interface that every store implements."""

from collections.abc import Callable, Collection, Sequence
from typing import Any, NamedTuple, Protocol, TypeVar

from fmeagraph.model.documents import Document, Record, Revision
from fmeagraph.model.graph import AnyNode, Edge, Graph, Node
from fmeagraph.model.links import Link

__all__ = ["Reach", "Store"]

T = TypeVar("T")


class Reach(NamedTuple):
    """The LEADS_TO edges and the links that ``Store.reach`` followed."""

    edges: Sequence[Edge]
    links: Sequence[Link]


class Store(Protocol):
    """The storage for one repository.

    Call every method except ``exists``, ``read``, ``write`` and ``close`` inside a ``read`` or a ``write``. Lists are
    in no particular order, unless the method specifies one.
    """

    def exists(self) -> bool:
        """Return whether a repository has been created here."""

    def read(self, work: Callable[[], T]) -> T:
        """Run ``work`` on one consistent state. Raise StoreError if there is no repository."""

    def write(self, work: Callable[[], T]) -> T:
        """Run ``work`` as one transaction, creating the repository if needed. ``work`` may run more than once."""

    def close(self) -> None:
        """Close the connection."""

    # Documents

    def documents(self, ids: Collection[str] | None = None) -> list[Document]:
        """Return all documents, or those with these ids, in order of id."""

    def digests(self) -> list[tuple[str, str]]:
        """Return each document's id and digest, in order of id."""

    def put_document(self, document: Document, records: Sequence[Record], graph: Graph, index: bytes) -> None:
        """Add or replace a document, with its records, its graph and its part of the search index.

        Each edge of a graph, here and in ``put_shared``, must have at least one end among that graph's nodes.
        """

    def update_document(self, document: Document) -> None:
        """Update a document's own fields. Its records and its graph do not change."""

    def delete_document(self, document: str) -> None:
        """Remove a document and all that it owns, revisions included."""

    def records(self, document: str, positions: Collection[int] | None = None) -> dict[int, Record]:
        """Return a document's records by position, in order."""

    def search_index(self, document: str) -> bytes:
        """Return the ``index`` that was passed to ``put_document``."""

    def put_revision(self, revision: Revision, content: bytes | None) -> None:
        """Store a revision. ``content`` is None for the current revision, since the document has that content."""

    def revisions(self, document: str) -> list[Revision]:
        """Return a document's revisions, oldest first."""

    def revision_content(self, document: str, number: int) -> bytes | None:
        """Return the ``content`` that was passed to ``put_revision``."""

    # Graph

    def nodes(self, ids: Collection[str]) -> dict[str, Node]:
        """Return the nodes with these ids. Skip any that do not exist."""

    def nodes_of(self, kind: type[AnyNode], documents: Collection[str] | None = None) -> list[AnyNode]:
        """Return all nodes of a kind, or those that some documents own, in order of id."""

    def nodes_worded(self, keys: Collection[str]) -> list[Node]:
        """Find failures, items and steps by their normalised text (see ``model.identity.key``)."""

    def nodes_containing(
        self, words: Sequence[str], limit: int, *, every: bool = True, places: bool = False
    ) -> list[Node]:
        """Find the failures, items and steps that have a word starting with each of ``words``.

        With ``every=False``, one of the words is enough. With ``places``, find only items and steps.
        """

    def edges(
        self, kind: str, *, sources: Collection[str] | None = None, targets: Collection[str] | None = None
    ) -> list[Edge]:
        """Return the edges of a kind from some nodes, or to some nodes."""

    def graph(self, document: str) -> Graph:
        """Return the nodes and edges that a document owns. For ``SHARED``, return the items and their edges."""

    def put_shared(self, graph: Graph) -> None:
        """Replace the items and their edges."""

    def reach(self, start: Collection[str], statuses: Collection[str], *, down: bool = False) -> Reach:
        """Follow LEADS_TO edges, and links with these statuses. Visit each node once: never enumerate paths."""

    # Links

    def links(self, ids: Collection[str] | None = None) -> list[Link]:
        """Return all links, or those with these ids."""

    def links_at(self, failures: Collection[str]) -> list[Link]:
        """Return the links with either end among these failures."""

    def links_between(self, lower_document: str, upper_document: str) -> list[Link]:
        """Return the links from one document up to another."""

    def put_links(self, links: Collection[Link]) -> None:
        """Add or replace links."""

    def delete_links(self, ids: Collection[str]) -> None:
        """Remove links."""

    # Entries: small JSON values in named collections, such as decisions and waivers.

    def collections(self) -> list[str]:
        """Return the sorted names of the non-empty collections. Those that start with "derived: " can be rebuilt."""

    def entries(self, collection: str, names: Collection[str] | None = None) -> dict[str, Any]:
        """Return a collection's entries, or those with these names, in order of name."""

    def put_entries(self, collection: str, entries: dict[str, Any]) -> None:
        """Add or replace entries. The value None removes one."""
