"""A tagger's model, and its file: JSON, so that opening one runs no code."""

import json
import math
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from oefst.errors import ModelError
from oefst.files.writing import write_whole
from oefst.tagger.adaptation import Adaptation
from oefst.tagger.weights import NeuralNetwork

FORMAT_VERSION = 3
_NAME = "oefst tagger model"
_LARGEST_WEIGHT = 50


@dataclass(frozen=True)
class Model:
    """A network, or else the weights of a linear-chain conditional random field.

    With neither, context plays no part.
    """

    weights: dict[str, dict[str, float]] = field(default_factory=dict)
    """By clue, then by aspect."""
    trust: float = 1.0
    """How much the transducer's own weight counts."""
    note: str = ""
    """Where it comes from, and on what terms."""
    network: NeuralNetwork | None = field(default=None, repr=False)
    usual_rates: dict[str, float] = field(default_factory=dict, repr=False)
    """How many times to a word each filter is needed, against which a document's habits show."""
    foreign: dict[str, float] = field(default_factory=dict, repr=False)
    """For each run of letters, how much it speaks for a word of a second language."""
    lessons: Adaptation = field(default_factory=Adaptation, repr=False)
    modern: dict[str, float] = field(default_factory=dict, repr=False)
    """As `foreign`, for the modern language in which editions translate and comment."""

    def __repr__(self) -> str:
        kind = "a network" if self.network else f"{len(self.weights):,} clues"
        return f"<Model of {kind}{', with lessons' * bool(self.lessons)}>"

    def save(self, path: Path | str) -> None:
        write_whole(Path(path), self.to_bytes())

    def to_bytes(self) -> bytes:
        """Return its file, with one clue to a line so that two models can be compared."""
        network = self.network and self.network.stored()
        parts = {"network": network, "usual_rates": self.usual_rates, "foreign": self.foreign}
        parts["modern"] = self.modern
        parts["lessons"] = self.lessons.stored() if self.lessons else None
        newer = {name: part for name, part in parts.items() if part}
        # It gets the earliest format that holds it, so that an older oefst opens it if it can.
        is_deep = self.network and (self.network.further_blocks or self.network.transitions)
        version = FORMAT_VERSION if is_deep or self.modern else 2 if newer else 1
        head = {"format": _NAME, "version": version, "note": self.note, "trust": self.trust} | newer
        clues = ",\n".join(
            json.dumps({clue: weights}, ensure_ascii=False, sort_keys=True, separators=(",", ":"))[
                1:-1
            ]
            for clue, weights in sorted(self.weights.items())
        )
        text = f'{json.dumps(head, ensure_ascii=False)[:-1]}, "weights": {{\n{clues}\n}}}}\n'
        return text.encode()


def _weight(value: object) -> float:
    if not isinstance(value, int | float) or not math.fabs(value) <= _LARGEST_WEIGHT:
        raise ValueError(value)
    return value


def read_model(path: Path) -> Model:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise ModelError(f"{path}: cannot read the model: {error.strerror}") from None
    if _NAME.encode() not in content[:200]:
        raise ModelError(f"{path}: not an oefst model; `oefst train` makes one")
    try:
        stored = json.loads(content, parse_float=cache(float))  # most numbers recur
        if stored["version"] > FORMAT_VERSION:
            raise ModelError(
                f"{path}: made by a newer oefst (format {stored['version']}); "
                "upgrade oefst, or train again"
            )
        for weights in stored["weights"].values():
            for weight in weights.values():
                _weight(weight)
        rates, foreign, modern = (
            {name: _weight(weight) for name, weight in stored.get(part, {}).items()}
            for part in ("usual_rates", "foreign", "modern")
        )
        if min(rates.values(), default=0) < 0:
            raise ValueError(rates)
        network = NeuralNetwork.read(stored["network"]) if "network" in stored else None
        trust, note = _weight(stored["trust"]), str(stored["note"])
        lessons = Adaptation.read(stored["lessons"]) if "lessons" in stored else Adaptation()
        return Model(stored["weights"], trust, note, network, rates, foreign, lessons, modern)
    except (ValueError, KeyError, TypeError, AttributeError, OverflowError, RecursionError):
        raise ModelError(
            f"{path}: the model is damaged; train it again, or reinstall oefst"
        ) from None
