"""This module calibrates a trained network, and quantises its weights for a model file."""

from collections.abc import Sequence

import torch
from torch import Tensor, nn

from build.training.chain import marginals
from build.training.examples import TrainingExample
from build.training.torch_model import TensorBatch, TorchNetwork
from oefst.tagger.weights import Block, NeuralNetwork, Rows

_TEMPERATURES = [1 + step / 20 for step in range(-4, 25)]


@torch.no_grad()  # type: ignore[untyped-decorator]
def best_temperature(trained: TorchNetwork, held_out: Sequence[TrainingExample]) -> float:
    """Return the divisor of all scores that makes the held-out labels likeliest."""
    batch, transitions = TensorBatch.of(held_out), trained.transitions()
    scores, _, lattice, _ = trained(batch)

    def likelihood(temperature: float) -> float:
        shares, _ = marginals(scores / temperature, transitions / temperature, lattice)
        right = torch.zeros(len(batch.words)).index_add(0, lattice.token, shares * batch.is_right)
        return float(right.log().sum())

    return max(_TEMPERATURES, key=likelihood)


def _quantised(weights: Tensor, biases: Tensor | None = None) -> Rows:
    """Round each row of weights to signed bytes, with a scale and a bias for the row."""
    scales = [float(f"{x:.3g}") for x in (weights.abs().amax(1) / 127 + 1e-9).tolist()]
    values = (weights / torch.tensor(scales)[:, None]).round().clamp(-127, 127).to(torch.int8)
    offsets = [0.0] * len(scales) if biases is None else [round(x, 3) for x in biases.tolist()]
    return Rows(values.numpy().tobytes(), tuple(scales), tuple(offsets))


def _gates(lstm: nn.LSTM) -> Rows:
    weights = torch.cat((lstm.weight_ih_l0, lstm.weight_hh_l0), 1)
    return _quantised(weights, lstm.bias_ih_l0 + lstm.bias_hh_l0)


def _block(block: nn.Module) -> Block:
    weights = torch.cat((block.of_context.weight, block.of_word.weight), 1)
    hidden = _quantised(weights, block.of_context.bias + block.of_word.bias)
    return Block(_gates(block.onward), _gates(block.backward), hidden)


@torch.no_grad()  # type: ignore[untyped-decorator]
def exported(trained: TorchNetwork, temperature: float) -> NeuralNetwork:
    """Return the network as a model holds it, with every score divided by the temperature."""
    tables, outputs = trained.tables, trained.outputs[1:] / temperature
    first, *further = map(_block, trained.blocks)
    return NeuralNetwork(
        tuple(tables.input_names),
        tuple(tables.output_names[1:]),
        _quantised(trained.inputs),
        *first,
        _quantised(outputs[:, :-1], outputs[:, -1]),
        tuple(round(x / temperature, 3) for x in trained.trust.tolist()),
        tuple(further),
        tuple(map(str, tables.states)),
        _quantised(trained.transitions() / temperature),
    )
