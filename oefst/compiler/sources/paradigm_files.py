"""This module reads paradigm files: tables of whole paradigms, against which a grammar is tested.

A table starts with a lemma and its tags. An indented line gives the tags of the columns, and each
other line the tags of a row and then its cells. Commas part the forms of a cell, and `-` is none.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from oefst.compiler.sources.files import SourceFile
from oefst.errors import GrammarError, Place, Problem


@dataclass(frozen=True)
class Expectation:
    """An expectation lists the forms that a grammar should generate for one cell."""

    query: str
    """A lemma with all the tags of one cell."""
    forms: frozenset[str]
    place: Place


def read_expectations(source: SourceFile) -> Iterator[Expectation]:
    """Yield an expectation for each cell of a paradigm file. Raises GrammarError."""
    head, columns = "", [""]
    for number, line in enumerate(source.text.split("\n"), 1):
        place = Place(source.name, number)
        fields = re.sub(r",\s*", ",", line.partition("!")[0]).split()
        if not fields:
            continue
        if line[0].isspace():
            columns = fields
        elif not line.startswith("+"):
            head, columns = fields[0], [""]
        elif not head or len(fields) != len(columns) + 1:
            expected = f"expected tags and {len(columns)} cells"
            cause = expected if head else "a table starts with its lemma"
            raise GrammarError([Problem(place, cause)])
        else:
            for column, cell in zip(columns, fields[1:], strict=True):
                forms = frozenset(cell.split(",")) - {"-"}
                yield Expectation(head + fields[0] + column, forms, place)
