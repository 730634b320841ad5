"""Training the tagger's network, with PyTorch. docs/tagger.md describes it.

A treebank teaches it which reading is right. Raw text, of which there is thirty times as much,
teaches it syntax: with a word hidden, it must tell from the rest of the sentence what reading it
gave the word when it saw it. Where a form has one case only, that is as good as a label.
"""

import random
from collections.abc import Callable, Iterator, Sequence
from copy import deepcopy
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from build.training.agreement import Agreement
from build.training.examples import Example, Tables

_HAS_BFLOAT16 = bool(torch.ops.mkldnn._is_mkldnn_bf16_supported())


@dataclass(frozen=True)
class Settings:
    width: int = 96
    """Of a word's vector."""
    memory: int = 128
    """Of the state in each direction."""
    hidden: int = 128
    steps: int = 12_000
    raw_tokens: int = 1500
    labelled_tokens: int = 250
    """In each step."""
    rate: float = 0.004
    decay: float = 0.1
    dropout: float = 0.25
    forgetting: float = 0.2
    """The chance that a form or a lemma is withheld, as if it were too rare to have a symbol."""
    unpunctuated: float = 0.15
    """The share of sentences that are shown without their punctuation."""
    slips: float = 0.03
    """The share of a treebank's labels that are taken to be wrong."""
    breach: float = 2.4
    labelled_worth: float = 0.4
    lemma_worth: float = 0.3
    agreement_worth: float = 1.0
    doubt: float = 1.5
    sharpness: float = 1.5
    averaging: float = 0.995


class Batch(NamedTuple):
    words: Tensor
    """The tokens of all its sentences, end to end."""
    lengths: Tensor
    is_right: Tensor | None


def batch_of(examples: Sequence[Example]) -> Batch:
    marks = [mark for x in examples for token in x.is_right or () for mark in token]
    return Batch(
        torch.from_numpy(np.concatenate([x.words for x in examples])),
        torch.tensor([len(x.words) for x in examples]),
        torch.tensor(marks) if marks else None,
    )


def _log_shares(scores: Tensor, owner: Tensor, count: int) -> Tensor:
    """A softmax over the readings of each token."""
    best = scores.new_full((count,), -1e9).scatter_reduce(0, owner, scores.detach(), "amax")
    scores = scores - best[owner]
    return scores - scores.new_zeros(count).index_add(0, owner, scores.exp()).log()[owner]


class Seen(NamedTuple):
    log_shares: Tensor
    """Of every reading of every token."""
    places: Tensor
    owner: Tensor
    context: Tensor


