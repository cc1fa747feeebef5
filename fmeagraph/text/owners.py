"""Reads an action's owner and target date, which a form may give in two cells or together in one."""

from collections.abc import Mapping

from fmeagraph.text.dates import find_date

__all__ = ["owner_of", "target_date_text", "without_date"]


def without_date(text: str) -> str:
    """Return the owner from an "owner and date" cell.

    >>> without_date("Tool room, 15/05/2027")
    'Tool room'
    """
    date = find_date(text)
    return date.rest if date else text


def owner_of(fields: Mapping[str, str]) -> str:
    """Return the owner of a row's action, or an empty text."""
    return fields.get("owner") or without_date(fields.get("owner_and_date", ""))


def target_date_text(fields: Mapping[str, str]) -> str:
    """Return the cell in which to look for the target date of a row's action, or an empty text."""
    return fields.get("target_date") or fields.get("owner_and_date", "")
