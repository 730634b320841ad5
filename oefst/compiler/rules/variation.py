"""This module composes the variation filters, all at once, with the standard forms.

The filters make one transducer, whose states are built as the composition reaches them. Such a
state knows which left contexts hold, which letters a rewriting has yet to swallow, and which right
contexts have yet to be seen. Contexts look past a boundary unless they name it. The same step
erases the boundaries, and gives each arc the key by which lookup reads it.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from oefst.compiler.networks.network import Network, Pair, minimal
from oefst.compiler.rules.filters import EDGE, Edit, Variation
from oefst.lookup.alphabet import Alphabet
from oefst.lookup.transducer import Label

_Match = tuple[int, int]  # a context, and a state of its network
_Demand = frozenset[_Match]  # met when any of its matches is complete


class _FilterState(NamedTuple):
    left: frozenset[_Match]
    swallowing: tuple[str, ...]
    right: int
    """The right context that starts when the swallowing ends."""
    demands: frozenset[_Demand]
    opener: str
    """The letter just written, if it may start a digraph."""


class _FilterMove(NamedTuple):
    lower: str
    weight: int
    filter: str
    key: str
    target: int


class Filters:
    """The filters make one lazy transducer. Its states are numbered from 0, the start."""

    def __init__(self, variation: Variation, alphabet: Alphabet) -> None:
        self._alphabet = alphabet
        self._boundaries, self.key_of = set(alphabet.boundaries), alphabet.letter_keys
        self.are_idle = not (variation.edits or alphabet.boundaries or alphabet.digraphs)
        """Whether every symbol is written as it stands, and has the same key wherever it is."""
        self._finals = [context.finals for context in variation.contexts]
        self._arcs = [
            [{up: to for (up, _, _), to in arcs} for arcs in c.arcs] for c in variation.contexts
        ]
        self._unnamed = [self._boundaries.difference(*arcs) for arcs in self._arcs]
        self._edits: dict[str, list[Edit]] = defaultdict(list)
        for edit in variation.edits:
            self._edits[edit.old[0]].append(edit)
        self._fresh = frozenset((edit.left, 0) for edit in variation.edits)
        self._after = cache(self._read)
        self.moves = cache(self._moves)
        self.may_end = cache(self._may_end)
        self._states: list[_FilterState] = []
        self._numbers: dict[_FilterState, int] = {}
        self._number(
            _FilterState(self._after(self._fresh, EDGE) | self._fresh, (), 0, frozenset(), "")
        )

    def _number(self, state: _FilterState) -> int:
        if state not in self._numbers:
            self._numbers[state] = len(self._states)
            self._states.append(state)
        return self._numbers[state]

    def _read(self, matches: frozenset[_Match], symbol: str) -> frozenset[_Match]:
        """Advance each match of a context by a symbol, or past a boundary that it does not name."""
        onward = {(c, to) for c, at in matches if (to := self._arcs[c][at].get(symbol)) is not None}
        return frozenset(onward | {(c, at) for c, at in matches if symbol in self._unnamed[c]})

    def _is_met(self, demand: _Demand) -> bool:
        return any(state in self._finals[context] for context, state in demand)

    def _edits_at(self, state: _FilterState, letter: str) -> Iterator[Edit]:
        held = {context for context, at in state.left if at in self._finals[context]}
        return (edit for edit in self._edits.get(letter, ()) if edit.left in held)

    def _moves(self, number: int, symbol: str) -> list[_FilterMove]:
        """Return the ways to write the next symbol of the standard form."""
        state, letter = self._states[number], symbol.lower()
        demands = [self._after(demand, letter) for demand in state.demands]
        if not all(demands):
            return []
        left = self._after(state.left, letter) | self._fresh

        def move(
            lower: str, weight: int, name: str, rest: tuple[str, ...], right: int | None
        ) -> _FilterMove:
            starting = [frozenset({(right, 0)})] if right is not None and not rest else []
            unmet = frozenset(demand for demand in demands + starting if not self._is_met(demand))
            key, opener = self._alphabet.continue_key(self.key_of(lower), state.opener)
            target = _FilterState(left, rest, (right or 0) if rest else 0, unmet, opener)
            return _FilterMove(lower, weight, name, key, self._number(target))

        if state.swallowing[:1] == (letter,):
            return [move("", 0, "", state.swallowing[1:], state.right)]
        if symbol in self._boundaries:
            return [move("", 0, "", state.swallowing, state.right if state.swallowing else None)]
        if state.swallowing:
            return []
        moves = [move(symbol, 0, "", (), None)]
        for edit in self._edits_at(state, letter):
            new = edit.new if symbol == letter else edit.new.capitalize()
            moves.append(move(new, edit.weight, edit.filter, edit.old[1:], edit.right))
        return moves

    def _may_end(self, number: int) -> bool:
        state = self._states[number]
        at_edge = (self._after(demand, EDGE) for demand in state.demands)
        return not state.swallowing and all(map(self._is_met, at_edge))

    def spellings(self, symbols: Sequence[str]) -> set[str]:
        """Return every way to write one standard form."""
        ways = {(0, "")}
        for symbol in symbols:
            ways = {(m.target, text + m.lower) for at, text in ways for m in self.moves(at, symbol)}
        return {text for at, text in ways if self.may_end(at)}

    def places(self, symbols: Sequence[str]) -> list[str]:
        """Return a filter's name for each place in a standard form at which it could apply."""
        ways: set[tuple[int, str, int]] = {(0, "", 0)}
        for place, symbol in enumerate(symbols):
            ways = {
                (move.target, name or move.filter, place if move.filter else start)
                for at, name, start in ways
                for move in self.moves(at, symbol)
                if not (name and move.filter)
            }
        return [name for name, _ in {(n, start) for at, n, start in ways if n and self.may_end(at)}]


