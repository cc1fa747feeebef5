"""The list of documents, and each document's pages: worksheet, risks, diagram, suggestions and history."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict
from itertools import groupby

from fastapi import APIRouter
from fastapi.responses import HTMLResponse

from fmeagraph import DocumentInfo, Line, NotFound, Scale
from fmeagraph.model.entries import split_entries
from fmeagraph.model.fields import P_DIAGRAM, RATINGS, p_diagram_type
from fmeagraph.model.lookup_words import unaccented
from fmeagraph.model.ratings import parse_rating
from fmeagraph.model.registry import FIGURES, FMEA_KINDS, Kind
from fmeagraph.web.charts import charts_of
from fmeagraph.web.context import Context, CurrentContext
from fmeagraph.web.grid import NARROW, SHORT, Grid, is_named
from fmeagraph.web.pictures.function_net import function_picture

__all__ = ["router"]

router = APIRouter(prefix="/documents")

_ROWS_PER_PAGE = 100
_REVISIONS_PER_PAGE = 15
_ALWAYS_SHOWN = {"mode", "cause", *RATINGS, "classification", "prevention", "detection_control"}
_PRIORITIES = {"H": 3, "M": 2, "L": 1}


@router.get("")
def documents(context: CurrentContext) -> HTMLResponse:
    order = [kind.value for kind in Kind]
    return context.page(
        "documents.html",
        documents=sorted(context.cached_list("documents"), key=lambda e: (order.index(e.kind), e.name)),
    )


def _filter_and_sort(lines: Sequence[Line], words: str, sort: str) -> Sequence[Line]:
    """Filter the lines by ``words`` and sort them. ``sort`` is a field; a leading - reverses the order.

    Empty cells always come last.
    """
    if wanted := unaccented(words).split():
        lines = [line for line in lines if all(map(unaccented("\n".join(line.cells.values())).__contains__, wanted))]
    if not (field := sort.removeprefix("-")):
        return lines

    def value(line: Line) -> tuple[float, str]:
        text = line.cells[field]
        return (_PRIORITIES.get(text) if field.endswith("priority") else parse_rating(text)) or 0, unaccented(text)

    filled = sorted((line for line in lines if field in line.cells), key=value, reverse=sort[0] == "-")
    return filled + [line for line in lines if field not in line.cells]


def _scale(context: Context, document: DocumentInfo) -> Scale | None:
    """Return the FMEA's rating scale. An FMEA rated 1-10 with no named scale gets J1739's criteria as guidance."""
    usual = Kind(document.kind).declaration.usual_scale
    name = usual if document.scale in ("1-10", None) and document.kind != Kind.HAZARD else document.scale
    return next((each for each in context.cached_call("scales") if each.name == name), None)


@router.get("/{id_}")
def worksheet(
    context: CurrentContext,
    id_: str,
    layout: str = "",
    q: str = "",
    sort: str = "",
    page: int = 1,
    row: str = "",
    empty: bool = False,
    part: bool = False,
) -> HTMLResponse:
    document = context.document(id_)
    grid = context.cached(("grid", id_, layout), lambda: Grid(context.repo.worksheet(id_, layout=layout or None)))
    sheet, widths = grid.sheet, grid.widths
    headings = [
        each for each in sheet.headings if empty or not widths or each.field in widths or each.field in _ALWAYS_SHOWN
    ]
    lines = _filter_and_sort(sheet.lines, q, sort)
    if row:
        page = next((index // _ROWS_PER_PAGE + 1 for index, line in enumerate(lines) if is_named(line, row)), page)
    shown, scale = context.paged(lines, page, _ROWS_PER_PAGE), _scale(context, document)
    return context.page(
        "sheet.html" if part else "worksheet.html",
        document=document,
        sheet=sheet,
        headings=headings,
        groups=[(name, len(list(group))) for name, group in groupby(each.group for each in headings)],
        lines=shown,
        body=grid.body(shown.items, tuple(each.field for each in headings), row, merged=not sort),
        narrow=NARROW,
        widths=widths,
        short=SHORT,
        figures=FIGURES,
        scale=asdict(scale) | {"assumed": scale.name != document.scale} if scale else None,
    )


@router.get("/{id_}/risks")
def risks(
    context: CurrentContext, id_: str, by: str = "", after: bool = False, page: int = 1, hours: str = ""
) -> HTMLResponse:
    document = context.document(id_)
    found = context.cached_call("rank", id_, by=by or None, after=after)
    machine = context.repo.machine(id_, hours=parse_rating(hours)) if document.kind == Kind.MACHINERY else None
    return context.page(
        "risks.html",
        document=document,
        risks=context.paged(found, page),
        charts=charts_of(found),
        machine=machine,
        hazards=context.cached_call("hazards", id_) if document.kind == Kind.HAZARD else [],
        single=context.cached_call("single_points", id_),
        common=context.cached_call("common_causes", id_),
    )


def _factors(lines: Sequence[Line]) -> dict[tuple[str, str], dict[str, list[str]]]:
    """Group a P-diagram's entries by item and function, and then by type."""
    found: dict[tuple[str, str], dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for cells in (line.cells for line in lines):
        named = p_diagram_type(cells.get("entry_type", ""))
        for name in P_DIAGRAM:
            text = cells.get(name) or (cells.get("entry", "") if name == named else "")
            found[cells.get("item", ""), cells.get("function", "")][name] += split_entries(text)
    return found


def _steps(lines: Sequence[Line]) -> dict[tuple[str, str], dict[str, dict[str, str]]]:
    """Return each step's machines, parts and characteristics. A characteristic maps to its class."""
    found: dict[tuple[str, str], dict[str, dict[str, str]]] = {}
    for cells in (line.cells for line in lines if line.cells.keys() & {"step", "step_number", "item"}):
        step = found.setdefault(
            (cells.get("step_number", ""), cells.get("step") or cells.get("item", "")), defaultdict(dict)
        )
        for name in cells.keys() & {
            "machine",
            "item",
            "step_type",
            "characteristic",
            "process_characteristic",
            "requirement",
        }:
            if name in ("machine", "item", "step_type"):
                step[name][cells[name]] = ""
            elif not step["characteristic"].get(cells[name]):
                step["characteristic"][cells[name]] = cells.get("classification", "")
    return found


@router.get("/{id_}/diagram")
def diagram(context: CurrentContext, id_: str) -> HTMLResponse:
    document = context.document(id_)
    kind, lines = Kind(document.kind), context.cached_call("worksheet", id_, layout=None).lines
    has_steps = kind in (Kind.PROCESS, Kind.FLOW, Kind.CONTROL_PLAN)
    if not (has_steps or kind in FMEA_KINDS or kind is Kind.P_DIAGRAM):
        raise NotFound(f"A {kind.label} has no diagram of its own. Its items have block diagrams, under Structure.")
    picture, unconnected = function_picture(context, document) if kind in FMEA_KINDS else (None, [])
    return context.page(
        "diagram.html",
        unconnected=unconnected,
        document=document,
        steps=_steps(lines) if has_steps else {},
        factors=_factors(lines) if kind is Kind.P_DIAGRAM else {},
        functions=asdict(picture) if picture else None,
    )


@router.get("/{id_}/suggestions")
def suggestions(context: CurrentContext, id_: str, page: int = 1) -> HTMLResponse:
    document = context.document(id_)
    found = context.cached_call("suggest", id_) if document.kind in FMEA_KINDS else []
    updates = [each for each in context.cached_call("updates", id_) if each.document == id_]
    return context.page("suggestions.html", document=document, suggestions=context.paged(found, page), updates=updates)


@router.get("/{id_}/history")
def history(
    context: CurrentContext, id_: str, before: int | None = None, after: int | None = None, page: int = 1
) -> HTMLResponse:
    document = context.document(id_)
    compared = document.revision > 1 and (after != 1 or before is not None)
    diff = context.repo.diff(id_, before, after) if compared else None
    impact = context.cached_call("impact", id_, diff.before) if diff and diff.after == document.revision else None
    return context.page(
        "history.html",
        document=document,
        revisions=context.paged(context.repo.history(id_)[::-1], page, _REVISIONS_PER_PAGE),
        diff=diff,
        impact=impact,
    )
