"""Adjust text vectors so that two wordings of the same failure are close, even if they share no word.

General word vectors cover engineering language poorly. ontology/paraphrase_offsets.npz contains a fitted offset for
each common word, concept and pair of terms. benchmarks/accuracy/paraphrases.py generates that file.
"""

from collections.abc import Mapping, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fmeagraph.datafiles import data_path
from fmeagraph.text.failure_meaning import Sense
from fmeagraph.text.vectors import Floats, sum_rows
from fmeagraph.text.words import grammar, stem

__all__ = ["OFFSETS_FILE", "Offsets", "built_in_offsets", "features_of"]

OFFSETS_FILE = ("ontology", "paraphrase_offsets.npz")


def features_of(sense: Sense) -> tuple[list[str], float]:
    """Return a text's features (stems, concepts and pairs of adjacent terms) and the scale factor for their sum."""
    stop = grammar("stop")
    single = sorted({stem(word) for word in sense.words if word not in stop} | sense.terms)
    return [*single, *map(" ".join, pairwise(sense.term_names))], (len(single) or 1) ** -0.5


class Offsets(NamedTuple):
    """A table of offset vectors. ``rows`` maps each feature to its row in ``table``."""

    rows: Mapping[str, int]
    table: Floats

    def of(self, senses: Sequence[Sense]) -> Floats:
        """Return the scaled sum of the feature offsets for each text."""
        features = [features_of(sense) for sense in senses]
        sums = sum_rows(self.table, [[self.rows[each] for each in own if each in self.rows] for own, _ in features])
        return np.asarray(sums * np.array([scale for _, scale in features], np.float32)[:, None])


@cache
def built_in_offsets() -> Offsets:
    """Load the offsets that come with the package."""
    with np.load(data_path(*OFFSETS_FILE), allow_pickle=False) as stored:
        names = stored["features"].tobytes().decode().split("\n")
        return Offsets(
            {name: row for row, name in enumerate(names)}, stored["steps"] * stored["step"].astype(np.float32)
        )
