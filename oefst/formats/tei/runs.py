"""This module finds where in the source the words outside any <w> can be wrapped in one."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby
from typing import NamedTuple

from oefst.formats.tei.elements import IN_WORD, WITHOUT_WORDS
from oefst.formats.xml_events import Event, Markup

_START_TAG = re.compile(rb"<(?:[^\s<>:/!?]+:)?([^\s<>/!?]+)")

Range = tuple[int, int]


@dataclass(eq=False)
class Element:
    """An element knows its ancestors, and its extent in the source and in the text."""

    name: str
    ancestors: tuple["Element", ...] = ()
    prefix: str = ""
    """The namespace prefix of TEI's elements inside this one."""
    is_foreign: bool = False
    start: int = 0
    end: int = 0
    """The offsets in bytes of the source. The end is 0 while the element is open."""
    first: int = 0
    last: int = 0
    """The number of characters other than space that were read by its start, and by its end."""


class TextPiece(NamedTuple):
    """A piece is one event's text, with the element and the line in which it stands."""

    event: Event
    parent: Element
    ref: str
    before: int
    """The number of characters other than space that were read before the piece."""


def visible(text: str) -> int:
    """Count the characters other than space."""
    return len("".join(text.split()))


def _is_literal(event: Event) -> bool:
    """Tell whether the source has this text as it stands, and not by a reference."""
    return event.end - event.start == len(event.value.encode())


def stripped(event: Event, left: bool) -> Event:
    """Return a text event without the space at its left, or else at its right."""
    text = event.value.lstrip() if left else event.value.rstrip()
    lost = len(event.value.encode()) - len(text.encode()) if _is_literal(event) else 0
    if left:
        return event._replace(value=text, start=event.start + lost)
    return event._replace(value=text, end=event.end - lost)


class _Part(NamedTuple):
    """A part is as much of a token as lies in one piece, with the elements around it."""

    place: Range | None
    path: tuple[Element, ...]


class TextRun:
    """A run is a stretch of text outside any <w>, joined from its pieces."""

    def __init__(self, pieces: Sequence[TextPiece], markup: Markup) -> None:
        self._pieces, self._markup = pieces, markup
        self.text = "".join(piece.event.value for piece in pieces)
        self._starts = [0, *accumulate(len(piece.event.value) for piece in pieces)]

    def piece_at(self, offset: int) -> TextPiece:
        return self._pieces[bisect_right(self._starts, offset) - 1]

    def _shares_entity(self, at: int, first: int, last: int) -> bool:
        """Tell whether the piece at `at` is from an entity that gives other words too."""
        event = self._pieces[at].event
        outside = (n for n in (first - 1, last + 1) if 0 <= n < len(self._pieces))
        neighbours = (self._pieces[n].event for n in outside)
        return any(x.start == event.start < x.end and x.value.strip() for x in neighbours)

    def places(self, start: int, end: int) -> list[Range]:
        """Return the source's spans to wrap for a token, or none if that would spoil the TEI."""
        first, last = bisect_right(self._starts, start) - 1, bisect_right(self._starts, end - 1) - 1
        parts = []
        for at in range(first, last + 1):
            event, parent = self._pieces[at][:2]
            left = event.value[: max(start - self._starts[at], 0)]
            right = event.value[end - self._starts[at] :]
            is_implied = event.start == event.end
            is_inner = first < at < last
            if is_implied and is_inner and parent.name != "g" and not event.value.isalpha():
                continue
            is_cut = (left + right).strip() or self._shares_entity(at, first, last)
            place = None if is_implied or is_cut else (event.start, event.end)
            if _is_literal(event) and not self._shares_entity(at, first, last):
                place = (event.start + len(left.encode()), event.end - len(right.encode()))
            if event.value.strip():
                parts.append(_Part(place, (*parent.ancestors, parent)))
        count = self._pieces[first].before + visible(self.text[self._starts[first] : start])
        return self._inside(parts, 0, (count, count + visible(self.text[start:end]))) or []

    def _may_span(self, start: int, end: int) -> bool:
        """Tell whether a <w> may hold all the elements that start in a span of the source."""
        names = _START_TAG.findall(self._markup.between(start, end)) if start < end else []
        return all(name.decode() in IN_WORD for name in names)

    def _inside(self, parts: list[_Part], depth: int, extent: Range) -> list[Range] | None:
        """Return the spans to wrap within the element at `depth`, which holds all the parts.

        `extent` is the token's range in characters other than space. None means that the token
        cannot be wrapped there.
        """
        holder, places, may_grow = parts[0].path[depth], list[Range](), False
        by_child = groupby(parts, lambda part: part.path[depth + 1 : depth + 2])
        groups = [list(group) for _, group in by_child]
        for group in groups:
            if child := group[0].path[depth + 1 : depth + 2]:
                element = child[0]
                is_within = element.end and extent[0] <= element.first and element.last <= extent[1]
                is_whole = is_within and element.name in IN_WORD - {"lem", "rdg", "rdgGrp"}
                wraps_child = is_whole and len(groups) > 1
                inner = None if wraps_child else self._inside(group, depth + 1, extent)
                if inner is not None:
                    places, may_grow = places + inner, False
                    continue
                group_places = [(element.start, element.end) if is_whole else None]
            else:
                group_places = [part.place for part in group]
            for place in group_places:
                if place is None or holder.name in WITHOUT_WORDS:
                    return None
                if may_grow and self._may_span(places[-1][1], place[0]):
                    place = (places.pop()[0], place[1])
                places.append(place)
                may_grow = True
        return places
