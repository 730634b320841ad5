"""Tokens and sentences, as every reader gives them."""

from dataclasses import dataclass, field
from typing import NamedTuple

# A text without punctuation is cut into sentences of this many tokens.
LONGEST_SENTENCE = 250


class Token(NamedTuple):
    form: str
    """As the text has it."""
    start: int
    end: int
    """Offsets in characters."""
    line: int
    after: str = " "
    """What stands between it and the next token: space, and any line number."""
    ref: str = ""
    """The number or id that the edition gives its line."""
    is_foreign: bool = False


class Slot(NamedTuple):
    """Where a token's annotation goes in a piece of TEI, in bytes."""

    token: int
    start: int
    end: int
    part: str | None
    """None if the span is a start tag. Else it is text to wrap: "" whole, or I, M or F in part."""


@dataclass
class Sentence:
    tokens: list[Token]
    id: str = ""
    before: str = ""
    """What stands before the first token of a text."""
    has_layout: bool = False
    """Whether its tokens' `after` is the text's own spacing, as in plain text."""
    rows: list[str] = field(default_factory=list)
    """Its lines, if it comes from CoNLL-U."""
    markup: bytes | None = None
    """Its piece of the document, if it comes from TEI. The pieces make up the whole."""
    slots: list[Slot] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(
            printed(token) + (" " if token.after else "") for token in self.tokens
        ).strip()


def printed(token: Token) -> str:
    """The form on one line, for a word may be hyphenated across two."""
    form = token.form
    return form if form.isprintable() else "".join(form.split("\n")).replace("\t", " ")
