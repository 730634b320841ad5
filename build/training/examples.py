"""This module turns sentences into arrays of numbers, for training the tagger's network."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor

from build.labelling.labels import AS_PUBLISHED, LabelledSentence, named_readings
from oefst.lookup.lexemes import Lexeme
from oefst.tagger.gold import GoldToken, LemmaMatcher, right_readings
from oefst.tagger.symbols import (
    AgreementState,
    cell_symbols,
    lemma_symbol,
    reading_facts,
    word_symbols,
)
from oefst.tagger.tagger import Tagger
from oefst.text.tagged import Cohort

_MAX_TOKENS = 60  # a longer sentence is learnt in pieces
_MIN_FORM_COUNT = 8
_MIN_LEMMA_COUNT = 12
_LABELLED_WEIGHT = 4


class TrainingExample(NamedTuple):
    """An example is a sentence, or a piece of a long one, with or without labels."""

    words: np.ndarray
    """The number of each token's word."""
    is_right: list[np.ndarray] | None = None
    """For each token, which of its readings its label allows."""


class Ragged(NamedTuple):
    """A ragged array has rows of unequal length, laid end to end."""

    starts: Tensor
    sizes: Tensor

    def places(self, rows: Tensor) -> tuple[Tensor, Tensor]:
        """Return the indices of those rows' items, and to which of the rows each belongs."""
        sizes = self.sizes[rows]
        owner = torch.repeat_interleave(sizes)
        return torch.arange(len(owner)) + (self.starts[rows] - sizes.cumsum(0) + sizes)[
            owner
        ], owner


def _ragged(rows: Iterable[Sequence[object]]) -> Ragged:
    sizes = torch.tensor([len(row) for row in rows])
    return Ragged(sizes.cumsum(0) - sizes, sizes)


class Vocabulary:
    """The vocabulary looks each distinct word up once, numbers it, and makes the examples."""

    def __init__(self, tagger: Tagger) -> None:
        self._tagger, self._same_lemma = tagger, LemmaMatcher(tagger.analyser)
        self._numbers: dict[tuple[str, bool], int] = {}
        self.cohorts: list[Cohort] = []
        self.counts: Counter[int] = Counter()

    def _number(self, form: str, is_foreign: bool = False) -> int:
        if (form, is_foreign) not in self._numbers:
            self._numbers[form, is_foreign] = len(self.cohorts)
            self.cohorts.append(self._tagger.look_up(form, is_foreign))
        return self._numbers[form, is_foreign]

    def _allowed(self, word: int, label: str | None) -> list[bool]:
        """Mark the readings that a label allows, which are all if the grammar lacks its own."""
        readings, alphabet = self.cohorts[word].readings, self._tagger.analyser.morphology.alphabet
        mask = named_readings(label, readings, alphabet) if label else []
        return mask if any(mask) else [True] * len(readings)

    def _examples(self, words: list[int], is_right: list[list[bool]]) -> list[TrainingExample]:
        """Count a labelled sentence's words, and split it into examples."""
        self.counts.update(words * _LABELLED_WEIGHT)
        masks = list(map(np.array, is_right))
        return [
            TrainingExample(np.array(words[piece]), masks[piece]) for piece in _pieces(len(words))
        ]

    def labelled(self, sentence: LabelledSentence) -> list[TrainingExample]:
        """Return the examples that a sentence of our own corpus gives."""
        forms, labels = zip(*sentence.tokens(), strict=True)
        words = list(map(self._number, forms))
        return self._examples(words, list(map(self._allowed, words, labels)))

    def published(
        self, sentence: Sequence[GoldToken], labels: Sequence[str | None]
    ) -> list[TrainingExample]:
        """Return the examples of a treebank's sentence. `labels` replace some of its own."""
        words = [self._number(gold.token.form, gold.token.is_foreign) for gold in sentence]
        is_right = [
            right_readings(gold, self.cohorts[word].readings, self._same_lemma)
            if label in (None, AS_PUBLISHED)
            else self._allowed(word, label)
            for gold, word, label in zip(sentence, words, labels, strict=True)
        ]
        return self._examples(words, is_right)

    def phrase(self, forms: Sequence[str], lexeme: Lexeme) -> list[TrainingExample]:
        """Return the example of one of a lexeme's fixed phrases, which labels only that lexeme."""
        words = list(map(self._number, forms))
        masks = [[x.lexeme == lexeme for x in self.cohorts[word].readings] for word in words]
        return self._examples(words, [mask if any(mask) else [True] * len(mask) for mask in masks])

    def raw(self, forms: Sequence[str], min_known: float = 0.0) -> list[TrainingExample]:
        """Return a raw sentence's examples.

        There are none if the share of its words that are in the lexicon is below `min_known`.
        """
        words = list(map(self._number, forms))
        sources = [self.cohorts[word].readings[0].source for word in words]
        if sum(x in ("lexicon", "variant", "symbol") for x in sources) < min_known * len(words):
            return []
        self.counts.update(words)
        return [TrainingExample(np.array(words[piece])) for piece in _pieces(len(words))]

    def tables(self) -> "Tables":
        """Return the network's tables for all the words that have been looked up."""
        key = self._tagger.analyser.morphology.alphabet.key
        symbols = [word_symbols(cohort, key(cohort.word) or cohort.word) for cohort in self.cohorts]
        return _tables(self.cohorts, symbols, self.counts)


