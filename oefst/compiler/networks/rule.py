"""This module holds one compiled rule of a cascade, and applies it to a string."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from oefst.compiler.networks.flags import is_flag
from oefst.compiler.networks.network import Network, Pair
from oefst.compiler.sources.rule_files import Definition
from oefst.lookup.checks import BARRED, Check
from oefst.lookup.rewriting import Moves, rewrite
from oefst.lookup.symbols import is_tag


@dataclass(frozen=True, eq=False)
class Rule:
    """A rule is a definition with its network, whose wildcards are spelt out."""

    definition: Definition
    network: Network[Pair]

    @cached_property
    def arcs_by_input(self) -> Sequence[Mapping[str, Moves]]:
        index: list[dict[str, list[tuple[str, int, int]]]] = []
        for arcs in self.network.arcs:
            index.append(defaultdict(list))
            for (upper, lower, weight), target in arcs:
                index[-1][upper].append((lower, weight, target))
        return index

    def moves(self, state: int, symbol: str) -> Moves:
        """Return the arcs that read a symbol, or epsilon, at a state."""
        return self.arcs_by_input[state].get(symbol, ())

    def final_weight(self, state: int) -> int | None:
        return self.network.finals.get(state)

    @cached_property
    def triggers(self) -> frozenset[str]:
        """The tags that the rule removes or rewrites."""
        return frozenset(up for up, low, _ in self.network.labels() if up != low and is_tag(up))

    def as_check(self, symbols: Collection[str]) -> Check:
        """Return the rule as a check for lookup, which sees only the tags of a path."""
        tags = sorted(symbol for symbol in symbols if is_tag(symbol) and not is_flag(symbol))
        moves = []
        for state, arcs in enumerate(self.network.arcs):
            onward = {upper: to for (upper, _, _), to in arcs}
            targets = {tag: onward.get(tag, BARRED) for tag in tags}
            moves.append({tag: to for tag, to in targets.items() if to != state})
        return Check(self.definition.name, moves, sorted(self.network.finals))

    def apply(self, symbols: Sequence[str]) -> dict[tuple[str, ...], int]:
        """Return all that the rule makes of one string, with weights."""
        return rewrite(symbols, self.moves, self.final_weight)
