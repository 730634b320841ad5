"""This module holds a weighted transducer in flat arrays."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

# Weights are kept as whole thousandths, so that sums are exact and builds repeat to the byte.
WEIGHT_SCALE = 1000
NOT_FINAL = -1

END = ""
"""The symbol for the end of the word where a letter is expected."""
_MASK_BITS = 32


class Label(NamedTuple):
    """A label says what an arc reads and writes. Most of its fields are one symbol or none."""

    upper: str
    lower: str
    """The letters as written. A filter may write several at once."""
    weight: int
    standard: str
    """The letter of the standard form, or the boundary, that `lower` stands for."""
    filter: str
    """The variation filter that makes `lower` differ from `standard`."""
    key: str
    """`lower` as lookup levels it."""


@dataclass(frozen=True)
class Filter:
    """A filter is a named way in which scribes depart from the standard spelling.

    >>> filter_ = oefst.analyse("monn")[0].filters[0]
    >>> filter_.name, filter_.description
    ('NasalO', 'o for a before a nasal')
    """

    name: str
    dialects: tuple[str, ...]
    """The dialects and periods that it marks."""
    cost: float
    description: str
    expression: str


def letter_bits(labels: Sequence[Label]) -> dict[str, int]:
    """Return the bit of each key letter in a state's mask. A large alphabet has to share bits."""
    letters = sorted({letter for label in labels for letter in label.key})
    return {END: 1} | {c: 2 << number % (_MASK_BITS - 1) for number, c in enumerate(letters)}


@dataclass(frozen=True)
class Transducer:
    """A transducer is a weighted network that starts in state 0.

    The arcs of state s are `first_arc[s]` up to `first_arc[s + 1]`.
    """

    labels: Sequence[Label]
    first_arc: Sequence[int]
    arc_label: Sequence[int]
    arc_target: Sequence[int]
    final_weight: Sequence[int]
    next_letters: Sequence[int]
    """For each state, a mask of the key letters that a path from it can read first."""

    @property
    def state_count(self) -> int:
        return len(self.final_weight)

    @property
    def arc_count(self) -> int:
        return len(self.arc_target)

    def arcs(self, state: int) -> Iterator[tuple[Label, int]]:
        """Yield the label and the target of each arc that leaves `state`."""
        span = slice(self.first_arc[state], self.first_arc[state + 1])
        labels = map(self.labels.__getitem__, self.arc_label[span])
        return zip(labels, self.arc_target[span], strict=True)

    @cached_property
    def upper_symbols(self) -> frozenset[str]:
        return frozenset(label.upper for label in self.labels)
