"""Runs the benchmarks and prints the results as a Markdown table: ``python -m benchmarks``."""

import argparse
import math
import os
import platform
import sqlite3
import tempfile
from pathlib import Path

# Idle BLAS threads spin, which would count as CPU time. This must be set before numpy is imported.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

from benchmarks import pages  # noqa: F401 (importing it registers its case)
from benchmarks.cases import CASES, Bench, Figure
from benchmarks.company import FAMILY_ROWS
from benchmarks.measuring import Cost

_MEMORY_LIMIT_MB = 2048


def _format_cost(cost: Cost) -> str:
    time = f"{cost.seconds:.2f} s" if cost.seconds >= 1 else f"{cost.seconds * 1000:.3g} ms"
    return time if math.isnan(cost.megabytes) else f"{time}, {cost.megabytes:,.0f} MB"


def _table_row(figure: Figure) -> str:
    ratio = figure.cost.seconds / figure.baseline_cost.seconds
    target = (
        "" if figure.max_ratio is None else f"{figure.max_ratio:g}: {'met' if ratio <= figure.max_ratio else 'MISSED'}"
    )
    if figure.cost.megabytes >= _MEMORY_LIMIT_MB:
        target += " OVER 2 GB"
    cells = (
        figure.work,
        _format_cost(figure.cost),
        figure.baseline,
        _format_cost(figure.baseline_cost),
        f"{ratio:.2f}",
        target,
    )
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description="Compare each case with its baseline.")
    parser.add_argument("--sizes", nargs="+", type=int, default=[10_000, 100_000, 1_000_000], metavar="ROWS")
    parser.add_argument("--cases", nargs="+", choices=CASES, default=list(CASES))
    parser.add_argument("--repeats", type=int, default=3, help="each figure is the median of this many runs, or more")
    parser.add_argument("--cache", type=Path, default=Path("build", "benchmarks"), help="where to cache repositories")
    parser.add_argument("--neo4j", metavar="ADDRESS", help="an empty database, for a warm trace at the smallest size")
    arguments = parser.parse_args()
    if any(rows <= 0 or rows % FAMILY_ROWS for rows in arguments.sizes) or arguments.repeats < 1:
        parser.error(f"--sizes must be multiples of {FAMILY_ROWS}, and --repeats must be 1 or more")
    versions = f"Python {platform.python_version()}, SQLite {sqlite3.sqlite_version}"
    print(f"{platform.platform()}, {os.cpu_count()} cores, {versions}\n")
    print("| Work | CPU time, peak memory | Baseline | Its cost | Ratio | Target |\n|---|---|---|---|---|---|")
    for name in arguments.cases:
        with tempfile.TemporaryDirectory() as scratch:
            bench = Bench(
                sorted(set(arguments.sizes)), arguments.cache, Path(scratch), arguments.repeats, arguments.neo4j
            )
            for figure in CASES[name](bench):
                print(_table_row(figure), flush=True)


if __name__ == "__main__":
    main()
