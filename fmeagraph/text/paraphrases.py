"""Move text vectors so that two wordings of one failure lie close, even where they share no word.

General word vectors know little of the trade's language. ontology/paraphrase_offsets.npz has a fitted offset for each
common word, concept and pair of terms. benchmarks/accuracy/paraphrases.py makes that file.
"""

from collections.abc import Mapping, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fmeagraph.datafiles import data_path
from fmeagraph.text.senses import Sense
from fmeagraph.text.vectors import Floats, sum_rows
from fmeagraph.text.words import grammar, stem

__all__ = ["OFFSETS_FILE", "Offsets", "built_in_offsets", "features_of"]

OFFSETS_FILE = ("ontology", "paraphrase_offsets.npz")


def features_of(sense: Sense) -> tuple[list[str], float]:
    """List a text's stems, its concepts and each two terms in a row. Also give the scale of their sum."""
    stop = grammar("stop")
    single = sorted({stem(word) for word in sense.words if word not in stop} | sense.terms)
    return [*single, *map(" ".join, pairwise(sense.said))], (len(single) or 1) ** -0.5


class Offsets(NamedTuple):
    """``rows`` has each feature's row in the ``table``."""

    rows: Mapping[str, int]
    table: Floats

    def of(self, senses: Sequence[Sense]) -> Floats:
        """Add up the offsets of each text's features."""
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
