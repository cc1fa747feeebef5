"""Measures the web app's pages with ten concurrent users, in wall-clock time."""

import http.client
import json
import math
import random
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import fmeagraph
from benchmarks.cases import Bench, Figure, case
from benchmarks.measuring import Cost
from fmeagraph.demo import WORKSHEETS

_USERS, _VISITS = 10, 20
_HOME = ("/", "/panels/risks", "/panels/gaps", "/panels/actions", "/panels/links")

Visit = Sequence[str]


@contextmanager
def _server(db: Path) -> Iterator[int]:
    """Start the web app on a free port, and yield the port."""
    line = [sys.executable, "-m", "fmeagraph", "serve", "--port", "0", "--db", str(db)]
    with subprocess.Popen(line, stderr=subprocess.PIPE, text=True) as server:
        try:
            yield urlsplit(server.stderr.readline().split()[1]).port
        finally:
            server.terminate()


def _get(port: int, path: str) -> bytes:
    with closing(http.client.HTTPConnection("127.0.0.1", port)) as connection:
        connection.request("GET", path)
        response = connection.getresponse()
        if response.status != 200:
            raise RuntimeError(f"{path} gave {response.status}")
        return response.read()


def _timed(port: int, visit: Visit) -> float:
    start = time.perf_counter()
    for path in visit:
        _get(port, path)
    return time.perf_counter() - start


def _visits(port: int) -> dict[str, list[Visit]]:
    """Return random visits for each page: to any page of ten FMEAs, and to the trace of any of their modes."""
    rng = random.Random(1)
    listed = json.loads(_get(port, "/api/v1/documents?limit=1000"))["items"]
    fmeas = [each for each in listed if each["kind"] in ("design", "process")]
    fmeas = rng.sample(fmeas, min(_USERS, len(fmeas)))
    rows = (json.loads(_get(port, f"/api/v1/rows?limit=1000&document={each['id']}"))["items"] for each in fmeas)
    modes, count = [row["ids"]["mode"] for own in rows for row in own], _USERS * _VISITS
    sheets = rng.choices(fmeas, k=count)
    return {
        "Home": [_HOME] * count,
        "Worksheet": [[f"/documents/{e['id']}?page={rng.randint(1, e['rows'] // 100 + 1)}"] for e in sheets],
        "Trace": [[f"/trace?start={each}"] for each in rng.choices(modes, k=count)],
    }


def _p95(port: int, visits: Sequence[Visit]) -> float:
    """Return the 95th percentile of the visits' times."""
    with ThreadPoolExecutor(_USERS) as users:
        return statistics.quantiles(users.map(lambda visit: _timed(port, visit), visits), n=20)[-1]


@case
def pages(bench: Bench) -> Iterator[Figure]:
    rows = min(bench.sizes, key=lambda size: abs(size - 100_000))
    with fmeagraph.open(demo := bench.scratch / "demo.db") as repo:
        repo.import_files(WORKSHEETS)
    with _server(bench.db(rows)) as large, _server(demo) as small:
        visits = {port: _visits(port) for port in (large, small)}
        for page in visits[large]:
            first = [Cost(_timed(port, own[page][0]), math.nan) for port, own in visits.items()]
            yield Figure(f"{page} page, first visit, {rows:,} rows", first[0], "the demo", first[1], None)
            runs = [[_p95(port, own[page]) for port, own in visits.items()] for _ in range(bench.repeats)]
            cost, baseline = (Cost(statistics.median(each), math.nan) for each in zip(*runs, strict=True))
            yield Figure(f"{page} page, 95th percentile, {rows:,} rows", cost, "the demo", baseline, 3)
