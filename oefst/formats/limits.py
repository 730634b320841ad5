"""These limits on size and nesting keep a hostile file from taking all the memory."""

from collections.abc import Iterable
from typing import TypeVar

from oefst.errors import FileError

MAX_DEPTH = 200
MAX_ENTITY = 10_000
"""The most characters to which one entity may expand."""
MAX_GROWTH = 10
"""Entities may make the text this many times as long as the file, beyond a first megabyte."""
MAX_WHOLE = 64 * 2**20
"""The size of a file that has to be read at once, and of what it unpacks to."""
MAX_COMPRESSION = 200
"""A packed file may unpack to this many times its size, beyond a first few megabytes."""

Content = TypeVar("Content", str, bytes)


def join_limited(pieces: Iterable[Content], name: str, empty: Content) -> Content:
    """Join the pieces of a file, or raise FileError if it is too large. `empty` is "" or b""."""
    kept, size = [], 0
    for piece in pieces:
        kept.append(piece)
        size += len(piece)
        if size > MAX_WHOLE:
            raise FileError(f"{name}: a file of this kind may have {MAX_WHOLE >> 20} MB; divide it")
    return empty.join(kept)
