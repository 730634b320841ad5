"""The probability of each reading in a sentence, by the forward-backward algorithm."""

import math
from collections.abc import Callable, Iterable, Sequence
from operator import itemgetter, mul
from typing import NamedTuple

from oefst.lookup.alphabet import Alphabet
from oefst.tagger.cohorts import Cohort
from oefst.tagger.features import (
    EDGE,
    Outline,
    State,
    aspects,
    outline,
    pair_features,
    sentence_clues,
    state_of,
    word_features,
)
from oefst.tagger.model import Model

_LEAST_SCORE = -60.0  # keeps every product of probabilities above zero
_REMEMBERED = 300_000


class Word(NamedTuple):
    """A cohort, with all that the model makes of it out of context."""

    cohort: Cohort
    outline: Outline
    states: tuple[int, ...]
    scores: tuple[float, ...]
    group: "_Group"
    is_marked: bool
    """Whether it has an editor's length mark."""


class _Row(dict[int, float]):
    """How well one state goes with each other, worked out when first asked."""

    def __init__(self, odds: Callable[[int], float]) -> None:
        self._odds = odds

    def __missing__(self, state: int) -> float:
        self[state] = odds = self._odds(state)
        return odds


class _Group:
    """What the words that have the same states share."""

    def __init__(self, states: tuple[int, ...], chain: "Chain") -> None:
        self.pick = itemgetter(*states, states[0])  # the spare one makes it give a tuple always
        self.preceded = [chain.preceded[state] for state in states]
        self.followed = [chain.followed[state] for state in states]
        self.aspects = [aspects(chain.states[state]) for state in states]
        self.scores: dict[str, list[float]] = {}


class Chain:
    def __init__(self, model: Model, alphabet: Alphabet) -> None:
        self._model, self._alphabet = model, alphabet
        self.states: list[State] = []
        self.preceded: list[_Row] = []
        self.followed: list[_Row] = []
        self._numbers: dict[State, int] = {}
        self._groups: dict[tuple[int, ...], _Group] = {}
        self._remembered = 0
        self._edge = _Group((self._number(EDGE),), self)

    def _score(self, features: Iterable[tuple[str, str]]) -> float:
        weights = self._model.weights
        return sum(weights[clue].get(aspect, 0.0) for clue, aspect in features if clue in weights)

    def _number(self, state: State) -> int:
        if state not in self._numbers:
            number = self._numbers[state] = len(self.states)
            self.states.append(state)
            self.preceded.append(_Row(lambda before: self._odds(self.states[before], state)))
            self.followed.append(_Row(lambda after: self.preceded[after][number]))
        return self._numbers[state]

    def _odds(self, before: State, after: State) -> float:
        return math.exp(
            min(max(self._score(pair_features(before, after)), _LEAST_SCORE), -_LEAST_SCORE)
        )

    def word(self, cohort: Cohort) -> Word:
        plain = self._alphabet.key(cohort.word) or cohort.word
        states = tuple(self._number(state_of(reading)) for reading in cohort.readings)
        if states not in self._groups:
            self._groups[states] = _Group(states, self)
        scores = tuple(
            (self._score(word_features(cohort, plain, reading)) if len(states) > 1 else 0.0)
            - self._model.trust * reading.weight
            for reading in cohort.readings
        )
        is_marked = self._alphabet.has_editors_mark(cohort.word)
        return Word(cohort, outline(cohort, plain), states, scores, self._groups[states], is_marked)

    def _odds_alone(self, word: Word, clues: list[str]) -> list[float]:
        if len(word.states) == 1:
            return [1.0]
        weights, known = self._model.weights, word.group.scores
        rows: list[Sequence[float]] = [word.scores]
        for clue in clues:
            if clue in known:
                rows.append(known[clue])
            elif clue in weights:
                weight = weights[clue].get
                known[clue] = [
                    sum([weight(aspect, 0.0) for aspect in own]) for own in word.group.aspects
                ]
                rows.append(known[clue])
                self._remembered += 1
        scores = list(map(sum, zip(*rows, strict=True)))
        best = max(scores)
        return [math.exp(max(score - best, _LEAST_SCORE)) for score in scores]

    def probabilities(self, words: Sequence[Word]) -> list[list[float]]:
        """For each word, the probability of each of its readings."""
        if self._remembered > _REMEMBERED:
            self._remembered = 0
            for group in self._groups.values():
                group.scores.clear()
        clues = sentence_clues([word.outline for word in words])
        odds = list(map(self._odds_alone, words, clues))
        forward, last, pick = [], [1.0], self._edge.pick
        for word, own in zip(words, odds, strict=True):
            if len(own) > 1:
                own = [
                    x * sum(map(mul, last, pick(row)))
                    for x, row in zip(own, word.group.preceded, strict=True)
                ]
            forward.append(last := _shares(own))
            pick = word.group.pick
        last, pick = [1.0], self._edge.pick
        for at in range(len(words) - 1, -1, -1):
            group, own = words[at].group, odds[at]
            if len(own) > 1:
                backward = [sum(map(mul, last, pick(row))) for row in group.followed]
                forward[at] = _shares(list(map(mul, forward[at], backward)))
                own = _shares(list(map(mul, own, backward)))
            last, pick = own, group.pick
        return forward


def _shares(numbers: list[float]) -> list[float]:
    if len(numbers) == 1:
        return numbers
    total = sum(numbers)
    return [number / total for number in numbers]