class Learner(nn.Module):  # type: ignore[misc]
    def __init__(self, tables: Tables, settings: Settings) -> None:
        super().__init__()
        self.tables, self.settings = tables, settings
        sizes = tables.cell_outputs.count_nonzero(1)
        self._cell_symbols = tables.cell_outputs.nonzero()[:, 1], sizes.cumsum(0) - sizes
        self.agreement = Agreement(tables.cells)
        width, memory, hidden = settings.width, settings.memory, settings.hidden
        self.inputs = nn.Parameter(0.05 * torch.randn(len(tables.input_names), width))
        self.onward, self.backward = nn.LSTM(width, memory), nn.LSTM(width, memory)
        self.of_context = nn.Linear(2 * memory, hidden)
        self.of_word = nn.Linear(width, hidden)
        # The last column is a bias.
        self.outputs = nn.Parameter(0.01 * torch.randn(len(tables.output_names), hidden + 1))
        self.trust = nn.Parameter(torch.ones(2))
        self.cell_bias = nn.Parameter(torch.zeros(len(tables.cell_outputs)))
        lemmas = tables.cell_outputs.shape[1]
        self.lemma_bias = nn.Parameter(torch.zeros(len(tables.output_names) - lemmas))

    def _drop(self, vectors: Tensor, share: float = 1.0) -> Tensor:
        if not self.training:
            return vectors
        kept = 1 - share * self.settings.dropout
        return vectors * ((torch.rand_like(vectors) < kept) / kept)

    def _vectors(self, words: Tensor) -> Tensor:
        distinct, back = words.unique(return_inverse=True)
        places, _ = self.tables.symbols.places(distinct)
        symbols, strengths = self.tables.symbol[places], self.tables.strength[places]
        if self.training:
            is_withheld = torch.rand(len(places)) < self.settings.forgetting
            strengths = strengths * ~(is_withheld & self.tables.is_lexical[symbols])
        sizes = self.tables.symbols.sizes[distinct]
        sums = functional.embedding_bag(
            symbols, self.inputs, sizes.cumsum(0) - sizes, mode="sum", per_sample_weights=strengths
        )
        return torch.tanh(sums).index_select(0, back)

    def _before(self, reader: nn.LSTM, vectors: Tensor, at: Tensor, sentence: Tensor) -> Tensor:
        """The reader's state before each token. It starts on an empty vector."""
        grid = vectors.new_zeros(int(at.max()) + 2, int(sentence.max()) + 1, vectors.shape[1])
        places = at * grid.shape[1] + sentence
        grid = grid.flatten(0, 1).index_copy(0, places + grid.shape[1], vectors).view_as(grid)
        with torch.autocast("cpu", torch.bfloat16, enabled=_HAS_BFLOAT16):
            states: Tensor = reader(grid[:-1])[0]
        return states.flatten(0, 1).index_select(0, places).float()

    def _cells(self) -> Tensor:
        symbols, starts = self._cell_symbols
        own = self.outputs[: self.tables.cell_outputs.shape[1]]
        return functional.embedding_bag(symbols, own, starts, mode="sum")

    def _hidden(self, sums: Tensor) -> Tensor:
        return functional.pad(self._drop(torch.relu(sums), 0.5), (0, 1), value=1.0)

    def forward(self, batch: Batch) -> Seen:
        tables, lengths = self.tables, batch.lengths
        sentence = torch.repeat_interleave(lengths)
        at = torch.arange(len(sentence)) - (lengths.cumsum(0) - lengths)[sentence]
        vectors = self._drop(self._vectors(batch.words))
        sides = (
            self._before(self.onward, vectors, at, sentence),
            self._before(self.backward, vectors, lengths[sentence] - 1 - at, sentence),
        )
        context = self.of_context(self._drop(torch.cat(sides, 1)))
        hidden = self._hidden(context + self.of_word(vectors))
        places, owner = tables.readings.places(batch.words)
        lemmas = tables.lemma[places]
        pairs, back = (owner * len(self.outputs) + lemmas).unique(return_inverse=True)
        own, lemma = pairs // len(self.outputs), pairs % len(self.outputs)
        of_lemmas = (hidden.index_select(0, own) * functional.embedding(lemma, self.outputs)).sum(
            1
        ) * (lemma > 0)
        scores = (hidden @ self._cells().T)[owner, tables.cell[places]] + of_lemmas[back]
        scores = scores - tables.facts[places] @ self.trust
        return Seen(_log_shares(scores, owner, len(sentence)), places, owner, context)

    def labelled_loss(self, batch: Batch) -> Tensor:
        assert batch.is_right is not None
        seen, slips = self.forward(batch), self.settings.slips
        empty = torch.zeros(len(batch.words))
        right = empty.index_add(0, seen.owner, seen.log_shares.exp() * batch.is_right)
        losses = -(right * (1 - slips) + slips / self.tables.readings.sizes[batch.words]).log()
        # A label that breaks the rules of agreement with the labels beside it is likely a slip.
        shares = _log_shares(-30.0 * ~batch.is_right, seen.owner, len(empty)).exp()
        cells, sentence = self.tables.cell[seen.places], torch.repeat_interleave(batch.lengths)
        rules = self.agreement.weights(shares, cells, seen.owner, sentence)
        fit = (empty - 9).scatter_reduce(0, seen.owner, rules - 30.0 * ~batch.is_right, "amax")
        return (losses * (fit > -self.settings.breach)).mean()

    def lesson(self, batch: Batch) -> Tensor:
        """The share of each reading, once the rules of agreement have had their say."""
        own, places, owner, _ = self.forward(batch)
        sentence, cells = torch.repeat_interleave(batch.lengths), self.tables.cell[places]
        # Evened out first, so that the rules can undo what the network is wrongly sure of.
        taught = _log_shares(own / self.settings.doubt, owner, len(sentence))
        rules = self.agreement.weights(taught.exp(), cells, owner, sentence)
        return _log_shares((taught + rules) * self.settings.sharpness, owner, len(sentence)).exp()

    def raw_loss(self, batch: Batch, teacher: "Learner", is_ready: bool) -> Tensor:
        """The teacher is this network, averaged over its last steps and with nothing withheld."""
        tables, settings, count = self.tables, self.settings, len(batch.words)
        seen = self.forward(batch)
        with torch.no_grad():
            wanted = teacher.lesson(batch)
        hidden = self._hidden(seen.context)
        cells = (hidden @ self._cells().T + self.cell_bias).log_softmax(1)
        loss = -(wanted * cells[seen.owner, tables.cell[seen.places]]).sum() / count
        # Each word's lemma is told apart from those of the other words of the batch.
        first = tables.cell_outputs.shape[1]
        is_likely = (wanted > 0.1) & (tables.lemma[seen.places] > 0)
        lemmas, back = tables.lemma[seen.places][is_likely].unique(return_inverse=True)
        rivals = hidden @ functional.embedding(lemmas, self.outputs).T
        rivals = (rivals + self.lemma_bias[lemmas - first]).log_softmax(1)
        told = wanted[is_likely] * rivals[seen.owner[is_likely], back]
        loss = loss - settings.lemma_worth * told.sum() / count
        return loss - is_ready * settings.agreement_worth * (wanted * seen.log_shares).sum() / count


