"""Keeping Python's garbage collector out of the way."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


def collect_seldom() -> None:
    """Lookup's caches hold millions of small objects. Only for a process of our own."""
    gc.set_threshold(200_000, 50, 1000)


@contextmanager
def without_collection() -> Iterator[None]:
    """A build makes millions of tuples and little garbage, so the collector only slows it."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
