"""Lookup up: from the key of a word (see `Alphabet.key`) to the paths that spell it.

The search reads a letter at a time, keeping every node whose weight is within a limit. Two things
are remembered as words need them, so that loading costs nothing: the steps from a state, with the
arcs that read nothing folded in, and the nodes after each short beginning. Threads may repeat that
work, but cannot disturb each other.
"""

from collections.abc import Iterator, Sequence
from operator import itemgetter

from oefst.lookup.paths import Path, Trail, fenced
from oefst.lookup.transducer import END, NOT_FINAL, WEIGHT_SCALE, Transducer, letter_bits

# Limits that no real word comes near. They keep a hostile word or grammar from hanging a search.
_MOST_NODES = 4_000
_MOST_STEPS = 2_000
_LONGEST_SILENCE = 150

_REMEMBERED_LETTERS = 4
_REMEMBERED_BEGINNINGS = 12_000

# A state, or one with the letters that the arc to it has yet to read
_Place = int | tuple[int, str]
# The mask of the letters that can come next, the place, the weight, the upper and lower sides so
# far, and the labels. A step has the numbers of its own labels, and a node all that led to it.
_Step = tuple[int, _Place, int, str, str, tuple[int, ...]]
_Node = tuple[int, _Place, int, str, str, Trail]

_START: _Node = (-1, 0, 0, "", "", None)
_weight = itemgetter(2)


class _Steps(dict[_Place, tuple[_Step, ...]]):
    """The steps that read one letter, by the place that they leave."""

    def __init__(self, search: "UpSearch", letter: str) -> None:
        self._search, self._letter = search, letter

    def __missing__(self, place: _Place) -> tuple[_Step, ...]:
        return self._search.expand(place, self._letter, ())


