"""Lookup up: from the key of a word (see `Alphabet.key`) to the paths that spell it.

The arcs that read nothing are folded into the next arc that reads a letter. That is done for a
state and a letter when a word first needs it, so loading costs nothing. Threads may repeat that
work, but cannot disturb each other.
"""

from collections.abc import Iterator, Sequence

from oefst.lookup.paths import Path, fenced
from oefst.lookup.symbols import MEMBER
from oefst.lookup.transducer import END, NOT_FINAL, WEIGHT_SCALE, Label, Transducer, letter_bits

# Limits that no real word comes near. They keep a hostile word or grammar from hanging a search.
_MOST_VISITS = 30_000
_MOST_STEPS = 2_000
_LONGEST_SILENCE = 150

# weight, letters read, target, the target's mask, upper side, lower side, labels
_Step = tuple[int, str, int, int, str, str, tuple[Label, ...]]
# letters done, state, weight, upper side, lower side, labels
_Node = tuple[int, int, int, str, str, tuple[Label, ...]]
_Found = dict[tuple[str, str], tuple[int, tuple[Label, ...]]]

_START: _Node = (0, 0, 0, "", "", ())
# A form that is only part of a word must not hide the dearer whole words.
_MEMBER = fenced(f"{MEMBER}/").rstrip("\0")


def _paths(found: _Found, bound: int) -> list[Path]:
    return [
        Path(upper, lower, weight / WEIGHT_SCALE, labels)
        for (upper, lower), (weight, labels) in found.items()
        if weight <= bound
    ]


