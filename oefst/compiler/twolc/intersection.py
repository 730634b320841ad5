"""This module applies two-level rules all at once, as their lazily built intersection.

Only the states to which a lexicon leads are ever made, so the rules' whole product is not.
"""

import heapq
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from oefst.compiler.networks import calculus as c
from oefst.compiler.networks.flags import is_flag
from oefst.compiler.networks.network import Pair
from oefst.compiler.networks.rule import Rule
from oefst.compiler.sources.rule_files import Definition
from oefst.compiler.twolc.compilation import BOUNDARY, UNKNOWN, CompiledRules
from oefst.lookup.rewriting import Moves
from oefst.lookup.symbols import EPSILON

_DEAD = -1
_MAX_VISITS = 100_000  # where the search for a pairing gives up

_States = tuple[int, ...]


class Violation(NamedTuple):
    """A violation is a rule that a pairing of two strings breaks, and the pair it objects to."""

    rule: Definition
    pair: Pair

    def __str__(self) -> str:
        return f'"{self.rule.name}" blocks {pair_text(self.pair)}'


def pair_text(pair: Pair) -> str:
    return f"{pair[0] or 0}:{pair[1] or 0}"


class TwoLevelRules(Rule):
    """The two-level rules of one file make a single step of a cascade.

    Its `network` is only its alphabet, which allows any feasible pair.
    """

    def __init__(
        self,
        definitions: Sequence[Definition],
        compiled: CompiledRules,
        symbols: Collection[str],
        disabled: frozenset[str] = frozenset(),
    ) -> None:
        """Take the alphabet's definition first in `definitions`, and then those of the rules."""
        known = {symbol for pair in compiled.pairs for symbol in pair[:2]}
        strangers = c.identity_labels(sorted(set(symbols) - known - {EPSILON}))
        super().__init__(definitions[0], c.any_string([*compiled.pairs, *strangers]))
        self._definitions, self._compiled, self._symbols = definitions, compiled, symbols
        self._disabled = disabled
        # What the rules see of each pair: a flag or a diacritic that they do not name is unseen.
        self._seen: dict[Pair, Pair | None] = {pair: pair for pair in compiled.pairs}
        self._seen |= {pair: None if is_flag(pair[0]) else UNKNOWN for pair in strangers}
        self._seen |= {(symbol, EPSILON, 0): None for symbol in compiled.diacritics}
        self._by_input = defaultdict[str, list[Pair]](list)
        for pair in sorted(self._seen):
            self._by_input[pair[0]].append(pair)
        rules = zip(definitions[1:], compiled.automata, compiled.centres, strict=True)
        active = [rule for rule in rules if rule[0].name not in disabled]
        self.members = [definition for definition, _, _ in active]
        self._centres = [centres for _, _, centres in active]
        self._arcs = [[*map(dict, automaton.arcs), {}] for _, automaton, _ in active]
        self._finals = [automaton.finals for _, automaton, _ in active]
        self._states = [self._after((0,) * len(active), BOUNDARY)]
        self._numbers = {self._states[0]: 0}
        self._known_moves = cache(self._read)

    def without(self, *names: str) -> "TwoLevelRules":
        """Return the same rules with some switched off."""
        disabled = self._disabled.union(names)
        return TwoLevelRules(self._definitions, self._compiled, self._symbols, disabled)

    def _after(self, states: _States, pair: Pair | None) -> _States:
        """Return each rule's state after a pair. None is a pair that the rules do not see."""
        if pair is None:
            return states
        return tuple(
            [arcs[at].get(pair, _DEAD) for arcs, at in zip(self._arcs, states, strict=True)]
        )

    def _unsatisfied(self, states: _States) -> list[int]:
        """Return the numbers of the rules that do not let a word end here."""
        ends = zip(self._finals, self._after(states, BOUNDARY), strict=True)
        return [number for number, (finals, state) in enumerate(ends) if state not in finals]

    def _read(self, state: int, symbol: str) -> list[tuple[str, int, int]]:
        moves = []
        for pair in self._by_input.get(symbol, ()):
            after = self._after(self._states[state], self._seen[pair])
            if _DEAD not in after:
                number = self._numbers.setdefault(after, len(self._states))
                if number == len(self._states):
                    self._states.append(after)
                moves.append((pair[1], 0, number))
        return moves

    def moves(self, state: int, symbol: str) -> Moves:
        return self._known_moves(state, symbol)

    def final_weight(self, state: int) -> int | None:
        return None if self._unsatisfied(self._states[state]) else 0

    def _broken(self, pairs: Sequence[Pair]) -> list[int]:
        """Return the numbers of the rules that reject a string of pairs."""
        states = self._states[0]
        for pair in pairs:
            states = self._after(states, self._seen[pair])
        return self._unsatisfied(states)

    def pairing(
        self, lexical: Sequence[str], surface: str | None, spelt: Callable[[str], str] = str
    ) -> list[Pair] | None:
        """Return the pairs that spell both strings and break the fewest rules, if there are any.

        With no `surface`, any will do. `spelt` gives the letters that a surface symbol has in it.
        """
        queue: list[tuple[int, int, int, int, _States, tuple[Pair, ...]]]
        queue, seen = [(0, 0, 0, 0, self._states[0], ())], set[object]()
        while queue and len(seen) < _MAX_VISITS:
            _, changes, read, written, states, pairs = heapq.heappop(queue)
            if read > len(lexical):
                return list(pairs)
            if (read, written, states) in seen:
                continue
            seen.add((read, written, states))
            if read == len(lexical) and written == len(surface or ""):
                broken = len(self._unsatisfied(states))
                heapq.heappush(queue, (broken, changes, read + 1, 0, states, pairs))
            for symbol in (EPSILON, *lexical[read : read + 1]):
                for pair in self._by_input.get(symbol, ()):
                    letters = spelt(pair[1]) if surface is not None else ""
                    if (surface or "").startswith(letters, written):
                        after = self._after(states, self._seen[pair])
                        cost = after.count(_DEAD), changes + (pair[0] != pair[1])
                        place = read + bool(symbol), written + len(letters)
                        heapq.heappush(queue, (*cost, *place, after, (*pairs, pair)))
        return None

    def _repairs(self, pairs: Sequence[Pair]) -> Iterator[tuple[int, Pair, list[Pair]]]:
        """Yield each change of one pair: its place, the pair that it replaces, and the result."""
        for at, pair in enumerate(pairs):
            replacements = [[rival] for rival in self._by_input[pair[0]] if rival != pair]
            if not pair[0]:  # an insertion may also be left out
                replacements.append([])
            for new in replacements:
                yield at, pair, [*pairs[:at], *new, *pairs[at + 1 :]]
        for at in range(len(pairs) + 1):
            for inserted in self._by_input.get(EPSILON, ()):
                yield at, (EPSILON, EPSILON, 0), [*pairs[:at], inserted, *pairs[at:]]

    def violations(self, pairs: Sequence[Pair]) -> list[Violation]:
        """Return the rules that a string of pairs breaks, each with the pair that is at fault."""
        violations = []
        for number in self._broken(pairs):
            inputs = {pair[0] for pair in self._centres[number]}
            mended = (
                old
                for _, old, new in self._repairs(pairs)
                if old[0] in inputs and number not in self._broken(new)
            )
            in_centre = (pair for pair in pairs if pair[0] in inputs)
            suspects = [*mended, *in_centre, *pairs, (EPSILON, EPSILON, 0)]
            violations.append(Violation(self.members[number], suspects[0]))
        return violations

    def objection(
        self, lexical: Sequence[str], surface: str | None, spelt: Callable[[str], str] = str
    ) -> list[str]:
        """Return why a lexical string cannot have a surface form, or any. It is empty if it can."""
        if (pairs := self.pairing(lexical, surface, spelt)) is not None:
            return list(map(str, self.violations(pairs)))
        if lacking := [symbol for symbol in lexical if symbol not in self._by_input]:
            return [f"the alphabet has no pair for {lacking[0]}"]
        return [f"no pairs of the alphabet spell {''.join(lexical)} as {surface}"]

    def reasons(self, pairs: Sequence[Pair]) -> Iterator[tuple[Violation, Pair]]:
        """Yield, for each pair that a rule forces, what that rule blocks in its place."""
        told = set()
        for at, old, new in self._repairs(pairs):
            if not old[0] and len(new) >= len(pairs):  # it adds or changes an insertion
                continue
            for number in self._broken(new):
                rival = new[at] if len(new) == len(pairs) else (EPSILON, EPSILON, 0)
                is_restricted = old[0] != old[1] and rival in self._centres[number]
                if (old in self._centres[number] or is_restricted) and at not in told:
                    told.add(at)
                    yield Violation(self.members[number], rival), old
