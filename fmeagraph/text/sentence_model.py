"""A sentence-embedding model in ONNX form, from a folder that the user names. It needs the ``onnx`` extra."""

from collections.abc import Sequence
from functools import lru_cache
from hashlib import blake2b
from pathlib import Path
from typing import Any

import numpy as np

from fmeagraph.model.errors import BadInput
from fmeagraph.text.vectors import Floats, load_tokenizer, unit

__all__ = ["SentenceModel", "load_model"]

_MOST_TOKENS = 128
_BATCH = 32
_WAY_OUT = "Name a model with: fmeagraph use model FOLDER, or do without: fmeagraph use model --default"


class SentenceModel:
    """``name`` changes with the model's content, so that vectors of two models are never compared."""

    def __init__(self, weights: Path, tokenizer: Path) -> None:
        try:
            import onnxruntime
        except ImportError as error:
            raise BadInput(f'A sentence model needs: pip install "fmeagraph[onnx]". {_WAY_OUT}') from error
        onnxruntime.disable_telemetry_events()
        try:
            data = weights.read_bytes()
            self.name = f"onnx {blake2b(data + tokenizer.read_bytes(), digest_size=8).hexdigest()}"
            self._tokenizer = load_tokenizer(tokenizer)
            self._session = onnxruntime.InferenceSession(str(weights), providers=["CPUExecutionProvider"])
            self.embed(["seal leaks"])
        except Exception as error:  # Neither library has an error class of its own to catch.
            cause = str(error).partition("\n")[0][:200]
            raise BadInput(f"{weights}: it cannot be used as a sentence model ({cause}). {_WAY_OUT}") from error

    def embed(self, texts: Sequence[str]) -> Floats:
        """A unit vector for each text: the mean of its tokens'."""
        encodings = self._tokenizer.encode_batch([text.lower() if text.isupper() else text for text in texts])
        # A tokenizer's file may ask for padding of its own.
        tokens = [list(each.ids)[: min(sum(each.attention_mask), _MOST_TOKENS)] for each in encodings]
        order = sorted(range(len(tokens)), key=lambda index: len(tokens[index]))
        batches = [self._batch([tokens[i] for i in order[at : at + _BATCH]]) for at in range(0, len(order), _BATCH)]
        return unit(np.concatenate(batches)[np.argsort(order)])

    def _batch(self, tokens: list[list[int]]) -> Floats:
        ids = np.zeros((len(tokens), max(map(len, tokens)) or 1), np.int64)
        mask = np.zeros_like(ids)
        for row, each in enumerate(tokens):
            ids[row, : len(each)], mask[row, : len(each)] = each, 1
        known = {"input_ids": ids, "attention_mask": mask, "token_type_ids": np.zeros_like(ids)}
        output: Any = self._session.run(None, {each.name: known[each.name] for each in self._session.get_inputs()})[0]
        return np.asarray((output * mask[:, :, None]).sum(axis=1) if output.ndim == 3 else output, np.float32)


@lru_cache(maxsize=2)
def _loaded(weights: Path, tokenizer: Path, changed: tuple[int, ...]) -> SentenceModel:
    return SentenceModel(weights, tokenizer)


def load_model(folder: Path) -> SentenceModel:
    """The model in a folder that has tokenizer.json, and model.onnx or onnx/model.onnx."""
    named = [folder / "model.onnx", folder / "onnx" / "model.onnx", *sorted(folder.glob("*.onnx"))]
    weights, tokenizer = next(filter(Path.is_file, named), None), folder / "tokenizer.json"
    if weights is None or not tokenizer.is_file():
        raise BadInput(f"{folder}: it must be a folder with model.onnx and tokenizer.json in it. {_WAY_OUT}")
    return _loaded(weights, tokenizer, (weights.stat().st_mtime_ns, tokenizer.stat().st_mtime_ns))
