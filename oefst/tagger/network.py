"""The weights of the tagger's network, as a model's file holds them."""

import base64
import math
from dataclasses import dataclass
from typing import Any

_LARGEST_SIZE = 256  # of a vector; with more, the kernel's sums could overflow
_LARGEST_NUMBER = 1000


def _numbers(stored: Any) -> tuple[float, ...]:
    numbers = tuple(map(float, stored))
    if not math.fsum(map(abs, numbers)) < math.inf or max(map(abs, numbers)) > _LARGEST_NUMBER:
        raise ValueError(numbers)
    return numbers


@dataclass(frozen=True)
class Rows:
    """A matrix of signed bytes. Each row has a scale for its bytes, and a bias."""

    values: bytes
    scales: tuple[float, ...]
    biases: tuple[float, ...]

    @property
    def shape(self) -> tuple[int, float]:
        return len(self.scales), len(self.values) / len(self.scales)

    def stored(self) -> dict[str, object]:
        values = base64.b64encode(self.values).decode()
        return {"values": values, "scales": self.scales, "biases": self.biases}

    @classmethod
    def read(cls, stored: dict[str, Any]) -> "Rows":
        values = base64.b64decode(stored["values"], validate=True)
        rows = cls(values, _numbers(stored["scales"]), _numbers(stored["biases"]))
        if len(rows.biases) != len(rows.scales) or len(values) % len(rows.scales) or not values:
            raise ValueError(rows.shape)
        return rows


_MATRICES = ("inputs", "onward", "backward", "hidden", "outputs")


@dataclass(frozen=True)
class Network:
    input_symbols: tuple[str, ...]
    output_symbols: tuple[str, ...]
    inputs: Rows
    onward: Rows
    backward: Rows
    """The gates of a long short-term memory, from a word's vector and the state before."""
    hidden: Rows
    """From the states on both sides of a word, and its own vector."""
    outputs: Rows
    trust: tuple[float, ...]
    """How much a lemma's rarity counts, and how much the rest of the transducer's weight."""

    def stored(self) -> dict[str, object]:
        return {
            "trust": self.trust,
            "input_symbols": self.input_symbols,
            "output_symbols": self.output_symbols,
            **{name: getattr(self, name).stored() for name in _MATRICES},
        }

    @classmethod
    def read(cls, stored: dict[str, Any]) -> "Network":
        """Raises ValueError, KeyError or TypeError if it is damaged."""
        names = [tuple(map(str, stored[side])) for side in ("input_symbols", "output_symbols")]
        inputs, onward, backward, hidden, outputs = (Rows.read(stored[x]) for x in _MATRICES)
        width, memory, size = inputs.shape[1], onward.shape[0] // 4, hidden.shape[0]
        trust = _numbers(stored["trust"])
        is_sound = (
            inputs.shape[0] == len(names[0])
            and onward.shape == backward.shape == (4 * memory, width + memory)
            and hidden.shape[1] == 2 * memory + width
            and outputs.shape == (len(names[1]), size)
            and max(width, memory, size) <= _LARGEST_SIZE
            and len(trust) == 2
        )
        if not is_sound:
            raise ValueError("its parts do not fit")
        return cls(names[0], names[1], inputs, onward, backward, hidden, outputs, trust)
