"""Collect the evidence that one FMEA is under another: matching chains, names and part numbers."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fmeagraph.linking.failures import DocumentFailures
from fmeagraph.linking.scope import Scope, UpperDocument
from fmeagraph.linking.scoring.chain_evidence import group_max
from fmeagraph.linking.scoring.link_scores import LinkScoring
from fmeagraph.linking.scoring.weights import Model
from fmeagraph.model.graph import Role
from fmeagraph.structure.relations import ROLES_BY_PREFERENCE

__all__ = ["DocumentEvidence", "compare_documents"]

_PASSES = 2  # The second pass adds the chain evidence. Later passes change little for a whole document.
_SCORE_EXPONENT = 3  # Any two FMEAs have many medium scores. Only FMEAs of one product have high ones.
_MATCH_SCORE = 0.3
_SMOOTHING = 2  # Added to each count of failures, so that one match in a short sheet is not a large share.
_MAX_MATCHED = 60


class DocumentEvidence(NamedTuple):
    """The evidence for one pair of FMEAs. The field names are the names of comparisons in link_weights.toml.

    The first six are shares of the lower FMEA's failures, and the next three are cosine similarities.
    """

    modes: float = 0
    """Its modes that are causes above."""
    effects: float = 0
    """Its effects that are modes above."""
    skipping: float = 0
    """Its effects that are causes above, which happens when a level is skipped."""
    ends: float = 0
    """Its effects that are effects above."""
    alike: float = 0
    """Its modes that are modes above, which happens when the two FMEAs are of similar items."""
    whole_chains: float = 0
    """Its modes that are causes above, where its effect is also that cause's mode."""
    things: float = 0
    """The similarity of the parts and features that the two mention."""
    subject: float = 0
    """The best similarity between the lower FMEA's subject and a name in the upper one."""
    assembly: float = 0
    """The best similarity between the upper FMEA's subject and a name in the lower one."""
    chains: int = 0
    """The number of the upper FMEA's chains that have a match."""
    equal: int = 0
    """The number of distinctive wordings that both have."""
    code: str = ""
    """A part number or a product code that both have."""
    matched: Sequence[int] = ()
    """The indexes of some lower failures that match as mode to cause, or as effect to mode."""

    @property
    def strength(self) -> float:
        """Return how much of the lower FMEA matches as mode to cause, or as effect to mode."""
        return self.modes + self.effects


def compare_documents(lower: DocumentFailures, upper: DocumentFailures, models: Sequence[Model]) -> DocumentEvidence:
    """Score two FMEAs' failures as if ``lower`` were under ``upper``, and summarise the scores."""
    if not lower.has_role(Role.MODE, Role.EFFECT).any() or not upper.failures:
        return DocumentEvidence()
    scoring = LinkScoring(Scope(lower, [UpperDocument(upper, 1, {})]), {}).run(models[:_PASSES])
    pairs, scores = scoring.pairs, scoring.scores**_SCORE_EXPONENT

    def has_roles(ours: Role, theirs: Role) -> np.ndarray:
        return np.asarray(pairs.roles == ROLES_BY_PREFERENCE.index((ours, theirs)))

    def share(values: np.ndarray, ours: Role, theirs: Role) -> float:
        # A wording under several items counts once. The shorter FMEA limits how many matches are possible.
        total = group_max(lower.wording_ids[pairs.lower], values).sum()
        sides = (
            side.wording_ids[side.has_role(role) & ~side.is_plant_loss]
            for side, role in ((lower, ours), (upper, theirs))
        )
        return round(float(total / (min(len(set(each.tolist())) for each in sides) + _SMOOTHING)), 3)

    is_cause, is_mode = has_roles(Role.MODE, Role.CAUSE), has_roles(Role.EFFECT, Role.MODE)
    matches = scores >= _MATCH_SCORE
    modes_above = [
        [u] if Role.MODE in upper.failures[u].roles else upper.successors.of(u)[:1] or [u]
        for u in pairs.upper[matches].tolist()
    ]
    equal = {lower.keys[each]: lower.words[each] for each in pairs.lower[pairs.equal & matches].tolist()}
    by_lower = len(set(lower.wording_ids[pairs.lower[matches]].tolist()))
    return DocumentEvidence(
        modes=share(scores * is_cause, Role.MODE, Role.CAUSE),
        effects=share(scores * is_mode, Role.EFFECT, Role.MODE),
        skipping=share(scores * has_roles(Role.EFFECT, Role.CAUSE), Role.EFFECT, Role.CAUSE),
        ends=share(scores * has_roles(Role.EFFECT, Role.EFFECT), Role.EFFECT, Role.EFFECT),
        alike=share(scores * has_roles(Role.MODE, Role.MODE), Role.MODE, Role.MODE),
        whole_chains=share(scores * is_cause * scoring.chains.same_effects(scores).score, Role.MODE, Role.CAUSE),
        things=_part_term_similarity(lower, upper),
        subject=_name_similarity(lower, lower.titles, upper.names),
        assembly=_name_similarity(lower, upper.titles, lower.names),
        chains=min(len({upper.keys[mode] for (mode,) in modes_above}), by_lower),
        equal=sum(map(lower.vocabulary.senses.is_distinctive, equal.values())),
        code=max(lower.codes & upper.codes, key=lambda code: (len(code), code), default=""),
        matched=np.unique(pairs.lower[matches & (is_cause | is_mode)])[:_MAX_MATCHED].tolist(),
    )


def _part_term_similarity(lower: DocumentFailures, upper: DocumentFailures) -> float:
    def counted(side: DocumentFailures, *roles: Role) -> Counter[str]:
        senses = [side.texts.senses[each] for each in np.flatnonzero(side.has_role(*roles)).tolist()]
        return Counter(
            term for sense in (*senses, *map(side.vocabulary.name_sense, side.names)) for term in sense.named_things
        )

    ours, theirs = counted(lower, Role.MODE, Role.EFFECT), counted(upper, *Role)
    shared = sum((ours[term] * theirs[term]) ** 0.5 for term in sorted(ours.keys() & theirs.keys()))
    return round(float(shared / max(ours.total() * theirs.total(), 1) ** 0.5), 3)


def _name_similarity(side: DocumentFailures, titles: Sequence[str], names: Sequence[str]) -> float:
    vocabulary = side.vocabulary
    ours, theirs = (vocabulary.meanings([vocabulary.name_sense(name) for name in each]) for each in (titles, names))
    return round(float((ours @ theirs.T).max(initial=0)), 3)
