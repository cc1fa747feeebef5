"""Count how many of the demo's suggested links are right, according to the answer key in demo_links.txt."""

from pathlib import Path

from fmeagraph import Repository
from fmeagraph.model.lookup_words import joined_words
from fmeagraph.text.effect_labels import read_effect

__all__ = ["demo_suggestions"]

_KEY = Path(__file__).with_name("demo_links.txt")


def _words(text: str) -> str:
    return joined_words(read_effect(text).words)


def demo_suggestions(repo: Repository) -> tuple[int, int]:
    """Return the number of right suggestions and the total number, for a repository that contains the demo.

    A suggestion is right if both its texts are on one line of the key. This applies to equal texts too, since
    "Corrosion" can describe two different parts.
    """
    lines = [line for line in _KEY.read_text(encoding="utf-8").splitlines() if line and not line.startswith("#")]
    failures = [{_words(wording) for wording in line.split(" | ")} for line in lines]
    pairs = [{_words(link.lower.text), _words(link.upper.text)} for link in repo.links(status="suggested")]
    return sum(any(pair <= failure for failure in failures) for pair in pairs), len(pairs)
