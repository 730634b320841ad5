"""This module tracks where each part of a rewritten text came from."""

from bisect import bisect_left, bisect_right
from typing import NamedTuple


class _Edit(NamedTuple):
    start: int
    end: int
    source_start: int
    source_end: int
    cause: str


class Rewritten:
    """A rewritten text maps its offsets to its source's. It is true if anything was replaced."""

    def __init__(self, source: str) -> None:
        self.source = source
        self._edits: list[_Edit] = []
        self._starts: list[int] = []
        self._pieces: list[str] = []
        self._length = self._done = 0

    def replace(self, start: int, end: int, new: str, cause: str = "") -> None:
        """Replace a span of the source. Replacements must come in the order of the text."""
        self._pieces += [self.source[self._done : start], new]
        at = self._length + start - self._done
        self._length, self._done = at + len(new), end
        self._edits.append(_Edit(at, self._length, start, end, cause))
        self._starts.append(at)

    def __bool__(self) -> bool:
        return bool(self._edits)

    @property
    def text(self) -> str:
        return "".join([*self._pieces, self.source[self._done :]])

    def source_span(self, start: int, end: int) -> tuple[int, int]:
        """Return the part of the source that a part of the text stands for."""
        if at := bisect_right(self._starts, start):
            edit = self._edits[at - 1]
            start = edit.source_start if start < edit.end else edit.source_end + start - edit.end
        if at := bisect_left(self._starts, end):
            edit = self._edits[at - 1]
            end = edit.source_end + max(end - edit.end, 0)
        return start, end

    def causes(self, start: int, end: int) -> tuple[str, ...]:
        """Return the distinct causes of the replacements in a part of the text."""
        first = max(bisect_right(self._starts, start) - 1, 0)
        near = self._edits[first : bisect_left(self._starts, end)]
        return tuple(dict.fromkeys(edit.cause for edit in near if edit.end > start and edit.cause))
