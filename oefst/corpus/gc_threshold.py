"""Making Python's garbage collector run seldom in a long job."""

import gc


def collect_seldom() -> None:
    """A long job keeps many small objects, and makes few cycles. Only for a process of our own."""
    gc.set_threshold(200_000, 50, 1000)
