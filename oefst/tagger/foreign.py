"""This module finds foreign runs in plain text: Latin in a homily, or a translation."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache

from oefst.lookup.kernel.languages import LONGEST_GRAM, GramWeights, foreign_words
from oefst.lookup.settings import ForeignWords
from oefst.tagger.candidates import CandidateFinder
from oefst.tagger.model import Model
from oefst.text.tokens import Token

_LONGEST_WORD = 40
_MODERN = ForeignWords(inertia=2.0)  # a translation seldom shares a sentence with its text
_NUMERAL = re.compile("[ivxlcdm]*[ivx]j?|[lc]+")


def letters_of(form: str) -> str:
    """Return a word's letters alone, small and without their marks."""
    letters = unicodedata.normalize("NFD", form.lower())
    return letters if letters.isalpha() else "".join(filter(str.isalpha, letters))


def letter_ngrams(letters: str) -> tuple[str, ...]:
    """Return the word itself, and each run of its letters. A space stands for its edge."""
    text = f" {letters} "
    sizes = range(1, min(LONGEST_GRAM + 1, len(text)))
    return text, *(text[at : at + size] for size in sizes for at in range(len(text) - size + 1))


class ForeignRuns:
    """This class marks the runs of words that are in one other language."""

    def __init__(
        self, weights: Mapping[str, float], settings: ForeignWords, finder: CandidateFinder
    ) -> None:
        """Take the weights of `letter_ngrams`. Their sum is a word's log odds of being foreign."""
        self._weights, self._settings, self._finder = GramWeights(weights), settings, finder
        self._odds = lru_cache(2**14)(self._evidence)

    def _evidence(self, form: str) -> float | None:
        """Return the bounded log odds that a form is foreign, or None if it is no word."""
        letters, settings = letters_of(form)[:_LONGEST_WORD], self._settings
        if not letters or form in settings.shared_signs:
            return None
        if _NUMERAL.fullmatch(letters):
            return 0.0
        odds = self._weights.total(f" {letters} ")
        if odds > 0 and self._finder.is_archaic(letters):
            return -settings.switch_cost_at_pause  # the oldest scribes spelt as Latin does
        is_name = form[0].isupper() and not form.isupper()
        if is_name and odds < 0 and self._finder.is_name(form):
            return max(odds, -settings.max_evidence_of_name / 2)
        limit = settings.max_evidence_of_name if is_name else settings.max_evidence
        return max(-2 * settings.max_evidence, min(odds, limit))

    def _is_signature(self, tokens: Sequence[Token], evidence: Sequence[float | None]) -> bool:
        """Tell whether a sentence is only names and foreign titles, as a charter's witness is."""
        if len(tokens) > self._settings.signature_tokens:
            return False
        words = [
            (token.decoded, odds)
            for token, odds in zip(tokens, evidence, strict=True)
            if odds is not None
        ]
        titles = [
            odds for form, odds in words if not (form[0].isupper() and self._finder.is_name(form))
        ]
        return (
            0 < len(titles) < len(words)
            and min(titles) >= self._settings.inertia * self._settings.title_evidence
        )

    def marked(self, tokens: Sequence[Token]) -> list[Token]:
        """Return the tokens of a sentence, with `is_foreign` set by the Viterbi algorithm."""
        forms = [token.form if type(token) is Token else token.decoded for token in tokens]
        evidence = list(map(self._odds, forms))
        if max(filter(None, evidence), default=0.0) <= 0:
            return list(tokens)
        if self._is_signature(tokens, evidence):
            return [
                token if odds is None else token.changed(is_foreign=True)
                for token, odds in zip(tokens, evidence, strict=True)
            ]
        settings, marked = self._settings, list(tokens)
        costs = (settings.switch_cost, settings.switch_cost_at_pause)
        run = foreign_words(evidence, *(settings.inertia * cost for cost in costs))
        if len(run) >= settings.shortest_run:
            for at in run:
                marked[at] = marked[at].changed(is_foreign=True)
        return marked


def foreign_languages(model: Model, finder: CandidateFinder) -> list[ForeignRuns]:
    """Return a marker for each language that a model knows: the texts' second, and the editors'."""
    second = finder.analyser.morphology.tagset.settings.foreign
    languages = ((model.foreign, second), (model.modern, _MODERN))
    return [ForeignRuns(weights, settings, finder) for weights, settings in languages if weights]
