"""A word's vector and its readings' scores, packed as the tagger's network reads them."""

import math
import struct
from array import array
from collections.abc import Sequence

# The whole number that stands for 1 in a word's vector or a state, in the hidden layer, and in the
# vector of a reading. With the two limits, no sum can overflow.
STATE_UNIT = 256.0
HIDDEN_UNIT = 64.0
OUTPUT_UNIT = 1024.0
MOST_HIDDEN = 2047.0
_MOST_OUTPUT = 4095.0
# The table of the hyperbolic tangent runs from -8 to 8, in steps of 1/256.
TANGENTS = array("d", [math.tanh(at / 256) for at in range(-2048, 2049)])
_TANGENTS = TANGENTS  # a copy that compiled code reads as a C array

READING = struct.Struct("=iiid")
"""The network gets a reading as the rows of its cell and lemma, its state and a first score."""

SOFTNESS = 1.5
"""How far the transducer's weights are evened out, when they give a symbol its strength."""
FAINTEST = 0.1
"""A symbol with less strength is left out."""


def tangent(value: float) -> float:
    """Look a hyperbolic tangent up in the table, which is the same on every machine."""
    whole = int(min(max(value * 256.0 + 2048.5, 0.0), 4096.0))
    return _TANGENTS[whole]


def rounded(value: float, limit: float) -> int:
    # Each goes through a name, or compiled code would make a Python integer of it.
    raised = int(min(max(value, -limit), limit) + (limit + 0.5))
    whole = int(limit)
    return raised - whole


class Embeddings:
    """A vector for each symbol: signed bytes, times the scale of its row."""

    def __init__(self, values: bytes, scales: Sequence[float]) -> None:
        self._values, self._scales = memoryview(values).cast("b"), array("d", scales)
        self.width = len(values) // len(scales)
        self._sums, self._shares = array("d", [0.0]) * self.width, array("d", [0.0]) * len(scales)
        self._vector = array("h", [0]) * self.width

    def _add(self, row: int, strength: float) -> None:
        scale, start = strength * self._scales[row], row * self.width
        for column in range(self.width):
            self._sums[column] += scale * self._values[start + column]

    def _packed(self, is_word: bool) -> bytes:
        unit, most = (STATE_UNIT, STATE_UNIT) if is_word else (OUTPUT_UNIT, _MOST_OUTPUT)
        for column in range(self.width):
            total = tangent(self._sums[column]) if is_word else self._sums[column]
            self._vector[column], self._sums[column] = rounded(total * unit, most), 0.0
        return bytes(self._vector)

    def word(self, readings: list[tuple[int, ...]], weights: list[float], rows: list[int]) -> bytes:
        """Return a word's vector, from the rows of each reading's symbols and of its own.

        A symbol of the readings is as strong as the root of their share of the probability.
        """
        odds = [math.exp((weights[0] - weight) / SOFTNESS) for weight in weights]
        total, met, faintest = sum(odds), [], FAINTEST
        for at in range(len(readings)):
            share = odds[at] / total
            for row in readings[at]:
                if not self._shares[row]:
                    met.append(row)
                self._shares[row] += share
        for row in met:
            strength, self._shares[row] = math.sqrt(self._shares[row]), 0.0
            if strength >= faintest:
                self._add(row, strength)
        for row in rows:
            self._add(row, 1.0)
        return self._packed(True)

    def output(self, rows: list[int]) -> bytes:
        """Return the vector of a cell or a lemma, from the rows of its symbols."""
        for row in rows:
            self._add(row, 1.0)
        return self._packed(False)
