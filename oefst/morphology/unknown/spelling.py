"""A known word in a spelling that takes many filters. The search is slow, so it comes late."""

from oefst.lookup.kernel.matches import Match
from oefst.morphology.recogniser import Recogniser


def read(recogniser: Recogniser, word: str, key: str, found: list[Match]) -> list[Match]:
    likely = recogniser.settings.readings.likely_compound
    if any(match.source != "compound" or match.weight <= likely for match in found):
        return []
    return recogniser.affordable(recogniser.search.words(recogniser.widest, key, word), word, key)
