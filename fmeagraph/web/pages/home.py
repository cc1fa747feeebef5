"""The home page, the import page, and the lists of downloads and API routes."""

from collections import Counter
from typing import Literal

from fastapi import APIRouter
from fastapi.responses import HTMLResponse

from fmeagraph import Action, Repository, Risk
from fmeagraph.model.documents import FMEA_KINDS, Kind
from fmeagraph.model.fields import FORMS, form_of
from fmeagraph.web.context import Context, Visit
from fmeagraph.web.pages.linking import map_of
from fmeagraph.web.views.agenda import pair_topics

__all__ = ["router"]

router = APIRouter()

_SHOWN = 6


def _urgency(risk: Risk) -> tuple[float, ...]:
    priority, ratings = risk.action_priority, (risk.severity, risk.occurrence, risk.detection)
    return priority != "H", not risk.safety, priority != "M", *(-(each or 0) for each in ratings)


def _standing(repo: Repository, document: str) -> list[Risk]:
    """Revised ratings are often a forecast. They count once an action is completed, and no forecast is outstanding."""
    before = repo.rank(document)
    if not any(each.revised for each in before):
        return before
    rerated = [e for e in repo.actions(document) if e.revised_severity or e.revised_occurrence or e.revised_detection]
    done = {(each.failure.id, each.cause) for each in rerated if each.status == "completed"}
    done -= {(each.failure.id, each.cause) for each in rerated if each.status != "completed"}
    after = [each for each in repo.rank(document, after=True) if (each.failure.id, each.cause) in done]
    return [each for each in before if (each.failure.id, each.cause) not in done] + after


def _top_risks(visit: Context) -> tuple[int | None, list[Risk]]:
    """Each FMEA's own worst, since ratings of different FMEAs do not compare. Actions that were taken count."""
    fmeas = {each.id for each in visit.listed("documents") if each.kind in FMEA_KINDS - {Kind.HAZARD}}

    def of(id_: str) -> tuple[list[Risk], Counter[str | None]]:
        risks = [each for each in _standing(visit.repo, id_) if each.severity] if id_ in fmeas else []
        risks.sort(key=lambda each: (not each.safety, _urgency(each)))
        return risks[:1], Counter(each.action_priority for each in risks if each.action_priority)

    found = visit.pool.by_document(visit.repo, "worst", of)
    worst, priorities = (
        [risk for own, _ in found for risk in own],
        sum((own for _, own in found), Counter[str | None]()),
    )
    worst.sort(key=_urgency)
    return priorities["H"] if priorities else None, worst[:_SHOWN]


def _overdue(visit: Context) -> list[Action]:
    fmeas = {each.id for each in visit.listed("documents") if each.kind in FMEA_KINDS}
    found = visit.pool.by_document(
        visit.repo, "overdue", lambda id_: visit.repo.actions(id_, overdue=True) if id_ in fmeas else []
    )
    return sorted((each for own in found for each in own), key=lambda each: each.target_date or "")


@router.get("/")
def home(visit: Visit) -> HTMLResponse:
    documents = visit.listed("documents")
    if not documents:
        return import_page(visit, empty=True)
    return visit.page("home.html", documents=documents, rows=sum(each.rows for each in documents))


@router.get("/next-steps")
def next_steps(visit: Visit) -> HTMLResponse:
    found = map_of(visit)
    # One FMEA alone has nothing to stand under.
    unplaced = len(found.unplaced) if found.lines or len(found.unplaced) > 1 else 0
    waiting = sum(len(each.links) for each in visit.listed("review_pairs", None))
    return visit.page("next_steps.html", found=found, unplaced=unplaced, waiting=waiting)


@router.get("/panels/{name}")
def panel(visit: Visit, name: Literal["risks", "gaps", "actions", "links"]) -> HTMLResponse:
    """Each comes on its own, since in a large repository the first answer after a change takes a while."""

    def work() -> tuple[int | None, list[object]]:
        """The count is None where there is nothing to check, which is not the same as nothing found."""
        if name == "risks":
            total, risks = _top_risks(visit)
            return total, list(risks)
        if name == "links":
            topics = pair_topics(visit.ask("review_pairs", None))
            return sum(len(each.questions) for each in topics), list(topics[:_SHOWN])
        if name == "gaps":
            if not visit.ask("coverage"):
                return None, []
            found = [each for each in visit.ask("coverage") if not each.passes]
        else:
            found = _overdue(visit)
        return len(found), found[:_SHOWN]

    total, items = visit.remembered(("panel", name), work)
    return visit.page("panel.html", name=name, total=total, items=items)


@router.get("/import")
def import_page(visit: Visit, empty: bool = False) -> HTMLResponse:
    facts = {
        "meanings": {kind.value: FORMS[form_of(kind)] for kind in Kind},
        "kinds": {kind.value: kind.label for kind in Kind},
        "scales": ["1-10", "1-5", *(each.name for each in visit.repo.scales())],
        "files": {each.file: [each.id, each.name] for each in visit.listed("documents")},
    }
    return visit.page("import.html", empty=empty, facts=facts)


@router.get("/downloads")
def downloads(visit: Visit) -> HTMLResponse:
    return visit.page("downloads.html", settings=visit.listed("settings"))


@router.get("/docs")
def api_docs(visit: Visit) -> HTMLResponse:
    schema = visit.request.app.openapi()
    routes = [
        {"path": path, "verb": verb.upper(), **route}
        for path, own in schema["paths"].items()
        for verb, route in own.items()
    ]
    return visit.page("api.html", routes=routes, schemas=schema["components"]["schemas"])
