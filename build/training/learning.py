"""Training the tagger's network.

Labels teach it which readings are right. Raw text, of which there is four times as much, teaches it
syntax: with a word hidden, it must tell from the rest of the sentence what reading it gave the word
when it saw it. Where a form has one case only, that is as good as a label.
"""

import random
from collections.abc import Callable, Iterator, Sequence
from copy import deepcopy
from dataclasses import dataclass

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from build.training.chain import marginals
from build.training.examples import TrainingExample
from build.training.torch_model import Learner, Scored, TensorBatch

_LIKELY = 0.1  # the least probability of a lemma that a hidden word is taken to have
_WARMING_STEPS = 50


@dataclass(frozen=True)
class Schedule:
    """How a network is trained."""

    steps: int = 12_000
    raw_tokens: int = 900
    labelled_tokens: int = 1200
    """In each step."""
    rate: float = 0.005
    decay: float = 0.1
    unpunctuated: float = 0.15
    """The share of sentences that are shown without their punctuation."""
    slip: float = 7.0
    """How much less a reading scores that its label does not allow, since labels have slips."""
    labelled_worth: float = 1.0
    lemma_worth: float = 0.3
    imitation_worth: float = 1.0
    """Of choosing in raw text as the teacher does, though it sees less."""
    sharpness: float = 1.2
    """How much surer than itself the teacher is made."""
    averaging: float = 0.997


def _labelled_loss(learner: Learner, batch: TensorBatch, schedule: Schedule) -> Tensor:
    """Return a sum whose gradient is that of the labels' negative log likelihood."""
    scores, _, lattice, _ = learner(batch)
    transitions = learner.transitions()
    found, found_pairs = marginals(scores, transitions, lattice)
    wanted, wanted_pairs = marginals(scores - schedule.slip * ~batch.is_right, transitions, lattice)
    loss = (found - wanted) @ scores + ((found_pairs - wanted_pairs) * transitions).sum()
    return loss / len(batch.words)


def _gap_loss(learner: Learner, scored: Scored, wanted: Tensor, schedule: Schedule) -> Tensor:
    """Return the loss of telling each word's cell and lemma from its context alone."""
    tables, token = learner.tables, scored.lattice.token
    activity = learner.activity(learner.of_gap(torch.relu(scored.context)))
    # Each is told apart from those of the other words of the batch.
    loss, is_likely = torch.zeros(()), wanted > _LIKELY
    for numbers, vectors, biases, worth in (
        (tables.cell, learner.cells(), learner.cell_bias, 1.0),
        (tables.lemma, learner.outputs, learner.lemma_bias, schedule.lemma_worth),
    ):
        rivals, back = numbers[scored.places[is_likely]].unique(return_inverse=True)
        shares = (activity @ functional.embedding(rivals, vectors).T + biases[rivals]).log_softmax(
            1
        )
        own = shares.flatten().index_select(0, token[is_likely] * len(rivals) + back)
        loss = loss - worth * wanted[is_likely] @ own
    return loss


def _raw_loss(
    learner: Learner, teacher: Learner, batch: TensorBatch, schedule: Schedule, imitates: bool
) -> Tensor:
    with torch.no_grad():
        taught, transitions = teacher(batch), teacher.transitions()
        sharpness = schedule.sharpness
        wanted, _ = marginals(sharpness * taught.scores, sharpness * transitions, taught.lattice)
    scored = learner(batch)
    loss = _gap_loss(learner, scored, wanted, schedule)
    if imitates:
        found, _ = marginals(scored.scores, transitions, scored.lattice)
        loss = loss + schedule.imitation_worth * (found - wanted) @ scored.scores
    return loss / len(batch.words)


def _batches(
    examples: Sequence[TrainingExample], size: int, is_punctuation: np.ndarray, unpunctuated: float
) -> Iterator[TensorBatch]:
    """Yield batches without end. The sentences of each are of much the same length."""
    chance = random.Random(torch.initial_seed())

    def shown(example: TrainingExample) -> TrainingExample:
        if chance.random() >= unpunctuated or not (kept := ~is_punctuation[example.words]).any():
            return example
        marks = [own for own, is_kept in zip(example.is_right or (), kept, strict=False) if is_kept]
        return TrainingExample(example.words[kept], marks or None)

    while True:
        groups: list[list[TrainingExample]] = [[]]
        tokens = 0
        for example in sorted(map(shown, examples), key=lambda x: len(x.words) + chance.random()):
            if tokens >= size:
                groups.append([])
                tokens = 0
            groups[-1].append(example)
            tokens += len(example.words)
        chance.shuffle(groups)
        yield from map(TensorBatch.of, groups)


def train(
    learner: Learner,
    labelled: Sequence[TrainingExample],
    raw: Sequence[TrainingExample],
    schedule: Schedule,
    listener: Callable[[int, Learner], None],
) -> Learner:
    """Return the teacher: the network averaged over its last steps, and with nothing withheld."""
    torch.set_float32_matmul_precision("medium")  # far faster where the processor has bfloat16
    torch.set_flush_denormal(True)
    tables = learner.tables
    teacher: Learner = deepcopy(learner, {id(tables): tables}).eval().requires_grad_(False)
    matrices = [own for own in learner.parameters() if own.dim() > 1]
    others = [own for own in learner.parameters() if own.dim() == 1]
    optimiser = torch.optim.AdamW(
        [{"params": matrices}, {"params": others, "weight_decay": 0.0}],
        schedule.rate,
        betas=(0.9, 0.98),
        weight_decay=schedule.decay,
        fused=True,
    )
    rates = torch.optim.lr_scheduler.LambdaLR(
        optimiser,
        lambda step: min((step + 1) / _WARMING_STEPS, 1, 2.02 - 2 * step / schedule.steps),
    )
    known, unknown = (
        _batches(examples, size, tables.is_punctuation, schedule.unpunctuated)
        for examples, size in ((labelled, schedule.labelled_tokens), (raw, schedule.raw_tokens))
    )
    for step in range(1, schedule.steps + 1):
        loss = schedule.labelled_worth * _labelled_loss(learner, next(known), schedule)
        imitates = step > schedule.steps // 3
        loss = loss + _raw_loss(learner, teacher, next(unknown), schedule, imitates)
        optimiser.zero_grad()
        loss.backward()
        nn.utils.clip_grad_norm_(learner.parameters(), 1.0)
        optimiser.step()
        rates.step()
        with torch.no_grad():
            share = max(1 - schedule.averaging, 5 / (step + 5))
            for own, new in zip(teacher.parameters(), learner.parameters(), strict=True):
                own.lerp_(new, share)
        listener(step, teacher)
    return teacher
