"""Describes a link for display: its probability, and the rows at its ends."""

from fmeagraph import NotFound, Ref, Repository, Row

__all__ = ["percent", "row_of"]


def percent(score: float) -> str:
    """Format a probability as a percentage. It is never rounded to 0% or to 100%.

    >>> percent(0.846), percent(0.998), percent(1), percent(0.001)
    ('85%', '99%', '100%', 'under 1%')
    """
    if score < 0.01:
        return "under 1%"
    return "100%" if score >= 1 else f"{min(round(100 * score), 99)}%"


def row_of(repo: Repository, ref: Ref) -> Row | None:
    """Return the row at one end of a link, or None if it no longer exists, as can happen for a suspect link."""
    try:
        rows = repo.show(ref.id).rows
    except NotFound:
        return None
    return next((each for each in rows if (each.sheet, each.row) == (ref.sheet, ref.row)), rows[0] if rows else None)
