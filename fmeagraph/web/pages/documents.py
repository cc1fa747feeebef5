"""A document's pages: its worksheet, risks, diagram, suggestions and history."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict
from itertools import groupby

from fastapi import APIRouter
from fastapi.responses import HTMLResponse

from fmeagraph import DocumentInfo, Line, NotFound, Scale
from fmeagraph.model.documents import FMEA_KINDS, Kind, usual_scale
from fmeagraph.model.entries import split_entries
from fmeagraph.model.fields import FIGURES, P_DIAGRAM, RATINGS, p_diagram_type
from fmeagraph.model.lookup_words import unaccented
from fmeagraph.model.ratings import parse_rating
from fmeagraph.web.charts import charts_of
from fmeagraph.web.context import Context, Visit
from fmeagraph.web.functions import function_picture
from fmeagraph.web.grid import NARROW, SHORT, Grid, is_named

__all__ = ["router"]

router = APIRouter(prefix="/documents")

_PAGE = 100
_ALWAYS = {"mode", "cause", *RATINGS, "classification", "prevention", "detection_control"}
_PRIORITIES = {"H": 3, "M": 2, "L": 1}


@router.get("")
def documents(visit: Visit) -> HTMLResponse:
    order = [kind.value for kind in Kind]
    return visit.page(
        "documents.html", documents=sorted(visit.listed("documents"), key=lambda e: (order.index(e.kind), e.name))
    )


def _arranged(lines: Sequence[Line], words: str, sort: str) -> Sequence[Line]:
    """``sort`` is a field, with a - before it for the highest first. Empty cells come last either way."""
    if wanted := unaccented(words).split():
        lines = [line for line in lines if all(map(unaccented("\n".join(line.cells.values())).__contains__, wanted))]
    if not (field := sort.removeprefix("-")):
        return lines

    def value(line: Line) -> tuple[float, str]:
        text = line.cells[field]
        return (_PRIORITIES.get(text) if field.endswith("priority") else parse_rating(text)) or 0, unaccented(text)

    filled = sorted((line for line in lines if field in line.cells), key=value, reverse=sort[0] == "-")
    return filled + [line for line in lines if field not in line.cells]


def _scale(visit: Context, document: DocumentInfo) -> Scale | None:
    """The FMEA's own scale. One on 1-10 that names none is shown J1739's criteria, and told so."""
    usual = usual_scale(Kind(document.kind))
    name = usual if document.scale in ("1-10", None) and document.kind != Kind.HAZARD else document.scale
    return next((each for each in visit.ask("scales") if each.name == name), None)


@router.get("/{id_}")
def worksheet(
    visit: Visit,
    id_: str,
    layout: str = "",
    q: str = "",
    sort: str = "",
    page: int = 1,
    row: str = "",
    empty: bool = False,
    part: bool = False,
) -> HTMLResponse:
    document = visit.document(id_)
    grid = visit.remembered(("grid", id_, layout), lambda: Grid(visit.repo.worksheet(id_, layout=layout or None)))
    sheet, widths = grid.sheet, grid.widths
    headings = [each for each in sheet.headings if empty or not widths or each.field in widths or each.field in _ALWAYS]
    lines = _arranged(sheet.lines, q, sort)
    if row:
        page = next((index // _PAGE + 1 for index, line in enumerate(lines) if is_named(line, row)), page)
    shown, scale = visit.paged(lines, page, _PAGE), _scale(visit, document)
    return visit.page(
        "sheet.html" if part else "worksheet.html",
        document=document,
        sheet=sheet,
        headings=headings,
        groups=[(name, len(list(own))) for name, own in groupby(each.group for each in headings)],
        lines=shown,
        body=grid.body(shown.items, tuple(each.field for each in headings), row, merged=not sort),
        narrow=NARROW,
        widths=widths,
        short=SHORT,
        figures=FIGURES,
        scale=scale and asdict(scale) | {"assumed": scale.name != document.scale},
    )


@router.get("/{id_}/risks")
def risks(visit: Visit, id_: str, by: str = "", after: bool = False, page: int = 1, hours: str = "") -> HTMLResponse:
    document = visit.document(id_)
    found = visit.ask("rank", id_, by=by or None, after=after)
    machine = visit.repo.machine(id_, hours=parse_rating(hours)) if document.kind == Kind.MACHINERY else None
    return visit.page(
        "risks.html",
        document=document,
        risks=visit.paged(found, page),
        charts=charts_of(found),
        machine=machine,
        hazards=visit.ask("hazards", id_) if document.kind == Kind.HAZARD else [],
        single=visit.ask("single_points", id_),
        common=visit.ask("common_causes", id_),
    )


def _factors(lines: Sequence[Line]) -> dict[tuple[str, str], dict[str, list[str]]]:
    """For each item and function of a P-diagram, its entries by type."""
    found: dict[tuple[str, str], dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for cells in (line.cells for line in lines):
        named = p_diagram_type(cells.get("entry_type", ""))
        for name in P_DIAGRAM:
            text = cells.get(name) or (cells.get("entry", "") if name == named else "")
            found[cells.get("item", ""), cells.get("function", "")][name] += split_entries(text)
    return found


def _steps(lines: Sequence[Line]) -> dict[tuple[str, str], dict[str, dict[str, str]]]:
    """For each step, its machines, parts and characteristics, each with its class."""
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
            classed = name not in ("machine", "item", "step_type")
            own = step["characteristic" if classed else name]
            own[cells[name]] = own.get(cells[name]) or cells.get("classification", "") * classed
    return found


@router.get("/{id_}/diagram")
def diagram(visit: Visit, id_: str) -> HTMLResponse:
    document = visit.document(id_)
    kind, lines = Kind(document.kind), visit.ask("worksheet", id_, layout=None).lines
    stepped = kind in (Kind.PROCESS, Kind.FLOW, Kind.CONTROL_PLAN)
    if not (stepped or kind in FMEA_KINDS or kind is Kind.P_DIAGRAM):
        raise NotFound(f"A {kind.label} has no diagram of its own. Its items have block diagrams, under Structure.")
    picture, alone = function_picture(visit, document) if kind in FMEA_KINDS else (None, [])
    return visit.page(
        "diagram.html",
        alone=alone,
        document=document,
        steps=_steps(lines) if stepped else {},
        factors=_factors(lines) if kind is Kind.P_DIAGRAM else {},
        functions=picture and asdict(picture),
    )


@router.get("/{id_}/suggestions")
def suggestions(visit: Visit, id_: str, page: int = 1) -> HTMLResponse:
    document = visit.document(id_)
    found = visit.ask("suggest", id_) if document.kind in FMEA_KINDS else []
    updates = [each for each in visit.ask("updates", id_) if each.document == id_]
    return visit.page("suggestions.html", document=document, suggestions=visit.paged(found, page), updates=updates)


@router.get("/{id_}/history")
def history(visit: Visit, id_: str, before: int | None = None, after: int | None = None, page: int = 1) -> HTMLResponse:
    document = visit.document(id_)
    compared = document.revision > 1 and (after != 1 or before is not None)
    diff = visit.repo.diff(id_, before, after) if compared else None
    impact = visit.ask("impact", id_, diff.before) if diff and diff.after == document.revision else None
    return visit.page(
        "history.html",
        document=document,
        revisions=visit.paged(visit.repo.history(id_)[::-1], page, 15),
        diff=diff,
        impact=impact,
    )
