"""Learning a model from annotated sentences.

The gold need not use the grammar's conventions. Each word's right readings are taken to be those
that agree with it best, and the model learns to give those together the most probability.
"""

import math
import random
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from operator import mul

from oefst.tagger.features import (
    EDGE,
    FIRST_WEIGHTS,
    State,
    aspects,
    form_features,
    outline,
    pair_features,
    reading_features,
    sentence_clues,
    state_of,
)
from oefst.tagger.gold import Gold, LemmaMatcher, right_readings
from oefst.tagger.model import Model
from oefst.tagger.tagger import Tagger
from oefst.text.tagged import Cohort

DEFAULT_EPOCHS = 6
_RATE = 0.06
_DAMPING = 1.0  # keeps the first step of a rare feature small
_SHRINKAGE = 0.02
_TRUST_RATE = 0.02
# The grammar's weights hold better in a new text than what was learnt does. This much more trust
# did best when each text of the treebank was held out in turn.
_EXTRA_TRUST = 1.25
_SMALLEST_WEIGHT = 0.04
_NEGLIGIBLE = 0.003

_Features = tuple[int, ...]
_Matrix = list[list[float]]


@dataclass
class _Word:
    states: list[State]
    features: list[_Features]
    weights: list[float]
    is_right: list[bool]


def _normalised(numbers: list[float]) -> list[float]:
    total = sum(numbers)
    return [number / total for number in numbers]


def _marginals(odds: _Matrix, links: list[_Matrix]) -> tuple[_Matrix, list[_Matrix]]:
    """The probability of each reading and each pair. `links[n][b][a]` joins a to b."""
    forward = [[1.0]]
    for own, link in zip(odds[1:], links, strict=True):
        forward.append(
            _normalised(
                [x * sum(map(mul, forward[-1], row)) for x, row in zip(own, link, strict=True)]
            )
        )
    singles, pairs, backward = [[1.0]], [], [1.0]
    for at in range(len(links) - 1, -1, -1):
        onward = list(map(mul, backward, odds[at + 1]))
        joint = [
            [x * y for y in map(mul, forward[at], row)]
            for x, row in zip(onward, links[at], strict=True)
        ]
        total = sum(map(sum, joint))
        pairs.append([[x / total for x in row] for row in joint])
        singles.append([sum(column) for column in zip(*pairs[-1], strict=True)])
        backward = _normalised(
            [sum(map(mul, onward, column)) for column in zip(*links[at], strict=True)]
        )
    return singles[::-1], pairs[::-1]


class _Trainer:
    def __init__(self, tagger: Tagger) -> None:
        self._look_up = cache(tagger.look_up)
        self._alphabet = tagger.analyser.morphology.alphabet
        self._same_lemma = LemmaMatcher(tagger.analyser)
        self.numbers: dict[tuple[str, str], int] = {}
        self.weights: list[float] = []
        self._squares: list[float] = []
        self.trust = 1.0
        self._numbered(FIRST_WEIGHTS)
        self.weights[:] = FIRST_WEIGHTS.values()
        self._pair = cache(lambda before, after: self._numbered(pair_features(before, after)))

    def _numbered(self, features: Iterable[tuple[str, str]]) -> _Features:
        numbers = tuple(self.numbers.setdefault(feature, len(self.numbers)) for feature in features)
        new = len(self.numbers) - len(self.weights)
        self.weights += [0.0] * new
        self._squares += [_DAMPING] * new
        return numbers

    def _word(self, gold: Gold, cohort: Cohort, plain: str, clues: list[str]) -> _Word:
        states = list(map(state_of, cohort.readings))
        features = [
            self._numbered(
                [
                    *reading_features(state, reading.source, cohort.word[:1].isupper()),
                    *form_features(plain, reading.lemma, state),
                    *((c, a) for c in clues for a in aspects(state)),
                ]
            )
            if len(states) > 1
            else ()
            for reading, state in zip(cohort.readings, states, strict=True)
        ]
        return _Word(
            states,
            features,
            [r.weight for r in cohort.readings],
            right_readings(gold, cohort.readings, self._same_lemma),
        )

    def prepare(self, sentence: Sequence[Gold]) -> list[_Word]:
        cohorts = [self._look_up(gold.token.form, gold.token.is_foreign) for gold in sentence]
        plains = [self._alphabet.key(cohort.word) or cohort.word for cohort in cohorts]
        clues = sentence_clues(list(map(outline, cohorts, plains)))
        edge = _Word([EDGE], [()], [0.0], [True])
        return [edge, *map(self._word, sentence, cohorts, plains, clues), edge]

    def _odds(self, word: _Word) -> list[float]:
        weight_of = self.weights.__getitem__
        scores = [
            sum(map(weight_of, own)) - self.trust * w
            for own, w in zip(word.features, word.weights, strict=True)
        ]
        best = max(scores)
        return [math.exp(max(score - best, -60)) for score in scores]

    def learn(self, words: list[_Word]) -> None:
        """One step of AdaGrad on the sentence's log likelihood."""
        weight_of = self.weights.__getitem__
        paired = [
            [[self._pair(a, b) for a in x.states] for b in y.states] for x, y in pairwise(words)
        ]
        links = [
            [[math.exp(sum(map(weight_of, own))) for own in row] for row in link] for link in paired
        ]
        odds = list(map(self._odds, words))
        right_odds = [
            list(map(mul, own, word.is_right)) for own, word in zip(odds, words, strict=True)
        ]
        (expected, expected_pairs), (right, right_pairs) = (
            _marginals(odds, links),
            _marginals(right_odds, links),
        )
        gradient: dict[int, float] = defaultdict(float)

        def add(features: Iterable[_Features], wanted: list[float], found: list[float]) -> None:
            for own, x, y in zip(features, wanted, found, strict=True):
                if abs(x - y) > _NEGLIGIBLE:
                    for number in own:
                        gradient[number] += x - y

        for word, wanted, found in zip(words, right, expected, strict=True):
            add(word.features, wanted, found)
            excess = sum(map(mul, word.weights, found)) - sum(map(mul, word.weights, wanted))
            self.trust = min(max(self.trust + _TRUST_RATE * excess / len(words), 0.2), 2.0)
        for rows in zip(paired, right_pairs, expected_pairs, strict=True):
            for features, wanted, found in zip(*rows, strict=True):
                add(features, wanted, found)
        for number, slope in gradient.items():
            slope -= _SHRINKAGE * self.weights[number]
            self._squares[number] += slope * slope
            self.weights[number] += _RATE * slope / math.sqrt(self._squares[number])


def train(
    tagger: Tagger,
    sentences: Sequence[Sequence[Gold]],
    epochs: int = DEFAULT_EPOCHS,
    note: str = "",
    progress: Callable[[str], None] = lambda _: None,
) -> Model:
    """A model for the tagger's analyser. The same sentences always give the same model."""
    trainer = _Trainer(tagger)
    progress(f"looking up {sum(map(len, sentences)):,} tokens")
    prepared, order = list(map(trainer.prepare, sentences)), random.Random(0)
    for epoch in range(1, epochs + 1):
        progress(f"epoch {epoch} of {epochs}")
        order.shuffle(prepared)
        for words in prepared:
            trainer.learn(words)
    weights: dict[str, dict[str, float]] = {}
    for (clue, aspect), number in trainer.numbers.items():
        if abs(trainer.weights[number]) >= _SMALLEST_WEIGHT:
            weights.setdefault(clue, {})[aspect] = round(trainer.weights[number], 2)
    return Model(weights, round(_EXTRA_TRUST * trainer.trust, 2), note)
