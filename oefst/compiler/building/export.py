"""This module writes a transducer in the formats of other toolkits: AT&T text and foma's own."""

import gzip
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial

from oefst.compiler.networks.network import Network, Pair
from oefst.lookup.symbols import EPSILON
from oefst.lookup.transducer import WEIGHT_SCALE

_ATT_NAMES = {EPSILON: "@0@", "\t": "@_TAB_@"}
# HFST needs a name for the space, which foma would take for a symbol.
_HFST_NAMES = _ATT_NAMES | {" ": "@_SPACE_@"}
_FOMA_FIRST_SYMBOL = 3  # below it are epsilon and foma's two wildcards
_FOMA_UNKNOWN = 2


def to_att(network: Network[Pair], names: Mapping[str, str] = _ATT_NAMES) -> bytes:
    """Return a network as AT&T text with weights, as foma's `read att` takes it."""
    lines = []
    for state, arcs in enumerate(network.arcs):
        for (upper, lower, weight), target in arcs:
            symbols = "\t".join(names.get(symbol, symbol) for symbol in (upper, lower))
            lines.append(f"{state}\t{target}\t{symbols}\t{weight / WEIGHT_SCALE:g}\n")
        if state in network.finals:
            lines.append(f"{state}\t{network.finals[state] / WEIGHT_SCALE:g}\n")
    return "".join(lines).encode()


def _foma_states(network: Network[Pair], symbols: Sequence[str]) -> Iterator[str]:
    """Yield the lines of foma's `##states##` section: one for each arc, or state without arcs."""
    numbers = {symbol: n for n, symbol in enumerate(symbols, _FOMA_FIRST_SYMBOL)} | {EPSILON: 0}
    for state, outgoing in enumerate(network.arcs):
        arcs = sorted({(numbers[upper], numbers[lower], to) for (upper, lower, _), to in outgoing})
        for upper, lower, target in arcs or [(-1, -1, -1)]:
            yield f"{state} {upper} {lower} {target} {int(state in network.finals)}"
    yield "-1 -1 -1 -1 -1"


def to_foma(network: Network[Pair]) -> bytes:
    """Return the file that foma's `load` and `flookup` read. The format has no weights."""
    symbols = sorted({symbol for label in network.labels() for symbol in label[:2] if symbol})
    states = list(_foma_states(network, symbols))
    arcs = sum(" -1 " not in line for line in states)
    # Tapes and sizes; the number of paths, not counted; then six properties left for foma to find.
    sizes = [2, arcs, len(network.arcs), len(states), len(network.finals), -3]
    lines = [
        "##foma-net 1.0##",
        "##props##",
        " ".join(map(str, [*sizes, *[_FOMA_UNKNOWN] * 6, "oefst"])),
        "##sigma##",
        "0 @_EPSILON_SYMBOL_@",
        *(f"{number} {symbol}" for number, symbol in enumerate(symbols, _FOMA_FIRST_SYMBOL)),
        "##states##",
        *states,
        "##end##\n",
    ]
    return gzip.compress("\n".join(lines).encode(), compresslevel=6, mtime=0)


EXPORTERS: dict[str, Callable[[Network[Pair]], bytes]] = {
    "att": to_att,
    "hfst-att": partial(to_att, names=_HFST_NAMES),
    "foma": to_foma,
}
