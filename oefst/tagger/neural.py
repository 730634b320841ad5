"""The probability of each reading in a sentence, by a model's network."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from oefst.lookup.alphabet import Alphabet
from oefst.lookup.kernel.chain import Chain, States
from oefst.lookup.kernel.products import Vector
from oefst.lookup.kernel.recurrent import Block, Encoded, Layer, Recurrent, Table
from oefst.tagger.habits import Habits
from oefst.tagger.network import Network
from oefst.tagger.symbols import (
    AgreementState,
    cell_symbols,
    lemma_symbol,
    reading_facts,
    word_symbols,
)
from oefst.text.tagged import Cohort


class Word(NamedTuple):
    cohort: Cohort
    encoded: Encoded
    is_marked: bool
    """Whether it has an editor's length mark."""


class Neural:
    def __init__(self, network: Network, alphabet: Alphabet) -> None:
        self._alphabet, self._trust, self._biases = alphabet, network.trust, network.outputs.biases
        self._input_rows = {name: row for row, name in enumerate(network.input_symbols)}
        self._output_rows = {name: row for row, name in enumerate(network.output_symbols)}
        self._inputs = Table(network.inputs.values, network.inputs.scales)
        self._outputs = Table(network.outputs.values, network.outputs.scales)
        blocks = [
            Block(*(Layer(x.values, x.scales, x.biases) for x in own)) for own in network.blocks
        ]
        pairs = network.transitions
        self._recurrent = Recurrent(blocks, Chain(pairs.values, pairs.scales) if pairs else None)
        self._state_rows = {name: row for row, name in enumerate(network.states)}
        self._state = cache(self._state_row)
        self._output = cache(self._summed)
        self._cell = cache(lambda *cell: self._summed(*cell_symbols(*cell)))

    def _summed(self, *symbols: str) -> tuple[Vector, float]:
        """Their vector and their bias. A symbol that training never met adds nothing."""
        rows = [self._output_rows[name] for name in symbols if name in self._output_rows]
        return self._outputs.output([(row, 1.0) for row in rows]), sum(
            self._biases[x] for x in rows
        )

    def _state_row(self, upos: str, features: str) -> int:
        return self._state_rows.get(str(AgreementState.of(upos, features)), len(self._state_rows))

    def word(self, cohort: Cohort) -> Word:
        text, readings = cohort
        known, (of_lemma, of_form) = self._input_rows, self._trust
        symbols = word_symbols(cohort, self._alphabet.key(text) or text, known)
        vector = self._inputs.word([(known[x], own) for x, own in symbols.items() if x in known])
        cells, lemmas, scores = [], [], []
        for reading in readings:
            cell, score = self._cell(reading.upos, reading.tags, reading.features)
            name = lemma_symbol(reading, self._output_rows)
            lemma, bias = self._output(name) if name in self._output_rows else (None, 0.0)
            rarity, oddity = reading_facts(reading, readings[0])
            cells.append(cell)
            lemmas.append(lemma)
            scores.append(score + bias - of_lemma * rarity - of_form * oddity)
        is_marked = self._alphabet.has_editors_mark(text)
        states = States([self._state(reading.upos, reading.features) for reading in readings])
        return Word(cohort, Encoded(vector, cells, lemmas, scores, states), is_marked)

    def probabilities(self, words: Sequence[Word], habits: Habits) -> list[list[float]]:
        """For each word, the probability of each of its readings."""
        bonuses = [habits.bonuses(word.cohort) for word in words]
        return self._recurrent.shares([word.encoded for word in words], bonuses)
