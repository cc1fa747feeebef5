"""Defines the HTTP API: one route for each ``Repository`` method. Uploads and downloads are in file_routes.py."""

from fastapi import APIRouter

from fmeagraph.web.errors import Error
from fmeagraph.web.method_routes import expose

__all__ = ["new_router", "routers"]

_DOCUMENT = "/documents/{document}"

_ROUTES = {
    "Documents": {
        "documents": "GET /documents",
        "new": "POST /documents",
        "remove": f"DELETE {_DOCUMENT}",
        "worksheet": f"GET {_DOCUMENT}/worksheet",
        "rows": "GET /rows",
        "show": "GET /show",
        "items": "GET /items",
        "interfaces": "GET /interfaces",
        "settings": "GET /settings",
    },
    "Questions": {
        "trace": "GET /trace",
        "similar": "GET /similar",
        "coverage": "GET /coverage",
        "waive": "POST /coverage/waive",
        "withdraw_waiver": "POST /coverage/withdraw-waiver",
    },
    "Links": {
        "links": "GET /links",
        "pending_links": "GET /links/pending",
        "review_pairs": "GET /links/review",
        "link_candidates": "GET /links/candidates",
        "document_map": "GET /map",
        "place_document": "POST /map/place",
        "confirm_map": "POST /map/confirm",
        "last_answer": "GET /answers/last",
        "undo_answer": "POST /answers/undo",
        "add_link": "POST /links",
        "accept_links": "POST /links/accept",
        "reject_links": "POST /links/reject",
        "suggested_parents": "GET /items/suggested-parents",
        "set_parent": "POST /items/parent",
        "merge_items": "POST /items/same",
        "reset_item": "POST /items/reset",
    },
    "Reuse": {
        "lessons": "GET /lessons",
        "add_lesson": "POST /lessons",
        "tie_lesson": "POST /lessons/tie",
        "suggest": f"GET {_DOCUMENT}/suggestions",
        "updates": "GET /updates",
        "take_updates": "POST /updates/take",
        "decline_updates": "POST /updates/decline",
    },
    "Method": {
        "scales": "GET /scales",
        "rate": "GET /rate",
        "rank": "GET /rank",
        "single_points": "GET /single-points",
        "common_causes": "GET /common-causes",
        "audit": "GET /audit",
        "waive_findings": "POST /audit/waive",
        "rules": "GET /rules",
        "switch_rule": "PUT /rules/{name}",
        "actions": "GET /actions",
        "hazards": "GET /hazards",
        "machine": f"GET {_DOCUMENT}/machine",
    },
    "Editing": {
        "add_row": f"POST {_DOCUMENT}/rows",
        "change_rows": f"PATCH {_DOCUMENT}/rows",
        "remove_rows": f"POST {_DOCUMENT}/remove-rows",
        "rename": f"POST {_DOCUMENT}/rename",
        "drop": f"POST {_DOCUMENT}/drop",
        "change_header": f"PATCH {_DOCUMENT}/header",
        "add_action": f"POST {_DOCUMENT}/actions",
        "update_action": f"PATCH {_DOCUMENT}/actions",
        "close_hazard": f"POST {_DOCUMENT}/close-hazard",
        "draft": "POST /drafts",
        "complete": f"POST {_DOCUMENT}/complete",
    },
    "Graph": {"queries": "GET /queries"},
    "History": {
        "history": f"GET {_DOCUMENT}/history",
        "diff": f"GET {_DOCUMENT}/diff",
        "restore": f"POST {_DOCUMENT}/restore",
        "release": f"POST {_DOCUMENT}/release",
        "impact": f"GET {_DOCUMENT}/impact",
    },
}


def new_router(tag: str) -> APIRouter:
    """Return an empty router under /api/v1."""
    return APIRouter(prefix="/api/v1", tags=[tag], responses={"default": {"model": Error, "description": "An error."}})


def routers() -> list[APIRouter]:
    """Return a router for each group of routes."""
    found = []
    for tag, routes in _ROUTES.items():
        found.append(new_router(tag))
        for name, route in routes.items():
            verb, path = route.split()
            expose(found[-1], verb, path, name)
    return found
