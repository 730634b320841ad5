"""Levenshtein search against the transducer, for a word that a scribe or a scanner got wrong."""

from oefst.morphology.readings import Reading
from oefst.morphology.recogniser import Recogniser, spelling_cost

_PLAUSIBLE_SPELLING = 9.0
_EDIT_COST = 9.0
# The fewest letters for one edit and for two. In a shorter word they would fit almost anything.
_SHORTEST = (4, 9)
_LONGEST = 40


def read(recogniser: Recogniser, word: str, found: list[Reading]) -> list[Reading]:
    text = recogniser.alphabet.key(word)
    if len(text) > _LONGEST or not text.isalpha():
        return []
    if any(spelling_cost(a) <= _PLAUSIBLE_SPELLING and len(a.members) < 3 for a in found):
        return []
    for edits, shortest in enumerate(_SHORTEST, 1):
        if len(text) < shortest or (found and edits > 1):
            break
        paths = recogniser.unfiltered.near(text, edits, kept=edits - 1)
        if readings := recogniser.readings(word[0], paths, edits * _EDIT_COST, "edit"):
            return readings
    return []
