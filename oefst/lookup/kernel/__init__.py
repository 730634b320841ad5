"""The inner loops are written in Python that also compiles. A `.pxd` file gives each its C types.

The package's build joins those modules and the network's C into one extension in `compiled/`. It
stands in for them all if it was made from the sources as these now stand, unless the environment
has `OEFST_KERNEL=python`. Every index that a transducer or a model gives is checked in both forms.
"""

import mmap
import os
import sys
import zlib
from array import array
from collections.abc import MutableSequence
from contextlib import suppress
from importlib import import_module
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from types import ModuleType
from typing import Any

SOURCES = Path(__file__).parent
COMPILED = SOURCES / "compiled"
EXTENSION = "_extension"
MODULES = (
    *("vowels", "upper_sides", "steps", "segments", "matches"),
    *("planes", "search", "lemma_search", "weighing", "splitting", "embeddings", "languages"),
)
"""These modules are compiled. Each stands after those that it imports."""
_SUFFIXES = (".py", ".pxd", ".c", ".h")


def stamp() -> str:
    """Return the name of a file that says for which sources and Python `compiled/` was made."""
    sources = sorted(path for path in SOURCES.iterdir() if path.suffix in _SUFFIXES)
    checksum = zlib.crc32(b"".join(path.read_bytes() for path in sources))
    return f"{checksum:08x}{EXTENSION_SUFFIXES[0]}.stamp"


IS_COMPILED = os.environ.get("OEFST_KERNEL") != "python" and (COMPILED / stamp()).exists()


def zeros(kind: str, count: int) -> MutableSequence[int]:
    """Return an array of the `array` module's `kind`, or uncompiled a list, which is faster."""
    return array(kind, [0]) * count if IS_COMPILED else [0] * count


def reserved(count: int, in_large_pages: bool) -> "memoryview[int]":
    """Return unsigned zeros that take up memory only as they are written.

    Large pages make scattered reading faster, but each takes long to clear.
    """
    if sys.platform == "win32":
        return memoryview(mmap.mmap(-1, 4 * count)).cast("I")
    memory = mmap.mmap(-1, 4 * count, flags=mmap.MAP_PRIVATE)
    with suppress(AttributeError, OSError):
        memory.madvise(mmap.MADV_HUGEPAGE if in_large_pages else mmap.MADV_NORMAL)
    return memoryview(memory).cast("I")


def widened(numbers: Any, kind: str, count: int) -> MutableSequence[int]:
    """Return a copy of an array from `zeros`, with zeros after it to make up `count`."""
    if not IS_COMPILED:
        return [*numbers, *[0] * (count - len(numbers))]
    wider = zeros(kind, count)
    memoryview(wider)[: len(numbers)] = memoryview(numbers)  # type: ignore[arg-type]
    return wider


def heed_signals() -> None:
    """Let Python answer Ctrl-C, which it does only as it enters a function of its own."""


extension: ModuleType | None = None
if IS_COMPILED and __spec__:  # the build reads this file without importing it
    __path__.append(str(COMPILED))
    extension = import_module(f"{__name__}.{EXTENSION}")
    sys.modules.update({f"{__name__}.{name}": extension for name in MODULES})
