"""A compiled transducer as a plain relation between analyses and words."""

from oefst.compiler.network import Network, Pair, optimise
from oefst.lookup.symbols import EPSILON, is_mark, is_member_mark, is_variant_mark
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
