"""The HTTP API: each route is a method of ``Repository``. Those that take or give files are in transfers.py."""

from fastapi import APIRouter

from fmeagraph.web.errors import Error
from fmeagraph.web.methods import expose

__all__ = ["new_router", "routers"]

_ONE = "/documents/{document}"

_ROUTES = {
    "Documents": {
        "documents": "GET /documents",
        "new": "POST /documents",
        "remove": f"DELETE {_ONE}",
        "worksheet": f"GET {_ONE}/worksheet",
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
        "suggest": f"GET {_ONE}/suggestions",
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
        "machine": f"GET {_ONE}/machine",
    },
    "Editing": {
        "add_row": f"POST {_ONE}/rows",
        "change_rows": f"PATCH {_ONE}/rows",
        "remove_rows": f"POST {_ONE}/remove-rows",
        "rename": f"POST {_ONE}/rename",
        "drop": f"POST {_ONE}/drop",
        "change_header": f"PATCH {_ONE}/header",
        "add_action": f"POST {_ONE}/actions",
        "update_action": f"PATCH {_ONE}/actions",
        "close_hazard": f"POST {_ONE}/close-hazard",
        "draft": "POST /drafts",
        "complete": f"POST {_ONE}/complete",
    },
    "Graph": {"queries": "GET /queries"},
    "History": {
        "history": f"GET {_ONE}/history",
        "diff": f"GET {_ONE}/diff",
        "restore": f"POST {_ONE}/restore",
        "release": f"POST {_ONE}/release",
        "impact": f"GET {_ONE}/impact",
    },
}


def new_router(tag: str) -> APIRouter:
    """A group of routes under /api/v1."""
    return APIRouter(prefix="/api/v1", tags=[tag], responses={"default": {"model": Error, "description": "A refusal."}})


def routers() -> list[APIRouter]:
    """A router for each group."""
    found = []
    for tag, routes in _ROUTES.items():
        found.append(new_router(tag))
        for name, route in routes.items():
            verb, path = route.split()
            expose(found[-1], verb, path, name)
    return found
