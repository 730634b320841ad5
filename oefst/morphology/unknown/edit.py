"""Levenshtein search against the transducer, for a word that a scribe or a scanner got wrong."""

from oefst.lookup.kernel.matches import Match
from oefst.morphology.recogniser import Recogniser


def read(recogniser: Recogniser, word: str, key: str, found: list[Match]) -> list[Match]:
    settings = recogniser.settings.edits
    if (
        not recogniser.settings.readings.edits
        or len(key) > settings.max_letters
        or not key.isalpha()
    ):
        return []
    if any(x.spelling <= settings.plausible_spelling and len(x.members or ()) < 3 for x in found):
        return []
    for edits, shortest in enumerate((settings.letters_for_one, settings.letters_for_two), 1):
        if len(key) < shortest or (found and edits > 1):
            break
        cost = edits * settings.cost
        if matches := recogniser.search.near(recogniser.unfiltered, key, word[0], edits, cost):
            return matches
    return []
