"""Xerox's flag diacritics. They are carried out as the lexicon is compiled, and then are gone."""

import re

from oefst.compiler.network import Network, Pair
from oefst.lookup.symbols import EPSILON

FLAG = re.compile(r"@(?:([PNURD])\.([^.@\s]+)\.([^.@\s]+)|([RDC])\.([^.@\s]+))@")

Settings = frozenset[tuple[str, str, bool]]
"""Each feature that is set, with its value, and whether that is the value or all but it."""


def is_flag(symbol: str) -> bool:
    return symbol[:1] == "@" and bool(FLAG.fullmatch(symbol))


def after_flag(flag: str, settings: Settings) -> Settings | None:
    """The settings after a flag, or None if it bars the way."""
    operator, feature, value = [*flag.strip("@").split("."), ""][:3]
    others = frozenset(setting for setting in settings if setting[0] != feature)
    _, current, is_positive = next(iter(settings - others), ("", "", True))
    fits = current == value if is_positive else current != value
    if operator in "PN":
        return others | {(feature, value, operator == "P")}
    if operator == "C":
        return others
    if operator == "U":
        return others | {(feature, value, True)} if not current or fits else None
    if operator == "R":
        return settings if current and (not value or (is_positive and fits)) else None
    return settings if not current or (value and not fits) else None


def eliminate_flags(network: Network[Pair]) -> Network[Pair]:
    """The same relation without flags. Each state is there once for each set of settings."""
    flags = {upper for upper, _, _ in network.labels() if is_flag(upper)}
    if not flags:
        return network
    nodes: list[tuple[int, Settings]] = [(0, frozenset())]
    numbers = {nodes[0]: 0}
    result: Network[Pair] = Network([], {})
    for number, (state, settings) in enumerate(nodes):
        arcs = []
        for label, target in network.arcs[state]:
            after = after_flag(label[0], settings) if label[0] in flags else settings
            if after is not None:
                if (target, after) not in numbers:
                    numbers[target, after] = len(nodes)
                    nodes.append((target, after))
                silent = (EPSILON, EPSILON, label[2])
                arcs.append((silent if label[0] in flags else label, numbers[target, after]))
        result.arcs.append(arcs)
        if state in network.finals:
            result.finals[number] = network.finals[state]
    return result
