"""The operations on networks that have no wildcards. Each result is minimal.

They are pyfoma's, unless the networks are large and pynini is the engine.
"""

from collections.abc import Callable, Iterable, Mapping
from functools import cache, reduce, wraps
from importlib import import_module
from typing import ParamSpec, TypeVar

from pyfoma import FST

from oefst.compiler.networks import network as networks
from oefst.compiler.networks.conversion import from_pyfoma, to_pyfoma
from oefst.compiler.networks.engines import choose_engine
from oefst.compiler.networks.network import Network, Pair
from oefst.lookup.symbols import EPSILON

Net = Network[Pair]
P = ParamSpec("P")
T = TypeVar("T")

_PLACE = "\0place"
_MOST_FOR_PYFOMA = 40  # in arcs; beyond these, the passage to pynini pays


def _is_large(operands: Iterable[object]) -> bool:
    own = [operand for operand in operands if isinstance(operand, Network)]
    if any(type(network) is not Network for network in own):  # pynini holds it already
        return True
    return sum(len(arcs) for network in own for arcs in network.arcs) > _MOST_FOR_PYFOMA


def _sped_up(operation: Callable[P, T]) -> Callable[P, T]:
    """Hand an operation on large networks to the function of its name in `openfst`."""

    @wraps(operation)
    def run(*operands: P.args, **options: P.kwargs) -> T:
        if choose_engine() == "pynini" and _is_large(operands):
            fast: Callable[P, T] = vars(import_module("oefst.compiler.networks.openfst"))[
                operation.__name__
            ]
            return fast(*operands, **options)
        return operation(*operands, **options)

    return run


@_sped_up
def optimise(network: Net) -> Net:
    return networks.optimise(network)


@_sped_up
def is_same(first: Net, second: Net) -> bool:
    """Tell whether two minimal networks are the same."""
    return first == second


@_sped_up
def size(network: Net) -> int:
    """Return the number of its arcs."""
    return sum(map(len, network.arcs))


def _by_pyfoma(operation: Callable[..., FST], *operands: Net) -> Net:
    return networks.optimise(from_pyfoma(operation(*map(to_pyfoma, operands))))


def empty_string() -> Net:
    return Network([[]], {0: 0})


def one_of(labels: Iterable[Pair]) -> Net:
    return Network([[(label, 1) for label in sorted(labels)], []], {1: 0})


def any_string(labels: Iterable[Pair]) -> Net:
    return Network([[(label, 0) for label in sorted(labels)]], {0: 0})


def copies(symbols: Iterable[str]) -> list[Pair]:
    return [(symbol, symbol, 0) for symbol in symbols]


def _relabelled(network: Net, change: Callable[[str, str], tuple[str, str]]) -> Net:
    labels = {own: (*change(own[0], own[1]), own[2]) for own in network.labels()}
    arcs = [[(labels[label], to) for label, to in own] for own in network.arcs]
    return optimise(Network(arcs, network.finals))


@_sped_up
def renamed(network: Net, uppers: Mapping[str, str], lowers: Mapping[str, str]) -> Net:
    """Return a network with other symbols in place of some on each side."""
    return _relabelled(network, lambda up, low: (uppers.get(up, up), lowers.get(low, low)))


@_sped_up
def projection(network: Net, is_upper: bool) -> Net:
    return _relabelled(network, lambda up, low: (up, up) if is_upper else (low, low))


def upper(network: Net) -> Net:
    return projection(network, True)


def lower(network: Net) -> Net:
    return projection(network, False)


@_sped_up
def inverse(network: Net) -> Net:
    return _relabelled(network, lambda up, low: (low, up))


def symbols_of(network: Net) -> set[str]:
    return {symbol for label in network.labels() for symbol in label[:2]} - {EPSILON}


def is_language(network: Net) -> bool:
    return all(up == low for up, low, _ in network.labels())


@_sped_up
def concatenation(*parts: Net) -> Net:
    if not parts:
        return empty_string()
    return _by_pyfoma(lambda *fsts: reduce(FST.concatenate, fsts), *parts)


@_sped_up
def union(*parts: Net) -> Net:
    if len(parts) > 2:  # in halves, or a long list of words would take quadratic time
        half = len(parts) // 2
        return union(union(*parts[:half]), union(*parts[half:]))
    return _by_pyfoma(FST.union, *parts) if parts[1:] else [*parts, Network([[]], {})][0]


def optional(network: Net) -> Net:
    return union(network, empty_string())


@_sped_up
def star(network: Net) -> Net:
    # pyfoma's closure takes the start for a state to which no arc leads.
    shifted = [[(label, to + 1) for label, to in own] for own in network.arcs]
    finals = {state + 1: weight for state, weight in network.finals.items()}
    return _by_pyfoma(FST.kleene_star, Network([shifted[0], *shifted], finals))


@_sped_up
def intersection(first: Net, second: Net) -> Net:
    return _by_pyfoma(FST.intersection, first, second)


@_sped_up
def difference(first: Net, second: Net) -> Net:
    return _by_pyfoma(FST.difference, first, second)


@_sped_up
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
    one, other = upper(first), lower(second)
    return composition(
        renamed(one, {}, dict.fromkeys(symbols_of(one), EPSILON)),
        renamed(other, dict.fromkeys(symbols_of(other), EPSILON), {}),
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


def ignoring_inside(network: Net, other: Net, symbols: Iterable[str]) -> Net:
    """With any number of the strings of `other` at any place but the two ends."""
    mark, letters = one_of(copies([_PLACE])), any_string(copies([*symbols, _PLACE]))
    at_an_end = union(concatenation(mark, letters), concatenation(letters, mark))
    return spliced(difference(ignoring(network, mark), at_an_end), _PLACE, other)


def spliced(network: Net, symbol: str, other: Net) -> Net:
    """Return a network with the strings of `other` in place of a symbol, on either side."""
    arcs = [[arc for arc in own if symbol not in arc[0][:2]] for own in network.arcs]

    @cache
    def start_of_copy(up: str, low: str, target: int) -> int:
        sides = (
            other if x == symbol else one_of(copies([x])) if x else empty_string()
            for x in (up, low)
        )
        piece, shift = other if up == low else cross_product(*sides), len(arcs)
        arcs.extend([(label, to + shift) for label, to in own] for own in piece.arcs)
        for final, weight in piece.finals.items():
            arcs[final + shift].append(((EPSILON, EPSILON, weight), target))
        return shift

    for state, own in enumerate(network.arcs):
        for (up, low, weight), target in own:
            if symbol in (up, low):
                arcs[state].append(((EPSILON, EPSILON, weight), start_of_copy(up, low, target)))
    return optimise(Network(arcs, network.finals))


def of_strings(pairs: Iterable[Iterable[Pair]]) -> Net:
    """Return the network that has just these sequences of labels."""
    tree: list[dict[Pair, int]] = [{}]
    finals = {}
    for labels in pairs:
        state = 0
        for label in labels:
            if (state := tree[state].setdefault(label, len(tree))) == len(tree):
                tree.append({})
        finals[state] = 0
    return optimise(Network([list(own.items()) for own in tree], finals))
