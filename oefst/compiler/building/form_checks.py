"""This module checks that there are standard forms, with no trigger left, and weighs them."""

from collections import deque
from collections.abc import Callable, Collection, Iterator, Sequence

from oefst.compiler.networks.flags import is_flag
from oefst.compiler.networks.lexicon import END, ROOT, ComputedLexicon, LexcEntry, Lexicon
from oefst.compiler.networks.network import Network, Pair, has_loop
from oefst.compiler.networks.rule import Rule
from oefst.errors import Problem
from oefst.lookup.storage import UNBOUNDED
from oefst.lookup.symbols import is_tag, is_variant_mark
from oefst.lookup.transducer import WEIGHT_SCALE


def _is_trigger(symbol: str, lexicon: Lexicon, uppers: Collection[str]) -> bool:
    """Tell whether a symbol is meant only for rules. A lemma's sign, such as `-`, is not."""
    is_sign = symbol in lexicon.symbols and not symbol[0].isalpha() and symbol not in uppers
    return is_tag(symbol) or symbol == "^" or is_sign


def _shortest_path(network: Network[Pair], wanted: Callable[[Pair], bool]) -> list[Pair]:
    """Return the labels of the shortest complete path that has a wanted arc."""
    # Each node is a state and whether such an arc has been met, with the step that led to it.
    came_from: dict[tuple[int, bool], tuple[tuple[int, bool], Pair] | None] = {(0, False): None}
    queue, arcs, finals = list(came_from), network.arcs, network.finals
    for node in queue:
        if node[1] and node[0] in finals:
            path = []
            while step := came_from[node]:
                node, label = step
                path.append(label)
            return path[::-1]
        for label, target in arcs[node[0]]:
            if (after := (target, node[1] or wanted(label))) not in came_from:
                came_from[after] = node, label
                queue.append(after)
    return []


def _entry_behind(lexicon: Lexicon, upper: Sequence[str], trigger: str) -> LexcEntry | None:
    """Return the entry that writes `trigger` on a walk through the lexicon that spells `upper`."""
    pending: list[tuple[str, int, LexcEntry | None]] = [(ROOT, 0, None)]
    seen = set(pending)
    while pending:
        name, done, writer = pending.pop()
        if name == END and done == len(upper) and writer:
            return writer
        for entry in lexicon.classes.get(name, ()):
            symbols = [symbol for symbol in entry.upper if symbol and not is_flag(symbol)]
            end = done + len(symbols)
            after = (entry.continuation, end, entry if trigger in entry.lower else writer)
            if symbols == upper[done:end] and after not in seen:
                seen.add(after)
                pending.append(after)
    return None


def heaviest_standard(network: Network[Pair]) -> float:
    """Return the highest weight of a form that is not marked as a variant."""
    if has_loop(network):
        return UNBOUNDED
    weights, pending = {0: 0}, deque([0])
    while pending:
        state = pending.popleft()
        for (upper, _, weight), target in network.arcs[state]:
            if weights[state] + weight > weights.get(target, -1) and not is_variant_mark(upper):
                weights[target] = weights[state] + weight
                pending.append(target)
    totals = (weights[state] + final for state, final in network.finals.items() if state in weights)
    return max(totals, default=0) / WEIGHT_SCALE


def check_surface(
    network: Network[Pair], lexicon: Lexicon, rules: Sequence[Rule], boundaries: frozenset[str]
) -> Iterator[Problem]:
    """Yield a problem if the grammar has no words, and one for each trigger left in a form."""
    if not network.finals:
        cause = f"the grammar has no words: no path reaches {END}, or the rules reject them all"
        yield Problem(lexicon.places[ROOT], cause)
    labels = network.labels()
    uppers, lowers = {up for up, _, _ in labels}, {low for _, low, _ in labels} - boundaries
    for trigger in sorted(low for low in lowers if _is_trigger(low, lexicon, uppers)):
        path = _shortest_path(network, lambda label: label[1] == trigger)  # noqa: B023
        upper = [up for up, _, _ in path if up]
        is_computed = isinstance(lexicon, ComputedLexicon)
        entry = None if is_computed else _entry_behind(lexicon, upper, trigger)
        writers = (
            rule.definition.place
            for rule in rules
            if any(up != low == trigger for up, low, _ in rule.network.labels())
        )
        place = entry.place if entry else next(writers, lexicon.places[ROOT])
        pair = f"{''.join(upper)} gives {''.join(low for _, low, _ in path)}"
        cause = f"{trigger} reaches the surface ({pair}); a rule must remove it"
        yield Problem(place, cause, "symbol on the surface")
