"""A run of arcs has a number for each of its sides, so that no string need be joined."""

from collections.abc import Sequence

from oefst.lookup.kernel.steps import Steps
from oefst.lookup.kernel.upper_sides import TagSequence
from oefst.lookup.paths import fenced
from oefst.lookup.transducer import Label

# A string's hash is the polynomial of its characters in _BASE, the first one lowest. That of
# x + y is `chained(that of x, the power of x, that of y)`.
_BASE = 0x9E3779B97F4A7C15
_WORD = 0xFFFFFFFFFFFFFFFF
_RESOLVED = 0xFFFFFFFF  # in place of the label of a step whose `rest` is now its segment's number


def chained(hashed: int, power: int, following: int) -> int:
    """Return the hash of two strings end to end."""
    return (hashed + power * following) & _WORD


def hash_of(text: str, start: int, end: int) -> int:
    """Return the hash of `text[start:end]`."""
    hashed = 0
    for at in range(end - 1, start - 1, -1):
        hashed = chained(ord(text[at]) + 1, _BASE, hashed)
    return hashed


def _power_of(text: str) -> int:
    power = 1
    for _ in range(len(text)):
        power = chained(0, power, _BASE)
    return power


class Segment:
    """A segment is a run of arcs: a first label, and the rest. An empty one has no rest."""

    def __init__(self) -> None:
        self.label = 0
        self.rest: Segment | None = None
        self.lemma = self.lower = ""
        """The letters of its upper side, and its lower side."""
        self.upper = ""
        """Its upper side as in `Path.upper`, if that has tags."""
        self.lemma_hash = self.lower_hash = 0
        self.lemma_power = self.lower_power = 1
        self.is_filtered = False
        self.sequence: TagSequence | None = None
        """Its tags, if these follow all its letters, once they have been needed."""


class Segments:
    """This class finds the segment of each step. Steps with the same labels share one."""

    def __init__(self, labels: Sequence[Label]) -> None:
        self._labels = labels
        self._fenced = {symbol: fenced(symbol) for symbol in {label.upper for label in labels}}
        self._segments = [Segment()]
        self._numbers: dict[int, int] = {}

    def of(self, steps: Steps, step: int) -> Segment:
        """Return the arcs that a step takes."""
        is_resolved = steps.label[step] == _RESOLVED
        return self._segments[steps.rest[step] if is_resolved else self._resolve(steps, step)]

    def _resolve(self, steps: Steps, step: int) -> int:
        """Write its segment's number on a step, and on those with which it goes on."""
        chain = []
        while step and steps.label[step] != _RESOLVED:
            chain.append(step)
            step = steps.rest[step]
        resolved = steps.rest[step] if step else 0
        for step in reversed(chain):
            label, rest = steps.label[step], resolved
            if label:
                name = rest * (len(self._labels) + 1) + label
                resolved = self._numbers.get(name, 0)
                if not resolved:
                    self._segments.append(self._prefixed(label - 1, self._segments[rest]))
                    resolved = self._numbers[name] = len(self._segments) - 1
            steps.label[step], steps.rest[step] = _RESOLVED, resolved
        return resolved

    def _prefixed(self, first: int, rest: Segment) -> Segment:
        segment, label = Segment(), self._labels[first]
        symbol = self._fenced[label.upper]
        is_tag = symbol != label.upper
        segment.label, segment.rest = first, rest
        segment.lemma = rest.lemma if is_tag else symbol + rest.lemma
        segment.upper = symbol + (rest.upper or rest.lemma) if is_tag or rest.upper else ""
        segment.lower = label.lower + rest.lower
        segment.is_filtered = rest.is_filtered or label.filter != ""
        segment.lemma_hash = hash_of(segment.lemma, 0, len(segment.lemma))
        segment.lower_hash = hash_of(segment.lower, 0, len(segment.lower))
        segment.lemma_power, segment.lower_power = (
            _power_of(segment.lemma),
            _power_of(segment.lower),
        )
        return segment


class Body:
    """A body is a path up to its last letter. All the paths that end from one node share it."""

    def __init__(self) -> None:
        self.segments: list[Segment] = []
        """From the last letter back to the first."""
        self.lemma_hash = self.lower_hash = 0
        self.lemma_power = self.lower_power = 1
        self.is_filtered = False

    def prepend(self, segment: Segment) -> None:
        self.segments.append(segment)
        self.lemma_hash = chained(segment.lemma_hash, segment.lemma_power, self.lemma_hash)
        self.lemma_power = chained(0, segment.lemma_power, self.lemma_power)
        self.lower_hash = chained(segment.lower_hash, segment.lower_power, self.lower_hash)
        self.lower_power = chained(0, segment.lower_power, self.lower_power)
        self.is_filtered = self.is_filtered or segment.is_filtered

    def lemma(self, tail: Segment) -> str:
        """Return the lemma of the path that ends with `tail`."""
        text = tail.lemma
        for segment in self.segments:
            text = segment.lemma + text
        return text

    def upper(self, tail: Segment) -> str:
        """Return the upper side of that path, as in `Path.upper`."""
        text = tail.upper or tail.lemma
        for segment in self.segments:
            text = (segment.upper or segment.lemma) + text
        return text

    def lower(self, tail: Segment) -> str:
        """Return the lower side of that path."""
        text = tail.lower
        for segment in self.segments:
            text = segment.lower + text
        return text
