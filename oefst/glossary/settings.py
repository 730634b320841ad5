"""This module holds what a teacher decides about a handout, beyond the reading of each word."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

from oefst.errors import OptionError

GLOSS_PLACES = ("beside", "beneath", "none")
DEFAULT_TITLE = "Glossary"


@dataclass(frozen=True)
class Layout:
    """A layout says how a handout prints its text and its glosses."""

    glosses: str = "beside"
    """Where the glosses of a line stand: one of `GLOSS_PLACES`."""
    known: int = 0
    """How many of the language's commonest words get no gloss at their lines."""
    hide_doubts: bool = False
    """Whether the marks on unchecked doubtful words are left out."""
    dots: bool = False
    """Whether headwords have dots on their palatals."""
    mark_text: bool = False
    """Whether the text is printed with macrons, and with any dots."""

    def __post_init__(self) -> None:
        if self.glosses not in GLOSS_PLACES:
            places = ", ".join(GLOSS_PLACES)
            raise OptionError(f"glosses must be one of {places}, not {self.glosses!s:.40}")
        if self.known < 0:
            raise OptionError(f"the number of known words cannot be {self.known}")


@dataclass(frozen=True)
class EntryEdit:
    """An edit is a teacher's change to an entry, which holds wherever its word stands."""

    gloss: str = ""
    left_out: bool | None = None
    """Whether the entry is left out. With None, `omit_common` decides."""


@dataclass(frozen=True)
class Settings:
    """The settings hold everything about a handout that belongs to no one place in its text."""

    title: str = DEFAULT_TITLE
    omit_common: int = 0
    layout: Layout = Layout()
    edits: Mapping[str, EntryEdit] = field(default_factory=dict)
    """The edits, by the name of each entry's lexeme."""

    def changed(self, **changes: Any) -> "Settings":
        """Return these settings with some changed, the layout's too. None changes nothing."""
        given = {name: value for name, value in changes.items() if value is not None}
        of_layout = {x.name: given.pop(x.name) for x in fields(Layout) if x.name in given}
        return replace(self, layout=replace(self.layout, **of_layout), **given)
