"""The probability of each reading in a sentence, by a model's network."""

from array import array
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from oefst.lookup.alphabet import Alphabet
from oefst.lookup.kernel.embeddings import READING, Embeddings
from oefst.lookup.kernel.recurrent import Recurrent, Weights, transition_odds
from oefst.lookup.lexemes import Lexeme
from oefst.tagger.habits import Habits
from oefst.tagger.network import Network
from oefst.tagger.symbols import (
    AgreementState,
    cell_symbols,
    form_symbols,
    government_symbols,
    lemma_symbol,
)
from oefst.text.tagged import Candidate, Cohort

_MOST_LEMMAS = 2**15


class Word(NamedTuple):
    cohort: Cohort
    encoded: bytes
    is_marked: bool
    """Whether it has an editor's length mark."""


class _Cell(NamedTuple):
    """What the network knows of a reading without its lemma."""

    input_rows: tuple[int, ...]
    output_row: int
    bias: float
    state: int


class _Lemma(NamedTuple):
    lexeme: Lexeme
    """It is held so that no other lexeme gets its `id`."""
    input_rows: tuple[int, ...]
    government_rows: tuple[int, ...]
    output_row: int
    bias: float


class Neural:
    """Encodes each word once, as integers, and runs the network on many sentences at a time."""

    def __init__(
        self, network: Network, alphabet: Alphabet, instructions: str | None = None
    ) -> None:
        self._alphabet, self._trust, self._biases = alphabet, network.trust, network.outputs.biases
        self._input_rows, self._output_rows, self._state_rows = (
            dict(zip(names, range(len(names)), strict=True))
            for names in (network.input_symbols, network.output_symbols, network.states)
        )
        self._inputs = Embeddings(network.inputs.values, network.inputs.scales)
        self._outputs = Embeddings(network.outputs.values, network.outputs.scales)
        self._output_vectors = array("h")
        """The vectors of the cells and lemmas that have been met, end to end."""
        blocks = [
            tuple(Weights.of(x.values, x.scales, x.biases) for x in block)
            for block in network.blocks
        ]
        pairs, self._unknown_state = network.transitions, len(network.states)
        links = transition_odds(pairs.values, pairs.scales) if pairs else array("d")
        self._recurrent = Recurrent(
            blocks, self._inputs.width, self._unknown_state + 1, links, instructions
        )
        self._output, self._cell = cache(self._new_output), cache(self._new_cell)
        self._lemmas: dict[tuple[int, str, str], _Lemma] = {}

    def _known_inputs(self, symbols: Iterable[str]) -> tuple[int, ...]:
        return tuple([self._input_rows[name] for name in symbols if name in self._input_rows])

    def _new_output(self, *symbols: str) -> tuple[int, float]:
        """Return the row and the bias of some symbols together. Unknown ones add nothing."""
        rows = [self._output_rows[name] for name in symbols if name in self._output_rows]
        self._output_vectors.frombytes(self._outputs.output(rows))
        last = len(self._output_vectors) // self._outputs.width - 1
        return last, sum(self._biases[row] for row in rows)

    def _new_cell(self, upos: str, tags: str, features: str) -> _Cell:
        symbols = cell_symbols(upos, tags, features)
        state = self._state_rows.get(str(AgreementState.of(upos, features)), self._unknown_state)
        return _Cell(self._known_inputs(symbols), *self._output(*symbols), state)

    def _new_lemma(self, reading: Candidate) -> _Lemma:
        if len(self._lemmas) >= _MOST_LEMMAS:
            self._lemmas.clear()
        lexeme, name = reading.lexeme, lemma_symbol(reading, self._output_rows)
        lemma = self._lemmas[id(lexeme), reading.upos, reading.source] = _Lemma(
            lexeme,
            self._known_inputs([lemma_symbol(reading, self._input_rows)]),
            self._known_inputs(government_symbols(reading.upos, lexeme.governs)),
            *(self._output(name) if name in self._output_rows else self._output()),
        )
        return lemma

    def word(self, cohort: Cohort) -> Word:
        text, readings = cohort
        (of_lemma, of_form), best = self._trust, readings[0]
        best_prior, best_weight = best.lexeme.prior, best.weight
        rows, weights, packed = [], [], []
        for reading in readings:
            lexeme, tags, upos, features, weight, source = reading
            of_cell, cell, score, state = self._cell(upos, tags, features)
            known = self._lemmas.get((id(lexeme), upos, source)) or self._new_lemma(reading)
            _, of_lexeme, of_government, lemma, bias = known
            rarity = lexeme.prior - best_prior
            score = score + bias - of_lemma * rarity - of_form * (weight - best_weight - rarity)
            rows.append(of_lexeme + of_cell + of_government)
            weights.append(weight)
            packed.append(READING.pack(cell, lemma, state, score))
        of_text = self._known_inputs(form_symbols(cohort, self._alphabet.key(text) or text))
        vector = self._inputs.word(rows, weights, list(of_text))
        return Word(cohort, vector + b"".join(packed), self._alphabet.has_editors_mark(text))

    def probabilities(
        self, sentences: Sequence[Sequence[Word]], habits: Habits
    ) -> list[list[list[float]]]:
        """Return the probability of each reading of each word of each sentence."""
        words, lengths = [x for words in sentences for x in words], list(map(len, sentences))
        bonuses = habits.bonuses_of([word.cohort for word in words])
        encoded = [word.encoded for word in words]
        shares = self._recurrent.shares(self._output_vectors, encoded, bonuses, lengths)
        return [shares[start:end] for start, end in pairwise(accumulate(lengths, initial=0))]
