"""This module reads lists of word frequencies from AntConc, WordSmith or a spreadsheet."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from oefst.errors import FileError

_FIRST_LINES = 12
# AntConc 3 writes a few totals, and then rank, frequency and word without a header.
_HEADLESS = re.compile(r"\s*(?:#Word T|Total No\. of Word|1\s+\d+\s+[^\W\d]\S*\s*$)")
_COUNT = re.compile(r"(\d{1,3}(?:[,.\s]\d{3})+|\d{1,15})(?:[.,]0{1,2})?")


class _Columns(NamedTuple):
    """The columns say how a list's lines are split, and where the word and its frequency are."""

    separator: str
    word: int
    frequency: int


def _fields(line: str, separator: str) -> list[str]:
    try:
        fields = next(csv.reader([line], delimiter=separator), []) if separator else line.split()
    except csv.Error:
        return ["", line]
    return [field.strip() for field in fields]


def _header(line: str) -> _Columns | None:
    """Return the columns that a line names, or None if it is not a header."""
    for separator in "\t,;|":
        names = [name.lower().rstrip(".") for name in _fields(line[:1000], separator)]
        words = [n for n, name in enumerate(names) if name in ("type", "word")]
        counts = [n for n, name in enumerate(names) if name in ("freq", "frequency")]
        if words and counts:
            return _Columns(separator, words[0], counts[0])
    return None


def is_word_list(lines: Iterable[str]) -> bool:
    """Tell whether a file starts as a word list does."""
    first = [line for line in islice(lines, _FIRST_LINES) if line.strip()]
    return bool(first and _HEADLESS.match(first[0])) or any(map(_header, first))


def read_word_list(lines: Iterable[str], name: str) -> Iterator[tuple[str, int]]:
    """Yield each word with its frequency. A word alone on its line counts once."""
    numbered = enumerate(lines, 1)
    first = list(islice(numbered, _FIRST_LINES))
    headers = ((number, header) for number, line in first if (header := _header(line)))
    start, columns = next(headers, (0, _Columns("", 2, 1)))
    for number, line in chain(first[start:], numbered):
        fields = _fields(line, columns.separator)
        if not any(fields) or line.startswith(("#", "Total No.")) or _header(line):
            continue
        is_whole = len(fields) > max(columns.word, columns.frequency)
        if is_whole and (count := _COUNT.fullmatch(fields[columns.frequency])):
            yield fields[columns.word], int(re.sub(r"\D", "", count[1]))
        elif len(fields) == 1 and not start:
            yield fields[0], 1
        else:
            cause = "expected a word and its frequency, as AntConc saves a word list"
            raise FileError(f"{name}:{number}: {cause}")
