"""Looking a token up, to get the candidates among which the tagger chooses."""

import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache

from oefst.errors import WordError
from oefst.lookup.kernel.matches import as_candidates
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.transducer import Filter
from oefst.morphology.analyser import WordAnalyser
from oefst.morphology.readings import Reading
from oefst.tagger.corrections import held_readings
from oefst.text.tagged import DAMAGED, USER, Candidate, Cohort
from oefst.text.tokeniser import Tokeniser
from oefst.text.tokens import LACUNA, Given


class SpeltCohort(Cohort):
    """A cohort that knows how its readings were come by."""

    filters: tuple[tuple[int, Filter], ...] = ()
    """Each use of a variation filter, after the number of the reading that needs it."""


def _foreign(word: str) -> Cohort:
    return Cohort(word, (Candidate(Lexeme(word), "", "X", "Foreign=Yes", 0.0, "foreign"),))


def _damaged(fragment: str) -> Cohort:
    return Cohort(fragment, (Candidate(Lexeme("_"), "", "X", "", 0.0, DAMAGED),))


def _extended(cohort: Cohort, readings: list[Candidate]) -> Cohort:
    if not isinstance(cohort, SpeltCohort):
        return Cohort(cohort.word, (*cohort.readings, *readings))
    longer = SpeltCohort(cohort.word, (*cohort.readings, *readings))
    longer.filters = cohort.filters
    return longer


def _unread(word: str) -> Candidate:
    kinds = {unicodedata.category(char)[0] for char in word}
    upos = (
        "NUM" if kinds == {"N"} else "SYM" if kinds == {"S"} else "X" if "L" in kinds else "PUNCT"
    )
    return Candidate(Lexeme(word), "", upos, "", 0.0, "none" if upos == "X" else "symbol")


class CandidateFinder:
    """Looks tokens up under one choice of options. Its tokeniser asks it what is a word."""

    def __init__(
        self,
        analyser: WordAnalyser,
        strict: bool,
        dialect: str | None,
        decode: bool,
        learnt: Mapping[str, Sequence[Given]],
    ) -> None:
        """`learnt` has the readings that a model has learnt and the grammar lacks, by key."""
        self.analyser, self._strict, self._dialect, self._learnt = analyser, strict, dialect, learnt
        self._morphology = analyser.morphology
        self.tokeniser = Tokeniser(
            self._morphology.alphabet, lru_cache(2**14)(self._is_word), decode
        )

    def look_up(self, form: str, is_foreign: bool = False) -> Cohort:
        """Return the cohort of a token as a text has it, with any brackets and signs."""
        word = self.tokeniser.spelt_out(unicodedata.normalize("NFC", form))
        if len(word) > 1 and word.endswith(LACUNA):
            return _damaged(word[:-1])
        if is_foreign and any(map(str.isalpha, word)):
            return _foreign(word)
        return self.cohort_of(word)

    def cohort_of(self, word: str, marks_length: bool = False, has_dots: bool = False) -> Cohort:
        """Return the cohort of a word that is spelt out.

        Where its text `marks_length`, an unmarked vowel is short. Where the text `has_dots` on its
        palatals, any other c or g is hard.
        """
        cohort = self._in_grammar(word, marks_length, has_dots)
        learnt = self._learnt and self._learnt.get(self._morphology.alphabet.key(word))
        if not learnt:
            return cohort
        readings = [held_readings(cohort, given, self._morphology)[0][1] for given in learnt]
        return _extended(cohort, [reading for reading in readings if reading.source == USER])

    def _in_grammar(self, word: str, marks_length: bool, has_dots: bool) -> Cohort:
        try:
            recogniser, matches = self.analyser.matches(word, self._strict, self._dialect)
        except WordError:
            matches = []
        if not matches:
            return Cohort(word, (_unread(word),))
        readings = as_candidates(matches, Candidate)
        if marks_length or has_dots:
            found = recogniser.readings(matches)
            weights = [self._weight(word, reading, marks_length, has_dots) for reading in found]
            order = sorted(range(len(matches)), key=weights.__getitem__)
            readings = tuple(readings[at]._replace(weight=weights[at]) for at in order)
            matches = [matches[at] for at in order]
        if not (filters := recogniser.filter_uses(matches)):
            return Cohort(word, readings)
        cohort = SpeltCohort(word, readings)
        cohort.filters = filters
        return cohort

    def _weight(self, word: str, reading: Reading, marks_length: bool, has_dots: bool) -> float:
        weight, alphabet = reading.weight, self._morphology.alphabet
        if marks_length:
            form = "".join(member.path.form for member in reading.members)
            weight += alphabet.fit.withheld(word, form)
        is_misdotted = has_dots and self.analyser.dotter.word(word, reading) != word
        return weight + alphabet.vowel_costs.wrong_dot * is_misdotted

    def _is_word(self, word: str) -> bool:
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
