"""A word's readings, in the small form in which a whole corpus's words can be kept."""

import unicodedata
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from oefst.errors import WordError
from oefst.lookup.lexemes import Lexeme

if TYPE_CHECKING:
    from oefst.analyser import Analyser


class Reading(NamedTuple):
    lexeme: Lexeme
    tags: str
    upos: str
    features: str
    """As CoNLL-U writes them, but empty if there are none."""
    weight: float
    source: str
    """As in `Analysis`; or `symbol` for punctuation and digits, `foreign`, or `none`."""

    @property
    def lemma(self) -> str:
        return self.lexeme.lemma

    @property
    def feats(self) -> dict[str, str]:
        return read_features(self.features)

    def __str__(self) -> str:
        return self.lemma + self.tags


class Cohort(NamedTuple):
    word: str
    """The token as it was looked up."""
    readings: tuple[Reading, ...]
    """At least one, the likeliest out of context first."""


def read_features(column: str) -> dict[str, str]:
    return dict(item.partition("=")[::2] for item in column.split("|") if "=" in item)


@cache
def _features(feats: tuple[tuple[str, str], ...]) -> str:
    return "|".join(map("=".join, feats))


def foreign(word: str) -> Cohort:
    return Cohort(word, (Reading(Lexeme(word), "", "X", "Foreign=Yes", 0.0, "foreign"),))


def _unread(word: str) -> Reading:
    kinds = {unicodedata.category(char)[0] for char in word}
    upos = (
        "NUM" if kinds == {"N"} else "SYM" if kinds == {"S"} else "X" if "L" in kinds else "PUNCT"
    )
    return Reading(Lexeme(word), "", upos, "", 0.0, "none" if upos == "X" else "symbol")


def look_up(
    analyser: "Analyser", word: str, strict: bool, dialect: str | None, among_marked: bool = False
) -> Cohort:
    """`among_marked` says that the text marks its long vowels, so that the others are short."""
    try:
        analyses = analyser.analyse(word, strict=strict, dialect=dialect)
    except WordError:
        analyses = []
    readings = [
        Reading(a.lexeme, a.tags, a.upos, _features(tuple(a.feats.items())), a.weight, a.source)
        for a in analyses
    ]
    if among_marked:
        withheld = analyser.morphology.alphabet.withheld
        forms = ("".join(member.path.form for member in a.members) for a in analyses)
        costs = (withheld(word, form) for form in forms)
        readings = [r._replace(weight=r.weight + x) for r, x in zip(readings, costs, strict=True)]
        readings.sort(key=lambda reading: reading.weight)
    return Cohort(word, tuple(readings) or (_unread(word),))
