"""This module composes a lexicon with the steps of a cascade."""

from collections.abc import Iterable
from functools import reduce

from oefst.compiler.networks import calculus
from oefst.compiler.networks.network import Network, Pair
from oefst.compiler.networks.rule import Rule
from oefst.compiler.twolc.intersection import TwoLevelRules
from oefst.lookup.symbols import EPSILON


def _compose_lazily(network: Network[Pair], rule: Rule) -> Network[Pair]:
    """Compose at a cost that does not depend on the rule's size, by asking for its arcs."""
    # A node's flag says that the rule has just inserted, after which the network may not delete.
    # So each pair of strings keeps one path.
    nodes, numbers = [(0, 0, False)], {(0, 0, False): 0}
    result: Network[Pair] = Network([], {})
    arcs, finals = network.arcs, network.finals
    for number, (state, rule_state, has_inserted) in enumerate(nodes):
        onward = [
            ((EPSILON, written, cost), (state, to, True))
            for written, cost, to in rule.moves(rule_state, EPSILON)
        ]
        for (upper, lower, weight), target in arcs[state]:
            if lower:
                for written, cost, to in rule.moves(rule_state, lower):
                    onward.append(((upper, written, weight + cost), (target, to, False)))
            elif not has_inserted:
                onward.append(((upper, lower, weight), (target, rule_state, False)))
        for _, node in onward:
            if node not in numbers:
                numbers[node] = len(nodes)
                nodes.append(node)
        result.arcs.append([(label, numbers[node]) for label, node in onward])
        if state in finals and (final := rule.final_weight(rule_state)) is not None:
            result.finals[number] = finals[state] + final
    return calculus.optimise(result)


def compose(network: Network[Pair], rule: Rule) -> Network[Pair]:
    """Compose a whole lexicon with one step."""
    if isinstance(rule, TwoLevelRules):
        return _compose_lazily(network, rule)
    return calculus.composition(network, rule.network)


def compose_small_lexicon(lexicon: Network[Pair], rules: Iterable[Rule]) -> Network[Pair]:
    """Compose a few words with the rules lazily, as an engine would cost more than it saves."""
    return reduce(_compose_lazily, rules, calculus.optimise(lexicon))
