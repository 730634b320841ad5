"""The tagger's network reads sentences in both directions, and scores each reading.

Where the kernel is compiled, `recurrent.c` does all this instead, with the same answers.
"""

import math
import sys
from array import array
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from operator import mul
from typing import NamedTuple

from oefst.lookup.kernel import extension
from oefst.lookup.kernel.embeddings import (
    HIDDEN_UNIT,
    MOST_HIDDEN,
    OUTPUT_UNIT,
    READING,
    STATE_UNIT,
    TANGENTS,
    rounded,
    tangent,
)

_LANE_ZERO = 1 << 31
_LARGEST_SCORE = 20.0  # of a pair of states, so that no product of odds overflows

Vector = Sequence[int]
Bonuses = list[float] | None


class Weights(NamedTuple):
    """This holds a matrix of signed bytes, and arrays of doubles with each row's scale and bias."""

    values: bytes
    scales: bytes
    biases: bytes

    @classmethod
    def of(cls, values: bytes, scales: Sequence[float], biases: Sequence[float]) -> "Weights":
        per_unit = array("d", [scale / STATE_UNIT for scale in scales])
        return cls(values, per_unit.tobytes(), array("d", biases).tobytes())


def transition_odds(values: bytes, scales: Sequence[float]) -> "array[float]":
    """Return the odds of each state before each other, and of one more that is unknown."""
    links, count = array("d"), len(scales)
    for row, scale in enumerate(scales):
        scores = array("b", values[row * count : (row + 1) * count])
        odds = {
            x: math.exp(min(max(scale * x, -_LARGEST_SCORE), _LARGEST_SCORE)) for x in {*scores}
        }
        links.extend([*map(odds.__getitem__, scores), 1.0])
    return links + array("d", [1.0]) * (count + 1)


class _Layer:
    """A layer multiplies by a matrix. Each column is one long integer, with a lane to a row."""

    def __init__(self, weights: Weights) -> None:
        self._scales, self._biases = array("d", weights.scales), array("d", weights.biases)
        self.rows, values = len(self._scales), array("b", weights.values)
        columns = len(values) // self.rows
        self._zeros = int.from_bytes(array("I", [_LANE_ZERO]) * self.rows, sys.byteorder)
        lanes = (array("I", [x + _LANE_ZERO for x in values[at::columns]]) for at in range(columns))
        self._columns = [int.from_bytes(column, sys.byteorder) - self._zeros for column in lanes]

    def __call__(self, vector: Vector) -> list[float]:
        packed = sum(map(mul, vector, self._columns), self._zeros)
        sums = array("I", packed.to_bytes(4 * self.rows, sys.byteorder))
        rows = zip(sums, self._scales, self._biases, strict=True)
        return [(total - _LANE_ZERO) * scale + bias for total, scale, bias in rows]


def _sigmoid(value: float) -> float:
    return 0.5 + 0.5 * tangent(0.5 * value)


def _total(numbers: Iterable[float]) -> float:
    """Add up from the left. Since Python 3.12, `sum` is more exact than C would be."""
    total = 0.0
    for number in numbers:
        total += number
    return total


def _remembered(layer: _Layer, words: Sequence[Vector]) -> list[list[int]]:
    """Run a long short-term memory, and return what it knows before each word."""
    size = layer.rows // 4
    memory, states = [0.0] * size, [[0] * size]
    for vector in [[0] * len(words[0]), *words[:-1]]:
        gates, state = layer([*vector, *states[-1]]), []
        for unit in range(size):
            fresh = _sigmoid(gates[unit]) * tangent(gates[2 * size + unit])
            memory[unit] = _sigmoid(gates[size + unit]) * memory[unit] + fresh
            shown = _sigmoid(gates[3 * size + unit]) * tangent(memory[unit])
            state.append(rounded(shown * STATE_UNIT, STATE_UNIT))
        states.append(state)
    return states[1:]


