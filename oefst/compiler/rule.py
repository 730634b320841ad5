"""A compiled step of a cascade, and applying it to one string."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from oefst.compiler.flags import is_flag
from oefst.compiler.network import Network, Pair
from oefst.compiler.rules import Definition
from oefst.lookup.checks import BARRED, Check
from oefst.lookup.symbols import EPSILON, is_tag

Moves = Sequence[tuple[str, int, int]]
"""For each arc: what it writes, its weight and its target."""

_MOST_OUTPUTS = 5_000


@dataclass(frozen=True, eq=False)
class Rule:
    """A rule's definition with its network, whose wildcards are spelt out."""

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
        """Return the arcs that read a symbol, or nothing, at a state."""
        return self.arcs_by_input[state].get(symbol, ())

    def final_weight(self, state: int) -> int | None:
        return self.network.finals.get(state)

    @cached_property
    def triggers(self) -> frozenset[str]:
        """Those that it removes."""
        return frozenset(up for up, low, _ in self.network.labels() if up != low and is_tag(up))

    def as_check(self, symbols: Collection[str]) -> Check:
        """What it does with tags, which are all that a check is shown."""
        tags = sorted(symbol for symbol in symbols if is_tag(symbol) and not is_flag(symbol))
        moves = []
        for state, arcs in enumerate(self.network.arcs):
            onward = {upper: to for (upper, _, _), to in arcs}
            moves.append({x: to for x in tags if (to := onward.get(x, BARRED)) != state})
        return Check(self.definition.name, moves, sorted(self.network.finals))

    def apply(self, symbols: Sequence[str]) -> dict[tuple[str, ...], int]:
        """All that it makes of one string, with weights. A loop that reads nothing is not taken."""
        outputs: dict[tuple[str, ...], int] = {}
        pending: list[tuple[int, int, tuple[str, ...], int, tuple[int, ...]]] = [
            (0, 0, (), 0, (0,))
        ]
        for _ in range(_MOST_OUTPUTS * (len(symbols) + 1)):
            if not pending:
                break
            state, done, output, weight, passed = pending.pop()
            if done < len(symbols):
                for written, cost, to in self.moves(state, symbols[done]):
                    longer = (*output, written) if written else output
                    pending.append((to, done + 1, longer, weight + cost, (to,)))
            elif (final := self.final_weight(state)) is not None:
                total = weight + final
                outputs[output] = min(total, outputs.get(output, total))
            for written, cost, to in self.moves(state, EPSILON):
                if to not in passed:
                    longer = (*output, written) if written else output
                    pending.append((to, done, longer, weight + cost, (*passed, to)))
        return outputs
