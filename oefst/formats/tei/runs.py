"""A run of text outside any <w>, and the places in the source where its words can be wrapped."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from oefst.formats.tei.elements import IN_WORD, WITHOUT_WORDS
from oefst.formats.xml_events import Event, Markup

_START_TAG = re.compile(rb"<(?:[^\s<>:/!?]+:)?([^\s<>/!?]+)")

Range = tuple[int, int]


@dataclass(eq=False)
class Element:
    name: str
    ancestors: tuple["Element", ...] = ()
    prefix: str = ""
    """What TEI's elements start with inside it."""
    is_foreign: bool = False
    start: int = 0
    end: int = 0
    """In bytes of the source; the end is 0 while it is open."""
    first: int = 0
    last: int = 0
    """How many characters other than space were read before it, and by its end."""


class TextPiece(NamedTuple):
    event: Event
    parent: Element
    ref: str
    before: int
    """How many characters other than space were read before it."""


def visible(text: str) -> int:
    return len("".join(text.split()))


def _is_literal(event: Event) -> bool:
    """Does the source have this text as it stands, and not by a reference?"""
    return event.end - event.start == len(event.value.encode())


def stripped(event: Event, left: bool) -> Event:
    text = event.value.lstrip() if left else event.value.rstrip()
    lost = (len(event.value.encode()) - len(text.encode())) * _is_literal(event)
    return event._replace(
        value=text, start=event.start + lost * left, end=event.end - lost * (not left)
    )


class _Part(NamedTuple):
    """Of a token, in one piece."""

    place: Range | None
    path: tuple[Element, ...]


class TextRun:
    def __init__(self, pieces: Sequence[TextPiece], markup: Markup) -> None:
        self._pieces, self._markup = pieces, markup
        self.text = "".join(piece.event.value for piece in pieces)
        self._starts = [0]
        for piece in pieces:
            self._starts.append(self._starts[-1] + len(piece.event.value))

    def piece_at(self, offset: int) -> TextPiece:
        return self._pieces[bisect_right(self._starts, offset) - 1]

    def _shares_entity(self, at: int, first: int, last: int) -> bool:
        """Is the piece from an entity that gives other words too?"""
        own = self._pieces[at].event
        others = (
            self._pieces[n].event for n in (first - 1, last + 1) if 0 <= n < len(self._pieces)
        )
        return any(o.start == own.start < o.end and o.value.strip() for o in others)

    def places(self, start: int, end: int) -> list[Range]:
        """The parts of the source to wrap for a token. None if that would spoil the document."""
        first, last = bisect_right(self._starts, start) - 1, bisect_right(self._starts, end - 1) - 1
        parts = []
        for at in range(first, last + 1):
            event, parent = self._pieces[at][:2]
            left = event.value[: max(start - self._starts[at], 0)]
            right = event.value[end - self._starts[at] :]
            is_implied = event.start == event.end
            if (
                is_implied
                and parent.name != "g"
                and first < at < last
                and not event.value.isalpha()
            ):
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
        """May a <w> hold all that stands there?"""
        names = _START_TAG.findall(self._markup.between(start, end)) if start < end else []
        return all(name.decode() in IN_WORD for name in names)

    def _inside(self, parts: list[_Part], depth: int, extent: Range) -> list[Range] | None:
        """The places within the element at `depth`, which holds all the parts."""
        holder, places, may_grow = parts[0].path[depth], list[Range](), False
        groups = [
            list(own) for _, own in groupby(parts, lambda part: part.path[depth + 1 : depth + 2])
        ]
        for own in groups:
            if child := own[0].path[depth + 1 : depth + 2]:
                element = child[0]
                is_within = element.end and extent[0] <= element.first and element.last <= extent[1]
                is_whole = is_within and element.name in IN_WORD - {"lem", "rdg", "rdgGrp"}
                inner = (
                    None if is_whole and len(groups) > 1 else self._inside(own, depth + 1, extent)
                )
                if inner is not None:
                    places, may_grow = places + inner, False
                    continue
                found = [(element.start, element.end) if is_whole else None]
            else:
                found = [part.place for part in own]
            for place in found:
                if place is None or holder.name in WITHOUT_WORDS:
                    return None
                if may_grow and self._may_span(places[-1][1], place[0]):
                    place = (places.pop()[0], place[1])
                places.append(place)
                may_grow = True
        return places
