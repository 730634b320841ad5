"""A compiled transducer as a plain relation between analyses and words."""

from collections.abc import Sequence
from functools import cache

from oefst.compiler.networks.network import Network, Pair, optimise
from oefst.lookup.checks import BARRED, Check
from oefst.lookup.symbols import EPSILON, is_mark, is_member_mark, is_tag, is_variant_mark
from oefst.lookup.transducer import NOT_FINAL, Transducer


def relation_of(transducer: Transducer, variants: bool, levelled: bool = False) -> Network[Pair]:
    """The whole words, with the tags that lookup prints, and no more than one letter on an arc.

    A `levelled` word is spelt as lookup keys it.
    """
    barred = {
        s
        for s in transducer.upper_symbols
        if is_member_mark(s) or (is_variant_mark(s) and not variants)
    }
    printed = {
        symbol: EPSILON if is_mark(symbol) else symbol for symbol in transducer.upper_symbols
    }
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
    """The ways for a tag, or the word's end, to pass a check whose state a feature holds."""
    chains = []
    for state, moves in enumerate(check.moves):
        test = f"@R.{check.name}.{state}x@" if state else f"@D.{check.name}@"
        to = moves.get(tag, state) if tag else state if state in check.finals else BARRED
        change = f"@P.{check.name}.{to}x@" if to else f"@C.{check.name}@"
        chains += [[test, *[change] * (to != state)]] * (to != BARRED)
    return chains


def with_flags(network: Network[Pair], checks: Sequence[Check]) -> Network[Pair]:
    """With the checks as flag diacritics, which foma and HFST obey as they look a word up."""
    if not checks:
        return network
    arcs = [list(own) for own in network.arcs]

    def new_state(own: list[tuple[Pair, int]]) -> int:
        arcs.append(own)
        return len(arcs) - 1

    @cache
    def before(tag: str | None, target: int) -> int:
        """A state from which the tag's flags lead to the target."""
        for check in checks:
            if (
                any(tag in moves for moves in check.moves)
                if tag
                else len(check.finals) < len(check.moves)
            ):
                ways = []
                for first, *rest in _flag_chains(check, tag):
                    to = new_state([((rest[0], rest[0], 0), target)]) if rest else target
                    ways.append(((first, first, 0), to))
                target = new_state(ways)
        return target

    end = new_state([])
    for state, own in enumerate(network.arcs):
        arcs[state] = [(x, before(x[0], to) if is_tag(x[0]) else to) for x, to in own]
        if state in network.finals:
            arcs[state].append(((EPSILON, EPSILON, network.finals[state]), before(None, end)))
    return optimise(Network(arcs, {end: 0}))
