"""Numbering the verses and the manuscript's lines that a document leaves unnumbered."""

from collections.abc import Iterable, Iterator

from oefst.formats.tei.elements import DIVISIONS
from oefst.formats.xml_events import Event

_MOST_UNNUMBERED = 10
_MOST_HELD = 5_000


def _number(tag: Event) -> int | None:
    name = tag.attributes.get("n", "")
    return int(name) if name.isascii() and name.isdigit() and len(name) < 9 else None


def numbered(events: Iterable[Event]) -> Iterator[Event]:
    """Verses count from the start of their division, or from the nearest number in it."""
    held: list[Event] = []
    first: list[Event] = []  # the verses before the division's first number
    counts: dict[str, int | None] = {"l": 0, "lb": None}
    is_waiting = True
    for event in events:
        name = event.value if event.kind == "start" else ""
        if name in counts:
            count, is_own = counts[name], "n" in event.attributes
            counts[name] = count = (
                _number(event) if is_own else None if count is None else count + 1
            )
            if count is not None and not is_own:
                event.attributes["n"] = str(count)
            if name == "l" and is_waiting and not is_own:
                first.append(event)
            elif name == "l" and is_waiting:
                for back, verse in enumerate(reversed(first), 1):
                    verse.attributes["n"] = str(count - back) if count and count > back else ""
                is_waiting = False
        is_waiting &= len(first) < _MOST_UNNUMBERED and len(held) < _MOST_HELD
        held.append(event)
        if name in DIVISIONS or not is_waiting or not first:
            yield from held
            held, first = [], []
        if name in DIVISIONS:
            counts["l"], is_waiting = 0, True
        elif name == "pb" and counts["lb"] is not None and counts["lb"] > 1:
            counts["lb"] = None
    yield from held
