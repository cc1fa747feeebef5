"""The boxes, arrows and frames of a diagram, in the form that static/picture.js draws."""

from dataclasses import asdict, dataclass, field
from enum import StrEnum
from typing import Any

__all__ = ["MAX_BOXES", "Box", "Look", "Picture"]

MAX_BOXES = 60


class Look(StrEnum):
    """The style of a box. static/picture.js has the colours."""

    PLAIN = "plain"
    START = "start"
    END = "end"
    SAFETY = "safety"
    STOPS_SHORT = "short"
    LIKELY = "likely"
    OUTSIDE = "outside"


@dataclass
class Box:
    """One box. ``note`` and then ``verdict``, such as a severity, are drawn under the text."""

    id: str
    text: str
    note: str = ""
    lane: str = ""
    look: Look = Look.PLAIN
    href: str = ""
    verdict: str = ""


@dataclass
class Picture:
    """A diagram. ``edges`` are straight lines, and ``routes`` follow points. ``hidden`` counts the boxes left out."""

    nodes: list[dict[str, Any]] = field(default_factory=list)
    edges: list[dict[str, Any]] = field(default_factory=list)
    routes: list[dict[str, Any]] = field(default_factory=list)
    lanes: list[dict[str, Any]] = field(default_factory=list)
    hidden: int = 0

    def place(self, box: Box, x: float, y: float) -> None:
        """Add a box with its centre at this point."""
        self.nodes.append(asdict(box) | {"x": x, "y": y})

    def frame(self, label: str, top: float, bottom: float, left: float, right: float, *, dashed: bool = False) -> None:
        """Add a labelled rectangle behind the boxes."""
        self.lanes.append(
            {"label": label, "top": top, "bottom": bottom, "left": left, "right": right, "dashed": dashed}
        )
