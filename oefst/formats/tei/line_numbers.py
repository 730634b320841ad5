"""This module numbers the verses and the manuscript's lines that a document leaves unnumbered."""

from collections.abc import Iterable, Iterator

from oefst.formats.tei.elements import DIVISIONS
from oefst.formats.xml_events import Event

# How far to look ahead for a division's first number, in verses and in events
_MAX_UNNUMBERED = 10
_MAX_HELD_EVENTS = 5_000


def _number(tag: Event) -> int | None:
    name = tag.attributes.get("n", "")
    return int(name) if name.isascii() and name.isdigit() and len(name) < 9 else None


def numbered(events: Iterable[Event]) -> Iterator[Event]:
    """Yield the events, with an `n` added to each <l> and <lb> whose number can be counted.

    Verses count from the start of their division, or from the nearest number in it.
    """
    held: list[Event] = []
    unnumbered: list[Event] = []  # the verses before the division's first number
    counts: dict[str, int | None] = {"l": 0, "lb": None}
    is_waiting = True
    for event in events:
        name = event.value if event.kind == "start" else ""
        if name in counts:
            count, has_number = counts[name], "n" in event.attributes
            if has_number:
                count = _number(event)
            elif count is not None:
                count += 1
            counts[name] = count
            if count is not None and not has_number:
                event.attributes["n"] = str(count)
            if name == "l" and is_waiting and not has_number:
                unnumbered.append(event)
            elif name == "l" and is_waiting:
                for back, verse in enumerate(reversed(unnumbered), 1):
                    verse.attributes["n"] = str(count - back) if count and count > back else ""
                is_waiting = False
        is_waiting &= len(unnumbered) < _MAX_UNNUMBERED and len(held) < _MAX_HELD_EVENTS
        held.append(event)
        if name in DIVISIONS or not is_waiting or not unnumbered:
            yield from held
            held, unnumbered = [], []
        if name in DIVISIONS:
            counts["l"], is_waiting = 0, True
        elif name == "pb" and counts["lb"] is not None and counts["lb"] > 1:
            counts["lb"] = None
    yield from held
