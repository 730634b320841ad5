"""Looking a token up, to get the candidates among which the tagger chooses."""

import unicodedata

from oefst.errors import WordError
from oefst.lookup.kernel.matches import as_candidates
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.transducer import Filter
from oefst.morphology.analyser import WordAnalyser
from oefst.morphology.readings import Reading
from oefst.text.tagged import DAMAGED, Candidate, Cohort

_WRONG_DOT = 8.0  # what a reading loses if it would dot the word otherwise than the text does


class SpeltCohort(Cohort):
    """A cohort that knows how its readings were come by."""

    filters: tuple[tuple[int, Filter], ...] = ()
    """Each use of a variation filter, after the number of the reading that needs it."""


def foreign(word: str) -> Cohort:
    return Cohort(word, (Candidate(Lexeme(word), "", "X", "Foreign=Yes", 0.0, "foreign"),))


def damaged(fragment: str) -> Cohort:
    return Cohort(fragment, (Candidate(Lexeme("_"), "", "X", "", 0.0, DAMAGED),))


def extended(cohort: Cohort, readings: list[Candidate]) -> Cohort:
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


def _weight_among(
    analyser: WordAnalyser, word: str, reading: Reading, marked: bool, dotted: bool
) -> float:
    """Return a reading's weight in a text that marks its long vowels, or dots its palatals."""
    weight = reading.weight
    if marked:
        form = "".join(member.path.form for member in reading.members)
        weight += analyser.morphology.alphabet.fit.withheld(word, form)
    return weight + _WRONG_DOT * (dotted and analyser.dotter.word(word, reading) != word)


def look_up(
    analyser: WordAnalyser,
    word: str,
    strict: bool,
    dialect: str | None,
    among_marked: bool = False,
    among_dotted: bool = False,
) -> Cohort:
    """Return a word with its readings.

    `among_marked` says that the text marks its long vowels, so that the others are short.
    `among_dotted` says that it dots its palatals, so that the other c's and g's are hard.
    """
    try:
        recogniser, matches = analyser.matches(word, strict, dialect)
    except WordError:
        matches = []
    if not matches:
        return Cohort(word, (_unread(word),))
    readings = as_candidates(matches, Candidate)
    if among_marked or among_dotted:
        found = recogniser.readings(matches)
        weights = [_weight_among(analyser, word, x, among_marked, among_dotted) for x in found]
        order = sorted(range(len(matches)), key=weights.__getitem__)
        readings = tuple(readings[at]._replace(weight=weights[at]) for at in order)
        matches = [matches[at] for at in order]
    if not (filters := recogniser.filter_uses(matches)):
        return Cohort(word, readings)
    cohort = SpeltCohort(word, readings)
    cohort.filters = filters
    return cohort
