"""Tokens and sentences, as every reader gives them."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

from oefst.text.apparatus import IN_WORD

# A text without punctuation is cut into sentences of this many tokens.
LONGEST_SENTENCE = 250

LACUNA = "\ufffc"
"""Stands for letters that are lost."""

_MARKUP = re.compile(rf"(?<=\w)(?:{IN_WORD}){{1,3}}(?=\w)")
_LINE_BREAK = re.compile(r"[ \t\xa0]*(?:[\[(]?\d+[\])]?[ \t]*)?\n[ \t\xa0]*(?:[\[(]?\d+\S?\s+)?")


class Given(NamedTuple):
    """The annotation with which a token came. A field that is empty says nothing."""

    lemma: str = ""
    upos: str = ""
    tags: str = ""
    features: str = ""
    gloss: str = ""
    homograph: int = 0
    is_checked: bool = False
    holds: bool = False
    """Whether the tagger must keep it."""


class Notes(NamedTuple):
    """What a reader knows of a token beyond its form and place. Most tokens need none."""

    decoded: str = ""
    """The form in proper letters, if the text has it in codes."""
    codes: tuple[str, ...] = ()
    """The names of those codes."""
    bare: str = ""
    """The form without the markup that stands inside it."""
    is_damaged: bool = False
    given: Given | None = None


_NO_NOTES = Notes()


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

    @property
    def notes(self) -> Notes:
        return _NO_NOTES

    @property
    def decoded(self) -> str:
        """In proper letters: cwæð, where the text has `cw+a+d`."""
        return self.form

    @property
    def spelling(self) -> str:
        """What is looked up."""
        return self.form

    @property
    def held(self) -> Given | None:
        """The reading that it must keep."""
        return None

    @property
    def surface(self) -> str | None:
        """In a multiword token such as nis, its form for the first word, and "" for the others."""
        return None

    def noted(self, **notes: Any) -> "Token":
        token = _NotedToken(*self)
        token.own_surface = notes.pop("surface", self.surface)
        token.own_notes = self.notes._replace(**notes)
        return token

    def changed(self, **fields: Any) -> "Token":
        """As `_replace`, which would lose the notes."""
        token = Token(*self)._replace(**fields)
        if self.notes is _NO_NOTES:
            return token
        return token.noted(surface=self.surface, **self.notes._asdict())


class _NotedToken(Token):
    """Programs unpack a token, so the notes cannot be one of its fields."""

    own_notes = _NO_NOTES
    own_surface: str | None = None

    @property
    def surface(self) -> str | None:
        return self.own_surface

    @property
    def notes(self) -> Notes:
        return self.own_notes

    @property
    def decoded(self) -> str:
        return self.notes.decoded or self.notes.bare or self.form

    @property
    def spelling(self) -> str:
        return self.decoded + LACUNA * self.notes.is_damaged

    @property
    def held(self) -> Given | None:
        given = self.own_notes.given
        return given if given and given.holds else None


class Slot(NamedTuple):
    """Where a token's annotation goes in a piece of TEI, in bytes."""

    token: int
    start: int
    end: int
    part: str | None
    """None if the span is a start tag. Else it is text to wrap: "" whole, or I, M or F in part."""
    prefix: str = ""
    """What TEI's elements start with there, such as `tei:`."""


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
    opens: str = ""
    """The id of the document of which it is the first sentence."""

    @property
    def text(self) -> str:
        pieces = [
            f"{token.form} "
            if token.after == " " and type(token) is Token and token.form.isalpha()
            else printed(token) + (" " if spacing(token.after) else "")
            for token in self.tokens
        ]
        return "".join(pieces).strip()


@lru_cache(2**10)
def on_one_line(form: str) -> str:
    """A word may be hyphenated across two lines, and the dots of a lacuna may stand apart.

    Markup inside the word is left out.
    """
    if form.isalpha():
        return form
    if not any(map(str.isalnum, form)):
        return "".join(form.split()) or form
    return _MARKUP.sub("", _LINE_BREAK.sub("", form)).replace("\t", " ")


def printed(token: Token) -> str:
    """The form as the text has it, on one line."""
    if (surface := token.surface) is not None:
        return surface
    return on_one_line(token.notes.bare or token.form)


def legible(token: Token) -> str:
    """The form in proper letters, on one line."""
    return on_one_line(token.decoded) if token.surface is None else token.surface


def spacing(gap: str) -> str:
    """The white space of what stands between two tokens, without the line numbers."""
    if not gap.strip():
        return gap
    lines = re.sub(r"&(?:nbsp|e[mn]sp|#160|#x[aA]0);", " ", gap).split("\n")
    return "\n".join(re.sub(r"\s*\S+\s*", "", line) for line in lines) or " " * (gap[0] < "\xad")
