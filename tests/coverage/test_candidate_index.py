"""Coverage compares only what the candidate index returns, so the index must return every match."""

import random

from fmeagraph.coverage.matching.candidate_index import CandidateIndex
from fmeagraph.coverage.matching.wording import WordingMatcher
from fmeagraph.text.failure_meaning import SenseReader
from fmeagraph.text.thesaurus import load_thesaurus

WORDS = [
    "bore",
    "bores",
    "hole",
    "diameter",
    "diamter",
    "dia",
    "torque",
    "bolt",
    "screw",
    "seal",
    "gasket",
    "too",
    "low",
    "high",
    "the",
    "of",
    "crack",
    "fracture",
    "A",
]
LIMITS = ["", "", "", "24 +/- 2 Nm", "22-26 Nm", "22-26", "10 mm", "1 cm", "10", "max 3 mm", "max 0.3 cm", "min 3 mm"]
NUMBERS = ["", "", "", "", "CC-01", "cc 1", "7"]


def test_the_index_returns_every_match_and_omits_most_other_wordings():
    rng, matcher = random.Random(1), WordingMatcher(SenseReader(load_thesaurus("")))
    texts = [" ".join(rng.sample(WORDS, rng.randint(1, 4))) for _ in range(250)]
    wordings = [
        matcher.wording(text, rng.choice(LIMITS), rng.choice(NUMBERS), named=rng.random() < 0.6) for text in texts
    ]
    index, reasons, passed = CandidateIndex(matcher, ([each] for each in wordings)), set(), 0
    for ours in wordings:
        near = index.near(ours)
        passed += len(near)
        for place, theirs in enumerate(wordings):
            for verdict in filter(None, (matcher.compare(ours, theirs), matcher.compare(theirs, ours))):
                assert place in near, (ours, theirs, verdict)
                reasons.add(verdict.why)
    assert len(reasons) == 8
    assert passed < len(wordings) ** 2 / 2
