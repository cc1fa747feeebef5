"""What is measured. A case is one generator of figures, and ``@case`` is all that adds it."""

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
from benchmarks.measuring import Clock, Cost, alternately, command, per_call, python
from benchmarks.repositories import repository_of
from benchmarks.triples import PREFIX, net_as_rdf
from fmeagraph.model.graph import Failure
from fmeagraph.model.links import Status
from fmeagraph.search.index import SearchIndex
from fmeagraph.store import Store, open_store
from fmeagraph.text.vectors import DIMENSIONS

__all__ = ["CASES", "Bench", "Figure"]

_COMPONENT = "F000-0004 DFMEA.csv"  # It has FMEAs to link to both above and below.


class Bench(NamedTuple):
    """``repeats`` is for the slow cases. The quick ones repeat three times as often.

    ``neo4j`` is the address of an empty database, if there is one to measure.
    """

    sizes: Sequence[int]
    cache: Path
    scratch: Path
    repeats: int
    neo4j: str | None

    def db(self, rows: int) -> Path:
        return repository_of(rows, self.cache)


class Figure(NamedTuple):
    """``most`` is the highest ratio of our time to the baseline's that meets the target, where there is one."""

    work: str
    cost: Cost
    baseline: str
    baseline_cost: Cost
    most: float | None


Case = Callable[[Bench], Iterator[Figure]]
CASES: dict[str, Case] = {}


def case(measure: Case) -> Case:
    CASES[measure.__name__.replace("_", "-")] = measure
    return measure


def _growth(work: str, sizes: Sequence[int], costs: Sequence[Cost], most: float | None) -> Iterator[Figure]:
    """Each size against the one before. The targets are for ten times the rows."""
    for (small, before), (large, after) in pairwise(zip(sizes, costs, strict=True)):
        yield Figure(f"{work}, {large:,} rows", after, f"{small:,} rows", before, most if large == 10 * small else None)


def _over_everything(bench: Bench, work: str, run: Callable[[Path], Cost]) -> Iterator[Figure]:
    if bench.sizes[1:]:
        runs = [partial(run, bench.db(rows)) for rows in bench.sizes]
        yield from _growth(work, bench.sizes, alternately(runs, bench.repeats), 12)


@case
def workbook(bench: Bench) -> Iterator[Figure]:
    write_workbook(book := bench.scratch / "large.xlsx", 20_000)

    def ours() -> Cost:
        (db := bench.scratch / "workbook.db").unlink(missing_ok=True)
        return command("import", book, "--db", db)

    theirs = partial(python, "import openpyxl, sys; openpyxl.load_workbook(sys.argv[1])", book)
    cost, baseline = alternately([ours, theirs], bench.repeats)
    yield Figure("Import a 20,000-row xlsx", cost, "openpyxl loads it", baseline, 1)


@case
def no_bom(bench: Bench) -> Iterator[Figure]:
    """With no BOM, every FMEA is placed by its chains. Each has 100 rows."""

    def run(folder: Path) -> Cost:
        (db := bench.scratch / "no-bom.db").unlink(missing_ok=True)
        return command("import", folder, "--db", db)

    documents = {}
    for families in (3, 30):
        (folder := bench.scratch / str(families)).mkdir()
        for number in range(families):
            Family(number, modes=25).write(folder)
        for bom in folder.glob("* BOM.csv"):
            bom.unlink()
        documents[folder] = len(list(folder.iterdir()))
    few, many = documents.values()
    before, after = alternately([partial(run, folder) for folder in documents], bench.repeats)
    yield Figure(f"Import {many} documents with no BOM", after, f"{few} documents", before, 12)


@case
def cold_trace(bench: Bench) -> Iterator[Figure]:
    # Out of their order, the words are not found by their key but by the full-text search.
    words = " ".join(sorted(next(each for each in Family(0).starts if each.when).text.split()))
    runs = [partial(command, "trace", words, "--db", bench.db(rows)) for rows in bench.sizes]
    baseline, *costs = alternately([partial(python, "import networkx"), *runs], 3 * bench.repeats)
    for rows, cost in zip(bench.sizes, costs, strict=True):
        yield Figure(f"Cold trace, {rows:,} rows", cost, "import networkx", baseline, 1.5 if rows == 100_000 else None)
    yield from _growth("Cold trace", bench.sizes, costs, 1.3)


@case
def warm_trace(bench: Bench) -> Iterator[Figure]:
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
            runs = [per_call(work, starts, clock) for work in works]
            ready, parsed, whole, bare = alternately(runs, 3 * bench.repeats)
            for baseline, cost in (("rdflib property path", parsed), ("the same, prepared", ready)):
                yield Figure(f"Warm trace{name}, {rows:,} rows", whole, baseline, cost, 0.1)
                yield Figure(f"Its walk alone, {rows:,} rows", bare, baseline, cost, None)

        yield from against_path("", repo, store, time.process_time)
        if neo4j:  # The server does much of the work, so this process's CPU time would flatter it.
            repo.copy(neo4j)
            with fmeagraph.open(neo4j) as served, closing(open_store(neo4j)) as remote:
                yield from against_path(" on Neo4j, by the clock", served, remote, time.perf_counter)


