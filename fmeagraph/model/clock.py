"""Provide the timestamp that is stored with revisions and decisions."""

import datetime

__all__ = ["now"]


def now() -> str:
    """Return the UTC time in ISO 8601 format, to the second."""
    return datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")
