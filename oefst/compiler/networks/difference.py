"""This module finds the pairs that one relation has and another lacks, from their networks.

First the paths that both have are subtracted, which leaves little. But two networks may align one
pair differently. So what is left is subtracted again with both sides realigned, the nth symbol of
the upper side against the nth of the lower.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache

from oefst.compiler.networks.network import Network, Pair, has_loop, minimal
from oefst.errors import OefstError
from oefst.lookup.symbols import EPSILON

_MAX_LAG = 60
_END = -1

# A state, with the symbols by which one side is ahead of the other
_Lagging = tuple[int, tuple[str, ...], tuple[str, ...]]


def unweighted(network: Network[Pair]) -> Network[Pair]:
    arcs = [
        [((upper, lower, 0), to) for (upper, lower, _), to in outgoing] for outgoing in network.arcs
    ]
    return minimal(Network(arcs, dict.fromkeys(network.finals, 0)))


def _without_paths(first: Network[Pair], second: Network[Pair]) -> Network[Pair]:
    """Return the paths of `first` that `second` lacks. Both networks must be deterministic."""
    result: Network[Pair] = Network([], {})
    pairs: list[tuple[int, int | None]] = [(0, 0)]
    numbers = {pairs[0]: 0}
    for number, (state, other) in enumerate(pairs):
        others = {} if other is None else dict(second.arcs[other])
        arcs = []
        for label, target in first.arcs[state]:
            if (pair := (target, others.get(label))) not in numbers:
                numbers[pair] = len(pairs)
                pairs.append(pair)
            arcs.append((label, numbers[pair]))
        result.arcs.append(arcs)
        if state in first.finals and other not in second.finals:
            result.finals[number] = 0
    return minimal(result)


class _Realigned:
    """This view of a network is realigned and determinised lazily, as it is walked."""

    START: frozenset[_Lagging] = frozenset({(0, (), ())})

    def __init__(self, network: Network[Pair]) -> None:
        self._network = network
        self.onward = cache(self._onward)

    def _steps(self, starts: Iterable[_Lagging]) -> Iterator[tuple[Pair | None, _Lagging]]:
        """Yield each next label with the node that it leads to. None marks the end of a word."""
        pending = list(starts)
        seen = set(pending)
        while pending:
            state, upper, lower = pending.pop()
            if (upper and lower) or state == _END:
                label = (upper[0] if upper else EPSILON, lower[0] if lower else EPSILON, 0)
                yield label if upper or lower else None, (state, upper[1:], lower[1:])
                continue
            if len(upper + lower) > _MAX_LAG:
                raise OefstError(
                    "cannot compare them: a loop lengthens one side of a word without end"
                )
            onward = [(_END, upper, lower)] if state in self._network.finals else []
            for (up, low, _), target in self._network.arcs[state]:
                sides = (*upper, up) if up else upper, (*lower, low) if low else lower
                onward.append((target, *sides))
            pending += [node for node in onward if node not in seen]
            seen.update(onward)

    def _onward(self, nodes: frozenset[_Lagging]) -> dict[Pair | None, frozenset[_Lagging]]:
        targets = defaultdict(set)
        for label, node in self._steps(nodes):
            targets[label].add(node)
        return {label: frozenset(reached) for label, reached in targets.items()}


def subtract(first: Network[Pair], second: Network[Pair]) -> Network[Pair]:
    """Return one path for each pair that `first` has and `second` lacks. Both are `unweighted`."""
    kept, taken = _Realigned(_without_paths(first, second)), _Realigned(second)
    result: Network[Pair] = Network([], {})
    pairs = [(_Realigned.START, _Realigned.START)]
    numbers = {pairs[0]: 0}
    for number, (nodes, others) in enumerate(pairs):
        ours, theirs = kept.onward(nodes), taken.onward(others)
        arcs = []
        for label, target in ours.items():
            if label is not None:
                if (pair := (target, theirs.get(label, frozenset()))) not in numbers:
                    numbers[pair] = len(pairs)
                    pairs.append(pair)
                arcs.append((label, numbers[pair]))
        result.arcs.append(arcs)
        if None in ours and None not in theirs:
            result.finals[number] = 0
    return minimal(result)


def path_counts(network: Network[Pair]) -> list[int] | None:
    """Return the number of paths from each state to an end, or None if the network has a loop."""
    if has_loop(network):
        return None

    @cache
    def count(state: int) -> int:
        return (state in network.finals) + sum(count(target) for _, target in network.arcs[state])

    return list(map(count, range(len(network.arcs))))
