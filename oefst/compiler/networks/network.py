"""This module holds a transducer under construction, and does what pyfoma cannot at this size.

pyfoma's `trim` is quadratic in the states, and its `minimize` and `epsilon_remove` mistake final
weights. Here a label and its weight count as one symbol, so every network can be determinised.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

from oefst.lookup.transducer import END, NOT_FINAL, Label, Transducer, letter_bits

Pair = tuple[str, str, int]
"""An arc's upper symbol, lower symbol and weight."""

L = TypeVar("L", Pair, Label)


@dataclass(eq=False)
class Network(Generic[L]):
    """A network lists each state's arcs, and each final state's weight. State 0 is the start."""

    arcs: list[list[tuple[L, int]]]
    finals: dict[int, int]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Network) and (self.arcs, self.finals) == (other.arcs, other.finals)

    def labels(self) -> set[L]:
        return {label for arcs in self.arcs for label, _ in arcs}


def _predecessors(network: Network[L]) -> list[list[int]]:
    sources: list[list[int]] = [[] for _ in network.arcs]
    for state, arcs in enumerate(network.arcs):
        for _, target in arcs:
            sources[target].append(state)
    return sources


def _trim(network: Network[L]) -> Network[L]:
    """Drop the arcs from which no final state can be reached."""
    sources = _predecessors(network)
    alive, pending = set(network.finals), list(network.finals)
    while pending:
        for source in sources[pending.pop()]:
            if source not in alive:
                alive.add(source)
                pending.append(source)
    arcs = [[arc for arc in arcs if arc[1] in alive] for arcs in network.arcs]
    return Network(arcs, network.finals)


def _remove_epsilons(network: Network[Pair]) -> Network[Pair]:
    """Give each state the cheapest arcs and final weight of its epsilon closure."""
    result: Network[Pair] = Network([], {})
    for state, arcs in enumerate(network.arcs):
        if not arcs and state not in network.finals:
            result.arcs.append([])
            continue
        cheapest: dict[tuple[str, str, int], int] = {}
        queue, settled = [(0, state)], set()
        while queue:
            distance, source = heapq.heappop(queue)
            if source in settled:
                continue
            settled.add(source)
            if source in network.finals:
                total = distance + network.finals[source]
                result.finals[state] = min(total, result.finals.get(state, total))
            for (upper, lower, weight), target in network.arcs[source]:
                total, key = distance + weight, (upper, lower, target)
                if upper or lower:
                    cheapest[key] = min(total, cheapest.get(key, total))
                else:
                    heapq.heappush(queue, (total, target))
        result.arcs.append([((up, low, cost), to) for (up, low, to), cost in cheapest.items()])
    return result


def _determinise(network: Network[L]) -> Network[L]:
    result: Network[L] = Network([], {})
    subsets = [frozenset({0})]
    numbers = {subsets[0]: 0}
    for number, subset in enumerate(subsets):
        targets = defaultdict(list)
        for state in subset:
            for label, target in network.arcs[state]:
                targets[label].append(target)
        arcs = []
        for label in sorted(targets):
            onward = frozenset(targets[label])
            if onward not in numbers:
                numbers[onward] = len(subsets)
                subsets.append(onward)
            arcs.append((label, numbers[onward]))
        result.arcs.append(arcs)
        if weights := [network.finals[state] for state in subset if state in network.finals]:
            result.finals[number] = min(weights)
    return result


def _minimise(network: Network[L]) -> Network[L]:
    """Minimise by Moore's algorithm: split blocks of states until the arcs of each block agree."""

    def numbered(signatures: Iterable[object]) -> list[int]:
        numbers: dict[object, int] = {}
        return [numbers.setdefault(signature, len(numbers)) for signature in signatures]

    def signature(state: int) -> object:
        onward = [(label, blocks[target]) for label, target in network.arcs[state]]
        return blocks[state], network.finals.get(state), tuple(onward)

    blocks: list[int] = [0] * len(network.arcs)
    while True:
        finer = numbered(map(signature, range(len(blocks))))
        if finer == blocks:
            break
        blocks = finer
    members = dict(zip(blocks, network.arcs, strict=True))
    return Network(
        [[(label, blocks[target]) for label, target in arcs] for arcs in members.values()],
        {blocks[state]: weight for state, weight in network.finals.items()},
    )


def _merge_from_ends(network: Network[L]) -> Network[L]:
    """Merge the states that have the same arcs, last ones first, and drop the dead ones.

    One pass does it, where `_minimise` needs many. States on or before a loop are left as they are.
    """
    sources = _predecessors(network)
    waiting = [len(arcs) for arcs in network.arcs]
    ready = [state for state, count in enumerate(waiting) if not count]
    merged: list[int | None] = list(range(len(waiting)))
    register: dict[object, int] = {}

    def arcs_of(state: int) -> list[tuple[L, int]]:
        arcs = network.arcs[state]
        return [(label, to) for label, target in arcs if (to := merged[target]) is not None]

    for state in ready:
        arcs, final = frozenset(arcs_of(state)), network.finals.get(state)
        if state:  # the start keeps its number
            is_dead = not arcs and final is None
            merged[state] = None if is_dead else register.setdefault((final, arcs), state)
        for source in sources[state]:
            waiting[source] -= 1
            if not waiting[source]:
                ready.append(source)
    kept = [arcs_of(state) if merged[state] == state else [] for state in range(len(merged))]
    return Network(kept, network.finals)


def has_loop(network: Network[L]) -> bool:
    entering = [len(sources) for sources in _predecessors(network)]
    ready = [state for state, count in enumerate(entering) if not count]
    for state in ready:
        for _, target in network.arcs[state]:
            entering[target] -= 1
            if not entering[target]:
                ready.append(target)
    return len(ready) < len(entering)


def minimal(network: Network[L]) -> Network[L]:
    """Return the minimal deterministic network, numbered breadth first so that builds repeat."""
    network = _determinise(_merge_from_ends(network))
    if has_loop(network):
        return _determinise(_minimise(_determinise(_trim(network))))
    return _determinise(_merge_from_ends(network))


def optimise(network: Network[Pair]) -> Network[Pair]:
    """Trim a network, remove its epsilon arcs, and make it deterministic and minimal."""
    return minimal(_remove_epsilons(_trim(network)))


def _next_letters(network: Network[Label], bits: dict[str, int]) -> list[int]:
    """Return for each state a mask of the letters that can come next, the word's end included."""
    masks = [bits[END] * (state in network.finals) for state in range(len(network.arcs))]
    epsilon_sources = defaultdict(list)
    for state, arcs in enumerate(network.arcs):
        for label, target in arcs:
            if label.key:
                masks[state] |= bits[label.key[0]]
            else:
                epsilon_sources[target].append(state)
    pending = list(epsilon_sources)
    while pending:
        target = pending.pop()
        for source in epsilon_sources.get(target, ()):
            if masks[target] & ~masks[source]:
                masks[source] |= masks[target]
                pending.append(source)
    return masks


def freeze(network: Network[Label]) -> Transducer:
    """Pack a network into the flat arrays that lookup searches."""
    labels = sorted(network.labels())
    numbers = {label: number for number, label in enumerate(labels)}
    first_arc = [0]
    for arcs in network.arcs:
        first_arc.append(first_arc[-1] + len(arcs))
    return Transducer(
        labels,
        first_arc,
        [numbers[label] for arcs in network.arcs for label, _ in arcs],
        [target for arcs in network.arcs for _, target in arcs],
        [network.finals.get(state, NOT_FINAL) for state in range(len(network.arcs))],
        _next_letters(network, letter_bits(labels)),
    )
