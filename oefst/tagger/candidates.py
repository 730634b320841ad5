"""This module looks a token up, to get the candidates among which the tagger chooses."""

import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache

from oefst.errors import WordError
from oefst.lookup.kernel.matches import as_candidates
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.transducer import Filter
from oefst.morphology.analyser import WordAnalyser
from oefst.morphology.readings import Reading
from oefst.tagger.corrections import annotated_readings
from oefst.text.tagged import DAMAGED, USER, Candidate, Cohort
from oefst.text.tokeniser import Tokeniser
from oefst.text.tokens import LACUNA, Given


class VariantCohort(Cohort):
    """A variant cohort records the variation filters that its readings need."""

    filters: tuple[tuple[int, Filter], ...] = ()
    """The uses of filters, as `filter_uses_of` returns them."""


def filter_uses_of(cohort: Cohort) -> tuple[tuple[int, Filter], ...]:
    """Return a reading's index and a variation filter, for each use of a filter in a cohort."""
    return cohort.filters if isinstance(cohort, VariantCohort) else ()


def _foreign_cohort(word: str) -> Cohort:
    return Cohort(word, (Candidate(Lexeme(word), "", "X", "Foreign=Yes", 0.0, "foreign"),))


def _damaged_cohort(fragment: str) -> Cohort:
    return Cohort(fragment, (Candidate(Lexeme("_"), "", "X", "", 0.0, DAMAGED),))


def _extended(cohort: Cohort, readings: list[Candidate]) -> Cohort:
    if not isinstance(cohort, VariantCohort):
        return Cohort(cohort.word, (*cohort.readings, *readings))
    longer = VariantCohort(cohort.word, (*cohort.readings, *readings))
    longer.filters = cohort.filters
    return longer


def _unanalysed(word: str) -> Candidate:
    """Return the reading of a number, a symbol, punctuation or a word with no analysis."""
    kinds = {unicodedata.category(char)[0] for char in word}
    upos = (
        "NUM" if kinds == {"N"} else "SYM" if kinds == {"S"} else "X" if "L" in kinds else "PUNCT"
    )
    return Candidate(Lexeme(word), "", upos, "", 0.0, "none" if upos == "X" else "symbol")


class CandidateFinder:
    """The finder looks tokens up under fixed options, and tells its tokeniser what is a word."""

    def __init__(
        self,
        analyser: WordAnalyser,
        strict: bool,
        dialect: str | None,
        decode: bool,
        learnt: Mapping[str, Sequence[Given]],
    ) -> None:
        """Make a finder. `learnt` has the model's readings that the grammar lacks, by key."""
        self.analyser, self._strict, self._dialect, self._learnt = analyser, strict, dialect, learnt
        self._morphology = analyser.morphology
        self.tokeniser = Tokeniser(
            self._morphology.alphabet, lru_cache(2**14)(self._is_word), decode
        )

    def look_up(self, form: str, is_foreign: bool = False) -> Cohort:
        """Return the cohort of a token as a text has it, with any brackets and signs."""
        word = self.tokeniser.spelt_out(unicodedata.normalize("NFC", form))
        if len(word) > 1 and word.endswith(LACUNA):
            return _damaged_cohort(word[:-1])
        if is_foreign and any(map(str.isalpha, word)):
            return _foreign_cohort(word)
        return self.cohort_of(word)

    def cohort_of(self, word: str, marks_length: bool = False, has_dots: bool = False) -> Cohort:
        """Return the cohort of a word that is spelt out.

        Where its text `marks_length`, an unmarked vowel is short. Where the text `has_dots` on its
        palatals, any other c or g is hard.
        """
        cohort = self._grammar_cohort(word, marks_length, has_dots)
        learnt = self._learnt and self._learnt.get(self._morphology.alphabet.key(word))
        if not learnt:
            return cohort
        readings = [annotated_readings(cohort, given, self._morphology)[0][1] for given in learnt]
        return _extended(cohort, [reading for reading in readings if reading.source == USER])

    def _grammar_cohort(self, word: str, marks_length: bool, has_dots: bool) -> Cohort:
        """Return the cohort that the grammar gives a word, without the model's learnt readings."""
        try:
            recogniser, matches = self.analyser.matches(word, self._strict, self._dialect)
        except WordError:
            matches = []
        if not matches:
            return Cohort(word, (_unanalysed(word),))
        readings = as_candidates(matches, Candidate)
        if marks_length or has_dots:
            full_readings = recogniser.readings(matches)
            weights = [self._weight(word, x, marks_length, has_dots) for x in full_readings]
            order = sorted(range(len(matches)), key=weights.__getitem__)
            readings = tuple(readings[at]._replace(weight=weights[at]) for at in order)
            matches = [matches[at] for at in order]
        if not (filters := recogniser.filter_uses(matches)):
            return Cohort(word, readings)
        cohort = VariantCohort(word, readings)
        cohort.filters = filters
        return cohort

    def _weight(self, word: str, reading: Reading, marks_length: bool, has_dots: bool) -> float:
        """Return a reading's weight, plus the costs of missing length marks and wrong dots."""
        weight, alphabet = reading.weight, self._morphology.alphabet
        if marks_length:
            form = "".join(member.path.form for member in reading.members)
            weight += alphabet.fit.withheld(word, form)
        if has_dots and self.analyser.dotter.word(word, reading) != word:
            weight += alphabet.vowel_costs.wrong_dot
        return weight

    def _is_word(self, word: str) -> bool:
        """Tell whether a word is a standard form, or a likely variant of one."""
        best = self.look_up(word).readings[0]
        unlikely = self._morphology.tagset.settings.readings.unlikely_weight
        return best.source == "lexicon" or (best.source == "variant" and best.weight < unlikely)

    def is_name(self, word: str) -> bool:
        """Tell whether a word's best reading is a name that the lexicon has."""
        best = self.look_up(word).readings[0]
        return best.upos == "PROPN" and best.source != "guess"

    def is_archaic(self, word: str) -> bool:
        """Tell whether a word is a known one in the spelling of the oldest texts."""
        early = self._morphology.alphabet.early
        if len(word) < early.min_letters or not any(digraph in word for digraph in early.digraphs):
            return False
        best = self.look_up(word).readings[0]
        return best.source == "variant" and best.upos != "PROPN"
