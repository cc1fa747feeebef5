"""Puts an FMEA's failure chains in order of risk."""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from fmeagraph.graph.net import Net
from fmeagraph.graph.refs import row_ref
from fmeagraph.graph.rows import rows_of
from fmeagraph.model.documents import FMEA_KINDS, Document, Kind
from fmeagraph.model.errors import BadInput
from fmeagraph.model.progress import steps
from fmeagraph.model.ratings import SAFETY, TEN_POINT, Rating, Ratings, action_priority, parse_rating
from fmeagraph.model.results import Action, Ref, Risk, Row
from fmeagraph.risk.scales import RatingScale
from fmeagraph.store import Store

__all__ = ["chains_in", "fmeas", "hazard_factor", "is_rerated", "rank", "ratings_after", "ratings_before"]

"""From this severity, on a scale to 10, an effect concerns safety or the law."""

_PRIORITY = {"H": 3, "M": 2, "L": 1}


class _Figures(NamedTuple):
    """What follows from a set of ratings."""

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
        return _PRIORITY.get(self.action_priority or "", 0)


class _Unplaced(NamedTuple):
    """A risk, before its place is known."""

    figures: _Figures
    failure: Ref
    effects: tuple[str, ...]
    cause: str | None
    reaches: Rating | None
    revised: bool


_ORDERS: Mapping[str, Callable[[_Figures], tuple[Rating, ...]]] = {
    "severity": lambda each: (each.safety, each.urgency, *each.ranks),
    "ap": lambda each: (each.urgency, *each.ranks),
    "rpn": lambda each: (each.rpn or 0, *each.ranks),
    "so": lambda each: (each.product or 0, *each.ranks),
}


def fmeas(store: Store, document: Document | None) -> list[Document]:
    """One FMEA, or all in order of name."""
    if document and document.kind not in FMEA_KINDS:
        raise BadInput(f"{document.name} is a {document.kind.label}, and not an FMEA.")
    return (
        [document] if document else sorted((e for e in store.documents() if e.kind in FMEA_KINDS), key=lambda e: e.name)
    )


def ratings_before(row: Row) -> Ratings:
    """A row's initial ratings."""
    return Ratings(row.severity, row.occurrence, row.detection)


def is_rerated(each: Action | Row) -> bool:
    """Whether any rating was revised."""
    return bool(each.revised_severity or each.revised_occurrence or each.revised_detection)


def ratings_after(rows: Sequence[Row]) -> Ratings:
    """A chain's latest ratings, after each round of action. One that was not revised stands."""
    latest = ratings_before(rows[0])
    for row in rows:
        revised = (row.revised_severity, row.revised_occurrence, row.revised_detection)
        latest = Ratings(*(new or old for new, old in zip(revised, latest, strict=True)))
    return latest


def chains_in(rows: Sequence[Row]) -> list[list[Row]]:
    """Rows that repeat a chain and its ratings are one chain, with several controls or rounds of action."""
    chains: dict[object, list[Row]] = {}
    for row in rows:
        if not row.draft:
            ids, ratings = row.ids, (row.severity, row.occurrence, row.detection)
            chains.setdefault((ids.mode, ids.cause, ids.effects, *ratings, row.function), []).append(row)
    return list(chains.values())


def hazard_factor(rows: Sequence[Row], scale: RatingScale | None) -> float:
    """What a hazard's S x O is multiplied by: the scale's factor, or the power of ten that the sheet itself uses."""
    if scale:
        return scale.factor
    powers = Counter(
        round(math.log10(stated / (row.severity * row.occurrence)))
        for row in rows
        if row.severity and row.occurrence and (stated := parse_rating(row.cells.get("rpn", "")))
    )
    return float(10 ** powers.most_common(1)[0][0]) if powers else 1


def _risks(store: Store, document: Document, scales: Mapping[str, RatingScale], after: bool) -> list[_Unplaced]:
    rows, hazard = rows_of(store, document), document.kind is Kind.HAZARD
    factor = hazard_factor(rows, scales.get(document.header.get("scale", ""))) if hazard else 1
    reaches = Net(store, {row.ids.mode for row in rows if row.ids.mode}).reaches()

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
        risks.append(_Unplaced(figures(ratings), row_ref(row), row.effects, row.cause, reached, revised))
    return risks


def _placed(risks: list[_Unplaced], order: str) -> list[Risk]:
    weight = cache(_ORDERS[order])
    risks.sort(key=lambda each: weight(each.figures), reverse=True)
    return [
        Risk(place, failure, effects, cause, *ratings, rpn, index, priority, safety, reaches, revised)
        for place, ((ratings, rpn, index, priority, safety), failure, effects, cause, reaches, revised) in enumerate(
            risks, 1
        )
    ]


def rank(
    store: Store,
    documents: Sequence[Document],
    scales: Mapping[str, RatingScale],
    by: str | None,
    after: bool,
    merge: bool,
) -> list[Risk]:
    """Each FMEA's chains, worst first; or with ``merge`` all in one order."""
    if by is not None and by not in _ORDERS:
        raise BadInput(f'"{by}" is not an order. Use one of: {", ".join(_ORDERS)}.')
    if merge:
        documents = [each for each in documents if each.kind is not Kind.HAZARD and each.scale]
        if len(used := sorted({each.scale for each in documents})) > 1:
            raise BadInput(f"These FMEAs are rated on different scales ({', '.join(used)}), so they cannot be merged.")
    if by == "ap" and len(documents) == 1 and (documents[0].scale != TEN_POINT or documents[0].kind is Kind.HAZARD):
        raise BadInput(f"{documents[0].name} has no Action Priority: that needs S, O and D on a scale of 1-10.")
    risks = ((each, _risks(store, each, scales, after)) for each in steps("Ranking", documents))
    if merge:
        return _placed([risk for _, own in risks for risk in own], by or "severity")
    return [
        risk
        for each, own in risks
        for risk in _placed(own, "so" if each.kind is Kind.HAZARD and by in (None, "rpn") else by or "severity")
    ]
