"""This module reads an OpenDocument text's body, a paragraph a line, without notes or comments."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from oefst.formats import plain
from oefst.formats.archives import opened_archive
from oefst.formats.xml_events import Event

_SKIPPED = frozenset("note annotation tracked-changes hidden-text ruby-text title desc".split())
_CHARACTERS = {"s": " ", "tab": "\t", "line-break": "\n"}


def _event_text(event: Event, names: list[str]) -> str:
    """Return the text that an event adds, given the names of the open elements."""
    if "body" not in names or not _SKIPPED.isdisjoint(names):
        return ""
    if event.kind == "text":
        return re.sub("[ \t\n]+", " ", event.value) if "p" in names or "h" in names else ""
    if event.kind == "start":
        return _CHARACTERS.get(event.value, "")
    if event.value in ("p", "table-row"):
        return "\t" if names[-2] == "table-cell" else "\n"
    return "\n\n" if event.value == "h" else ""


def _body_text(events: Iterable[Event]) -> Iterator[str]:
    names, boxes = list[str](), list[str]()
    for event in events:
        if event.kind == "start":
            names.append(event.value)
        text = _event_text(event, names)
        if "text-box" in names:  # it is read after the paragraph in which it is anchored
            boxes.append(text)
        else:
            yield text
            if boxes and event.kind == "end" and event.value in ("p", "h", "body"):
                yield f"\n{''.join(boxes)}\n"
                boxes = []
        if event.kind == "end":
            names.pop()


def unpack(chunks: Iterator[bytes], name: str) -> Iterator[str]:
    """Yield the text of an OpenDocument file."""
    with opened_archive(chunks, name, "an OpenDocument text") as archive:
        text = "".join(_body_text(archive.events("content.xml")))
    yield text


READER = replace(
    plain.READER,
    suffixes=(".odt",),
    unpack=unpack,
    signature=b"mimetypeapplication/vnd.oasis.opendocument.text",
)
