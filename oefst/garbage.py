"""These functions hold back Python's garbage collector, which slows work on many small objects."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def without_collection() -> Iterator[None]:
    """Pause the collector, as for a build, which makes millions of tuples and little garbage."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def collect_seldom() -> None:
    """Make the collector run seldom from now on. Call this only in a process of oefst's own."""
    gc.set_threshold(200_000, 50, 1000)
