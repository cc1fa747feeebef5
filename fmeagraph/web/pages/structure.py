"""Pages for the item hierarchy and for each item."""

from dataclasses import asdict

from fastapi import APIRouter
from fastapi.responses import HTMLResponse

from fmeagraph import NotFound
from fmeagraph.model.lookup_words import unaccented
from fmeagraph.web.context import CurrentContext
from fmeagraph.web.pictures.block_diagram import block_picture

__all__ = ["router"]

router = APIRouter()

_ITEMS_PER_PAGE = 400


@router.get("/structure")
def structure(context: CurrentContext, q: str = "", page: int = 1) -> HTMLResponse:
    items = [
        each for each in context.cached_list("items") if unaccented(q) in unaccented(f"{each.name} {each.number or ''}")
    ]
    documents = {each.id: each for each in context.cached_list("documents")}
    return context.page(
        "structure.html",
        items=context.paged(items, page, _ITEMS_PER_PAGE),
        documents=documents,
        parents=context.cached_list("suggested_parents"),
    )


@router.get("/items/{id_}")
def item(context: CurrentContext, id_: str, page: int = 1) -> HTMLResponse:
    details = context.cached_call("show", id_)
    if details.type != "item":
        raise NotFound("There is no such item.")
    picture = block_picture(details.items, context.cached_call("interfaces"))
    interfaces = [each for each in context.cached_call("interfaces") if details.id in (each.item_id, each.other_id)]
    return context.page(
        "item.html",
        item=details,
        interfaces=interfaces,
        picture=asdict(picture),
        failures=context.paged(details.failures, page),
    )
