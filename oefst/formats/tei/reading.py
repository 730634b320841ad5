"""This module cuts the text of a TEI document into tokens and sentences.

A token's offsets count the characters of the text as it is read.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice, pairwise

from oefst.errors import FileError
from oefst.files import shipped
from oefst.formats.interfaces import OpenDocument
from oefst.formats.limits import join_limited
from oefst.formats.tei import elements, sgml
from oefst.formats.tei.edited import Edition, unwritten
from oefst.formats.tei.line_numbers import numbered
from oefst.formats.tei.runs import Element, TextPiece, TextRun, stripped, visible
from oefst.formats.tei.sentences import PendingSlot, SentenceBuilder
from oefst.formats.xml_events import Event, Markup
from oefst.text.scanner import HYPHENS, SEAM, Kind
from oefst.text.tokens import LACUNA, Given, Sentence, Token

SGML_SUFFIXES = (".sgml", ".sgm")
_SHIPPED_LANGUAGES = frozenset(shipped.transducers())
_LATIN = "la"
_OTHER_CODES = {"lat": _LATIN, "oe": "ang"}  # as older documents have them
_LONGEST_RUN = 5_000
_IMPLIED = re.compile(f"[{SEAM}{LACUNA}]")
_HYPHEN = re.compile(f"[{HYPHENS}]\\s*\\Z")
_LINE_END, _CAESURA = "\n", "\t"


def _given(attributes: Mapping[str, str]) -> Given | None:
    """Return the annotation on a <w>. Of several readings, as `--all` writes, take the first."""
    lemma, upos, features = (
        attributes.get(name, "").partition(";")[0].strip() for name in ("lemma", "pos", "msd")
    )
    return Given(lemma, upos, "", features if "=" in features else "") if lemma or upos else None


class _TeiReader:
    """The reader turns events into tokens: each <w> is one, and other text is tokenised."""

    def __init__(self, markup: Markup, source: OpenDocument) -> None:
        self._markup, self._tokeniser = markup, source.tokeniser
        self._decoder = source.tokeniser.decoder()
        self.sentences = SentenceBuilder(markup)
        self._open = [Element("")]
        self._language = self._ref = self._page = ""
        self._is_cited = False  # its sentences have numbers
        self._visible_count = 0  # the characters read, other than space
        self._last = Event("", "", {}, 0, 0, 0)
        self._run: list[TextPiece] = []  # text outside any <w>
        self._joins = False  # the last line break was inside a word
        self._word: list[str] = []
        self._tags: list[TextPiece] = []  # the start tags of the word being read
        self._token_depth = 0  # the depth of the open <w> or <pc>, or 0

    def _is_in(self, *names: str) -> bool:
        return any(element.name in names for element in self._open)

    def _enter(self, tag: Event) -> None:
        """Open an element, and work out its language and its namespace prefix."""
        parent = self._open[-1]
        stated = tag.attributes.get("xml:lang", tag.attributes.get("lang", ""))
        language, ours = stated.partition("-")[0].lower(), self._tokeniser.language
        language = _OTHER_CODES.get(language, language)
        # The root's language is often that of the header, so <text> says which is the main one.
        # A text that is mainly Latin, as a charter is, has ours where it says so.
        if language and tag.value in ("text", "body"):
            self._language = ours if ours and language == _LATIN else language
        is_foreign = parent.is_foreign or tag.value == "foreign"
        if language and tag.value not in ("TEI", "teiCorpus", "TEI.2", "tei.2"):
            is_main = (
                language == self._language if self._language else language in _SHIPPED_LANGUAGES
            )
            is_foreign = not is_main and language != ours
        is_tei = not parent.name or tag.value in elements.BLOCKS | elements.LINES
        element = Element(tag.value, (*parent.ancestors, parent), parent.prefix, is_foreign)
        element.prefix = tag.prefix if is_tei else parent.prefix
        element.start, element.first = tag.start, self._visible_count
        if tag.start == tag.end:  # it comes from an entity, which can only be wrapped whole
            element = Element(parent.name, parent.ancestors, parent.prefix, is_foreign)
            element = element if is_foreign != parent.is_foreign else parent
        self._open.append(element)

    def _leave(self, tag: Event) -> None:
        if (element := self._open.pop()) is not self._open[-1]:
            element.end, element.last = tag.end, self._visible_count

    def _piece(self, event: Event) -> TextPiece:
        return TextPiece(event, self._open[-1], self._ref, self._visible_count)

    def _is_modern_title(self, words: Sequence[str]) -> bool:
        """Tell whether words are an editor's heading, such as "The Battle of Maldon".

        Editors seldom mark the language of these.
        """
        return (
            self._is_in("head")
            and any(map(str.istitle, words))
            and all(word.istitle() or "'" in word for word in words if len(word) > 4)
            and not all(map(self._tokeniser.is_word, words))
            and not any(word.islower() and not word.isascii() for word in words)
        )

    def _end_run(self) -> None:
        """Tokenise the text that has gathered outside any <w>, and add its tokens."""
        run, self._run = TextRun(self._run, self._markup), []
        rewritten = self._decoder.decoded(run.text)
        text = rewritten.text
        spans = self._tokeniser.scanner.spans(text)
        spans = [span for span in spans if _IMPLIED.sub("", text[span.start : span.end])]
        is_title = self._is_modern_title([text[a:b] for a, b, kind in spans if kind is Kind.WORD])
        self.sentences.add_space(text[: spans[0].start] if spans else text)
        for (start, end, kind), following in pairwise([*spans, (len(text),) * 3]):
            span = rewritten.source_span(start, end)
            piece = run.piece_at(span[0])
            form, decoded = (
                unicodedata.normalize("NFC", _IMPLIED.sub("", re.sub(r"\s*\n\s*", "", written)))
                for written in (run.text[span[0] : span[1]], text[start:end])
            )
            token = Token(form, 0, 0, piece.event.line, "", piece.ref)
            token = token.changed(is_foreign=piece.parent.is_foreign or is_title)
            if decoded != form or kind is Kind.FRAGMENT:
                codes, is_damaged = rewritten.causes(start, end), kind is Kind.FRAGMENT
                token = token.noted(decoded=decoded, codes=codes, is_damaged=is_damaged)
            places = run.places(*span)
            parts = [""] if len(places) == 1 else ["I", *"M" * (len(places) - 2), "F"]
            prefix = piece.parent.prefix
            pairs = zip(places, parts, strict=False)
            slots = [PendingSlot(*place, part, prefix) for place, part in pairs]
            self.sentences.add(token, slots)
            self.sentences.add_space(text[end : following[0]])

    def _end_word(self) -> None:
        """Add the token that one <w> or <pc>, or several parts of one, have marked."""
        written, tags = "".join("".join(self._word).split()), self._tags
        self._word, self._tags = [], []
        if not (form := unicodedata.normalize("NFC", _IMPLIED.sub("", written))):
            return
        first, join = tags[0], tags[0].event.attributes.get("join", "")
        token = Token(form, 0, 0, first.event.line, "", first.ref, first.parent.is_foreign)
        token = self._decoder.token(token.noted(is_damaged=True) if LACUNA in written else token)
        if given := _given(first.event.attributes):
            token = token.noted(given=given)
        places = [PendingSlot(t.event.start, t.event.end, None, "") for t in tags]
        # Documents often have no space between their <w>s, but none before a mark means none.
        is_mark = first.event.value != "w" and join != "no"
        self.sentences.add_marked(token, places, join, is_mark)

    def _read_text(self, event: Event) -> None:
        """Add text from outside any <w> to the run, which a change of language ends."""
        if event.start < event.end and _LINE_END in event.value and not self._ends_in_hyphen():
            event = event._replace(value=event.value.replace(_LINE_END, " "))
        if event.start < event.end:
            event = event._replace(value=event.value.replace(_CAESURA, " "))
        if self._tags and not event.value.strip(HYPHENS + SEAM + " \n\t"):
            return  # between the parts of a word
        if self._joins:
            event = stripped(event, left=True)
            if event.value in ("", SEAM):
                return
            self._joins = False
        self._end_word()
        last = self._run[-1] if self._run else None
        if last and (
            last.parent.is_foreign != self._open[-1].is_foreign
            or (len(self._run) > _LONGEST_RUN and last.event.value[-1:] in " \n")
        ):
            self._end_run()
        self._run.append(self._piece(event))
        self._visible_count += visible(event.value)

    def _ends_in_hyphen(self) -> bool:
        written = (piece.event.value for piece in reversed(self._run))
        return bool(_HYPHEN.search(next(filter(str.strip, islice(written, 9)), "")[-200:]))

    def _strip_run(self) -> None:
        """Remove the space at the end of the run."""
        while self._run and not self._run[-1].event.value.strip(f" \n\t{SEAM}"):
            self._visible_count -= visible(self._run.pop().event.value)
        if self._run:
            last = self._run[-1]
            self._run[-1] = last._replace(event=stripped(last.event, left=False))

    def _read_break(self, tag: Event, space: str) -> None:
        """Read the break of a line or a page as `space`, unless it falls inside a word."""
        is_in_word = tag.attributes.get("break") == "no" or tag.attributes.get("type") == "inWord"
        if is_in_word or self._joins or self._ends_in_hyphen():
            self._strip_run()
            self._joins = True
            if self._ends_in_hyphen():
                self._run.append(self._piece(unwritten(_LINE_END, tag)))
            return
        is_tight = self._run and self._run[-1].event.value[-1:].isalpha()
        if is_tight and tag.value in elements.BREAKS and "break" not in tag.attributes:
            self._read_text(unwritten(SEAM, tag))
        elif not self._run or self._run[-1].event.value != space:
            self._run.append(self._piece(unwritten(space, tag)))

    def _read_in_word(self, event: Event) -> None:
        if event.kind == "text":
            self._word.append(event.value)
        elif event.kind == "end" and len(self._open) == self._token_depth:
            self._token_depth = 0
            if self._tags[-1].event.attributes.get("part") not in ("I", "M"):
                self._end_word()

    def _read_tag(self, tag: Event) -> None:
        """Read a tag outside any <w>, which may start a token, end a block or imply a space."""
        name, is_start = tag.value, tag.kind == "start"
        follows = self._last.value if is_start and self._last.kind == "end" else ""
        if name in elements.TOKENS:
            self._end_run()
            if tag.attributes.get("part") not in ("M", "F"):
                self._end_word()
            self._tags.append(self._piece(tag))
            self._token_depth, self._joins = len(self._open), False
        elif name in elements.BLOCKS:
            self._end_run()
            self._end_word()
            self._joins = False
            self.sentences.end_block(tag, self._is_in("s") and (is_start or name != "s"))
        elif name in elements.LINES:
            self._read_break(tag, _LINE_END if self._run or not is_start else " ")
        elif name in elements.BREAKS and is_start:
            self._read_break(tag, " " if self._is_in("l") and not self._ends_in_hyphen() else "\n")
        elif name in elements.SPACES and is_start:
            self._read_text(unwritten(_CAESURA if name == "caesura" else " ", tag))
        elif name in elements.PHRASES and follows in elements.PHRASES:
            self._read_text(unwritten(" ", tag))
        elif name == follows == "seg":
            self._read_text(unwritten(SEAM, tag))

    def read(self, event: Event) -> None:
        if event.kind == "start":
            self._enter(event)
        if self._token_depth:
            self._read_in_word(event)
        elif event.kind == "text":
            self._read_text(event)
        else:
            self._read_tag(event)
        if event.kind == "end":
            self._leave(event)
        elif event.kind == "start":
            self._update_ref(event)
        self._last = event

    def _update_ref(self, tag: Event) -> None:
        """Follow the references: a cited sentence's, a verse's, or a line's with its page."""
        name, number = tag.value, tag.attributes.get("n")
        if name in elements.DIVISIONS:
            self._ref = ""
        elif name == "pb":
            self._page = number or ""
        elif name == "s" and number and not self._is_in("l"):
            self._ref, self._is_cited = number, True
        elif name == "l" and number is not None:
            self._ref = number
        elif name == "lb" and number is not None and not self._is_in("l"):
            has_page = not self._page or not number or number.startswith(f"{self._page}.")
            if not (self._is_cited and self._is_in("s")):
                self._ref = number if has_page or not number.isdigit() else f"{self._page}.{number}"

    def finish(self) -> None:
        self._end_run()
        self._end_word()
        self.sentences.finish()