class Recurrent:
    """This is the whole network. A block has the weights of two LSTMs and a hidden layer."""

    def __init__(
        self,
        blocks: list[tuple[Weights, ...]],
        width: int,
        states: int,
        links: "array[float]",
        instructions: str | None = None,
    ) -> None:
        """Pack the weights for `instructions`, by default the fastest. `links` may be empty."""
        self._width, self._states, self._links = width, states, links
        if extension:
            name = instructions or extension.instruction_sets()[0]
            parts = blocks, width, states, links.tobytes(), TANGENTS.tobytes(), name
            self._native = extension.native_network(*parts)
        else:
            self._blocks = [tuple(map(_Layer, block)) for block in blocks]

    def _activities(self, vectors: Sequence[Vector]) -> list[list[int]]:
        """Return the last hidden layer for each word of a sentence."""
        for onward, backward, hidden in self._blocks:
            before, after = _remembered(onward, vectors), _remembered(backward, vectors[::-1])[::-1]
            results = [hidden([*x, *y, *z]) for x, y, z in zip(before, after, vectors, strict=True)]
            vectors = [[rounded(tangent(x) * STATE_UNIT, STATE_UNIT) for x in y] for y in results]
        return [[rounded(max(x * HIDDEN_UNIT, 0.0), MOST_HIDDEN) for x in y] for y in results]

    def _odds(
        self, word: bytes, activity: Vector, outputs: Vector, bonuses: Bonuses
    ) -> list[float]:
        size, scores = len(activity), list[float]()
        for cell, lemma, _, score in READING.iter_unpack(word[2 * self._width :]):
            vectors = (outputs[row * size : (row + 1) * size] for row in (cell, lemma))
            fit = sum(sum(map(mul, activity, vector)) for vector in vectors)
            score += fit / (HIDDEN_UNIT * OUTPUT_UNIT)
            scores.append(score if bonuses is None else score + bonuses[len(scores)])
        best = max(scores)
        return [math.exp(score - best) for score in scores]

    def _messages(self, words: list[dict[int, float]], is_onward: bool) -> list[dict[int, float]]:
        """Return what the words before each say of its states. A word has each state's odds."""
        mine, theirs = (self._states, 1) if is_onward else (1, self._states)
        messages = [dict.fromkeys(words[0], 1.0)]
        for word, following in pairwise(words):
            said = {
                there: _total(
                    odds * messages[-1][here] * self._links[there * theirs + here * mine]
                    for here, odds in word.items()
                )
                for there in following
            }
            total = _total(said.values())
            messages.append({state: share / total for state, share in said.items()})
        return messages

    def _sentence(
        self, words: list[bytes], outputs: Vector, bonuses: list[Bonuses]
    ) -> list[list[float]]:
        """Weigh a sentence's readings together, by the forward-backward algorithm."""
        activities = self._activities([array("h", word[: 2 * self._width]) for word in words])
        parts = zip(words, activities, bonuses, strict=True)
        odds = [self._odds(word, activity, outputs, bonus) for word, activity, bonus in parts]
        if self._links:
            states = [
                [x[2] for x in READING.iter_unpack(word[2 * self._width :])] for word in words
            ]
            by_state = [dict.fromkeys(of_word, 0.0) for of_word in states]
            for totals, of_word, shares in zip(by_state, states, odds, strict=True):
                for state, share in zip(of_word, shares, strict=True):
                    totals[state] += share
            forward, backward = (
                self._messages(by_state, True),
                self._messages(by_state[::-1], False),
            )
            for at, (before, after) in enumerate(zip(forward, backward[::-1], strict=True)):
                readings = zip(odds[at], states[at], strict=True)
                odds[at] = [share * before[state] * after[state] for share, state in readings]
        return [
            [share / total for share in shares] for shares in odds for total in [_total(shares)]
        ]

    def shares(
        self, outputs: "array[int]", words: list[bytes], bonuses: list[Bonuses], lengths: list[int]
    ) -> list[list[float]]:
        """Return the probability of each reading of each word, in sentences of these `lengths`.

        A word is its vector and then a `READING` for each reading, whose rows are those of
        `outputs`. Its `bonuses` add to their scores.
        """
        if extension:
            return list(extension.native_shares(self._native, outputs, words, bonuses, lengths))
        spans = (slice(*span) for span in pairwise(accumulate(filter(None, lengths), initial=0)))
        return [x for span in spans for x in self._sentence(words[span], outputs, bonuses[span])]
