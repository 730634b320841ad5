"""Cutting text into tokens and sentences, as editors print it."""

import re
from collections.abc import Callable, Iterable, Iterator

from oefst.lookup.alphabet import Alphabet
from oefst.text.tokens import LONGEST_SENTENCE, Sentence, Token

# Letters, combining marks, and the private-use letters of medieval fonts but not their punctuation
_LETTER = "(?:[^\\W\\d_]|[\u0300-\u036f\u1dc0-\u1dff\u00ad\ue000-\uf15f\uf200-\uf8ff])"
_OPENING, _CLOSING = r"\[(<⟨〈{", r"\])>⟩〉}"
_BRACKETS = re.compile(f"[{_OPENING}{_CLOSING}]")
_ROMAN = "[ivxlcdmju]{1,16}|[IVXLCDMJU]{1,16}"
# A line's number or id: 25, 25a, [25], 3:16, 186.19c.3:, Mt.5.1
_ID = r"[\[(]?(?:[^\W\d]{1,8}[.:_-]?)?\d[\w.:,/-]{0,30}[\])]?"
_STOPS = frozenset(".!?;\uf160\uf1ea")
_TRAILING = frozenset("\"'’”»)]")
_LONGEST_WORD = 1000


def _pattern(alphabet: Alphabet) -> re.Pattern[str]:
    letters = f"{_LETTER}{{1,{_LONGEST_WORD}}}+"
    supplied = f"[{_OPENING}]{letters}[{_CLOSING}]"
    joiner = f"[{re.escape(alphabet.joiners)}'’{_OPENING}{_CLOSING}]|-\n[ \t]*"
    more = f"{supplied}(?:{letters})?|(?:{joiner}){letters}"
    word = f"(?:{supplied}(?={_LETTER}))?{letters}(?:{more}){{0,20}}"
    signs = (
        "|".join(re.escape(sign) for sign in alphabet.abbreviations if not sign.isalpha()) or "(?!)"
    )
    return re.compile(
        rf"(?P<first>^[ \t]*{_ID}(?=\s|\Z))|(?P<last>(?<=[ \t]){_ID}[ \t]*$)"
        rf"|(?<![^\s{_OPENING}])[.·](?:{_ROMAN})[.·](?!\w)"
        rf"|(?P<sign>{signs})(?P<joined>{word})|{word}|\d+|\.{{2,20}}|\S",
        re.MULTILINE,
    )


class Tokeniser:
    def __init__(self, alphabet: Alphabet, is_word: Callable[[str], bool]) -> None:
        """`is_word` settles whether ⁊swarode is one word and ⁊he two."""
        self._signs = alphabet.abbreviations
        self._sign = re.compile("|".join(map(re.escape, self._signs)) or "(?!)")
        self._is_word = is_word
        self._pattern = _pattern(alphabet)

    def spelt_out(self, form: str) -> str:
        """A token as it is looked up: without brackets and dots, and with its signs expanded."""
        if form in self._signs or form.isalpha():
            return self._signs.get(form, form)
        if not re.search(_LETTER, form):
            return form
        word = re.sub(r"-\n\s*|['’]", "", _BRACKETS.sub("", form)).strip(".·")
        sign = self._sign.match(word)
        return self._signs[sign[0]] + word[sign.end() :] if sign else word

    def _is_label(self, match: re.Match[str], previous: str) -> bool:
        """A 7 is `and`, unless it follows line 6 or stands well apart from the words."""
        if match[0].strip() not in self._signs:
            return True
        text = match.string
        gap = (
            text[match.end() : match.end() + 2]
            if match["first"]
            else text[max(match.start() - 2, 0) : match.start()]
        )
        return (
            "\t" in gap
            or gap == "  "
            or (previous.isdigit() and match[0].strip() == str(int(previous) + 1))
        )

    def spans(
        self, text: str, start: int = 0, ref: str | None = None
    ) -> Iterator[tuple[int, int, bool]]:
        """Each token's offsets, and whether it is a line's label. With no `ref`, none is."""
        for match in self._pattern.finditer(text, start):
            kind = match.lastgroup
            if kind is None:
                yield *match.span(), False
            elif kind == "joined" and not self._is_word(self.spelt_out(match[0])):
                yield *match.span("sign"), False
                yield *match.span("joined"), False
            else:
                begin = match.end() - len(match[0].lstrip())
                is_label = kind != "joined" and ref is not None and self._is_label(match, ref)
                ref = match[0].strip() if is_label else ref
                yield begin, begin + len(match[0].strip()), is_label

    def tokens(self, pieces: Iterable[str]) -> Iterator[tuple[str, Token]]:
        """Each token, after the text that was skipped before it. The last has an empty form."""
        offset, line, ref, skipped, context = 0, 1, "", "", "\n"
        for piece in pieces:
            text, done = context + piece, 1  # one character shows whether a line starts here
            spans = list(self.spans(text, 1, ref))
            # A number at the end of a line belongs to the words before it.
            ends = {
                line_start: text[a:b]
                for a, b, is_label in spans
                if is_label
                and text[b : b + 1] in "\n"
                and (line_start := text.rfind("\n", 0, a)) >= 0
            }
            ref = ends.get(0, ref)
            for start, end, is_label in spans:
                gap = text[done:start]
                if "\n" in gap:
                    line += gap.count("\n")
                    ref = ends.get(done + gap.rfind("\n"), ref)
                form, done = text[start:end], end
                if is_label:
                    skipped, ref = skipped + gap + form, form
                else:
                    yield (
                        skipped + gap,
                        Token(
                            form,
                            offset + start - 1,
                            offset + end - 1,
                            line,
                            "",
                            ref.strip("[]().:"),
                        ),
                    )
                    skipped, line = "", line + form.count("\n")
            skipped, line = skipped + text[done:], line + text.count("\n", done)
            offset, context = offset + len(piece), text[-1]
        yield skipped, Token("", offset, offset, line)

    def sentences(self, pieces: Iterable[str]) -> Iterator[Sentence]:
        """`pieces` must not cut a token."""
        sentence, last, is_over = Sentence([], has_layout=True), None, False
        for gap, token in self.tokens(pieces):
            if last is None:
                sentence.before = gap
            else:
                sentence.tokens.append(
                    Token(last.form, last.start, last.end, last.line, gap, last.ref)
                )
                is_over = last.form in _STOPS or (is_over and last.form in _TRAILING)
                goes_on = token.form in _STOPS or (token.form in _TRAILING and not gap)
                if (
                    (is_over and not goes_on)
                    or _parts_sentences(gap)
                    or len(sentence.tokens) >= LONGEST_SENTENCE
                ):
                    yield sentence
                    sentence, is_over = Sentence([], has_layout=True), False
            last = token
        if sentence.tokens or sentence.before:
            yield sentence


def _parts_sentences(gap: str) -> bool:
    """A blank line does, and so does an id with a colon, but a verse's line number does not."""
    return len(gap) > 1 and bool(re.search(r"\n[ \t]*\n|:", gap))
