"""This module reads HTML as a browser shows it. Tokens have the source's forms and offsets."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Callable, Iterator
from html import unescape
from html.parser import HTMLParser
from itertools import pairwise
from typing import NamedTuple, NoReturn

from oefst.errors import FileError
from oefst.formats.interfaces import OpenDocument, Reader
from oefst.formats.limits import MAX_DEPTH, join_limited
from oefst.text import entities
from oefst.text.apparatus import is_note_mark
from oefst.text.codes import ENTITIES
from oefst.text.rewritten import Rewritten
from oefst.text.tokens import Sentence, Token

_SKIPPED = frozenset("title script style template noscript svg math select nav del rp".split())
_PARAGRAPHS = frozenset(
    "p h1 h2 h3 h4 h5 h6 hr blockquote pre table ul ol dl section article header footer aside "
    "main figure figcaption caption address center form body".split()
)
_LINES = frozenset("div li tr dt dd summary details".split())
_CELLS = frozenset({"td", "th"})
_VOID = frozenset("area base br col embed hr img input link meta param source track wbr".split())
# Pages often leave these open, so they say nothing of how deep the rest is nested.
_SELDOM_CLOSED = frozenset("p li dt dd tr td th option a font".split())
_NOT_TEXT = re.compile(
    r"(?i)\b(?:page-?num\w*|pb|fnanchor|noteref|sidenote|pg-boilerplate|hidden|sr-only"
    r"|tool-?tip[-_]?(?:text|content|body)|pop-?(?:up|over)[-_]?(?:text|content|body))\b"
)
_NOT_SHOWN = re.compile(r"(?i)display\s*:\s*none|visibility\s*:\s*hidden")
_LINE_NUMBER = re.compile(r"(?i)\b(?:(?:line|l|verse)[-_]?n(?:um\w*|o|r)?)\b")
_SPECIAL = re.compile(rf"{entities.REFERENCE}|&#?\w+|[ \t\n\f]{{2,}}|[\t\n\f]")
_TAG = re.compile(r"""<(?:!--.*?--|(?:[^>"']|"[^"]*"|'[^']*')*+)>""", re.DOTALL)
_LAST_TAG = "\n</html>"

_OTHER_COMMON = frozenset("html head meta title span br b i font".split())
_KNOWN = "|".join(_PARAGRAPHS | _LINES | _CELLS | _OTHER_COMMON)
_START = re.compile(
    r"(?s)(?!\s*<[A-Z] [^=>]*>)"  # the Helsinki Corpus starts so
    rf"(?i:\s*(?:<\?xml[^>]*>\s*)?(?:<!--.*?-->\s*)*+<(?:!DOCTYPE html|(?:{_KNOWN})[\s>/]"
    r"(?![^>]*tei-c\.org)))"
)


class _HtmlEvent(NamedTuple):
    """An event marks the offset at which a tag, a text or a comment starts."""

    kind: str
    """The kind is `start`, `end`, `text`, or empty for a comment or a declaration."""
    name: str
    classes: str
    offset: int
    language: str = ""


class _HtmlEventParser(HTMLParser):
    """The parser lists a page's events. It gives each hidden element the class `hidden`."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self.events: list[_HtmlEvent] = []
        self._line_starts = [0, *(match.end() for match in re.finditer("\n", text))]

    def _add(self, kind: str = "", name: str = "", classes: str = "", language: str = "") -> None:
        line, column = self.getpos()
        offset = self._line_starts[line - 1] + column
        self.events.append(_HtmlEvent(kind, name, classes, offset, language))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = {name: value or "" for name, value in attrs}
        is_hidden = (
            "hidden" in attributes
            or _NOT_SHOWN.search(attributes.get("style", ""))
            or attributes.get("role") in ("tooltip", "doc-noteref", "doc-footnote", "doc-pagebreak")
            or {"noteref", "footnote", "pagebreak"} & {*attributes.get("epub:type", "").split()}
        )
        classes = attributes.get("class", "") + (" hidden" if is_hidden else "")
        language = attributes.get("lang", attributes.get("xml:lang", "")).partition("-")[0].lower()
        self._add("start", tag, classes, language)

    def handle_endtag(self, tag: str) -> None:
        self._add("end", tag)

    def handle_data(self, data: str) -> None:
        self._add("text")

    def handle_comment(self, data: str) -> None:
        self._add()

    handle_decl = handle_pi = unknown_decl = handle_comment  # type: ignore[assignment]


def _referred_to(reference: str) -> str | None:
    """Return the text of a character reference. A browser knows some without their semicolon."""
    if reference.endswith(";"):
        return entities.referred_to(reference)
    letter = unescape(reference[:20])
    return letter if len(letter) == 1 else None


class _Page:
    """A page rewrites its source into the text that a browser would show."""

    def __init__(self, source: str, name: str, is_word: Callable[[str], bool]) -> None:
        self.shown, self._name, self._is_word = Rewritten(source), name, is_word
        self.languages = [(0, "", "")]
        """Each change of language: its offset, the new code, and the element that gives it."""
        self._before = ""  # the last text that was shown
        self._open: list[_HtmlEvent] = []
        self._skipped_depth = 0  # the depth of the element that is being skipped
        self._breaks = 2  # the line breaks at the end of what is shown so far

    def _refuse(self, offset: int, cause: str) -> NoReturn:
        raise FileError(f"{self._name}:{self.shown.source.count(chr(10), 0, offset) + 1}: {cause}")

    def _events(self) -> list[_HtmlEvent]:
        """Parse the source into events, or raise FileError if it is not well-formed."""
        source = self.shown.source
        parser = _HtmlEventParser(source + _LAST_TAG)
        try:
            # Closing the parser takes quadratic time on a tag that never ends; a last tag does not.
            parser.feed(source + _LAST_TAG)
        except AssertionError:
            self._refuse(parser.events[-1].offset if parser.events else 0, "not well-formed HTML")
        if not parser.events or parser.events[-1].offset <= len(source):
            done = len(source) + len(_LAST_TAG) - len(parser.rawdata)
            start = done if parser.rawdata or not parser.events else parser.events[-1].offset
            self._refuse(start, "a tag, a comment or a script starts here, and never ends")
        return parser.events

    def _track_nesting(self, event: _HtmlEvent) -> str:
        """Update the open elements, and return the classes of the one that starts or ends."""
        if event.kind == "start" and event.name not in _VOID:
            is_skipped = event.name in _SKIPPED or _NOT_TEXT.search(event.classes)
            if event.name in _SELDOM_CLOSED:
                if self._open and self._open[-1].name == event.name:  # the next ends it
                    self._track_nesting(event._replace(kind="end"))
                if self._skipped_depth or not (is_skipped or event.language):
                    return event.classes
            self._open.append(event)
            if is_skipped and not self._skipped_depth:
                self._skipped_depth = len(self._open)
            if len(self._open) > MAX_DEPTH:
                self._refuse(event.offset, f"elements are nested more than {MAX_DEPTH} deep")
        names = [tag.name for tag in self._open] if event.kind == "end" else []
        if event.name in names:
            depth = len(names) - 1 - names[::-1].index(event.name)
            event, self._open = self._open[depth], self._open[:depth]
            if self._skipped_depth > depth:
                self._skipped_depth = 0
        return event.classes

    def _read_tag(self, event: _HtmlEvent) -> str:
        """Return the line breaks or the space that a tag is shown as."""
        classes, name = self._track_nesting(event), event.name
        if self._skipped_depth:
            return ""
        wanted = 2 if name in _PARAGRAPHS else int(name in _LINES)
        breaks = 1 if name == "br" and event.kind == "start" else max(wanted - self._breaks, 0)
        self._breaks += breaks
        gap = "\t" if name in _CELLS or _LINE_NUMBER.search(classes) else " " * (name == "rt")
        if breaks or gap:
            self._before = ""
        return "\n" * breaks or gap

    def _read_text(self, start: int, end: int) -> None:
        """Rewrite a span of text as it is shown, and record any change of language."""
        source, names = self.shown.source, {event.name for event in self._open}
        text = source[start:end]
        is_laid_out = "pre" in names
        if (
            self._skipped_depth
            or (self._breaks and not text.strip() and not is_laid_out)
            or ("sup" in names and is_note_mark(text, self._before, self._is_word))
        ):
            self.shown.replace(start, end, "")
            return
        self._breaks, self._before = 0, self._before[-50:] + unescape(text[-300:])
        language_tag = next((tag for tag in reversed(self._open) if tag.language), None)
        if language_tag and (language_tag.language, language_tag.name) != self.languages[-1][1:]:
            self.languages.append((start, language_tag.language, language_tag.name))
        elif not language_tag and self.languages[-1][1]:
            self.languages.append((start, "", ""))
        for match in _SPECIAL.finditer(source, start, end):
            if match[0][0] != "&":
                if not is_laid_out:
                    self.shown.replace(*match.span(), " ")
            elif letters := _referred_to(match[0]):
                self.shown.replace(*match.span(), letters, ENTITIES)

    def read(self) -> Rewritten:
        events, length = self._events(), len(self.shown.source)
        for event, following in pairwise(events):
            start, end = min(event.offset, length), min(following.offset, length)
            if event.kind == "text":
                self._read_text(start, end)
            else:
                self.shown.replace(start, end, self._read_tag(event))
        return self.shown


def _foreign_stretches(page: _Page, language: str) -> list[bool]:
    """Tell which of a page's stretches are not in the grammar's `language`.

    The language of a whole page is often that of its site, and counts only if the page marks ours.
    """
    is_marked = any(code == language for _, code, _ in page.languages)
    return [
        bool(language and code)
        and code != language
        and (is_marked or element not in ("html", "body"))
        for _, code, element in page.languages
    ]


def read_html(source: OpenDocument) -> Iterator[Sentence]:
    """Yield the sentences that a page shows, with each token placed in the source."""
    text = unicodedata.normalize("NFC", join_limited(source.texts, source.name, ""))
    page = _Page(text, source.name, source.tokeniser.is_word)
    shown, line, done = page.read(), 1, 0
    starts = [offset for offset, _, _ in page.languages]
    is_foreign = _foreign_stretches(page, source.tokeniser.language)

    def placed(token: Token) -> Token:
        nonlocal line, done
        start, end = shown.source_span(token.start, token.end)
        line, done, form = line + text.count("\n", done, start), start, text[start:end]
        if form != token.form:
            codes = dict.fromkeys(shown.causes(token.start, token.end) + token.notes.codes)
            bare = "".join(_TAG.sub("", form).split())
            is_whole = len(unescape(bare)) <= len(token.form)  # no hidden text stands in it
            token = token.noted(
                decoded=token.decoded, codes=tuple(codes), bare=bare if is_whole else token.form
            )
        foreign = is_foreign[bisect_right(starts, start) - 1]
        return token.changed(form=form, start=start, end=end, line=line, is_foreign=foreign)

    for sentence in source.tokeniser.sentences([shown.text]):
        sentence.tokens = list(map(placed, sentence.tokens))
        sentence.before = sentence.before.lstrip()
        yield sentence


READER = Reader(read_html, (".html", ".htm", ".xhtml"), _START)
