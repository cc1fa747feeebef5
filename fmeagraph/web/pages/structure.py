"""The hierarchy, and a page for each item."""

from dataclasses import asdict

from fastapi import APIRouter
from fastapi.responses import HTMLResponse

from fmeagraph import NotFound
from fmeagraph.model.lookup_words import unaccented
from fmeagraph.web.context import Visit
from fmeagraph.web.pictures import block_picture

__all__ = ["router"]

router = APIRouter()


@router.get("/structure")
def structure(visit: Visit, q: str = "", page: int = 1) -> HTMLResponse:
    items = [each for each in visit.listed("items") if unaccented(q) in unaccented(f"{each.name} {each.number or ''}")]
    documents = {each.id: each for each in visit.listed("documents")}
    return visit.page(
        "structure.html",
        items=visit.paged(items, page, 400),
        documents=documents,
        parents=visit.listed("suggested_parents"),
    )


@router.get("/items/{id_}")
def item(visit: Visit, id_: str, page: int = 1) -> HTMLResponse:
    details = visit.ask("show", id_)
    if details.type != "item":
        raise NotFound("There is no such item.")
    picture = block_picture(details.items, visit.ask("interfaces"))
    joins = [each for each in visit.ask("interfaces") if details.id in (each.item_id, each.other_id)]
    return visit.page(
        "item.html", item=details, joins=joins, picture=asdict(picture), failures=visit.paged(details.failures, page)
    )
