"""This module learns from labelled sentences, on top of a model or of the grammar's weights alone.

The model itself stays as it is. A sparse log-linear layer on top learns where it goes wrong, and
is pulled towards zero, so what the corrections say nothing about does not change. With no model
beneath it, the layer is freer to move, and learns agreement and government too.
"""

import math
import random
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from oefst.tagger.adaptation import (
    SYNTAX,
    Adaptation,
    adapted_probabilities,
    context_features,
    syntax_features,
    word_features,
)
from oefst.tagger.gold import GoldToken, LemmaMatcher, right_readings
from oefst.tagger.model import Model
from oefst.tagger.tagger import Tagger
from oefst.text.tagged import CONFIDENCE_THRESHOLD, Cohort
from oefst.text.tokens import Given

DEFAULT_EPOCHS = 6
_LEARNING_RATE = 0.3
# The prior's variance for each kind of feature. The weights of one word may go far, since a text
# uses a word in one way. Those of a cell bear on every text.
_VARIANCES = {"w": 2.0, "W": 0.2, "l": 0.7, "e": 0.05, "s": 0.1, "c": 0.005, "f": 0.1}
_VARIANCES |= {"b": 0.1, "B": 0.7, "A": 0.7}
_VARIANCES_ALONE = _VARIANCES | {"w": 0.7, "c": 0.1, "b": 0.2, "B": 0.2, "A": 0.2, SYNTAX: 0.15}
_CHECKED_IMPORTANCE = 3.0  # how much more a word counts that somebody looked at by itself
_LEXICAL_KINDS = "wlBA"  # the features that name the word or its lemma, for which that holds
_ROUNDS_AN_EPOCH = 5
_SMALLEST_WEIGHT = 0.02


class _Example(NamedTuple):
    """An example is one ambiguous word. Its lists have an item for each reading."""

    probabilities: list[float]
    features: list[list[str]]
    is_right: list[bool]
    importance: float


def _reliability_test(sentences: Sequence[Sequence[GoldToken]]) -> Callable[[GoldToken], bool]:
    """Return a test of whether a gold token is fit to learn from.

    Where some words are marked as checked, one that the tagger doubted and nobody checked is not.
    """
    has_marks = any(gold.is_checked for gold in chain(*sentences))
    return lambda gold: gold.is_checked or not has_marks or gold.confidence >= CONFIDENCE_THRESHOLD


def _new_readings(
    tagger: Tagger, sentences: Sequence[Sequence[GoldToken]], old: Adaptation
) -> dict[str, tuple[Given, ...]]:
    """Return the old readings, plus the gold ones that the grammar lacks, by key.

    A treebank's other name for a standard form is not a new reading.
    """
    readings, same_lemma = dict(old.readings), LemmaMatcher(tagger.analyser)
    key, is_reliable = tagger.analyser.morphology.alphabet.key, _reliability_test(sentences)
    for gold in chain(*sentences):
        if not (gold.is_scored and is_reliable(gold)):
            continue
        word, offered = tagger.look_up(gold.token.spelling, gold.token.is_foreign)
        if gold.is_checked:
            is_new = all(reading.lemma != gold.lemma for reading in offered)
        else:
            is_standard = offered[0].source == "lexicon"
            is_new = not (is_standard or any(same_lemma(gold, reading) for reading in offered))
        features = "|".join(map("=".join, sorted(gold.feats.items())))
        given = Given(*(gold.given or Given(gold.lemma, gold.upos, "", features))[:6])
        if is_new and key(word) and given not in readings.get(key(word), ()):
            readings[key(word)] = (*readings.get(key(word), ()), given)
    return readings


def _mark_right(gold: GoldToken, cohort: Cohort, same_lemma: LemmaMatcher) -> list[bool]:
    """Mark the right readings. A correction names one, where a treebank's word may fit several."""
    right = right_readings(gold, cohort.readings, same_lemma)
    for name, value in (("lemma", gold.lemma), ("tags", gold.given.tags if gold.given else "")):
        is_meant = gold.is_checked or name == "tags"
        exact = [
            is_right and getattr(reading, name) == value
            for is_right, reading in zip(right, cohort.readings, strict=True)
        ]
        right = exact if is_meant and any(exact) else right
    return right


