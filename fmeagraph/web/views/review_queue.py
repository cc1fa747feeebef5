"""Chooses what a review asks next: first the map of documents, then the links of one pair of documents at a time."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from fmeagraph import DocumentLink, DocumentMap, PendingLink, ReviewPair
from fmeagraph.model.identity import digest

__all__ = ["DOCUMENTS", "Batch", "Question", "Topic", "document_topics", "key_of", "next_batch", "pair_topics"]

DOCUMENTS = "documents"
"""The key of the topic with the questions about the map."""

_MAX_BATCH_SIZE = 40  # Users would accept a longer list without reading it.

Question = DocumentLink | PendingLink


@dataclass(frozen=True)
class Topic:
    """The questions about one ``pair`` of documents, or about the map if ``pair`` is None."""

    key: str
    pair: ReviewPair | None
    questions: Sequence[Question]
    near_certain: int
    """The number of near-certain questions before filtering by document."""

    @property
    def near_certain_key(self) -> str:
        """Return the key that skips all the topic's near-certain questions."""
        return f"{self.key}.sure"

    def has(self, key: str) -> bool:
        """Return whether a key refers to this topic or to any of its questions."""
        return key in (self.key, self.near_certain_key, *map(key_of, self.questions))


@dataclass(frozen=True)
class Batch:
    """The questions ``asked`` together: one, or several near-certain ones. ``later`` has the rest of the topic."""

    topic: Topic
    asked: Sequence[Question]
    later: Sequence[Question]

    @property
    def key(self) -> str:
        """Return the key that skips this batch."""
        return self.topic.near_certain_key if len(self.asked) > 1 else key_of(self.asked[0])


def key_of(question: Question) -> str:
    """Return a key for a question, short enough for a URL."""
    return question.id if isinstance(question, PendingLink) else digest(question.lower.id, question.upper.id, length=10)


def document_topics(found: DocumentMap, document: str | None) -> list[Topic]:
    """Return the map's questions as one topic, optionally for one document id. Return no topic if there are none."""
    questions = [each for each in found.questions if document in (None, each.lower.id, each.upper.id)]
    sure = sum(each.near_certain for each in found.questions)
    return [Topic(DOCUMENTS, None, questions, sure)] if questions else []


def pair_topics(pairs: Sequence[ReviewPair]) -> list[Topic]:
    """Return a topic for each pair of documents, in the same order."""
    return [
        Topic(
            digest(pair.lower.id, pair.upper.id, length=10), pair, pair.links, sum(e.near_certain for e in pair.links)
        )
        for pair in pairs
    ]


def next_batch(
    topics: Sequence[Topic], current: str, skipped: Collection[str], one_by_one: Collection[str]
) -> Batch | None:
    """Return the next batch from the topic with the key ``current``, or else from the first unfinished topic.

    ``skipped`` has the keys of topics or questions not to ask. ``one_by_one`` has those to ask separately.
    """
    for topic in sorted(topics, key=lambda each: each.key != current):
        if topic.key not in skipped and (batch := _first_batch(topic, skipped, one_by_one)):
            return batch
    return None


def _unskipped(topic: Topic, skipped: Collection[str]) -> list[Question]:
    return [
        each
        for each in topic.questions
        if key_of(each) not in skipped and not (each.near_certain and topic.near_certain_key in skipped)
    ]


def _first_batch(topic: Topic, skipped: Collection[str], one_by_one: Collection[str]) -> Batch | None:
    remaining = _unskipped(topic, skipped)
    if not remaining:
        return None
    picked = [each for each in remaining if key_of(each) in one_by_one]
    near_certain = [each for each in remaining if each.near_certain]
    if picked or topic.key in one_by_one or not near_certain:
        asked = (picked or remaining)[:1]
    elif topic.pair:
        asked = near_certain[:_MAX_BATCH_SIZE]
    else:
        # confirm_map answers every near-certain question, so offer it only if the user can see all of them.
        asked = near_certain if len(near_certain) == topic.near_certain else near_certain[:1]
    keys = set(map(key_of, asked))
    return Batch(topic, asked, [each for each in remaining if key_of(each) not in keys])
