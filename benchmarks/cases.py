"""Defines the benchmark cases. To add one, write a generator of ``Figure`` and decorate it with ``@case``."""

import shutil
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing
from functools import partial
from itertools import cycle, pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

import fmeagraph
from benchmarks.company import Family, write_workbook
from benchmarks.measuring import Clock, Cost, call_timer, measure_command, measure_python, median_costs
from benchmarks.repositories import repository_of
from benchmarks.triples import PREFIX, net_as_rdf
from fmeagraph.model.graph import Failure
from fmeagraph.model.links import Status
from fmeagraph.search.index import SearchIndex
from fmeagraph.store import Store, open_store
from fmeagraph.text.vectors import DIMENSIONS

__all__ = ["CASES", "Bench", "Figure"]

_COMPONENT = "F000-0004 DFMEA.csv"  # This FMEA has links both above and below it.
_MAX_LINEAR_GROWTH = 12  # The target for the time ratio when there is ten times as much data.


class Bench(NamedTuple):
    """The settings of a run.

    Slow cases run ``repeats`` times, and quick cases three times as often. ``neo4j`` is the address of an empty
    database, if there is one to measure.
    """

    sizes: Sequence[int]
    cache: Path
    scratch: Path
    repeats: int
    neo4j: str | None

    def db(self, rows: int) -> Path:
        """Return the path of a repository of this size. Build it if it is not cached."""
        return repository_of(rows, self.cache)


class Figure(NamedTuple):
    """A measurement and its baseline. ``max_ratio`` is the target for our time divided by the baseline's, if any."""

    work: str
    cost: Cost
    baseline: str
    baseline_cost: Cost
    max_ratio: float | None


Case = Callable[[Bench], Iterator[Figure]]
CASES: dict[str, Case] = {}


def case(measure: Case) -> Case:
    """Register a case under its function's name."""
    CASES[measure.__name__.replace("_", "-")] = measure
    return measure


def _growth(work: str, sizes: Sequence[int], costs: Sequence[Cost], max_ratio: float | None) -> Iterator[Figure]:
    """Compare each size with the previous one. The target applies only to ten times as many rows."""
    for (small, before), (large, after) in pairwise(zip(sizes, costs, strict=True)):
        yield Figure(
            f"{work}, {large:,} rows", after, f"{small:,} rows", before, max_ratio if large == 10 * small else None
        )


def _growth_of_command(bench: Bench, work: str, run: Callable[[Path], Cost]) -> Iterator[Figure]:
    """Measure how a command that reads the whole repository grows with its size."""
    if len(bench.sizes) > 1:
        runs = [partial(run, bench.db(rows)) for rows in bench.sizes]
        yield from _growth(work, bench.sizes, median_costs(runs, bench.repeats), _MAX_LINEAR_GROWTH)


@case
def workbook(bench: Bench) -> Iterator[Figure]:
    """Import one large workbook, and compare that with loading it in openpyxl."""
    write_workbook(book := bench.scratch / "large.xlsx", 20_000)

    def ours() -> Cost:
        (db := bench.scratch / "workbook.db").unlink(missing_ok=True)
        return measure_command("import", book, "--db", db)

    theirs = partial(measure_python, "import openpyxl, sys; openpyxl.load_workbook(sys.argv[1])", book)
    cost, baseline = median_costs([ours, theirs], bench.repeats)
    yield Figure("Import a 20,000-row xlsx", cost, "openpyxl loads it", baseline, 1)


@case
def no_bom(bench: Bench) -> Iterator[Figure]:
    """Import FMEAs of 100 rows with no BOM, so that each must be placed by its failure chains."""

    def run(folder: Path) -> Cost:
        (db := bench.scratch / "no-bom.db").unlink(missing_ok=True)
        return measure_command("import", folder, "--db", db)

    documents = {}
    for families in (3, 30):
        (folder := bench.scratch / str(families)).mkdir()
        for number in range(families):
            Family(number, modes=25).write(folder)
        for bom in folder.glob("* BOM.csv"):
            bom.unlink()
        documents[folder] = len(list(folder.iterdir()))
    few, many = documents.values()
    before, after = median_costs([partial(run, folder) for folder in documents], bench.repeats)
    yield Figure(f"Import {many} documents with no BOM", after, f"{few} documents", before, _MAX_LINEAR_GROWTH)


