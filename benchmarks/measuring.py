"""Measures CPU time and peak memory. Other load on the machine changes CPU time much less than wall-clock time."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple, TypeVar

__all__ = ["Clock", "Cost", "call_timer", "measure_command", "measure_python", "median_costs"]

T = TypeVar("T")
Clock = Callable[[], float]

# The child process measures itself. Linux's ru_maxrss would include this process's memory, from before the exec.
_PROBE = """
import atexit, os, time
@atexit.register
def _report():
    status = open("/proc/self/status").read() if os.path.exists("/proc/self/status") else "VmHWM: nan"
    with open(os.environ["BENCHMARK_REPORT"], "w") as file:
        print(time.process_time(), status.split("VmHWM:")[1].split()[0], file=file)
"""


class Cost(NamedTuple):
    """The time and peak memory of a run. Memory is measured only on Linux, and is NaN elsewhere."""

    seconds: float
    megabytes: float


def measure_python(code: str, *arguments: object, statuses: Sequence[int] = (0,)) -> Cost:
    """Measure some code in a new interpreter, including its start-up."""
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "report")
        # An installed package has its bytecode, so a checkout must be allowed to write bytecode too.
        environment = {**os.environ, "BENCHMARK_REPORT": str(report), "PYTHONDONTWRITEBYTECODE": ""}
        line = [sys.executable, "-c", _PROBE + code, *map(str, arguments)]
        done = subprocess.run(line, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=False)
        if done.returncode not in statuses:
            raise RuntimeError(
                f"{arguments or code} ended with {done.returncode}: {done.stderr.decode(errors='replace')}"
            )
        seconds, kilobytes = map(float, report.read_text().split())
    return Cost(seconds, kilobytes / 1024)


def measure_command(*arguments: object) -> Cost:
    """Measure an fmeagraph command. Exit status 1 is allowed: it only means that the command found gaps."""
    return measure_python("from fmeagraph.cli import main; main()", *arguments, statuses=(0, 1))


def median_costs(runs: Sequence[Callable[[], Cost]], repeats: int) -> list[Cost]:
    """Return the median cost of each run. The runs alternate, so that a busy period affects them all equally."""
    rounds = [[run() for run in runs] for _ in range(repeats)]
    return [Cost(*map(statistics.median, zip(*costs, strict=True))) for costs in zip(*rounds, strict=True)]


def call_timer(
    work: Callable[[T], object], inputs: Sequence[T], clock: Clock = time.process_time
) -> Callable[[], Cost]:
    """Warm up ``work``, and return a function that measures the mean cost of calling it in this process."""
    work(inputs[0])

    def run() -> Cost:
        start = clock()
        for each in inputs:
            work(each)
        return Cost((clock() - start) / len(inputs), float("nan"))

    return run
