"""Word's .docx: the body of the document, with a line for each paragraph.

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


@dataclass
class _Paragraph:
    texts: list[str] = field(default_factory=list)
    boxes: list[str] = field(default_factory=list)
    end: str = "\n"


def _attribute(event: Event, wanted: str) -> str | None:
    return next((x for name, x in event.attributes.items() if name.endswith(f":{wanted}")), None)


def _symbol(event: Event) -> str:
    """Return the character that was inserted as a symbol. One that is not known is a lacuna."""
    if _PICTURE_FONTS.search(_attribute(event, "font") or ""):
        return " "
    if not re.fullmatch("[0-9A-Fa-f]{2,4}", code := _attribute(event, "char") or ""):
        return LACUNA
    letter = chr(number & 0xFF if (number := int(code, 16)) in _FONT_PAGE else number)
    return letter if letter.isprintable() or number >= 0xE000 else LACUNA


def _shown(events: Iterable[Event]) -> Iterator[str]:
    names, paragraphs = list[str](), [_Paragraph()]
    is_hidden = is_note_mark = False
    for event in events:
        name, own = event.value, paragraphs[-1]
        if event.kind == "start":
            names.append(name)
            if name in ("del", "moveFrom") and names[-3:-1] == ["pPr", "rPr"]:
                own.end = ""  # the mark was deleted, and so the next paragraph goes on from this
        if not _SKIPPED.isdisjoint(names):
            pass
        elif event.kind == "text" and names[-1] == "t":
            own.texts += [name] * (not is_hidden and not is_note_mark)
        elif event.kind == "start":
            if name in ("r", "vanish"):
                is_hidden = name == "vanish" and _attribute(event, "val") not in _OFF
            elif name == "p":
                paragraphs.append(_Paragraph(end="\t" if names[-2:-1] == ["tc"] else "\n"))
            elif name == "pStyle" and _HEADING.search(_attribute(event, "val") or ""):
                own.end = "\n\n"
            elif name in ("footnoteReference", "endnoteReference"):
                is_note_mark = _attribute(event, "customMarkFollows") not in (None, *_OFF)
            elif not (is_hidden or is_note_mark):
                own.texts.append(_symbol(event) if name == "sym" else _CHARACTERS.get(name, ""))
        elif event.kind == "end" and name in ("t", "sym"):
            is_note_mark = False
        elif event.kind == "end" and name in ("p", "tr"):
            text = "\n"
            if name == "p":
                boxes = "".join(paragraphs.pop().boxes)
                text = "".join(own.texts) + own.end + f"\n{boxes}\n" * bool(boxes)
            if len(paragraphs) > 1:
                paragraphs[-1].boxes.append(text)
            else:
                yield text
        if event.kind == "end":
            names.pop()


def unpack(chunks: Iterator[bytes], name: str) -> Iterator[str]:
    """Yield the text of a Word file."""
    with opened_archive(chunks, name, "a Word file") as archive:
        body = next(filter(_BODY.fullmatch, archive.members), None)
        if body is None:
            refuse_binary(archive.start + " ".join(archive.members).encode(errors="replace"), name)
            raise zipfile.BadZipFile
        text = "".join(_shown(archive.events(body)))
    yield text


READER = replace(plain.READER, suffixes=(".docx",), unpack=unpack)
