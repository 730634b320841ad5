"""A known word in a spelling that takes many filters. The search is slow, so it comes late."""

from oefst.reader import Reader
from oefst.readings import Analysis

_LIKELY_ENOUGH = 17.0


def read(reader: Reader, word: str, found: list[Analysis]) -> list[Analysis]:
    if any(
        analysis.source != "compound" or analysis.weight <= _LIKELY_ENOUGH for analysis in found
    ):
        return []
    return reader.analyses(word, reader.widest.whole(reader.alphabet.key(word)))
