"""Lookup up: from the key of a word (see `Alphabet.key`) to the paths that spell it.

The search reads a letter at a time, keeping every node whose weight is within a limit. Two things
are remembered as words need them, so that loading costs nothing: the steps from a state, with the
arcs that read nothing folded in, and the nodes after each short beginning. Threads may repeat that
work, but cannot disturb each other.
"""

from collections.abc import Sequence
from functools import partial
from operator import itemgetter

from oefst.lookup.paths import Path, fenced
from oefst.lookup.transducer import END, NOT_FINAL, WEIGHT_SCALE, Transducer, letter_bits

# Limits that no real word comes near. They keep a hostile word or grammar from hanging a search.
_MOST_NODES = 4_000
_MOST_STEPS = 2_000
_LONGEST_SILENCE = 150

_REMEMBERED_STEPS = 300_000
_REMEMBERED_LETTERS = 4
_REMEMBERED_BEGINNINGS = 12_000

# A state, or one with the letters that the arc to it has yet to read
_Place = int | tuple[int, str]
# The mask of the letters that can come next, the place reached, the weight, and the labels' numbers
_Step = tuple[int, _Place, int, tuple[int, ...]]
# A step with the weight so far, and the node before it
_Node = tuple[int, _Place, int, tuple[int, ...], "_Node | None"]

_START: _Node = (-1, 0, 0, (), None)
_weight = itemgetter(2)
_new_path = partial(tuple.__new__, Path)  # several times faster than Path(...)


class _Steps(dict[_Place, tuple[_Step, ...]]):
    """The steps that read one letter, by the place that they leave."""

    def __init__(self, search: "UpSearch", letter: str) -> None:
        self._search, self._letter = search, letter

    def __missing__(self, place: _Place) -> tuple[_Step, ...]:
        return self._search.expand(place, self._letter, ())


