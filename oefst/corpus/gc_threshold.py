"""Making Python's garbage collector run seldom in a long job."""

import gc


def collect_seldom() -> None:
    """Lookup's caches hold millions of small objects. Only for a process of our own."""
    gc.set_threshold(200_000, 50, 1000)
