"""A model's scores, arranged so that a token costs few operations. Scores are whole hundredths."""

import math
import sys
from collections.abc import Callable, Iterable
from functools import cache
from itertools import repeat
from typing import Any

from oefst.compat.field_features import (
    State,
    agreement_features,
    aspects,
    clue_after,
    clues_before,
    fine_aspects,
    form_features,
    outlook,
    reading_features,
)
from oefst.tagger.model import Model

SCALE = 100
_LARGEST_SCORE = 60.0  # keeps every product of probabilities above zero
_LANE_BYTES = 4
_ZERO = 1 << 8 * _LANE_BYTES - 1
_REMEMBERED_CLUES = 200_000


class Lazy(dict[Any, Any]):
    """A function's values, worked out when first asked. Faster to index than a cache is to call."""

    def __init__(self, function: Callable[[Any], Any]) -> None:
        self._function = function

    def __missing__(self, key: Any) -> Any:
        self[key] = value = self._function(key)
        return value


class Scores:
    """The scores of a sentence's clues are summed for every kind of reading at once: one integer
    holds them all, each in a lane of its own."""

    def __init__(self, model: Model) -> None:
        self._weights = model.weights
        self._lanes: dict[tuple[str, ...], int] = {}
        self._aspect_lanes: dict[str, int] = {}
        self._zeros = 0
        self._packed = Lazy(self._pack)
        merged = cache(self._merged)  # many states have the same clues
        self._before = cache(lambda state: merged(clues_before(state)))
        self._agreement = cache(lambda a, b: self.of(agreement_features(a, b)))
        self.of_reading = cache(lambda *facts: self.of(reading_features(*facts)))

    def of(self, features: Iterable[tuple[str, str]]) -> float:
        weights = self._weights
        return sum([weights[clue].get(own, 0.0) for clue, own in features if clue in weights])

    def of_form(self, plain: str, lemma: str, state: State) -> float:
        return self.of(form_features(plain, lemma, state))

    def _merged(self, clues: tuple[str, ...]) -> dict[str, float]:
        merged: dict[str, float] = {}
        for clue in clues:
            for aspect, weight in self._weights.get(clue, {}).items():
                merged[aspect] = merged.get(aspect, 0.0) + weight
        return merged

    def odds(self, before: State, after: State) -> float:
        """How well two neighbours go together."""
        score = sum(map(self._before(before).get, fine_aspects(after), repeat(0.0)))
        score += self._agreement(outlook(before), outlook(after))
        if weights := self._weights.get(clue_after(after)):
            score += sum(map(weights.get, aspects(before)[1:], repeat(0.0)))
        return math.exp(min(max(score, -_LARGEST_SCORE), _LARGEST_SCORE))

    def lane(self, state: State) -> int:
        own = aspects(state)
        if own not in self._lanes:
            unit = 1 << 8 * _LANE_BYTES * len(self._lanes)
            self._lanes[own] = len(self._lanes)
            self._zeros += unit * _ZERO
            for aspect in own:
                self._aspect_lanes[aspect] = self._aspect_lanes.get(aspect, 0) + unit
            self._packed.clear()
        return self._lanes[own]

    def _pack(self, clue: str) -> int:
        if len(self._packed) >= _REMEMBERED_CLUES:
            self._packed.clear()
        weights, units = self._weights.get(clue, {}), self._aspect_lanes
        return sum([round(w * SCALE) * units[own] for own, w in weights.items() if own in units])

    def of_clues(self, clues: Iterable[str]) -> memoryview:
        """The score in each lane, plus a constant that is the same for all."""
        total: int = sum(map(self._packed.__getitem__, clues), self._zeros)
        lanes = memoryview(total.to_bytes(_LANE_BYTES * len(self._lanes), sys.byteorder)).cast("I")
        return lanes if sys.byteorder == "little" else lanes[::-1]
