"""Compute word and text vectors from the two data files in the wordllama package.

The package itself is never imported, because its loader uses the network and it reconfigures logging.
"""

import importlib.util
from collections.abc import Sequence
from functools import cache
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fmeagraph.model.errors import FmeaGraphError

__all__ = [
    "DIMENSIONS",
    "MODEL",
    "Floats",
    "is_word",
    "load_tokenizer",
    "sum_rows",
    "text_vectors",
    "unit",
    "word_vectors",
]

MODEL = "wordllama l2_supercat 256"
DIMENSIONS = 256

Floats = NDArray[np.float32]

_CHUNK_SIZE = 4096
_MAX_WORD_LENGTH = 60

# A real word is one token, plus one more for each of these lengths that it exceeds.
_EXTRA_TOKEN_LENGTHS = (6, 10)
_MIN_WORD_LENGTH = 4


def load_tokenizer(path: Path) -> Any:
    """Load a tokenizer from its JSON file."""
    from tokenizers import Tokenizer

    tokenizer: Any = Tokenizer.from_file(str(path))
    # From tokenizers 1.0, a tokenizer must be compiled before it can encode.
    return tokenizer.compile() if hasattr(tokenizer, "compile") else tokenizer


@cache
def _model() -> tuple[Any, NDArray[Any]]:
    from safetensors.numpy import load_file

    spec = importlib.util.find_spec("wordllama")
    if spec is None or spec.origin is None:
        raise FmeaGraphError("The wordllama package is missing. Install fmeagraph again to get it.")
    folder = Path(spec.origin).parent
    tokenizer = load_tokenizer(folder / "tokenizers" / "l2_supercat_tokenizer_config.json")
    weights = load_file(folder / "weights" / "l2_supercat_256.safetensors")["embedding.weight"]
    return tokenizer, weights


def is_word(word: str) -> bool:
    """Return whether a string looks like a real word. Random letters need more tokens than a real word does."""
    count = len(_model()[0].encode_batch([word[:_MAX_WORD_LENGTH]], add_special_tokens=False)[0].ids)
    max_tokens = 1 + sum(len(word) > length for length in _EXTRA_TOKEN_LENGTHS)
    return word.isalpha() and len(word) >= _MIN_WORD_LENGTH and count <= max_tokens


def sum_rows(table: NDArray[Any], groups: Sequence[Sequence[int]]) -> Floats:
    """Sum the rows of a table for each group of row numbers."""
    sums = np.zeros((len(groups), table.shape[1]), np.float32)
    lengths = np.fromiter(map(len, groups), np.int64, len(groups))
    rows = np.fromiter(chain.from_iterable(groups), np.int64)
    starts = np.cumsum(lengths) - lengths
    for first in range(0, len(groups), _CHUNK_SIZE):
        active, offset = np.arange(first, min(first + _CHUNK_SIZE, len(groups))), 0
        while (active := active[lengths[active] > offset]).size:
            sums[active] += table[rows[starts[active] + offset]]
            offset += 1
    return sums


def word_vectors(words: Sequence[str]) -> Floats:
    """Return a vector for each word. The model ignores word order, so a text's vector is the sum of these."""
    tokenizer, weights = _model()
    encodings = tokenizer.encode_batch([word[:_MAX_WORD_LENGTH] for word in words], add_special_tokens=False)
    return sum_rows(weights, [encoding.ids for encoding in encodings])


def unit(vectors: Floats) -> Floats:
    """Scale each vector to length 1. A zero vector stays zero."""
    scaled: Floats = vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), np.float32(1e-9))
    return scaled


def text_vectors(texts: Sequence[Sequence[str]]) -> Floats:
    """Return a unit vector for each list of words."""
    numbers: dict[str, int] = {}
    groups = [[numbers.setdefault(word, len(numbers)) for word in words] for words in texts]
    return unit(sum_rows(word_vectors(list(numbers)), groups))
