"""Weighing a sentence's readings together, by the forward-backward algorithm.

Each reading has a state of agreement, and each pair of states has odds of following one another.
"""

import math
from array import array
from collections.abc import Sequence

_LARGEST_SCORE = 20.0  # of a pair of states, so that no product of odds overflows


class States:
    """The distinct states of a word's readings, and which of them each reading has."""

    def __init__(self, of_readings: Sequence[int]) -> None:
        places = {state: at for at, state in enumerate(dict.fromkeys(of_readings))}
        self.distinct = array("i", places)
        self.places = array("i", [places[state] for state in of_readings])


class Chain:
    """The odds of each pair of states. One thread at a time may use it."""

    def __init__(self, values: bytes, scales: Sequence[float]) -> None:
        """The state after the last of these rows is one of which nothing is known."""
        count, scores = len(scales), array("b", values)
        self._size = count + 1
        self._links = array("d", [1.0]) * (self._size * self._size)
        for before in range(count):
            scale = scales[before]
            for after in range(count):
                score = scale * scores[before * count + after]
                score = min(max(score, -_LARGEST_SCORE), _LARGEST_SCORE)
                self._links[before * self._size + after] = math.exp(score)
        self._own = self._forward = self._backward = array("d", [0.0])

    def _gather(self, words: list[States], odds: list[list[float]]) -> int:
        """Add up the odds of each state of each word, and return how many states there are."""
        end = 0
        for word in words:
            end += len(word.distinct)
        if end > len(self._own):
            self._own = array("d", [0.0]) * (2 * end)
            self._forward = array("d", [0.0]) * (2 * end)
            self._backward = array("d", [0.0]) * (2 * end)
        for at in range(end):
            self._own[at] = 0.0
            self._forward[at] = self._backward[at] = 1.0
        start = 0
        for at in range(len(words)):
            word, own = words[at], odds[at]
            for reading in range(len(own)):
                share = own[reading]
                self._own[start + word.places[reading]] += share
            start += len(word.distinct)
        return end

    def _pass_on(self, word: States, start: int, other: States, to: int, is_onward: bool) -> None:
        """Work out what a word, with all that lies beyond it, says of its neighbour's states."""
        said = self._forward if is_onward else self._backward
        mine = self._size if is_onward else 1
        theirs = 1 if is_onward else self._size
        total = 0.0
        for there in range(len(other.distinct)):
            share, link = 0.0, other.distinct[there] * theirs
            for here in range(len(word.distinct)):
                odds = self._links[link + word.distinct[here] * mine]
                share += self._own[start + here] * said[start + here] * odds
            said[to + there] = share
            total += share
        for there in range(len(other.distinct)):
            said[to + there] /= total

    def weigh(self, words: list[States], odds: list[list[float]]) -> None:
        """Multiply the odds of each reading by what the rest of the sentence says of its state."""
        end, start = self._gather(words, odds), 0
        for at in range(1, len(words)):
            word = words[at - 1]
            self._pass_on(word, start, words[at], start + len(word.distinct), True)
            start += len(word.distinct)
        for at in range(len(words) - 1, -1, -1):
            word, own = words[at], odds[at]
            end -= len(word.distinct)
            if at:
                other = words[at - 1]
                self._pass_on(word, end, other, end - len(other.distinct), False)
            for reading in range(len(own)):
                place, share = end + word.places[reading], own[reading]
                own[reading] = share * self._forward[place] * self._backward[place]
