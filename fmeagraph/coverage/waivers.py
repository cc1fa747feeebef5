"""Store waivers: users' reasons for accepting a gap or a finding."""

from fmeagraph.model.clock import now
from fmeagraph.model.errors import BadInput
from fmeagraph.model.links import Waiver
from fmeagraph.store import Store
from fmeagraph.text.placeholders import is_placeholder

__all__ = ["load_waivers", "set_waiver", "withdraw_waivers"]

_WAIVERS = "waivers"


def load_waivers(store: Store) -> dict[str, Waiver]:
    """Return the waivers by the id of what they waive. Rewording changes that id, so the waiver then expires."""
    return {subject: Waiver(*data) for subject, data in store.entries(_WAIVERS).items()}


def set_waiver(store: Store, subject: str, reason: str, who: str) -> None:
    """Record a waiver."""
    if is_placeholder(reason):
        raise BadInput('A waiver needs a reason, as in --reason "Controlled by the supplier under its own plan".')
    store.put_entries(_WAIVERS, {subject: Waiver(subject, reason.strip(), who, now())})


def withdraw_waivers(store: Store, subjects: list[str]) -> None:
    """Delete the waivers for some ids."""
    store.put_entries(_WAIVERS, dict.fromkeys(subjects))
