"""This module reads the networks that foma and HFST have compiled. Such a file is not trusted."""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from io import StringIO
from itertools import count

from oefst.compiler.networks import calculus as c
from oefst.compiler.networks.conversion import UNKNOWN_SYMBOLS, Template, with_wildcards
from oefst.compiler.networks.network import Network, Pair
from oefst.errors import FileError
from oefst.lookup.symbols import EPSILON
from oefst.lookup.transducer import WEIGHT_SCALE

_FOMA = "##foma-net 1.0##"
_IDENTITY, _UNKNOWN = "@_IDENTITY_SYMBOL_@", "@_UNKNOWN_SYMBOL_@"
_NAMES = dict.fromkeys(("@0@", "@_EPSILON_SYMBOL_@", "ε", "<eps>"), EPSILON)
_SPELT_OUT = {"@_SPACE_@": " ", "@_TAB_@": "\t", "@_COLON_@": ":"}
_FOMA_SYMBOLS = {0: EPSILON, 1: _UNKNOWN, 2: _IDENTITY}
_MAX_SYMBOL_LENGTH = 1_000
_MAX_WEIGHT = 10_000  # so that no path's weight overflows in lookup


def _symbol(text: str) -> str:
    if len(text) > _MAX_SYMBOL_LENGTH or "\0" in text or not text:
        raise ValueError(f"a symbol must have 1 to {_MAX_SYMBOL_LENGTH:,} characters, and no NUL")
    for name, letter in _SPELT_OUT.items():
        text = text.replace(name, letter)
    return text


def _weight(fields: list[str]) -> int:
    try:
        weight = float(fields[0]) if fields and fields[0].strip() else 0.0
    except ValueError:
        weight = math.nan
    if not 0 <= round(weight, 3) <= _MAX_WEIGHT:
        raise ValueError(f"a weight must be from 0 to {_MAX_WEIGHT:,}, not {fields[0][:20]}")
    return round(weight * WEIGHT_SCALE)


def _pairs(upper: str, lower: str) -> list[tuple[str, str]]:
    """Return an arc's pairs, with the `UNKNOWN_SYMBOLS` for the symbols outside the alphabet."""
    if upper == lower == _IDENTITY:
        return [(stranger, stranger) for stranger in UNKNOWN_SYMBOLS]
    uppers, lowers = (
        UNKNOWN_SYMBOLS if x in (_IDENTITY, _UNKNOWN) else (x,) for x in (upper, lower)
    )
    return [(up, low) for up in uppers for low in lowers if up != low or up not in UNKNOWN_SYMBOLS]


class _NetworkBuilder:
    """The builder numbers states as they come, so that a huge number in a file takes no room."""

    def __init__(self) -> None:
        self._numbers = defaultdict[int, int](count().__next__)
        self._arcs = defaultdict[int, list[tuple[Pair, int]]](list)
        self._finals: dict[int, int] = {}
        self._labels = cache(lambda up, low, weight: [(*x, weight) for x in _pairs(up, low)])
        self.named: set[str] = set()

    def add_arc(self, source: int, target: int, upper: str, lower: str, weight: int) -> None:
        arcs, to = self._arcs[self._numbers[source]], self._numbers[target]
        arcs += [(label, to) for label in self._labels(upper, lower, weight)]

    def add_final(self, state: int, weight: int) -> None:
        self._finals[self._numbers[state]] = weight

    def start_at(self, state: int) -> None:
        self._numbers[state]  # the first state to be looked up gets the number 0

    def template(self) -> Template:
        arcs = [self._arcs[state] for state in range(len(self._numbers) or 1)]
        network = Network(arcs, self._finals)
        named = (self.named | c.symbols_of(network)) - {
            *UNKNOWN_SYMBOLS,
            _IDENTITY,
            _UNKNOWN,
            EPSILON,
        }
        return with_wildcards(c.optimise(network), named)


def _numbers(fields: list[str], cause: str) -> list[int]:
    try:
        return list(map(int, fields))
    except ValueError:
        raise ValueError(cause) from None


def _read_att(lines: Iterator[str]) -> Iterator[Template]:
    """Yield the networks of AT&T text, which `--` parts. Each starts at the first state named."""
    builder, symbol = _NetworkBuilder(), cache(lambda text: _NAMES.get(text, _symbol(text)))
    cause = "a line of AT&T text has two states, two symbols and perhaps a weight; or a final state"
    for line in lines:
        line = line if line.rstrip(" ").endswith("\t") else line.rstrip(" ")  # a symbol may be " "
        fields = line.rstrip("\t").split("\t") if "\t" in line else line.split()
        if line.strip() == "--":
            yield builder.template()
            builder = _NetworkBuilder()
        elif 3 <= len(fields) <= 5:
            upper, lower = symbol(fields[2]), symbol(fields[3 if fields[3:] else 2])
            source, target = _numbers(fields[:2], cause)
            builder.add_arc(source, target, upper, lower, _weight(fields[4:]))
        elif len(fields) > 5:
            raise ValueError(cause)
        elif line.strip():
            builder.add_final(_numbers(fields[:1], cause)[0], _weight(fields[1:]))
    yield builder.template()


def _read_foma_states(
    lines: Iterator[str], symbols: dict[int, str], builder: _NetworkBuilder
) -> None:
    """Read the arcs. A line omits a state that is the last line's, and a repeated symbol."""
    state, cause = 0, "this is no line of foma's table of states"
    builder.start_at(0)
    for line in lines:
        numbers = _numbers(line.split(), cause)
        if not 2 <= len(numbers) <= 5:
            raise ValueError(cause)
        if len(numbers) > 3:
            state, *numbers, is_final = numbers
            if state == -1:
                return
            if is_final:
                builder.add_final(state, 0)
        upper, lower, target = numbers[0], numbers[-2], numbers[-1]
        if target >= 0 and not (upper in symbols and lower in symbols):
            raise ValueError("an arc has a symbol that the alphabet lacks")
        if target >= 0:
            builder.add_arc(state, target, symbols[upper], symbols[lower], 0)
    raise ValueError("the file is cut short")


def _read_foma(lines: Iterator[str]) -> Iterator[Template]:
    """Yield the networks of foma's own file, each an alphabet and then a table of states."""
    while "##sigma##" in lines:
        builder, symbols = _NetworkBuilder(), dict(_FOMA_SYMBOLS)
        for line in iter(lambda: next(lines, "##states##"), "##states##"):
            number, _, name = line.partition(" ")
            if line:  # a line break as a symbol leaves an empty line
                (code,) = _numbers([number], "this is no line of foma's alphabet")
                symbols.setdefault(code, _symbol(name or "\n"))
        builder.named.update(symbols.values())
        _read_foma_states(lines, symbols, builder)
        yield builder.template()


def read_networks(text: str, name: str) -> list[Template]:
    """Return the networks of AT&T text or of foma's own file, in order. Raises FileError."""
    number = 0

    def lines() -> Iterator[str]:
        nonlocal number
        for number, line in enumerate(StringIO(text, "\n"), 1):  # noqa: B007
            yield line.removesuffix("\n")

    try:
        templates = list((_read_foma if text.startswith(_FOMA) else _read_att)(lines()))
    except ValueError as error:
        raise FileError(f"{name}:{number}: {error}") from None
    if not templates:
        raise FileError(f"{name}: the file is cut short")
    return templates
