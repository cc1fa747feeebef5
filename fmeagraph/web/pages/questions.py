"""Pages for trace, similar failures and coverage."""

import re
from dataclasses import asdict

from fastapi import APIRouter
from fastapi.responses import HTMLResponse

from fmeagraph import Ambiguous, BadInput, NotFound
from fmeagraph.web.context import CurrentContext
from fmeagraph.web.pictures.trace import trace_picture
from fmeagraph.web.rendering import without_commands
from fmeagraph.web.views.likely_paths import unconfirmed_paths

__all__ = ["router"]

router = APIRouter()

_CHOICE = re.compile(r"^  (\w+) (.*)", re.MULTILINE)  # An id and its description, as listed in an error message.
_LIKELY_SHOWN = 8
_HITS_SHOWN = 20


@router.get("/trace")
def trace(context: CurrentContext, start: str = "", suggested: bool = False) -> HTMLResponse:
    if not start.strip() or not context.repo.exists():
        return context.page("trace.html", up=None, message="", choices=[])
    try:
        up, down = (context.repo.trace(start, down=each, suggested=suggested) for each in (False, True))
    except (Ambiguous, NotFound) as error:
        choices = _CHOICE.findall(str(error))
        message = "Which do you mean?" if isinstance(error, Ambiguous) else str(error).partition("\n")[0]
        return context.page("trace.html", up=None, message=message, choices=choices)
    return context.page(
        "trace.html",
        up=up,
        down=down,
        unconfirmed=up.unconfirmed + down.unconfirmed,
        above=unconfirmed_paths(up, _LIKELY_SHOWN),
        below=unconfirmed_paths(down, _LIKELY_SHOWN),
        picture=asdict(trace_picture([up, down])),
    )


@router.get("/similar")
def similar(
    context: CurrentContext,
    q: str = "",
    like: str = "",
    kind: str = "",
    programme: str = "",
    item: str = "",
    role: str = "",
) -> HTMLResponse:
    hits, message = None, ""
    if (q.strip() or like) and context.repo.exists():
        try:
            hits = context.pool.searcher.similar(
                q,
                _HITS_SHOWN,
                like=None if q else like,
                kind=kind or None,
                programme=programme or None,
                item=item or None,
                role=role or None,
            )
        except (BadInput, NotFound) as error:
            message = without_commands(str(error))
    programmes = sorted(
        {each.header["programme"] for each in context.cached_list("documents") if "programme" in each.header}
    )
    origin = context.repo.show(like).name if like and hits is not None and not q else ""
    return context.page("similar.html", hits=hits, message=message, programmes=programmes, origin=origin)


@router.get("/coverage")
def coverage(context: CurrentContext, document: str = "", page: int = 1) -> HTMLResponse:
    narrowed = {"document": document} if document else {}
    answers = sorted(context.cached_list("coverage", **narrowed), key=lambda each: each.passes)
    return context.page(
        "coverage.html",
        answers=context.paged(answers, page),
        passed=sum(each.passes for each in answers),
        reverse=context.cached_list("coverage", reverse=True, **narrowed),
        documents=context.cached_list("documents"),
    )
