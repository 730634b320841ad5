"""This module gives each reading in a sentence its probability, by a model's network."""

from array import array
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import accumulate, chain, pairwise
from typing import NamedTuple

from oefst.lookup.alphabet import Alphabet
from oefst.lookup.kernel.embeddings import Embeddings, Encoder, Encoding
from oefst.lookup.kernel.recurrent import Recurrent, Weights, transition_odds
from oefst.tagger.spelling_profile import SpellingProfile
from oefst.tagger.symbols import (
    AgreementState,
    cell_symbols,
    form_symbols,
    government_symbols,
    lemma_symbol,
)
from oefst.tagger.weights import NeuralNetwork
from oefst.text.tagged import Candidate, Cohort


class NetworkWord(NamedTuple):
    """A network word is a cohort with its encoding for the network."""

    cohort: Cohort
    encoded: bytes
    is_marked: bool
    """Whether the word has an editor's length mark."""


class NeuralScorer:
    """This scorer encodes each word once, as integers, and runs many sentences at a time."""

    def __init__(
        self, network: NeuralNetwork, alphabet: Alphabet, instructions: str | None = None
    ) -> None:
        self._alphabet, self._biases = alphabet, network.outputs.biases
        self._input_rows, self._output_rows, self._state_rows = (
            dict(zip(names, range(len(names)), strict=True))
            for names in (network.input_symbols, network.output_symbols, network.states)
        )
        inputs = Embeddings(network.inputs.values, network.inputs.scales)
        self._encoder = Encoder(inputs, network.trust, self._encode_cell, self._encode_lemma)
        self._outputs = Embeddings(network.outputs.values, network.outputs.scales)
        self._output_vectors = array("h")
        """The vectors of the cells and lemmas that have been met, end to end."""
        blocks = [
            tuple(Weights.of(x.values, x.scales, x.biases) for x in block)
            for block in network.blocks
        ]
        transitions, self._unknown_state = network.transitions, len(network.states)
        odds = (
            transition_odds(transitions.values, transitions.scales) if transitions else array("d")
        )
        self._recurrent = Recurrent(
            blocks, inputs.width, self._unknown_state + 1, odds, instructions
        )
        self._output = cache(self._new_output)

    def _known_inputs(self, symbols: Iterable[str]) -> tuple[int, ...]:
        """Return the embedding rows of the input symbols, leaving out the unknown ones."""
        return tuple([self._input_rows[name] for name in symbols if name in self._input_rows])

    def _new_output(self, *symbols: str) -> tuple[int, float]:
        """Return the row and the bias of some symbols together. Unknown ones add nothing."""
        rows = [self._output_rows[name] for name in symbols if name in self._output_rows]
        self._output_vectors.frombytes(self._outputs.output(rows))
        last = len(self._output_vectors) // self._outputs.width - 1
        return last, sum(self._biases[row] for row in rows)

    def _encode_cell(self, reading: Candidate) -> Encoding:
        symbols = cell_symbols(reading.upos, reading.tags, reading.features)
        agreement = str(AgreementState.of(reading.upos, reading.features))
        state = self._state_rows.get(agreement, self._unknown_state)
        return Encoding(self._known_inputs(symbols), *self._output(*symbols), state)

    def _encode_lemma(self, reading: Candidate) -> Encoding:
        name = lemma_symbol(reading, self._output_rows)
        inputs = self._known_inputs([lemma_symbol(reading, self._input_rows)])
        output = self._output(name) if name in self._output_rows else self._output()
        lemma = Encoding(inputs, *output, lexeme=reading.lexeme)
        if governs := reading.lexeme.governs:
            lemma.government = self._known_inputs(government_symbols(reading.upos, governs))
        return lemma

    def word(self, cohort: Cohort) -> NetworkWord:
        text = cohort.word
        form_rows = self._known_inputs(form_symbols(cohort, self._alphabet.key(text) or text))
        encoded = self._encoder.word(cohort.readings, form_rows)
        return NetworkWord(cohort, encoded, self._alphabet.has_editors_mark(text))

    def probabilities(
        self, sentences: Sequence[Sequence[NetworkWord]], profile: SpellingProfile
    ) -> list[list[list[float]]]:
        """Return the probability of each reading of each word of each sentence."""
        words, lengths = list(chain.from_iterable(sentences)), list(map(len, sentences))
        bonuses = profile.bonuses_of([word.cohort for word in words])
        encoded = [word.encoded for word in words]
        probabilities = self._recurrent.shares(self._output_vectors, encoded, bonuses, lengths)
        return [probabilities[start:end] for start, end in pairwise(accumulate(lengths, initial=0))]
