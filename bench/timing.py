"""Running a command, and taking and printing its time and its peak memory."""

import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import NamedTuple

OEFST = (sys.executable, "-m", "oefst")
PEERS = (sys.executable, "-m", "bench.peers")
WORK = Path(".cache/bench")
# A process's peak memory counts that of its parent, so a small one starts the command.
_MEASURE = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[2], sys.argv[2:], os.environ), 0)
with open(sys.argv[1], "w") as figures:
    print(time.perf_counter() - start, usage.ru_maxrss, file=figures)
sys.exit(status != 0)
"""


class Run(NamedTuple):
    seconds: float
    megabytes: int
    """Of its largest process."""


def timed(*command: object, stdin: Path | None = None, stdout: Path | None = None) -> Run:
    """Run a command, and return its time and its peak memory."""
    arguments = list(map(str, command))
    with (
        open(stdin or os.devnull, "rb") as source,
        open(stdout or os.devnull, "wb") as sink,
        NamedTemporaryFile("r") as figures,
    ):
        measured = [sys.executable, "-S", "-c", _MEASURE, figures.name, *arguments]
        if subprocess.run(measured, stdin=source, stdout=sink).returncode:
            sys.exit(f"{' '.join(arguments)} failed")
        seconds, memory = figures.read().split()
    return Run(float(seconds), int(memory) // (2**20 if sys.platform == "darwin" else 2**10))


def in_turns(rounds: int, *tasks: Callable[[], Run]) -> list[Run]:
    """Run tasks in turn, so that a slow spell falls on all, and return the median of each."""
    runs = zip(*([task() for task in tasks] for _ in range(rounds)), strict=True)
    return [sorted(of_task)[rounds // 2] for of_task in runs]


def print_rate(name: str, count: int, run: Run, ours: float | None = None) -> float:
    """Print and return the words a second of a run, and compare them with `ours`."""
    rate = count / run.seconds
    ratio = f"  oefst is {ours / rate:.2f} times as fast" if ours else ""
    print(f"  {name:<34}{rate:>9,.0f} a second {run.megabytes:>6,} MB{ratio}", flush=True)
    return rate