def _check_root(root: Event, name: str) -> None:
    """Raise FileError unless the root element is TEI's."""
    namespace = root.attributes.get(f"xmlns:{root.prefix}".rstrip(":"), "")
    if "tei-c.org" not in namespace and (namespace or root.value not in elements.ROOTS):
        raise FileError(
            f"{name}:{root.line}: this is XML but not TEI, for its root is <{root.value}>; "
            "`--input-format tei` reads the text between its tags all the same"
        )


def read_tei(source: OpenDocument) -> Iterator[Sentence]:
    """Yield the sentences of a TEI document in XML or SGML, and last the rest of its markup."""
    markup, start = Markup(source.name), next(filter(str.strip, source.texts), "")
    texts: Iterable[str] = chain([start], source.texts)
    if sgml.START.match(start) or source.name.lower().endswith(SGML_SUFFIXES):
        texts = [sgml.as_xml(join_limited(texts, source.name, ""), source.name)]
    events, reader = markup.events(texts), _TeiReader(markup, source)
    root = next(events)
    if not source.is_told:
        _check_root(root, source.name)
    for event in numbered(Edition(source.tokeniser.is_word).events(chain([root], events))):
        reader.read(event)
        yield from reader.sentences.done()
    reader.finish()
    yield from reader.sentences.done()
