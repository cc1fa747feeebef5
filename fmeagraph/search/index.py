"""Build and load the search index. Each document stores one block, and a search joins the blocks in memory.

A text's vector is the sum of its word vectors, so a block stores only each text's words and the length of its
vector. That is much smaller than the vectors themselves, and faster to score.
"""

import io
import json
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from fmeagraph.model.errors import StoreError
from fmeagraph.model.graph import Role
from fmeagraph.model.identity import key
from fmeagraph.text.sentence_model import SentenceModel
from fmeagraph.text.vectors import MODEL, Floats, sum_rows, word_vectors
from fmeagraph.text.words import grammar, stem, words_of

__all__ = ["LESSON_ROLE", "ROLE_BITS", "Entry", "SearchIndex", "build_block", "content_words"]

LESSON_ROLE = "lesson"
"""The role of a lesson in the index. A failure has one or more values of ``Role`` instead."""

ROLE_BITS: dict[str, int] = {Role.CAUSE: 1, Role.MODE: 2, Role.EFFECT: 4, LESSON_ROLE: 8}

_BM25_K1, _BM25_B = 1.2, 0.75
_MAX_WORDS = 120
_CHUNK_SIZE = 20000

Ints = NDArray[np.int32]


class Entry(NamedTuple):
    """A failure or lesson to be indexed."""

    id: str
    text: str
    item: str
    roles: Sequence[str]


def content_words(text: str) -> list[str]:
    """Return the words to index for a text: all but the stop words, unless nothing else is left."""
    words, stop = words_of(text)[:_MAX_WORDS], grammar("stop")
    return [word for word in words if word not in stop] or words or ["?"]


def _model_names(model: SentenceModel | None) -> list[str]:
    return [MODEL, model.name] if model else [MODEL]


def build_block(entries: Sequence[Entry], model: SentenceModel | None = None) -> bytes:
    """Build one document's block of the index. The block records which models produced its vectors."""
    if not entries:
        return b""
    texts: dict[str, int] = {}
    text_of = [texts.setdefault(entry.text, len(texts)) for entry in entries]
    item_of = [texts.setdefault(entry.item, len(texts)) for entry in entries]
    numbers: dict[str, int] = {}
    groups = [[numbers.setdefault(word, len(numbers)) for word in content_words(text)] for text in texts]
    vectors = word_vectors(list(numbers))
    lengths = [
        np.linalg.norm(sum_rows(vectors, groups[at : at + _CHUNK_SIZE]), axis=1)
        for at in range(0, len(groups), _CHUNK_SIZE)
    ]
    keys = [key(text).encode() for text in texts]
    arrays: dict[str, Any] = {
        "about": np.frombuffer(json.dumps({"models": _model_names(model), "words": list(numbers)}).encode(), np.uint8),
        "ids": np.array([entry.id for entry in entries], "S"),
        "roles": np.array([sum(ROLE_BITS[role] for role in entry.roles) for entry in entries], np.uint8),
        "text_of": np.array(text_of, np.int32),
        "item_of": np.array(item_of, np.int32),
        "words": np.fromiter(chain.from_iterable(groups), np.int32),
        "counts": np.array([len(group) for group in groups], np.int32),
        "lengths": np.concatenate(lengths),
        "keys": np.array([crc32(each) << 32 | crc32(each[::-1]) for each in keys], np.uint64),
    }
    if model:
        arrays["sentences"] = model.embed(list(texts)).astype(np.float16)
    packed = io.BytesIO()
    np.savez(packed, **arrays)
    return packed.getvalue()


