"""Levenshtein search against the transducer, for a word that a scribe or a scanner got wrong."""

from oefst.lookup.kernel.matches import Match
from oefst.morphology.recogniser import Recogniser

_PLAUSIBLE_SPELLING = 9.0
_EDIT_COST = 9.0
# The fewest letters for one edit and for two. In a shorter word they would fit almost anything.
_SHORTEST = (4, 9)
_LONGEST = 40


def read(recogniser: Recogniser, word: str, key: str, found: list[Match]) -> list[Match]:
    is_wanted = recogniser.morphology.tagset.settings.get("readings", {}).get("edits", True)
    if not is_wanted or len(key) > _LONGEST or not key.isalpha():
        return []
    if any(x.spelling <= _PLAUSIBLE_SPELLING and len(x.members or ()) < 3 for x in found):
        return []
    for edits, shortest in enumerate(_SHORTEST, 1):
        if len(key) < shortest or (found and edits > 1):
            break
        cost = edits * _EDIT_COST
        if matches := recogniser.search.near(recogniser.unfiltered, key, word[0], edits, cost):
            return matches
    return []
