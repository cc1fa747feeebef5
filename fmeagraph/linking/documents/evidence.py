"""Gather the evidence that one FMEA stands under another: their matching chains, their names and their numbers."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fmeagraph.linking.failures import DocumentFailures
from fmeagraph.linking.scope import Scope, Upper
from fmeagraph.linking.scoring.chain_evidence import group_max
from fmeagraph.linking.scoring.link_scores import Scoring
from fmeagraph.linking.scoring.weights import Model
from fmeagraph.model.graph import Role
from fmeagraph.structure.relations import ROLES_BY_PREFERENCE

__all__ = ["DocumentEvidence", "compare_documents"]

_PASSES = 2  # Enough for the chains to count. Later passes add little to a whole document's evidence.
_SHARPNESS = 3  # Any two FMEAs have many middling matches. Only those of one product have sure ones.
_MATCH = 0.3
_FEW = 2  # Added to each count of failures, so that one match in a short sheet is not yet a large share.
_MOST_MATCHED = 60


class DocumentEvidence(NamedTuple):
    """The first six are shares of the lower FMEA's failures, and the next three cosines."""

    modes: float = 0
    """Its modes that are causes above."""
    effects: float = 0
    """Its effects that are modes above."""
    skipping: float = 0
    """Its effects that are causes above, as where a level is skipped."""
    ends: float = 0
    """Its effects that are effects above."""
    alike: float = 0
    """Its modes that are modes above, as where the two are of like items."""
    whole_chains: float = 0
    """Its modes that are causes above, and whose effects are those causes' modes."""
    things: float = 0
    """How alike the parts and features are that the two speak of."""
    subject: float = 0
    """How like the lower FMEA's subject is to a name above."""
    assembly: float = 0
    """How like the upper FMEA's subject is to a name below."""
    chains: int = 0
    """The upper FMEA's chains that have a match."""
    equal: int = 0
    """The distinctive wordings that both have."""
    code: str = ""
    """A part number or a product code that both have."""
    matched: Sequence[int] = ()
    """Some of the lower failures that are matched in a natural role, by their indexes."""

    @property
    def strength(self) -> float:
        """How much of the lower FMEA is found above, in the natural roles."""
        return self.modes + self.effects


def compare_documents(lower: DocumentFailures, upper: DocumentFailures, models: Sequence[Model]) -> DocumentEvidence:
    """Score two FMEAs' failures as if the one stood under the other, and sum that up."""
    if not lower.has_role(Role.MODE, Role.EFFECT).any() or not upper.failures:
        return DocumentEvidence()
    scoring = Scoring(Scope(lower, [Upper(upper, 1, {})]), {}).run(models[:_PASSES])
    pairs, scores = scoring.pairs, scoring.scores**_SHARPNESS

    def has_roles(ours: Role, theirs: Role) -> np.ndarray:
        return np.asarray(pairs.roles == ROLES_BY_PREFERENCE.index((ours, theirs)))

    def share(values: np.ndarray, ours: Role, theirs: Role) -> float:
        # Equal words under several items count once. A long FMEA under a short one can match only so many.
        total = group_max(lower.wordings[pairs.lower], values).sum()
        sides = (
            side.wordings[side.has_role(role) & ~side.is_plant_loss] for side, role in ((lower, ours), (upper, theirs))
        )
        return round(float(total / (min(len(set(each.tolist())) for each in sides) + _FEW)), 3)

    is_cause, is_mode = has_roles(Role.MODE, Role.CAUSE), has_roles(Role.EFFECT, Role.MODE)
    matches = scores >= _MATCH
    modes_above = [
        [u] if Role.MODE in upper.failures[u].roles else upper.onward.of(u)[:1] or [u]
        for u in pairs.upper[matches].tolist()
    ]
    equal = {lower.keys[each]: lower.words[each] for each in pairs.lower[pairs.equal & matches].tolist()}
    by_lower = len(set(lower.wordings[pairs.lower[matches]].tolist()))
    return DocumentEvidence(
        modes=share(scores * is_cause, Role.MODE, Role.CAUSE),
        effects=share(scores * is_mode, Role.EFFECT, Role.MODE),
        skipping=share(scores * has_roles(Role.EFFECT, Role.CAUSE), Role.EFFECT, Role.CAUSE),
        ends=share(scores * has_roles(Role.EFFECT, Role.EFFECT), Role.EFFECT, Role.EFFECT),
        alike=share(scores * has_roles(Role.MODE, Role.MODE), Role.MODE, Role.MODE),
        whole_chains=share(scores * is_cause * scoring.chains.same_effects(scores).score, Role.MODE, Role.CAUSE),
        things=_shared_things(lower, upper),
        subject=_nearest_name(lower, lower.titles, upper.names),
        assembly=_nearest_name(lower, upper.titles, lower.names),
        chains=min(len({upper.keys[mode] for (mode,) in modes_above}), by_lower),
        equal=sum(map(lower.vocabulary.senses.is_distinctive, equal.values())),
        code=max(lower.codes & upper.codes, key=lambda code: (len(code), code), default=""),
        matched=np.unique(pairs.lower[matches & (is_cause | is_mode)])[:_MOST_MATCHED].tolist(),
    )


def _shared_things(lower: DocumentFailures, upper: DocumentFailures) -> float:
    def counted(side: DocumentFailures, *roles: Role) -> Counter[str]:
        senses = [side.texts.senses[each] for each in np.flatnonzero(side.has_role(*roles)).tolist()]
        return Counter(
            term for sense in (*senses, *map(side.vocabulary.name_sense, side.names)) for term in sense.things
        )

    ours, theirs = counted(lower, Role.MODE, Role.EFFECT), counted(upper, *Role)
    shared = sum((ours[term] * theirs[term]) ** 0.5 for term in sorted(ours.keys() & theirs.keys()))
    return round(float(shared / max(ours.total() * theirs.total(), 1) ** 0.5), 3)


def _nearest_name(side: DocumentFailures, titles: Sequence[str], names: Sequence[str]) -> float:
    vocabulary = side.vocabulary
    ours, theirs = (vocabulary.meanings([vocabulary.name_sense(name) for name in each]) for each in (titles, names))
    return round(float((ours @ theirs.T).max(initial=0)), 3)
