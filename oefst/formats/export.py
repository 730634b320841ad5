"""A transducer in the formats of other toolkits: AT&T text and foma's own."""

import gzip
from collections.abc import Iterator, Sequence

from oefst.lookup.symbols import EPSILON, is_mark
from oefst.lookup.transducer import NOT_FINAL, WEIGHT_SCALE, Label, Transducer

_ATT_NAMES = {EPSILON: "@0@", " ": "@_SPACE_@", "\t": "@_TAB_@"}
_FOMA_FIRST_SYMBOL = 3  # below it are epsilon and foma's two wildcards
_FOMA_UNKNOWN = 2


def _arcs(transducer: Transducer, state: int) -> Iterator[tuple[Label, int]]:
    """A state's arcs without the marks, so that other tools print the tags that oefst prints."""
    for (upper, lower, weight), target in transducer.arcs(state):
        yield (EPSILON if is_mark(upper) else upper, lower, weight), target


def to_att(transducer: Transducer) -> bytes:
    """AT&T text with weights, as HFST and foma's `read att` take it."""
    lines = []
    for state in range(transducer.state_count):
        for (upper, lower, weight), target in _arcs(transducer, state):
            symbols = "\t".join(_ATT_NAMES.get(symbol, symbol) for symbol in (upper, lower))
            lines.append(f"{state}\t{target}\t{symbols}\t{weight / WEIGHT_SCALE:g}\n")
        if (weight := transducer.final_weight[state]) != NOT_FINAL:
            lines.append(f"{state}\t{weight / WEIGHT_SCALE:g}\n")
    return "".join(lines).encode()


def _foma_states(transducer: Transducer, symbols: Sequence[str]) -> Iterator[str]:
    numbers = {symbol: n for n, symbol in enumerate(symbols, _FOMA_FIRST_SYMBOL)} | {EPSILON: 0}
    for state in range(transducer.state_count):
        final = int(transducer.final_weight[state] != NOT_FINAL)
        arcs = sorted({(numbers[up], numbers[low], to) for (up, low, _), to in _arcs(transducer, state)})
        for upper, lower, target in arcs or [(-1, -1, -1)]:
            yield f"{state} {upper} {lower} {target} {final}"
    yield "-1 -1 -1 -1 -1"


def to_foma(transducer: Transducer) -> bytes:
    """The file that foma's `load` and `flookup` read. The format has no weights."""
    used = transducer.upper_symbols() | transducer.lower_symbols()
    symbols = sorted(symbol for symbol in used if symbol and not is_mark(symbol))
    states = list(_foma_states(transducer, symbols))
    arcs = sum(" -1 " not in line for line in states)
    finals = sum(weight != NOT_FINAL for weight in transducer.final_weight)
    # Tapes and sizes; the number of paths, not counted; then five properties left for foma to find.
    properties = [2, arcs, transducer.state_count, len(states), finals, -3, *[_FOMA_UNKNOWN] * 5]
    lines = [
        "##foma-net 1.0##",
        "##props##",
        " ".join(map(str, [*properties, _FOMA_UNKNOWN, "oefst"])),
        "##sigma##",
        "0 @_EPSILON_SYMBOL_@",
        *(f"{number} {symbol}" for number, symbol in enumerate(symbols, _FOMA_FIRST_SYMBOL)),
        "##states##",
        *states,
        "##end##\n",
    ]
    return gzip.compress("\n".join(lines).encode(), compresslevel=6, mtime=0)


EXPORTERS = {"att": to_att, "foma": to_foma}
