"""Composing a few words with a rule, at a cost that does not depend on the rule's size.

The engines convert each rule whole before they start, which a handful of stems cannot repay.
"""

from collections.abc import Iterable

from oefst.compiler.cascade import Rule
from oefst.compiler.network import Network, Pair, optimise
from oefst.lookup.symbols import EPSILON


def compose_with_rule(network: Network[Pair], rule: Rule) -> Network[Pair]:
    # A node's flag says that the rule has just inserted, after which the network may not delete.
    # So each pair of strings keeps one path.
    nodes, numbers = [(0, 0, False)], {(0, 0, False): 0}
    result: Network[Pair] = Network([], {})
    for number, (state, at, has_inserted) in enumerate(nodes):
        moves = rule.arcs_by_input[at]
        onward = [
            ((EPSILON, written, cost), (state, to, True))
            for written, cost, to in moves.get(EPSILON, ())
        ]
        for (upper, lower, weight), target in network.arcs[state]:
            if lower:
                for written, cost, to in moves.get(lower, ()):
                    onward.append(((upper, written, weight + cost), (target, to, False)))
            elif not has_inserted:
                onward.append(((upper, lower, weight), (target, at, False)))
        for _, node in onward:
            if node not in numbers:
                numbers[node] = len(nodes)
                nodes.append(node)
        result.arcs.append([(label, numbers[node]) for label, node in onward])
        if state in network.finals and at in rule.network.finals:
            result.finals[number] = network.finals[state] + rule.network.finals[at]
    return result


def compose_few(lexicon: Network[Pair], rules: Iterable[Rule]) -> Network[Pair]:
    network = optimise(lexicon)
    for rule in rules:
        network = optimise(compose_with_rule(network, rule))
    return network
