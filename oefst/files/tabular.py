"""This module writes text in columns or records, for a terminal, a spreadsheet or a program."""

import json
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import zip_longest

_FORMULA_STARTS = ("=", "+", "-", "@")


def _width(text: str) -> int:
    return sum(not unicodedata.combining(char) for char in text)


def printable(text: str) -> str:
    """Replace each control character, which could break a line or a column, with a space."""
    if text.isprintable():
        return text
    return "".join(" " if unicodedata.category(c) in ("Cc", "Zl", "Zp") else c for c in text)


def align_columns(rows: Sequence[Sequence[str]]) -> list[str]:
    """Return a line for each row, padded into columns. A column that is all empty is left out."""
    widths = [max(map(_width, column)) for column in zip_longest(*rows, fillvalue="")]
    return [
        "".join(
            text + " " * (width - _width(text) + 2)
            for text, width in zip(row, widths, strict=False)
            if width
        ).rstrip()
        for row in rows
    ]


def _tsv_field(value: object) -> str:
    text = printable(str(value))
    if text.lstrip().startswith(_FORMULA_STARTS):
        text = f"'{text}"  # a spreadsheet then shows it, and does not run it
    return '"' + text.replace('"', '""') + '"' if text.startswith('"') else text


def tsv_line(values: Iterable[object]) -> str:
    """Join values with tabs, escaped so that a spreadsheet shows each as it is."""
    return "\t".join(map(_tsv_field, values))


def json_line(record: object) -> str:
    """Return a record as one line of JSON, with its line end."""
    # Some readers end a line at these three, which JSON leaves as they are.
    breaks = {code: f"\\u{code:04x}" for code in (0x85, 0x2028, 0x2029)}
    line = json.dumps(record, ensure_ascii=False)
    return (line if line.isprintable() else line.translate(breaks)) + "\n"
