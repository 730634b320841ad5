"""Lookup up (from a word) and lookup down (from a lemma), both blind to what the alphabet levels.

A search reads the key of its input (see `Alphabet.key`) against the keys of the symbols on one
side of the transducer. Its position is a state together with the key letter just read, if that
may open a digraph: after `i`, an `e` on the arcs is passed over, as it was in the input's key.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from oefst.lookup.alphabet import Alphabet
from oefst.lookup.symbols import is_tag
from oefst.lookup.transducer import NOT_FINAL, WEIGHT_SCALE, Transducer

# Brackets each tag while a path's upper side is gathered in one string.
_FENCE = "\0"

_Position = tuple[int, str]


class Path(NamedTuple):
    """One pair of the transducer's relation."""

    lemma: str
    tags: tuple[str, ...]
    form: str
    weight: float


class _Step(NamedTuple):
    """Any arcs that read nothing, then one that reads `key` (or the end of the word)."""

    key: str
    position: _Position
    upper: str
    lower: str
    weight: int


def _paths(found: dict[tuple[str, str], int]) -> list[Path]:
    paths = []
    for (upper, lower), weight in found.items():
        parts = upper.split(_FENCE)
        paths.append(Path("".join(parts[::2]), tuple(parts[1::2]), lower, weight / WEIGHT_SCALE))
    return paths


def _keep_cheapest(found: dict[tuple[str, str], int], upper: str, lower: str, weight: int) -> None:
    found[upper, lower] = min(weight, found.get((upper, lower), weight))


class Search:
    def __init__(self, transducer: Transducer, alphabet: Alphabet) -> None:
        self._transducer = transducer
        self._alphabet = alphabet
        uppers = transducer.upper_symbols()
        self._tags = frozenset(filter(is_tag, uppers))
        self._written = {s: f"{_FENCE}{s}{_FENCE}" if s in self._tags else s for s in uppers}
        symbols = uppers | transducer.lower_symbols()
        self._keys = {s: "" if is_tag(s) else alphabet.letter_keys(s) for s in symbols}
        self._openers = {digraph[0] for digraph in alphabet.digraphs}
        self._steps: dict[_Position, dict[str, list[_Step]]] = {}

    def _read(self, symbol: str, opener: str) -> tuple[str, str]:
        """The part of the input's key that `symbol` reads, and the opener that it leaves."""
        key = ""
        for letter in self._keys[symbol]:
            if opener and opener + letter in self._alphabet.digraphs:
                opener = ""
            else:
                key += letter
                opener = letter if letter in self._openers else ""
        return key, opener

    def _steps_from(self, position: _Position) -> Iterator[_Step]:
        # `passed` holds the states since the last letter, so that no loop is taken twice.
        pending = [(position, "", "", 0, frozenset({position[0]}))]
        while pending:
            (state, opener), upper, lower, weight, passed = pending.pop()
            if (final := self._transducer.final_weight[state]) != NOT_FINAL:
                yield _Step("", (state, opener), upper, lower, weight + final)
            for (up, low, cost), target in self._transducer.arcs(state):
                key, left = self._read(low, opener)
                after = ((target, left), upper + self._written[up], lower + low, weight + cost)
                if key:
                    yield _Step(key, *after)
                elif target not in passed:
                    pending.append((*after, passed | {target}))

    def _index(self, position: _Position) -> dict[str, list[_Step]]:
        """The steps from a position by their first letter, worked out on the first visit."""
        index = self._steps.get(position)
        if index is None:
            index = {}
            for step in self._steps_from(position):
                index.setdefault(step.key[:1], []).append(step)
            self._steps[position] = index
        return index

    def up(self, word: str) -> list[Path]:
        """Every path whose form matches `word`."""
        text = self._alphabet.key(word)
        found: dict[tuple[str, str], int] = {}
        pending = [(0, (0, ""), "", "", 0)]
        while pending:
            done, position, upper, lower, weight = pending.pop()
            for key, target, up, low, cost in self._index(position).get(text[done : done + 1], ()):
                if not key:
                    _keep_cheapest(found, upper + up, lower + low, weight + cost)
                elif text.startswith(key, done):
                    pending.append((done + len(key), target, upper + up, lower + low, weight + cost))
        return _paths(found)

    def down(self, lemma: str, admits: Callable[[str], bool]) -> list[Path]:
        """Every path whose lemma matches `lemma` and whose tags all pass `admits`."""
        text = self._alphabet.key(lemma)
        barred = {tag for tag in self._tags if not admits(tag)}
        found: dict[tuple[str, str], int] = {}
        pending = [(0, 0, "", "", "", 0, frozenset({0}))]
        while pending:
            done, state, opener, upper, lower, weight, passed = pending.pop()
            if done == len(text) and (final := self._transducer.final_weight[state]) != NOT_FINAL:
                _keep_cheapest(found, upper, lower, weight + final)
            for (up, low, cost), target in self._transducer.arcs(state):
                if up in barred:
                    continue
                key, left = self._read(up, opener)
                if text.startswith(key, done) if key else target not in passed:
                    written = (upper + self._written[up], lower + low, weight + cost)
                    since = frozenset({target}) if key else passed | {target}
                    pending.append((done + len(key), target, left, *written, since))
        return _paths(found)
