"""Collect the matches of every special characteristic, and report where the search could not be complete."""

from collections import defaultdict
from functools import cache

from fmeagraph.coverage.characteristics import CharacteristicSources, DesignCharacteristic
from fmeagraph.coverage.matching.control_plan_lines import LineMatcher
from fmeagraph.coverage.matching.matches import MatchDecisions
from fmeagraph.coverage.matching.pfmea_rows import RowMatcher
from fmeagraph.coverage.matching.shortlist import TopicVectors
from fmeagraph.coverage.matching.wording import WordingMatcher
from fmeagraph.store import Store
from fmeagraph.structure.processes import Processes
from fmeagraph.text.words import grammar, words_of

__all__ = ["MatchResults"]

_SAMPLE_ROWS = 200
_MIN_SAMPLE_WORDS = 4
_MIN_KNOWN_SHARE = 0.4  # This share of a PFMEA's words must be English words in the thesaurus.


class MatchResults:
    """All matches. ``rows``, ``lines``, ``plans`` and the nearest rows and lines are by design characteristic id."""

    def __init__(
        self, store: Store, sources: CharacteristicSources, processes: Processes, matcher: WordingMatcher
    ) -> None:
        self._processes, self._senses = processes, matcher.senses
        self.decisions, topic_vectors = MatchDecisions(store), TopicVectors(matcher.senses)
        topic_vectors.prepare(each.topic for each in sources.designed)
        in_pfmeas = RowMatcher(store, sources, processes, matcher, topic_vectors, self.decisions)
        self.scopes = in_pfmeas.scopes
        self.rows, self.nearest_rows = in_pfmeas.find()
        in_plans = LineMatcher(sources, processes, matcher, topic_vectors, self.decisions)
        self.lines, self.nearest_lines = in_plans.find(self.rows)
        self.plans = in_plans.plans

        self._modes: dict[str, list[str]] = defaultdict(list)
        for row in sources.rows:
            self._modes[row.document.id].append(row.record.fields["mode"])
        self.has_unknown_words = cache(self._has_unknown_words)
        placed = {plan for each in processes.companions.values() for plan, sure in each.items() if sure}
        self._unplaced_by_item: dict[str, list[str]] = defaultdict(list)
        for plan in (each for each in sources.lines if each not in placed):
            for item in set(filter(processes.is_product, processes.products(plan))) or ("",):
                self._unplaced_by_item[item].append(plan)
        self._maybe_placed = {plan for each in processes.companions.values() for plan in each}

    def unplaced_plans(self, designed: DesignCharacteristic) -> list[str]:
        """List the control plans that are not placed under a PFMEA, and could belong to a characteristic's process."""
        structure = self._processes.structure
        pfmeas = {match.row_or_line.document.id for match in self.rows.get(designed.node.id, ())}
        plans = {
            plan for item in (*structure.lineage(designed.item), "") for plan in self._unplaced_by_item.get(item, ())
        }
        undecided = (
            p for p in plans - self._maybe_placed if any((p, e) not in structure.document_decisions for e in pfmeas)
        )
        return sorted(undecided, key=lambda plan: structure.documents[plan].file)

    def _has_unknown_words(self, pfmea: str) -> bool:
        """Check whether so few of a PFMEA's words are recognised that a matching row could have been missed."""
        words = [word for text in self._modes[pfmea][:_SAMPLE_ROWS] for word in words_of(text) if word.isalpha()]
        labels = self._senses.thesaurus.labels
        known = sum(
            word.isascii() and (word in grammar("stop") or any(e in labels for e in self._senses.of(word).terms))
            for word in words
        )
        return len(words) >= _MIN_SAMPLE_WORDS and known < _MIN_KNOWN_SHARE * len(words)
