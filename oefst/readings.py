"""The values that lookup returns."""

from dataclasses import dataclass, field

from oefst.lookup.lexemes import Lexeme


@dataclass(frozen=True)
class Analysis:
    """One reading of a word."""

    lemma: str
    tags: str
    upos: str
    feats: dict[str, str] = field(hash=False)
    weight: float
    """Lower is likelier. Weights compare among the readings of one word."""
    source: str
    """`lexicon` for a standard form, `variant` for another spelling."""
    lexeme: Lexeme

    @property
    def gloss(self) -> str:
        return self.lexeme.gloss

    def __str__(self) -> str:
        return self.lemma + self.tags


@dataclass(frozen=True)
class Form:
    """One form in one cell of a paradigm."""

    form: str
    lemma: str
    tags: str
    weight: float
    """0 for the usual form of its cell, more for the others."""
    lexeme: Lexeme

    def __str__(self) -> str:
        return self.form
