"""The three questions."""

import re
from dataclasses import asdict

from fastapi import APIRouter
from fastapi.responses import HTMLResponse

from fmeagraph import Ambiguous, BadInput, NotFound
from fmeagraph.web.context import Visit
from fmeagraph.web.pictures import trace_picture
from fmeagraph.web.rendering import plain
from fmeagraph.web.views.continuation import continuation

__all__ = ["router"]

router = APIRouter()

_CHOICE = re.compile(r"^  (\w+) (.*)", re.MULTILINE)
_LIKELY_SHOWN = 8


@router.get("/trace")
def trace(visit: Visit, start: str = "", suggested: bool = False) -> HTMLResponse:
    if not start.strip() or not visit.repo.exists():
        return visit.page("trace.html", up=None, message="", choices=[])
    try:
        up, down = (visit.repo.trace(start, down=each, suggested=suggested) for each in (False, True))
    except (Ambiguous, NotFound) as error:
        choices = _CHOICE.findall(str(error))
        message = "Which do you mean?" if isinstance(error, Ambiguous) else str(error).partition("\n")[0]
        return visit.page("trace.html", up=None, message=message, choices=choices)
    return visit.page(
        "trace.html",
        up=up,
        down=down,
        unconfirmed=up.unconfirmed + down.unconfirmed,
        above=continuation(up, _LIKELY_SHOWN),
        below=continuation(down, _LIKELY_SHOWN),
        picture=asdict(trace_picture([up, down])),
    )


@router.get("/similar")
def similar(
    visit: Visit, q: str = "", like: str = "", kind: str = "", programme: str = "", item: str = "", role: str = ""
) -> HTMLResponse:
    hits, message = None, ""
    if (q.strip() or like) and visit.repo.exists():
        try:
            hits = visit.pool.searcher.similar(
                q,
                20,
                like=None if q else like,
                kind=kind or None,
                programme=programme or None,
                item=item or None,
                role=role or None,
            )
        except (BadInput, NotFound) as error:
            message = plain(str(error))
    programmes = sorted({each.header["programme"] for each in visit.listed("documents") if "programme" in each.header})
    origin = visit.repo.show(like).name if like and hits is not None and not q else ""
    return visit.page("similar.html", hits=hits, message=message, programmes=programmes, origin=origin)


@router.get("/coverage")
def coverage(visit: Visit, document: str = "", page: int = 1) -> HTMLResponse:
    narrowed = {"document": document} if document else {}
    answers = sorted(visit.listed("coverage", **narrowed), key=lambda each: each.passes)
    return visit.page(
        "coverage.html",
        answers=visit.paged(answers, page),
        passed=sum(each.passes for each in answers),
        reverse=visit.listed("coverage", reverse=True, **narrowed),
        documents=visit.listed("documents"),
    )
