"""This module is the calculus of networks that have no wildcards. Each result is minimal.

The operations are pyfoma's, unless the networks are large and pynini is the engine.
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

_PLACEHOLDER = "\0place"
_MAX_PYFOMA_ARCS = 40  # beyond this, converting to pynini pays


def _is_large(operands: Iterable[object]) -> bool:
    nets = [operand for operand in operands if isinstance(operand, Network)]
    if any(type(network) is not Network for network in nets):  # pynini holds it already
        return True
    return sum(len(arcs) for network in nets for arcs in network.arcs) > _MAX_PYFOMA_ARCS


def _openfst_if_large(operation: Callable[P, T]) -> Callable[P, T]:
    """Hand an operation on large networks to the function of its name in `openfst`."""

    @wraps(operation)
    def run(*operands: P.args, **options: P.kwargs) -> T:
        if choose_engine() == "pynini" and _is_large(operands):
            openfst = import_module("oefst.compiler.networks.openfst")
            fast: Callable[P, T] = getattr(openfst, operation.__name__)
            return fast(*operands, **options)
        return operation(*operands, **options)

    return run


@_openfst_if_large
def optimise(network: Net) -> Net:
    return networks.optimise(network)


@_openfst_if_large
def is_same(first: Net, second: Net) -> bool:
    """Tell whether two minimal networks are the same."""
    return first == second


@_openfst_if_large
def size(network: Net) -> int:
    """Return the number of a network's arcs."""
    return sum(map(len, network.arcs))


def _by_pyfoma(operation: Callable[..., FST], *operands: Net) -> Net:
    return networks.optimise(from_pyfoma(operation(*map(to_pyfoma, operands))))


def empty_string() -> Net:
    return Network([[]], {0: 0})


def one_of(labels: Iterable[Pair]) -> Net:
    return Network([[(label, 1) for label in sorted(labels)], []], {1: 0})


def any_string(labels: Iterable[Pair]) -> Net:
    return Network([[(label, 0) for label in sorted(labels)]], {0: 0})


def identity_labels(symbols: Iterable[str]) -> list[Pair]:
    """Return the identity label of each symbol."""
    return [(symbol, symbol, 0) for symbol in symbols]


def _relabelled(network: Net, change: Callable[[str, str], tuple[str, str]]) -> Net:
    labels = {label: (*change(label[0], label[1]), label[2]) for label in network.labels()}
    arcs = [[(labels[label], to) for label, to in outgoing] for outgoing in network.arcs]
    return optimise(Network(arcs, network.finals))


@_openfst_if_large
def renamed(network: Net, uppers: Mapping[str, str], lowers: Mapping[str, str]) -> Net:
    """Return a network with other symbols in place of some on each side."""
    return _relabelled(network, lambda up, low: (uppers.get(up, up), lowers.get(low, low)))


@_openfst_if_large
def projection(network: Net, is_upper: bool) -> Net:
    return _relabelled(network, lambda up, low: (up, up) if is_upper else (low, low))


def upper(network: Net) -> Net:
    return projection(network, True)


def lower(network: Net) -> Net:
    return projection(network, False)


@_openfst_if_large
def inverse(network: Net) -> Net:
    return _relabelled(network, lambda up, low: (low, up))


def symbols_of(network: Net) -> set[str]:
    return {symbol for label in network.labels() for symbol in label[:2]} - {EPSILON}


def is_language(network: Net) -> bool:
    """Tell whether a network is an acceptor, with the same symbol on both sides of each arc."""
    return all(up == low for up, low, _ in network.labels())


@_openfst_if_large
def concatenation(*parts: Net) -> Net:
    if not parts:
        return empty_string()
    return _by_pyfoma(lambda *fsts: reduce(FST.concatenate, fsts), *parts)


@_openfst_if_large
def union(*parts: Net) -> Net:
    if len(parts) > 2:  # in halves, or a long list of words would take quadratic time
        half = len(parts) // 2
        return union(union(*parts[:half]), union(*parts[half:]))
    if len(parts) == 2:
        return _by_pyfoma(FST.union, *parts)
    return parts[0] if parts else Network([[]], {})


def optional(network: Net) -> Net:
    return union(network, empty_string())


