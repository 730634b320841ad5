"""Reading the words of a TEI document as its editors would have them read.

Deletions, abbreviations and errors give way to additions, expansions and corrections. A token's
offsets count the characters of the text so read.
"""

import unicodedata
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate

from oefst.files import shipped
from oefst.formats.tei.xml_events import Event, Markup
from oefst.text.tokeniser import Tokeniser
from oefst.text.tokens import LONGEST_SENTENCE, Sentence, Slot, Token

_SKIPPED = frozenset(
    "teiHeader note del fw surplus am figDesc desc rdg standOff facsimile "
    "metamark witDetail".split()
)
# In a <choice>, these give way to any other child.
_ORIGINALS = frozenset({"sic", "abbr", "orig"})
# Only elements go in these, so the space between their children is not the text's.
_WRAPPERS = frozenset({"choice", "subst", "app"})
_BLOCKS = frozenset(
    ["s", "p", "ab", "head", "div", "lg", "item", "cell", "text", "body", "speaker", "trailer"]
)
_BREAKS = frozenset({"lb", "pb", "cb", "l", "caesura", "space"})
_TOKENS = frozenset({"w", "pc"})
_OWN_LANGUAGES = frozenset(shipped.transducers())
_STOPS = frozenset(".!?;")
_LONGEST_RUN = 5_000


@dataclass
class _Element:
    name: str
    is_skipped: bool
    is_foreign: bool


def _edited(events: Iterable[Event]) -> Iterator[tuple[Event, bool]]:
    """The events of the text as edited, each with whether it is in another language."""
    stack = [_Element("", False, False)]
    choices: list[list[list[tuple[Event, bool]]]] = []  # the children of each open <choice>
    main_language = ""
    for event in events:
        parent = stack[-1]
        if event.kind == "start":
            own = event.attributes.get("xml:lang", "").partition("-")[0].lower()
            # The root's language is often that of the header, so <text> says which is the main one.
            main_language = own if own and event.value in ("text", "body") else main_language
            is_foreign = parent.is_foreign or event.value == "foreign"
            if own and event.value not in ("TEI", "teiCorpus"):
                is_foreign = own != main_language if main_language else own not in _OWN_LANGUAGES
            stack.append(
                _Element(event.value, parent.is_skipped or event.value in _SKIPPED, is_foreign)
            )
            if parent.name == "choice" and not parent.is_skipped:
                choices[-1].append([])
        element = stack.pop() if event.kind == "end" else stack[-1]
        if element.is_skipped or (
            event.kind == "text" and element.name in _WRAPPERS and not event.value.strip()
        ):
            continue
        found = [(event, element.is_foreign)]
        if event.value == "choice" and event.kind == "start":
            choices.append([[]])
            continue
        if event.value == "choice" and event.kind == "end":
            children = [child for child in choices.pop() if child]
            found = min(children, key=lambda child: child[0][0].value in _ORIGINALS, default=[])
        if choices:
            choices[-1][-1] += found
        else:
            yield from found


