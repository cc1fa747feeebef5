"""``python -m benchmarks.accuracy.paraphrases``: fit the offsets of text/paraphrases.py on the files in wordings/.

Each step draws two wordings of each failure of a few topics. It moves their vectors closer, and the others apart.
No evaluation product is read.
"""

from collections import Counter
from pathlib import Path

import numpy as np

from fmeagraph.datafiles import data_path
from fmeagraph.text.batch_similarity import TermVocabulary
from fmeagraph.text.failure_meaning import SenseReader
from fmeagraph.text.paraphrases import OFFSETS_FILE, features_of
from fmeagraph.text.thesaurus import load_thesaurus
from fmeagraph.text.vectors import DIMENSIONS

FOLDER = Path(__file__).with_name("wordings")

_MIN_USES = 5
_TOPICS_PER_STEP, _FAILURES_PER_STEP, _STEPS = 4, 256, 4000
_LEARNING_RATE, _TEMPERATURE, _DROPOUT = 0.075, 0.1, 0.15
_QUANTUM, _MAX_QUANTA = 0.02, 127  # The table is stored in multiples of this size, one byte each.


def read_topics() -> list[list[list[str]]]:
    """Return the wordings of each failure of each topic."""
    files = (path.read_text(encoding="utf-8").splitlines() for path in sorted(FOLDER.glob("*.txt")))
    return [[[each.strip() for each in line.split("|")] for line in lines if "|" in line] for lines in files]


def _gradient(vectors: np.ndarray) -> np.ndarray:
    """Return the gradient of the contrastive loss. Vector i of the first half should match vector i of the second."""
    lengths = np.linalg.norm(vectors, axis=1, keepdims=True) + 1e-6
    units = vectors / lengths
    ones, others = np.split(units, 2)
    odds = np.exp((ones @ others.T - 1) / _TEMPERATURE)
    error = (
        odds / odds.sum(1, keepdims=True) + odds / odds.sum(0, keepdims=True) - 2 * np.eye(len(ones), dtype=np.float32)
    )
    gradient = np.vstack([error @ others, error.T @ ones]) / _TEMPERATURE / len(ones)
    return (gradient - units * (gradient * units).sum(1, keepdims=True)) / lengths


def fit_offsets(topics: list[list[list[str]]], steps: int = _STEPS) -> tuple[list[str], np.ndarray]:
    """Fit with AdaGrad, from offsets of zero. Return the features and their table."""
    vocabulary = TermVocabulary(SenseReader(load_thesaurus()))
    failures = [failure for topic in topics for failure in topic]
    senses = [vocabulary.sense(text) for failure in failures for text in failure]
    general = vocabulary.general_vectors(senses)
    features, scales = zip(*map(features_of, senses), strict=True)
    names = sorted(
        name for name, uses in Counter(each for own in features for each in own).items() if uses >= _MIN_USES
    )
    rows = {name: row for row, name in enumerate(names)}
    known = [np.array([rows[each] for each in own if each in rows], int) for own in features]
    sizes, topic_of = np.array(list(map(len, failures))), np.repeat(np.arange(len(topics)), list(map(len, topics)))
    starts, rng = np.cumsum(sizes) - sizes, np.random.default_rng(1)
    table, squares = np.zeros((2, len(names), DIMENSIONS), np.float32)
    for _ in range(steps):
        pool = np.flatnonzero(np.isin(topic_of, rng.permutation(len(topics))[:_TOPICS_PER_STEP]))
        drawn = rng.permutation(pool)[:_FAILURES_PER_STEP]
        first = rng.integers(sizes[drawn])
        texts = np.r_[starts[drawn] + first, starts[drawn] + (first + rng.integers(1, sizes[drawn])) % sizes[drawn]]
        used, columns = np.unique(np.concatenate([known[each] for each in texts]), return_inverse=True)
        owners = np.repeat(np.arange(len(texts)), [len(known[each]) for each in texts])
        bags = np.zeros((len(texts), len(used)), np.float32)
        bags[owners, columns] = np.array([scales[each] for each in texts])[owners] * (
            rng.random(len(owners)) > _DROPOUT
        )
        gradient = bags.T @ _gradient(general[texts] + bags @ table[used])
        squares[used] += gradient**2
        table[used] -= _LEARNING_RATE * gradient / (np.sqrt(squares[used]) + 1e-3)
    return names, table


def main() -> None:
    names, table = fit_offsets(read_topics())
    steps = np.clip(np.round(table / _QUANTUM), -_MAX_QUANTA, _MAX_QUANTA).astype(np.int8)
    features = np.frombuffer("\n".join(names).encode(), np.uint8)
    np.savez_compressed(path := data_path(*OFFSETS_FILE), features=features, steps=steps, step=np.float32(_QUANTUM))
    print(f"Wrote {len(names):,} offsets to {path}")


if __name__ == "__main__":
    main()