def _examples(
    tagger: Tagger, sentences: Sequence[Sequence[GoldToken]], is_alone: bool
) -> Iterator[_Example]:
    """Yield an example for each reliable word that has a wrong reading as well as a right one."""
    alphabet, same_lemma = tagger.analyser.morphology.alphabet, LemmaMatcher(tagger.analyser)
    profile = tagger.profile_of(tagger.sample(gold.token for gold in chain(*sentences)))
    is_reliable = _reliability_test(sentences)
    for sentence in sentences:
        cohorts, probabilities = tagger.weighed([gold.token for gold in sentence], profile)
        for at, (gold, cohort) in enumerate(zip(sentence, cohorts, strict=True)):
            if not (gold.is_scored and is_reliable(gold)):
                continue
            right = _mark_right(gold, cohort, same_lemma)
            if all(right):
                continue
            kinds = [word_features(cohort, alphabet), context_features(cohorts, at, alphabet)]
            if is_alone:
                kinds.append(syntax_features(cohorts, at, alphabet))
            features = [list(chain(*rows)) for rows in zip(*kinds, strict=True)]
            importance = _CHECKED_IMPORTANCE if gold.is_checked else 1.0
            yield _Example(probabilities[at], features, right, importance)


def _fit_weights(
    examples: list[_Example], start: Adaptation, rounds: int, variances: dict[str, float]
) -> dict[str, float]:
    """Fit weights by AdaGrad, with a Gaussian prior round those of the `start`."""
    weights, uses = defaultdict(float, start.weights), defaultdict[str, int](int)
    for example in examples:
        for feature in set(chain(*example.features)):
            uses[feature] += 1
    order, squares = random.Random(0), defaultdict[str, float](lambda: 0.1)
    for _ in range(rounds):
        order.shuffle(examples)
        for probabilities, features, is_right, importance in examples:
            scores = [sum(map(weights.__getitem__, row)) for row in features]
            adapted = adapted_probabilities(probabilities, scores)
            total = sum(share for share, right in zip(adapted, is_right, strict=True) if right)
            gradients = defaultdict[str, float](float)
            for row, share, right in zip(features, adapted, is_right, strict=True):
                error = share * right / total - share
                for feature in row:
                    scale = importance if feature[0] in _LEXICAL_KINDS else 1
                    gradients[feature] += error * scale
            for feature, gradient in gradients.items():
                variance = variances[feature[0]]
                drift = weights[feature] - start.weights.get(feature, 0.0)
                gradient -= drift / (variance * uses[feature])
                squares[feature] += gradient * gradient
                rate = _LEARNING_RATE * min(math.sqrt(variance), 2)
                weights[feature] += rate * gradient / math.sqrt(squares[feature])
    return {name: round(x, 2) for name, x in weights.items() if abs(x) >= _SMALLEST_WEIGHT}


def retrain(
    tagger: Tagger,
    sentences: Sequence[Sequence[GoldToken]],
    epochs: int,
    note: str = "",
    progress: Callable[[str], None] = lambda _: None,
) -> Model:
    """Return the tagger's model adapted to these sentences, on top of any earlier adaptation."""
    model = tagger.model or Model()
    progress(f"tagging {sum(map(len, sentences)):,} tokens")
    readings = _new_readings(tagger, sentences, model.lessons)
    unadapted = Tagger(tagger.analyser, replace(model, lessons=Adaptation({}, readings)))
    is_alone = not (model.network or model.weights)
    examples = list(_examples(unadapted, sentences, is_alone))
    progress(f"learning from {len(examples):,} words that have a choice of readings")
    rounds = epochs if is_alone else epochs * _ROUNDS_AN_EPOCH
    variances = _VARIANCES_ALONE if is_alone else _VARIANCES
    weights = _fit_weights(examples, model.lessons, rounds, variances)
    notes = " ".join(filter(None, [note, model.note]))  # the terms of the first model still hold
    return replace(model, note=notes, lessons=Adaptation(weights, readings))
