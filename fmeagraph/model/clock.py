"""The time, as it is recorded."""

import datetime

__all__ = ["now"]


def now() -> str:
    """Return the UTC time in ISO form, to the second."""
    return datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")
