"""This module reads the table of a user's lexicon."""

import re
from pathlib import Path
from typing import NamedTuple

from oefst.errors import GrammarError, Place, Problem, did_you_mean
from oefst.files.spreadsheets import read_rows

_COLUMNS = ("lemma", "like", "gloss", "class", "gender", "variants")
_COLUMN_ALIASES = {
    "headword": "lemma",
    "word": "lemma",
    "model": "like",
    "meaning": "gloss",
    "wordclass": "class",
    "pos": "class",
    "upos": "class",
    "partofspeech": "class",
    "variant": "variants",
}
_MAX_TITLE_ROWS = 3  # that may stand above the headings


class Row(NamedTuple):
    """A row is one word of the table, as the user wrote it."""

    place: Place
    lemma: str
    like: str
    gloss: str
    word_class: str
    gender: str
    variants: tuple[str, ...]


def _column(heading: str) -> str:
    name = re.sub(r"[\W_]", "", heading.lower())
    return _COLUMN_ALIASES.get(name, name)


def read_table(path: Path) -> list[Row]:
    """Read a table's rows, or raise a GrammarError that names each bad heading or row.

    With no headings, the columns are in their usual order. Columns of other names are notes.
    """
    lines, names = list(read_rows(path)), list(_COLUMNS)
    problems = []
    for index, (line, fields) in enumerate(lines[: _MAX_TITLE_ROWS + 1]):
        headings = list(map(_column, fields))
        # "word" is a lemma too, so one known heading is not enough.
        if "lemma" in map(str.lower, fields) or len(set(headings) & set(_COLUMNS)) > 1:
            names, lines = headings, lines[index + 1 :]
            absent = set(_COLUMNS) - set(names)
            causes = [f"two columns are {name}" for name in _COLUMNS if names.count(name) > 1]
            causes += [
                f"unknown column {heading}{hint}"
                for heading, name in zip(fields, names, strict=True)
                if name not in _COLUMNS and (hint := did_you_mean(name, absent))
            ]
            if "lemma" in absent and not causes:
                causes.append("no column is headed lemma")
            if causes:
                raise GrammarError(Problem(Place(str(path), line), cause) for cause in causes)
            break
    rows = []
    for line, fields in lines:
        place, cells = Place(str(path), line), dict(zip(names, fields, strict=False))
        if any(fields[len(names) :]):
            cause = f"this row has more than {len(names)} columns; quote a gloss that has commas"
            problems.append(Problem(place, cause))
        elif not cells.get("lemma"):
            problems.append(Problem(place, "this row has no lemma"))
        else:
            lemma, like, gloss, word_class, gender, variants = (cells.get(x, "") for x in _COLUMNS)
            spellings = tuple(re.findall(r"[^\s,;/]+", variants))
            rows.append(Row(place, lemma, like, gloss, word_class, gender, spellings))
    if problems:
        raise GrammarError(problems)
    return rows
