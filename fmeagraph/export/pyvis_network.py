"""Draws a trace as a pyvis network, for notebooks."""

import html
import json
import os
import textwrap
import webbrowser
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import jinja2
import networkx
from pyvis.network import IFrame, Network  # type: ignore[import-untyped]

from fmeagraph.atomic_write import save, suffix_of
from fmeagraph.model.generations import generation_numbers
from fmeagraph.model.graph import Role
from fmeagraph.model.identity import key
from fmeagraph.model.locations import row_name
from fmeagraph.model.ratings import Rating
from fmeagraph.model.results import Ref, Trace, TraceEnd

__all__ = ["OfflineNetwork", "pyvis_network"]

_LINE_LENGTH = 22  # Characters in one line of a box.
_TEXT_LINES, _ITEM_LINES = 4, 1  # Longer text is cut. The tooltip has all of it.
_COLUMN_SPACING, _ROW_SPACING = 230, 120  # Pixels.
_MIN_HEIGHT, _MAX_HEIGHT = 360, 1800  # Pixels. Between these, the page is as high as its fullest column.

_GREY, _AMBER = "#6f7c8a", "#a86b00"
_PLAIN_COLOURS = {"background": "#ffffff", "border": _GREY}
_START_COLOURS = {"background": "#e8f1f8", "border": "#1f5f8b"}
_UNCONFIRMED_COLOURS = {"background": "#fffdf6", "border": _AMBER}

# tojson escapes <, > and &, so no text can end the script. vis-network draws labels on a canvas, and sets a tooltip
# as plain text. The policy stops the browser from loading anything, whatever is added to the network later.
_PAGE = jinja2.Environment(autoescape=True).from_string("""\
<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
<title>{{ heading or "Trace" }}</title>
<style>
  body { margin: 0; display: flex; flex-direction: column; font: 13px sans-serif; color: #1c2530; }
  h1, p { margin: 6px 10px; }
  #network { flex: 1; min-height: 0; }
  #network div.vis-tooltip { max-width: 420px; white-space: normal; font: inherit; }
</style>
<script>{{ library | safe }}</script>
</head>
<body style="width: {{ width }}; height: {{ height }}; background: {{ background }}">
{% if heading %}<h1>{{ heading }}</h1>{% endif %}
<p>Arrows point from cause to effect. Dashed boxes and arrows depend on a link that is not confirmed.
Scroll to zoom. Point at a box to see its file and row.</p>
<div id="network"></div>
<script>
  var nodes = new vis.DataSet({{ nodes | tojson }});
  var edges = new vis.DataSet({{ edges | tojson }});
  var network = new vis.Network(document.getElementById("network"), { nodes, edges }, {{ options | tojson }});
</script>
</body>
</html>
""")


class OfflineNetwork(Network):  # type: ignore[misc]
    """A pyvis network that writes a self-contained page.

    The templates of pyvis load scripts from a CDN and insert titles as markup, so they are not used. The arguments
    that choose between them are accepted and ignored.
    """

    def generate_html(self, name: str = "index.html", local: bool = True, notebook: bool = False) -> str:
        """Return the page, with the drawing library inside it."""
        nodes, edges, heading, height, width, options = self.get_network_data()
        library = max(Path(self.template_dir).glob("lib/vis-*/vis-network.min.js"))
        self.html: str = _PAGE.render(
            library=library.read_text(encoding="utf-8"),
            nodes=nodes,
            edges=edges,
            options=json.loads(options),
            heading=heading,
            height=_css_length(height),
            width=_css_length(width),
            background=self.bgcolor,
        )
        return self.html

    def write_html(
        self, name: str | os.PathLike[str], local: bool = True, notebook: bool = False, open_browser: bool = False
    ) -> None:
        """Write the page to an .html file, as UTF-8."""
        path = Path(name).expanduser()
        suffix_of(path, ".html")
        save(path, self.generate_html().encode())
        if open_browser:
            webbrowser.open(path.resolve().as_uri())

    def save_graph(self, name: str | os.PathLike[str]) -> None:
        """Write the page to an .html file, as ``write_html`` does."""
        self.write_html(name)

    def show(self, name: str | os.PathLike[str], local: bool = True, notebook: bool = True) -> Any:
        """Write the page, and return a frame that shows it in a notebook. Outside a notebook, open a browser."""
        self.write_html(name, open_browser=not notebook)
        return IFrame(os.fspath(name), width=self.width, height=self.height) if notebook else None

    def _repr_html_(self) -> str:
        """Return a frame that contains the page. A notebook calls this for the last value of a cell."""
        style = html.escape(f"width: {_css_length(self.width)}; height: {_css_length(self.height)}; border: 0")
        return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{html.escape(self.generate_html())}"></iframe>'


