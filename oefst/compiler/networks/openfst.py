"""The large operations in pynini. A result stays in OpenFst's form until its arcs are asked for."""

import struct
from array import array
from collections.abc import Mapping
from functools import cached_property, reduce
from typing import Any

import pynini
import pywrapfst

from oefst.compiler.networks import network as networks
from oefst.compiler.networks.network import Network, Pair
from oefst.lookup.symbols import EPSILON

# Every network numbers its symbols alike.
_NUMBERS = {EPSILON: 0}
_SYMBOLS = [EPSILON]

# Networks cross to OpenFst and back as its files do, which is many times faster than arc by arc.
_HEADER = struct.Struct("=ii6si8siiQqqq")
_VECTOR = (2125659606, 6, b"vector", 8, b"standard", 2, 0, 3)
_STATE, _ARC, _CONSTANT_STATE = (
    struct.Struct("=fq"),
    struct.Struct("=iifi"),
    struct.Struct("=fIIII"),
)
_NOT_FINAL = float("inf")


def _number(symbol: str) -> int:
    if symbol not in _NUMBERS:
        _NUMBERS[symbol] = len(_SYMBOLS)
        _SYMBOLS.append(symbol)
    return _NUMBERS[symbol]


class _Labels(dict[tuple[int, int, float], Pair]):
    """Makes each label once, from its numbers."""

    def __missing__(self, key: tuple[int, int, float]) -> Pair:
        return self.setdefault(key, (_SYMBOLS[key[0]], _SYMBOLS[key[1]], round(key[2])))


class OpenFstNetwork(Network[Pair]):
    """A minimal network that OpenFst holds. It is minimised when it is first needed so."""

    def __init__(self, fst: Any) -> None:
        self.as_made = fst

    @cached_property
    def fst(self) -> Any:
        """Do as `network.optimise` does. pynini's own `optimize` would move the weights."""
        own = self.as_made.connect().rmepsilon()
        mapper = pynini.EncodeMapper("standard", True, encode_weights=_is_weighted(own))
        self.as_made = pynini.determinize(own.encode(mapper)).minimize().decode(mapper)
        return self.as_made

    def _tables(self) -> tuple[bytes, list[Pair], "array[int]"]:
        """Return the records of its states, and the label and the target of every arc."""
        content = pywrapfst.convert(self.fst, "const").write_to_string()
        start = len(content) - _ARC.size * size(self)
        whole, real = array("i", content[start:]), array("f", content[start:])
        numbers = zip(whole[::4], whole[1::4], real[2::4], strict=True)
        states = content[start - _CONSTANT_STATE.size * self.fst.num_states() : start]
        return states, list(map(_Labels().__getitem__, numbers)), whole[3::4]

    @cached_property
    def _labels(self) -> set[Pair]:
        return set(self._tables()[1])

    def labels(self) -> set[Pair]:
        return set(self._labels)

    @cached_property
    def _unloaded(self) -> Network[Pair]:
        """It is numbered as `network.minimal` would number it, so that the engines agree."""
        network: Network[Pair] = Network([], {})
        if self.fst.start() < 0:
            return Network([[]], {})
        records, labels, targets = self._tables()
        states = list(_CONSTANT_STATE.iter_unpack(records))
        order, numbers = [self.fst.start()], {self.fst.start(): 0}
        for number, state in enumerate(order):
            weight, start, count = states[state][:3]
            arcs = sorted(
                zip(labels[start : start + count], targets[start : start + count], strict=True)
            )
            for _, target in arcs:
                if target not in numbers:
                    numbers[target] = len(order)
                    order.append(target)
            network.arcs.append([(label, numbers[target]) for label, target in arcs])
            if weight != _NOT_FINAL:
                network.finals[number] = round(weight)
        return networks.optimise(network) if _is_weighted(self.fst) else network

    @property
    def arcs(self) -> list[list[tuple[Pair, int]]]:  # type: ignore[override]
        return self._unloaded.arcs

    @property
    def finals(self) -> dict[int, int]:  # type: ignore[override]
        return self._unloaded.finals


