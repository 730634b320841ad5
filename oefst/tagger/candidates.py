"""Looking a token up, to get the candidates among which the tagger chooses."""

import unicodedata
from functools import cache

from oefst.errors import WordError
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


@cache
def _features(feats: tuple[tuple[str, str], ...]) -> str:
    return "|".join(map("=".join, feats))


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
    found: list[Reading]
    try:
        found = analyser.analyse(word, strict=strict, dialect=dialect)
    except WordError:
        found = []
    weights = [reading.weight for reading in found]
    if among_marked:
        withheld = analyser.morphology.alphabet.fit.withheld
        forms = ("".join(member.path.form for member in a.members) for a in found)
        weights = [own + withheld(word, form) for own, form in zip(weights, forms, strict=True)]
    if among_dotted:
        misfits = (analyser.dotter.word(word, reading) != word for reading in found)
        weights = [own + _WRONG_DOT * x for own, x in zip(weights, misfits, strict=True)]
    if among_marked or among_dotted:
        order = sorted(range(len(found)), key=weights.__getitem__)
        found, weights = [found[at] for at in order], sorted(weights)
    readings = [
        Candidate(a.lexeme, a.tags, a.upos, _features(tuple(a.feats.items())), weight, a.source)
        for a, weight in zip(found, weights, strict=True)
    ]
    filters = tuple(
        (at, filter_)
        for at, reading in enumerate(found)
        if reading.source == "variant"
        for filter_ in reading.filters
    )
    if not filters:
        return Cohort(word, tuple(readings) or (_unread(word),))
    cohort = SpeltCohort(word, tuple(readings))
    cohort.filters = filters
    return cohort
