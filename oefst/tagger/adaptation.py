"""What a model has learnt from corrections: a change to the odds of readings, and new readings."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from operator import add
from typing import Any

from oefst.lookup.alphabet import Alphabet
from oefst.tagger.candidates import SpeltCohort
from oefst.tagger.symbols import AgreementState, cell_symbols
from oefst.text.tagged import Cohort
from oefst.text.tokens import Given

FLOOR = 0.002
"""Added to each probability, so that a lesson can raise a reading that the model ruled out."""
SYNTAX = "S"
"""The letter of the clues that stand in for a network, in a model that has none."""
_LARGEST_WEIGHT = 50
_PLAUSIBLE = 3.0  # a neighbour's reading counts if it weighs no more than this above its best
_REACH = 4  # how far back a preposition is looked for
_state = lru_cache(2**12)(AgreementState.of)


@dataclass(frozen=True)
class Adaptation:
    weights: Mapping[str, float] = field(default_factory=dict)
    """By clue."""
    readings: Mapping[str, tuple[Given, ...]] = field(default_factory=dict)
    """For the key of a word, those that the grammar does not offer."""

    def __bool__(self) -> bool:
        return bool(self.weights or self.readings)

    def stored(self) -> dict[str, Any]:
        readings = {key: [given[:6] for given in own] for key, own in self.readings.items()}
        return {"weights": dict(sorted(self.weights.items())), "readings": readings}

    @classmethod
    def read(cls, stored: Mapping[str, Any]) -> "Adaptation":
        """Raises ValueError, KeyError or TypeError."""
        weights = {clue: float(weight) for clue, weight in stored["weights"].items()}
        readings = {k: tuple(Given(*x) for x in own) for k, own in stored["readings"].items()}
        kinds = {tuple(map(type, given[:6])) for own in readings.values() for given in own}
        if kinds - {(str, str, str, str, str, int)}:
            raise TypeError(kinds)
        if not all(abs(weight) <= _LARGEST_WEIGHT for weight in weights.values()):
            raise ValueError("a weight is too large")
        return cls(weights, readings)


def word_features(cohort: Cohort, alphabet: Alphabet) -> list[list[str]]:
    """For each reading, what holds of it in any sentence. The first letter tells the kind."""
    word, clues = alphabet.key(cohort.word), []
    shape = "capital" if cohort.word[:1].isupper() else "small"
    for x in cohort.readings:
        lemma = f"{x.lemma}{x.lexeme.tags}{x.lexeme.homograph or ''}"
        clues.append(
            [
                f"w {word} {lemma}",
                f"W {word} {x.tags}",
                f"l {lemma}",
                f"e {word[-2:]} {x.tags}",
                f"s {x.source} {x.upos} {shape}",
                *(f"c {symbol}" for symbol in cell_symbols(x.upos, x.tags, x.features)),
            ]
        )
    for at, filter_ in cohort.filters if isinstance(cohort, SpeltCohort) else ():
        clues[at].append(f"f {filter_.name}")
    return clues


def context_features(cohorts: Sequence[Cohort], at: int, alphabet: Alphabet) -> list[list[str]]:
    """Return, for each reading of the word `at`, the clues that the words beside it give."""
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
        return [_state("", "")]
    readings = cohorts[at].readings
    limit = readings[0].weight + _PLAUSIBLE
    return [_state(x.upos, x.features) for x in readings if x.weight <= limit]


def _may_agree(state: AgreementState, others: Sequence[AgreementState]) -> bool:
    return any(
        (state.case, state.number) == (other.case, other.number)
        and (state.gender == other.gender or not (state.gender and other.gender))
        for other in others
    )


def syntax_features(cohorts: Sequence[Cohort], at: int, alphabet: Alphabet) -> list[list[str]]:
    """Return, for each reading of the word `at`, the clues of agreement and government."""
    word = alphabet.key(cohorts[at].word)
    earlier = [own.readings[0] for own in reversed(cohorts[max(at - _REACH, 0) : at])]
    bounds = (x for x in earlier if x.upos in ("ADP", "VERB", "AUX", "PUNCT", "CCONJ", "SCONJ"))
    governor = next((x.lemma if x.upos != "VERB" else x.upos for x in bounds), "")
    sides = {step: _plausible_states(cohorts, at + step) for step in (-2, -1, 1, 2)}
    following = alphabet.key(cohorts[at + 1].word) if at + 1 < len(cohorts) else ""
    clues = []
    for reading in cohorts[at].readings:
        state = _state(reading.upos, reading.features)
        own = [f"{governor} {state.case or state.kind}", f"> {following} {state.kind} {state.case}"]
        for step, others in sides.items():
            near = others[0]
            own.append(f"{step} {near.kind} {state.kind} {_may_agree(state, others)}")
            own.append(f"{step} {near.kind} {near.case} {state.kind} {state.case}")
            if abs(step) == 1:
                own.append(f"{step} {near.kind} {word} {state.kind}")
                own.append(f"{step} {near} {state.kind} {state.number} {state.person}")
        clues.append([f"{SYNTAX} {clue}" for clue in own])
    return clues


def adjusted(probabilities: Sequence[float], scores: Sequence[float]) -> list[float]:
    best = max(scores)
    odds = [
        (p + FLOOR) * math.exp(own - best) for p, own in zip(probabilities, scores, strict=True)
    ]
    total = sum(odds)
    return [own / total for own in odds]


class Adapter:
    def __init__(self, lessons: Adaptation, alphabet: Alphabet) -> None:
        self._weights, self._alphabet = lessons.weights, alphabet
        self._knows_syntax = any(clue.startswith(SYNTAX) for clue in lessons.weights)
        self._own: dict[str, tuple[Cohort, list[float]]] = {}

    def _scores(self, clues: list[list[str]]) -> list[float]:
        return [sum([self._weights.get(clue, 0.0) for clue in own]) for own in clues]

    def __call__(self, cohorts: Sequence[Cohort], shares: list[list[float]]) -> list[list[float]]:
        """The probabilities of a sentence's readings, in the light of the lessons."""
        if len(self._own) > 2**15:
            self._own.clear()
        for at, cohort in enumerate(cohorts):
            if len(cohort.readings) > 1:
                known = self._own.get(cohort.word)
                if known is None or known[0] is not cohort:
                    own = self._scores(word_features(cohort, self._alphabet))
                    known = self._own[cohort.word] = (cohort, own)
                around = self._scores(context_features(cohorts, at, self._alphabet))
                scores = list(map(add, known[1], around))
                if self._knows_syntax:
                    syntax = self._scores(syntax_features(cohorts, at, self._alphabet))
                    scores = list(map(add, scores, syntax))
                shares[at] = adjusted(shares[at], scores)
        return shares