def _pieces(length: int) -> list[slice]:
    """Split a length into the fewest near-equal slices of at most `_MAX_TOKENS`."""
    count = -(-length // _MAX_TOKENS)
    return [slice(length * n // count, length * (n + 1) // count) for n in range(count)]


@dataclass(frozen=True)
class Tables:
    """The tables hold what the network sees of each word, and of each of its readings."""

    input_names: list[str]
    output_names: list[str]
    symbols: Ragged
    symbol: Tensor
    strength: Tensor
    is_lexical: Tensor
    """Whether each input names a form or a lemma."""
    readings: Ragged
    cell: Tensor
    lemma: Tensor
    """The output that stands for each reading's lemma, or 0 if that is too rare to have one."""
    facts: Tensor
    cell_outputs: Tensor
    """For each cell, a row with a one for each of its outputs."""
    states: list[AgreementState]
    state: Tensor
    """The index in `states` of each cell's agreement state."""
    is_punctuation: np.ndarray


def _tables(cohorts: list[Cohort], symbols: list[dict[str, float]], counts: Counter[int]) -> Tables:
    """Number the cells and the frequent symbols, and lay the words out as tensors."""
    totals: Counter[str] = Counter()
    for word, count in counts.items():
        for name, strength in symbols[word].items():
            totals[name] += count * strength**2  # type: ignore[assignment]
    input_names = sorted(
        name
        for name, n in totals.items()
        if n >= (_MIN_LEMMA_COUNT if name[0] == "l" else _MIN_FORM_COUNT)
    )
    inputs = {name: number for number, name in enumerate(input_names)}
    kept = [[(inputs[name], x) for name, x in row.items() if name in inputs] for row in symbols]
    readings = [reading for cohort in cohorts for reading in cohort.readings]
    reading_cells = [cell_symbols(x.upos, x.tags, x.features) for x in readings]
    cells = {cell: number for number, cell in enumerate(sorted(set(reading_cells)))}
    state_of = {
        cell: AgreementState.of(x.upos, x.features)
        for cell, x in dict(zip(reading_cells, readings, strict=True)).items()
    }
    states = sorted(set(state_of.values()))
    of_cells = sorted({name for cell in cells for name in cell})
    of_lemmas = sorted({name for name in map(lemma_symbol, readings) if name in inputs})
    output_names = ["", *of_cells, *of_lemmas]
    outputs = {name: number for number, name in enumerate(output_names)}
    cell_outputs = torch.zeros(len(cells), 1 + len(of_cells))
    for cell, number in cells.items():
        for name in cell:
            cell_outputs[number, outputs[name]] += 1
    return Tables(
        input_names,
        output_names,
        _ragged(kept),
        torch.tensor([number for row in kept for number, _ in row]),
        torch.tensor([strength for row in kept for _, strength in row]),
        torch.tensor([name.startswith(("w:", "l:")) for name in input_names]),
        _ragged(cohort.readings for cohort in cohorts),
        torch.tensor([cells[cell] for cell in reading_cells]),
        torch.tensor([outputs.get(lemma_symbol(x), 0) for x in readings]),
        torch.tensor(
            [reading_facts(x, cohort.readings[0]) for cohort in cohorts for x in cohort.readings]
        ),
        cell_outputs,
        states,
        torch.tensor([states.index(state_of[cell]) for cell in cells]),
        np.array([cohort.readings[0].upos == "PUNCT" for cohort in cohorts]),
    )
