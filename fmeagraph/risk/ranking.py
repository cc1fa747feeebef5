"""Ranks an FMEA's failure chains by risk."""

from collections.abc import Callable, Mapping, Sequence
from enum import StrEnum
from functools import cache
from typing import NamedTuple

from fmeagraph.graph.net import Net
from fmeagraph.graph.refs import row_ref
from fmeagraph.graph.rows import rows_of
from fmeagraph.model.documents import Document
from fmeagraph.model.errors import BadInput
from fmeagraph.model.progress import steps
from fmeagraph.model.ratings import SAFETY, TEN_POINT, Rating, Ratings, action_priority, parse_rating, power_of_ten
from fmeagraph.model.registry import FMEA_KINDS, Kind
from fmeagraph.model.results import Action, Ref, Risk, Row
from fmeagraph.risk.scales import RatingScale
from fmeagraph.store import Store

__all__ = ["chains_in", "hazard_factor", "is_rerated", "rank", "ratings_after", "ratings_before", "select_fmeas"]

_URGENCY = {"H": 3, "M": 2, "L": 1}


class _Order(StrEnum):
    """What chains can be ranked by."""

    SEVERITY = "severity"
    ACTION_PRIORITY = "ap"
    RPN = "rpn"
    SEVERITY_TIMES_OCCURRENCE = "so"


class _Figures(NamedTuple):
    """A set of ratings, and the figures calculated from them."""

    ratings: Ratings
    rpn: Rating | None
    product: Rating | None
    action_priority: str | None
    safety: bool

    @property
    def ranks(self) -> tuple[Rating, ...]:
        return tuple(each or 0 for each in self.ratings)

    @property
    def urgency(self) -> int:
        return _URGENCY.get(self.action_priority or "", 0)


class _UnrankedRisk(NamedTuple):
    """A risk that has no position in the ranking yet."""

    figures: _Figures
    failure: Ref
    effects: tuple[str, ...]
    cause: str | None
    reaches: Rating | None
    revised: bool


_SORT_KEYS: Mapping[str, Callable[[_Figures], tuple[Rating, ...]]] = {
    _Order.SEVERITY: lambda each: (each.safety, each.urgency, *each.ranks),
    _Order.ACTION_PRIORITY: lambda each: (each.urgency, *each.ranks),
    _Order.RPN: lambda each: (each.rpn or 0, *each.ranks),
    _Order.SEVERITY_TIMES_OCCURRENCE: lambda each: (each.product or 0, *each.ranks),
}


def select_fmeas(store: Store, document: Document | None) -> list[Document]:
    """Return the given FMEA in a list. If none is given, return all FMEAs, sorted by name."""
    if document and document.kind not in FMEA_KINDS:
        raise BadInput(f"{document.name} is a {document.kind.label}, and not an FMEA.")
    return (
        [document] if document else sorted((e for e in store.documents() if e.kind in FMEA_KINDS), key=lambda e: e.name)
    )


def ratings_before(row: Row) -> Ratings:
    """Return a row's initial ratings."""
    return Ratings(row.severity, row.occurrence, row.detection)


def is_rerated(each: Action | Row) -> bool:
    """Return whether any rating was revised."""
    return bool(each.revised_severity or each.revised_occurrence or each.revised_detection)


def ratings_after(rows: Sequence[Row]) -> Ratings:
    """Return a chain's ratings after all rounds of action. A rating that was not revised keeps its value."""
    latest = ratings_before(rows[0])
    for row in rows:
        revised = (row.revised_severity, row.revised_occurrence, row.revised_detection)
        latest = Ratings(*(new or old for new, old in zip(revised, latest, strict=True)))
    return latest


def chains_in(rows: Sequence[Row]) -> list[list[Row]]:
    """Group rows into chains, skipping drafts.

    Rows with the same failures and ratings are one chain, with several controls or rounds of action.
    """
    chains: dict[object, list[Row]] = {}
    for row in rows:
        if not row.draft:
            ids, ratings = row.ids, (row.severity, row.occurrence, row.detection)
            chains.setdefault((ids.mode, ids.cause, ids.effects, *ratings, row.function), []).append(row)
    return list(chains.values())


