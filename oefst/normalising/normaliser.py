"""This module rewrites a text in standard spelling, or only adds its length marks."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from oefst.corpus.passages import Text, passages
from oefst.lookup.dots import has_dot
from oefst.lookup.lexemes import Lexeme
from oefst.morphology.readings import RECOGNISED, Reading
from oefst.normalising.letters import respelt, with_marks
from oefst.normalising.standard import StandardSpeller
from oefst.tagger.tagger import Tagger
from oefst.text.tagged import Candidate, Tagged

_MIN_PROBABILITY = 0.01  # a reading that is no likelier has no say in the spelling
# How much of the probability must agree on a word's letters, and how much of that on its marks
_SURE_OF_LETTERS = 0.9
_SURE_OF_MARKS = 0.5


class Normaliser:
    """A normaliser respells tagged words, or only adds their marks."""

    def __init__(self, tagger: Tagger, macrons_only: bool, dots: bool = False) -> None:
        self._tagger, self._macrons_only, self._dots = tagger, macrons_only, dots
        self._alphabet = tagger.analyser.morphology.alphabet
        self._speller = StandardSpeller(tagger.analyser)
        self._readings = lru_cache(2**8)(self._look_up)
        self._written = lru_cache(2**17)(self._spell_as)
        self._dotted = lru_cache(2**15)(self._with_dots)

    def _spelt_out(self, form: str) -> str:
        return self._tagger.tokeniser.spelt_out(unicodedata.normalize("NFC", form))

    def _look_up(self, form: str) -> list[Reading]:
        tagger, word = self._tagger, self._spelt_out(form)
        return tagger.analyser.analyse(word, strict=tagger.strict, dialect=tagger.dialect)

    def _readings_of_lexeme(self, form: str, lexeme: Lexeme) -> list[Reading]:
        """Return the readings of a form that have this lexeme.

        A correction may have given the lexeme another gloss, or a lemma without its marks.
        """
        readings = self._readings(form)
        return [reading for reading in readings if reading.lexeme == lexeme] or [
            reading
            for reading in readings
            if replace(reading.lexeme, lemma=lexeme.lemma, gloss=lexeme.gloss) == lexeme
        ]

    def _spell_as(self, form: str, chosen: Candidate) -> str:
        """Return the spelling that a form should have if `chosen` is its reading."""
        if chosen.source not in RECOGNISED:
            return form
        readings = self._readings_of_lexeme(form, chosen.lexeme)
        reading = next((reading for reading in readings if reading.tags == chosen.tags), None)
        if reading is None:
            return form
        is_abbreviated = any(sign in form for sign in self._alphabet.abbreviations)
        if self._macrons_only:
            model = self._speller.as_written(reading)
            written = form if is_abbreviated else with_marks(form, model, self._alphabet)
        elif standard := self._speller.spelling(self._spelt_out(form), reading, readings):
            written = standard if is_abbreviated else respelt(form, standard, self._alphabet)
        else:
            written = form
        return unicodedata.normalize("NFC", written)

    def _unmarked(self, word: str) -> str:
        letters = unicodedata.normalize("NFD", word)
        return "".join(char for char in letters if char not in self._alphabet.length_marks)

    def word(self, word: Tagged) -> str:
        """Return a word as it is to be printed. A multiword token stays as it is."""
        if (surface := word.token.surface) is not None:
            return surface
        text = self._spelling(word)
        if self._dots and word.is_word:
            return self._dotted(text, word.token.decoded, word.reading)
        return text

    def as_reading(self, form: str, reading: Candidate) -> str:
        """Return a word as it is to be printed if this is its reading."""
        text = self._written(form, reading)
        return self._dotted(text, form, reading) if self._dots else text

    def _with_dots(self, text: str, form: str, chosen: Candidate) -> str:
        """Return `text`, which is `form` respelt, with a dot on each palatal."""
        dotter = self._tagger.analyser.dotter
        readings = (
            self._readings_of_lexeme(form, chosen.lexeme) if chosen.source in RECOGNISED else []
        )
        for reading in readings:
            if reading.tags == chosen.tags:
                return dotter.word(text, reading)
        return text if has_dot(text) else dotter.dots.form(text, chosen.lexeme)

    def _spelling(self, word: Tagged) -> str:
        """Return the spelling that a word's likely readings agree on, or else the word itself."""
        form = word.token.decoded
        if not word.is_word:
            return form
        shares: dict[str, float] = defaultdict(float)
        for reading, share in zip(word.readings, word.probabilities, strict=True):
            if share > _MIN_PROBABILITY:
                shares[self._written(form, reading)] += share
        best = max(shares, key=shares.__getitem__, default=form)
        if len(shares) <= 1:
            return best
        letters = self._unmarked(best)
        alike = sum(share for text, share in shares.items() if self._unmarked(text) == letters)
        if alike < _SURE_OF_LETTERS and not self._macrons_only:
            return form
        if shares[best] < _SURE_OF_MARKS * alike:
            return unicodedata.normalize("NFC", letters)
        return best


def normalised_pieces(
    text: Text, tagger: Tagger, macrons_only: bool = False, dots: bool = False
) -> Iterator[str]:
    """Yield the normalised text, a sentence at a time."""
    normaliser = Normaliser(tagger, macrons_only, dots)
    for passage in passages(text, tagger):
        words = map(normaliser.word, passage.words)
        yield passage.sentence.before + "".join(map(str.__add__, words, passage.gaps()))


def normalise(text: Text, tagger: Tagger, macrons_only: bool = False, dots: bool = False) -> str:
    """Return a text with each word in standard spelling.

    Its wording, grammar, layout and capitals stay. So does a word that was only guessed at.
    """
    return "".join(normalised_pieces(text, tagger, macrons_only, dots))