def _batches(
    examples: Sequence[Example], size: int, learner: Learner, chance: random.Random
) -> Iterator[Batch]:
    """Endlessly. The sentences of a batch are of much the same length."""

    def shown(example: Example) -> Example:
        is_word = ~learner.tables.is_punctuation[example.words]
        if chance.random() >= learner.settings.unpunctuated or not is_word.any():
            return example
        marks = [own for own, kept in zip(example.is_right or (), is_word, strict=False) if kept]
        return Example(example.words[is_word], marks or None)

    while True:
        groups: list[list[Example]] = [[]]
        tokens = 0
        for example in sorted(map(shown, examples), key=lambda x: len(x.words) + chance.random()):
            if tokens >= size:
                groups, tokens = [*groups, []], 0
            groups[-1].append(example)
            tokens += len(example.words)
        chance.shuffle(groups)
        yield from map(batch_of, groups)


def train(
    tables: Tables,
    labelled: Sequence[Example],
    raw: Sequence[Example],
    settings: Settings,
    listener: Callable[[int, Learner], None],
    seed: int = 0,
) -> Learner:
    torch.manual_seed(seed)
    torch.set_float32_matmul_precision("medium")  # far faster where the processor has bfloat16
    learner, chance = Learner(tables, settings), random.Random(seed)
    teacher: Learner = deepcopy(learner, {id(tables): tables}).eval().requires_grad_(False)
    vectors = [own for own in learner.parameters() if own.dim() > 1]
    others = [own for own in learner.parameters() if own.dim() == 1]
    optimiser = torch.optim.AdamW(
        [{"params": vectors}, {"params": others, "weight_decay": 0.0}],
        settings.rate,
        betas=(0.9, 0.98),
        weight_decay=settings.decay,
        fused=True,
    )
    schedule = torch.optim.lr_scheduler.LambdaLR(
        optimiser, lambda step: min((step + 1) / 50, 1, 2.02 - 2 * step / settings.steps)
    )
    streams = zip(
        range(1, settings.steps + 1),
        _batches(labelled, settings.labelled_tokens, learner, chance),
        _batches(raw, settings.raw_tokens, learner, chance),
        strict=False,
    )
    for step, known, unknown in streams:
        loss = settings.labelled_worth * learner.labelled_loss(known)
        loss = loss + learner.raw_loss(unknown, teacher, is_ready=step > settings.steps // 3)
        optimiser.zero_grad()
        loss.backward()
        nn.utils.clip_grad_norm_(learner.parameters(), 1.0)
        optimiser.step()
        schedule.step()
        with torch.no_grad():
            share = max(1 - settings.averaging, 5 / (step + 5))
            for own, new in zip(teacher.parameters(), learner.parameters(), strict=True):
                own.lerp_(new, share)
        listener(step, teacher)
    return teacher
