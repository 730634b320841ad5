"""A word's vector and its readings' scores are packed here as the network reads them."""

import math
import struct
from array import array
from collections.abc import Callable, Sequence
from typing import Any

# The whole number that stands for 1 in a word's vector or a state, in the hidden layer, and in the
# vector of a reading. With the two limits, no sum can overflow.
STATE_UNIT = 256.0
HIDDEN_UNIT = 64.0
OUTPUT_UNIT = 1024.0
MOST_HIDDEN = 2047.0
_MAX_OUTPUT = 4095.0
# The table of the hyperbolic tangent runs from -8 to 8, in steps of 1/256.
TANGENTS = array("d", [math.tanh(at / 256) for at in range(-2048, 2049)])
_TANGENTS = TANGENTS  # a copy that compiled code reads as a C array

READING = struct.Struct("=iiid")
"""The network gets a reading as the rows of its cell and lemma, its state and a first score."""

_MAX_ENCODED_LEMMAS = 2**14

SOFTNESS = 1.5
"""How far the transducer's weights are evened out, when they give a symbol its strength."""
FAINTEST = 0.1
"""A symbol with less strength is left out."""


def tangent(value: float) -> float:
    """Look a hyperbolic tangent up in the table, which is the same on every machine."""
    whole = int(min(max(value * 256.0 + 2048.5, 0.0), 4096.0))
    return _TANGENTS[whole]


def rounded(value: float, limit: float) -> int:
    """Round half up to a whole number, which is kept between `-limit` and `limit`."""
    # Each goes through a name, or compiled code would make a Python integer of it.
    raised = int(min(max(value, -limit), limit) + (limit + 0.5))
    whole = int(limit)
    return raised - whole


class Embeddings:
    """This table has a vector for each symbol: signed bytes, times the scale of its row."""

    def __init__(self, values: bytes, scales: Sequence[float]) -> None:
        self._values, self._scales = memoryview(values).cast("b"), array("d", scales)
        self.width = len(values) // len(scales)
        self._sums, self._vector = array("d", [0.0]) * self.width, array("h", [0]) * self.width

    def _add(self, row: int, strength: float) -> None:
        scale, start = strength * self._scales[row], row * self.width
        sums, values = self._sums, self._values[start : start + self.width]
        for column in range(len(values)):
            sums[column] += scale * values[column]

    def _packed(self, is_word: bool) -> bytes:
        """Return the sums as 16-bit numbers, and clear them for the next vector."""
        unit, most = (STATE_UNIT, STATE_UNIT) if is_word else (OUTPUT_UNIT, _MAX_OUTPUT)
        for column in range(self.width):
            total = tangent(self._sums[column]) if is_word else self._sums[column]
            self._vector[column], self._sums[column] = rounded(total * unit, most), 0.0
        return bytes(self._vector)

    def output(self, rows: list[int]) -> bytes:
        """Return the vector of a cell or a lemma, from the rows of its symbols."""
        for row in rows:
            self._add(row, 1.0)
        return self._packed(False)


class Encoding:
    """An encoding is what the network knows of a cell or a lemma, as rows of its tables."""

    def __init__(
        self, inputs: tuple[int, ...], output: int, bias: float, state: int = 0, lexeme: Any = None
    ) -> None:
        self.inputs, self.output, self.bias, self.state = inputs, output, bias, state
        self.lexeme = lexeme
        """It is held so that no other lexeme gets its `id`."""
        self.prior = lexeme.prior if lexeme else 0.0
        self.government: tuple[int, ...] = ()
        """The input rows of the cases and constructions that a lemma governs."""


class Encoder:
    """An encoder turns a word's candidates into the bytes that the network reads."""

    def __init__(
        self,
        inputs: Embeddings,
        trust: Sequence[float],
        encode_cell: Callable[[Any], Encoding],
        encode_lemma: Callable[[Any], Encoding],
    ) -> None:
        """Take how far to trust priors and spellings, and how to encode what has not been met."""
        self._inputs, (self._prior_trust, self._spelling_trust) = inputs, trust
        self._encode_cell, self._encode_lemma = encode_cell, encode_lemma
        self._cells: dict[tuple[str, str, str], Encoding] = {}
        self._lemmas: dict[tuple[int, str, str], Encoding] = {}
        self._shares = array("d", [0.0]) * len(self._inputs._scales)

    def _share_out(self, rows: tuple[int, ...], share: float, met: list[int]) -> None:
        for row in rows:
            at = row
            if not self._shares[at]:
                met.append(row)
            self._shares[at] += share

    def word(self, candidates: tuple[Any, ...], form_rows: tuple[int, ...]) -> bytes:
        """Return a word's vector, and then each of its candidates as a `READING`.

        A symbol of the candidates is as strong as the root of their share of the probability.
        """
        if len(self._lemmas) >= _MAX_ENCODED_LEMMAS:
            self._lemmas.clear()
        best_weight, best_prior = candidates[0].weight, candidates[0].lexeme.prior
        odds = [math.exp((best_weight - candidate.weight) / SOFTNESS) for candidate in candidates]
        total, packed, faintest = sum(odds), [b""], FAINTEST
        met: list[int] = []
        for at in range(len(candidates)):
            lexeme, tags, upos, features, weight, source = candidate = candidates[at]
            cell = self._cells.get((upos, tags, features))
            if cell is None:
                cell = self._cells[upos, tags, features] = self._encode_cell(candidate)
            lemma = self._lemmas.get((id(lexeme), upos, source))
            if lemma is None:
                lemma = self._lemmas[id(lexeme), upos, source] = self._encode_lemma(candidate)
            rarity = lemma.prior - best_prior
            score = cell.bias + lemma.bias - self._prior_trust * rarity
            score -= self._spelling_trust * (weight - best_weight - rarity)
            packed.append(READING.pack(cell.output, lemma.output, cell.state, score))
            share = odds[at] / total
            self._share_out(lemma.inputs, share, met)
            self._share_out(cell.inputs, share, met)
            self._share_out(lemma.government, share, met)
        for row in met:
            strength, self._shares[row] = math.sqrt(self._shares[row]), 0.0
            if strength >= faintest:
                self._inputs._add(row, strength)
        for row in form_rows:
            self._inputs._add(row, 1.0)
        packed[0] = self._inputs._packed(True)
        return b"".join(packed)
