"""Choose what a review asks next: documents before links, and one pair of documents at a time."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from fmeagraph import DocumentLink, DocumentMap, PendingLink, ReviewPair
from fmeagraph.model.identity import digest

__all__ = ["DOCUMENTS", "Question", "Topic", "Turn", "document_topics", "key_of", "next_turn", "pair_topics"]

DOCUMENTS = "documents"
"""The key of the topic that has the questions about documents."""

_MOST_TOGETHER = 40  # More links than this would be accepted unread.

Question = DocumentLink | PendingLink


@dataclass(frozen=True)
class Topic:
    """The questions about one ``pair`` of documents, or with no pair those about the map."""

    key: str
    pair: ReviewPair | None
    questions: Sequence[Question]
    near_certain: int
    """How many near-certain questions it had before it was narrowed to one document."""

    @property
    def batch_key(self) -> str:
        """The key by which its near-certain questions are skipped together."""
        return f"{self.key}.sure"

    def has(self, key: str) -> bool:
        """Tell whether a key names this topic, or some of its questions."""
        return key in (self.key, self.batch_key, *map(key_of, self.questions))


@dataclass(frozen=True)
class Turn:
    """What is ``asked`` now: one question, or several near-certain ones. ``later`` has the rest of the topic."""

    topic: Topic
    asked: Sequence[Question]
    later: Sequence[Question]

    @property
    def key(self) -> str:
        """The key by which it is skipped."""
        return self.topic.batch_key if len(self.asked) > 1 else key_of(self.asked[0])


def key_of(question: Question) -> str:
    """Name a question, briefly enough for an address."""
    return question.id if isinstance(question, PendingLink) else digest(question.lower.id, question.upper.id, length=10)


def document_topics(found: DocumentMap, document: str | None) -> list[Topic]:
    """Gather the map's questions, or those about the document with an id. With none, there is no topic."""
    questions = [each for each in found.questions if document in (None, each.lower.id, each.upper.id)]
    sure = sum(each.near_certain for each in found.questions)
    return [Topic(DOCUMENTS, None, questions, sure)] if questions else []


def pair_topics(pairs: Sequence[ReviewPair]) -> list[Topic]:
    """Make a topic of each pair of documents, in the same order."""
    return [
        Topic(
            digest(pair.lower.id, pair.upper.id, length=10), pair, pair.links, sum(e.near_certain for e in pair.links)
        )
        for pair in pairs
    ]


def next_turn(topics: Sequence[Topic], at: str, skipped: Collection[str], singly: Collection[str]) -> Turn | None:
    """Stay ``at`` a topic until it is done, and then take the first that is not.

    ``skipped`` and ``singly`` hold keys of topics or questions: those not to ask, and those to ask one at a time.
    """
    for topic in sorted(topics, key=lambda each: each.key != at):
        if topic.key not in skipped and (turn := _turn(topic, skipped, singly)):
            return turn
    return None


def _turn(topic: Topic, skipped: Collection[str], singly: Collection[str]) -> Turn | None:
    left = [
        each
        for each in topic.questions
        if key_of(each) not in skipped and not (each.near_certain and topic.batch_key in skipped)
    ]
    if not left:
        return None
    picked = [each for each in left if key_of(each) in singly]
    sure = [each for each in left if each.near_certain]
    if picked or topic.key in singly or not sure:
        asked = (picked or left)[:1]
    elif topic.pair:
        asked = sure[:_MOST_TOGETHER]
    else:
        # confirm_map answers every near-certain question, so it is offered only when all of them are in sight.
        asked = sure if len(sure) == topic.near_certain else sure[:1]
    keys = set(map(key_of, asked))
    return Turn(topic, asked, [each for each in left if key_of(each) not in keys])