def _css_length(size: str | float) -> str:
    return size if isinstance(size, str) else f"{size}px"


@dataclass
class _Box:
    """One failure. ``refs`` has each place where it is written: confirmed links make them one box."""

    refs: list[Ref]
    confirmed: bool
    start: bool = False
    end_severity: Rating | None = None
    stops_short: str | None = None

    @property
    def main_ref(self) -> Ref:
        """Return the place where the failure is analysed as a mode, or else the first place."""
        return next((ref for ref in self.refs if ref.role == Role.MODE), self.refs[0])


class _Arrow(NamedTuple):
    """An arrow from cause to effect. ``needs`` is a second failure that must also occur."""

    confirmed: bool
    is_unconfirmed_link: bool
    needs: str | None = None


class _Drawing:
    """The boxes and arrows of a trace. A box is keyed by the id of its first ref."""

    def __init__(self, trace: Trace) -> None:
        self.boxes: dict[str, _Box] = {}
        self.arrows: dict[tuple[str, str], _Arrow] = {}
        self._box_of: dict[str, str] = {}
        self._down = trace.down
        self._add_tree(trace)
        for end in trace.likely:
            self._add_likely_path(end)

    def _add_tree(self, trace: Trace) -> None:
        start_ids = {ref.id for ref in trace.start}
        path: list[str] = []
        for branch in trace.tree:
            id_ = branch.refs[0].id
            if id_ not in self.boxes:
                is_start = any(ref.id in start_ids for ref in branch.refs)
                severity = branch.reaches if branch.end and not self._down else None
                self.boxes[id_] = _Box(list(branch.refs), branch.certain, is_start, severity, branch.stops_short)
                self._box_of |= {ref.id: id_ for ref in branch.refs}
            path[branch.depth :] = [id_]
            if branch.depth:
                confirmed = self.boxes[path[-2]].confirmed and not branch.suggested
                self._add_arrow(path[-2], id_, _Arrow(confirmed, branch.suggested, branch.needs))

    def _add_likely_path(self, end: TraceEnd) -> None:
        unconfirmed_links = {frozenset((link.lower.id, link.upper.id)) for link in end.rests_on}
        for previous, ref in pairwise(end.path):
            is_unconfirmed_link = frozenset((previous.id, ref.id)) in unconfirmed_links
            near = self._box_of[previous.id]
            if ref.id not in self._box_of:
                # Only a link leaves a document or repeats a wording.
                is_link = previous.document != ref.document or key(previous.text) == key(ref.text)
                id_ = self._box_of[ref.id] = near if is_link and not is_unconfirmed_link else ref.id
                self.boxes.setdefault(id_, _Box([], confirmed=False)).refs.append(ref)
            self._add_arrow(near, self._box_of[ref.id], _Arrow(False, is_unconfirmed_link))
        last = self.boxes[self._box_of[end.id]]
        if not last.confirmed:
            last.end_severity, last.stops_short = None if self._down else end.severity, end.stops_short

    def _add_arrow(self, near: str, far: str, arrow: _Arrow) -> None:
        """Join two boxes, unless they are already joined. ``near`` is the one closer to the start."""
        if near != far:
            self.arrows.setdefault((far, near) if self._down else (near, far), arrow)

    def columns(self) -> dict[str, int]:
        """Return each box's column, with causes first. The boxes of a loop share a column."""
        graph: networkx.DiGraph[str] = networkx.DiGraph()
        graph.add_nodes_from(self.boxes)
        graph.add_edges_from(self.arrows)
        # Counted from the start of the trace, so that each box is next to the one that it is reached from.
        numbers = generation_numbers(graph, from_end=self._down)
        if not self._down:
            return numbers
        last = max(numbers.values())
        return {id_: last - number for id_, number in numbers.items()}


