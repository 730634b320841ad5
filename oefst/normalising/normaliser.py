"""A text in standard spelling, or with only its length marks added."""

import unicodedata
from collections.abc import Iterator
from difflib import SequenceMatcher
from functools import lru_cache

from oefst.corpus.passages import Text, passages
from oefst.morphology.readings import RECOGNISED
from oefst.tagger.tagger import Tagger
from oefst.text.tagged import Candidate


def _letters(text: str) -> list[str]:
    """Each character with its combining marks."""
    letters: list[str] = []
    for char in unicodedata.normalize("NFD", text):
        if letters and unicodedata.combining(char):
            letters[-1] += char
        else:
            letters.append(char)
    return letters


class _Normaliser:
    def __init__(self, tagger: Tagger, macrons_only: bool) -> None:
        self._tagger, self._macrons_only = tagger, macrons_only
        self._alphabet = tagger.analyser.morphology.alphabet
        self.word = lru_cache(2**16)(self._word)

    def _marked(self, form: str, model: str) -> str:
        """`form` with the length marks of `model`, which lookup reads as the same word."""
        marks = self._alphabet.length_marks
        nuclei = self._alphabet.nuclei(model)
        if len(nuclei) != len(self._alphabet.nuclei(form)):
            return form
        letters, long, in_nucleus = [], iter(nuclei), False
        for letter in _letters(form):
            is_vowel = bool(self._alphabet.nuclei(letter))
            if is_vowel:
                letter = "".join(char for char in letter if char not in marks)
                letter += marks[:1] if not in_nucleus and next(long).is_long else ""
            in_nucleus = is_vowel or (in_nucleus and not self._alphabet.key(letter))
            letters.append(letter)
        return "".join(letters)

    def _respelt(self, form: str, standard: str) -> str:
        """`standard` with the capitals, brackets and hyphens of `form`."""
        old, new = _letters(form), _letters(standard.lower())
        places = [n for n, letter in enumerate(old) if self._alphabet.plain(letter)[:1].isalpha()]
        key = self._alphabet.letter_keys
        matcher = SequenceMatcher(None, [key(old[n]) for n in places], list(map(key, new)), False)
        pieces = ["" if n in places else letter for n, letter in enumerate(old)]
        for _, start, end, new_start, new_end in matcher.get_opcodes():
            own = new[new_start:new_end]
            for offset, letter in enumerate(own):
                at = places[max(min(start + offset, end - 1), 0)]
                pieces[at] = pieces[at] + letter
        text = "".join(pieces)
        if form.isupper() and len(places) > 1:
            return text.upper()
        first = next((n for n, char in enumerate(text) if char.isalpha()), 0)
        return text[:first] + text[first:].capitalize() if old[places[0]].isupper() else text

    def _word(self, form: str, chosen: Candidate) -> str:
        tagger = self._tagger
        word = tagger.tokeniser.spelt_out(unicodedata.normalize("NFC", form))
        readings = tagger.analyser.analyse(word, strict=tagger.strict, dialect=tagger.dialect)
        reading = next(a for a in readings if (a.lexeme, a.tags) == (chosen.lexeme, chosen.tags))
        has_sign = any(sign in form for sign in self._alphabet.abbreviations)
        if self._macrons_only:
            written = (
                form
                if has_sign
                else self._marked(form, "".join(m.path.form for m in reading.members))
            )
        elif has_sign:
            written = reading.explain().standard
        else:
            written = self._respelt(form, reading.explain().standard)
        return unicodedata.normalize("NFC", written)


def normalised_pieces(text: Text, tagger: Tagger, macrons_only: bool = False) -> Iterator[str]:
    normaliser = _Normaliser(tagger, macrons_only)
    for passage in passages(text, tagger):
        words = (
            normaliser.word(w.form, w.reading) if w.source in RECOGNISED else w.form
            for w in passage.words
        )
        yield passage.sentence.before + "".join(map(str.__add__, words, passage.gaps()))


def normalise(text: Text, tagger: Tagger, macrons_only: bool = False) -> str:
    """Each word in the standard form of its reading. The layout and the capitals stay.

    So does a word that was only guessed at.
    """
    return "".join(normalised_pieces(text, tagger, macrons_only))
