"""pyfoma's operations, on networks that have no wildcards. Each result is minimal."""

from collections.abc import Callable, Iterable
from functools import reduce

from pyfoma import FST

from oefst.compiler.conversion import from_pyfoma, to_pyfoma
from oefst.compiler.network import Network, Pair, optimise
from oefst.lookup.symbols import EPSILON

Net = Network[Pair]


def _by_pyfoma(operation: Callable[..., FST], *networks: Net) -> Net:
    return optimise(from_pyfoma(operation(*map(to_pyfoma, networks))))


def empty_string() -> Net:
    return Network([[]], {0: 0})


def one_of(labels: Iterable[Pair]) -> Net:
    return Network([[(label, 1) for label in sorted(labels)], []], {1: 0})


def any_string(labels: Iterable[Pair]) -> Net:
    return Network([[(label, 0) for label in sorted(labels)]], {0: 0})


def copies(symbols: Iterable[str]) -> list[Pair]:
    return [(symbol, symbol, 0) for symbol in symbols]


def relabelled(network: Net, change: Callable[[str, str], tuple[str, str]]) -> Net:
    labels = {own: (*change(own[0], own[1]), own[2]) for own in network.labels()}
    arcs = [[(labels[label], to) for label, to in own] for own in network.arcs]
    return optimise(Network(arcs, network.finals))


def upper(network: Net) -> Net:
    return relabelled(network, lambda up, _: (up, up))


def lower(network: Net) -> Net:
    return relabelled(network, lambda _, low: (low, low))


def inverse(network: Net) -> Net:
    return relabelled(network, lambda up, low: (low, up))


def is_language(network: Net) -> bool:
    return all(up == low for up, low, _ in network.labels())


def concatenation(*networks: Net) -> Net:
    if not networks:
        return empty_string()
    return _by_pyfoma(lambda *fsts: reduce(FST.concatenate, fsts), *networks)


def union(*networks: Net) -> Net:
    if len(networks) > 2:  # in halves, or a long list of words would take quadratic time
        half = len(networks) // 2
        return union(union(*networks[:half]), union(*networks[half:]))
    return networks[0] if len(networks) == 1 else _by_pyfoma(FST.union, *networks)


def optional(network: Net) -> Net:
    return union(network, empty_string())


def star(network: Net) -> Net:
    # pyfoma's closure takes the start for a state to which no arc leads.
    shifted = [[(label, to + 1) for label, to in own] for own in network.arcs]
    finals = {state + 1: weight for state, weight in network.finals.items()}
    return _by_pyfoma(FST.kleene_star, Network([shifted[0], *shifted], finals))


def intersection(first: Net, second: Net) -> Net:
    return _by_pyfoma(FST.intersection, first, second)


def difference(first: Net, second: Net) -> Net:
    return _by_pyfoma(FST.difference, first, second)


def composition(first: Net, second: Net) -> Net:
    return _by_pyfoma(FST.compose, first, second)


def reversal(network: Net) -> Net:
    arcs: list[list[tuple[Pair, int]]] = [[] for _ in range(len(network.arcs) + 1)]
    arcs[0] = [((EPSILON, EPSILON, weight), state + 1) for state, weight in network.finals.items()]
    for state, own in enumerate(network.arcs):
        for label, to in own:
            arcs[to + 1].append((label, state + 1))
    return optimise(Network(arcs, {1: 0}))


def cross_product(first: Net, second: Net) -> Net:
    # The composition pairs the symbols of the two from the left.
    return composition(
        relabelled(first, lambda up, _: (up, EPSILON)),
        relabelled(second, lambda _, low: (EPSILON, low)),
    )


def ignoring(network: Net, other: Net) -> Net:
    """With any number of the strings of `other` at any place."""
    arcs = [list(own) for own in network.arcs]
    for state in range(len(arcs)):
        shift = len(arcs)
        arcs[state].append(((EPSILON, EPSILON, 0), shift))
        arcs += [[(label, to + shift) for label, to in own] for own in other.arcs]
        for final, weight in other.finals.items():
            arcs[final + shift].append(((EPSILON, EPSILON, weight), state))
    return optimise(Network(arcs, network.finals))


def shuffle(first: Net, second: Net) -> Net:
    return _by_pyfoma(FST.shuffle, first, second)