def pyvis_network(trace: Trace) -> OfflineNetwork:
    """Return a trace and its likely paths as a network, with causes on the left and end effects on the right."""
    drawing = _Drawing(trace)
    columns = drawing.columns()
    height = min(max(_ROW_SPACING * max(Counter(columns.values()).values()), _MIN_HEIGHT), _MAX_HEIGHT)

    network = OfflineNetwork(height=f"{height}px", directed=True, layout=True, cdn_resources="in_line")
    network.toggle_physics(False)
    network.options.edges.smooth = {"type": "cubicBezier", "forceDirection": "horizontal"}
    layout = network.options.layout.hierarchical
    layout.direction, layout.sortMethod = "LR", "directed"
    layout.levelSeparation, layout.nodeSpacing, layout.treeSpacing = _COLUMN_SPACING, _ROW_SPACING, _ROW_SPACING

    for id_, box in drawing.boxes.items():
        network.add_node(box.main_ref.id, level=columns[id_], **_node_options(box))
    for (cause, effect), arrow in drawing.arrows.items():
        network.add_edge(drawing.boxes[cause].main_ref.id, drawing.boxes[effect].main_ref.id, **_edge_options(arrow))
    return network


def _node_options(box: _Box) -> dict[str, Any]:
    ref = box.main_ref
    lines = [*_wrap(ref.text, _TEXT_LINES), *(f"({line})" for line in _wrap(ref.item, _ITEM_LINES))]
    tooltip = [_describe(each) for each in box.refs]
    if box.end_severity:
        lines.append(f"S {box.end_severity}" if box.confirmed else f"would be S {box.end_severity}")
    if box.stops_short:
        lines.append("stops short")
        tooltip.append(f"Stops short: {box.stops_short}")
    colours = _START_COLOURS if box.start else _PLAIN_COLOURS
    if not box.confirmed:
        colours = _UNCONFIRMED_COLOURS
        tooltip.append("This depends on a link that is not confirmed.")
    return {
        "label": "\n".join(lines),
        "title": "\n\n".join(tooltip),
        "shape": "box",
        "margin": 8,
        "scaling": {"label": {"drawThreshold": 0}},  # Keep the text when the picture is zoomed out.
        "color": {**colours, "highlight": dict(colours)},
        "borderWidth": 3 if box.start else 1.5,
        "shapeProperties": {"borderDashes": False if box.confirmed else [5, 4]},
        "text": ref.text,
        "item": ref.item,
        "file": ref.file,
        "sheet": ref.sheet,
        "row": ref.row,
        "confirmed": box.confirmed,
    }


def _edge_options(arrow: _Arrow) -> dict[str, Any]:
    colour = _GREY if arrow.confirmed else _AMBER
    options: dict[str, Any] = {"dashes": not arrow.confirmed, "color": colour, "width": 2}
    if arrow.is_unconfirmed_link:
        options |= {"label": "?", "title": "This link is not confirmed."}
    elif arrow.needs:
        options |= {"label": "and", "title": f"Needs a second failure: {arrow.needs}"}
    return options


def _wrap(text: str, max_lines: int) -> list[str]:
    lines = textwrap.wrap(text, _LINE_LENGTH)
    if len(lines) > max_lines:
        lines[max_lines - 1] += "…"
    return lines[:max_lines]


def _describe(ref: Ref) -> str:
    role = f"{ref.role} of {ref.item}" if ref.item else ref.role
    return f"{ref.text}\n{role}, {row_name(ref.file, ref.sheet, ref.row)}"
