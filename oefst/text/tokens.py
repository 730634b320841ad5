"""This module defines the tokens and sentences that every reader gives."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

from oefst.text.apparatus import IN_WORD

# A text without punctuation is cut into sentences of this many tokens.
LONGEST_SENTENCE = 250

LACUNA = "\ufffc"
"""This character stands for letters that are lost."""

_MARKUP = re.compile(rf"(?<=\w)(?:{IN_WORD}){{1,3}}(?=\w)")
_LINE_BREAK = re.compile(r"[ \t\xa0]*(?:[\[(]?\d+[\])]?[ \t]*)?\n[ \t\xa0]*(?:[\[(]?\d+\S?\s+)?")


class Given(NamedTuple):
    """This is the annotation with which a token came. A field that is empty says nothing."""

    lemma: str = ""
    upos: str = ""
    tags: str = ""
    features: str = ""
    gloss: str = ""
    homograph: int = 0
    is_checked: bool = False
    holds: bool = False
    """Whether the tagger must keep the annotation."""


class Notes(NamedTuple):
    """Notes hold what a reader knows of a token beyond its form and place. Most need none."""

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
    """A token is a word or a mark at its place in a text.

    >>> token = oefst.tag("He cw+a+d")[1].token
    >>> token.form, token.decoded, token.start
    ('cw+a+d', 'cwæð', 3)
    """

    form: str
    """The token as the text has it."""
    start: int
    end: int
    """The offsets of the token, in characters."""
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
        """The form in proper letters: cwæð, where the text has `cw+a+d`."""
        return self.form

    @property
    def spelling(self) -> str:
        """The form that is looked up, which ends in `LACUNA` if the token is damaged."""
        return self.form

    @property
    def held(self) -> Given | None:
        """The annotation that the tagger must keep, if there is any."""
        return None

    @property
    def surface(self) -> str | None:
        """The form of a multiword token such as nis on its first word, and "" on the others."""
        return None

    def noted(self, **notes: Any) -> "Token":
        """Return a copy with some of its notes, or its `surface`, replaced."""
        token = _NotedToken(*self)
        token._surface = notes.pop("surface", self.surface)
        token._notes = self.notes._replace(**notes)
        return token

    def changed(self, **fields: Any) -> "Token":
        """Return a copy with some fields replaced. Unlike `_replace`, it keeps the notes."""
        token = Token(*self)._replace(**fields)
        if self.notes is _NO_NOTES:
            return token
        return token.noted(surface=self.surface, **self.notes._asdict())


class _NotedToken(Token):
    """This token has notes. They cannot be one of its fields, since programs unpack a token."""

    _notes = _NO_NOTES
    _surface: str | None = None

    @property
    def surface(self) -> str | None:
        return self._surface

    @property
    def notes(self) -> Notes:
        return self._notes

    @property
    def decoded(self) -> str:
        return self.notes.decoded or self.notes.bare or self.form

    @property
    def spelling(self) -> str:
        return self.decoded + LACUNA * self.notes.is_damaged

    @property
    def held(self) -> Given | None:
        given = self._notes.given
        return given if given and given.holds else None


class Slot(NamedTuple):
    """A slot says where a token's annotation goes in a piece of TEI, in bytes."""

    token: int
    start: int
    end: int
    part: str | None
    """None if the span is a start tag. Else it is text to wrap: "" whole, or I, M or F in part."""
    prefix: str = ""
    """What TEI's elements start with there, such as `tei:`."""


@dataclass
class Sentence:
    """A sentence is a list of tokens, with what a writer needs to restore their source.

    >>> tokens = [oefst.Token("Hē", 0, 2, line=1), oefst.Token("sæt", 3, 6, line=1)]
    >>> oefst.Sentence(tokens).text
    'Hē sæt'
    """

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
    """Return a form on one line, without the markup inside it.

    A word may be hyphenated across two lines, and the dots of a lacuna may stand apart.
    """
    if form.isalpha():
        return form
    if not any(map(str.isalnum, form)):
        return "".join(form.split()) or form
    return _MARKUP.sub("", _LINE_BREAK.sub("", form)).replace("\t", " ")


def printed(token: Token) -> str:
    """Return a token's form as the text has it, on one line."""
    if (surface := token.surface) is not None:
        return surface
    return on_one_line(token.notes.bare or token.form)


def legible(token: Token) -> str:
    """Return a token's form in proper letters, on one line."""
    return on_one_line(token.decoded) if token.surface is None else token.surface


def spacing(gap: str) -> str:
    """Return the white space of what stands between two tokens, without the line numbers."""
    if not gap.strip():
        return gap
    lines = re.sub(r"&(?:nbsp|e[mn]sp|#160|#x[aA]0);", " ", gap).split("\n")
    space = "\n".join(re.sub(r"\s*\S+\s*", "", line) for line in lines)
    # A soft hyphen, an invisible character or a superscript leaves no space behind.
    return space or (" " if gap[0] < "\xad" else "")
