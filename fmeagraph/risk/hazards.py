"""Ranks hazards, and reports how each was closed and which failures lead to it."""

from collections.abc import Mapping, Sequence

from fmeagraph.graph.rows import rows_of
from fmeagraph.linking.links import describe_links
from fmeagraph.model.documents import Document
from fmeagraph.model.links import Status
from fmeagraph.model.results import Hazard
from fmeagraph.risk.actions import closing_of
from fmeagraph.risk.ranking import chains_in, rank
from fmeagraph.risk.scales import RatingScale
from fmeagraph.store import Store

__all__ = ["hazards"]


def hazards(store: Store, documents: Sequence[Document], scales: Mapping[str, RatingScale]) -> list[Hazard]:
    """Return the hazards of each hazard analysis, highest index first."""
    found = []
    for document in documents:
        chains = {(chain[0].sheet, chain[0].row): chain for chain in chains_in(rows_of(store, document))}
        revised_risks = {
            (each.failure.sheet, each.failure.row): each
            for each in rank(store, [document], scales, by=None, after=True, merge=False)
        }
        for risk in rank(store, [document], scales, by=None, after=False, merge=False):
            chain = chains[place := (risk.failure.sheet, risk.failure.row)]
            ids = {id_ for id_ in (chain[0].ids.mode, chain[0].ids.cause, *chain[0].ids.effects) if id_}
            links = [link for link in store.links_at(ids) if link.upper in ids and link.status == Status.LINKED]
            last = chain[-1]
            found.append(
                Hazard(
                    risk.place,
                    risk.failure,
                    risk.effects,
                    risk.cause,
                    risk.severity,
                    risk.occurrence,
                    risk.index,
                    revised_risks[place].index if risk.revised else None,
                    closing_of(last),
                    last.cells.get("owner"),
                    last.action_taken,
                    tuple(
                        sorted(
                            (link.lower for link in describe_links(store, links)), key=lambda ref: (ref.file, ref.row)
                        )
                    ),
                )
            )
    return found
