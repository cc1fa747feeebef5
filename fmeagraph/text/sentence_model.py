"""Load and run a sentence-embedding model in ONNX format from the user's folder. Needs the ``onnx`` extra."""

from collections.abc import Sequence
from functools import lru_cache
from hashlib import blake2b
from pathlib import Path
from typing import Any

import numpy as np

from fmeagraph.model.errors import BadInput
from fmeagraph.text.vectors import Floats, load_tokenizer, unit

__all__ = ["SentenceModel", "load_model"]

_MAX_TOKENS = 128
_BATCH_SIZE = 32
_HINT = "Specify a model: fmeagraph use model FOLDER, or use the built-in one: fmeagraph use model --default"


class SentenceModel:
    """An ONNX sentence model.

    ``name`` includes a hash of the model's files, so that vectors from different models are never compared.
    """

    def __init__(self, weights: Path, tokenizer: Path) -> None:
        try:
            import onnxruntime
        except ImportError as error:
            raise BadInput(f'A sentence model needs: pip install "fmeagraph[onnx]". {_HINT}') from error
        onnxruntime.disable_telemetry_events()
        try:
            data = weights.read_bytes()
            self.name = f"onnx {blake2b(data + tokenizer.read_bytes(), digest_size=8).hexdigest()}"
            self._tokenizer = load_tokenizer(tokenizer)
            self._session = onnxruntime.InferenceSession(str(weights), providers=["CPUExecutionProvider"])
            self.embed(["seal leaks"])
        except Exception as error:  # Neither library has a specific exception class.
            cause = str(error).partition("\n")[0][:200]
            raise BadInput(f"{weights}: it cannot be used as a sentence model ({cause}). {_HINT}") from error

    def embed(self, texts: Sequence[str]) -> Floats:
        """Return a unit vector for each text: the mean of its token vectors."""
        encodings = self._tokenizer.encode_batch([text.lower() if text.isupper() else text for text in texts])
        # Remove any padding that tokenizer.json configures.
        tokens = [list(each.ids)[: min(sum(each.attention_mask), _MAX_TOKENS)] for each in encodings]
        order = sorted(range(len(tokens)), key=lambda index: len(tokens[index]))
        batches = [
            self._embed_batch([tokens[i] for i in order[at : at + _BATCH_SIZE]])
            for at in range(0, len(order), _BATCH_SIZE)
        ]
        return unit(np.concatenate(batches)[np.argsort(order)])

    def _embed_batch(self, tokens: list[list[int]]) -> Floats:
        ids = np.zeros((len(tokens), max(map(len, tokens)) or 1), np.int64)
        mask = np.zeros_like(ids)
        for row, each in enumerate(tokens):
            ids[row, : len(each)], mask[row, : len(each)] = each, 1
        inputs = {"input_ids": ids, "attention_mask": mask, "token_type_ids": np.zeros_like(ids)}
        output: Any = self._session.run(None, {each.name: inputs[each.name] for each in self._session.get_inputs()})[0]
        return np.asarray((output * mask[:, :, None]).sum(axis=1) if output.ndim == 3 else output, np.float32)


@lru_cache(maxsize=2)
def _load_cached(weights: Path, tokenizer: Path, modified_times: tuple[int, ...]) -> SentenceModel:
    """Load a model. ``modified_times`` is only part of the cache key, so that changed files are reloaded."""
    return SentenceModel(weights, tokenizer)


def load_model(folder: Path) -> SentenceModel:
    """Load the model from a folder that contains tokenizer.json, and model.onnx or onnx/model.onnx."""
    candidates = [folder / "model.onnx", folder / "onnx" / "model.onnx", *sorted(folder.glob("*.onnx"))]
    weights, tokenizer = next(filter(Path.is_file, candidates), None), folder / "tokenizer.json"
    if weights is None or not tokenizer.is_file():
        raise BadInput(f"{folder}: it must be a folder with model.onnx and tokenizer.json in it. {_HINT}")
    return _load_cached(weights, tokenizer, (weights.stat().st_mtime_ns, tokenizer.stat().st_mtime_ns))
