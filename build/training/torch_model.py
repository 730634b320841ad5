"""This module is the tagger's network in PyTorch, which only training needs.

docs/tagger.md describes it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from build.training.chain import Lattice, Transitions
from build.training.examples import Tables, TrainingExample

_HAS_BFLOAT16 = bool(torch.ops.mkldnn._is_mkldnn_bf16_supported())


@dataclass(frozen=True)
class Shape:
    """A shape gives the sizes of a network and its dropout rates."""

    width: int = 128
    """The size of a word's vector, and of each block's output for a word."""
    state_sizes: tuple[int, ...] = (128, 96)
    """The size of each block's LSTM state in each direction."""
    dropout: float = 0.28
    lexical_dropout: float = 0.2
    """The chance that a form or a lemma is withheld, as if it were too rare to have a symbol."""


class TensorBatch(NamedTuple):
    """A batch holds some sentences, with their tokens laid end to end."""

    words: Tensor
    lengths: Tensor
    is_right: Tensor
    """For each reading of each token, whether its label allows it. Empty for raw text."""

    @classmethod
    def of(cls, examples: Sequence[TrainingExample]) -> "TensorBatch":
        """Join the examples into one batch."""
        masks = [mask for example in examples for mask in example.is_right or ()]
        return cls(
            torch.from_numpy(np.concatenate([x.words for x in examples])),
            torch.tensor([len(x.words) for x in examples]),
            torch.from_numpy(np.concatenate(masks or [np.zeros(0, bool)])),
        )


class Scored(NamedTuple):
    """A scored batch holds the network's score for each reading of each token."""

    scores: Tensor
    places: Tensor
    """The index of each reading in the tables."""
    lattice: Lattice
    context: Tensor
    """For each token, what the first block knows of it without seeing it."""


