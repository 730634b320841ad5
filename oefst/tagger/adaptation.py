"""This module applies what a model has learnt from corrections: weights, and new readings."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from operator import add
from typing import Any

from oefst.lookup.alphabet import Alphabet
from oefst.tagger.candidates import filter_uses_of
from oefst.tagger.symbols import AgreementState, cell_symbols
from oefst.text.tagged import Cohort
from oefst.text.tokens import Given

FLOOR = 0.002
"""Added to each probability, so that adaptation can raise a reading that the model ruled out."""
SYNTAX = "S"
"""The letter of the features that stand in for a network, in a model that has none."""
_LARGEST_WEIGHT = 50
_PLAUSIBLE = 3.0  # a neighbour's reading counts if it weighs no more than this above its best
_REACH = 4  # how far back a preposition is looked for
_MAX_CACHED_WORDS = 2**15
_agreement_state = lru_cache(2**12)(AgreementState.of)


@dataclass(frozen=True)
class Adaptation:
    """An adaptation is a log-linear layer over a model, with the readings that users added."""

    weights: Mapping[str, float] = field(default_factory=dict)
    """The weight of each feature."""
    readings: Mapping[str, tuple[Given, ...]] = field(default_factory=dict)
    """For the key of a word, the readings that the grammar does not offer."""

    def __bool__(self) -> bool:
        return bool(self.weights or self.readings)

    def stored(self) -> dict[str, Any]:
        """Return the adaptation as JSON holds it."""
        readings = {key: [given[:6] for given in rows] for key, rows in self.readings.items()}
        return {"weights": dict(sorted(self.weights.items())), "readings": readings}

    @classmethod
    def read(cls, stored: Mapping[str, Any]) -> "Adaptation":
        """Read what `stored` wrote. Raises ValueError, KeyError or TypeError if it is damaged."""
        weights = {feature: float(weight) for feature, weight in stored["weights"].items()}
        readings = {k: tuple(Given(*x) for x in rows) for k, rows in stored["readings"].items()}
        kinds = {tuple(map(type, given[:6])) for rows in readings.values() for given in rows}
        if kinds - {(str, str, str, str, str, int)}:
            raise TypeError(kinds)
        if not all(abs(weight) <= _LARGEST_WEIGHT for weight in weights.values()):
            raise ValueError("a weight is too large")
        return cls(weights, readings)


def word_features(cohort: Cohort, alphabet: Alphabet) -> list[list[str]]:
    """Return each reading's context-free features. A feature's first letter tells its kind."""
    word, features = alphabet.key(cohort.word), []
    shape = "capital" if cohort.word[:1].isupper() else "small"
    for reading in cohort.readings:
        lemma = f"{reading.lemma}{reading.lexeme.tags}{reading.lexeme.homograph or ''}"
        features.append(
            [
                f"w {word} {lemma}",
                f"W {word} {reading.tags}",
                f"l {lemma}",
                f"e {word[-2:]} {reading.tags}",
                f"s {reading.source} {reading.upos} {shape}",
                *(
                    f"c {symbol}"
                    for symbol in cell_symbols(reading.upos, reading.tags, reading.features)
                ),
            ]
        )
    for at, filter_ in filter_uses_of(cohort):
        features[at].append(f"f {filter_.name}")
    return features


def context_features(cohorts: Sequence[Cohort], at: int, alphabet: Alphabet) -> list[list[str]]:
    """Return, for each reading of the word `at`, the features that the words beside it give."""
    word = alphabet.key(cohorts[at].word)
    before, after = (
        alphabet.key(cohorts[n].word) if 0 <= n < len(cohorts) else "" for n in (at - 1, at + 1)
    )
    return [
        [
            f"b {before} {x.upos} {x.feats.get('Case', x.feats.get('Mood', ''))}",
            f"B {before} {word} {x.tags}",
            f"A {word} {after} {x.tags}",
        ]
        for x in cohorts[at].readings
    ]


def _plausible_states(cohorts: Sequence[Cohort], at: int) -> list[AgreementState]:
    if not 0 <= at < len(cohorts):
        return [_agreement_state("", "")]
    readings = cohorts[at].readings
    limit = readings[0].weight + _PLAUSIBLE
    return [_agreement_state(x.upos, x.features) for x in readings if x.weight <= limit]


def _may_agree(state: AgreementState, others: Sequence[AgreementState]) -> bool:
    """Tell whether any of the others has the state's case and number, and no other gender."""
    return any(
        (state.case, state.number) == (other.case, other.number)
        and (state.gender == other.gender or not (state.gender and other.gender))
        for other in others
    )


