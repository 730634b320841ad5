"""This module holds a tagger's model. Its file is JSON, so that opening one runs no code."""

import json
import math
from dataclasses import dataclass, field
from functools import cache, partial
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
    """A model holds a network, or else the weights of a linear-chain conditional random field.

    With neither, context plays no part.

    >>> oefst.Model(note="No context").save("plain.model")
    >>> oefst.Tagger(oefst.load(), "plain.model").model.note
    'No context'
    """

    weights: dict[str, dict[str, float]] = field(default_factory=dict)
    """The random field's weights, by feature and then by label."""
    trust: float = 1.0
    """How much the transducer's own weight counts."""
    note: str = ""
    """Where the model comes from, and on what terms."""
    network: NeuralNetwork | None = field(default=None, repr=False)
    usual_rates: dict[str, float] = field(default_factory=dict, repr=False)
    """Each filter's uses per word in general, against which a spelling profile is measured."""
    foreign: dict[str, float] = field(default_factory=dict, repr=False)
    """For each run of letters, how much it speaks for a word of a second language."""
    lessons: Adaptation = field(default_factory=Adaptation, repr=False)
    """The adaptation weights and the new readings that were learnt from corrections."""
    modern: dict[str, float] = field(default_factory=dict, repr=False)
    """Weights like `foreign`, for the modern language in which editions translate and comment."""

    def __repr__(self) -> str:
        kind = "a network" if self.network else f"{len(self.weights):,} features"
        return f"<Model of {kind}, adapted>" if self.lessons else f"<Model of {kind}>"

    def save(self, path: Path | str) -> None:
        write_whole(Path(path), self.to_bytes())

    def to_bytes(self) -> bytes:
        """Return the model's file, with one feature to a line so that two can be compared."""
        network = self.network and self.network.stored()
        parts = {"network": network, "usual_rates": self.usual_rates, "foreign": self.foreign}
        parts["modern"] = self.modern
        parts["lessons"] = self.lessons.stored() if self.lessons else None
        newer = {name: part for name, part in parts.items() if part}
        # It gets the earliest format that holds it, so that an older oefst opens it if it can.
        is_deep = self.network and (self.network.further_blocks or self.network.transitions)
        version = FORMAT_VERSION if is_deep or self.modern else 2 if newer else 1
        head = {"format": _NAME, "version": version, "note": self.note, "trust": self.trust} | newer
        compact = partial(json.dumps, ensure_ascii=False, sort_keys=True, separators=(",", ":"))
        lines = ",\n".join(compact({name: row})[1:-1] for name, row in sorted(self.weights.items()))
        text = f'{json.dumps(head, ensure_ascii=False)[:-1]}, "weights": {{\n{lines}\n}}}}\n'
        return text.encode()


def _checked_weight(value: object) -> float:
    if not isinstance(value, int | float) or not math.fabs(value) <= _LARGEST_WEIGHT:
        raise ValueError(value)
    return value


def read_model(path: Path) -> Model:
    """Read a model's file. Raises ModelError if it is unreadable, damaged or too new."""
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
                _checked_weight(weight)
        rates, foreign, modern = (
            {name: _checked_weight(weight) for name, weight in stored.get(part, {}).items()}
            for part in ("usual_rates", "foreign", "modern")
        )
        if min(rates.values(), default=0) < 0:
            raise ValueError(rates)
        network = NeuralNetwork.read(stored["network"]) if "network" in stored else None
        trust, note = _checked_weight(stored["trust"]), str(stored["note"])
        adaptation = Adaptation.read(stored["lessons"]) if "lessons" in stored else Adaptation()
        return Model(stored["weights"], trust, note, network, rates, foreign, adaptation, modern)
    except (ValueError, KeyError, TypeError, AttributeError, OverflowError, RecursionError):
        raise ModelError(
            f"{path}: the model is damaged; train it again, or reinstall oefst"
        ) from None
