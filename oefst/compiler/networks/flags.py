"""This module interprets Xerox's flag diacritics, and eliminates them so that lookup meets none."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import cache

from oefst.compiler.networks.network import Network, Pair, optimise
from oefst.errors import GrammarError, Place, Problem
from oefst.lookup.symbols import EPSILON

FLAG = re.compile(r"@(?:([PNURD])\.([^.@\s]+)\.([^.@\s]+)|([RDC])\.([^.@\s]+))@")
# The limit on states and arcs together, which take some 400 bytes each at the peak of a build
_LARGEST = 4_000_000
_SETTINGS_SIZE = 12  # one cached `Settings` counts as so many states

Settings = frozenset[tuple[str, str, bool]]
"""Each feature that is set, with its value, and whether that is the value or all but it."""


def is_flag(symbol: str) -> bool:
    return symbol[:1] == "@" and bool(FLAG.fullmatch(symbol))


def after_flag(flag: str, settings: Settings) -> Settings | None:
    """Return the settings after a flag, or None if the flag fails."""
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


def obeys_flags(symbols: Iterable[str]) -> bool:
    """Tell whether every flag in a string succeeds."""
    settings: Settings | None = frozenset()
    for flag in filter(is_flag, symbols):
        settings = None if settings is None else after_flag(flag, settings)
    return settings is not None


def feature_of(flag: str) -> str:
    return flag.strip("@").split(".")[1]


def _still_tested(network: Network[Pair], bits: dict[str, int]) -> list[int]:
    """Return each state's mask of the features that a path from it tests before setting them."""
    sources: list[list[tuple[int, int, int]]] = [[] for _ in network.arcs]
    for state, arcs in enumerate(network.arcs):
        for (symbol, _, _), target in arcs:
            bit = bits[feature_of(symbol)] if is_flag(symbol) else 0
            sources[target].append((state, 0, bit) if symbol[1:2] in "PNC" else (state, bit, 0))
    tested, pending = [0] * len(sources), set(range(len(sources)))
    while pending:
        target = pending.pop()
        for source, tests, sets in sources[target]:
            live = (tested[target] & ~sets) | tests
            if live & ~tested[source]:
                tested[source] |= live
                pending.add(source)
    return tested


def too_many_states(features: list[str]) -> str:
    """Return the cause that is given when flags make a network too large."""
    return (
        f"the flags make too many states: {len(features)} features are set independently and "
        f"tested later ({', '.join(features[:30])}); test them sooner, clear them with @C, "
        "or merge some into one feature"
    )


def _size_error(nodes: list[tuple[int, Settings]], place: Place) -> GrammarError:
    """Return an error that names the features of the state that was copied most often."""
    ((worst, _),) = Counter(state for state, _ in nodes).most_common(1)
    features = sorted(
        {name for state, settings in nodes if state == worst for name, _, _ in settings}
    )
    return GrammarError([Problem(place, too_many_states(features))])


def eliminate_flags(network: Network[Pair], place: Place) -> Network[Pair]:
    """Return the same relation without flags. Raises GrammarError, at `place`, if it is too large.

    A state is copied once for each setting of the features that can still be tested after it.
    """
    flags = {upper for upper, _, _ in network.labels() if is_flag(upper)}
    if not flags:
        return network
    network = optimise(network)
    bits = {name: 1 << n for n, name in enumerate(sorted(set(map(feature_of, flags))))}
    tested, step = _still_tested(network, bits), cache(after_flag)

    @cache
    def remembered(settings: Settings, mask: int) -> Settings:
        return frozenset(setting for setting in settings if bits[setting[0]] & mask)

    nodes: list[tuple[int, Settings]] = [(0, frozenset())]
    numbers, size = {nodes[0]: 0}, 0
    result: Network[Pair] = Network([], {})
    for number, (state, settings) in enumerate(nodes):
        arcs = []
        for label, target in network.arcs[state]:
            after = step(label[0], settings) if label[0] in flags else settings
            if after is not None:
                if (node := (target, remembered(after, tested[target]))) not in numbers:
                    numbers[node] = len(nodes)
                    nodes.append(node)
                epsilon = (EPSILON, EPSILON, label[2])
                arcs.append((epsilon if label[0] in flags else label, numbers[node]))
        result.arcs.append(arcs)
        if state in network.finals:
            result.finals[number] = network.finals[state]
        size += len(arcs)
        if size + len(nodes) + _SETTINGS_SIZE * remembered.cache_info().currsize > _LARGEST:
            raise _size_error(nodes, place)
    return result