class UpSearch:
    def __init__(self, transducer: Transducer, weights: Sequence[int | None]) -> None:
        self._transducer = transducer
        self._weights = weights
        self._bits = letter_bits(transducer.labels)
        written = {symbol: fenced(symbol) for symbol in transducer.upper_symbols}
        self._uppers = [written[label.upper] for label in transducer.labels]
        self._initials = [label.key[:1] for label in transducer.labels]
        self._steps: dict[str, dict[int, list[_Step]]] = {letter: {} for letter in self._bits}

    def _expand(self, state: int, letter: str, passed: tuple[int, ...] = ()) -> list[_Step]:
        """The steps from a state that read `letter` first, dearest first."""
        fst, known, bit = self._transducer, self._steps[letter], self._bits[letter]
        masks, initials = fst.next_letters, self._initials
        steps: list[_Step] = []
        if letter == END and fst.final_weight[state] != NOT_FINAL:
            steps.append((fst.final_weight[state], END, state, 0, "", "", ()))
        for arc in range(fst.first_arc[state], fst.first_arc[state + 1]):
            initial = initials[number := fst.arc_label[arc]]
            if (initial and initial != letter) or (weight := self._weights[number]) is None:
                continue
            label, upper, target = fst.labels[number], self._uppers[number], fst.arc_target[arc]
            if initial:
                steps.append(
                    (weight, label.key, target, masks[target], upper, label.lower, (label,))
                )
            elif masks[target] & bit and target != state and target not in passed:
                onward = known.get(target)
                if onward is None and len(passed) < _LONGEST_SILENCE:
                    onward = self._expand(target, letter, (*passed, state))
                steps += [
                    (weight + cost, key, to, mask, upper + up, label.lower + low, (label, *labels))
                    for cost, key, to, mask, up, low, labels in onward or ()
                ]
        if len(steps) > 1:
            steps.sort(key=lambda step: -step[0])
        known[state] = steps = steps[-_MOST_STEPS:]
        return steps

    def _from(self, state: int, letter: str) -> list[_Step]:
        steps = self._steps[letter].get(state)
        return self._expand(state, letter) if steps is None else steps

    def _search(
        self, text: str, pending: list[_Node], bound: int, slack: int, found: _Found
    ) -> int:
        """Read `text` to its end from each node. Returns the bound as the paths found left it."""
        letters = [*text, END]
        # Each letter's steps, and the bit of the letter after it.
        tables = [self._steps.get(letter) for letter in letters]
        ahead = [self._bits.get(letter, 0) for letter in [*letters[1:], END]]
        length, push = len(text), pending.append
        for _ in range(_MOST_VISITS):
            if not pending:
                break
            done, state, weight, upper, lower, labels = pending.pop()
            if weight > bound or (table := tables[done]) is None:
                continue
            steps = table.get(state)
            if steps is None:
                steps = self._expand(state, letters[done])
            room, bit = bound - weight, ahead[done]
            if done == length:
                for cost, _, _, _, up, low, own in steps:
                    if cost <= room:
                        pair, total = (upper + up, lower + low), weight + cost
                        if pair not in found or total < found[pair][0]:
                            found[pair] = (total, labels + own)
                        if total + slack < bound and _MEMBER not in pair[0]:
                            bound = total + slack
                continue
            for cost, key, target, mask, up, low, own in steps:
                if cost > room:
                    continue
                if len(key) == 1:
                    if mask & bit:
                        push(
                            (done + 1, target, weight + cost, upper + up, lower + low, labels + own)
                        )
                elif text.startswith(key, done):
                    after = done + len(key)
                    push((after, target, weight + cost, upper + up, lower + low, labels + own))
        return bound

    def whole(self, text: str, limit: float, slack: float | None = None) -> list[Path]:
        """The paths that read `text` for at most `limit`, and `slack` more than the cheapest."""
        found: _Found = {}
        bounds = (
            round(weight * WEIGHT_SCALE) for weight in (limit, limit if slack is None else slack)
        )
        return _paths(found, self._search(text, [_START], next(bounds), next(bounds), found))

    def _advance(self, node: _Node, letter: str, bound: int) -> Iterator[tuple[str, _Node]]:
        """Each step from a node that starts with `letter`: what it reads, and where it leads."""
        done, state, weight, upper, lower, labels = node
        if self._transducer.next_letters[state] & self._bits.get(letter, 0):
            for cost, key, target, _, up, low, own in self._from(state, letter):
                if weight + cost <= bound:
                    yield (
                        key,
                        (
                            done + len(key),
                            target,
                            weight + cost,
                            upper + up,
                            lower + low,
                            labels + own,
                        ),
                    )

    def _walk(self, text: str, pending: list[_Node], bound: int) -> Iterator[_Node]:
        """Every node on the way through `text`."""
        for _ in range(_MOST_VISITS):
            if not pending:
                return
            yield (node := pending.pop())
            if node[0] < len(text):
                onward = self._advance(node, text[node[0]], bound)
                pending += [after for key, after in onward if text.startswith(key, node[0])]

    def beginnings(self, text: str, limit: float) -> dict[int, list[Path]]:
        """The paths that read a beginning of `text`, by its length."""
        bound = round(limit * WEIGHT_SCALE)
        found: dict[int, _Found] = {}
        for node in self._walk(text, [_START], bound):
            for _, (done, _, weight, upper, lower, labels) in self._advance(node, END, bound):
                own = found.setdefault(done, {})
                if (upper, lower) not in own or weight < own[upper, lower][0]:
                    own[upper, lower] = (weight, labels)
        return {length: _paths(own, bound) for length, own in found.items()}

    def _edited(self, text: str, nodes: list[_Node], bound: int) -> list[_Node]:
        """The nodes that one deletion, insertion or substitution on the way can lead to."""
        ahead = [self._bits.get(letter, 0) for letter in [*text, END]]
        masks = self._transducer.next_letters
        edited: list[_Node] = []
        for node in self._walk(text, nodes, bound):
            done = node[0]
            edited += [(done + 1, *node[1:])] if done < len(text) else []
            for letter in filter(None, self._bits):
                for key, after in self._advance(node, letter, min(bound, node[2] + WEIGHT_SCALE)):
                    places = (
                        (done, done + 1) if done < len(text) and letter != text[done] else (done,)
                    )
                    edited += [
                        (at, *after[1:])
                        for at in places
                        if len(key) == 1 and masks[after[1]] & ahead[at]
                    ]
            if len(edited) > _MOST_VISITS:
                break
        return edited

    def near(self, text: str, edits: int, limit: float) -> list[Path]:
        """The paths that read a string at a Levenshtein distance of `edits` from `text`."""
        bound = round(limit * WEIGHT_SCALE)
        nodes = [_START]
        for _ in range(edits):
            nodes = self._edited(text, nodes, bound)
        found: _Found = {}
        return _paths(found, self._search(text, nodes, bound, bound, found))
