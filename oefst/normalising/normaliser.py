"""A text in standard spelling, or with only its length marks added."""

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
from oefst.normalising.standard import Standard
from oefst.tagger.tagger import Tagger
from oefst.text.tagged import Candidate, Tagged

_NEGLIGIBLE = 0.01
# The share that the readings must have which agree on a word's letters, and on its length marks
_SURE_OF_LETTERS = 0.9
_SURE_OF_MARKS = 0.5


class Normaliser:
    """Respells tagged words, or only adds their marks."""

    def __init__(self, tagger: Tagger, macrons_only: bool, dots: bool = False) -> None:
        self._tagger, self._macrons_only, self._dots = tagger, macrons_only, dots
        self._alphabet = tagger.analyser.morphology.alphabet
        self._standard = Standard(tagger.analyser)
        self._readings = lru_cache(2**8)(self._look_up)
        self._written = lru_cache(2**17)(self._as_read)
        self._dotted = lru_cache(2**15)(self._with_dots)

    def _spelt_out(self, form: str) -> str:
        return self._tagger.tokeniser.spelt_out(unicodedata.normalize("NFC", form))

    def _look_up(self, form: str) -> list[Reading]:
        tagger, word = self._tagger, self._spelt_out(form)
        return tagger.analyser.analyse(word, strict=tagger.strict, dialect=tagger.dialect)

    def _of_lexeme(self, form: str, lexeme: Lexeme) -> list[Reading]:
        """A correction may have given the lexeme another gloss, or a lemma without its marks."""
        found = self._readings(form)
        return [reading for reading in found if reading.lexeme == lexeme] or [
            reading
            for reading in found
            if replace(reading.lexeme, lemma=lexeme.lemma, gloss=lexeme.gloss) == lexeme
        ]

    def _as_read(self, form: str, chosen: Candidate) -> str:
        if chosen.source not in RECOGNISED:
            return form
        readings = self._of_lexeme(form, chosen.lexeme)
        reading = next((reading for reading in readings if reading.tags == chosen.tags), None)
        if reading is None:
            return form
        has_sign = any(sign in form for sign in self._alphabet.abbreviations)
        if self._macrons_only:
            model = self._standard.as_written(reading)
            written = form if has_sign else with_marks(form, model, self._alphabet)
        elif standard := self._standard.spelling(self._spelt_out(form), reading, readings):
            written = standard if has_sign else respelt(form, standard, self._alphabet)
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
        return (
            self._dotted(text, word.token.decoded, word.reading)
            if self._dots and word.is_word
            else text
        )

    def as_reading(self, form: str, reading: Candidate) -> str:
        """Return a word as it is to be printed if this is its reading."""
        text = self._written(form, reading)
        return self._dotted(text, form, reading) if self._dots else text

    def _with_dots(self, text: str, form: str, chosen: Candidate) -> str:
        dotter = self._tagger.analyser.dotter
        readings = self._of_lexeme(form, chosen.lexeme) if chosen.source in RECOGNISED else []
        if reading := next((own for own in readings if own.tags == chosen.tags), None):
            return dotter.word(text, reading)
        return text if has_dot(text) else dotter.dots.form(text, chosen.lexeme)

    def _spelling(self, word: Tagged) -> str:
        """Return the word as it stands, if its likely readings disagree."""
        form = word.token.decoded
        if not word.is_word:
            return form
        shares: dict[str, float] = defaultdict(float)
        for reading, share in zip(word.readings, word.probabilities, strict=True):
            if share > _NEGLIGIBLE:
                shares[self._written(form, reading)] += share
        best = max(shares, key=shares.__getitem__, default=form)
        if len(shares) <= 1:
            return best
        letters = self._unmarked(best)
        alike = sum(share for other, share in shares.items() if self._unmarked(other) == letters)
        if alike < _SURE_OF_LETTERS and not self._macrons_only:
            return form
        if shares[best] < _SURE_OF_MARKS * alike:
            return unicodedata.normalize("NFC", letters)
        return best


def normalised_pieces(
    text: Text, tagger: Tagger, macrons_only: bool = False, dots: bool = False
) -> Iterator[str]:
    normaliser = Normaliser(tagger, macrons_only, dots)
    for passage in passages(text, tagger):
        words = map(normaliser.word, passage.words)
        yield passage.sentence.before + "".join(map(str.__add__, words, passage.gaps()))


def normalise(text: Text, tagger: Tagger, macrons_only: bool = False, dots: bool = False) -> str:
    """Each word in standard spelling. Its wording, grammar, layout and capitals stay.

    So does a word that was only guessed at.
    """
    return "".join(normalised_pieces(text, tagger, macrons_only, dots))