@case
def cold_trace(bench: Bench) -> Iterator[Figure]:
    # The words are reordered, so that the lookup needs the full-text search and not an exact match.
    """Run the trace command in a new process, and compare that with importing networkx."""
    words = " ".join(sorted(next(each for each in Family(0).starts if each.condition).text.split()))
    runs = [partial(measure_command, "trace", words, "--db", bench.db(rows)) for rows in bench.sizes]
    baseline, *costs = median_costs([partial(measure_python, "import networkx"), *runs], 3 * bench.repeats)
    for rows, cost in zip(bench.sizes, costs, strict=True):
        yield Figure(f"Cold trace, {rows:,} rows", cost, "import networkx", baseline, 1.5 if rows == 100_000 else None)
    yield from _growth("Cold trace", bench.sizes, costs, 1.3)


@case
def warm_trace(bench: Bench) -> Iterator[Figure]:
    """Trace in a running program, and compare that with a property path in rdflib."""
    for rows in bench.sizes:
        yield from _warm_trace(bench, rows, bench.neo4j if rows == bench.sizes[0] else None)


def _warm_trace(bench: Bench, rows: int, neo4j: str | None) -> Iterator[Figure]:
    from rdflib import URIRef
    from rdflib.plugins.sparql import prepareQuery
    from rdflib.plugins.sparql.sparql import Query

    text = f"PREFIX : <{PREFIX}> SELECT ?above WHERE {{ ?start (:leadsTo|:sameAs)+ ?above }}"
    prepared = prepareQuery(text)
    with fmeagraph.open(bench.db(rows)) as repo, closing(open_store(str(bench.db(rows)))) as store:
        graph = store.read(lambda: net_as_rdf(store))
        lowest = [each.id for each in store.read(store.documents) if each.kind == "process"][:3]
        failures = store.read(lambda: store.nodes_of(Failure, lowest))
        starts = [each.id for each in failures if "cause" in each.roles][::30]

        def path(start: str, query: Query | str = prepared) -> set[str]:
            found = graph.query(query, initBindings={"start": URIRef(PREFIX + start)})
            return {row[0].removeprefix(PREFIX) for row in found}

        def walk(store: Store, start: str) -> set[str]:
            edges, links = store.read(lambda: store.reach([start], [Status.LINKED]))
            return {edge.target for edge in edges} | {link.upper for link in links}

        def against_path(name: str, repo: fmeagraph.Repository, store: Store, clock: Clock) -> Iterator[Figure]:
            if any(path(start) != walk(store, start) for start in starts):
                raise RuntimeError("rdflib and the store reach different failures, so their times cannot be compared.")
            works = (path, partial(path, query=text), repo.trace, partial(walk, store))
            runs = [call_timer(work, starts, clock) for work in works]
            prepared_cost, text_cost, trace_cost, walk_cost = median_costs(runs, 3 * bench.repeats)
            for baseline, cost in (("rdflib property path", text_cost), ("the same, prepared", prepared_cost)):
                yield Figure(f"Warm trace{name}, {rows:,} rows", trace_cost, baseline, cost, 0.1)
                yield Figure(f"Its walk alone, {rows:,} rows", walk_cost, baseline, cost, None)

        yield from against_path("", repo, store, time.process_time)
        if neo4j:  # The server does much of the work, so use wall-clock time and not this process's CPU time.
            repo.copy(neo4j)
            with fmeagraph.open(neo4j) as served, closing(open_store(neo4j)) as remote:
                yield from against_path(" on Neo4j, by the clock", served, remote, time.perf_counter)


@case
def warm_similar(bench: Bench) -> Iterator[Figure]:
    """Search in a running program, and compare that with one matrix product in numpy."""
    texts = [f"{each.part} {each.synonyms[1]}" for each in Family(0).starts[::50]]
    for rows in bench.sizes:
        with fmeagraph.open(bench.db(rows)) as repo, closing(open_store(str(bench.db(rows)))) as store:
            index = store.read(lambda: SearchIndex((id_, store.search_index(id_)) for id_, _ in store.digests()))
            # The index stores no matrix. The time of a product depends only on the shape, so the values are random.
            vectors = np.random.default_rng(1).random((len(index.counts), DIMENSIONS), np.float32)
            runs = [call_timer(repo.similar, texts), call_timer(vectors.__matmul__, list(vectors[: len(texts)]))]
            cost, baseline = median_costs(runs, 3 * bench.repeats)
        yield Figure(f"Warm similar, {rows:,} rows", cost, f"numpy product, {len(vectors):,} vectors", baseline, 2)


