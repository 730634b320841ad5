"""This module parses XML, within limits, into events that know their place in the source.

Nothing outside the document is ever read: not a DTD, and not an external entity. The standard
names of entities are known without one.
"""

import re
import warnings
from collections.abc import Iterable, Iterator
from typing import NamedTuple, NoReturn
from xml.parsers import expat

from oefst.errors import FileError, ReadingWarning
from oefst.formats.limits import MAX_DEPTH, MAX_ENTITY, MAX_GROWTH
from oefst.text import entities
from oefst.text.tokens import LACUNA

_TAG = re.compile(rb"""<(?:[^>"']|"[^"]*"|'[^']*')*>""")
_REFERENCE = re.compile(r"&([^;#\s]+);")
_DECLARED_ENCODING = re.compile(
    r"""\A\s*(<\?xml[^>]*?)(\s+encoding\s*=\s*["'][^"']*["'])?(\s+standalone[^>]*)?\s*\?>"""
)
_MAX_WARNINGS = 20
_PREDEFINED = ("lt", "gt", "amp", "apos", "quot")


class Event(NamedTuple):
    """An event is a start tag, an end tag or a piece of text."""

    kind: str
    """The kind is `start`, `end` or `text`."""
    value: str
    """The element's name without its prefix, or the text."""
    attributes: dict[str, str]
    start: int
    end: int
    """The offsets in bytes of the source. They are equal if there is no place for markup."""
    line: int
    prefix: str = ""
    """The prefix of a start tag's name, with its colon."""


class Markup:
    """This class parses one XML document, and keeps its source until that is taken."""

    def __init__(self, name: str, keeps_source: bool = True) -> None:
        self._name, self._keeps_source = name, keeps_source
        self._parser = parser = expat.ParserCreate("utf-8")
        parser.SetParamEntityParsing(expat.XML_PARAM_ENTITY_PARSING_NEVER)
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text
        parser.EntityDeclHandler = self._declare
        parser.EndDoctypeDeclHandler = self._check_entities
        parser.ExternalEntityRefHandler = lambda *_: self._refuse(
            "it uses an external entity, which oefst never loads"
        )
        parser.UseForeignDTD(True)  # so that an undeclared entity is handed to us
        parser.SkippedEntityHandler = self._undeclared
        parser.StartCdataSectionHandler = lambda: setattr(self, "_in_cdata", True)
        parser.EndCdataSectionHandler = lambda: setattr(self, "_in_cdata", False)
        self._entities: dict[str, str] = {}
        self._unknown: set[str] = set()
        self._events: list[Event] = []
        self._depth = self._expanded = 0
        self._in_cdata = False
        self._source = bytearray()
        self._taken = 0  # the offset of what `_source` starts with

    def _refuse(self, cause: str) -> NoReturn:
        raise FileError(f"{self._name}:{self._parser.CurrentLineNumber}: {cause}")

    def _declare(self, name: str, is_parameter: bool, value: str | None, *_: object) -> None:
        if not is_parameter:
            self._entities.setdefault(name, value or "")

    def _undeclared(self, name: str, _: bool) -> None:
        """Read an undeclared entity by its standard name, or else as a lacuna with a warning."""
        if (letters := entities.named(name)) is None and name not in self._unknown:
            self._unknown.add(name)
            place = f"{self._name}:{self._parser.CurrentLineNumber}"
            cause = f"the entity &{name[:40]}; is not known, so its words are taken as damaged"
            if len(self._unknown) <= _MAX_WARNINGS:
                warnings.warn(f"{place}: warning: {cause}", ReadingWarning, stacklevel=1)
        self._text(letters or LACUNA)

    def _check_entities(self) -> None:
        """Refuse the document if an entity expands too far or is nested too deeply."""
        lengths = dict.fromkeys(_PREDEFINED, 1)

        def length(name: str, depth: int) -> int:
            if name not in lengths and depth < MAX_DEPTH:
                value = self._entities.get(name, "")
                nested = sum(length(inner, depth + 1) for inner in _REFERENCE.findall(value))
                lengths[name] = len(value) + nested
            if lengths.get(name, MAX_ENTITY + 1) > MAX_ENTITY:
                self._refuse(f"the entity &{name}; expands to more than {MAX_ENTITY:,} characters")
            return lengths[name]

        for name in self._entities:
            length(name, 0)

    def _add(self, kind: str, value: str, attributes: dict[str, str], length: int) -> None:
        prefix, colon, value = ("", "", value) if kind == "text" else value.rpartition(":")
        start = self._parser.CurrentByteIndex
        self._expanded += len(value)
        if self._expanded > MAX_GROWTH * start + 2**20:
            self._refuse(f"its entities make the text more than {MAX_GROWTH} times as long")
        end, line = start + length, self._parser.CurrentLineNumber
        self._events.append(Event(kind, value, attributes, start, end, line, prefix + colon))

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            self._refuse(f"elements are nested more than {MAX_DEPTH} deep")
        self._add("start", name, attributes, self._tag_length())

    def _end(self, name: str) -> None:
        self._depth -= 1
        at, last = self._parser.CurrentByteIndex - self._taken, self._events[-1:]
        is_empty = last and last[0].kind == "start" and self._source[at - 2 : at] == b"/>"
        self._add("end", name, {}, 0 if is_empty else self._tag_length())

    def _tag_length(self) -> int:
        """Return the current tag's length in bytes, or 0 if it comes from an entity."""
        tag = _TAG.match(self._source, self._parser.CurrentByteIndex - self._taken)
        return len(tag[0]) if tag else 0

    def _text(self, text: str) -> None:
        at = self._parser.CurrentByteIndex - self._taken
        if self._in_cdata:
            length = 0
        elif self._source[at : at + 1] == b"&":
            length = self._source.index(b";", at) + 1 - at
        else:
            length = len(text.encode())
        self._add("text", text, {}, length)

    def events(self, texts: Iterable[str]) -> Iterator[Event]:
        """Yield a document's events. The source is kept as UTF-8, and is made to declare so."""
        is_first = True
        try:
            for text in texts:
                if is_first:
                    if not text.strip():
                        continue
                    text = _DECLARED_ENCODING.sub(_as_utf8, text, count=1)
                    is_first = False
                content = text.encode()
                self._source += content
                self._parser.Parse(content)
                if not self._keeps_source:
                    self.take(max(self._parser.CurrentByteIndex, self._taken))
                yield from self._drained()
            self._parser.Parse(b"", True)
        except expat.ExpatError as error:
            raise FileError(
                f"{self._name}:{error.lineno}: not well-formed XML: {expat.ErrorString(error.code)}"
            ) from None
        yield from self._drained()

    def _drained(self) -> list[Event]:
        events, self._events = self._events, []
        return events

    def between(self, start: int, end: int) -> bytes:
        """Return a span of the source that has not yet been taken."""
        return bytes(self._source[start - self._taken : end - self._taken])

    def take(self, end: int | None) -> tuple[int, bytes]:
        """Remove the source up to `end`, or all for None, and return its offset and bytes."""
        start, length = self._taken, len(self._source) if end is None else end - self._taken
        piece = bytes(self._source[:length])
        del self._source[:length]
        self._taken += length
        return start, piece


def _as_utf8(declaration: re.Match[str]) -> str:
    """Return an XML declaration that names no encoding other than UTF-8."""
    if not declaration[2] or "utf-8" in declaration[2].lower():
        return declaration[0].lstrip()
    return f'{declaration[1]} encoding="UTF-8"{declaration[3] or ""}?>'
