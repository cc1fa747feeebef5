"""Define the node and edge types of the graph.

Every node except an Item belongs to one document, and no other document changes it. When a document names an item,
it gets a Mention node, and a NAMES edge joins the Mention to the shared Item. Items can therefore be matched again
when a BOM is added or removed, without changing any FMEA.

Every node starts with ``id``, ``document`` and ``text``. The other fields are flat, so that any store can save them.
``positions`` are the positions of the records in which the node appears. ``place`` is the id of a Mention or a Step.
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
"""The ``document`` value for nodes and edges that do not belong to a single document."""


class Role(StrEnum):
    """The role of a failure in a chain."""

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
    """One document's reference to an item."""

    id: str
    document: str
    text: str
    number: str
    machine: bool
    parents: Sequence[str]
    """The ids of the mentions that are its direct parents in this document."""
    within: str
    """The id of a mention that contains it, at a depth that the document does not specify."""
    subject: bool
    roles: Sequence[str]
    """The roles of the failures that the document assigns to it."""


class Interface(NamedTuple):
    """A connection between two items: a physical joint, or a transfer from one to the other."""

    id: str
    document: str
    text: str
    ends: Sequence[str]
    type: str
    joined: str
    attachment: str
    positions: Sequence[int]


class Step(NamedTuple):
    """A process operation in one PFMEA, process flow or control plan."""

    id: str
    document: str
    text: str
    number: str
    type: str
    order: int
    makes: Sequence[str]
    uses: Sequence[str]


class Function(NamedTuple):
    """What an item, interface or step is intended to do."""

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
    """False if the row has a class or a number but no characteristic text. The failure's text is used instead."""
    positions: Sequence[int]


class Failure(NamedTuple):
    """A cause, mode or effect. ``sheets`` and ``rows`` give its first appearance in each of its ``roles``."""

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
    """The highest severity that the team gave on the rows where it appears."""

    @property
    def is_cause_list(self) -> bool:
        """Return whether this is a cell that lists several causes. Each of them is a failure that leads to this one."""
        return len(self.roles) == 1 and self.roles[0] == Role.CAUSE and len(split_causes(self.text)) > 1


class Control(NamedTuple):
    """A prevention or detection control, or a control plan's method or reaction plan."""

    id: str
    document: str
    text: str
    type: str


class Action(NamedTuple):
    """A recommended action and the action taken, with the revised ratings."""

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
    """The kinds of edge. SAME_AS and REALISES cross documents, and users can decide them: see ``model.links``."""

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
    LEADS_TO = "LEADS_TO"  # cause -> mode, mode -> effect, one cause -> the cell that lists it
    SAME_AS = "SAME_AS"  # lower failure -> upper failure
    REALISES = "REALISES"  # process characteristic -> design characteristic
    PREVENTS = "PREVENTS"  # control -> failure
    DETECTS = "DETECTS"  # control -> failure or characteristic
    ADDRESSES = "ADDRESSES"  # action, or reaction plan -> failure or characteristic
    TEACHES = "TEACHES"  # lesson -> mention or failure
    COPIED_FROM = "COPIED_FROM"  # failure -> the failure that it was copied from


class Edge(NamedTuple):
    """A directed edge. An edge from mode to effect has the severity. One from cause to mode has O and D."""

    kind: str
    source: str
    target: str
    severity: Rating | None = None
    occurrence: Rating | None = None
    detection: Rating | None = None
    condition: str = ""
    """A second failure that must also occur for the source to lead to the target."""


class Graph(NamedTuple):
    """A set of nodes and edges."""

    nodes: Sequence[Node]
    edges: Sequence[Edge]
