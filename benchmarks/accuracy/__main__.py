"""``python -m benchmarks.accuracy``: measure linking and coverage, and print the tables of docs/accuracy.md."""

import argparse
import os
import tempfile
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from itertools import pairwise
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # Products are measured in parallel. Set this before importing numpy.

import fmeagraph
from benchmarks.accuracy.demo import demo_suggestions
from benchmarks.accuracy.keys import HELD_OUT, Product, fitting_names
from benchmarks.accuracy.measure import BANDS, Counts, import_products
from fmeagraph.demo import WORKSHEETS

# Each table row's label, and the names of its numerator and denominator.
_LINES = [
    ("FMEAs placed under a right one", "placed", "lower FMEAs"),
    ("Links of the map that are right", "map links right", "map links"),
    ("Wrong automatic links", "wrong automatic", "automatic"),
    ("Equal wording, linked", "equal linked", "equal"),
    ("Needed links, made or suggested", "found", "needed"),
    ("Suggestions that are right", "suggested right", "suggested"),
    ("Suggestions into another product", "to another product", "suggested"),
    ("A right one among three candidates", "in top three", "needed"),
    ("Likely traces right", "likely right", "likely modes"),
    ("Likely traces to a wrong end effect", "likely wrong", "likely modes"),
    ("Answers asked, per needed link", "answers", "needed"),
    ("Traces right after review", "reviewed right", "reviewed modes"),
    ("Traces to a wrong end effect after review", "reviewed wrong", "reviewed modes"),
    ("Coverage statuses right", "status right", "characteristics"),
    ("Right and certain", "right and certain", "characteristics"),
    ("Wrong yet certain", "wrong yet certain", "characteristics"),
    ("Falsely covered", "falsely covered", "characteristics"),
    ("Class marks lost", "lost", "characteristics"),
]


def measure(names: Sequence[str]) -> list[Counts]:
    """Import some products into one repository and measure each. With one product, also simulate a review."""
    with tempfile.TemporaryDirectory() as folder, fmeagraph.open(Path(folder, "accuracy.db")) as repo:
        found = []
        for each in import_products(repo, map(Product, names), Path(folder)):
            counts = each.linking()
            for more in (each.placing(), each.traces("likely", suggested=True), each.coverage()):
                counts.update(more)
            if len(names) == 1:
                for more in (each.candidates(), each.review(), each.traces("reviewed", suggested=False)):
                    counts.update(more)
            found.append(counts)
        return found


def _total(counts: Sequence[Counts]) -> Counts:
    total = Counter[str]()
    for each in counts:
        total.update(each)
    return total


def _cell(counts: Counts, part: str, whole: str) -> str:
    return (
        f"{counts[part]:,} of {counts[whole]:,} ({counts[part] / counts[whole]:.0%})"
        if part in counts and counts[whole]
        else ""
    )


def _print_table(columns: dict[str, Counts], lines: Sequence[tuple[str, str, str]]) -> None:
    print(f"| | {' | '.join(columns)} |\n{'|---' * (len(columns) + 1)}|")
    for label, *names in lines:
        print(f"| {label} | {' | '.join(_cell(each, *names) for each in columns.values())} |")
    print()


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.accuracy", description=__doc__)
    parser.add_argument("--each", action="store_true", help="also print a column for each held-out product")
    each = parser.parse_args().each
    with ProcessPoolExecutor() as pool:
        together, *alone = pool.map(measure, [HELD_OUT, *([name] for name in (*HELD_OUT, *fitting_names()))])
    held_out, fitted = [own for (own,) in alone[: len(HELD_OUT)]], [own for (own,) in alone[len(HELD_OUT) :]]
    columns = {
        f"{len(held_out)} held out, each alone": _total(held_out),
        "The same, in one repository": _total(together),
        f"{len(fitted)} fitted on, each alone": _total(fitted),
    }
    _print_table(columns, _LINES)
    bands = enumerate(pairwise((0, *BANDS, 1)))
    _print_table(columns, [(f"Right at {a:.0%} to {b:.0%}", f"band {n} right", f"band {n}") for n, (a, b) in bands])
    if each:
        _print_table(dict(zip(HELD_OUT, held_out, strict=True)), _LINES)
    with tempfile.TemporaryDirectory() as folder, fmeagraph.open(Path(folder, "demo.db")) as repo:
        repo.import_files(WORKSHEETS)
        print("In the demo, {} of {} suggestions are right.".format(*demo_suggestions(repo)))


if __name__ == "__main__":
    main()
