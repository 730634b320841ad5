"""This module puts dots on the palatal consonants in the answers of lookup."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from oefst.lookup.dots import Dots
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.storage import Morphology
from oefst.morphology.forms import Form
from oefst.morphology.inflections import Inflection
from oefst.morphology.readings import Reading

_WORD = re.compile(r"[^\W\d_]+")


class Dotter:
    """The dotter makes copies of lexemes, readings and forms that are spelt with dots."""

    def __init__(self, morphology: Morphology, analyse: Callable[[str], Sequence[Reading]]) -> None:
        self.dots = Dots(morphology.dot_rules, morphology.alphabet)
        self._alphabet, self._analyse = morphology.alphabet, analyse

    def lemma(self, lexeme: Lexeme) -> str:
        """Return a lexeme's lemma with dots."""
        return self.dots.form(lexeme.lemma, lexeme)

    def word(self, word: str, reading: Reading) -> str:
        """Return a word in any spelling with the dots that one of its readings gives it."""
        if reading.source == "guess" or not self.dots.may_mark(word):
            return self.dots.form(word, reading.lexeme)
        standard = "".join(member.path.standard for member in reading.members)
        return self.dots.written(word, self._alphabet.without_boundaries(standard), reading.lexeme)

    def _words(self, text: str) -> str:
        """Dot each word of a phrase by its likeliest reading."""

        def dotted(match: re.Match[str]) -> str:
            readings = self._analyse(match[0]) if self.dots.may_mark(match[0]) else ()
            return self.word(match[0], readings[0]) if readings else match[0]

        return _WORD.sub(dotted, text)

    def lexeme(self, lexeme: Lexeme) -> Lexeme:
        """Return a lexeme with dots on its lemma, its model word and its phrases."""
        lemma = self.lemma(lexeme)
        model = lemma.lower() if lexeme.model == lexeme.lemma.lower() else self._words(lexeme.model)
        phrases = tuple(
            phrase._replace(words=self._words(phrase.words)) for phrase in lexeme.phrases
        )
        return replace(lexeme, lemma=lemma, model=model, phrases=phrases)

    def inflection(self, inflection: Inflection, lexeme: Lexeme) -> Inflection:
        """Return a lexeme's inflection with dots on its principal parts."""
        return inflection._replace(parts=tuple(self.dots.form(x, lexeme) for x in inflection.parts))

    def reading(self, reading: Reading) -> Reading:
        """Return a reading with dots on its lemma."""
        return reading.with_lexeme(replace(reading.lexeme, lemma=self.lemma(reading.lexeme)))

    def form(self, form: Form, standard: str = "") -> Form:
        """Return a form with dots. `standard` is its cell's usual form, if it is not standard."""
        lexeme = replace(form.lexeme, lemma=self.lemma(form.lexeme))
        text = self.dots.written(form.form, standard, form.lexeme)
        lemma = self.dots.form(form.lemma, form.lexeme)
        return replace(form, form=text, lemma=lemma, lexeme=lexeme)
