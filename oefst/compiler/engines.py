"""Composing the lexicon with the rules, by pyfoma alone or, faster, by pynini."""

from collections.abc import Callable, Iterable
from importlib.util import find_spec
from typing import Any

from oefst.compiler.conversion import from_pyfoma, to_pyfoma
from oefst.compiler.network import Network, Pair, optimise
from oefst.errors import OefstError, missing_extra
from oefst.lookup.symbols import EPSILON

Idle = Callable[[int], None]
"""Is told the number of each rule that changed nothing."""
Engine = Callable[[Network[Pair], Iterable[Network[Pair]], Idle], Network[Pair]]


def compose_with_pyfoma(
    lexicon: Network[Pair], cascade: Iterable[Network[Pair]], idle: Idle
) -> Network[Pair]:
    network = optimise(lexicon)
    for number, rule in enumerate(cascade):
        before = network
        network = optimise(from_pyfoma(to_pyfoma(network).compose(to_pyfoma(rule))))
        if network == before:
            idle(number)
    return network


class _Pynini:
    """Converts networks under one numbering of their symbols."""

    def __init__(self) -> None:
        import pynini

        self._pynini = pynini
        self._numbers = {EPSILON: 0}

    def _number(self, symbol: str) -> int:
        return self._numbers.setdefault(symbol, len(self._numbers))

    def load(self, network: Network[Pair]) -> Any:
        fst = self._pynini.Fst()
        fst.add_states(len(network.arcs))
        fst.set_start(0)
        labels = {
            (up, low, weight): (self._number(up), self._number(low), self._weight(weight))
            for up, low, weight in network.labels()
        }
        for state, arcs in enumerate(network.arcs):
            for label, target in arcs:
                fst.add_arc(state, self._pynini.Arc(*labels[label], target))
        for state, weight in network.finals.items():
            fst.set_final(state, weight)
        return fst

    def _weight(self, weight: int) -> Any:
        return self._pynini.Weight("tropical", weight)

    def optimise(self, fst: Any) -> Any:
        """As `network.optimise` does it: pynini's own `optimize` would move the weights."""
        mapper = self._pynini.EncodeMapper(fst.arc_type(), encode_labels=True, encode_weights=True)
        encoded = fst.connect().rmepsilon().encode(mapper)
        return self._pynini.determinize(encoded).minimize().decode(mapper)

    def compose(self, first: Any, second: Any) -> Any:
        # The "match" filter pairs epsilons as pyfoma does.
        return self._pynini.compose(first.arcsort("olabel"), second, compose_filter="match")

    def is_same(self, first: Any, second: Any) -> bool:
        is_alike = first.num_states() == second.num_states()
        return bool(is_alike and self._pynini.isomorphic(first, second))

    def unload(self, fst: Any) -> Network[Pair]:
        if fst.start() < 0:
            return Network([[]], {})
        symbols = list(self._numbers)
        order = list(range(fst.num_states()))  # swapping the start with 0 is its own inverse
        order[0], order[fst.start()] = fst.start(), 0
        network: Network[Pair] = Network([], {})
        for number, state in enumerate(order):
            network.arcs.append(
                [
                    (
                        (symbols[a.ilabel], symbols[a.olabel], round(float(a.weight))),
                        order[a.nextstate],
                    )
                    for a in fst.arcs(state)
                ]
            )
            if (weight := float(fst.final(state))) != float("inf"):
                network.finals[number] = round(weight)
        return network


def compose_with_pynini(
    lexicon: Network[Pair], cascade: Iterable[Network[Pair]], idle: Idle
) -> Network[Pair]:
    pynini = _Pynini()
    fst = pynini.optimise(pynini.load(lexicon))
    for number, rule in enumerate(cascade):
        before, fst = fst, pynini.optimise(pynini.compose(fst, pynini.load(rule)))
        if pynini.is_same(before, fst):
            idle(number)
    return optimise(pynini.unload(fst))


ENGINES: dict[str, Engine] = {"pyfoma": compose_with_pyfoma, "pynini": compose_with_pynini}


def choose_engine(name: str | None) -> str:
    """The engine asked for or, by default, the fastest one installed."""
    has_pynini = find_spec("pynini") is not None
    if name == "pynini" and not has_pynini:
        raise missing_extra("pynini")
    if name is not None and name not in ENGINES:
        raise OefstError(f"no engine {name}; choose {' or '.join(ENGINES)}")
    return name or ("pynini" if has_pynini else "pyfoma")
