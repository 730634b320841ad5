"""This module defines what generation returns."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from oefst.files.results import html_table
from oefst.lookup.lexemes import Lexeme


@dataclass(frozen=True)
class Form:
    """A form is one spelling in one cell of a paradigm.

    >>> form = oefst.load().forms("stān+N+Pl+Dat")[0]
    >>> form.form, form.tags
    ('stānum', '+N+Masc+Pl+Dat')
    """

    form: str
    lemma: str
    tags: str
    weight: float
    """0 for the usual form of its cell, more for the others."""
    lexeme: Lexeme
    source: str = "lexicon"
    """`variant` for a spelling that is not standard, and `guess` if the lemma is unknown."""
    filters: tuple[str, ...] = ()

    def __str__(self) -> str:
        return self.form

    def __repr__(self) -> str:
        return f"<Form {self.form} {self.lemma}{self.tags}>"

    def to_dict(self) -> dict[str, Any]:
        fields = ("form", "lemma", "tags", "weight", "source")
        return {name: getattr(self, name) for name in fields} | {"filters": list(self.filters)}

    def _repr_html_(self) -> str:
        return html_table([self.to_dict()])


class Cell(NamedTuple):
    """A cell pairs a form with its tags as separate symbols."""

    symbols: tuple[str, ...]
    form: Form
