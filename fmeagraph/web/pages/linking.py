"""Pages for the map of documents, the review, and a failure's link candidates."""

from collections.abc import Iterable
from typing import Annotated
from urllib.parse import urlencode

from fastapi import APIRouter, Query
from fastapi.responses import HTMLResponse

from fmeagraph import Answer, DocumentMap, FailureLink, Row
from fmeagraph.model.graph import Role
from fmeagraph.web.context import Context, CurrentContext
from fmeagraph.web.views.links import row_of
from fmeagraph.web.views.map_layout import layout_map, needs_map
from fmeagraph.web.views.review_queue import document_topics, next_batch, pair_topics

__all__ = ["map_of", "router"]

router = APIRouter()

_MAP_LINES = 200
_LATER_SHOWN = 20
_TOPICS_SHOWN = 30
_CANDIDATES_SHOWN = 10


def map_of(context: Context) -> DocumentMap:
    """Return the map of documents. It is empty if the repository does not exist yet."""
    found: DocumentMap = context.cached_call("document_map") if context.repo.exists() else DocumentMap((), (), (), ())
    return found


def _last_answer(context: Context) -> Answer | None:
    """Return this user's last answer. It is not cached, because it differs between users."""
    return context.repo.last_answer() if context.repo.exists() else None


def _rows(context: Context, links: Iterable[object]) -> dict[str, list[Row | None]]:
    """Find the lower and the upper row of each link between failures."""
    return {
        link.id: [row_of(context.repo, link.lower), row_of(context.repo, link.upper)]
        for link in links
        if isinstance(link, FailureLink)
    }


@router.get("/map")
def document_map(context: CurrentContext, page: int = 1) -> HTMLResponse:
    found = map_of(context)
    shown = layout_map(found)
    return context.page(
        "map.html",
        found=found,
        unplaced=shown.unplaced,
        entries=context.paged(shown.entries, page, _MAP_LINES),
        documents=context.cached_list("documents"),
        last=_last_answer(context),
    )


@router.get("/map/imported")
def imported(context: CurrentContext, document: Annotated[list[str], Query()]) -> HTMLResponse:
    """Render the part of the map around the imported documents."""
    found = map_of(context)
    return context.page(
        "map_imported.html", found=found, needs_map=needs_map(found), shown=layout_map(found, set(document))
    )


@router.get("/review")
def review(context: CurrentContext, document: str = "", at: str = "", skip: str = "", singly: str = "") -> HTMLResponse:
    """Render the next questions. The URL stores the review's state, so the Back button and a reload keep it."""
    only = context.document(document).id if document else None
    topics = document_topics(map_of(context), only) + pair_topics(context.cached_list("review_pairs", only))
    skipped = skip.split()
    batch = next_batch(topics, at, set(skipped), {singly})

    def address(**changes: str) -> str:
        state = {"document": document, "at": batch.topic.key if batch else at, "skip": skip, "singly": singly} | changes
        return "/review?" + urlencode({name: value.strip() for name, value in state.items() if value})

    last_skipped = next((each.key for each in topics if skipped and each.has(skipped[-1])), "")
    later = batch.later[:_LATER_SHOWN] if batch else []
    return context.page(
        "review.html",
        topics=topics[:_TOPICS_SHOWN],
        more_topics=len(topics[_TOPICS_SHOWN:]),
        batch=batch,
        later=later,
        rows=_rows(context, [*batch.asked, *later] if batch else []),
        skipped=skipped,
        address=address,
        back=address(skip=" ".join(skipped[:-1]), at=last_skipped),
        documents=context.cached_list("documents"),
        last=_last_answer(context),
    )


@router.get("/candidates")
def candidates(context: CurrentContext, failure: str, down: bool = False) -> HTMLResponse:
    links = context.repo.link_candidates(failure, down=down, limit=_CANDIDATES_SHOWN)
    details = context.repo.show(failure)
    cause = all(each.role == Role.CAUSE for each in details.failures)  # A cause has candidates only below it.
    return context.page(
        "candidates.html", failure=details, cause=cause, down=down or cause, links=links, rows=_rows(context, links)
    )
