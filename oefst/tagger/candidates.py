"""Looking a token up, to get the candidates among which the tagger chooses."""

import unicodedata
from functools import cache

from oefst.errors import WordError
from oefst.lookup.lexemes import Lexeme
from oefst.morphology.analyser import WordAnalyser
from oefst.text.tagged import Candidate, Cohort


@cache
def _features(feats: tuple[tuple[str, str], ...]) -> str:
    return "|".join(map("=".join, feats))


def foreign(word: str) -> Cohort:
    return Cohort(word, (Candidate(Lexeme(word), "", "X", "Foreign=Yes", 0.0, "foreign"),))


def _unread(word: str) -> Candidate:
    kinds = {unicodedata.category(char)[0] for char in word}
    upos = (
        "NUM" if kinds == {"N"} else "SYM" if kinds == {"S"} else "X" if "L" in kinds else "PUNCT"
    )
    return Candidate(Lexeme(word), "", upos, "", 0.0, "none" if upos == "X" else "symbol")


def look_up(
    analyser: WordAnalyser, word: str, strict: bool, dialect: str | None, among_marked: bool = False
) -> Cohort:
    """`among_marked` says that the text marks its long vowels, so that the others are short."""
    try:
        found = analyser.analyse(word, strict=strict, dialect=dialect)
    except WordError:
        found = []
    readings = [
        Candidate(a.lexeme, a.tags, a.upos, _features(tuple(a.feats.items())), a.weight, a.source)
        for a in found
    ]
    if among_marked:
        withheld = analyser.morphology.alphabet.fit.withheld
        forms = ("".join(member.path.form for member in a.members) for a in found)
        costs = (withheld(word, form) for form in forms)
        readings = [r._replace(weight=r.weight + x) for r, x in zip(readings, costs, strict=True)]
        readings.sort(key=lambda reading: reading.weight)
    return Cohort(word, tuple(readings) or (_unread(word),))
