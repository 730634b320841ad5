"""This module reads the body of a Word .docx file, with a line for each paragraph.

Tracked changes are taken as accepted. Notes, comments, headers and hidden text are left out. A
text box is read after the paragraph in which it is anchored.
"""

import re
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from oefst.files.kinds import refuse_binary
from oefst.formats import plain
from oefst.formats.archives import opened_archive
from oefst.formats.xml_events import Event
from oefst.text.tokens import LACUNA

_BODY = re.compile(r"word/document\d*\.xml")
# A text box is there twice, for new programs and for old ones.
_SKIPPED = frozenset("del moveFrom Fallback tabs rPrChange pPrChange rt".split())
_CHARACTERS = {
    "tab": "\t",
    "ptab": "\t",
    "br": "\n",
    "cr": "\n",
    "softHyphen": "\u00ad",
    "noBreakHyphen": "\u2011",
}
_HEADING = re.compile(r"(?i)heading|title|berschrift|titre")
_OFF = ("0", "false", "off")
_PICTURE_FONTS = re.compile("(?i)symbol|wingdings|webdings|dingbats")
_FONT_PAGE = range(0xF020, 0xF100)  # where Word puts the bytes of a font with no Unicode
_PRIVATE_USE_START = 0xE000


@dataclass
class _Paragraph:
    """A paragraph collects its text, and that of the paragraphs in its text boxes."""

    texts: list[str] = field(default_factory=list)
    nested: list[str] = field(default_factory=list)
    end: str = "\n"

    def text(self) -> str:
        boxes = "".join(self.nested)
        return "".join(self.texts) + self.end + (f"\n{boxes}\n" if boxes else "")


def _attribute(event: Event, wanted: str) -> str | None:
    """Return the value of an attribute, whatever its namespace prefix is."""
    return next((x for name, x in event.attributes.items() if name.endswith(f":{wanted}")), None)


def _symbol(event: Event) -> str:
    """Return the character that was inserted as a symbol. One that is not known is a lacuna."""
    if _PICTURE_FONTS.search(_attribute(event, "font") or ""):
        return " "
    code = _attribute(event, "char") or ""
    if not re.fullmatch("[0-9A-Fa-f]{2,4}", code):
        return LACUNA
    number = int(code, 16)
    letter = chr(number & 0xFF if number in _FONT_PAGE else number)
    return letter if letter.isprintable() or number >= _PRIVATE_USE_START else LACUNA


class _BodyReader:
    """The body reader collects the text that Word would show."""

    def __init__(self) -> None:
        self._open: list[str] = []  # the names of the open elements
        self._paragraphs = [_Paragraph()]  # the body itself, and then each open paragraph
        self._is_hidden = self._is_note_mark = False

    def read(self, events: Iterable[Event]) -> str:
        for event in events:
            if event.kind == "start":
                self._open.append(event.value)
                self._start(event)
            elif event.kind == "end":
                self._end(event.value)
                self._open.pop()
            elif not self._is_skipped() and self._open[-1] == "t":
                self._add(event.value)
        return "".join(self._paragraphs[0].nested)

    def _is_skipped(self) -> bool:
        return not _SKIPPED.isdisjoint(self._open)

    def _add(self, text: str) -> None:
        if not (self._is_hidden or self._is_note_mark):
            self._paragraphs[-1].texts.append(text)

    def _start(self, tag: Event) -> None:
        name, paragraph = tag.value, self._paragraphs[-1]
        if name in ("del", "moveFrom") and self._open[-3:-1] == ["pPr", "rPr"]:
            paragraph.end = ""  # the mark was deleted, and so the next paragraph goes on from this
        if self._is_skipped():
            return
        if name in ("r", "vanish"):
            self._is_hidden = name == "vanish" and _attribute(tag, "val") not in _OFF
        elif name == "p":
            self._paragraphs.append(_Paragraph(end="\t" if self._open[-2:-1] == ["tc"] else "\n"))
        elif name == "pStyle" and _HEADING.search(_attribute(tag, "val") or ""):
            paragraph.end = "\n\n"
        elif name in ("footnoteReference", "endnoteReference"):
            self._is_note_mark = _attribute(tag, "customMarkFollows") not in (None, *_OFF)
        else:
            self._add(_symbol(tag) if name == "sym" else _CHARACTERS.get(name, ""))

    def _end(self, name: str) -> None:
        if self._is_skipped():
            return
        if name in ("t", "sym"):
            self._is_note_mark = False
        elif name in ("p", "tr"):
            text = self._paragraphs.pop().text() if name == "p" else "\n"
            self._paragraphs[-1].nested.append(text)


def unpack(chunks: Iterator[bytes], name: str) -> Iterator[str]:
    """Yield the text of a Word file."""
    with opened_archive(chunks, name, "a Word file") as archive:
        body = next(filter(_BODY.fullmatch, archive.members), None)
        if body is None:
            refuse_binary(archive.start + " ".join(archive.members).encode(errors="replace"), name)
            raise zipfile.BadZipFile
        text = _BodyReader().read(archive.events(body))
    yield text


READER = replace(plain.READER, suffixes=(".docx",), unpack=unpack)
