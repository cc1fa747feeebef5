"""The ``link review`` command: it asks about documents, then about links, and saves each answer immediately."""

import re
import sys
from collections import Counter
from typing import Annotated

import typer

from fmeagraph import BadInput, DocumentLink, NotFound, Repository
from fmeagraph.cli.app import Db, Json, command, open_repository, print_result
from fmeagraph.cli.linking.links import link
from fmeagraph.cli.output.printing import count, echo, one_line, styled
from fmeagraph.cli.output.review_questions import print_batch, print_topic
from fmeagraph.web.views.review_queue import Batch, Topic, document_topics, key_of, next_batch, pair_topics

_YES, _NO, _SKIP = ("y", "a"), ("n", "r"), ("s", "")


@command("review", None, link)
def review(
    document: Annotated[str | None, typer.Option(help="Only questions about this document.")] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Confirm the map of documents, and then the suggested links, one pair of documents at a time.

    Each answer is saved immediately. Type u to undo it. With --json, the command only lists the links.
    """
    with open_repository(db) as repo:
        if as_json:
            print_result(repo.pending_links(document), True, print)
        else:
            _Review(repo, repo.history(document)[0].document if document else None).run()


class _Review:
    """An interactive review. Tracks the skipped and the answered questions."""

    def __init__(self, repo: Repository, document: str | None) -> None:
        self._repo, self._document = repo, document
        self._topics: list[Topic] | None = None
        self._topic_key = ""
        self._skipped: set[str] = set()
        self._one_by_one: set[str] = set()
        self._answered: list[tuple[Batch, bool]] = []

    def run(self) -> None:
        heading = ""
        while batch := next_batch(self._open_topics(), self._topic_key, self._skipped, self._one_by_one):
            self._topic_key = batch.topic.key
            if heading != self._topic_key:
                print_topic(batch.topic, sum(bool(e.pair) and e.key != self._topic_key for e in self._open_topics()))
                heading = self._topic_key
            print_batch(self._repo, batch)
            if not self._ask(batch):
                break
        self._print_summary()

    def _open_topics(self) -> list[Topic]:
        """Return the open topics. They are reloaded after each answer, which may add or remove questions."""
        if self._topics is None:
            documents = document_topics(self._repo.document_map(), self._document)
            self._topics = documents + pair_topics(self._repo.review_pairs(self._document))
        return self._topics

    def _ask(self, batch: Batch) -> bool:
        """Prompt until the input is valid. Return False if the user quits."""
        while True:
            print(_prompt(batch), end="", flush=True)
            typed = sys.stdin.readline()
            echo()
            if not typed or typed.strip().lower().startswith("q"):
                return False
            try:
                if self._handle_input(batch, typed.strip().lower()):
                    return True
            except (BadInput, NotFound) as error:
                echo(styled(error, "red"))

    def _handle_input(self, batch: Batch, typed: str) -> bool:
        """Act on the user's input. Return False if it is not valid."""
        letter, several = typed[:1], len(batch.asked) > 1
        if several and letter.isdecimal():
            numbers = re.findall(r"\d+", typed)
            picked = [key_of(each) for number, each in enumerate(batch.asked, 1) if str(number) in numbers]
            self._one_by_one.update(picked)
            return bool(picked)
        if several and letter in _NO:
            self._one_by_one.add(batch.topic.key)
        elif letter in _YES + _NO:
            self._save(batch, letter in _YES)
        elif letter in _SKIP:
            self._skipped.add(batch.key)
        elif letter == "p":
            self._skipped.add(batch.topic.key)
        elif letter == "u":
            self._undo()
        else:
            return False
        return True

    def _save(self, batch: Batch, yes: bool) -> None:
        first = batch.asked[0]
        if not isinstance(first, DocumentLink):
            (self._repo.accept_links if yes else self._repo.reject_links)(map(key_of, batch.asked))
        elif len(batch.asked) > 1:
            self._repo.confirm_map()
        else:
            self._repo.place_document(first.lower.id, first.upper.id, under=yes)
        self._answered.append((batch, yes))
        self._topics = None

    def _undo(self) -> None:
        echo(styled(f"Undone: you had {one_line(self._repo.undo_answer().what)}.", "cyan") + "\n")
        self._topics = None
        if self._answered:
            topic = self._answered.pop()[0].topic
            self._topic_key = topic.key
            self._skipped.discard(topic.key)

    def _print_summary(self) -> None:
        places: Counter[bool] = Counter()
        links: Counter[bool] = Counter()
        for batch, yes in self._answered:
            (links if batch.topic.pair else places)[yes] += len(batch.asked)
        places_left = sum(len(topic.questions) for topic in self._open_topics() if not topic.pair)
        links_left = sum(len(topic.questions) for topic in self._open_topics() if topic.pair)
        if places or places_left:
            confirmed = count(places[True], "place")
            echo(f"Documents: {confirmed} confirmed, {places[False]} rejected, {places_left} not answered.")
        waiting = count(links_left, "link is", "links are")
        echo(f"{links[True]} accepted, {links[False]} rejected. {waiting} waiting for review.")
        if self._answered:
            echo("To undo the last answer: fmeagraph link undo")


def _prompt(batch: Batch) -> str:
    others = f"[s]kip, [p] skip {'this pair' if batch.topic.pair else 'to the links'}, [u]ndo, [q]uit: "
    if len(batch.asked) > 1:
        asked = f"Are all {len(batch.asked)} correct? To answer some separately, type their numbers."
        return f"{asked}\n[y]es, [n]o: one by one, {others}"
    return f"{'The same failure? ' if batch.topic.pair else ''}[y]es, [n]o, {others}"
