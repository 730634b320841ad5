"""Finding the runs of another language in plain text: Latin in a homily, or a translation."""

import re
import unicodedata
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import lru_cache

from oefst.lookup.kernel.languages import LONGEST_GRAM, GramWeights, foreign_words
from oefst.text.tokens import Token

_LONGEST_WORD = 40
# The costs, as log odds, of a change of language: inside a phrase, and at a mark of punctuation
_SWITCH = 5.0
_SWITCH_AT_PAUSE = 2.5
_SUREST = 7.0  # no single word is evidence enough for two changes
_SUREST_NAME = 2.0  # a Latin name is at home in an English sentence
_LONGEST_SIGNATURE, _LEAST_TITLE = 12, 1.0
_NUMERAL = re.compile("[ivxlcdm]*[ivx]j?|[lc]+")


def letters_of(form: str) -> str:
    """Return a word's letters alone, small and without their marks."""
    letters = unicodedata.normalize("NFD", form.lower())
    return letters if letters.isalpha() else "".join(filter(str.isalpha, letters))


def grams(letters: str) -> tuple[str, ...]:
    """Return the word itself, and each run of its letters. A space stands for its edge."""
    text = f" {letters} "
    sizes = range(1, min(LONGEST_GRAM + 1, len(text)))
    return text, *(text[at : at + size] for size in sizes for at in range(len(text) - size + 1))


class ForeignRuns:
    def __init__(
        self,
        weights: Mapping[str, float],
        is_archaic: Callable[[str], bool] = lambda word: False,
        is_name: Callable[[str], bool] = lambda word: False,
        inertia: float = 1.0,
        shortest_run: float = 2,
        shared_signs: Collection[str] = (),
    ) -> None:
        """The weights of a word's `grams` add up to the log odds that it is foreign.

        The oldest scribes spelt with Latin's letters, which prove nothing if a word `is_archaic`.
        Nor do those of a word that `is_name`. `inertia` multiplies the cost of a switch. Fewer
        foreign words in a sentence than `shortest_run` are as likely a fault of the text.
        The `shared_signs` belong to neither language.
        """
        self._weights, self._is_archaic, self._is_name = GramWeights(weights), is_archaic, is_name
        self._switch, self._switch_at_pause = inertia * _SWITCH, inertia * _SWITCH_AT_PAUSE
        self._least_title, self._shortest_run = inertia * _LEAST_TITLE, shortest_run
        self._shared_signs = shared_signs
        self._odds = lru_cache(2**16)(self._evidence)

    def _evidence(self, form: str) -> float | None:
        """None for what is no word."""
        letters = letters_of(form)[:_LONGEST_WORD]
        if not letters or form in self._shared_signs:
            return None
        if _NUMERAL.fullmatch(letters):
            return 0.0
        odds = self._weights.total(f" {letters} ")
        if odds > 0 and self._is_archaic(letters):
            return -_SWITCH_AT_PAUSE
        is_name = form[0].isupper() and not form.isupper()
        if is_name and odds < 0 and self._is_name(form):
            return max(odds, -_SUREST_NAME / 2)
        return max(-2 * _SUREST, min(odds, _SUREST_NAME if is_name else _SUREST))

    def _is_signature(self, tokens: Sequence[Token], evidence: Sequence[float | None]) -> bool:
        """Tell whether a sentence is only names and foreign titles, as a charter's witness is."""
        if len(tokens) > _LONGEST_SIGNATURE:
            return False
        words = [
            (token.decoded, odds)
            for token, odds in zip(tokens, evidence, strict=True)
            if odds is not None
        ]
        titles = [odds for form, odds in words if not (form[0].isupper() and self._is_name(form))]
        return 0 < len(titles) < len(words) and min(titles) >= self._least_title

    def marked(self, tokens: Sequence[Token]) -> list[Token]:
        """The tokens of a sentence, with `is_foreign` set by the Viterbi algorithm."""
        forms = [token.form if type(token) is Token else token.decoded for token in tokens]
        evidence = list(map(self._odds, forms))
        if max(filter(None, evidence), default=0.0) <= 0:
            return list(tokens)
        if self._is_signature(tokens, evidence):
            return [
                token if odds is None else token.changed(is_foreign=True)
                for token, odds in zip(tokens, evidence, strict=True)
            ]
        run, marked = foreign_words(evidence, self._switch, self._switch_at_pause), list(tokens)
        for at in run if len(run) >= self._shortest_run else ():
            marked[at] = marked[at].changed(is_foreign=True)
        return marked
