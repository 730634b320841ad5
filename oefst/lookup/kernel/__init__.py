"""The inner loops, in Python that also compiles: each module's `.pxd` file gives it C types.

The package's build puts the compiled modules in `compiled/`. They run if they were made from the
sources as these now stand, unless the environment has `OEFST_KERNEL=python`. Every access to an
array is checked in both forms, so no transducer or model can make the kernel read out of bounds.
"""

import mmap
import os
import sys
import zlib
from array import array
from collections.abc import MutableSequence
from contextlib import suppress
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from typing import Any

SOURCES = Path(__file__).parent
COMPILED = SOURCES / "compiled"


def stamp() -> str:
    """The name of a file that says for which sources and which Python `compiled/` was made."""
    sources = sorted(path for path in SOURCES.iterdir() if path.suffix in (".py", ".pxd"))
    checksum = zlib.crc32(b"".join(path.read_bytes() for path in sources))
    return f"{checksum:08x}{EXTENSION_SUFFIXES[0]}.stamp"


IS_COMPILED = os.environ.get("OEFST_KERNEL") != "python" and (COMPILED / stamp()).exists()
if IS_COMPILED:
    __path__.insert(0, str(COMPILED))


def zeros(kind: str, count: int) -> MutableSequence[int]:
    """An array of the `array` module's `kind`. Uncompiled code indexes a list faster."""
    return array(kind, [0]) * count if IS_COMPILED else [0] * count


def reserved(count: int) -> "memoryview[int]":
    """Unsigned zeros that take up memory only as they are written."""
    if sys.platform == "win32":
        return memoryview(mmap.mmap(-1, 4 * count)).cast("I")
    memory = mmap.mmap(-1, 4 * count, flags=mmap.MAP_PRIVATE)
    with suppress(AttributeError, OSError):  # large pages make scattered reading faster
        memory.madvise(mmap.MADV_HUGEPAGE)
    return memoryview(memory).cast("I")


def widened(numbers: Any, kind: str, count: int) -> MutableSequence[int]:
    """A copy of an array from `zeros`, with zeros after it to make up `count`."""
    if not IS_COMPILED:
        return [*numbers, *[0] * (count - len(numbers))]
    wider = zeros(kind, count)
    memoryview(wider)[: len(numbers)] = memoryview(numbers)  # type: ignore[arg-type]
    return wider


def heed_signals() -> None:
    """Python answers Ctrl-C as it enters a function of its own, which compiled code may not do."""
