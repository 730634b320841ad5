"""The tagger's network at work: a sentence is read in both directions, and each reading scored."""

import math
from array import array
from collections.abc import Sequence

from oefst.lookup.kernel import zeros
from oefst.lookup.kernel.chain import Chain, States
from oefst.lookup.kernel.products import Matrix, Vector

# The whole number that stands for 1 in a word's vector or a state, in the hidden layer, and in the
# vector of a reading. With the two limits, no sum can overflow.
_STATE_UNIT = 256.0
_HIDDEN_UNIT = 64.0
_OUTPUT_UNIT = 1024.0
_MOST_HIDDEN = 2047.0
_MOST_OUTPUT = 4095.0
# The table of the hyperbolic tangent runs from -8 to 8.
_STEPS = 256.0
_MIDDLE = 2048
_exp = math.exp
_TANGENTS = array("d", [math.tanh((at - _MIDDLE) / _STEPS) for at in range(2 * _MIDDLE + 1)])


def _tanh(value: float) -> float:
    at = value * _STEPS + (_MIDDLE + 0.5)
    whole = int(min(max(at, 0.0), 2.0 * _MIDDLE))
    return _TANGENTS[whole]


def _sigmoid(value: float) -> float:
    return 0.5 + 0.5 * _tanh(0.5 * value)


def _rounded(value: float, limit: float) -> int:
    # Each goes through a name, or compiled code would make a Python integer of it.
    raised = int(min(max(value, -limit), limit) + (limit + 0.5))
    whole = int(limit)
    return raised - whole


class Table:
    """A vector for each symbol: signed bytes, times the scale of its row."""

    def __init__(self, values: bytes, scales: Sequence[float]) -> None:
        self._values, self._scales = array("b", values), array("d", scales)
        self._columns = len(values) // len(scales)
        self._sums = array("d", [0.0]) * self._columns

    def _add_up(self, rows: list[tuple[int, float]]) -> None:
        for column in range(self._columns):
            self._sums[column] = 0.0
        for row, strength in rows:
            scale, start = strength * self._scales[row], row * self._columns
            for column in range(self._columns):
                self._sums[column] += scale * self._values[start + column]

    def word(self, rows: list[tuple[int, float]]) -> Vector:
        """From its symbols' rows, each with its strength."""
        self._add_up(rows)
        vector = Vector(self._columns)
        for column in range(self._columns):
            vector.values[column] = _rounded(_tanh(self._sums[column]) * _STATE_UNIT, _STATE_UNIT)
        return vector

    def output(self, rows: list[tuple[int, float]]) -> Vector:
        self._add_up(rows)
        vector = Vector(self._columns)
        for column in range(self._columns):
            vector.values[column] = _rounded(self._sums[column] * _OUTPUT_UNIT, _MOST_OUTPUT)
        return vector


