"""This module defines a path through the transducer, and weighs arcs by the user's options."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from oefst.lookup.symbols import is_tag, is_variant_mark
from oefst.lookup.transducer import WEIGHT_SCALE, Filter, Label

# The share of its cost that a filter keeps in a text of its own dialect.
_DIALECT_SHARE = 0.4


class Path(NamedTuple):
    """A path is one pair of the transducer's relation, with the labels of its arcs."""

    upper: str
    """The lemma and the tags in one string, which `split_upper` parts."""
    form: str
    weight: float
    numbers: tuple[int, ...]
    """The index in `table` of each of its labels."""
    table: Sequence[Label]

    @property
    def labels(self) -> list[Label]:
        return [self.table[number] for number in self.numbers]

    @property
    def standard(self) -> str:
        """The form before any filter, with its boundaries."""
        return "".join(label.standard for label in self.labels)

    @property
    def filters(self) -> tuple[str, ...]:
        return tuple(label.filter for label in self.labels if label.filter)


FENCE = "\0"
"""The character on either side of each tag in `Path.upper`."""


def fenced(symbol: str) -> str:
    """Return a symbol as it stands in `Path.upper`."""
    return f"{FENCE}{symbol}{FENCE}" if is_tag(symbol) else symbol


def split_upper(upper: str) -> tuple[str, tuple[str, ...]]:
    """Split a `Path.upper` into its lemma and its tags."""
    parts = upper.split(FENCE)
    return "".join(parts[::2]), tuple(parts[1::2])


def arc_weights(
    labels: Sequence[Label], filters: Iterable[Filter], strict: bool, dialect: str | None
) -> list[int | None]:
    """Return the weight of each label, or None for one that may not be taken."""
    if strict:
        return [None if x.filter or is_variant_mark(x.upper) else x.weight for x in labels]
    discounts = {
        filter_.name: round(filter_.cost * (1 - _DIALECT_SHARE) * WEIGHT_SCALE)
        for filter_ in filters
        if dialect in filter_.dialects
    }
    return [label.weight - discounts.get(label.filter, 0) for label in labels]