@_openfst_if_large
def star(network: Net) -> Net:
    # pyfoma's closure assumes that no arc leads to the start, so the start is copied.
    shifted = [[(label, to + 1) for label, to in outgoing] for outgoing in network.arcs]
    finals = {state + 1: weight for state, weight in network.finals.items()}
    return _by_pyfoma(FST.kleene_star, Network([shifted[0], *shifted], finals))


@_openfst_if_large
def intersection(first: Net, second: Net) -> Net:
    return _by_pyfoma(FST.intersection, first, second)


@_openfst_if_large
def difference(first: Net, second: Net) -> Net:
    return _by_pyfoma(FST.difference, first, second)


@_openfst_if_large
def composition(first: Net, second: Net) -> Net:
    return _by_pyfoma(FST.compose, first, second)


def reversal(network: Net) -> Net:
    arcs: list[list[tuple[Pair, int]]] = [[] for _ in range(len(network.arcs) + 1)]
    arcs[0] = [((EPSILON, EPSILON, weight), state + 1) for state, weight in network.finals.items()]
    for state, outgoing in enumerate(network.arcs):
        for label, to in outgoing:
            arcs[to + 1].append((label, state + 1))
    return optimise(Network(arcs, {1: 0}))


def cross_product(first: Net, second: Net) -> Net:
    """Pair every upper string of `first` with every lower string of `second`."""
    # The composition pairs the symbols of the two from the left.
    uppers, lowers = upper(first), lower(second)
    return composition(
        renamed(uppers, {}, dict.fromkeys(symbols_of(uppers), EPSILON)),
        renamed(lowers, dict.fromkeys(symbols_of(lowers), EPSILON), {}),
    )


def ignoring(network: Net, ignored: Net) -> Net:
    """Return a network that allows any number of the strings of `ignored` at any place."""
    arcs = [list(outgoing) for outgoing in network.arcs]
    for state in range(len(arcs)):
        shift = len(arcs)
        arcs[state].append(((EPSILON, EPSILON, 0), shift))
        arcs += [[(label, to + shift) for label, to in outgoing] for outgoing in ignored.arcs]
        for final, weight in ignored.finals.items():
            arcs[final + shift].append(((EPSILON, EPSILON, weight), state))
    return optimise(Network(arcs, network.finals))


def shuffle(first: Net, second: Net) -> Net:
    return _by_pyfoma(FST.shuffle, first, second)


def ignoring_inside(network: Net, ignored: Net, symbols: Iterable[str]) -> Net:
    """Return a network that allows the strings of `ignored` at any place but the two ends."""
    mark, letters = (
        one_of(identity_labels([_PLACEHOLDER])),
        any_string(identity_labels([*symbols, _PLACEHOLDER])),
    )
    at_an_end = union(concatenation(mark, letters), concatenation(letters, mark))
    return spliced(difference(ignoring(network, mark), at_an_end), _PLACEHOLDER, ignored)


def spliced(network: Net, symbol: str, insert: Net) -> Net:
    """Return a network with the strings of `insert` in place of a symbol, on either side."""
    arcs = [[arc for arc in outgoing if symbol not in arc[0][:2]] for outgoing in network.arcs]

    @cache
    def start_of_copy(up: str, low: str, target: int) -> int:
        sides = (
            insert
            if side == symbol
            else one_of(identity_labels([side]))
            if side
            else empty_string()
            for side in (up, low)
        )
        piece = insert if up == low else cross_product(*sides)
        shift = len(arcs)
        arcs.extend([(label, to + shift) for label, to in outgoing] for outgoing in piece.arcs)
        for final, weight in piece.finals.items():
            arcs[final + shift].append(((EPSILON, EPSILON, weight), target))
        return shift

    for state, outgoing in enumerate(network.arcs):
        for (up, low, weight), target in outgoing:
            if symbol in (up, low):
                arcs[state].append(((EPSILON, EPSILON, weight), start_of_copy(up, low, target)))
    return optimise(Network(arcs, network.finals))


def of_strings(strings: Iterable[Iterable[Pair]]) -> Net:
    """Return the network that has just these sequences of labels."""
    trie: list[dict[Pair, int]] = [{}]
    finals = {}
    for labels in strings:
        state = 0
        for label in labels:
            state = trie[state].setdefault(label, len(trie))
            if state == len(trie):
                trie.append({})
        finals[state] = 0
    return optimise(Network([list(children.items()) for children in trie], finals))