def compose_variation(standard: Network[Pair], filters: Filters) -> Network[Label]:
    """Return the network of every spelling of every standard form."""
    if filters.are_idle:
        labels = {x: Label(*x, x[1], "", filters.key_of(x[1])) for x in standard.labels()}
        arcs = [[(labels[pair], to) for pair, to in state] for state in standard.arcs]
        return Network(arcs, standard.finals)
    following = [_next_symbols(standard, state) for state in range(len(standard.arcs))]

    @cache
    def may_go_on(at: int, symbols: frozenset[str]) -> bool:
        return any(
            filters.moves(at, symbol) if symbol else filters.may_end(at) for symbol in symbols
        )

    @cache
    def labelled(at: int, pair: Pair) -> list[tuple[Label, int]]:
        upper, symbol, weight = pair
        moves = filters.moves(at, symbol) if symbol else [_FilterMove("", 0, "", "", at)]
        return [
            (Label(upper, m.lower, weight + m.weight, symbol, m.filter, m.key), m.target)
            for m in moves
        ]

    result: Network[Label] = Network([], {})
    pairs = [(0, 0)]
    numbers = {pairs[0]: 0}
    for number, (state, at) in enumerate(pairs):
        leaving = []
        for pair, target in standard.arcs[state]:
            for label, after in labelled(at, pair):
                if (target, after) not in numbers:
                    if not may_go_on(after, following[target]):
                        continue
                    numbers[target, after] = len(pairs)
                    pairs.append((target, after))
                leaving.append((label, numbers[target, after]))
        result.arcs.append(leaving)
        if state in standard.finals and filters.may_end(at):
            result.finals[number] = standard.finals[state]
    return minimal(result)


def _next_symbols(network: Network[Pair], start: int) -> frozenset[str]:
    """Return the lower symbols that can come first after a state, with "" for the word's end."""
    symbols, pending, seen = set(), [start], {start}
    while pending:
        state = pending.pop()
        if state in network.finals:
            symbols.add("")
        for (_, lower, _), target in network.arcs[state]:
            if lower:
                symbols.add(lower)
            elif target not in seen:
                seen.add(target)
                pending.append(target)
    return frozenset(symbols)