def apply_dropout(vectors: Tensor, rate: float) -> Tensor:
    """Apply dropout. Random bytes are several times quicker to draw than PyTorch's own mask."""
    if not rate:
        return vectors
    draws = torch.randint(-(2**63), 2**63 - 1, (vectors.numel() // 8,)).view(torch.uint8)
    is_kept = draws.view_as(vectors) >= round(256 * rate)
    return vectors * (is_kept.to(vectors.dtype) / (1 - rate))


class RecurrentBlock(nn.Module):  # type: ignore[misc]
    """A block has two LSTMs, which read up to each word from the left and from the right."""

    def __init__(self, width: int, state_size: int) -> None:
        super().__init__()
        self.onward, self.backward = nn.LSTM(width, state_size), nn.LSTM(width, state_size)
        self.of_context, self.of_word = nn.Linear(2 * state_size, width), nn.Linear(width, width)

    @staticmethod
    def _states_before(
        lstm: nn.LSTM, vectors: Tensor, position: Tensor, sentence: Tensor
    ) -> Tensor:
        """Return the LSTM's state before each token. It starts on an empty vector."""
        length, count = int(position.max()) + 2, int(sentence.max()) + 1
        places = position * count + sentence
        grid = vectors.new_zeros(length * count, vectors.shape[1])
        grid = grid.index_copy(0, places + count, vectors).view(length, count, -1)
        states: Tensor = lstm(grid[:-1])[0]
        return states.flatten(0, 1).index_select(0, places)

    def forward(
        self, vectors: Tensor, sentence: Tensor, positions: Sequence[Tensor], dropout: float
    ) -> tuple[Tensor, Tensor]:
        """Return what each word's context gives, and the sum of that and what the word gives."""
        with torch.autocast("cpu", torch.bfloat16, enabled=_HAS_BFLOAT16):
            vectors = apply_dropout(vectors.bfloat16() if _HAS_BFLOAT16 else vectors, dropout)
            sides = [
                self._states_before(lstm, vectors, position, sentence)
                for lstm, position in zip((self.onward, self.backward), positions, strict=True)
            ]
            context = self.of_context(apply_dropout(torch.cat(sides, 1), dropout)).float()
            return context, context + self.of_word(vectors)


class TorchNetwork(nn.Module):  # type: ignore[misc]
    """This is the trainable network, with two extra outputs by which it learns from raw text."""

    def __init__(self, tables: Tables, shape: Shape) -> None:
        super().__init__()
        self.tables, self.shape = tables, shape
        sizes = tables.cell_outputs.count_nonzero(1)
        self._cell_symbols = tables.cell_outputs.nonzero()[:, 1], sizes.cumsum(0) - sizes
        self.inputs = nn.Parameter(0.05 * torch.randn(len(tables.input_names), shape.width))
        self.blocks = nn.ModuleList(RecurrentBlock(shape.width, size) for size in shape.state_sizes)
        # The last column is a bias.
        self.outputs = nn.Parameter(0.01 * torch.randn(len(tables.output_names), shape.width + 1))
        self.trust = nn.Parameter(torch.ones(2))
        self.transitions = Transitions(tables.states)
        self.of_gap = nn.Linear(shape.width, shape.width)
        self.cell_bias = nn.Parameter(torch.zeros(len(tables.cell_outputs)))
        self.lemma_bias = nn.Parameter(torch.zeros(len(tables.output_names)))

    def _vectors(self, words: Tensor) -> Tensor:
        """Return each word's vector, from the sum of its symbols' vectors by their strengths."""
        distinct, inverse = words.unique(return_inverse=True)
        places, _ = self.tables.symbols.places(distinct)
        symbols, strengths = self.tables.symbol[places], self.tables.strength[places]
        if self.training:
            is_withheld = torch.rand(len(places)) < self.shape.lexical_dropout
            strengths = strengths * ~(is_withheld & self.tables.is_lexical[symbols])
        sizes = self.tables.symbols.sizes[distinct]
        sums = functional.embedding_bag(
            symbols, self.inputs, sizes.cumsum(0) - sizes, mode="sum", per_sample_weights=strengths
        )
        return torch.tanh(sums).index_select(0, inverse)

    def cells(self) -> Tensor:
        """Return each cell's vector, which is the sum of those of its symbols."""
        symbols, starts = self._cell_symbols
        return functional.embedding_bag(symbols, self.outputs, starts, mode="sum")

    def activity(self, sums: Tensor) -> Tensor:
        """Return the last layer's values, with a one for the bias."""
        activations = apply_dropout(torch.relu(sums), self.training * self.shape.dropout / 2)
        return functional.pad(activations, (0, 1), value=1.0)

    def forward(self, batch: TensorBatch) -> Scored:
        """Score each reading of each token by its cell, its lemma and its transducer weight."""
        tables, lengths = self.tables, batch.lengths
        sentence = torch.repeat_interleave(lengths)
        position = torch.arange(len(sentence)) - (lengths.cumsum(0) - lengths)[sentence]
        positions = (position, lengths[sentence] - 1 - position)
        vectors, contexts = self._vectors(batch.words), []
        for block in self.blocks:
            context, sums = block(vectors, sentence, positions, self.training * self.shape.dropout)
            vectors = torch.tanh(sums)
            contexts.append(context)
        activity = self.activity(sums)
        places, token = tables.readings.places(batch.words)
        count = len(self.outputs)
        pairs, inverse = (token * count + tables.lemma[places]).unique(return_inverse=True)
        lemmas = functional.embedding(pairs % count, self.outputs)
        of_lemmas = (activity.index_select(0, pairs // count) * lemmas).sum(1) * (pairs % count > 0)
        cells, cell = tables.cell[places].unique(return_inverse=True)
        of_cells = (activity @ self.cells().index_select(0, cells).T).flatten()
        scores = of_cells.index_select(0, token * len(cells) + cell) + of_lemmas.index_select(
            0, inverse
        )
        lattice = Lattice(tables.state[tables.cell[places]], token, position, sentence)
        return Scored(scores - tables.facts[places] @ self.trust, places, lattice, contexts[0])
