"""The earlier release with which the benchmark compares oefst, and the time to build both."""

import compileall
import io
import subprocess
import sys
import tarfile
from collections.abc import Sequence

from bench.timing import WORK, timed

_COMMIT = "6c45aee"
_COMPILE = (
    "import pathlib, sys, build.kernel; build.kernel.compile_kernel(pathlib.Path(sys.argv[1]))"
)


def built_release() -> Sequence[object]:
    """Take the release out of git, time its kernel's build and ours, and return its command."""
    folder = (WORK / _COMMIT).resolve()
    if not folder.exists():
        archive = subprocess.run(["git", "archive", _COMMIT], capture_output=True)
        if archive.returncode:
            sys.exit(f"the benchmark needs a clone that has commit {_COMMIT}")
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(folder, filter="data")
    python = ("env", f"PYTHONPATH={folder}", sys.executable, "-P")
    print("compiling the kernel: ", end="", flush=True)
    ours = timed(sys.executable, "-c", _COMPILE, WORK / "kernel").seconds
    theirs = timed(*python, "-m", "build.kernel").seconds
    print(f"{ours:.0f} s, {ours / theirs:.2f} of the release's {theirs:.0f} s")
    for package in (folder / "oefst", "oefst"):  # as an install does
        compileall.compile_dir(package, quiet=1)
    return (*python, "-m", "oefst")
