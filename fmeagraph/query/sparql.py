"""Runs a SPARQL query in a subprocess, which is the only way to stop a query on every operating system."""

import json
import subprocess
import sys
from pathlib import Path

from fmeagraph.model.errors import BadInput, FmeaGraphError
from fmeagraph.model.export_graph import ID, PREFIXES
from fmeagraph.model.results import QueryResult

__all__ = ["PARAMETER", "run_sparql"]

PARAMETER = "parameter-"
"""The id prefix of a parameter's resource. A query writes it as ``param:``."""

_BASE_MEMORY = 2**30
_MEMORY_PER_GRAPH_BYTE = 30
_SECONDS_TO_START = 60
_BYTES_LOADED_PER_SECOND = 200_000


def run_sparql(turtle: bytes, text: str, seconds: float, limit: int) -> QueryResult:
    """Run a query on a graph. The time limit starts after the graph is loaded."""
    memory = _BASE_MEMORY + _MEMORY_PER_GRAPH_BYTE * len(turtle)
    prefixes = PREFIXES | {"param": ID + PARAMETER}
    job = {"text": text, "prefixes": prefixes, "seconds": seconds, "limit": limit, "memory": memory}
    timeout_message = f"The query was stopped after {seconds:g} seconds. Narrow it, or allow more with --seconds."
    try:
        process = subprocess.run(
            [sys.executable, "-P", str(Path(__file__).with_name("worker.py"))],
            input=json.dumps(job).encode() + b"\n" + turtle,
            capture_output=True,
            timeout=seconds + _SECONDS_TO_START + len(turtle) / _BYTES_LOADED_PER_SECOND,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except subprocess.TimeoutExpired as error:
        raise BadInput(timeout_message) from error
    except OSError as error:
        raise FmeaGraphError(f"The query's process could not be started ({error.strerror}).") from error
    stderr = process.stderr.decode(errors="replace").strip()
    if process.returncode:
        if "Timeout (" in stderr:
            raise BadInput(timeout_message)
        if "memory allocation" in stderr or "MemoryError" in stderr:
            raise BadInput(f"The query was stopped, as it needs more than {memory >> 20:,} MB of memory. Narrow it.")
        cause = stderr.splitlines()[-1][:300] if stderr else "it may be nested too deeply"
        raise BadInput(f"The query's process stopped with status {process.returncode}: {cause}.")
    answer = json.loads(process.stdout)
    if "refusal" in answer:
        raise BadInput(answer["refusal"])
    return QueryResult(tuple(answer["columns"]), tuple(map(tuple, answer["rows"])), answer["truncated"])
