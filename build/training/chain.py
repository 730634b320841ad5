"""This module is the linear-chain CRF that scores a sentence's readings together in training.

Each reading has a state, which holds what agreement turns on. A table gives a score to each pair of
states that follow one another, and the forward-backward algorithm sums over all paths.
"""

from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

import torch
from torch import Tensor, nn

from oefst.tagger.symbols import AgreementState

_MIN_SCORE = -40.0  # a score so far below a token's best still leaves a path open


def _agreement(a: AgreementState, b: AgreementState) -> tuple[bool | None, ...]:
    """Tell whether two states agree in case, number and gender, with None where either lacks it."""
    pairs = (
        (a.case.replace("Ins", "Dat"), b.case.replace("Ins", "Dat")),
        *zip(a[2:4], b[2:4], strict=True),
    )
    return tuple(left == right if left and right else None for left, right in pairs)


# A pair's score sums one weight for each of these, so that rare pairs share what is learnt.
_FEATURES: tuple[Callable[[AgreementState, AgreementState], Hashable], ...] = (
    lambda a, b: (a.kind, b.kind, _agreement(a, b)),
    lambda a, b: (a.kind, b.kind, a.case == "Gen", b.case == "Gen", _agreement(a, b)),
    lambda a, b: (a.kind, a.case, b.kind, b.case),
    lambda a, b: (a.kind, a.case == "Nom", *a[2::2], b.kind, b.case == "Nom", *b[2::2]),
)


class Transitions(nn.Module):  # type: ignore[misc]
    """The transition table scores each pair of states by summing the weights of its features."""

    def __init__(self, states: Sequence[AgreementState]) -> None:
        super().__init__()
        numbers: dict[Hashable, int] = {}
        rows = [
            [numbers.setdefault((n, feature(a, b)), len(numbers)) for a in states for b in states]
            for n, feature in enumerate(_FEATURES)
        ]
        self._features, self._size = torch.tensor(rows), len(states)
        self.weights = nn.Parameter(torch.zeros(len(numbers)))

    def forward(self) -> Tensor:
        weights = self.weights.index_select(0, self._features.flatten()).view_as(self._features)
        return weights.sum(0).view(self._size, self._size)


class Lattice(NamedTuple):
    """A lattice holds the readings of a batch's tokens, and where each token stands."""

    state: Tensor
    token: Tensor
    """The token of each reading, as `state` is its agreement state."""
    position: Tensor
    sentence: Tensor
    """The sentence of each token, as `position` is its place in that sentence."""


@torch.no_grad()  # type: ignore[untyped-decorator]
def marginals(scores: Tensor, transitions: Tensor, lattice: Lattice) -> tuple[Tensor, Tensor]:
    """Return the probability of each reading, and the expected count of each pair of states."""
    state, token, position, sentence = lattice
    best = scores.new_full((len(position),), -1e9).scatter_reduce(0, token, scores, "amax")
    odds, links = (scores - best[token]).clamp(min=_MIN_SCORE).exp(), transitions.exp()
    length, width = int(position.max()) + 1, int(sentence.max()) + 1
    places = (position[token], sentence[token], state)
    emissions = scores.new_zeros(length, width, len(links)).index_put_(
        places, odds, accumulate=True
    )
    is_token = torch.zeros(length, width, 1, dtype=torch.bool)
    is_token[position, sentence] = True
    emissions.masked_fill_(~is_token, 1.0)
    forward, backward, totals = (
        emissions.clone(),
        torch.ones_like(emissions),
        torch.ones(length, width, 1),
    )
    for at in range(length):
        if at:
            forward[at] *= forward[at - 1] @ links
        totals[at] = forward[at].sum(1, keepdim=True)
        forward[at] /= totals[at]
    arriving = emissions * is_token / totals
    for at in range(length - 1, 0, -1):
        arriving[at] *= backward[at]
        backward[at - 1] = torch.where(is_token[at], arriving[at] @ links.T, 1.0)
    pairs = forward[:-1].flatten(0, 1).T @ arriving[1:].flatten(0, 1) * links
    shares = odds * forward[places] * backward[places] / emissions[places]
    return shares / shares.new_zeros(len(position)).index_add(0, token, shares)[token], pairs
