"""This module trains the tagger's network.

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
from build.training.torch_model import Scored, TensorBatch, TorchNetwork

_MIN_PROBABILITY = 0.1  # the least probability of a lemma that a hidden word is taken to have
_WARMUP_STEPS = 50


@dataclass(frozen=True)
class Schedule:
    """A schedule holds the hyperparameters of training."""

    steps: int = 12_000
    raw_tokens: int = 900
    labelled_tokens: int = 1200
    """The labelled tokens in each step, as `raw_tokens` is the unlabelled ones."""
    learning_rate: float = 0.005
    weight_decay: float = 0.1
    unpunctuated: float = 0.15
    """The share of sentences that are shown without their punctuation."""
    slip: float = 7.0
    """How much less a reading scores that its label does not allow, since labels have slips."""
    labelled_weight: float = 1.0
    lemma_weight: float = 0.3
    imitation_weight: float = 1.0
    """The weight of choosing in raw text as the teacher does, though the student sees less."""
    sharpness: float = 1.2
    """How much surer than itself the teacher is made."""
    averaging: float = 0.997


def _labelled_loss(student: TorchNetwork, batch: TensorBatch, schedule: Schedule) -> Tensor:
    """Return a sum whose gradient is that of the labels' negative log likelihood."""
    scores, _, lattice, _ = student(batch)
    transitions = student.transitions()
    predicted, predicted_pairs = marginals(scores, transitions, lattice)
    target, target_pairs = marginals(scores - schedule.slip * ~batch.is_right, transitions, lattice)
    loss = (predicted - target) @ scores + ((predicted_pairs - target_pairs) * transitions).sum()
    return loss / len(batch.words)


def _cloze_loss(
    student: TorchNetwork, scored: Scored, target: Tensor, schedule: Schedule
) -> Tensor:
    """Return the loss of telling each word's cell and lemma from its context alone."""
    tables, token = student.tables, scored.lattice.token
    activity = student.activity(student.of_gap(torch.relu(scored.context)))
    # Each is told apart from those of the other words of the batch.
    loss, is_likely = torch.zeros(()), target > _MIN_PROBABILITY
    for numbers, vectors, biases, weight in (
        (tables.cell, student.cells(), student.cell_bias, 1.0),
        (tables.lemma, student.outputs, student.lemma_bias, schedule.lemma_weight),
    ):
        rivals, inverse = numbers[scored.places[is_likely]].unique(return_inverse=True)
        log_probs = (
            activity @ functional.embedding(rivals, vectors).T + biases[rivals]
        ).log_softmax(1)
        chosen = log_probs.flatten().index_select(0, token[is_likely] * len(rivals) + inverse)
        loss = loss - weight * target[is_likely] @ chosen
    return loss


def _raw_loss(
    student: TorchNetwork,
    teacher: TorchNetwork,
    batch: TensorBatch,
    schedule: Schedule,
    imitates: bool,
) -> Tensor:
    """Return the cloze loss on raw text, plus that of imitating the teacher if `imitates`."""
    with torch.no_grad():
        taught, transitions = teacher(batch), teacher.transitions()
        sharpness = schedule.sharpness
        target, _ = marginals(sharpness * taught.scores, sharpness * transitions, taught.lattice)
    scored = student(batch)
    loss = _cloze_loss(student, scored, target, schedule)
    if imitates:
        predicted, _ = marginals(scored.scores, transitions, scored.lattice)
        loss = loss + schedule.imitation_weight * (predicted - target) @ scored.scores
    return loss / len(batch.words)


def _batches(
    examples: Sequence[TrainingExample], size: int, is_punctuation: np.ndarray, unpunctuated: float
) -> Iterator[TensorBatch]:
    """Yield batches without end. The sentences of each are of much the same length."""
    rng = random.Random(torch.initial_seed())

    def shown(example: TrainingExample) -> TrainingExample:
        if rng.random() >= unpunctuated or not (kept := ~is_punctuation[example.words]).any():
            return example
        masks = [
            mask for mask, is_kept in zip(example.is_right or (), kept, strict=False) if is_kept
        ]
        return TrainingExample(example.words[kept], masks or None)

    while True:
        groups: list[list[TrainingExample]] = [[]]
        tokens = 0
        for example in sorted(map(shown, examples), key=lambda x: len(x.words) + rng.random()):
            if tokens >= size:
                groups.append([])
                tokens = 0
            groups[-1].append(example)
            tokens += len(example.words)
        rng.shuffle(groups)
        yield from map(TensorBatch.of, groups)


def train(
    student: TorchNetwork,
    labelled: Sequence[TrainingExample],
    raw: Sequence[TrainingExample],
    schedule: Schedule,
    on_step: Callable[[int, TorchNetwork], None],
) -> TorchNetwork:
    """Train the student, and return the teacher: its average over recent steps, without dropout."""
    torch.set_float32_matmul_precision("medium")  # far faster where the processor has bfloat16
    torch.set_flush_denormal(True)
    tables = student.tables
    teacher: TorchNetwork = deepcopy(student, {id(tables): tables}).eval().requires_grad_(False)
    matrices = [parameter for parameter in student.parameters() if parameter.dim() > 1]
    others = [parameter for parameter in student.parameters() if parameter.dim() == 1]
    optimiser = torch.optim.AdamW(
        [{"params": matrices}, {"params": others, "weight_decay": 0.0}],
        schedule.learning_rate,
        betas=(0.9, 0.98),
        weight_decay=schedule.weight_decay,
        fused=True,
    )
    scheduler = torch.optim.lr_scheduler.LambdaLR(
        optimiser,
        lambda step: min((step + 1) / _WARMUP_STEPS, 1, 2.02 - 2 * step / schedule.steps),
    )
    labelled_batches, raw_batches = (
        _batches(examples, size, tables.is_punctuation, schedule.unpunctuated)
        for examples, size in ((labelled, schedule.labelled_tokens), (raw, schedule.raw_tokens))
    )
    for step in range(1, schedule.steps + 1):
        loss = schedule.labelled_weight * _labelled_loss(student, next(labelled_batches), schedule)
        imitates = step > schedule.steps // 3
        loss = loss + _raw_loss(student, teacher, next(raw_batches), schedule, imitates)
        optimiser.zero_grad()
        loss.backward()
        nn.utils.clip_grad_norm_(student.parameters(), 1.0)
        optimiser.step()
        scheduler.step()
        with torch.no_grad():
            share = max(1 - schedule.averaging, 5 / (step + 5))
            for average, new in zip(teacher.parameters(), student.parameters(), strict=True):
                average.lerp_(new, share)
        on_step(step, teacher)
    return teacher
