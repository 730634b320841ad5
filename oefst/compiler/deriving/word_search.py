"""Finding the entries that can give one word, straight from the sources.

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

_LONGEST_INSERTION = 20

_Written = tuple[str, ...]
_Point = tuple[int, int, int]
"""A state of the rules, a state of the filters, and how much of the word has been written."""
_Frontier = dict[_Point, int]


class Chain:
    """Some rules as one machine without weights, whose states are made as they are reached."""

    def __init__(self, rules: Sequence[Rule]) -> None:
        self._rule, self._rest = rules[0] if rules else None, Chain(rules[1:]) if rules else None
        self._states: list[tuple[int, int]] = []
        self._numbers: dict[tuple[int, int], int] = {}
        self.read, self.is_final = cache(self._read), cache(self._is_final)
        self._inserting = cache(self._insertions)
        self.starts: set[tuple[int, _Written]] = {(0, ())}
        if self._rest:
            self.starts = {
                (to, first + more)
                for later, first in self._rest.starts
                for to, more in self._onward(EPSILON, 0, later)
            }

    def _insertions(self, state: int) -> list[tuple[int, _Written]]:
        """Where it can go from a state without reading. A loop is not taken."""
        assert self._rule
        found: list[tuple[int, _Written, tuple[int, ...]]] = [(state, (), (state,))]
        for at, written, passed in found:
            for symbol, _, to in self._rule.moves(at, EPSILON):
                if to not in passed and len(passed) < _LONGEST_INSERTION:
                    found.append((to, (*written, symbol), (*passed, to)))
        return [(at, written) for at, written, _ in found]

    def _onward(self, first: str, state: int, later: int) -> Iterator[tuple[int, _Written]]:
        """After the first rule has written `first` and come to `state`."""
        assert self._rest
        for at, inserted in self._inserting(state):
            ways: set[tuple[int, _Written]] = {(later, ())}
            for symbol in filter(None, (first, *inserted)):
                ways = {
                    (to, old + new) for own, old in ways for to, new in self._rest.read(own, symbol)
                }
            for to, written in ways:
                if (at, to) not in self._numbers:
                    self._numbers[at, to] = len(self._states)
                    self._states.append((at, to))
                yield self._numbers[at, to], written

    def _read(self, state: int, symbol: str) -> set[tuple[int, _Written]]:
        if not self._rule:
            return {(0, (symbol,))}
        own, later = self._states[state]
        arcs = self._rule.moves(own, symbol)
        return {way for written, _, to in arcs for way in self._onward(written, to, later)}

    def _is_final(self, state: int) -> bool:
        if not self._rule or not self._rest:
            return True
        own, later = self._states[state]
        return self._rule.final_weight(own) is not None and self._rest.is_final(later)


class _Branch:
    """The entries of a class whose lower sides start alike. It is parted when it is first met."""

    def __init__(self, entries: list[tuple[_Written, LexcEntry]], depth: int) -> None:
        self.ended = [entry for lower, entry in entries if len(lower) == depth]
        self._depth, self._branches = depth, dict[str, "_Branch"]()
        self.longer: dict[str, list[tuple[_Written, LexcEntry]]] = defaultdict(list)
        for own in entries:
            if len(own[0]) > depth:
                self.longer[own[0][depth]].append(own)

    def after(self, symbol: str) -> "_Branch":
        if symbol not in self._branches:
            self._branches[symbol] = _Branch(self.longer[symbol], self._depth + 1)
        return self._branches[symbol]


class WordSearch:
    def __init__(self, grammar: Grammar, cascade: Cascade) -> None:
        self._grammar, self._chain = grammar, Chain(cascade.rules)
        self._filters = Filters(cascade.variation, grammar.alphabet)
        self._silent = {EPSILON, *filter(is_flag, grammar.lexicon.symbols - cascade.symbols)}
        self._root = cache(self._class)

    def _class(self, name: str) -> _Branch:
        silent, entries = self._silent, self._grammar.lexicon.classes.get(name, ())
        lowers = (
            x.lower if silent.isdisjoint(x.lower) else tuple(s for s in x.lower if s not in silent)
            for x in entries
        )
        return _Branch(list(zip(lowers, entries, strict=True)), 0)

    def lexicon_for(self, word: str) -> Lexicon:
        """The entries on the ways to the word. Flags and requirements have yet to be applied."""
        key = self._grammar.alphabet.key(word)
        bound = round(self._grammar.tagset.settings.readings.odd_spelling * WEIGHT_SCALE)

        @cache
        def spelt(at: int, done: int, written: _Written) -> list[tuple[int, int, int]]:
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
            ways = self._chain.read(point[0], symbol) if symbol else self._chain.starts
            return [
                ((to, at, done), cost) for to, x in ways for at, done, cost in spelt(*point[1:], x)
            ]

        def advanced(frontier: _Frontier, symbol: str) -> _Frontier:
            onward: _Frontier = {}
            for point, spent in frontier.items():
                for after, cost in steps(point, symbol):
                    if spent + cost < onward.get(after, bound + 1):
                        onward[after] = spent + cost
            return onward

        def passed(name: str, frontier: _Frontier) -> Iterator[tuple[LexcEntry, _Frontier]]:
            pending = [(self._root(name), frontier)]
            while pending:
                branch, points = pending.pop()
                yield from ((entry, points) for entry in branch.ended)
                for symbol in branch.longer:
                    if onward := advanced(points, symbol):
                        pending.append((branch.after(symbol), onward))

        # A node is a class with all the points at which one way through the lexicon may be.
        nodes = [(ROOT, frozenset(advanced({(0, 0, 0): 0}, EPSILON).items()))]
        sources: dict[object, list[tuple[int, LexcEntry]]] = defaultdict(list)
        for number, (name, points) in enumerate(nodes):
            for entry, onward in passed(name, dict(points)) if name != END else ():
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