def syntax_features(cohorts: Sequence[Cohort], at: int, alphabet: Alphabet) -> list[list[str]]:
    """Return, for each reading of the word `at`, the features of agreement and government."""
    word = alphabet.key(cohorts[at].word)
    earlier = [cohort.readings[0] for cohort in reversed(cohorts[max(at - _REACH, 0) : at])]
    governors = (x for x in earlier if x.upos in ("ADP", "VERB", "AUX", "PUNCT", "CCONJ", "SCONJ"))
    governor = next((x.lemma if x.upos != "VERB" else x.upos for x in governors), "")
    neighbours = {step: _plausible_states(cohorts, at + step) for step in (-2, -1, 1, 2)}
    following = alphabet.key(cohorts[at + 1].word) if at + 1 < len(cohorts) else ""
    features = []
    for reading in cohorts[at].readings:
        state = _agreement_state(reading.upos, reading.features)
        facts = [
            f"{governor} {state.case or state.kind}",
            f"> {following} {state.kind} {state.case}",
        ]
        for step, others in neighbours.items():
            near = others[0]
            facts.append(f"{step} {near.kind} {state.kind} {_may_agree(state, others)}")
            facts.append(f"{step} {near.kind} {near.case} {state.kind} {state.case}")
            if abs(step) == 1:
                facts.append(f"{step} {near.kind} {word} {state.kind}")
                facts.append(f"{step} {near} {state.kind} {state.number} {state.person}")
        features.append([f"{SYNTAX} {fact}" for fact in facts])
    return features


def adapted_probabilities(probabilities: Sequence[float], scores: Sequence[float]) -> list[float]:
    """Multiply each probability by the exponential of its score, and normalise the results."""
    best = max(scores)
    pairs = zip(probabilities, scores, strict=True)
    odds = [(probability + FLOOR) * math.exp(score - best) for probability, score in pairs]
    total = sum(odds)
    return [x / total for x in odds]


class Adapter:
    """An adapter applies adaptation weights to the probabilities that a scorer gives."""

    def __init__(self, adaptation: Adaptation, alphabet: Alphabet) -> None:
        self._weights, self._alphabet = adaptation.weights, alphabet
        self._knows_syntax = any(feature.startswith(SYNTAX) for feature in adaptation.weights)
        self._word_scores: dict[str, tuple[Cohort, list[float]]] = {}

    def _scores(self, features: list[list[str]]) -> list[float]:
        return [sum([self._weights.get(feature, 0.0) for feature in row]) for row in features]

    def __call__(
        self, cohorts: Sequence[Cohort], probabilities: list[list[float]]
    ) -> list[list[float]]:
        """Adapt the probabilities of a sentence's readings in place, and return them."""
        if len(self._word_scores) > _MAX_CACHED_WORDS:
            self._word_scores.clear()
        for at, cohort in enumerate(cohorts):
            if len(cohort.readings) > 1:
                cached = self._word_scores.get(cohort.word)
                if cached is None or cached[0] is not cohort:
                    word_scores = self._scores(word_features(cohort, self._alphabet))
                    cached = self._word_scores[cohort.word] = (cohort, word_scores)
                context = self._scores(context_features(cohorts, at, self._alphabet))
                scores = list(map(add, cached[1], context))
                if self._knows_syntax:
                    syntax = self._scores(syntax_features(cohorts, at, self._alphabet))
                    scores = list(map(add, scores, syntax))
                probabilities[at] = adapted_probabilities(probabilities[at], scores)
        return probabilities
