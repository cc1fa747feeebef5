"""The graph's nodes and edges.

A document owns every node but Item, and no other document changes them. Where a document names an item it owns a
Mention, and a NAMES edge joins that to the shared Item. So items can be matched up again, when a BOM arrives or
leaves, without touching any FMEA.

Every node begins with ``id``, ``document`` and ``text``; what follows is flat, so that any store can hold it.
``positions`` are those of the records that speak of the node. A ``place`` is the id of a Mention or a Step.
"""

from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple, TypeVar

from fmeagraph.model.entries import split_causes
from fmeagraph.model.ratings import Rating

__all__ = [
    "NODE_TYPES",
    "SHARED",
    "Action",
    "AnyNode",
    "Characteristic",
    "Control",
    "Edge",
    "EdgeKind",
    "Factor",
    "Failure",
    "Function",
    "Graph",
    "Interface",
    "Item",
    "Lesson",
    "Mention",
    "Node",
    "Role",
    "Step",
]

SHARED = ""
"""The ``document`` of what belongs to no one document."""


class Role(StrEnum):
    """What a failure is in a chain."""

    CAUSE = "cause"
    MODE = "mode"
    EFFECT = "effect"


class Item(NamedTuple):
    """A vehicle, system, component, part or machine, shared by the documents that name it."""

    id: str
    document: str
    text: str
    number: str
    machine: bool


class Mention(NamedTuple):
    """An item as one document names it."""

    id: str
    document: str
    text: str
    number: str
    machine: bool
    parents: Sequence[str]
    """The mentions that the document puts it directly under."""
    within: str
    """The mention that it lies somewhere inside, at a depth that the document does not say."""
    subject: bool
    roles: Sequence[str]
    """The roles of the failures that the document places on it."""


class Interface(NamedTuple):
    """What passes between two items, or holds them together."""

    id: str
    document: str
    text: str
    ends: Sequence[str]
    type: str
    joined: str
    attachment: str
    positions: Sequence[int]


class Step(NamedTuple):
    """A process operation, as one PFMEA, flow or control plan has it."""

    id: str
    document: str
    text: str
    number: str
    type: str
    order: int
    makes: Sequence[str]
    uses: Sequence[str]


class Function(NamedTuple):
    """What an item, interface or step is to do."""

    id: str
    document: str
    text: str
    place: str


class Characteristic(NamedTuple):
    """A requirement, or a product or process characteristic."""

    id: str
    document: str
    text: str
    place: str
    number: str
    specification: str
    classification: str
    named: bool
    """False if the row is classed or numbered but words no characteristic, so that its failure stands in."""
    positions: Sequence[int]


class Failure(NamedTuple):
    """A cause, mode or effect. ``sheets`` and ``rows`` say where it first appears in each of its ``roles``."""

    id: str
    document: str
    text: str
    place: str
    item: str
    roles: Sequence[str]
    sheets: Sequence[str]
    rows: Sequence[int]
    positions: Sequence[int]
    severity: Rating | None
    """The team's own worst rating on the rows where it appears."""

    @property
    def is_cause_list(self) -> bool:
        """Whether this is a cell of several causes. Each of those is a failure too, and leads to this one."""
        return len(self.roles) == 1 and self.roles[0] == Role.CAUSE and len(split_causes(self.text)) > 1


class Control(NamedTuple):
    """A prevention or detection control, or a control plan's method or reaction plan."""

    id: str
    document: str
    text: str
    type: str


class Action(NamedTuple):
    """What was recommended, and what was done."""

    id: str
    document: str
    text: str
    owner: str
    target_date: str
    status: str
    taken: str
    severity: Rating | None
    occurrence: Rating | None
    detection: Rating | None
    position: int


class Lesson(NamedTuple):
    """A warranty, campaign, 8D or plant finding. Its text is the problem."""

    id: str
    document: str
    text: str
    place: str
    item: str
    number: str
    cause: str
    fix: str
    programme: str
    sheet: str
    row: int


class Factor(NamedTuple):
    """A P-diagram entry: an input, output, control factor, noise factor or error state."""

    id: str
    document: str
    text: str
    place: str
    type: str
    position: int


Node = Item | Mention | Interface | Step | Function | Characteristic | Failure | Control | Action | Lesson | Factor
AnyNode = TypeVar("AnyNode", bound=Node)

NODE_TYPES: dict[str, type[Node]] = {
    kind.__name__: kind
    for kind in (Item, Mention, Interface, Step, Function, Characteristic, Failure, Control, Action, Lesson, Factor)
}


class EdgeKind(StrEnum):
    """The kinds of edge. SAME_AS and REALISES cross documents and can be decided by people: see ``model.links``."""

    NAMES = "NAMES"  # mention -> item
    PART_OF = "PART_OF"  # item -> parent item
    CONNECTS = "CONNECTS"  # interface -> mention
    PRECEDES = "PRECEDES"  # step -> next step
    MAKES = "MAKES"  # step -> mention
    USES = "USES"  # step -> mention of a machine
    HAS_FUNCTION = "HAS_FUNCTION"  # mention, interface or step -> function
    SUPPORTS = "SUPPORTS"  # function -> higher function
    SPECIFIES = "SPECIFIES"  # characteristic or factor -> function, mention or step
    FAILS = "FAILS"  # mode -> function, characteristic, mention or step
    LEADS_TO = "LEADS_TO"  # cause -> mode, mode -> effect, an entry -> its cell of several causes
    SAME_AS = "SAME_AS"  # lower failure -> upper failure
    REALISES = "REALISES"  # process characteristic -> design characteristic
    PREVENTS = "PREVENTS"  # control -> failure
    DETECTS = "DETECTS"  # control -> failure or characteristic
    ADDRESSES = "ADDRESSES"  # action, or reaction plan -> failure or characteristic
    TEACHES = "TEACHES"  # lesson -> mention or failure
    COPIED_FROM = "COPIED_FROM"  # failure -> the failure that it was copied from


class Edge(NamedTuple):
    """Ratings belong to the chain: S to the edge from mode to effect, O and D to the edge from cause to mode."""

    kind: str
    source: str
    target: str
    severity: Rating | None = None
    occurrence: Rating | None = None
    detection: Rating | None = None
    condition: str = ""
    """The second failure without which the source does not lead to the target."""


class Graph(NamedTuple):
    """Some nodes and edges."""

    nodes: Sequence[Node]
    edges: Sequence[Edge]
