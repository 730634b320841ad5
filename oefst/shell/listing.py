"""This module lists the strings of a network, as foma's `print` does."""

import random
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from oefst.compiler.networks.conversion import UNKNOWN_SYMBOLS
from oefst.compiler.networks.network import Network, Pair
from oefst.lookup.checks import BARRED
from oefst.lookup.storage import Morphology
from oefst.lookup.symbols import is_member_mark, is_variant_mark
from oefst.lookup.transducer import NOT_FINAL

_MAX_STEPS = 200_000
_MAX_PATH_LENGTH = 200
_RANDOM_WALKS = 200
_ACCEPTED = -1  # in place of a state, once a path has ended

Arcs = Callable[[int], Iterable[tuple[str, str, int]]]
Graph = tuple[Arcs, Callable[[int], bool]]
"""The arcs that leave a state, and whether it is final."""


def of_network(network: Network[Pair]) -> Graph:
    """Return a network's graph, with `?` for the symbols outside its alphabet."""

    def arcs(state: int) -> Iterator[tuple[str, str, int]]:
        for (upper, lower, _), to in network.arcs[state]:
            yield upper.replace(UNKNOWN_SYMBOLS[0], "?"), lower.replace(UNKNOWN_SYMBOLS[0], "?"), to

    return arcs, network.finals.__contains__


def of_transducer(morphology: Morphology) -> Graph:
    """Return the graph of a transducer's standard forms of whole words.

    Each node pairs a state of the transducer with a state of each check.
    """
    transducer, checks = morphology.transducer, morphology.checks
    nodes = [(0, (0,) * len(checks))]
    numbers = {nodes[0]: 0}

    def arcs(number: int) -> Iterator[tuple[str, str, int]]:
        state, check_states = nodes[number]
        for label, to in transducer.arcs(state):
            pairing = zip(checks, check_states, strict=True)
            after = tuple(check.moves[at].get(label.upper, at) for check, at in pairing)
            is_marked = is_variant_mark(label.upper) or is_member_mark(label.upper)
            if not (label.filter or is_marked or BARRED in after):
                if numbers.setdefault((to, after), len(nodes)) == len(nodes):
                    nodes.append((to, after))
                yield label.upper, label.lower, numbers[to, after]

    def is_final(number: int) -> bool:
        state, check_states = nodes[number]
        passes = (at in check.finals for check, at in zip(checks, check_states, strict=True))
        return transducer.final_weight[state] != NOT_FINAL and all(passes)

    return arcs, is_final


def pairs(graph: Graph, is_random: bool = False) -> Iterator[tuple[str, str]]:
    """Yield the upper and lower string of each path that passes no state more than twice.

    In random order, each path comes from a new walk, so one may be repeated.
    """
    (arcs, is_final), steps = graph, iter(range(_MAX_STEPS))

    def walk() -> Iterator[tuple[str, str]]:
        pending: list[tuple[int, str, str, tuple[int, ...]]] = [(0, "", "", ())]
        while pending and next(steps, None) is not None:
            state, upper, lower, passed = pending.pop()
            if state == _ACCEPTED:
                yield upper, lower
                continue
            onward = [(_ACCEPTED, upper, lower, passed)] if is_final(state) else []
            onward += [
                (to, upper + up, lower + low, (*passed, state))
                for up, low, to in arcs(state)
                if passed.count(to) < 2 and len(passed) < _MAX_PATH_LENGTH
            ]
            pending += random.sample(onward, len(onward)) if is_random else reversed(onward)

    if is_random:
        for _ in range(_RANDOM_WALKS):
            yield from islice(walk(), 1)
    else:
        yield from walk()
