"""OpenDocument text: the body, with a line for each paragraph, and without notes or comments."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from oefst.formats import plain
from oefst.formats.archives import opened_archive
from oefst.formats.xml_events import Event

_SKIPPED = frozenset("note annotation tracked-changes hidden-text ruby-text title desc".split())
_CHARACTERS = {"s": " ", "tab": "\t", "line-break": "\n"}


def _shown(events: Iterable[Event]) -> Iterator[str]:
    names, boxes = list[str](), list[str]()
    for event in events:
        names += [event.value] * (event.kind == "start")
        text, is_in_paragraph = "", "p" in names or "h" in names
        if "body" not in names or not _SKIPPED.isdisjoint(names):
            pass
        elif event.kind == "text":
            text = re.sub("[ \t\n]+", " ", event.value) * is_in_paragraph
        elif event.kind == "start":
            text = _CHARACTERS.get(event.value, "")
        elif event.value in ("p", "h", "table-row"):
            text = "\n\n" if event.value == "h" else "\t" if names[-2] == "table-cell" else "\n"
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
        text = "".join(_shown(archive.events("content.xml")))
    yield text


READER = replace(
    plain.READER,
    suffixes=(".odt",),
    unpack=unpack,
    signature=b"mimetypeapplication/vnd.oasis.opendocument.text",
)