class SearchIndex:
    """The joined blocks of all documents.

    Each entry refers to a wording. Equal wordings are stored and scored once, even across documents.
    """

    def __init__(self, blocks: Iterable[tuple[str, bytes]], model: SentenceModel | None = None) -> None:
        self.model = model
        self.documents: list[str] = []
        self.vocabulary: dict[str, int] = {}
        parts: dict[str, list[NDArray[Any]]] = {}
        texts = 0
        for document, data in blocks:
            if not data:
                continue
            block = dict(np.load(io.BytesIO(data)))
            models, words = json.loads(block.pop("about").tobytes()).values()
            if models != _model_names(model):
                raise StoreError(
                    "The stored vectors come from another model, not the one that is in use. "
                    "To rebuild them: fmeagraph use model FOLDER, or fmeagraph use model --default"
                )
            numbers = np.array([self.vocabulary.setdefault(word, len(self.vocabulary)) for word in words], np.int32)
            block["words"] = numbers[block["words"]]
            block["text_of"] += texts
            block["item_of"] += texts
            block["document_of"] = np.full(len(block["ids"]), len(self.documents), np.int32)
            texts += len(block["keys"])
            self.documents.append(document)
            for name, array in block.items():
                parts.setdefault(name, []).append(array)
        if self.documents:
            self._join({name: np.concatenate(arrays) for name, arrays in parts.items()})

    def _join(self, arrays: dict[str, NDArray[Any]]) -> None:
        """Merge equal wordings, and build the inverted index from stems to wordings."""
        _, first, wording = np.unique(arrays["keys"], return_index=True, return_inverse=True)
        # Number the wordings in order of first appearance, which is the order of their words in the flat array.
        renumber = np.argsort(np.argsort(first))[wording].astype(np.int32)
        kept = np.zeros(len(wording), bool)
        kept[first] = True
        self.ids, self.roles, self.document_of = arrays["ids"], arrays["roles"], arrays["document_of"]
        self.wording_of: Ints = renumber[arrays["text_of"]]
        self.item_of: Ints = renumber[arrays["item_of"]]
        # With a narrower integer type, numpy would convert these indices on every search.
        self._words = arrays["words"][np.repeat(kept, arrays["counts"])].astype(np.intp)
        self.counts: Ints = arrays["counts"][kept]
        self._starts = np.cumsum(self.counts) - self.counts
        self._lengths: Floats = np.maximum(arrays["lengths"][kept], np.float32(1e-9))
        self.sentences: Floats = arrays.get("sentences", np.zeros((len(kept), 0)))[kept].astype(np.float32)
        self._vectors = word_vectors(list(self.vocabulary))
        self._stems: dict[str, int] = {}
        stem_of = np.array([self._stems.setdefault(stem(word), len(self._stems)) for word in self.vocabulary], np.int32)
        stems = stem_of[self._words]
        order = np.argsort(stems, kind="stable")
        self._postings: Ints = np.repeat(np.arange(len(self.counts), dtype=np.int32), self.counts)[order]
        self._posting_starts = np.searchsorted(stems[order], np.arange(len(self._stems) + 1))

    @cached_property
    def saturation(self) -> Floats:
        """Return the BM25 weight of one occurrence of a word, for each wording."""
        return np.asarray(
            (_BM25_K1 + 1) / (1 + _BM25_K1 * (1 - _BM25_B + _BM25_B * self.counts / self.counts.mean())), np.float32
        )

    def cosines(self, query: Floats) -> Floats:
        """Return the cosine between a unit vector and each wording."""
        return np.asarray(np.add.reduceat((self._vectors @ query).take(self._words), self._starts) / self._lengths)

    def containing(self, words: Sequence[str]) -> Ints:
        """Return the wordings that contain all these words, in any inflection. The result may have duplicates."""
        found: Ints | None = None
        for word in words:
            number = self._stems.get(stem(word))
            if number is None:
                return self._postings[:0]
            postings = self._postings[self._posting_starts[number] : self._posting_starts[number + 1]]
            found = postings if found is None else np.intersect1d(found, postings)
        return self._postings[:0] if found is None else found

    def idf(self, count: int) -> float:
        """Return the BM25 inverse document frequency of a word that occurs in ``count`` wordings."""
        return float(np.log(1 + (max(len(self.counts) - count, 0) + 0.5) / (count + 0.5)))
