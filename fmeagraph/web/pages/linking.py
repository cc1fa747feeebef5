"""The map of documents, the review, and a failure's link candidates."""

from collections.abc import Iterable
from typing import Annotated
from urllib.parse import urlencode

from fastapi import APIRouter, Query
from fastapi.responses import HTMLResponse

from fmeagraph import Answer, DocumentMap, FailureLink, Row
from fmeagraph.web.context import Context, Visit
from fmeagraph.web.views.agenda import document_topics, next_turn, pair_topics
from fmeagraph.web.views.links import row_of
from fmeagraph.web.views.outline import outline

__all__ = ["map_of", "router"]

router = APIRouter()

_MAP_LINES = 200
_LATER_SHOWN = 20
_TOPICS_SHOWN = 30
_CANDIDATES_SHOWN = 10


def map_of(visit: Context) -> DocumentMap:
    """Read the map, which is empty until there is a repository."""
    found: DocumentMap = visit.ask("document_map") if visit.repo.exists() else DocumentMap((), (), (), ())
    return found


def _last_answer(visit: Context) -> Answer | None:
    """Each user has their own, so it is never remembered."""
    return visit.repo.last_answer() if visit.repo.exists() else None


def _rows(visit: Context, links: Iterable[object]) -> dict[str, list[Row | None]]:
    """Find the lower and the upper row of each link between failures."""
    return {
        link.id: [row_of(visit.repo, link.lower), row_of(visit.repo, link.upper)]
        for link in links
        if isinstance(link, FailureLink)
    }


@router.get("/map")
def document_map(visit: Visit, page: int = 1) -> HTMLResponse:
    found = map_of(visit)
    shown = outline(found)
    return visit.page(
        "map.html",
        found=found,
        unplaced=shown.unplaced,
        entries=visit.paged(shown.entries, page, _MAP_LINES),
        documents=visit.listed("documents"),
        last=_last_answer(visit),
    )


@router.get("/map/imported")
def imported(visit: Visit, document: Annotated[list[str], Query()]) -> HTMLResponse:
    """Show the part of the map that an import touched."""
    found = map_of(visit)
    return visit.page("map_imported.html", found=found, shown=outline(found, set(document)))


@router.get("/review")
def review(visit: Visit, document: str = "", at: str = "", skip: str = "", singly: str = "") -> HTMLResponse:
    """The address holds the place in the review, so that the browser's Back button and a reload keep it."""
    only = visit.document(document).id if document else None
    topics = document_topics(map_of(visit), only) + pair_topics(visit.listed("review_pairs", only))
    skipped = skip.split()
    turn = next_turn(topics, at, set(skipped), {singly})

    def address(**changes: str) -> str:
        state = {"document": document, "at": turn.topic.key if turn else at, "skip": skip, "singly": singly} | changes
        return "/review?" + urlencode({name: value.strip() for name, value in state.items() if value})

    last_skipped = next((each.key for each in topics if skipped and each.has(skipped[-1])), "")
    later = turn.later[:_LATER_SHOWN] if turn else []
    return visit.page(
        "review.html",
        topics=topics[:_TOPICS_SHOWN],
        more_topics=len(topics[_TOPICS_SHOWN:]),
        turn=turn,
        later=later,
        rows=_rows(visit, [*turn.asked, *later] if turn else []),
        skipped=skipped,
        address=address,
        back=address(skip=" ".join(skipped[:-1]), at=last_skipped),
        documents=visit.listed("documents"),
        last=_last_answer(visit),
    )


@router.get("/candidates")
def candidates(visit: Visit, failure: str, down: bool = False) -> HTMLResponse:
    links = visit.repo.link_candidates(failure, down=down, limit=_CANDIDATES_SHOWN)
    details = visit.repo.show(failure)
    cause = all(each.role == "cause" for each in details.failures)  # It has candidates only below.
    return visit.page(
        "candidates.html", failure=details, cause=cause, down=down or cause, links=links, rows=_rows(visit, links)
    )
