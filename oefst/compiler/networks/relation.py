"""This module turns a compiled transducer back into a plain relation between analyses and words."""

from collections.abc import Sequence
from functools import cache

from oefst.compiler.networks.network import Network, Pair, optimise
from oefst.lookup.checks import BARRED, Check
from oefst.lookup.symbols import EPSILON, is_mark, is_member_mark, is_tag, is_variant_mark
from oefst.lookup.transducer import NOT_FINAL, Transducer


def relation_of(transducer: Transducer, variants: bool, levelled: bool = False) -> Network[Pair]:
    """Return the network of whole words, with the tags that lookup prints.

    No arc has more than one letter. A `levelled` word is spelt as lookup keys it.
    """
    uppers = transducer.upper_symbols
    barred = {s for s in uppers if is_member_mark(s) or (is_variant_mark(s) and not variants)}
    printed = {symbol: EPSILON if is_mark(symbol) else symbol for symbol in uppers}
    finals = {state: w for state, w in enumerate(transducer.final_weight) if w != NOT_FINAL}
    network: Network[Pair] = Network([[] for _ in range(transducer.state_count)], finals)
    for state in range(transducer.state_count):
        for label, target in transducer.arcs(state):
            if label.upper in barred or (label.filter and not variants):
                continue
            written = label.key if levelled else label.lower
            first, *rest = list(written) if (levelled or label.filter) and written else [written]
            for letter in reversed(rest):
                network.arcs.append([((EPSILON, letter, 0), target)])
                target = len(network.arcs) - 1
            network.arcs[state].append(((printed[label.upper], first, label.weight), target))
    return optimise(network)


def _flag_chains(check: Check, tag: str | None) -> list[list[str]]:
    """Return each sequence of flags by which a tag, or None for the word's end, passes a check.

    A feature named after the check holds its state, and is unset in state 0.
    """
    chains = []
    for state, moves in enumerate(check.moves):
        test = f"@R.{check.name}.{state}x@" if state else f"@D.{check.name}@"
        at_end = state if state in check.finals else BARRED
        to = moves.get(tag, state) if tag else at_end
        change = f"@P.{check.name}.{to}x@" if to else f"@C.{check.name}@"
        if to != BARRED:
            chains.append([test] if to == state else [test, change])
    return chains


def with_flags(network: Network[Pair], checks: Sequence[Check]) -> Network[Pair]:
    """Add the checks to a network as flag diacritics, which foma and HFST obey at lookup."""
    if not checks:
        return network
    arcs = [list(outgoing) for outgoing in network.arcs]

    def new_state(outgoing: list[tuple[Pair, int]]) -> int:
        arcs.append(outgoing)
        return len(arcs) - 1

    @cache
    def before(tag: str | None, target: int) -> int:
        """Return a state from which the tag's flags lead to the target."""
        for check in checks:
            can_bar_end = len(check.finals) < len(check.moves)
            is_concerned = any(tag in moves for moves in check.moves) if tag else can_bar_end
            if is_concerned:
                branches = []
                for first, *rest in _flag_chains(check, tag):
                    to = new_state([((rest[0], rest[0], 0), target)]) if rest else target
                    branches.append(((first, first, 0), to))
                target = new_state(branches)
        return target

    end = new_state([])
    for state, outgoing in enumerate(network.arcs):
        arcs[state] = [
            (label, before(label[0], to) if is_tag(label[0]) else to) for label, to in outgoing
        ]
        if state in network.finals:
            arcs[state].append(((EPSILON, EPSILON, network.finals[state]), before(None, end)))
    return optimise(Network(arcs, {end: 0}))
