"""Runs SPARQL in a process of its own, since nothing else can stop a query on every system."""

import json
import subprocess
import sys
from pathlib import Path

from fmeagraph.model.errors import BadInput, FmeaGraphError
from fmeagraph.model.network import ID, PREFIXES
from fmeagraph.model.results import QueryResult

__all__ = ["PARAMETER", "run_sparql"]

PARAMETER = "parameter-"
"""How the id of a parameter's resource begins. A query writes it as ``param:``."""

_MEMORY = 2**30
_MEMORY_FOR_EACH_BYTE = 30
_SECONDS_TO_START = 60
_BYTES_LOADED_EACH_SECOND = 200_000


def run_sparql(turtle: bytes, text: str, seconds: float, limit: int) -> QueryResult:
    """Query a graph. The time counts from when the graph has been loaded."""
    memory = _MEMORY + _MEMORY_FOR_EACH_BYTE * len(turtle)
    prefixes = PREFIXES | {"param": ID + PARAMETER}
    job = {"text": text, "prefixes": prefixes, "seconds": seconds, "limit": limit, "memory": memory}
    late = f"The query was stopped after {seconds:g} seconds. Narrow it, or allow more with --seconds."
    try:
        done = subprocess.run(
            [sys.executable, "-P", str(Path(__file__).with_name("worker.py"))],
            input=json.dumps(job).encode() + b"\n" + turtle,
            capture_output=True,
            timeout=seconds + _SECONDS_TO_START + len(turtle) / _BYTES_LOADED_EACH_SECOND,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except subprocess.TimeoutExpired as error:
        raise BadInput(late) from error
    except OSError as error:
        raise FmeaGraphError(f"The query's process could not be started ({error.strerror}).") from error
    complaint = done.stderr.decode(errors="replace").strip()
    if done.returncode:
        if "Timeout (" in complaint:
            raise BadInput(late)
        if "memory allocation" in complaint or "MemoryError" in complaint:
            raise BadInput(f"The query was stopped, as it needs more than {memory >> 20:,} MB of memory. Narrow it.")
        cause = complaint.splitlines()[-1][:300] if complaint else "it may be nested too deeply"
        raise BadInput(f"The query ended its process, with status {done.returncode}: {cause}.")
    answer = json.loads(done.stdout)
    if "refusal" in answer:
        raise BadInput(answer["refusal"])
    return QueryResult(tuple(answer["columns"]), tuple(map(tuple, answer["rows"])), answer["truncated"])