class UpSearch:
    def __init__(self, transducer: Transducer, weights: Sequence[int | None]) -> None:
        self._transducer = transducer
        self._bits = letter_bits(transducer.labels)
        written = {symbol: fenced(symbol) for symbol in transducer.upper_symbols}
        # What `expand` needs of each label. One that may not be taken seems to read no letter.
        self._initials = [
            None if weight is None else label.key[:1]
            for label, weight in zip(transducer.labels, weights, strict=True)
        ]
        self._labels = [
            (weight or 0, written[label.upper], label.lower, label.key[1:], (number,))
            for number, (label, weight) in enumerate(zip(transducer.labels, weights, strict=True))
        ]
        self._steps = {letter: _Steps(self, letter) for letter in self._bits}
        self._all_steps: dict[_Place, list[_Step]] = {}
        self._beginnings: dict[tuple[str, int], Sequence[_Node]] = {}

    def expand(self, place: _Place, letter: str, passed: tuple[int, ...]) -> tuple[_Step, ...]:
        """The steps from a place that read `letter`. `passed` keeps a loop from being taken twice."""
        fst, known, bit = self._transducer, self._steps[letter], self._bits[letter]
        masks, initials, targets = fst.next_letters, self._initials, fst.arc_target
        steps: list[_Step] = []
        if isinstance(place, tuple):
            if place[1][0] == letter:
                steps.append((*self._owing(place[0], place[1][1:]), 0, "", "", ()))
        else:
            if letter == END and fst.final_weight[place] != NOT_FINAL:
                steps.append((0, place, fst.final_weight[place], "", "", ()))
            first = fst.first_arc[place]
            for arc, number in enumerate(fst.arc_label[first : fst.first_arc[place + 1]], first):
                if (initial := initials[number]) == "":
                    target = targets[arc]
                    if masks[target] & bit and target != place and target not in passed:
                        onward = known.get(target)
                        if onward is None and len(passed) < _LONGEST_SILENCE:
                            onward = self.expand(target, letter, (*passed, place))
                        weight, upper, lower, _, own = self._labels[number]
                        for mask, to, cost, up, low, more in onward or ():
                            steps.append(
                                (mask, to, weight + cost, upper + up, lower + low, own + more)
                            )
                elif initial == letter:
                    weight, upper, lower, rest, own = self._labels[number]
                    target = targets[arc]
                    mask, to = self._owing(target, rest) if rest else (masks[target], target)
                    steps.append((mask, to, weight, upper, lower, own))
        if len(steps) > _MOST_STEPS:
            steps = sorted(steps, key=_weight)[:_MOST_STEPS]
        known[place] = result = tuple(steps)
        return result

    def _owing(self, state: int, letters: str) -> tuple[int, _Place]:
        if letters:
            return self._bits.get(letters[0], 0), (state, letters)
        return self._transducer.next_letters[state], state

    def _read(self, nodes: Sequence[_Node], letter: str, bound: int) -> list[_Node]:
        if letter not in self._steps:
            return []
        steps, bit = self._steps[letter], self._bits[letter]
        after: list[_Node] = [
            (mask, to, weight + cost, upper + up, lower + low, (trail, own))
            for allowed, place, weight, upper, lower, trail in nodes
            if allowed & bit
            for mask, to, cost, up, low, own in steps[place]
            if weight + cost <= bound
        ]
        return after if len(after) <= _MOST_NODES else sorted(after, key=_weight)[:_MOST_NODES]

    def _beginning(self, text: str, bound: int) -> Sequence[_Node]:
        if not text:
            return (_START,)
        nodes = self._beginnings.get((text, bound))
        if nodes is None:
            if len(self._beginnings) >= _REMEMBERED_BEGINNINGS:
                self._beginnings.clear()
            nodes = tuple(self._read(self._beginning(text[:-1], bound), text[-1], bound))
            self._beginnings[text, bound] = nodes
        return nodes

    def _ends(self, nodes: Sequence[_Node], bound: int, mark: str = "") -> list[Path]:
        """The cheapest path for each pair. With `mark`, only those that have it."""
        labels = self._transducer.labels
        ends = sorted(self._read(nodes, END, bound), key=_weight, reverse=True)
        cheapest = {(node[3], node[4]): node for node in ends if mark in node[3]}
        return [
            Path(upper, lower, weight / WEIGHT_SCALE, trail, labels)
            for _, _, weight, upper, lower, trail in cheapest.values()
        ]

    def whole(self, text: str, limit: float) -> list[Path]:
        """The paths that read `text` for a weight of at most `limit`."""
        bound = round(limit * WEIGHT_SCALE)
        nodes = self._beginning(text[:_REMEMBERED_LETTERS], bound)
        for letter in text[_REMEMBERED_LETTERS:]:
            if not (nodes := self._read(nodes, letter, bound)):
                return []
        return self._ends(nodes, bound)

    def starts(self, text: str, limit: float) -> bool:
        """Does any path start with `text`, for a weight of at most `limit`?"""
        return bool(self._beginning(text, round(limit * WEIGHT_SCALE)))

    def beginnings(self, text: str, limit: float, mark: str) -> Iterator[tuple[int, list[Path]]]:
        """The length of each beginning of `text`, with the paths that read it and have `mark`."""
        bound = round(limit * WEIGHT_SCALE)
        nodes: Sequence[_Node] = ()
        for length, letter in enumerate(text, 1):
            is_short = length <= _REMEMBERED_LETTERS
            nodes = (
                self._beginning(text[:length], bound)
                if is_short
                else self._read(nodes, letter, bound)
            )
            if not nodes:
                return
            yield length, self._ends(nodes, bound, mark)

    def _any_letter(self, nodes: Sequence[_Node], wanted: int) -> list[_Node]:
        """The nodes one letter further on, after which a letter of the mask `wanted` can come."""
        after: list[_Node] = []
        for allowed, place, weight, upper, lower, trail in nodes[:_MOST_NODES]:
            if place not in self._all_steps:
                letters = (letter for letter, bit in self._bits.items() if letter and allowed & bit)
                self._all_steps[place] = [step for x in letters for step in self._steps[x][place]]
            after += [
                (mask, to, weight + cost, upper + up, lower + low, (trail, own))
                for mask, to, cost, up, low, own in self._all_steps[place]
                if mask & wanted
            ]
        return after

    def near(self, text: str, edits: int, limit: float, kept: int) -> list[Path]:
        """The paths within a Levenshtein distance of `edits`, which leave `kept` letters alone."""
        bound = round(limit * WEIGHT_SCALE)
        letters = [*text[kept:], END]
        bits = [self._bits.get(letter, 0) for letter in letters] + [0]
        # The nodes before the current letter, by the number of edits that they have used
        layers = [list(self._beginning(text[:kept], bound)), *([] for _ in range(edits))]
        for at, letter in enumerate(letters):
            changed: list[list[_Node]] = [[]]
            for used in range(1, edits + 1):
                wanted = bits[at] | bits[at + 1] if used == edits else -1
                other = self._any_letter(layers[used - 1], wanted)
                changed.append(other + layers[used - 1])  # the letter is wrong, or is one too many
                layers[used] += other  # a letter is missing before it
            if letter != END:
                layers = [
                    self._read(old, letter, bound) + new
                    for old, new in zip(layers, changed, strict=True)
                ]
        return self._ends(layers[edits], bound)
