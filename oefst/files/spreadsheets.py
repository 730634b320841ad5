"""This module reads a table as spreadsheets save it."""

import csv
import re
from collections.abc import Iterator
from pathlib import Path

from oefst.errors import FileError
from oefst.files.decoding import read_source

_DELIMITERS = "\t;,"
_DECLARED = re.compile(r"sep=(.)\n")
_GUARDED = re.compile(r"\A'(?=[-=+@])")  # as a field is written that would otherwise be a formula


def _delimiter(lines: list[str]) -> str:
    """Guess the delimiter: a tab if there is any, or else the commonest in the first row."""
    unquoted = [re.sub('"[^"]*"', "", line) for line in lines if not line.startswith("#")]
    if any("\t" in line for line in unquoted):
        return "\t"
    first = next((line for line in unquoted if set(line) & set(_DELIMITERS)), "")
    return max(_DELIMITERS, key=first.count)


def read_rows(path: Path) -> Iterator[tuple[int, list[str]]]:
    """Yield the line number and the fields of each row that is not empty or a # comment.

    A file that cannot be read, or a quoted field that never ends, raises FileError.
    """
    text = read_source(path)
    declared = _DECLARED.match(text)
    lines = re.findall(".*\n", text)
    delimiter = declared[1] if declared else _delimiter(lines)
    at = 1 if declared else 0
    while at < len(lines):
        remaining = (lines[index] for index in range(at, len(lines)))
        reader = csv.reader(remaining, delimiter=delimiter, strict=True)
        try:
            fields, length = next(reader), reader.line_num
        except csv.Error:
            if delimiter != "\t":
                raise FileError(f'{path}:{at + 1}: a " opens a field and does not end it') from None
            fields, length = lines[at].split(delimiter), 1  # typed by hand, with no quoting
        fields = [_GUARDED.sub("", " ".join(field.split())) for field in fields]
        if any(fields) and not fields[0].startswith("#"):
            yield at + 1, fields
        at += length
