"""This module finds the entries that can give one word, straight from the sources.

The lexicon, the rules and the filters are walked together, and the word's letters cut the walk
short. A transducer of those few entries then reads the word as the whole one would.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache

from oefst.compiler.networks.flags import is_flag
from oefst.compiler.networks.lexicon import END, ROOT, LexcEntry, Lexicon
from oefst.compiler.networks.rule import Rule
from oefst.compiler.reading.grammar import Grammar
from oefst.compiler.rules.cascade import Cascade
from oefst.compiler.rules.variation import Filters
from oefst.lookup.symbols import EPSILON
from oefst.lookup.transducer import WEIGHT_SCALE

_MAX_INSERTION = 20

_Written = tuple[str, ...]
_Point = tuple[int, int, int]
"""A state of the rules, a state of the filters, and how much of the word has been written."""
_Frontier = dict[_Point, int]
"""The points that a walk has reached, each with its lowest cost."""


class _RuleChain:
    """A chain composes rules lazily, without weights: the first rule with a chain of the rest."""

    def __init__(self, rules: Sequence[Rule]) -> None:
        self._rule = rules[0] if rules else None
        self._rest = _RuleChain(rules[1:]) if rules else None
        self._states: list[tuple[int, int]] = []
        self._numbers: dict[tuple[int, int], int] = {}
        self.read, self.is_final = cache(self._read), cache(self._is_final)
        self._inserting = cache(self._insertions)
        self.starts: set[tuple[int, _Written]] = {(0, ())}
        if self._rest:
            self.starts = {
                (to, first + more)
                for rest_state, first in self._rest.starts
                for to, more in self._onward(EPSILON, 0, rest_state)
            }

    def _insertions(self, state: int) -> list[tuple[int, _Written]]:
        """Return where the first rule can go on epsilon, and what it writes. It takes no loop."""
        assert self._rule
        paths: list[tuple[int, _Written, tuple[int, ...]]] = [(state, (), (state,))]
        for at, written, passed in paths:
            for symbol, _, to in self._rule.moves(at, EPSILON):
                if to not in passed and len(passed) < _MAX_INSERTION:
                    paths.append((to, (*written, symbol), (*passed, to)))
        return [(at, written) for at, written, _ in paths]

    def _onward(self, first: str, state: int, rest_state: int) -> Iterator[tuple[int, _Written]]:
        """Yield each state and output after the first rule writes `first` and reaches `state`."""
        assert self._rest
        for at, inserted in self._inserting(state):
            paths: set[tuple[int, _Written]] = {(rest_state, ())}
            for symbol in filter(None, (first, *inserted)):
                paths = {
                    (to, old + new)
                    for source, old in paths
                    for to, new in self._rest.read(source, symbol)
                }
            for to, written in paths:
                if (at, to) not in self._numbers:
                    self._numbers[at, to] = len(self._states)
                    self._states.append((at, to))
                yield self._numbers[at, to], written

    def _read(self, state: int, symbol: str) -> set[tuple[int, _Written]]:
        """Return each state that the chain reaches by reading a symbol, with what it writes."""
        if not self._rule:
            return {(0, (symbol,))}
        rule_state, rest_state = self._states[state]
        arcs = self._rule.moves(rule_state, symbol)
        return {step for written, _, to in arcs for step in self._onward(written, to, rest_state)}

    def _is_final(self, state: int) -> bool:
        if not self._rule or not self._rest:
            return True
        rule_state, rest_state = self._states[state]
        return self._rule.final_weight(rule_state) is not None and self._rest.is_final(rest_state)


class _Branch:
    """A branch is a node in a trie of entries by their lower sides. It is split on first use."""

    def __init__(self, entries: list[tuple[_Written, LexcEntry]], depth: int) -> None:
        self.ended = [entry for lower, entry in entries if len(lower) == depth]
        self._depth, self._branches = depth, dict[str, "_Branch"]()
        self.longer: dict[str, list[tuple[_Written, LexcEntry]]] = defaultdict(list)
        for lower, entry in entries:
            if len(lower) > depth:
                self.longer[lower[depth]].append((lower, entry))

    def after(self, symbol: str) -> "_Branch":
        if symbol not in self._branches:
            self._branches[symbol] = _Branch(self.longer[symbol], self._depth + 1)
        return self._branches[symbol]


class WordSearch:
    """The search cuts a grammar's lexicon down to the entries that one word needs."""

    def __init__(self, grammar: Grammar, cascade: Cascade) -> None:
        self._grammar, self._chain = grammar, _RuleChain(cascade.rules)
        self._filters = Filters(cascade.variation, grammar.alphabet)
        self._unseen = {EPSILON, *filter(is_flag, grammar.lexicon.symbols - cascade.symbols)}
        self._root = cache(self._trie_of)

    def _trie_of(self, name: str) -> _Branch:
        unseen, entries = self._unseen, self._grammar.lexicon.classes.get(name, ())
        lowers = (
            x.lower if unseen.isdisjoint(x.lower) else tuple(s for s in x.lower if s not in unseen)
            for x in entries
        )
        return _Branch(list(zip(lowers, entries, strict=True)), 0)

    def lexicon_for(self, word: str) -> Lexicon:
        """Return the entries that can give a word. Flags and requirements are yet to be applied."""
        key = self._grammar.alphabet.key(word)
        max_cost = round(self._grammar.tagset.settings.readings.odd_spelling * WEIGHT_SCALE)

        @cache
        def spelt(at: int, done: int, written: _Written) -> list[tuple[int, int, int]]:
            """Return the filter state, end and cost of each way to spell `written` from `done`."""
            if not written:
                return [(at, done, 0)]
            if is_flag(written[0]):
                return spelt(at, done, written[1:])
            return [
                (to, end, move.weight + cost)
                for move in self._filters.moves(at, written[0])
                if key.startswith(move.key, done)
                for to, end, cost in spelt(move.target, done + len(move.key), written[1:])
            ]

        @cache
        def steps(point: _Point, symbol: str) -> list[tuple[_Point, int]]:
            outputs = self._chain.read(point[0], symbol) if symbol else self._chain.starts
            return [
                ((to, at, done), cost)
                for to, written in outputs
                for at, done, cost in spelt(*point[1:], written)
            ]

        def advanced(frontier: _Frontier, symbol: str) -> _Frontier:
            onward: _Frontier = {}
            for point, spent in frontier.items():
                for after, cost in steps(point, symbol):
                    if spent + cost < onward.get(after, max_cost + 1):
                        onward[after] = spent + cost
            return onward

        def passed(name: str, frontier: _Frontier) -> Iterator[tuple[LexcEntry, _Frontier]]:
            """Yield each entry of a class that can follow a frontier, with the next frontier."""
            pending = [(self._root(name), frontier)]
            while pending:
                branch, points = pending.pop()
                yield from ((entry, points) for entry in branch.ended)
                for symbol in branch.longer:
                    if onward := advanced(points, symbol):
                        pending.append((branch.after(symbol), onward))

        # A node is a class with all the points at which one walk through the lexicon may be.
        nodes = [(ROOT, frozenset(advanced({(0, 0, 0): 0}, EPSILON).items()))]
        sources: dict[object, list[tuple[int, LexcEntry]]] = defaultdict(list)
        for number, (name, points) in enumerate(nodes):
            if name == END:
                continue
            for entry, onward in passed(name, dict(points)):
                if (node := (entry.continuation, frozenset(onward.items()))) not in sources:
                    nodes.append(node)
                sources[node].append((number, entry))
        useful = [
            number
            for number, (name, points) in enumerate(nodes)
            if name == END
            and any(
                done == len(key) and self._chain.is_final(state) and self._filters.may_end(at)
                for (state, at, done), _ in points
            )
        ]
        seen, entries = set(useful), dict[tuple[str, LexcEntry], None]()
        for number in useful:
            for source, entry in sources[nodes[number]]:
                entries[nodes[source][0], entry] = None
                if source not in seen:
                    seen.add(source)
                    useful.append(source)
        return self._grammar.lexicon.only(entries.keys())
