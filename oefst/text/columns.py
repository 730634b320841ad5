"""The readers of the formats that have a token to a line."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from oefst.errors import FileError
from oefst.text.tokens import LONGEST_SENTENCE, Sentence, Token

CONLLU_COLUMNS = 10
_ID = re.compile(r"[0-9]+(?:[-.][0-9]+)?")
_SENTENCE_ID = re.compile(r"#\s*sent_id\s*=\s*(.*)")


def _numbered(lines: Iterable[str]) -> Iterator[tuple[int, int, str]]:
    """Each line's number, offset and text, and a blank line at the end."""
    offset = number = 0
    for number, line in enumerate(lines, 1):
        line = unicodedata.normalize("NFC", line)
        yield number, offset, line
        offset += len(line) + 1
    yield number + 1, offset, ""


def read_token_lines(lines: Iterable[str]) -> Iterator[Sentence]:
    """The first column of each line is a token, and a blank line ends a sentence."""
    tokens: list[Token] = []
    for number, offset, line in _numbered(lines):
        if form := line.strip().partition("\t")[0].strip():
            start = offset + line.index(form)
            tokens.append(Token(form, start, start + len(form), number))
        if tokens and (not form or len(tokens) >= LONGEST_SENTENCE):
            yield Sentence(tokens)
            tokens = []


def is_word_row(row: str) -> bool:
    """Is this a line of CoNLL-U for a word, not a comment, a range or an empty node?"""
    return row.partition("\t")[0].isdigit()


def read_conllu(lines: Iterable[str], name: str) -> Iterator[Sentence]:
    sentence = Sentence([])
    for number, offset, line in _numbered(lines):
        if not line.strip():
            if sentence.tokens:
                yield sentence
                sentence = Sentence([])
            continue
        columns = line.rstrip().split("\t")
        if line.startswith("#"):
            sentence.id = match[1].strip() if (match := _SENTENCE_ID.match(line)) else sentence.id
        elif len(columns) != CONLLU_COLUMNS:
            raise FileError(
                f"{name}:{number}: CoNLL-U has 10 columns parted by tabs, "
                f"and this line has {len(columns)}"
            )
        elif not _ID.fullmatch(columns[0]) or not columns[1]:
            raise FileError(f"{name}:{number}: a line of CoNLL-U starts with a number and a word")
        elif columns[0].isdigit():
            start = offset + len(columns[0]) + 1
            after = "" if "SpaceAfter=No" in columns[9] else " "
            is_foreign = "Foreign=Yes" in columns[5]
            sentence.tokens.append(
                Token(columns[1], start, start + len(columns[1]), number, after, "", is_foreign)
            )
        sentence.rows.append(line if line.startswith("#") else "\t".join(columns))
    if sentence.rows:
        yield sentence
