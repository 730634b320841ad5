"""This module remembers each distinct word, so that it is looked up and encoded only once."""

from collections.abc import Sequence
from functools import lru_cache

from oefst.tagger.candidates import CandidateFinder
from oefst.tagger.corrections import annotated_readings
from oefst.tagger.scorers import EncodedWord, Scorer
from oefst.text.tagged import Candidate, Cohort
from oefst.text.tokens import Given, Token

_REMEMBERED_READINGS = 250_000  # about 50 MB, or 30,000 words of Old English

# A form and whether it is foreign, or a word and whether its sentence has length marks and dots
_Key = tuple[str, bool] | tuple[str, bool, bool]


class WordCache:
    """The cache holds the encoded words that a tagger has met. It serves one thread at a time."""

    def __init__(self, finder: CandidateFinder, scorer: Scorer) -> None:
        self._finder, self._scorer = finder, scorer
        self._words: dict[_Key, EncodedWord] = {}
        self._reading_count = 0
        self.constrained = lru_cache(2**14)(self._constrained)

    def __contains__(self, key: _Key) -> bool:
        return key in self._words

    def cache_cohort(self, key: _Key, cohort: Cohort) -> EncodedWord:
        """Encode and remember a cohort, unless the key has one already."""
        if key in self._words:
            return self._words[key]
        if self._reading_count >= _REMEMBERED_READINGS:
            # The newest words go, because common ones are met early.
            while self._reading_count > _REMEMBERED_READINGS * 3 // 4:
                self._reading_count -= len(self._words.popitem()[1].cohort.readings)
        word = self._words[key] = self._scorer.word(cohort)
        self._reading_count += len(cohort.readings)
        return word

    def word(self, form: str, is_foreign: bool) -> EncodedWord:
        """Return a token's word, looking it up if it is new."""
        key = (form, is_foreign)
        return self._words.get(key) or self.cache_cohort(key, self._finder.look_up(*key))

    def words(self, tokens: Sequence[Token]) -> list[EncodedWord]:
        """Return the word of each token. Most are plain tokens that have been met before."""
        known = self._words
        return [
            (type(token) is Token and known.get((token.form, token.is_foreign)))
            or self.word(token.spelling, token.is_foreign)
            for token in tokens
        ]

    def in_marked_text(self, word: EncodedWord, marks_length: bool, has_dots: bool) -> EncodedWord:
        """Return a word as it is read in a sentence that marks its long vowels, or its palatals."""
        text, readings = word.cohort
        lacks_marks = marks_length and not word.is_marked
        if not (lacks_marks or has_dots) or len({reading.lexeme for reading in readings}) == 1:
            return word
        key = (text, lacks_marks, has_dots)
        return self._words.get(key) or self.cache_cohort(key, self._finder.cohort_of(*key))

    def _constrained(
        self, form: str, is_foreign: bool, given: Given
    ) -> tuple[EncodedWord, list[Candidate]]:
        """Return a word with only the readings that fit its annotation, and those as annotated."""
        cohort, morphology = self.word(form, is_foreign).cohort, self._finder.analyser.morphology
        fitting, annotated = zip(*annotated_readings(cohort, given, morphology), strict=True)
        return self._scorer.word(Cohort(cohort.word, fitting)), list(annotated)