class UpSearch:
    def __init__(
        self,
        transducer: Transducer,
        weights: Sequence[int | None],
        limit: float,
        remembered: int = _REMEMBERED_STEPS,
    ) -> None:
        """It finds the paths that weigh at most `limit`, and keeps up to `remembered` steps."""
        self._transducer, self._remembered = transducer, remembered
        self._bound = round(limit * WEIGHT_SCALE)
        self._bits = letter_bits(transducer.labels)
        written = {symbol: fenced(symbol) for symbol in transducer.upper_symbols}
        self._uppers = [written[label.upper] for label in transducer.labels]
        self._lowers = [label.lower for label in transducer.labels]
        # What `expand` needs of each label. One that may not be taken seems to read no letter.
        self._initials = [
            None if weight is None or weight > self._bound else label.key[:1]
            for label, weight in zip(transducer.labels, weights, strict=True)
        ]
        self._labels = [
            (weight or 0, label.key[1:], (number,))
            for number, (label, weight) in enumerate(zip(transducer.labels, weights, strict=True))
        ]
        self._steps = {letter: _Steps(self, letter) for letter in self._bits}
        self._shared: dict[_Step, _Step] = {}  # many states have steps that are alike
        self._all_steps: dict[_Place, list[_Step]] = {}
        self._beginnings: dict[str, Sequence[_Node]] = {}

    def expand(self, place: _Place, letter: str, passed: tuple[int, ...]) -> tuple[_Step, ...]:
        """The steps from a place that read `letter`. `passed` keeps it out of loops."""
        fst, known, bit = self._transducer, self._steps[letter], self._bits[letter]
        masks, initials, targets = fst.next_letters, self._initials, fst.arc_target
        steps: list[_Step] = []
        if isinstance(place, tuple):
            if place[1][0] == letter:
                steps.append((*self._owing(place[0], place[1][1:]), 0, ()))
        else:
            if letter == END and fst.final_weight[place] != NOT_FINAL:
                steps.append((-1, place, fst.final_weight[place], ()))
            first = fst.first_arc[place]
            for arc, number in enumerate(fst.arc_label[first : fst.first_arc[place + 1]], first):
                if (initial := initials[number]) == "":
                    target = targets[arc]
                    if masks[target] & bit and target != place and target not in passed:
                        onward = known.get(target)
                        if onward is None and len(passed) < _LONGEST_SILENCE:
                            onward = self.expand(target, letter, (*passed, place))
                        weight, _, own = self._labels[number]
                        for mask, to, cost, more in onward or ():
                            if weight + cost <= self._bound:
                                steps.append((mask, to, weight + cost, own + more))
                elif initial == letter:
                    weight, rest, own = self._labels[number]
                    target = targets[arc]
                    mask, to = self._owing(target, rest) if rest else (masks[target], target)
                    steps.append((mask, to, weight, own))
        if len(steps) > _MOST_STEPS:
            steps = sorted(steps, key=_weight)[:_MOST_STEPS]
        known[place] = result = tuple(map(self._shared.setdefault, steps, steps))
        return result

    def _forget_if_full(self) -> None:
        if len(self._shared) > self._remembered:
            self._all_steps, self._shared, self._beginnings = {}, {}, {}
            for known in self._steps.values():
                known.clear()

    def _owing(self, state: int, letters: str) -> tuple[int, _Place]:
        if letters:
            return self._bits.get(letters[0], 0), (state, letters)
        return self._transducer.next_letters[state], state

    def _read(self, nodes: Sequence[_Node], letter: str, wanted: int = -1) -> list[_Node]:
        """The nodes after `letter`, from which a letter of the mask `wanted` can be read next."""
        if letter not in self._steps:
            return []
        steps, bit, bound = self._steps[letter], self._bits[letter], self._bound
        after: list[_Node] = [
            (mask, to, weight, own, node)
            for node in nodes
            if node[0] & bit
            for mask, to, cost, own in steps[node[1]]
            if mask & wanted and (weight := node[2] + cost) <= bound
        ]
        return after if len(after) <= _MOST_NODES else sorted(after, key=_weight)[:_MOST_NODES]

    def _beginning(self, text: str) -> Sequence[_Node]:
        if not text:
            return (_START,)
        nodes = self._beginnings.get(text)
        if nodes is None:
            if len(self._beginnings) >= _REMEMBERED_BEGINNINGS:
                self._beginnings.clear()
            nodes = tuple(self._read(self._beginning(text[:-1]), text[-1]))
            self._beginnings[text] = nodes
        return nodes

    def _ends(self, nodes: Sequence[_Node]) -> list[Path]:
        """The cheapest path for each pair."""
        labels, uppers, lowers = self._transducer.labels, self._uppers, self._lowers
        paths: dict[tuple[str, str], Path] = {}
        for _, _, weight, numbers, node in sorted(
            self._read(nodes, END), key=_weight, reverse=True
        ):
            while node:
                numbers, node = node[3] + numbers, node[4]
            upper = "".join([uppers[number] for number in numbers])
            lower = "".join([lowers[number] for number in numbers])
            paths[upper, lower] = _new_path((upper, lower, weight / WEIGHT_SCALE, numbers, labels))
        return list(paths.values())

    def whole(self, text: str) -> list[Path]:
        """The paths that read `text`."""
        rest = text[_REMEMBERED_LETTERS:]
        self._forget_if_full()
        nodes = self._beginning(text[:_REMEMBERED_LETTERS])
        for at, letter in enumerate(rest, 1):
            if not (nodes := self._read(nodes, letter, self._bits.get(rest[at : at + 1], 0))):
                return []
        return self._ends(nodes)

    def starts(self, text: str) -> bool:
        """Does any path start with `text`?"""
        return bool(self._beginning(text))

    def _any_letter(self, nodes: Sequence[_Node], wanted: int) -> list[_Node]:
        """The nodes one letter further on, after which a letter of the mask `wanted` can come."""
        after: list[_Node] = []
        for node in nodes[:_MOST_NODES]:
            allowed, place, weight, _, _ = node
            if (steps := self._all_steps.get(place)) is None:
                letters = (letter for letter, bit in self._bits.items() if letter and allowed & bit)
                steps = [step for letter in letters for step in self._steps[letter][place]]
                self._all_steps[place] = steps
            after += [
                (mask, to, weight + cost, own, node)
                for mask, to, cost, own in steps
                if mask & wanted
            ]
        return after

    def near(self, text: str, edits: int, kept: int) -> list[Path]:
        """The paths within a Levenshtein distance of `edits`, which leave `kept` letters alone."""
        self._forget_if_full()
        letters = [*text[kept:], END]
        bits = [self._bits.get(letter, 0) for letter in letters] + [0]
        # The nodes before the current letter, by the number of edits that they have used
        layers = [list(self._beginning(text[:kept])), *([] for _ in range(edits))]
        for at, letter in enumerate(letters):
            changed: list[list[_Node]] = [[]]
            for used in range(1, edits + 1):
                wanted = bits[at] | bits[at + 1] if used == edits else -1
                other = self._any_letter(layers[used - 1], wanted)
                changed.append(other + layers[used - 1])  # the letter is wrong, or is one too many
                layers[used] += other  # a letter is missing before it
            if letter != END:
                layers = [
                    self._read(old, letter, bits[at + 1] if used == edits else -1) + new
                    for used, (old, new) in enumerate(zip(layers, changed, strict=True))
                ]
        return self._ends(layers[edits])
