"""This module arranges a random field's scores, in whole hundredths, for quick summing."""

import math
import sys
from collections.abc import Callable, Iterable
from functools import cache
from itertools import repeat
from typing import Any

from oefst.compat.field_features import (
    State,
    agreement_keys,
    agreement_state,
    feature_after,
    features_before,
    fine_labels,
    form_keys,
    labels,
    reading_keys,
)
from oefst.tagger.model import Model

SCALE = 100
_LARGEST_SCORE = 60.0  # keeps every product of probabilities above zero
_LANE_BYTES = 4
_ZERO = 1 << 8 * _LANE_BYTES - 1
_MAX_CACHED_FEATURES = 200_000


class Lazy(dict[Any, Any]):
    """This dict works out a function's values on demand. Indexing it is faster than a cache."""

    def __init__(self, function: Callable[[Any], Any]) -> None:
        self._function = function

    def __missing__(self, key: Any) -> Any:
        self[key] = value = self._function(key)
        return value


class Scores:
    """This class sums a sentence's features for every kind of reading at once.

    One integer holds all the sums, each in a lane of its own.
    """

    def __init__(self, model: Model) -> None:
        self._weights = model.weights
        self._lanes: dict[tuple[str, ...], int] = {}
        self._label_lanes: dict[str, int] = {}
        self._zeros = 0
        self._packed = Lazy(self._pack)
        merged = cache(self._merged)  # many states have the same features
        self._before = cache(lambda state: merged(features_before(state)))
        self._agreement = cache(lambda a, b: self._total(agreement_keys(a, b)))
        self.of_reading = cache(lambda *facts: self._total(reading_keys(*facts)))

    def _total(self, keys: Iterable[tuple[str, str]]) -> float:
        weights = self._weights
        return sum([weights[name].get(label, 0.0) for name, label in keys if name in weights])

    def of_form(self, plain: str, lemma: str, state: State) -> float:
        return self._total(form_keys(plain, lemma, state))

    def _merged(self, features: tuple[str, ...]) -> dict[str, float]:
        merged: dict[str, float] = {}
        for feature in features:
            for label, weight in self._weights.get(feature, {}).items():
                merged[label] = merged.get(label, 0.0) + weight
        return merged

    def odds(self, before: State, after: State) -> float:
        """Return the odds that one state comes just before another."""
        score = sum(map(self._before(before).get, fine_labels(after), repeat(0.0)))
        score += self._agreement(agreement_state(before), agreement_state(after))
        if weights := self._weights.get(feature_after(after)):
            score += sum(map(weights.get, labels(before)[1:], repeat(0.0)))
        return math.exp(min(max(score, -_LARGEST_SCORE), _LARGEST_SCORE))

    def lane(self, state: State) -> int:
        """Return the lane of a state's labels, adding one if they are new."""
        names = labels(state)
        if names not in self._lanes:
            unit = 1 << 8 * _LANE_BYTES * len(self._lanes)
            self._lanes[names] = len(self._lanes)
            self._zeros += unit * _ZERO
            for label in names:
                self._label_lanes[label] = self._label_lanes.get(label, 0) + unit
            self._packed.clear()
        return self._lanes[names]

    def _pack(self, feature: str) -> int:
        """Return one integer that holds a feature's score in every lane."""
        if len(self._packed) >= _MAX_CACHED_FEATURES:
            self._packed.clear()
        weights, units = self._weights.get(feature, {}), self._label_lanes
        return sum([round(weights[x] * SCALE) * units[x] for x in weights if x in units])

    def of_features(self, features: Iterable[str]) -> memoryview:
        """Return the features' score in each lane, plus a constant that is the same for all."""
        total: int = sum(map(self._packed.__getitem__, features), self._zeros)
        lanes = memoryview(total.to_bytes(_LANE_BYTES * len(self._lanes), sys.byteorder)).cast("I")
        return lanes if sys.byteorder == "little" else lanes[::-1]