@case
def warm_similar(bench: Bench) -> Iterator[Figure]:
    texts = [f"{each.thing} {each.way[1]}" for each in Family(0).starts[::50]]
    for rows in bench.sizes:
        with fmeagraph.open(bench.db(rows)) as repo, closing(open_store(str(bench.db(rows)))) as store:
            index = store.read(lambda: SearchIndex((id_, store.search_index(id_)) for id_, _ in store.digests()))
            # The index keeps no matrix. A product takes as long whatever the values, so only the shape is ours.
            vectors = np.random.default_rng(1).random((len(index.counts), DIMENSIONS), np.float32)
            runs = [per_call(repo.similar, texts), per_call(vectors.__matmul__, list(vectors[: len(texts)]))]
            cost, baseline = alternately(runs, 3 * bench.repeats)
        yield Figure(f"Warm similar, {rows:,} rows", cost, f"numpy product, {len(vectors):,} vectors", baseline, 2)


def _copies(bench: Bench) -> list[Path]:
    """A repository of each size that may be changed, if there are sizes to compare."""
    sizes = bench.sizes if bench.sizes[1:] else ()
    return [shutil.copyfile(bench.db(rows), bench.scratch / f"{rows}.db") for rows in sizes]


@case
def one_more(bench: Bench) -> Iterator[Figure]:
    Family(0).write(bench.scratch)

    def run(db: Path) -> Cost:
        command("remove", _COMPONENT, "--db", db)
        return command("import", bench.scratch / _COMPONENT, "--db", db)

    if runs := [partial(run, db) for db in _copies(bench)]:
        yield from _growth("Import one more FMEA", bench.sizes, alternately(runs, bench.repeats), 2)


@case
def edit(bench: Bench) -> Iterator[Figure]:
    """One cell, in a program that is already running, as the web app is. Each value differs from the one before."""
    edits = {
        "occurrence": ("a rating", ["9", "10"]),
        "cause": ("a cause", ["Shaft bent in transit", "Seal cut on assembly"]),
        "item": ("an item", ["Spare bracket", "Spare cover"]),
    }

    def change(repo: fmeagraph.Repository, field: str, values: Iterator[str], row: int) -> None:
        repo.change_rows(_COMPONENT, row, {field: next(values)})

    with ExitStack() as stack:
        repos = [stack.enter_context(fmeagraph.open(db)) for db in _copies(bench)]
        for field, (what, values) in edits.items() if repos else ():
            runs = [per_call(partial(change, repo, field, cycle(values)), [10]) for repo in repos]
            yield from _growth(f"Edit {what}", bench.sizes, alternately(runs, 3 * bench.repeats), None)


@case
def coverage(bench: Bench) -> Iterator[Figure]:
    yield from _over_everything(bench, "Coverage", partial(command, "coverage", "--json", "--db"))


@case
def audit(bench: Bench) -> Iterator[Figure]:
    yield from _over_everything(bench, "Audit", partial(command, "audit", "--json", "--db"))


@case
def propagation(bench: Bench) -> Iterator[Figure]:
    """The one audit rule that propagates every mode's severity."""
    run = partial(command, "audit", "--rule", "severity-below-end-effect", "--json", "--db")
    yield from _over_everything(bench, "Severity propagation", run)


def _once(bench: Bench, *commands: str) -> Iterator[Figure]:
    """The other commands that read everything. Their target is on memory alone. OUT stands for a file to write."""
    for line in commands:
        words = [word.replace("OUT", str(bench.scratch / "out")) for word in line.split()]
        costs = [command(*words, "--db", bench.db(rows)) for rows in bench.sizes]
        yield from _growth(f"`{line}`", bench.sizes, costs, None)


@case
def memory(bench: Bench) -> Iterator[Figure]:
    lists = ("list --items", "links", "link review", "rows", "actions", "rank", "rank --single-points")
    yield from _once(bench, "similar shaft cracked", *(f"{each} --json" for each in lists))


@case
def files(bench: Bench) -> Iterator[Figure]:
    yield from _once(bench, "backup --force --to OUT.db", "report --to OUT.html")


@case
def exports(bench: Bench) -> Iterator[Figure]:
    yield from _once(bench, "export --to OUT.json", "export --to OUT.graphml")
    # One workbook of more rows is refused.
    yield from _once(bench._replace(sizes=[rows for rows in bench.sizes if rows <= 100_000]), "export --to OUT.xlsx")