def hazard_factor(rows: Sequence[Row], scale: RatingScale | None) -> float:
    """Return the multiplier for a hazard's S x O: the scale's factor, or else the power of ten that the sheet uses."""
    if scale:
        return scale.factor
    return power_of_ten(
        stated / (row.severity * row.occurrence)
        for row in rows
        if row.severity and row.occurrence and (stated := parse_rating(row.cells.get("rpn", "")))
    )


def _risks(store: Store, document: Document, scales: Mapping[str, RatingScale], after: bool) -> list[_UnrankedRisk]:
    rows, hazard = rows_of(store, document), document.kind is Kind.HAZARD
    factor = hazard_factor(rows, scales.get(document.header.get("scale", ""))) if hazard else 1
    reaches = Net(store, {row.ids.mode for row in rows if row.ids.mode}).propagated_severities()

    @cache
    def figures(ratings: Ratings) -> _Figures:
        index = round(ratings[0] * ratings[1] * factor, 9) if ratings[0] and ratings[1] else None
        whole = int(index) if index and float(index).is_integer() else index
        safety = document.scale == TEN_POINT and (ratings.severity or 0) >= SAFETY
        return _Figures(ratings, ratings.rpn, whole, action_priority(ratings, document.scale), safety)

    risks = []
    for chain in chains_in(rows):
        row, revised = chain[0], any(map(is_rerated, chain))
        ratings = ratings_after(chain) if after and revised else ratings_before(row)
        reached = reaches.get(row.ids.mode or "")
        risks.append(_UnrankedRisk(figures(ratings), row_ref(row), row.effects, row.cause, reached, revised))
    return risks


def _ranked(risks: list[_UnrankedRisk], order: str) -> list[Risk]:
    sort_key = cache(_SORT_KEYS[order])
    risks.sort(key=lambda each: sort_key(each.figures), reverse=True)
    return [
        Risk(place, failure, effects, cause, *ratings, rpn, index, priority, safety, reaches, revised)
        for place, ((ratings, rpn, index, priority, safety), failure, effects, cause, reaches, revised) in enumerate(
            risks, 1
        )
    ]


def _mergeable(documents: Sequence[Document]) -> list[Document]:
    """Return the FMEAs that can share one ranking. Refuse FMEAs that are rated on different scales."""
    rated = [each for each in documents if each.kind is not Kind.HAZARD and each.scale]
    if len(used := sorted({each.scale for each in rated})) > 1:
        raise BadInput(f"These FMEAs are rated on different scales ({', '.join(used)}), so they cannot be merged.")
    return rated


def _order_for(document: Document, by: str | None) -> str:
    """Return the order for one document. Hazards have no detection rating, so S x O replaces the RPN."""
    if document.kind is Kind.HAZARD and by in (None, _Order.RPN):
        return _Order.SEVERITY_TIMES_OCCURRENCE
    return by or _Order.SEVERITY


def _require_action_priority(document: Document) -> None:
    if document.scale != TEN_POINT or document.kind is Kind.HAZARD:
        raise BadInput(f"{document.name} has no Action Priority: that needs S, O and D on a scale of 1-10.")


def rank(
    store: Store,
    documents: Sequence[Document],
    scales: Mapping[str, RatingScale],
    by: str | None,
    after: bool,
    merge: bool,
) -> list[Risk]:
    """Rank each FMEA's chains, worst first. With ``merge``, rank the chains of all FMEAs together."""
    if by is not None and by not in _SORT_KEYS:
        raise BadInput(f'"{by}" is not an order. Use one of: {", ".join(_SORT_KEYS)}.')
    if merge:
        documents = _mergeable(documents)
    if by == _Order.ACTION_PRIORITY and len(documents) == 1:
        _require_action_priority(documents[0])
    risks = ((each, _risks(store, each, scales, after)) for each in steps("Ranking", documents))
    if merge:
        return _ranked([risk for _, own in risks for risk in own], by or _Order.SEVERITY)
    return [risk for each, own in risks for risk in _ranked(own, _order_for(each, by))]
