"""These inner loops identify a language, by a word's letter n-grams and a sentence's runs."""

from array import array
from collections.abc import Mapping

from oefst.lookup.kernel.segments import chained, hash_of

LONGEST_GRAM = 4
_SPREAD = 0x9E3779B97F4A7C15  # its multiples spread hashes evenly over a table


class GramWeights:
    """This table holds the weights of letter n-grams, by their hashes."""

    def __init__(self, weights: Mapping[str, float]) -> None:
        self._mask = (1 << (2 * len(weights) + 1).bit_length()) - 1
        self._hashes = array("Q", [0]) * (self._mask + 1)
        self._weights = array("d", [0.0]) * (self._mask + 1)
        for gram, weight in weights.items():
            hashed = hash_of(gram, 0, len(gram))
            slot = self._slot(hashed)
            self._hashes[slot], self._weights[slot] = hashed, weight

    def _slot(self, hashed: int) -> int:
        slot = chained(0, hashed, _SPREAD) >> 32 & self._mask
        while self._hashes[slot] and self._hashes[slot] != hashed:
            slot = (slot + 1) & self._mask
        return slot

    def total(self, text: str) -> float:
        """Return the weight of the whole text plus that of each shorter n-gram in it."""
        total = self._weights[self._slot(hash_of(text, 0, len(text)))]
        for size in range(1, min(LONGEST_GRAM + 1, len(text))):
            for start in range(len(text) - size + 1):
                total += self._weights[self._slot(hash_of(text, start, start + size))]
        return total


def foreign_words(evidence: list[float | None], switch: float, at_pause: float) -> list[int]:
    """Return the places of the words that the Viterbi algorithm takes for foreign.

    The evidence is each word's log odds of being so, or None for a mark of punctuation. A change of
    language costs `switch`, or `at_pause` after such a mark.
    """
    native, foreign, cost = 0.0, -at_pause / 2, at_pause
    steps = []
    for at in range(len(evidence)):
        if (given := evidence[at]) is None:
            cost = at_pause
            continue
        odds = float(given)
        steps.append((at, foreign - cost > native, foreign >= native - cost))
        native, foreign = max(native, foreign - cost), max(foreign, native - cost) + odds
        cost = switch
    is_foreign, places = foreign - at_pause / 2 > native, []
    for place, before_native, before_foreign in reversed(steps):
        if is_foreign:
            places.append(place)
        is_foreign = before_foreign if is_foreign else before_native
    return places
