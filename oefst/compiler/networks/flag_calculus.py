"""These operations treat flag diacritics as symbols, which they are until a script ends."""

from collections import defaultdict
from collections.abc import Collection
from itertools import zip_longest

from oefst.compiler.networks import calculus as c
from oefst.compiler.networks.calculus import Net
from oefst.compiler.networks.engines import choose_engine
from oefst.compiler.networks.entry_info import weight_of
from oefst.compiler.networks.flags import (
    Settings,
    after_flag,
    eliminate_flags,
    feature_of,
    is_flag,
    too_many_states,
)
from oefst.compiler.networks.lexicon import END, ROOT, ComputedLexicon, Lexicon
from oefst.compiler.networks.network import Network, Pair
from oefst.errors import GrammarError, Place, Problem
from oefst.lookup.symbols import EPSILON

_MAX_ARCS = 12_000_000  # which take some 8 GB by the end of a build


def _flags_of(network: Net, is_upper: bool) -> set[str]:
    return set(filter(is_flag, {label[0] if is_upper else label[1] for label in network.labels()}))


def _is_one_sided(label: Pair) -> bool:
    return label[0] != label[1] and (is_flag(label[0]) or is_flag(label[1]))


def lexicon_with_flags(lexicon: Lexicon) -> Net:
    """Return a lexicon as foma's `read lexc` builds it, which pairs symbols from the left."""
    if isinstance(lexicon, ComputedLexicon):
        return lexicon.network
    starts = {name: n for n, name in enumerate(dict.fromkeys([ROOT, END, *lexicon.classes]))}
    trie: list[dict[Pair, int]] = [{} for _ in starts]
    links: list[tuple[int, int, int]] = []
    for name, entries in lexicon.classes.items():
        for entry in (entry for entry in entries if entry.continuation in starts):
            state = starts[name]
            for up, low in zip_longest(entry.upper, entry.lower, fillvalue=EPSILON):
                state = trie[state].setdefault((up, low, 0), len(trie))
                if state == len(trie):
                    trie.append({})
            links.append((state, weight_of(entry), starts[entry.continuation]))
    arcs = [list(children.items()) for children in trie]
    for state, weight, target in links:
        arcs[state].append(((EPSILON, EPSILON, weight), target))
    return c.optimise(Network(arcs, {starts[END]: 0}))


def two_sided(network: Net) -> Net:
    """Return a network with each flag on both sides of an arc of its own, the upper one first."""
    if not any(map(_is_one_sided, network.labels())):
        return network
    arcs = [[arc for arc in outgoing if not _is_one_sided(arc[0])] for outgoing in network.arcs]
    for state, outgoing in enumerate(network.arcs):
        for (up, low, weight), target in (arc for arc in outgoing if _is_one_sided(arc[0])):
            first = (up, up if is_flag(up) else EPSILON, weight)
            arcs[state].append((first, len(arcs)))
            arcs.append([((low if is_flag(low) else EPSILON, low, 0), target)])
    return c.optimise(Network(arcs, network.finals))


def passing_flags(rule: Net, flags: Collection[str], prefix: str = "") -> Net:
    """Return a rule that lets flags by as if they were not there, as under `flag-is-epsilon`.

    As in foma, a flag comes before what the rule inserts at its place. On the upper side,
    `prefix` comes before its name.
    """
    if not flags:
        return rule
    size = len(rule.arcs)  # each state has a twin, at which the rule has just inserted
    arcs = [
        [(label, to if label[0] else to + size) for label, to in outgoing] for outgoing in rule.arcs
    ]
    loops = [(prefix + flag, flag, 0) for flag in sorted(flags)]
    looped = [outgoing + [(label, state) for label in loops] for state, outgoing in enumerate(arcs)]
    finals = rule.finals | {state + size: weight for state, weight in rule.finals.items()}
    return c.optimise(Network(looped + arcs, finals))


def composition_past_flags(first: Net, second: Net) -> Net:
    """Compose two networks, in each of which the flags that face the other go by unseen."""
    ours, theirs = _flags_of(first, is_upper=False), _flags_of(second, is_upper=True)
    if not (ours and theirs):
        first = c.inverse(passing_flags(c.inverse(first), theirs)) if theirs else first
        return c.composition(first, passing_flags(second, ours))
    # The two sets are kept apart, or their loops would meet and make flags from nothing.
    first = c.renamed(first, {}, {flag: f"\0{flag}" for flag in ours})
    second = passing_flags(second, ours, "\0")
    return c.composition(c.inverse(passing_flags(c.inverse(first), theirs)), second)


def _flag_acceptor(flags: Collection[str], symbols: Collection[str]) -> Net:
    """Return the strings in which the flags of one feature all succeed."""
    states: list[Settings] = [frozenset()]
    arcs, others = [], c.identity_labels(sorted(set(symbols).difference(flags)))
    for state, settings in enumerate(states):
        arcs.append([(label, state) for label in others])
        for flag in sorted(flags):
            if (after := after_flag(flag, settings)) is not None:
                if after not in states:
                    states.append(after)
                arcs[-1].append(((flag, flag, 0), states.index(after)))
    return Network(arcs, dict.fromkeys(range(len(states)), 0))


def without_flags(network: Net, place: Place, feature: str | None = None) -> Net:
    """Eliminate the flags of one feature, or of all, on each side. Raises GrammarError."""
    symbols, by_feature = c.symbols_of(network), defaultdict[str, set[str]](set)
    for flag in filter(is_flag, symbols):
        by_feature[feature_of(flag)].add(flag)
    is_two_sided = not any(map(_is_one_sided, network.labels()))
    if by_feature and is_two_sided and feature is None and choose_engine() == "pyfoma":
        return c.optimise(eliminate_flags(network, place))  # one pass is quicker in Python
    for name in sorted(by_feature, key=lambda name: (len(by_feature[name]), name)):
        if feature in (None, name):
            acceptor = _flag_acceptor(by_feature[name], symbols)
            if not is_two_sided:
                network = c.composition(acceptor, network)
            network = c.composition(network, acceptor)
            erased = dict.fromkeys(by_feature[name], EPSILON)
            network = c.renamed(network, erased, erased)
            if c.size(network) > _MAX_ARCS:
                raise GrammarError([Problem(place, too_many_states(sorted(by_feature)))])
    return network
