"""This module gives each line its own number, where an edition prints only every fifth."""

from collections.abc import Sequence
from itertools import pairwise

_STEP = 5
_LONGEST_STEP = 10


def _number(label: str) -> int | None:
    return int(label) if label.isascii() and label.isdigit() and len(label) < 7 else None


class LineNumbers:
    """This class numbers a document's lines. A label that counts no lines holds until the next."""

    def __init__(self) -> None:
        self.label = ""
        """The last label, a number or an id, that was printed."""
        self._since = 0  # the lines after it
        self._counts = False  # whether it counts lines

    def _counting(self, labels: Sequence[str], places: list[int]) -> list[bool]:
        """Tell which labels count lines. The first place is that of the last label before."""
        numbers = [_number(self.label), *(_number(labels[at]) for at in places[1:])]
        counting = [self._counts] + [False] * (len(places) - 1)
        for n, ((old, before), (new, at)) in enumerate(pairwise(zip(numbers, places, strict=True))):
            if new is None or new % _STEP:
                continue
            if old is not None and 1 < new - old == at - before <= _LONGEST_STEP:
                counting[n] = counting[n + 1] = True
            elif counting[n]:
                counting[n + 1] = True
            elif len(places) == 2 and not self.label:  # a passage too short to have a second
                counting[1] = len(labels) - at <= _STEP <= len(labels) - at + min(at, new - 1)
        return counting

    def refs(self, labels: Sequence[str]) -> list[str]:
        """Return the reference of each of the next lines, given its label or an empty string."""
        places = [-1 - self._since, *(at for at, label in enumerate(labels) if label)]
        counting, refs = self._counting(labels, places), list(labels)
        printed = [self.label, *(labels[at] for at in places[1:]), ""]
        for n, (place, end) in enumerate(pairwise([*places, len(labels)])):
            number = int(printed[n]) if counting[n] else None
            following = int(printed[n + 1]) if counting[n + 1 : n + 2] == [True] else None
            goes_on = number is not None and (
                following is None or 0 < following - number <= _LONGEST_STEP
            )
            # Lines are counted on from this label, or else back from the next.
            for at in range(max(place + 1, 0), end):
                if not goes_on and following and end - at < min(following, _LONGEST_STEP + 1):
                    refs[at] = str(following - (end - at))
                elif number is not None and (goes_on or at - place < _STEP):
                    last = following - 1 if following and goes_on else number + _LONGEST_STEP - 1
                    refs[at] = str(min(number + at - place, last))
                else:
                    refs[at] = "" if number is not None else printed[n]
        self.label, self._counts = printed[-2], counting[-1]
        self._since = len(labels) - 1 - places[-1]
        return refs
