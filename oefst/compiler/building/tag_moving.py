"""This module moves tags after the letters that follow them. The relation stays the same.

In lexc an ending's tags come before its letters, so lookup would try every cell of a paradigm
before it saw the ending. With the tags last, the cells that have one ending share its arcs.
But each sequence of tags needs states of its own, which doubles the network with every optional
suffix. So the tags stay where they are if moving them would cost too much.
"""

from oefst.compiler.networks.network import Network, Pair, optimise
from oefst.lookup.symbols import EPSILON, is_tag

# A state of the result: one of the network's, with the tags and the weight that it still owes.
_Node = tuple[int, tuple[str, ...], int]
_END = -1
_MAX_GROWTH = 5  # in states of the result for each arc of the network
_FREE_STATES = 2_000  # a network may always grow to so many states
_MAX_ARCS = 400_000  # a larger network is left as it is, to keep its build short


def _open_ended(network: Network[Pair], tags: set[str]) -> set[int]:
    """Return the states after which a lemma may go on or a loop may come. No tag passes those."""
    sources: list[list[int]] = [[] for _ in network.arcs]
    waiting = [len(arcs) for arcs in network.arcs]
    for state, arcs in enumerate(network.arcs):
        for (upper, _, _), target in arcs:
            if not upper or upper in tags:
                sources[target].append(state)
    closed = [state for state, count in enumerate(waiting) if not count]
    for state in closed:
        for source in sources[state]:
            waiting[source] -= 1
            if not waiting[source]:
                closed.append(source)
    return set(range(len(waiting))).difference(closed)


def postpone_tags(network: Network[Pair]) -> Network[Pair]:
    """Return the network with its tags last, or as it is if that would not pay."""
    if (size := sum(map(len, network.arcs))) > _MAX_ARCS:
        return network
    tags = {upper for upper, _, _ in network.labels() if is_tag(upper)}
    open_ended = _open_ended(network, tags)
    nodes: list[_Node] = [(0, (), 0)]
    numbers = {nodes[0]: 0}

    def number(node: _Node) -> int:
        if node not in numbers:
            numbers[node] = len(nodes)
            nodes.append(node)
        return numbers[node]

    result: Network[Pair] = Network([], {})
    for current, (state, held, owed) in enumerate(nodes):
        arcs: list[tuple[Pair, int]] = []
        result.arcs.append(arcs)
        final = 0 if state == _END else network.finals.get(state)
        if final is not None and held:
            arcs.append(((held[0], EPSILON, owed + final), number((_END, held[1:], 0))))
        elif final is not None:
            result.finals[current] = final
        outgoing = [] if state == _END else network.arcs[state]
        for (upper, lower, weight), target in outgoing:
            if held or (upper in tags and target not in open_ended):
                node = (target, (*held, upper) if upper else held, owed + weight)
                arcs.append(((EPSILON, lower, 0), number(node)))
            else:
                arcs.append(((upper, lower, weight), number((target, (), 0))))
        if len(nodes) > max(_FREE_STATES, _MAX_GROWTH * size):
            return network
    return optimise(result)
