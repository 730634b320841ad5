"""A scorer gives a sentence's readings their probabilities. Each kind of model has its own."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

from oefst.lookup.alphabet import Alphabet
from oefst.tagger.model import Model
from oefst.tagger.neural import NeuralScorer
from oefst.tagger.spelling_profile import SpellingProfile
from oefst.text.tagged import Cohort

_BEAM = 400  # in hundredths; a reading that is further behind the best gets no probability


class EncodedWord(Protocol):
    """An encoded word is a cohort, with all that a scorer makes of it out of context."""

    @property
    def cohort(self) -> Cohort: ...

    @property
    def is_marked(self) -> bool:
        """Whether the word has an editor's length mark."""


class Scorer(Protocol):
    """A scorer encodes each distinct word once, and weighs the readings of whole sentences."""

    def word(self, cohort: Cohort) -> EncodedWord: ...

    def probabilities(
        self, sentences: Sequence[Sequence[Any]], profile: SpellingProfile, /
    ) -> list[list[list[float]]]: ...


class _WeighedWord(NamedTuple):
    cohort: Cohort
    is_marked: bool
    probabilities: tuple[float, ...]


class _ContextFreeScorer(NamedTuple):
    """This scorer goes by the transducer's weights alone."""

    alphabet: Alphabet
    trust: float

    def word(self, cohort: Cohort) -> _WeighedWord:
        costs = [round(100 * (self.trust * reading.weight)) for reading in cohort.readings]
        least = min(costs)
        odds = [math.exp((least - cost) / 100) if cost - least <= _BEAM else 0.0 for cost in costs]
        total, is_marked = sum(odds), self.alphabet.has_editors_mark(cohort.word)
        return _WeighedWord(cohort, is_marked, tuple(share / total for share in odds))

    def probabilities(
        self, sentences: Sequence[Sequence[_WeighedWord]], _: SpellingProfile
    ) -> list[list[list[float]]]:
        return [[list(word.probabilities) for word in words] for words in sentences]


def scorer_of(model: Model, alphabet: Alphabet) -> Scorer:
    """Return the scorer that reads a model."""
    if model.network:
        return NeuralScorer(model.network, alphabet)
    if not model.weights:
        return _ContextFreeScorer(alphabet, model.trust)
    from oefst.compat.random_field import RandomField

    return RandomField(model, alphabet)
