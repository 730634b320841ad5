"""This fallback finds a known word in a spelling of many filters. It is slow, so it comes late."""

from oefst.lookup.kernel.matches import Match
from oefst.morphology.recogniser import Recogniser


def read(recogniser: Recogniser, word: str, key: str, so_far: list[Match]) -> list[Match]:
    """Return the matches of the widest search, if the word has none but unlikely compounds."""
    likely = recogniser.settings.readings.likely_compound
    if any(match.source != "compound" or match.weight <= likely for match in so_far):
        return []
    return recogniser.affordable(recogniser.search.words(recogniser.widest, key, word), word, key)
