"""``python -m benchmarks.accuracy.paraphrases``: fit the offsets of text/paraphrases.py on the files in wordings/.

Each step draws two wordings of each failure of a few topics. It pulls those two together, and pushes the others apart.
No evaluation product is read.
"""

from collections import Counter
from pathlib import Path

import numpy as np

from fmeagraph.datafiles import data_path
from fmeagraph.text.batch_similarity import Vocabulary
from fmeagraph.text.paraphrases import OFFSETS_FILE, features_of
from fmeagraph.text.senses import Senses
from fmeagraph.text.thesaurus import load_thesaurus
from fmeagraph.text.vectors import DIMENSIONS

FOLDER = Path(__file__).with_name("wordings")

_LEAST_USES = 5
_TOPICS, _FAILURES, _STEPS = 4, 256, 4000
_RATE, _TEMPERATURE, _DROPPED = 0.075, 0.1, 0.15
_STEP, _MOST_STEPS = 0.02, 127  # The table is stored in whole steps of this size, one byte each.


def read_topics() -> list[list[list[str]]]:
    """List each topic's failures, each as its wordings."""
    files = (path.read_text(encoding="utf-8").splitlines() for path in sorted(FOLDER.glob("*.txt")))
    return [[[each.strip() for each in line.split("|")] for line in lines if "|" in line] for lines in files]


def _slope(vectors: np.ndarray) -> np.ndarray:
    """Differentiate the contrastive loss. Each of the first half of the vectors should match its own in the second."""
    lengths = np.linalg.norm(vectors, axis=1, keepdims=True) + 1e-6
    units = vectors / lengths
    ones, others = np.split(units, 2)
    odds = np.exp((ones @ others.T - 1) / _TEMPERATURE)
    error = (
        odds / odds.sum(1, keepdims=True) + odds / odds.sum(0, keepdims=True) - 2 * np.eye(len(ones), dtype=np.float32)
    )
    slope = np.vstack([error @ others, error.T @ ones]) / _TEMPERATURE / len(ones)
    return (slope - units * (slope * units).sum(1, keepdims=True)) / lengths


def fit_offsets(topics: list[list[list[str]]], steps: int = _STEPS) -> tuple[list[str], np.ndarray]:
    """Fit with AdaGrad, from offsets of zero. Return the features and their table."""
    vocabulary = Vocabulary(Senses(load_thesaurus()))
    failures = [failure for topic in topics for failure in topic]
    senses = [vocabulary.sense(text) for failure in failures for text in failure]
    general = vocabulary.general_vectors(senses)
    features, scales = zip(*map(features_of, senses), strict=True)
    names = sorted(
        name for name, uses in Counter(each for own in features for each in own).items() if uses >= _LEAST_USES
    )
    rows = {name: row for row, name in enumerate(names)}
    known = [np.array([rows[each] for each in own if each in rows], int) for own in features]
    sizes, topic_of = np.array(list(map(len, failures))), np.repeat(np.arange(len(topics)), list(map(len, topics)))
    starts, chance = np.cumsum(sizes) - sizes, np.random.default_rng(1)
    table, squares = np.zeros((2, len(names), DIMENSIONS), np.float32)
    for _ in range(steps):
        pool = np.flatnonzero(np.isin(topic_of, chance.permutation(len(topics))[:_TOPICS]))
        drawn = chance.permutation(pool)[:_FAILURES]
        first = chance.integers(sizes[drawn])
        texts = np.r_[starts[drawn] + first, starts[drawn] + (first + chance.integers(1, sizes[drawn])) % sizes[drawn]]
        used, columns = np.unique(np.concatenate([known[each] for each in texts]), return_inverse=True)
        owners = np.repeat(np.arange(len(texts)), [len(known[each]) for each in texts])
        bags = np.zeros((len(texts), len(used)), np.float32)
        bags[owners, columns] = np.array([scales[each] for each in texts])[owners] * (
            chance.random(len(owners)) > _DROPPED
        )
        slope = bags.T @ _slope(general[texts] + bags @ table[used])
        squares[used] += slope**2
        table[used] -= _RATE * slope / (np.sqrt(squares[used]) + 1e-3)
    return names, table


def main() -> None:
    names, table = fit_offsets(read_topics())
    steps = np.clip(np.round(table / _STEP), -_MOST_STEPS, _MOST_STEPS).astype(np.int8)
    features = np.frombuffer("\n".join(names).encode(), np.uint8)
    np.savez_compressed(path := data_path(*OFFSETS_FILE), features=features, steps=steps, step=np.float32(_STEP))
    print(f"Wrote {len(names):,} offsets to {path}")


if __name__ == "__main__":
    main()
