"""Learning from labelled sentences, on top of a model or of the grammar's weights alone.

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
    adjusted,
    context_features,
    syntax_features,
    word_features,
)
from oefst.tagger.gold import Gold, LemmaMatcher, right_readings
from oefst.tagger.model import Model
from oefst.tagger.tagger import Tagger
from oefst.text.tagged import SURE, Cohort
from oefst.text.tokens import Given

DEFAULT_EPOCHS = 6
_RATE = 0.3
# How far a clue of each kind is free to move. Those of one word may go far, since a text uses a
# word in one way. Those of a cell bear on every text.
_FREEDOM = {"w": 2.0, "W": 0.2, "l": 0.7, "e": 0.05, "s": 0.1, "c": 0.005, "f": 0.1}
_FREEDOM |= {"b": 0.1, "B": 0.7, "A": 0.7}
_FREEDOM_ALONE = _FREEDOM | {"w": 0.7, "c": 0.1, "b": 0.2, "B": 0.2, "A": 0.2, SYNTAX: 0.15}
_CHECKED = 3.0  # how much more a word counts that somebody looked at by itself
_ROUNDS_AN_EPOCH = 5
_SMALLEST_WEIGHT = 0.02


class _Example(NamedTuple):
    probabilities: list[float]
    clues: list[list[str]]
    is_right: list[bool]
    importance: float


def _settled(sentences: Sequence[Sequence[Gold]]) -> Callable[[Gold], bool]:
    """Where some words are marked as checked, one that the tagger doubted and nobody checked
    teaches nothing."""
    has_marks = any(gold.is_checked for own in sentences for gold in own)
    return lambda gold: gold.is_checked or not has_marks or gold.confidence >= SURE


def _new_readings(
    tagger: Tagger, sentences: Sequence[Sequence[Gold]], old: Adaptation
) -> dict[str, tuple[Given, ...]]:
    """Those that the grammar lacks. A treebank's other name for a standard form is not one."""
    readings, same_lemma = dict(old.readings), LemmaMatcher(tagger.analyser)
    key, is_settled = tagger.analyser.morphology.alphabet.key, _settled(sentences)
    for gold in (gold for own in sentences for gold in own if gold.is_scored and is_settled(gold)):
        word, offered = tagger.look_up(gold.token.spelling, gold.token.is_foreign)
        if gold.is_checked:
            is_new = all(reading.lemma != gold.lemma for reading in offered)
        else:
            is_new = offered[0].source != "lexicon" and not any(
                same_lemma(gold, x) for x in offered
            )
        features = "|".join(map("=".join, sorted(gold.feats.items())))
        given = Given(*(gold.given or Given(gold.lemma, gold.upos, "", features))[:6])
        if is_new and key(word) and given not in readings.get(key(word), ()):
            readings[key(word)] = (*readings.get(key(word), ()), given)
    return readings


def _right(gold: Gold, cohort: Cohort, same_lemma: LemmaMatcher) -> list[bool]:
    """A correction names its reading to the letter, where a treebank's word may fit several."""
    right = right_readings(gold, cohort.readings, same_lemma)
    for name, value in (("lemma", gold.lemma), ("tags", gold.given.tags if gold.given else "")):
        is_meant = gold.is_checked or name == "tags"
        exact = [
            own and getattr(reading, name) == value
            for own, reading in zip(right, cohort.readings, strict=True)
        ]
        right = exact if is_meant and any(exact) else right
    return right


def _examples(
    tagger: Tagger, sentences: Sequence[Sequence[Gold]], is_alone: bool
) -> Iterator[_Example]:
    alphabet, same_lemma = tagger.analyser.morphology.alphabet, LemmaMatcher(tagger.analyser)
    profile = tagger.profile_of(tagger.sample(gold.token for own in sentences for gold in own))
    is_settled = _settled(sentences)
    for sentence in sentences:
        cohorts, shares = tagger.weighed([gold.token for gold in sentence], profile)
        for at, (gold, cohort) in enumerate(zip(sentence, cohorts, strict=True)):
            if (
                gold.is_scored
                and is_settled(gold)
                and not all(right := _right(gold, cohort, same_lemma))
            ):
                kinds = [word_features(cohort, alphabet), context_features(cohorts, at, alphabet)]
                if is_alone:
                    kinds.append(syntax_features(cohorts, at, alphabet))
                clues = [list(chain(*own)) for own in zip(*kinds, strict=True)]
                yield _Example(shares[at], clues, right, _CHECKED if gold.is_checked else 1.0)


def _fitted(
    examples: list[_Example], start: Adaptation, rounds: int, freedoms: dict[str, float]
) -> dict[str, float]:
    """Stochastic gradient descent, with a Gaussian prior round the weights of the `start`."""
    weights, uses = defaultdict(float, start.weights), defaultdict[str, int](int)
    for example in examples:
        for clue in {clue for own in example.clues for clue in own}:
            uses[clue] += 1
    order, squares = random.Random(0), defaultdict[str, float](lambda: 0.1)
    for _ in range(rounds):
        order.shuffle(examples)
        for probabilities, clues, is_right, importance in examples:
            found = adjusted(probabilities, [sum(map(weights.__getitem__, own)) for own in clues])
            total = sum(share for share, right in zip(found, is_right, strict=True) if right)
            slopes = defaultdict[str, float](float)
            for own, share, right in zip(clues, found, is_right, strict=True):
                for clue in own:
                    slopes[clue] += (share * right / total - share) * (
                        importance if clue[0] in "wlBA" else 1
                    )
            for clue, slope in slopes.items():
                freedom = freedoms[clue[0]]
                slope -= (weights[clue] - start.weights.get(clue, 0.0)) / (freedom * uses[clue])
                squares[clue] += slope * slope
                weights[clue] += (
                    _RATE * min(math.sqrt(freedom), 2) * slope / math.sqrt(squares[clue])
                )
    return {c: round(weight, 2) for c, weight in weights.items() if abs(weight) >= _SMALLEST_WEIGHT}


def retrain(
    tagger: Tagger,
    sentences: Sequence[Sequence[Gold]],
    epochs: int,
    note: str = "",
    progress: Callable[[str], None] = lambda _: None,
) -> Model:
    """Return the tagger's model, with the lessons of these sentences added to any that it has."""
    model = tagger.model or Model()
    progress(f"tagging {sum(map(len, sentences)):,} tokens")
    readings = _new_readings(tagger, sentences, model.lessons)
    untaught = Tagger(tagger.analyser, replace(model, lessons=Adaptation({}, readings)))
    is_alone = not (model.network or model.weights)
    examples = list(_examples(untaught, sentences, is_alone))
    progress(f"learning from {len(examples):,} words that have a choice of readings")
    rounds = epochs if is_alone else epochs * _ROUNDS_AN_EPOCH
    weights = _fitted(examples, model.lessons, rounds, _FREEDOM_ALONE if is_alone else _FREEDOM)
    notes = " ".join(filter(None, [note, model.note]))  # the terms of the first model still hold
    return replace(model, note=notes, lessons=Adaptation(weights, readings))
