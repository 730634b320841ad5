"""This module has the constraints that are tested on a path's tags, and not compiled in.

A constraint between the two ends of a word would need a copy of every stem for each of its states.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from oefst.lookup.paths import FENCE

BARRED = -1


class Check(NamedTuple):
    """A check is a deterministic automaton that accepts or rejects the tags of a path."""

    name: str
    moves: Sequence[dict[str, int]]
    """For each state, the tags that lead to another, or are `BARRED`. It starts in state 0."""
    finals: Sequence[int]

    def accepts(self, tags: Iterable[str]) -> bool:
        state = 0
        for tag in tags:
            if (state := self.moves[state].get(tag, state)) == BARRED:
                return False
        return state in self.finals

    @property
    def is_sound(self) -> bool:
        """Whether it has a start state, and every move leads to a state or is `BARRED`."""
        states = range(BARRED, len(self.moves))
        return bool(self.moves) and all(to in states for row in self.moves for to in row.values())


def combined_check(checks: Sequence[Check]) -> Callable[[str], bool]:
    """Return a test of whether the upper side of a path passes all the checks."""

    @lru_cache(2**14)
    def accepts(tags: tuple[str, ...]) -> bool:
        return all(check.accepts(tags) for check in checks)

    return lambda upper: not checks or accepts(tuple(upper.split(FENCE)[1::2]))
