"""This module runs large operations in pynini. Results stay in OpenFst until arcs are read."""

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
_STATE = struct.Struct("=fq")  # final weight, number of arcs
_ARC = struct.Struct("=iifi")  # upper symbol, lower symbol, weight, target
_CONSTANT_STATE = struct.Struct("=fIIII")  # final weight, first arc, number of arcs, of epsilons
_NOT_FINAL = float("inf")


def _number(symbol: str) -> int:
    if symbol not in _NUMBERS:
        _NUMBERS[symbol] = len(_SYMBOLS)
        _SYMBOLS.append(symbol)
    return _NUMBERS[symbol]


class _LabelCache(dict[tuple[int, int, float], Pair]):
    """The cache makes each label once, from OpenFst's numbers for it."""

    def __missing__(self, key: tuple[int, int, float]) -> Pair:
        return self.setdefault(key, (_SYMBOLS[key[0]], _SYMBOLS[key[1]], round(key[2])))


class OpenFstNetwork(Network[Pair]):
    """This network is held by OpenFst, and is minimised when it is first needed."""

    def __init__(self, fst: Any) -> None:
        self.as_made = fst

    @cached_property
    def fst(self) -> Any:
        """The FST, optimised as by `network.optimise`. pynini's `optimize` would move weights."""
        fst = self.as_made.connect().rmepsilon()
        mapper = pynini.EncodeMapper("standard", True, encode_weights=_is_weighted(fst))
        self.as_made = pynini.determinize(fst.encode(mapper)).minimize().decode(mapper)
        return self.as_made

    def _tables(self) -> tuple[bytes, list[Pair], "array[int]"]:
        """Return the records of its states, and the label and the target of every arc."""
        content = pywrapfst.convert(self.fst, "const").write_to_string()
        start = len(content) - _ARC.size * size(self)
        ints, floats = array("i", content[start:]), array("f", content[start:])
        numbers = zip(ints[::4], ints[1::4], floats[2::4], strict=True)
        states = content[start - _CONSTANT_STATE.size * self.fst.num_states() : start]
        return states, list(map(_LabelCache().__getitem__, numbers)), ints[3::4]

    @cached_property
    def _labels(self) -> set[Pair]:
        return set(self._tables()[1])

    def labels(self) -> set[Pair]:
        return set(self._labels)

    @cached_property
    def _plain(self) -> Network[Pair]:
        """The network as lists, numbered as by `network.minimal` so that the engines agree."""
        network: Network[Pair] = Network([], {})
        if self.fst.start() < 0:
            return Network([[]], {})
        records, labels, targets = self._tables()
        states = list(_CONSTANT_STATE.iter_unpack(records))
        order, numbers = [self.fst.start()], {self.fst.start(): 0}
        for number, state in enumerate(order):
            weight, start, count = states[state][:3]
            end = start + count
            arcs = sorted(zip(labels[start:end], targets[start:end], strict=True))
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
        return self._plain.arcs

    @property
    def finals(self) -> dict[int, int]:  # type: ignore[override]
        return self._plain.finals


def _is_weighted(fst: Any) -> bool:
    return bool(fst.properties(pynini.UNWEIGHTED, True) != pynini.UNWEIGHTED)


def _to_fst(network: Network[Pair]) -> Any:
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
    return network if isinstance(network, OpenFstNetwork) else OpenFstNetwork(_to_fst(network))


def concatenation(*parts: Network[Pair]) -> Network[Pair]:
    return OpenFstNetwork(reduce(lambda first, second: first.concat(second), map(_to_fst, parts)))


def union(*parts: Network[Pair]) -> Network[Pair]:
    first, *others = map(_to_fst, parts)
    return OpenFstNetwork(first.union(*others))


def star(network: Network[Pair]) -> Network[Pair]:
    return OpenFstNetwork(_to_fst(network).closure())


def _as_acceptors(first: Network[Pair], second: Network[Pair]) -> tuple[Any, Any, Any]:
    """Encode two networks as acceptors of symbol pairs, and return them with the decoder."""
    mapper = pynini.EncodeMapper("standard", encode_labels=True)
    left, right = (_to_fst(network).rmepsilon().encode(mapper) for network in (first, second))
    return left, right, mapper


def intersection(first: Network[Pair], second: Network[Pair]) -> Network[Pair]:
    left, right, mapper = _as_acceptors(first, second)
    result = pywrapfst.intersect(left, right.arcsort())
    return OpenFstNetwork(pynini.Fst.from_pywrapfst(result).decode(mapper))


def difference(first: Network[Pair], second: Network[Pair]) -> Network[Pair]:
    left, right, mapper = _as_acceptors(first, second)
    right = pynini.determinize(pynini.arcmap(right, map_type="rmweight"))
    result = pywrapfst.difference(left, right.arcsort())
    return OpenFstNetwork(pynini.Fst.from_pywrapfst(result).decode(mapper))


def composition(first: Network[Pair], second: Network[Pair]) -> Network[Pair]:
    # The "match" filter pairs epsilons as pyfoma does.
    left, right = _to_fst(first).arcsort("olabel"), _to_fst(second).arcsort()
    return OpenFstNetwork(pynini.compose(left, right, compose_filter="match"))


def projection(network: Network[Pair], is_upper: bool) -> Network[Pair]:
    return OpenFstNetwork(_to_fst(network).project("input" if is_upper else "output"))


def inverse(network: Network[Pair]) -> Network[Pair]:
    return OpenFstNetwork(_to_fst(network).invert())


def renamed(
    network: Network[Pair], uppers: Mapping[str, str], lowers: Mapping[str, str]
) -> Network[Pair]:
    sides = ([(_number(a), _number(b)) for a, b in side.items()] for side in (uppers, lowers))
    fst = network.as_made.copy() if isinstance(network, OpenFstNetwork) else _to_fst(network)
    return OpenFstNetwork(fst.relabel_pairs(*(pairs or [(0, 0)] for pairs in sides)))


def is_same(first: Network[Pair], second: Network[Pair]) -> bool:
    left, right = _to_fst(first), _to_fst(second)
    return bool(left.num_states() == right.num_states() and pynini.isomorphic(left, right))


def size(network: Network[Pair]) -> int:
    fst = network.fst if isinstance(network, OpenFstNetwork) else _to_fst(network)
    return sum(map(fst.num_arcs, fst.states()))