class _Reader:
    def __init__(self, markup: Markup, tokeniser: Tokeniser) -> None:
        self._markup, self._tokeniser = markup, tokeniser
        self._sentence = Sentence([], markup=b"")
        self._done: list[Sentence] = []
        self._offset = 0
        self._ref = ""
        self._run: list[tuple[Event, bool]] = []  # text outside any <w>
        self._joins = False  # the last line break was inside a word
        self._word: list[str] = []
        self._tags: list[Event] = []  # the start tags of the word being read
        self._depth = 0
        self._is_foreign = False
        self._in_s = 0

    def _add(
        self,
        form: str,
        line: int,
        is_foreign: bool,
        spans: list[tuple[int, int, str | None]],
        after: str,
    ) -> None:
        form, number = unicodedata.normalize("NFC", form), len(self._sentence.tokens)
        end = self._offset + len(form)
        self._sentence.tokens.append(
            Token(form, self._offset, end, line, after, self._ref, is_foreign)
        )
        self._sentence.slots += [Slot(number, *span) for span in spans if span[0] < span[1]]
        self._offset = end + len(after)
        if (form in _STOPS and not self._in_s) or number + 1 >= LONGEST_SENTENCE:
            self._end_sentence()

    def _end_sentence(self) -> None:
        if (sentence := self._sentence).tokens:
            if sentence.slots:
                start, sentence.markup = self._markup.take(max(slot.end for slot in sentence.slots))
                sentence.slots = [
                    s._replace(start=s.start - start, end=s.end - start) for s in sentence.slots
                ]
            self._done.append(sentence)
            self._sentence = Sentence([], markup=b"")

    def _end_run(self) -> None:
        run, self._run = self._run, []
        text = "".join(event.value for event, _ in run)
        if not text.strip():
            return
        starts = [0, *accumulate(len(event.value) for event, _ in run)]
        spans = list(self._tokeniser.spans(text))
        for number, (start, end, _) in enumerate(spans, 1):
            first, last = bisect_right(starts, start) - 1, bisect_right(starts, end - 1) - 1
            pieces = _pieces(
                [event for event, _ in run[first : last + 1]],
                start - starts[first],
                end - starts[last],
            )
            parts = [""] if len(pieces) == 1 else ["I", *"M" * (len(pieces) - 2), "F"]
            after = "" if number < len(spans) and spans[number][0] == end else " "
            places: list[tuple[int, int, str | None]] = [
                (*piece, part) for piece, part in zip(pieces, parts, strict=False)
            ]
            self._add(text[start:end], run[first][0].line, run[first][1], places, after)

    def _end_word(self) -> None:
        form, tags = "".join("".join(self._word).split()), self._tags
        self._word, self._tags = [], []
        if form:
            self._add(
                form, tags[0].line, self._is_foreign, [(t.start, t.end, None) for t in tags], " "
            )

    def _read_in_word(self, event: Event) -> None:
        if event.kind == "text":
            self._word.append(event.value)
        elif event.value in _TOKENS:
            self._depth += 1 if event.kind == "start" else -1
            if not self._depth and self._tags[-1].attributes.get("part") not in ("I", "M"):
                self._end_word()

    def _read_text(self, event: Event, is_foreign: bool) -> None:
        if self._joins and not event.value.strip():
            return
        if self._joins:
            event, self._joins = _stripped(event, left=True), False
        if len(self._run) > _LONGEST_RUN and self._run[-1][0].value[-1:].isspace():
            self._end_run()
        if self._tags and event.value.strip():
            self._end_word()
        self._run.append((event, is_foreign))

    def _read_break(self, event: Event) -> None:
        if event.attributes.get("break") == "no":
            while self._run and not self._run[-1][0].value.strip():
                self._run.pop()
            self._run[-1:] = [
                (_stripped(last, left=False), foreign) for last, foreign in self._run[-1:]
            ]
            self._joins = True
        else:
            self._end_run()

    def read(self, event: Event, is_foreign: bool) -> list[Sentence]:
        """Take in an event, and give the sentences that it completes."""
        is_start = event.kind == "start"
        if self._depth:
            self._read_in_word(event)
        elif event.kind == "text":
            self._read_text(event, is_foreign)
        elif event.value in _TOKENS:
            self._end_run()
            if event.attributes.get("part") not in ("M", "F"):
                self._end_word()
            self._tags.append(event)
            self._depth, self._is_foreign = 1, is_foreign
        elif event.value in _BREAKS and (is_start or event.value == "l"):
            self._read_break(event)
        elif event.value in _BLOCKS:
            self._end_run()
            self._end_word()
            self._end_sentence()
            self._in_s += (event.value == "s") * (1 if is_start else -1)
            self._sentence.id = event.attributes.get("xml:id", "") if event.value == "s" else ""
        if is_start and event.value in ("lb", "l"):
            self._ref = event.attributes.get("n", self._ref)
        done, self._done = self._done, []
        return done

    def finish(self) -> list[Sentence]:
        self._end_run()
        self._end_word()
        self._end_sentence()
        return [*self._done, Sentence([], markup=self._markup.take(None)[1])]


def _is_literal(event: Event) -> bool:
    """Does the source have this text as it stands, and not by a reference?"""
    return event.end - event.start == len(event.value.encode())


def _stripped(event: Event, left: bool) -> Event:
    if not _is_literal(event):
        return event
    text = event.value.lstrip() if left else event.value.rstrip()
    lost = len(event.value.encode()) - len(text.encode())
    return event._replace(
        value=text, start=event.start + lost * left, end=event.end - lost * (not left)
    )


def _pieces(events: list[Event], start: int, end: int) -> list[tuple[int, int]]:
    """The source that holds a token, from `start` in the first event to `end` in the last.

    None are given if the token is only part of an entity's text.
    """
    pieces: list[tuple[int, int]] = []
    for number, event in enumerate(events, 1):
        cut_left, cut_right = (
            event.value[: start if number == 1 else 0],
            event.value[end:] if number == len(events) else "",
        )
        if event.start == event.end or ((cut_left or cut_right) and not _is_literal(event)):
            return []
        piece = (event.start + len(cut_left.encode()), event.end - len(cut_right.encode()))
        if pieces and pieces[-1][1] >= piece[0]:
            piece = (pieces.pop()[0], piece[1])
        pieces.append(piece)
    return pieces


def read_tei(texts: Iterable[str], name: str, tokeniser: Tokeniser) -> Iterator[Sentence]:
    markup = Markup(name)
    reader = _Reader(markup, tokeniser)
    for event, is_foreign in _edited(markup.events(texts)):
        yield from reader.read(event, is_foreign)
    yield from reader.finish()
