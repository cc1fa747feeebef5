"""Pages that list audit findings, actions, lessons and links."""

from collections import Counter

from fastapi import APIRouter
from fastapi.responses import HTMLResponse

from fmeagraph.web.context import CurrentContext

__all__ = ["router"]

router = APIRouter()


@router.get("/audit")
def audit(
    context: CurrentContext, document: str = "", rule: str = "", waived: bool = False, page: int = 1
) -> HTMLResponse:
    all_findings = context.cached_list("audit", document or None, waived=True)
    findings = [each for each in all_findings if waived or not each.waived]
    return context.page(
        "audit.html",
        counts=Counter(each.rule for each in findings),
        waived=sum(bool(each.waived) for each in all_findings),
        rules=context.repo.rules(),
        findings=context.paged([each for each in findings if rule in ("", each.rule)], page),
        documents=context.cached_list("documents"),
    )


@router.get("/actions")
def actions(context: CurrentContext, owner: str = "", status: str = "", page: int = 1) -> HTMLResponse:
    all_actions = context.cached_list("actions")
    found = [
        e
        for e in all_actions
        if owner in ("", e.owner) and (e.overdue if status == "overdue" else status in ("", e.status))
    ]
    return context.page(
        "actions.html",
        actions=context.paged(found, page),
        owners=sorted({each.owner for each in all_actions if each.owner}),
        revisions={each.id: each.revision for each in context.cached_list("documents")},
    )


@router.get("/lessons")
def lessons(context: CurrentContext, page: int = 1) -> HTMLResponse:
    return context.page("lessons.html", lessons=context.paged(context.cached_list("lessons"), page))


@router.get("/links")
def links(context: CurrentContext, status: str = "", document: str = "", page: int = 1) -> HTMLResponse:
    found = context.cached_list("links", status=status or None, document=document or None)
    return context.page("links.html", links=context.paged(found, page), documents=context.cached_list("documents"))
