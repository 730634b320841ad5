"""The tokeniser cuts text, as editors print it, into tokens and sentences."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence

from oefst.lookup.alphabet import Alphabet
from oefst.text.apparatus import Boilerplate
from oefst.text.codes import Codes, Decoder
from oefst.text.line_numbers import LineNumbers
from oefst.text.scanner import NUMERAL, Kind, Scanner, Span, label_of
from oefst.text.tokens import LONGEST_SENTENCE, Sentence, Token

_STOPS = frozenset(".!?;\uf160\uf1ea")
_TRAILING = frozenset("\"'’”»)]")
_LINE_BREAK = re.compile("\n")
# The loop over a text's tokens is quicker with these at hand.
_LABEL, _VERSE, _FRAGMENT, _MARK = Kind.LABEL, Kind.VERSE, Kind.FRAGMENT, Kind.MARK
_new = tuple.__new__
_DIGITS = re.compile(r"\d+")


def ends_sentence(tokens: Sequence[Token], following: Token) -> bool:
    """Tell whether a sentence is over, with its stop and any closing marks."""
    if len(tokens) >= LONGEST_SENTENCE:
        return True
    at = len(tokens) - 1
    while at > 0 and tokens[at].decoded in _TRAILING:
        at -= 1
    if (stop := tokens[at].decoded) not in _STOPS:
        return False
    if stop == "." and at == len(tokens) - 1:
        stands_apart = not at or tokens[at - 1].after
        if (at and NUMERAL.fullmatch(tokens[at - 1].decoded)) or (
            stands_apart and NUMERAL.fullmatch(following.decoded)
        ):
            return False
    return not (
        following.decoded in _STOPS or (following.decoded in _TRAILING and not tokens[-1].after)
    )


def _separates_sentences(gap: str) -> bool:
    """Tell whether a gap has a blank line or an id with a colon. A line number is not enough."""
    return len(gap) > 1 and bool(re.search(r"\n[ \t\xa0]*\n|\d\S{0,30}:", gap))


def _refs(text: str, spans: list[Span], numbers: LineNumbers) -> list[str]:
    """Return the reference of each span. The text starts with the character before it."""
    breaks = [match.start() for match in _LINE_BREAK.finditer(text)]
    # A verse that starts inside a line counts as a line of its own.
    breaks = sorted(breaks + [span.start for span in spans if span.kind is _VERSE])
    lines = [bisect_right(breaks, span.start) for span in spans]
    labels, last = dict[int, str](), numbers.label
    for (start, end, kind), line in zip(spans, lines, strict=True):
        if kind is _LABEL:
            labels[line] = last = labels.get(line) or label_of(text[start:end])
        elif kind is _VERSE:  # after 3:16 comes 3:17
            labels[line] = last = last.rstrip("0123456789") + label_of(text[start:end])
        elif line < len(breaks) and breaks[line] < end:  # a number may stand amid a divided word
            for part_line, part in enumerate(text[start:end].split("\n"), line):
                labels[part_line] = labels.get(part_line) or "".join(_DIGITS.findall(part))
        # A line without small letters is a heading, or the number of a fitt.
        elif line not in labels and not text[start:end].isupper() and kind is not _MARK:
            labels[line] = ""
    # A number alone on its line is that of the next.
    worded = {
        line for span, line in zip(spans, lines, strict=True) if span.kind not in (_LABEL, _VERSE)
    }
    for line in [line for line in labels if line not in worded]:
        if labels.get(line + 1) == "":
            labels[line + 1] = labels.pop(line)
    ref = numbers.label
    refs = dict(zip(labels, numbers.refs(list(labels.values())), strict=True))
    return [ref := refs.get(line, ref) for line in lines]


class Tokeniser:
    """A tokeniser decodes and scans plain text, and keeps each token's place in the source."""

    def __init__(
        self, alphabet: Alphabet, is_word: Callable[[str], bool], decode: bool = True
    ) -> None:
        """Make a tokeniser. `is_word` settles doubts, and `decode` reads `+t` or `&thorn;` as þ."""
        self.scanner, self.is_word = Scanner(alphabet, is_word), is_word
        self.language = alphabet.code
        """The code of the grammar's language, if it names one."""
        self.spelt_out = self.scanner.spelt_out
        self._codes = Codes(alphabet) if decode else None

    def decoder(self) -> Decoder:
        """Return a new decoder, which serves one document."""
        return Decoder(self._codes, self.is_word)

    def tokens(self, pieces: Iterable[str]) -> Iterator[tuple[str, Token]]:
        """Yield pairs of a gap and the token that follows it. The last token has an empty form."""
        decoder, numbers, boilerplate = self.decoder(), LineNumbers(), Boilerplate()
        offset, line, skipped, context = -1, 1, "", "\n"
        for piece in pieces:
            source, done = context + piece, 1  # one character shows whether a line starts here
            rewritten = decoder.decoded(source)
            text, is_decoded = rewritten.text, bool(rewritten)
            body = boilerplate.body(text)
            spans = self.scanner.spans(text[: body.stop], max(body.start, 1), numbers.label)
            for (first, last, kind), ref in zip(spans, _refs(text, spans, numbers), strict=True):
                start, end = rewritten.source_span(first, last) if is_decoded else (first, last)
                if start < done or kind is _LABEL or kind is _VERSE:
                    continue
                gap, form, done = source[done:start], source[start:end], end
                if gap != " ":
                    line += gap.count("\n")
                token = _new(Token, (form, offset + start, offset + end, line, " ", ref, False))
                if is_decoded and (codes := rewritten.causes(first, last)):
                    token = token.noted(decoded=text[first:last], codes=codes)
                yield skipped + gap, token.noted(is_damaged=True) if kind is _FRAGMENT else token
                skipped = ""
                if "\n" in form:
                    line += form.count("\n")
            skipped, line = skipped + source[done:], line + source.count("\n", done)
            offset, context = offset + len(piece), "\n" if source[-1] == "\n" else " "
        yield skipped, Token("", offset + 1, offset + 1, line)

    def sentences(self, pieces: Iterable[str]) -> Iterator[Sentence]:
        """Yield the sentences of a text that comes in pieces, which must not cut a token."""
        tokens = self.tokens(pieces)
        before, previous = next(tokens)  # a token waits until the gap after it is known
        sentence = Sentence([], before=before, has_layout=True)
        for gap, token in tokens:
            is_plain = type(previous) is Token
            if gap != previous.after:
                if is_plain:  # this is quicker than `changed`
                    previous = Token(*previous[:4], gap, previous.ref)
                else:
                    previous = previous.changed(after=gap)
            sentence.tokens.append(previous)
            # Most tokens are words with a space after them, and those end no sentence.
            is_inside = is_plain and gap == " " and previous.form.isalpha()
            if (is_inside and len(sentence.tokens) < LONGEST_SENTENCE) or not (
                ends_sentence(sentence.tokens, token) or _separates_sentences(gap)
            ):
                previous = token
                continue
            yield sentence
            sentence, previous = Sentence([], has_layout=True), token
        if sentence.tokens or sentence.before:
            yield sentence
