"""A known word in a spelling that takes many filters. The search is slow, so it comes late."""

from oefst.morphology.readings import Reading
from oefst.morphology.recogniser import Recogniser

_LIKELY_ENOUGH = 17.0


def read(recogniser: Recogniser, word: str, found: list[Reading]) -> list[Reading]:
    if any(reading.source != "compound" or reading.weight <= _LIKELY_ENOUGH for reading in found):
        return []
    return recogniser.readings(word, recogniser.widest.whole(recogniser.alphabet.key(word)))
