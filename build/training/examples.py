"""Sentences as arrays of numbers, for training the tagger's network."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor

from build.labelling.labels import AS_PUBLISHED, LabelledSentence, named_readings
from oefst.lookup.lexemes import Lexeme
from oefst.tagger.gold import Gold, LemmaMatcher, right_readings
from oefst.tagger.symbols import (
    AgreementState,
    cell_symbols,
    lemma_symbol,
    reading_facts,
    word_symbols,
)
from oefst.tagger.tagger import Tagger
from oefst.text.tagged import Cohort

_LONGEST = 60  # a longer sentence is learnt in pieces
_RAREST_FORM = 8
_RAREST_LEMMA = 12
_LABELLED_WORTH = 4


class TrainingExample(NamedTuple):
    words: np.ndarray
    """The number of each token's word."""
    is_right: list[np.ndarray] | None = None
    """For each token, which of its readings its label allows."""


class Ragged(NamedTuple):
    """Rows of unequal length, laid end to end."""

    starts: Tensor
    sizes: Tensor

    def places(self, rows: Tensor) -> tuple[Tensor, Tensor]:
        """Where the items of those rows lie, and to which of the rows each belongs."""
        sizes = self.sizes[rows]
        owner = torch.repeat_interleave(sizes)
        return torch.arange(len(owner)) + (self.starts[rows] - sizes.cumsum(0) + sizes)[
            owner
        ], owner


def _ragged(rows: Iterable[Sequence[object]]) -> Ragged:
    sizes = torch.tensor([len(row) for row in rows])
    return Ragged(sizes.cumsum(0) - sizes, sizes)


class Collection:
    """Looks each distinct word up once, and numbers it."""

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

    def _named(self, word: int, label: str | None) -> list[bool]:
        """Mark the readings that a label allows, which are all if the grammar lacks its own."""
        readings, alphabet = self.cohorts[word].readings, self._tagger.analyser.morphology.alphabet
        marks = named_readings(label, readings, alphabet) if label else []
        return marks if any(marks) else [True] * len(readings)

    def _examples(self, words: list[int], is_right: list[list[bool]]) -> list[TrainingExample]:
        self.counts.update(words * _LABELLED_WORTH)
        marks = list(map(np.array, is_right))
        return [
            TrainingExample(np.array(words[piece]), marks[piece]) for piece in _pieces(len(words))
        ]

    def labelled(self, sentence: LabelledSentence) -> list[TrainingExample]:
        """Return the examples that a sentence of our own corpus gives."""
        forms, labels = zip(*sentence.tokens(), strict=True)
        words = list(map(self._number, forms))
        return self._examples(words, list(map(self._named, words, labels)))

    def published(
        self, sentence: Sequence[Gold], labels: Sequence[str | None]
    ) -> list[TrainingExample]:
        """Return the examples of a treebank's sentence. `labels` replace some of its own."""
        words = [self._number(gold.token.form, gold.token.is_foreign) for gold in sentence]
        is_right = [
            right_readings(gold, self.cohorts[word].readings, self._same_lemma)
            if label in (None, AS_PUBLISHED)
            else self._named(word, label)
            for gold, word, label in zip(sentence, words, labels, strict=True)
        ]
        return self._examples(words, is_right)

    def phrase(self, forms: Sequence[str], lexeme: Lexeme) -> list[TrainingExample]:
        """Return the example of one of a lexeme's fixed phrases, which labels only that lexeme."""
        words = list(map(self._number, forms))
        marks = [[x.lexeme == lexeme for x in self.cohorts[word].readings] for word in words]
        return self._examples(words, [own if any(own) else [True] * len(own) for own in marks])

    def raw(self, forms: Sequence[str], least_known: float = 0.0) -> list[TrainingExample]:
        """None, if fewer than that share of the words are in the lexicon."""
        words = list(map(self._number, forms))
        sources = [self.cohorts[word].readings[0].source for word in words]
        if sum(x in ("lexicon", "variant", "symbol") for x in sources) < least_known * len(words):
            return []
        self.counts.update(words)
        return [TrainingExample(np.array(words[piece])) for piece in _pieces(len(words))]

    def tables(self) -> "Tables":
        key = self._tagger.analyser.morphology.alphabet.key
        seen = [word_symbols(cohort, key(cohort.word) or cohort.word) for cohort in self.cohorts]
        return _tables(self.cohorts, seen, self.counts)


def _pieces(length: int) -> list[slice]:
    count = -(-length // _LONGEST)
    return [slice(length * n // count, length * (n + 1) // count) for n in range(count)]


@dataclass(frozen=True)
class Tables:
    """What the network sees of each word, and of each of its readings."""

    input_names: list[str]
    output_names: list[str]
    symbols: Ragged
    symbol: Tensor
    strength: Tensor
    is_lexical: Tensor
    """Of each input: whether it names a form or a lemma."""
    readings: Ragged
    cell: Tensor
    lemma: Tensor
    """The output that stands for each reading's lemma, or 0 if that is too rare to have one."""
    facts: Tensor
    cell_outputs: Tensor
    """For each cell, a row with a one for each of its outputs."""
    states: list[AgreementState]
    state: Tensor
    """Of each cell."""
    is_punctuation: np.ndarray


def _tables(cohorts: list[Cohort], seen: list[dict[str, float]], counts: Counter[int]) -> Tables:
    met: Counter[str] = Counter()
    for word, count in counts.items():
        for name, strength in seen[word].items():
            met[name] += count * strength**2  # type: ignore[assignment]
    input_names = sorted(
        name for name, n in met.items() if n >= (_RAREST_LEMMA if name[0] == "l" else _RAREST_FORM)
    )
    inputs = {name: number for number, name in enumerate(input_names)}
    kept = [[(inputs[name], x) for name, x in own.items() if name in inputs] for own in seen]
    readings = [reading for cohort in cohorts for reading in cohort.readings]
    own_cells = [cell_symbols(x.upos, x.tags, x.features) for x in readings]
    cells = {cell: number for number, cell in enumerate(sorted(set(own_cells)))}
    state_of = {
        cell: AgreementState.of(x.upos, x.features)
        for cell, x in dict(zip(own_cells, readings, strict=True)).items()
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
        torch.tensor([number for own in kept for number, _ in own]),
        torch.tensor([strength for own in kept for _, strength in own]),
        torch.tensor([name.startswith(("w:", "l:")) for name in input_names]),
        _ragged(cohort.readings for cohort in cohorts),
        torch.tensor([cells[cell] for cell in own_cells]),
        torch.tensor([outputs.get(lemma_symbol(x), 0) for x in readings]),
        torch.tensor([reading_facts(x, own.readings[0]) for own in cohorts for x in own.readings]),
        cell_outputs,
        states,
        torch.tensor([states.index(state_of[cell]) for cell in cells]),
        np.array([cohort.readings[0].upos == "PUNCT" for cohort in cohorts]),
    )
