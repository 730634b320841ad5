"""This module reads, checks and stores the weights of the tagger's network."""

import base64
import math
from dataclasses import dataclass
from typing import Any, NamedTuple

_LARGEST_SIZE = 256  # of a vector; with more, the kernel's sums could overflow
_LARGEST_NUMBER = 1000
_MAX_BLOCKS = 8
_MAX_STATES = 2000


def _checked_numbers(stored: Any) -> tuple[float, ...]:
    numbers = tuple(map(float, stored))
    if not math.fsum(map(abs, numbers)) < math.inf or max(map(abs, numbers)) > _LARGEST_NUMBER:
        raise ValueError(numbers)
    return numbers


@dataclass(frozen=True)
class Rows:
    """This is a matrix of signed bytes. Each row has a scale for its bytes, and a bias."""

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
        rows = cls(values, _checked_numbers(stored["scales"]), _checked_numbers(stored["biases"]))
        if len(rows.biases) != len(rows.scales) or len(values) % len(rows.scales) or not values:
            raise ValueError(rows.shape)
        return rows


class Block(NamedTuple):
    """A block of a network reads a sentence of vectors, and gives a new one for each word."""

    onward: Rows
    backward: Rows
    """The gates of a long short-term memory, from a word's vector and the state before."""
    hidden: Rows
    """The layer that reads the states on both sides of a word, and the word's own vector."""

    def stored(self) -> dict[str, object]:
        """Return the block as JSON holds it."""
        return {name: rows.stored() for name, rows in self._asdict().items()}

    @classmethod
    def read(cls, stored: dict[str, Any]) -> "Block":
        """Read what `stored` wrote."""
        return cls(*(Rows.read(stored[name]) for name in cls._fields))

    def fits(self, width: float) -> bool:
        """Tell whether its parts fit one another, and vectors of that width."""
        memory = self.onward.shape[0] // 4
        return (
            self.onward.shape == self.backward.shape == (4 * memory, width + memory)
            and self.hidden.shape[1] == 2 * memory + width
            and max(width, memory, self.hidden.shape[0]) <= _LARGEST_SIZE
        )


@dataclass(frozen=True)
class NeuralNetwork:
    """A network has a vector for each symbol, blocks that read them, and transition scores."""

    input_symbols: tuple[str, ...]
    output_symbols: tuple[str, ...]
    inputs: Rows
    onward: Rows
    backward: Rows
    hidden: Rows
    """These three are the first block."""
    outputs: Rows
    trust: tuple[float, ...]
    """How much a lemma's rarity counts, and how much the rest of the transducer's weight."""
    further_blocks: tuple[Block, ...] = ()
    states: tuple[str, ...] = ()
    """The states of agreement that the network knows."""
    transitions: Rows | None = None
    """The score of each state before each other. Without them, each word is weighed alone."""

    @property
    def blocks(self) -> tuple[Block, ...]:
        """All the network's blocks, in the order in which they read."""
        return Block(self.onward, self.backward, self.hidden), *self.further_blocks

    def stored(self) -> dict[str, object]:
        """Return the network as JSON holds it."""
        later = {
            "further_blocks": [block.stored() for block in self.further_blocks],
            "states": self.states,
            "transitions": self.transitions and self.transitions.stored(),
        }
        return {
            "trust": self.trust,
            "input_symbols": self.input_symbols,
            "output_symbols": self.output_symbols,
            "inputs": self.inputs.stored(),
            **self.blocks[0].stored(),
            "outputs": self.outputs.stored(),
            **{name: part for name, part in later.items() if part},
        }

    def _is_sound(self) -> bool:
        widths = [self.inputs.shape[1], *(block.hidden.shape[0] for block in self.blocks)]
        states = self.transitions.shape if self.transitions else (0, 0)
        return (
            self.inputs.shape[0] == len(self.input_symbols)
            and len(self.blocks) <= _MAX_BLOCKS
            and all(map(Block.fits, self.blocks, widths))
            and self.outputs.shape == (len(self.output_symbols), widths[-1])
            and len(self.trust) == 2
            and states == (len(self.states),) * 2
            and len(self.states) <= _MAX_STATES
        )

    @classmethod
    def read(cls, stored: dict[str, Any]) -> "NeuralNetwork":
        """Read what `stored` wrote. Raises ValueError, KeyError or TypeError if it is damaged."""
        network = cls(
            tuple(map(str, stored["input_symbols"])),
            tuple(map(str, stored["output_symbols"])),
            Rows.read(stored["inputs"]),
            *Block.read(stored),
            Rows.read(stored["outputs"]),
            _checked_numbers(stored["trust"]),
            tuple(map(Block.read, stored.get("further_blocks", ()))),
            tuple(map(str, stored.get("states", ()))),
            Rows.read(stored["transitions"]) if "transitions" in stored else None,
        )
        if not network._is_sound():
            raise ValueError("its parts do not fit")
        return network
