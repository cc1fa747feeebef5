"""The home page, the import page, and the lists of downloads and API routes."""

from collections import Counter
from enum import StrEnum

from fastapi import APIRouter
from fastapi.responses import HTMLResponse

from fmeagraph import Action, Risk
from fmeagraph.model.registry import FMEA_KINDS, Kind
from fmeagraph.web.context import Context, CurrentContext
from fmeagraph.web.pages.linking import map_of
from fmeagraph.web.views.map_layout import needs_map
from fmeagraph.web.views.review_queue import pair_topics

__all__ = ["router"]

router = APIRouter()

_PANEL_ROWS = 6


class Panel(StrEnum):
    """The panels of the home page."""

    RISKS = "risks"
    GAPS = "gaps"
    ACTIONS = "actions"
    LINKS = "links"


def _urgency(risk: Risk) -> tuple[float, ...]:
    """Return a sort key that puts the most urgent risk first."""
    priority, ratings = risk.action_priority, (risk.severity, risk.occurrence, risk.detection)
    return priority != "H", not risk.safety, priority != "M", *(-(each or 0) for each in ratings)


def _top_risks(context: Context) -> tuple[int | None, list[Risk]]:
    """Return the number of high-priority chains, and the worst risk of each FMEA.

    Ratings of different FMEAs are not comparable, so each FMEA contributes one risk.
    """
    fmeas = {each.id for each in context.cached_list("documents") if each.kind in FMEA_KINDS - {Kind.HAZARD}}

    def worst_of(id_: str) -> tuple[list[Risk], Counter[str | None]]:
        risks = [each for each in context.repo.current_risks(id_) if each.severity] if id_ in fmeas else []
        risks.sort(key=lambda each: (not each.safety, _urgency(each)))
        return risks[:1], Counter(each.action_priority for each in risks if each.action_priority)

    found = context.pool.cached_per_document(context.repo, "worst", worst_of)
    worst = [risk for risks, _ in found for risk in risks]
    priorities = sum((counts for _, counts in found), Counter[str | None]())
    worst.sort(key=_urgency)
    return priorities["H"] if priorities else None, worst[:_PANEL_ROWS]


def _overdue(context: Context) -> list[Action]:
    fmeas = {each.id for each in context.cached_list("documents") if each.kind in FMEA_KINDS}
    found = context.pool.cached_per_document(
        context.repo, "overdue", lambda id_: context.repo.actions(id_, overdue=True) if id_ in fmeas else []
    )
    return sorted((each for actions in found for each in actions), key=lambda each: each.target_date or "")


@router.get("/")
def home(context: CurrentContext) -> HTMLResponse:
    documents = context.cached_list("documents")
    if not documents:
        return import_page(context, empty=True)
    return context.page("home.html", documents=documents, rows=sum(each.rows for each in documents))


@router.get("/next-steps")
def next_steps(context: CurrentContext) -> HTMLResponse:
    found = map_of(context)
    unplaced = len(found.unplaced) if needs_map(found) else 0
    waiting = sum(len(each.links) for each in context.cached_list("review_pairs", None))
    return context.page("next_steps.html", found=found, unplaced=unplaced, waiting=waiting)


@router.get("/panels/{name}")
def panel(context: CurrentContext, name: Panel) -> HTMLResponse:
    """Render one panel of the home page. Each loads separately, because it can be slow in a large repository."""

    def work() -> tuple[int | None, list[object]]:
        """Return a count and the first entries. The count is None if there is nothing to check."""
        if name is Panel.RISKS:
            total, risks = _top_risks(context)
            return total, list(risks)
        if name is Panel.LINKS:
            topics = pair_topics(context.cached_call("review_pairs", None))
            return sum(len(each.questions) for each in topics), list(topics[:_PANEL_ROWS])
        if name is Panel.GAPS:
            if not context.cached_call("coverage"):
                return None, []
            found = [each for each in context.cached_call("coverage") if not each.passes]
        else:
            found = _overdue(context)
        return len(found), found[:_PANEL_ROWS]

    total, items = context.cached(("panel", name), work)
    return context.page("panel.html", name=name, total=total, items=items)


@router.get("/import")
def import_page(context: CurrentContext, empty: bool = False) -> HTMLResponse:
    facts = {
        "meanings": {kind.value: list(kind.form.fields) for kind in Kind},
        "kinds": {kind.value: kind.label for kind in Kind},
        "scales": ["1-10", "1-5", *(each.name for each in context.repo.scales())],
        "files": {each.file: [each.id, each.name] for each in context.cached_list("documents")},
    }
    return context.page("import.html", empty=empty, facts=facts)


@router.get("/downloads")
def downloads(context: CurrentContext) -> HTMLResponse:
    return context.page("downloads.html", settings=context.cached_list("settings"))


@router.get("/docs")
def api_docs(context: CurrentContext) -> HTMLResponse:
    schema = context.request.app.openapi()
    routes = [
        {"path": path, "verb": verb.upper(), **route}
        for path, operations in schema["paths"].items()
        for verb, route in operations.items()
    ]
    return context.page("api.html", routes=routes, schemas=schema["components"]["schemas"])
