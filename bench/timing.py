"""Running a command, and taking and printing its time and its peak memory."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

OEFST = (sys.executable, "-m", "oefst")
PEERS = (sys.executable, "-m", "bench.peers")
WORK = Path(".cache/bench")


class Run(NamedTuple):
    seconds: float
    megabytes: int
    """Of its largest process."""


def timed(*command: object, stdin: Path | None = None, stdout: Path | None = None) -> Run:
    arguments = list(map(str, command))
    with open(stdin or os.devnull, "rb") as source, open(stdout or os.devnull, "wb") as sink:
        start = time.perf_counter()
        process = subprocess.Popen(arguments, stdin=source, stdout=sink)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"{' '.join(arguments)} failed")
    return Run(seconds, usage.ru_maxrss // (2**20 if sys.platform == "darwin" else 2**10))


def print_rate(name: str, count: int, run: Run, ours: float | None = None) -> float:
    """Print and return the words a second of a run, and compare them with `ours`."""
    rate = count / run.seconds
    ratio = f"  oefst is {ours / rate:.2f} times as fast" if ours else ""
    print(f"  {name:<34}{rate:>9,.0f} a second {run.megabytes:>6,} MB{ratio}", flush=True)
    return rate
