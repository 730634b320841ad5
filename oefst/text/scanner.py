"""The scanner finds the words, marks and line numbers of a text whose letters are decoded."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from enum import Enum
from typing import NamedTuple

from oefst.lookup.alphabet import Alphabet
from oefst.text import apparatus
from oefst.text.tokens import LACUNA, on_one_line

SEAM = "\u2063"
"""This character stands where markup may or may not part two words."""

# Letters, combining marks, and the private-use letters of medieval fonts but not their punctuation
_LETTER = (
    f"(?:[^\\W\\d_{apparatus.SUPERSCRIPTS}]|[\u0300-\u036f\u1dc0-\u1dff\ue000-\uf15f\uf200-\uf8ff])"
)
_INVISIBLE = "\u00ad\u200b-\u200f\u202a-\u202e\u2060\u2066-\u2069"
_OPENING, _CLOSING = r"\[(<⟨〈{", r"\])>⟩〉}"
HYPHENS = "-\u00ad\u00ac\u2010\u2011\u2012\u2212\u2e17\u2e40\ufe63\uff0d="
_SPACE = "[ \t\xa0]"
_NUMBER = r"[\[(]?\d{1,6}[\])]?"
LINE_END_HYPHEN = f"[{HYPHENS}]{_SPACE}{{0,200}}+(?:{_NUMBER}{_SPACE}{{0,200}}+)?\n"
_HYPHENATION = (
    rf"{LINE_END_HYPHEN}{_SPACE}{{0,200}}+(?:{_NUMBER}\.?{_SPACE}{{1,200}}+)?[{HYPHENS}]?"
)
_RAISED_POINTS = frozenset("·\u2027\u22c5\u2219\u2022\u2e31\u02d9")
_JOINTS = _RAISED_POINTS | {".", "|", "/", "–", SEAM}

_ROMAN = "[ivxlcdmju]{1,16}|[IVXLCDMJU]{1,16}"
_SMALL_NUMERAL = (
    "(?=[mdclxvi]|ui)m{0,4}(?:cm|cd|d?c{0,4})(?:xc|xl|l?x{0,4})(?:ix|iv|(?:v|u(?=i))?i{0,4}j?)"
)
_NUMERAL = f"(?:{_SMALL_NUMERAL}|{_SMALL_NUMERAL.upper()})(?<=[^\\W\\d])(?!{_LETTER})"
NUMERAL = re.compile(_NUMERAL)
_POINTED_NUMERAL = (
    rf"(?<![^\s{_OPENING}])[.·](?:(?:{_NUMERAL}[.·]){{1,6}}|(?:{_ROMAN})[.·](?!\w))(?!\.)"
    rf"|[.·](?:{_NUMERAL}[.·]){{1,6}}(?={_LETTER})|(?:{_NUMERAL}[.·](?!\.)){{1,6}}"
)

# Dots may also be an ellipsis after a whole word, and a slash the end of a verse.
_DOTS = r"\.(?:\.{1,60}|(?: \.){2,60})|…{1,20}|\*{3,60}|:{3,60}"
_LOST = rf"[{LACUNA}\ufffd]{{1,60}}|[{_OPENING}](?! >)[.…*:_ -]{{1,60}}[{_CLOSING}]"
_LACUNA = re.compile(f"(?P<sure>{_LOST})|{_DOTS}|/")
# The fewest letters of a known word that is taken as whole, before such dots and after them
_WHOLE_BEFORE, _WHOLE_AFTER = 4, 5

# A line's number or id: 25, 25a, [25], 3:16, 186.19c.3:, Mt.5.1
_ID = r"[\[(]?(?:[^\W\d]{1,8}[.:_-]?)?\d[\w.:,/-]{0,30}[\])]?"
# The number of a verse or a sentence inside a paragraph: 6, (6), 6. or ⁶
_VERSE_NUMBER = rf"(?<=\s)(?:[\[(]?\d{{1,4}}[\]).]?(?=[ \xa0])|[{apparatus.SUPERSCRIPTS}]{{1,4}})"
# The same run together with a word: 5monegum, and cyning2 with the number of a note
_WITH_WORD = re.compile(
    r"(?:(?P<number>\d+)(?P<word>[^\W\d_]{2,})|(?P<noted>[^\W\d_]{3,})\.?\d+)\W?"
)
_LONGEST_WORD = 1000
# Most tokens are this, so it is tried before the many other patterns.
_PLAIN_WORD = "(?P<plain>[a-zà-öø-ž]{1,60}+)(?=[ ,;])"


class Kind(Enum):
    """A `LABEL` is the number or id of a line, and a `VERSE` a number inside one."""

    WORD, MARK, LABEL, FRAGMENT, VERSE = range(5)


class Span(NamedTuple):
    start: int
    end: int
    kind: Kind


def label_of(text: str) -> str:
    """Return a printed number or id as a reference: 6 for (6) or ⁶."""
    return unicodedata.normalize("NFKC", text).strip("[]().:")


def _follows(label: str, previous: str) -> bool:
    """Tell whether a number is the next after that in which an earlier label ends."""
    last = re.search(r"[0-9]{1,4}\Z", label_of(previous))
    return last is not None and label == str(int(last[0]) + 1)


def _token_pattern(alphabet: Alphabet) -> str:
    """Return the regular expression for any token, or for apparatus that is skipped."""
    letters = f"{_LETTER}{{1,{_LONGEST_WORD}}}+"
    # What an editor has supplied, or has expanded, which stands in italics
    supplied = rf"(?:[{_OPENING}]{letters}[{_CLOSING}]|_{letters}_|\*{letters}\*|\\{letters}/)"
    joiner = (
        f"{_HYPHENATION}|(?:{apparatus.IN_WORD}){{1,3}}|[{re.escape(alphabet.joiners)}¬⸗'’{_OPENING}{_CLOSING}]"
        f"|[{_INVISIBLE}]{{1,9}}|_(?![A-Z])"
    )
    more = f"{supplied}(?:{letters})?|(?:{joiner})(?:{letters}|{supplied}(?:{letters})?)"
    word = f"(?:{supplied}(?={_LETTER}))?{letters}(?:{more}){{0,40}}"
    signs = "|".join(re.escape(sign) for sign in alphabet.abbreviations if not sign.isalpha())
    return (
        rf"(?P<skipped>{apparatus.SKIPPED})|{_POINTED_NUMERAL}"
        rf"|(?P<sign>{signs or '(?!)'})(?P<joined>{word})|(?P<word>{word})"
        rf"|\d+|{_LOST}|{_DOTS}|[^\s{_INVISIBLE}]"
    )


class Scanner:
    """A scanner cuts text into spans, asking the lexicon where the letters leave a doubt."""

    def __init__(self, alphabet: Alphabet, is_word: Callable[[str], bool]) -> None:
        """Make a scanner. `is_word` settles whether ⁊swarode is one word and ⁊he two."""
        self._alphabet, self._is_known = alphabet, is_word
        self._signs = alphabet.abbreviations
        self._signs = self._signs | {
            sign.capitalize(): word.capitalize()
            for sign, word in self._signs.items()
            if sign.capitalize() not in self._signs
        }
        self._sign = re.compile("|".join(map(re.escape, self._signs)) or "(?!)")
        self._prefixes = set(map(alphabet.key, alphabet.prefixes))
        tokens = _token_pattern(alphabet)
        self._without_labels = re.compile(f"{_PLAIN_WORD}|{tokens}")
        self._with_labels = re.compile(
            rf"{_PLAIN_WORD}|^{_SPACE}*+(?P<first>{_ID}(?=\s|\Z)|[{apparatus.SUPERSCRIPTS}]{{1,4}})"
            rf"|(?P<last>(?<=[ \t\xa0]){_ID}|(?<=[,;!?])\d{{1,5}})(?={_SPACE}*+$)"
            rf"|(?P<inner>{_VERSE_NUMBER})(?={_SPACE}{{0,3}}[\"'“‘]?(?:{_LETTER}|[&⁊]|7 ))"
            rf"|{tokens}",
            re.MULTILINE,
        )
        kept = "-" + alphabet.joiners
        unread = f"{_OPENING}{_CLOSING}{_INVISIBLE}{apparatus.IN_WORD_SIGNS}"
        unread += re.escape("".join(sorted(_JOINTS - set(kept))))
        self._unread = re.compile(rf"{_HYPHENATION}|[{unread}¬⸗'’_*\\]")

    def spelt_out(self, form: str) -> str:
        """Return a token as it is looked up: without brackets and dots, and with signs expanded."""
        if form in self._signs:
            return self._signs[form]
        if not form.isalpha():
            if not re.search(_LETTER, form):
                return on_one_line(form)
            form = self._unread.sub("", form).strip("·")
        return self._sign.sub(lambda sign: self._signs[sign[0]], form)

    def _is_word(self, form: str) -> bool:
        return self._is_known(self.spelt_out(form))

    def _is_label(self, match: re.Match[str], kind: str, previous: str) -> bool:
        """Tell whether a number at either end of a line is the line's label.

        A 7 is `and`, unless it follows line 6 or stands well apart from the words.
        """
        label, (start, end) = match[kind], match.span(kind)
        if label not in self._signs:
            run = _WITH_WORD.fullmatch(label)
            return not run or bool(run["noted"] and not self._is_word(run["noted"]))
        gap = match.string[end : end + 2] if kind == "first" else match.string[start - 2 : start]
        return (
            "\t" in gap or gap == "  " or (previous.isdigit() and label == str(int(previous) + 1))
        )

    def _spans_of_match(self, match: re.Match[str]) -> Iterator[Span]:
        """Yield the span of a match, or two where a sign and the word after it are not one word."""
        if match.lastgroup == "skipped":
            return
        if match.lastgroup == "joined" and not self._is_word(match[0]):
            yield Span(*match.span("sign"), Kind.MARK)
            yield Span(*match.span("joined"), Kind.WORD)
        else:
            yield Span(*match.span(), Kind.WORD if match.lastgroup else Kind.MARK)

    def _raw_spans(self, text: str, start: int, ref: str | None) -> Iterator[Span]:
        """Yield the spans that the patterns find, before any are joined or marked as fragments."""
        pattern = self._without_labels if ref is None else self._with_labels
        for match in pattern.finditer(text, start):
            kind = match.lastgroup
            if kind == "plain" or kind == "word":
                yield Span(*match.span(), Kind.WORD)
            elif kind == "inner" and _follows(label := label_of(match[kind]), ref or ""):
                ref = label
                yield Span(*match.span(kind), Kind.VERSE)
            elif kind == "inner":
                for inner in self._without_labels.finditer(text, *match.span(kind)):
                    yield from self._spans_of_match(inner)
            elif kind not in ("first", "last"):
                yield from self._spans_of_match(match)
            elif self._is_label(match, kind, ref or ""):
                ref = match[kind]
                yield Span(*match.span(kind), Kind.LABEL)
            else:
                for inner in self._without_labels.finditer(text, *match.span(kind)):
                    is_number = inner[0].isdigit() and inner[0] not in self._signs
                    if is_number and kind == "first" and inner.start() == match.start(kind):
                        yield Span(*inner.span(), Kind.LABEL)
                    else:
                        yield from self._spans_of_match(inner)

    def _are_one_word(self, left: str, joint: str, right: str) -> bool:
        if len(left) + len(right) > _LONGEST_WORD or not (right[0].islower() or left.isupper()):
            return False
        is_prefix = self._alphabet.key(self.spelt_out(left)) in self._prefixes
        if joint == ".":
            return is_prefix and self._is_word(left + right)
        are_words = self._is_word(left) and self._is_word(right)
        if joint in _RAISED_POINTS:
            return is_prefix or not are_words or self._is_word(left + right)
        return self._is_word(left + right) and not (joint == SEAM and are_words)

    def _join_words(self, text: str, spans: Iterator[Span]) -> list[Span]:
        """Make one word of two that only a point or a bar parts, where they are one."""
        joined: list[Span] = []
        for span in spans:
            if span.kind is Kind.WORD and len(joined) > 1 and joined[-1].kind is Kind.MARK:
                left, joint = joined[-2], text[joined[-2].end : span.start]
                if (
                    left.kind is Kind.WORD
                    and (joint.rstrip("\n") if joint[0] == "–" else joint) in _JOINTS
                    and self._are_one_word(
                        text[left.start : left.end], joint, text[span.start : span.end]
                    )
                ):
                    joined[-2:] = [Span(left.start, span.end, Kind.WORD)]
                    continue
            joined.append(span)
        return joined

    def _mark_fragments(self, text: str, spans: list[Span], is_slash_lacuna: bool) -> None:
        """Mark in place each word that touches a lacuna, unless it seems to be whole."""
        for at, (start, end, kind) in enumerate(spans):
            if kind is not Kind.MARK or not (lacuna := _LACUNA.fullmatch(text, start, end)):
                continue
            sides = [
                (near, fewest)
                for near, fewest in ((at - 1, _WHOLE_BEFORE), (at + 1, _WHOLE_AFTER))
                if 0 <= near < len(spans)
                and spans[near].kind in (Kind.WORD, Kind.FRAGMENT)
                and (spans[near].end == start or spans[near].start == end)
            ]
            is_slash = lacuna[0] == "/"
            if is_slash and not is_slash_lacuna and len(sides) == 2:  # the end of a verse
                continue
            for near, fewest in sides:
                word = text[spans[near].start : spans[near].end]
                is_sure = lacuna["sure"] or (is_slash and is_slash_lacuna)
                may_be_whole = len(word) >= fewest or (near > at and word[0].isupper())
                if is_sure or not (may_be_whole and self._is_word(word)):
                    spans[near] = spans[near]._replace(kind=Kind.FRAGMENT)

    def spans(self, text: str, start: int = 0, ref: str | None = None) -> list[Span]:
        """Return the spans of a text from `start`. `ref` is the last line number before it.

        With no `ref`, the text is that of a document whose markup gives its lines. Then no token is
        a line's label, and a slash cannot be the end of a verse.
        """
        spans = self._join_words(text, self._raw_spans(text, start, ref))
        self._mark_fragments(text, spans, ref is None)
        return spans
