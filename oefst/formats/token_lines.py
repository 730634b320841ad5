"""This module reads text that has one token a line."""

from collections.abc import Iterable, Iterator

from oefst.files.decoding import lines_of, numbered_lines
from oefst.formats.interfaces import Reader
from oefst.text.tokens import LONGEST_SENTENCE, Sentence, Token


def read_token_lines(lines: Iterable[str]) -> Iterator[Sentence]:
    """Yield sentences, taking each line's first column as a token and a blank line as an end."""
    tokens: list[Token] = []
    for number, offset, line in numbered_lines(lines):
        if form := line.strip().partition("\t")[0].strip():
            start = offset + line.index(form)
            tokens.append(Token(form, start, start + len(form), number))
        if tokens and (not form or len(tokens) >= LONGEST_SENTENCE):
            yield Sentence(tokens)
            tokens = []


READER = Reader(lambda source: source.decoded(read_token_lines(lines_of(source.texts))))
