"""What generation returns."""

from dataclasses import dataclass
from typing import NamedTuple

from oefst.lookup.lexemes import Lexeme


@dataclass(frozen=True)
class Form:
    """One form in one cell of a paradigm."""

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


class Cell(NamedTuple):
    symbols: tuple[str, ...]
    form: Form
