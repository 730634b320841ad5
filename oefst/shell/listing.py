"""Listing what a network holds, as foma's `print` does."""

import random
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from oefst.compiler.networks.conversion import STRANGERS
from oefst.compiler.networks.network import Network, Pair
from oefst.lookup.checks import BARRED
from oefst.lookup.storage import Morphology
from oefst.lookup.symbols import is_member_mark, is_variant_mark
from oefst.lookup.transducer import NOT_FINAL

_MOST_STEPS = 200_000
_LONGEST = 200

Arcs = Callable[[int], Iterable[tuple[str, str, int]]]
Graph = tuple[Arcs, Callable[[int], bool]]
"""The arcs that leave a state, and whether it is final."""


def of_network(network: Network[Pair]) -> Graph:
    def arcs(state: int) -> Iterator[tuple[str, str, int]]:
        for (upper, lower, _), to in network.arcs[state]:
            yield upper.replace(STRANGERS[0], "?"), lower.replace(STRANGERS[0], "?"), to

    return arcs, network.finals.__contains__


def of_transducer(morphology: Morphology) -> Graph:
    """Its standard forms of whole words. A state is also one of each check."""
    transducer, checks = morphology.transducer, morphology.checks
    nodes = [(0, (0,) * len(checks))]
    numbers = {nodes[0]: 0}

    def arcs(number: int) -> Iterator[tuple[str, str, int]]:
        state, own = nodes[number]
        for label, to in transducer.arcs(state):
            after = tuple(
                x.moves[at].get(label.upper, at) for x, at in zip(checks, own, strict=True)
            )
            is_marked = is_variant_mark(label.upper) or is_member_mark(label.upper)
            if not (label.filter or is_marked or BARRED in after):
                if numbers.setdefault((to, after), len(nodes)) == len(nodes):
                    nodes.append((to, after))
                yield label.upper, label.lower, numbers[to, after]

    def is_final(number: int) -> bool:
        state, own = nodes[number]
        passes = (at in check.finals for check, at in zip(checks, own, strict=True))
        return transducer.final_weight[state] != NOT_FINAL and all(passes)

    return arcs, is_final


def pairs(graph: Graph, is_random: bool = False) -> Iterator[tuple[str, str]]:
    """No path passes a state more than twice. In a random order, each is sought anew."""
    (arcs, is_final), steps = graph, iter(range(_MOST_STEPS))

    def walk() -> Iterator[tuple[str, str]]:
        pending: list[tuple[int, str, str, tuple[int, ...]]] = [(0, "", "", ())]
        while pending and next(steps, None) is not None:
            state, upper, lower, passed = pending.pop()
            if state < 0:
                yield upper, lower
                continue
            onward = [(-1, upper, lower, passed)] * is_final(state) + [
                (to, upper + up, lower + low, (*passed, state))
                for up, low, to in arcs(state)
                if passed.count(to) < 2 and len(passed) < _LONGEST
            ]
            pending += random.sample(onward, len(onward)) if is_random else reversed(onward)

    if not is_random:
        yield from walk()
    for _ in range(_LONGEST * is_random):
        yield from islice(walk(), 1)
