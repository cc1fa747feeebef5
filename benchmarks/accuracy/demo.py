"""Count the demo's suggested links that its key, demo_links.txt, holds to be right."""

from pathlib import Path

from fmeagraph import Repository
from fmeagraph.model.lookup_words import joined_words
from fmeagraph.text.effect_labels import read_effect

__all__ = ["demo_suggestions"]

_KEY = Path(__file__).with_name("demo_links.txt")


def _words(text: str) -> str:
    return joined_words(read_effect(text).words)


def demo_suggestions(repo: Repository) -> tuple[int, int]:
    """Return how many suggestions are right, and how many there are, in a repository that holds the demo.

    One is right if both its texts are on one line of the key. That goes for equal texts too, since "Corrosion" may be
    said of two different parts.
    """
    lines = [line for line in _KEY.read_text(encoding="utf-8").splitlines() if line and not line.startswith("#")]
    failures = [{_words(wording) for wording in line.split(" | ")} for line in lines]
    pairs = [{_words(link.lower.text), _words(link.upper.text)} for link in repo.links(status="suggested")]
    return sum(any(pair <= failure for failure in failures) for pair in pairs), len(pairs)
