"""One document's failures and chains, prepared for linking."""

import re
from collections import defaultdict
from functools import cached_property

from fmeagraph.model.graph import EdgeKind, Failure
from fmeagraph.store import Store
from fmeagraph.text.likeness import Likeness
from fmeagraph.text.placeholders import is_placeholder
from fmeagraph.text.senses import Sense
from fmeagraph.text.thesaurus import PLANT_LOSS
from fmeagraph.text.vectors import Floats

__all__ = ["Side"]

_SIGN = re.compile(
    r"(?P<up>(?<![-=])[>≥↑]|(?<![\w/])\+(?=\d)|(?<=\b[A-Z])\+(?!\w))|(?P<down>[<≤↓]|(?<![\w/+])[-−](?=\d)|(?<=\b[A-Z])[-−](?!\w))"
)


class Side:
    """Failures are known by their index in ``failures``."""

    def __init__(self, store: Store, document: str, likeness: Likeness) -> None:
        self._store, self._likeness = store, likeness
        self.failures = [each for each in store.nodes_of(Failure, [document]) if not is_placeholder(each.text)]
        self.index = {failure.id: index for index, failure in enumerate(self.failures)}

    def led_to(self, failure: Failure) -> list[str]:
        """The texts of what a failure leads to."""
        return [self.failures[each].text for each in self.chains[0].get(self.index[failure.id], ())]

    def stays_in_plant(self, index: int) -> bool:
        """Whether a failure leads to nothing but losses to the plant."""
        onward = self.chains[0].get(index, ())
        return bool(onward) and all(self.plant_losses[each] for each in onward)

    @cached_property
    def senses(self) -> list[Sense]:
        return [self._likeness.senses.of(failure.text) for failure in self.failures]

    @cached_property
    def ways(self) -> list[Sense]:
        return [sense.ways() for sense in self.senses]

    @cached_property
    def numbers(self) -> list[set[str]]:
        return [set(filter(str.isdigit, sense.terms)) for sense in self.senses]

    @cached_property
    def signs(self) -> list[set[str]]:
        """The ways that each one's signs point, as in "> 9 V" or "-2 mm"."""
        return [{each.lastgroup or "" for each in _SIGN.finditer(failure.text)} for failure in self.failures]

    @cached_property
    def plant_losses(self) -> list[bool]:
        """Whether each is a loss to the plant, such as scrap."""
        families = self._likeness.senses.thesaurus.families
        losses = {term for term in {t for sense in self.senses for t in sense.terms} if PLANT_LOSS in families(term)}
        return [not losses.isdisjoint(sense.terms) for sense in self.senses]

    @cached_property
    def vectors(self) -> Floats:
        return self._likeness.vectors(self.senses)

    @cached_property
    def chains(self) -> tuple[dict[int, list[int]], dict[int, list[int]]]:
        """What each failure leads to, and what leads to it."""
        onward, back = defaultdict(list), defaultdict(list)
        for edge in sorted(self._store.edges(EdgeKind.LEADS_TO, sources=self.index), key=lambda edge: edge[:3]):
            if edge.target in self.index:
                onward[self.index[edge.source]].append(self.index[edge.target])
                back[self.index[edge.target]].append(self.index[edge.source])
        return onward, back
