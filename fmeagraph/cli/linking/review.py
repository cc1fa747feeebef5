"""The ``link review`` command: ask about documents, then about links, and save each answer at once."""

import re
import sys
from collections import Counter
from typing import Annotated

import typer

from fmeagraph import BadInput, DocumentLink, NotFound, Repository
from fmeagraph.cli.app import Db, Json, command, opened, report
from fmeagraph.cli.linking.links import link
from fmeagraph.cli.output.printing import count, flat, say, styled
from fmeagraph.cli.output.review_questions import print_topic, print_turn
from fmeagraph.web.views.agenda import Topic, Turn, document_topics, key_of, next_turn, pair_topics

_YES, _NO, _SKIP = ("y", "a"), ("n", "r"), ("s", "")


@command("review", None, link)
def review(
    document: Annotated[str | None, typer.Option(help="Only what concerns this document.")] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Confirm the map of documents, and then the suggested links, one pair of documents at a time.

    Each answer is saved at once, and u undoes it. With --json it only lists the links.
    """
    with opened(db) as repo:
        if as_json:
            report(repo.pending_links(document), True, print)
        else:
            _Review(repo, repo.history(document)[0].document if document else None).run()


class _Review:
    """One sitting: what was skipped, and what was answered."""

    def __init__(self, repo: Repository, document: str | None) -> None:
        self._repo, self._document = repo, document
        self._topics: list[Topic] | None = None
        self._at = ""
        self._skipped: set[str] = set()
        self._singly: set[str] = set()
        self._answered: list[tuple[Turn, bool]] = []

    def run(self) -> None:
        heading = ""
        while turn := next_turn(self._current(), self._at, self._skipped, self._singly):
            self._at = turn.topic.key
            if heading != self._at:
                print_topic(turn.topic, sum(bool(e.pair) and e.key != self._at for e in self._current()))
                heading = self._at
            print_turn(self._repo, turn)
            if not self._ask(turn):
                break
        self._print_summary()

    def _current(self) -> list[Topic]:
        """Read the questions again after an answer, which may settle some and raise others."""
        if self._topics is None:
            documents = document_topics(self._repo.document_map(), self._document)
            self._topics = documents + pair_topics(self._repo.review_pairs(self._document))
        return self._topics

    def _ask(self, turn: Turn) -> bool:
        """Ask until an answer is understood. Return False to quit."""
        while True:
            print(_prompt(turn), end="", flush=True)
            typed = sys.stdin.readline()
            say()
            if not typed or typed.strip().lower().startswith("q"):
                return False
            try:
                if self._obey(turn, typed.strip().lower()):
                    return True
            except (BadInput, NotFound) as error:
                say(styled(error, "red"))

    def _obey(self, turn: Turn, typed: str) -> bool:
        """Do what was typed. Return False if it means nothing."""
        letter, several = typed[:1], len(turn.asked) > 1
        if several and letter.isdecimal():
            numbers = re.findall(r"\d+", typed)
            picked = [key_of(each) for number, each in enumerate(turn.asked, 1) if str(number) in numbers]
            self._singly.update(picked)
            return bool(picked)
        if several and letter in _NO:
            self._singly.add(turn.topic.key)
        elif letter in _YES + _NO:
            self._save(turn, letter in _YES)
        elif letter in _SKIP:
            self._skipped.add(turn.key)
        elif letter == "p":
            self._skipped.add(turn.topic.key)
        elif letter == "u":
            self._undo()
        else:
            return False
        return True

    def _save(self, turn: Turn, yes: bool) -> None:
        first = turn.asked[0]
        if not isinstance(first, DocumentLink):
            (self._repo.accept_links if yes else self._repo.reject_links)(map(key_of, turn.asked))
        elif len(turn.asked) > 1:
            self._repo.confirm_map()
        else:
            self._repo.place_document(first.lower.id, first.upper.id, under=yes)
        self._answered.append((turn, yes))
        self._topics = None

    def _undo(self) -> None:
        say(styled(f"Undone: you had {flat(self._repo.undo_answer().what)}.", "cyan") + "\n")
        self._topics = None
        if self._answered:
            topic = self._answered.pop()[0].topic
            self._at = topic.key
            self._skipped.discard(topic.key)

    def _print_summary(self) -> None:
        done = Counter((bool(turn.topic.pair), yes) for turn, yes in self._answered for _ in turn.asked)
        left = Counter(bool(topic.pair) for topic in self._current() for _ in topic.questions)
        if done[False, True] or done[False, False] or left[False]:
            places = count(done[False, True], "place")
            say(f"Documents: {places} confirmed, {done[False, False]} denied, {left[False]} not answered.")
        waiting = count(left[True], "link awaits", "links await")
        say(f"{done[True, True]} accepted, {done[True, False]} rejected. {waiting} review.")
        if self._answered:
            say("To take back the last answer: fmeagraph link undo")


def _prompt(turn: Turn) -> str:
    others = f"[s]kip, [p] skip {'this pair' if turn.topic.pair else 'to the links'}, [u]ndo, [q]uit: "
    if len(turn.asked) > 1:
        asked = f"Are all {len(turn.asked)} right? If you doubt some, type their numbers."
        return f"{asked}\n[y]es, [n]o: one by one, {others}"
    return f"{'The same failure? ' if turn.topic.pair else ''}[y]es, [n]o, {others}"
