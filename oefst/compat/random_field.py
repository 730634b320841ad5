"""This module tags with a linear-chain conditional random field, which a model of format 1 holds.

The forward-backward algorithm gives each reading's probability. A reading that the word and its
sentence's features already put far behind is left out of it, and gets the probability 0.
"""

import math
from collections.abc import Callable, Sequence
from operator import add, itemgetter, mul
from typing import NamedTuple

from oefst.compat.field_features import EDGE, Outline, State, outline, sentence_features, state_of
from oefst.compat.field_scores import SCALE, Lazy, Scores
from oefst.lookup.alphabet import Alphabet
from oefst.tagger.model import Model
from oefst.tagger.spelling_profile import SpellingProfile
from oefst.text.tagged import Cohort

_BEAM = 4 * SCALE
_ODDS = [math.exp(-behind / SCALE) for behind in range(_BEAM + 1)]
_CERTAIN = [1.0]


class FieldWord(NamedTuple):
    """A field word is a cohort, with all that the model makes of it out of context."""

    cohort: Cohort
    outline: Outline
    states: tuple[int, ...]
    scores: tuple[int, ...]
    pick_lanes: Callable[[memoryview], Sequence[int]]
    is_marked: bool
    """Whether the word has an editor's length mark."""


class RandomField:
    """This scorer runs a conditional random field over each sentence."""

    def __init__(self, model: Model, alphabet: Alphabet) -> None:
        self._trust, self._alphabet, self._scores = model.trust, alphabet, Scores(model)
        self._states: list[State] = []
        self._lanes: list[int] = []
        self._preceded: list[Lazy] = []
        """For each state, how well each other goes before it."""
        self._numbers = Lazy(self._number)
        self._edge: list[int] = [self._numbers[EDGE]]

    def _number(self, state: State) -> int:
        """Register a new state, and return its number."""
        self._states.append(state)
        self._lanes.append(self._scores.lane(state))
        self._preceded.append(Lazy(lambda before: self._scores.odds(self._states[before], state)))
        return len(self._states) - 1

    def word(self, cohort: Cohort) -> FieldWord:
        text, readings = cohort
        plain, is_capital = self._alphabet.key(text) or text, text[:1].isupper()
        states = list(map(state_of, readings))
        scores = (
            self._scores.of_reading(state, reading.source, is_capital)
            + self._scores.of_form(plain, reading.lemma, state)
            - self._trust * reading.weight
            for reading, state in zip(readings, states, strict=True)
        )
        numbers = tuple([self._numbers[state] for state in states])
        return FieldWord(
            cohort,
            outline(cohort, plain),
            numbers,
            tuple([round(SCALE * score) for score in scores]),
            itemgetter(*[self._lanes[number] for number in numbers]),
            self._alphabet.has_editors_mark(text),
        )

    def probabilities(
        self, sentences: Sequence[Sequence[FieldWord]], _: SpellingProfile
    ) -> list[list[list[float]]]:
        """Return the probability of each reading of each word. The profile plays no part."""
        return list(map(self._of_sentence, sentences))

    def _of_sentence(self, words: Sequence[FieldWord]) -> list[list[float]]:
        """Return one sentence's probabilities, by the forward-backward algorithm."""
        preceded, of_features = self._preceded, self._scores.of_features
        # For each word: the readings in the beam, their odds, their links back, and forward shares
        columns: list[tuple[list[int], list[float], list[Sequence[float]], list[float]]] = []
        last, forward = self._edge, _CERTAIN
        outlines = [word.outline for word in words]
        for word, features in zip(words, sentence_features(outlines), strict=True):
            kept, odds, states = [0], _CERTAIN, word.states
            if len(states) > 1:
                scores = list(map(add, word.scores, word.pick_lanes(of_features(features))))
                best = max(scores)
                least = best - _BEAM
                kept = [at for at, score in enumerate(scores) if score >= least]
                odds = [_ODDS[best - scores[at]] for at in kept]
            now = [states[at] for at in kept]
            links = _links(last, [preceded[state] for state in now])
            if len(now) > 1:
                forward = [x * sum(map(mul, forward, row)) for x, row in zip(odds, links)]
                forward = _normalised(forward)
            else:
                forward = _CERTAIN
            columns.append((kept, odds, links, forward))
            last = now
        results = []
        onward, after = _CERTAIN, _links(last, [preceded[self._edge[0]]])
        for word, (kept, odds, links, forward) in zip(reversed(words), reversed(columns)):
            result = [0.0] * len(word.states)
            if len(kept) > 1:
                backward = _normalised([sum(map(mul, onward, column)) for column in zip(*after)])
                for at, share in zip(kept, _normalised(list(map(mul, forward, backward)))):
                    result[at] = share
                onward = list(map(mul, odds, backward))
            else:
                result[kept[0]], onward = 1.0, _CERTAIN
            results.append(result)
            after = links
        return results[::-1]


def _links(before: list[int], rows: list[Lazy]) -> list[Sequence[float]]:
    """Return, for each row of transition odds, those from the states `before`."""
    if len(before) == 1:
        return [(row[before[0]],) for row in rows]
    return list(map(itemgetter(*before), rows))


def _normalised(numbers: list[float]) -> list[float]:
    total = sum(numbers)
    return [number / total for number in numbers]