class Layer:
    def __init__(self, values: bytes, scales: Sequence[float], biases: Sequence[float]) -> None:
        self._matrix = Matrix(values, len(values) // len(scales))
        self._scales = array("d", [scale / _STATE_UNIT for scale in scales])
        self._biases, self._sums = array("d", biases), zeros("i", len(scales))
        self.given = Vector(self._matrix.columns)
        self.results = array("d", biases)

    def give(self, vector: Vector, start: int) -> int:
        """Returns where the next part of what it is given starts."""
        for at in range(vector.size):
            self.given.values[start + at] = vector.values[at]
        return start + vector.size

    def run(self) -> None:
        self._matrix.times(self.given, self._sums)
        for row in range(self._matrix.rows):
            self.results[row] = self._sums[row] * self._scales[row] + self._biases[row]


class Encoded:
    """A word, and for each of its readings the vectors of its cell and lemma and a first score."""

    def __init__(
        self,
        vector: Vector,
        cells: list[Vector],
        lemmas: list[Vector | None],
        scores: list[float],
        states: States,
    ) -> None:
        self.vector, self.cells, self.lemmas, self.scores = vector, cells, lemmas, scores
        self.states = states


class Block:
    """Two long short-term memories, and a layer that joins their states to a word's vector."""

    def __init__(self, onward: Layer, backward: Layer, hidden: Layer) -> None:
        self._onward, self._backward, self.hidden = onward, backward, hidden
        self._size = len(onward.results) // 4
        self._memory = array("d", [0.0]) * self._size
        self._blank = Vector(onward.given.size - self._size)
        self._before: list[Vector] = []
        self._after: list[Vector] = []
        self._given: list[Vector] = []

    def _read_with(self, layer: Layer, words: list[Vector], states: list[Vector]) -> None:
        """Run a long short-term memory. `states[n]` becomes what it knows before word n."""
        size, memory, gates = self._size, self._memory, layer.results
        while len(states) < len(words):
            states.append(Vector(size))
        for unit in range(size):
            memory[unit] = 0.0
            layer.given.values[self._blank.size + unit] = 0
        vector = self._blank
        for at in range(len(words)):
            state = states[at]
            layer.give(vector, 0)
            layer.run()
            for unit in range(size):
                new = _sigmoid(gates[unit]) * _tanh(gates[2 * size + unit])
                memory[unit] = _sigmoid(gates[size + unit]) * memory[unit] + new
                shown = _sigmoid(gates[3 * size + unit]) * _tanh(memory[unit])
                state.values[unit] = _rounded(shown * _STATE_UNIT, _STATE_UNIT)
            layer.give(state, vector.size)
            vector = words[at]

    def read(self, words: list[Vector]) -> None:
        """Read a sentence in both directions."""
        self._given = words
        self._read_with(self._onward, words, self._before)
        self._read_with(self._backward, words[::-1], self._after)

    def join(self, at: int) -> None:
        """Run the hidden layer for one word of the sentence that was read last."""
        start = self.hidden.give(self._before[at], 0)
        start = self.hidden.give(self._after[len(self._given) - 1 - at], start)
        self.hidden.give(self._given[at], start)
        self.hidden.run()

    def vectors(self) -> list[Vector]:
        """Return a new vector for each word of that sentence, for the next block to read."""
        vectors, results = [], self.hidden.results
        for at in range(len(self._given)):
            self.join(at)
            vector = Vector(len(results))
            for unit in range(vector.size):
                vector.values[unit] = _rounded(_tanh(results[unit]) * _STATE_UNIT, _STATE_UNIT)
            vectors.append(vector)
        return vectors


class Recurrent:
    """The whole network. One thread at a time may use it."""

    def __init__(self, blocks: list[Block], chain: Chain | None) -> None:
        self._blocks, self._last, self._chain = blocks, blocks[len(blocks) - 1], chain
        self._activity = Vector(len(self._last.hidden.results))

    def _odds(self, word: Encoded, bonuses: list[float] | None) -> list[float]:
        activity, results = self._activity, self._last.hidden.results
        for unit in range(activity.size):
            value = results[unit] * _HIDDEN_UNIT
            activity.values[unit] = _rounded(max(value, 0.0), _MOST_HIDDEN)
        scores, best = [], -1e300
        last, of_lemma = None, 0
        for at in range(len(word.cells)):
            cell, lemma = word.cells[at], word.lemmas[at]
            if lemma is not last:
                last, of_lemma = lemma, 0 if lemma is None else activity.dot(lemma)
            score = word.scores[at]
            score += (float(activity.dot(cell)) + of_lemma) / (_HIDDEN_UNIT * _OUTPUT_UNIT)
            if bonuses is not None:
                score += bonuses[at]
            best = max(best, score)
            scores.append(score)
        for at in range(len(scores)):
            score = scores[at]
            scores[at] = _exp(score - best)
        return scores

    def shares(self, words: list[Encoded], bonuses: list[list[float] | None]) -> list[list[float]]:
        """Return the probability of each reading of each word. `bonuses` add to their scores."""
        vectors = [word.vector for word in words]
        for block in self._blocks:
            block.read(vectors)
            vectors = vectors if block is self._last else block.vectors()
        results = []
        for at in range(len(words)):
            word = words[at]
            if len(word.cells) == 1:
                results.append([1.0])
            else:
                self._last.join(at)
                results.append(self._odds(word, bonuses[at]))
        if self._chain is not None:
            self._chain.weigh([word.states for word in words], results)
        for own in results:
            total = 0.0
            for share in own:
                total += share
            for at in range(len(own)):
                share = own[at]
                own[at] = share / total
        return results
