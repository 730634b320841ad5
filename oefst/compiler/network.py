"""A transducer while it is being built, and the operations that pyfoma cannot do at this size.

pyfoma's `trim` is quadratic in the states, and its `minimize` and `epsilon_remove` mistake final
weights. Here a label and its weight count as one symbol, so every network can be determinised.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from oefst.lookup.transducer import NOT_FINAL, Label, Transducer

Arc = tuple[Label, int]


@dataclass
class Network:
    """State 0 is the start. `finals` gives each final state's weight."""

    arcs: list[list[Arc]]
    finals: dict[int, int]

    def labels(self) -> set[Label]:
        return {label for arcs in self.arcs for label, _ in arcs}


def _predecessors(network: Network) -> list[list[int]]:
    sources: list[list[int]] = [[] for _ in network.arcs]
    for state, arcs in enumerate(network.arcs):
        for _, target in arcs:
            sources[target].append(state)
    return sources


def _trim(network: Network) -> Network:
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


def _remove_epsilons(network: Network) -> Network:
    result = Network([], {})
    for state in range(len(network.arcs)):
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


def _determinise(network: Network) -> Network:
    result = Network([], {})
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


def _minimise(network: Network) -> Network:
    """Moore's algorithm: split blocks of states until the arcs of each block agree."""

    def numbered(signatures: Iterable[object]) -> list[int]:
        numbers: dict[object, int] = {}
        return [numbers.setdefault(signature, len(numbers)) for signature in signatures]

    targets = [[target for _, target in arcs] for arcs in network.arcs]
    blocks = numbered(
        (network.finals.get(state), *(label for label, _ in arcs))
        for state, arcs in enumerate(network.arcs)
    )
    while True:
        block_of = blocks.__getitem__
        finer = numbered((blocks[s], *map(block_of, onward)) for s, onward in enumerate(targets))
        if finer == blocks:
            break
        blocks = finer
    members = dict(zip(blocks, network.arcs, strict=True))
    return Network(
        [[(label, blocks[target]) for label, target in arcs] for arcs in members.values()],
        {blocks[state]: weight for state, weight in network.finals.items()},
    )


def optimise(network: Network) -> Network:
    """The minimal deterministic network, numbered breadth first: equal inputs give equal arrays."""
    return _determinise(_minimise(_determinise(_remove_epsilons(_trim(network)))))


def freeze(network: Network) -> Transducer:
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
    )
