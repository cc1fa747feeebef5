"""Collect the matches of every special characteristic, and say how complete the search for them was."""

from collections import defaultdict
from functools import cache

from fmeagraph.coverage.characteristics import CharacteristicSources, Designed
from fmeagraph.coverage.matching.control_plan_lines import LineMatcher
from fmeagraph.coverage.matching.matches import Decisions
from fmeagraph.coverage.matching.pfmea_rows import RowMatcher
from fmeagraph.coverage.matching.shortlist import Meanings
from fmeagraph.coverage.matching.wording import Matcher
from fmeagraph.store import Store
from fmeagraph.structure.processes import Processes
from fmeagraph.text.words import grammar, words_of

__all__ = ["Findings"]

_SAMPLE = 200
_LEAST_WORDS = 4
_READABLE = 0.4  # The least share of a PFMEA's words that must be English ones that the thesaurus knows.


class Findings:
    """``rows``, ``lines``, ``plans`` and the nearest rows and lines are by the id of the design's characteristic."""

    def __init__(self, store: Store, sources: CharacteristicSources, processes: Processes, matcher: Matcher) -> None:
        self._processes, self._senses = processes, matcher.senses
        self.decisions, meanings = Decisions(store), Meanings(matcher.senses)
        meanings.prepare(each.topic for each in sources.designed)
        in_pfmeas = RowMatcher(store, sources, processes, matcher, meanings, self.decisions)
        self.scopes = in_pfmeas.scopes
        self.rows, self.nearest_rows = in_pfmeas.find()
        in_plans = LineMatcher(sources, processes, matcher, meanings, self.decisions)
        self.lines, self.nearest_lines = in_plans.find(self.rows)
        self.plans = in_plans.plans

        self._modes: dict[str, list[str]] = defaultdict(list)
        for row in sources.rows:
            self._modes[row.document.id].append(row.record.fields["mode"])
        self.is_foreign = cache(self._is_foreign)
        placed = {plan for each in processes.companions.values() for plan, sure in each.items() if sure}
        self._loose: dict[str, list[str]] = defaultdict(list)
        for plan in (each for each in sources.lines if each not in placed):
            for item in set(filter(processes.is_product, processes.products(plan))) or ("",):
                self._loose[item].append(plan)
        self._maybe_placed = {plan for each in processes.companions.values() for plan in each}

    def unplaced_plans(self, designed: Designed) -> list[str]:
        """List the control plans that go with no PFMEA, and could be those of a characteristic's process."""
        structure = self._processes.structure
        pfmeas = {match.below.document.id for match in self.rows.get(designed.node.id, ())}
        plans = {plan for item in (*structure.lineage(designed.item), "") for plan in self._loose.get(item, ())}
        undecided = (
            p for p in plans - self._maybe_placed if any((p, e) not in structure.document_decisions for e in pfmeas)
        )
        return sorted(undecided, key=lambda plan: structure.documents[plan].file)

    def _is_foreign(self, pfmea: str) -> bool:
        """Whether so few of a PFMEA's words are known that a row could deal with a characteristic unseen."""
        words = [word for text in self._modes[pfmea][:_SAMPLE] for word in words_of(text) if word.isalpha()]
        labels = self._senses.thesaurus.labels
        known = sum(
            word.isascii() and (word in grammar("stop") or any(e in labels for e in self._senses.of(word).terms))
            for word in words
        )
        return len(words) >= _LEAST_WORDS and known < _READABLE * len(words)
