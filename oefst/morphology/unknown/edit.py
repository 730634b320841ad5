"""This fallback searches by Levenshtein distance, for a word that a scribe or scanner got wrong."""

from oefst.lookup.kernel.matches import Match
from oefst.morphology.recogniser import Recogniser


def read(recogniser: Recogniser, word: str, key: str, so_far: list[Match]) -> list[Match]:
    """Return the words that are one edit away, or two if the word is long and has no match."""
    settings = recogniser.settings.edits
    is_enabled = recogniser.settings.readings.edits
    if not is_enabled or len(key) > settings.max_letters or not key.isalpha():
        return []
    if any(x.spelling <= settings.plausible_spelling and len(x.members or ()) < 3 for x in so_far):
        return []
    for edits, shortest in enumerate((settings.letters_for_one, settings.letters_for_two), 1):
        if len(key) < shortest or (so_far and edits > 1):
            break
        cost = edits * settings.cost
        if matches := recogniser.search.near(recogniser.unfiltered, key, word[0], edits, cost):
            return matches
    return []