def _copies(bench: Bench) -> list[Path]:
    """Copy the repository of each size, for cases that change it. Return no copies if there is only one size."""
    sizes = bench.sizes if len(bench.sizes) > 1 else ()
    return [shutil.copyfile(bench.db(rows), bench.scratch / f"{rows}.db") for rows in sizes]


@case
def one_more(bench: Bench) -> Iterator[Figure]:
    """Import one more FMEA into a repository of each size."""
    Family(0).write(bench.scratch)

    def run(db: Path) -> Cost:
        measure_command("remove", _COMPONENT, "--db", db)
        return measure_command("import", bench.scratch / _COMPONENT, "--db", db)

    if runs := [partial(run, db) for db in _copies(bench)]:
        yield from _growth("Import one more FMEA", bench.sizes, median_costs(runs, bench.repeats), 2)


@case
def edit(bench: Bench) -> Iterator[Figure]:
    """Edit one cell in a running program, as the web app does. Each value differs from the previous one."""
    edits = {
        "occurrence": ("a rating", ["9", "10"]),
        "cause": ("a cause", ["Shaft bent in transit", "Seal cut on assembly"]),
        "item": ("an item", ["Spare bracket", "Spare cover"]),
    }

    def change(repo: fmeagraph.Repository, field: str, values: Iterator[str], row: int) -> None:
        repo.change_rows(_COMPONENT, row, {field: next(values)})

    with ExitStack() as stack:
        repos = [stack.enter_context(fmeagraph.open(db)) for db in _copies(bench)]
        if not repos:
            return
        for field, (what, values) in edits.items():
            runs = [call_timer(partial(change, repo, field, cycle(values)), [10]) for repo in repos]
            yield from _growth(f"Edit {what}", bench.sizes, median_costs(runs, 3 * bench.repeats), None)


@case
def coverage(bench: Bench) -> Iterator[Figure]:
    yield from _growth_of_command(bench, "Coverage", partial(measure_command, "coverage", "--json", "--db"))


@case
def audit(bench: Bench) -> Iterator[Figure]:
    yield from _growth_of_command(bench, "Audit", partial(measure_command, "audit", "--json", "--db"))


@case
def propagation(bench: Bench) -> Iterator[Figure]:
    """Run the audit rule that propagates the severity of every mode."""
    run = partial(measure_command, "audit", "--rule", "severity-below-end-effect", "--json", "--db")
    yield from _growth_of_command(bench, "Severity propagation", run)


def _growth_of_single_runs(bench: Bench, *commands: str) -> Iterator[Figure]:
    """Run each command once for each size. These have only a memory target. OUT is replaced by an output path."""
    for line in commands:
        words = [word.replace("OUT", str(bench.scratch / "out")) for word in line.split()]
        costs = [measure_command(*words, "--db", bench.db(rows)) for rows in bench.sizes]
        yield from _growth(f"`{line}`", bench.sizes, costs, None)


@case
def memory(bench: Bench) -> Iterator[Figure]:
    lists = ("list --items", "links", "link review", "rows", "actions", "rank", "rank --single-points")
    yield from _growth_of_single_runs(bench, "similar shaft cracked", *(f"{each} --json" for each in lists))


@case
def files(bench: Bench) -> Iterator[Figure]:
    yield from _growth_of_single_runs(bench, "backup --force --to OUT.db", "report --to OUT.html")


@case
def exports(bench: Bench) -> Iterator[Figure]:
    yield from _growth_of_single_runs(bench, "export --to OUT.json", "export --to OUT.graphml")
    # A workbook export of a larger repository is refused.
    yield from _growth_of_single_runs(
        bench._replace(sizes=[rows for rows in bench.sizes if rows <= 100_000]), "export --to OUT.xlsx"
    )
