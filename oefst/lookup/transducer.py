"""A weighted transducer in flat arrays."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

# Weights are kept as whole thousandths, so that sums are exact and builds repeat to the byte.
WEIGHT_SCALE = 1000
NOT_FINAL = -1

Label = tuple[str, str, int]
"""An arc's upper symbol, lower symbol and weight."""


@dataclass(frozen=True)
class Transducer:
    """State 0 is the start. The arcs of state s are `first_arc[s]` up to `first_arc[s + 1]`."""

    labels: Sequence[Label]
    first_arc: Sequence[int]
    arc_label: Sequence[int]
    arc_target: Sequence[int]
    final_weight: Sequence[int]

    @property
    def state_count(self) -> int:
        return len(self.final_weight)

    @property
    def arc_count(self) -> int:
        return len(self.arc_target)

    def arcs(self, state: int) -> Iterator[tuple[Label, int]]:
        """The label and the target of each arc that leaves `state`."""
        span = slice(self.first_arc[state], self.first_arc[state + 1])
        labels = map(self.labels.__getitem__, self.arc_label[span])
        return zip(labels, self.arc_target[span], strict=True)

    def upper_symbols(self) -> set[str]:
        return {upper for upper, _, _ in self.labels}

    def lower_symbols(self) -> set[str]:
        return {lower for _, lower, _ in self.labels}