def _is_weighted(fst: Any) -> bool:
    return bool(fst.properties(pynini.UNWEIGHTED, True) != pynini.UNWEIGHTED)


def _loaded(network: Network[Pair]) -> Any:
    """Return a network as an FST that the caller may change."""
    if isinstance(network, OpenFstNetwork):
        return network.fst.copy()
    labels = {x: (_number(x[0]), _number(x[1]), x[2]) for x in network.labels()}
    pieces = [_HEADER.pack(*_VECTOR, 0, len(network.arcs), 0)]
    for state, arcs in enumerate(network.arcs):
        pieces.append(_STATE.pack(network.finals.get(state, _NOT_FINAL), len(arcs)))
        pieces += [_ARC.pack(*labels[label], target) for label, target in arcs]
    return pynini.Fst.read_from_string(b"".join(pieces))


def optimise(network: Network[Pair]) -> Network[Pair]:
    return network if isinstance(network, OpenFstNetwork) else OpenFstNetwork(_loaded(network))


def concatenation(*parts: Network[Pair]) -> Network[Pair]:
    return OpenFstNetwork(reduce(lambda first, second: first.concat(second), map(_loaded, parts)))


def union(*parts: Network[Pair]) -> Network[Pair]:
    first, *others = map(_loaded, parts)
    return OpenFstNetwork(first.union(*others))


def star(network: Network[Pair]) -> Network[Pair]:
    return OpenFstNetwork(_loaded(network).closure())


def _as_acceptors(first: Network[Pair], second: Network[Pair]) -> tuple[Any, Any, Any]:
    """Return two networks with each pair of symbols as one, and what parts the pairs again."""
    mapper = pynini.EncodeMapper("standard", encode_labels=True)
    one, other = (_loaded(own).rmepsilon().encode(mapper) for own in (first, second))
    return one, other, mapper


def intersection(first: Network[Pair], second: Network[Pair]) -> Network[Pair]:
    one, other, mapper = _as_acceptors(first, second)
    return OpenFstNetwork(
        pynini.Fst.from_pywrapfst(pywrapfst.intersect(one, other.arcsort())).decode(mapper)
    )


def difference(first: Network[Pair], second: Network[Pair]) -> Network[Pair]:
    one, other, mapper = _as_acceptors(first, second)
    other = pynini.determinize(pynini.arcmap(other, map_type="rmweight"))
    return OpenFstNetwork(
        pynini.Fst.from_pywrapfst(pywrapfst.difference(one, other.arcsort())).decode(mapper)
    )


def composition(first: Network[Pair], second: Network[Pair]) -> Network[Pair]:
    # The "match" filter pairs epsilons as pyfoma does.
    one, other = _loaded(first).arcsort("olabel"), _loaded(second).arcsort()
    return OpenFstNetwork(pynini.compose(one, other, compose_filter="match"))


def projection(network: Network[Pair], is_upper: bool) -> Network[Pair]:
    return OpenFstNetwork(_loaded(network).project("input" if is_upper else "output"))


def inverse(network: Network[Pair]) -> Network[Pair]:
    return OpenFstNetwork(_loaded(network).invert())


def renamed(
    network: Network[Pair], uppers: Mapping[str, str], lowers: Mapping[str, str]
) -> Network[Pair]:
    sides = ([(_number(a), _number(b)) for a, b in own.items()] for own in (uppers, lowers))
    fst = network.as_made.copy() if isinstance(network, OpenFstNetwork) else _loaded(network)
    return OpenFstNetwork(fst.relabel_pairs(*(pairs or [(0, 0)] for pairs in sides)))


def is_same(first: Network[Pair], second: Network[Pair]) -> bool:
    one, other = _loaded(first), _loaded(second)
    return bool(one.num_states() == other.num_states() and pynini.isomorphic(one, other))


def size(network: Network[Pair]) -> int:
    fst = network.fst if isinstance(network, OpenFstNetwork) else _loaded(network)
    return sum(map(fst.num_arcs, fst.states()))
