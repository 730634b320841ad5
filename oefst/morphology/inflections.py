"""This module names a word's declension or conjugation, and picks out its principal parts."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from oefst.lookup.lexemes import Lexeme
from oefst.lookup.tagset import Tagset, tags_in


class Inflection(NamedTuple):
    """An inflection says how a word inflects, as a dictionary would."""

    name: str = ""
    """Its declension or conjugation, such as `strong III`."""
    parts: tuple[str, ...] = ()
    """A verb's principal parts, from the infinitive on."""

    def __str__(self) -> str:
        return f"{self.name}: {', '.join(self.parts)}" if self.parts else self.name


def inflecting_class(lexeme: Lexeme) -> str:
    """Return the tag of the word class whose paradigms it follows. A name's are a noun's."""
    return "".join(tags_in(lexeme.tags)[:1]).replace("+Prop", "+N")


def inflection_of(
    lexeme: Lexeme, forms: Callable[[str], Sequence[str]], tagset: Tagset
) -> Inflection:
    """Look a lexeme's model up in the grammar's `[classes]`, and fetch its principal parts.

    `forms` gives the forms of the cell that has some tags, the usual one first.
    """
    classes, word_class = tagset.settings.classes.items(), inflecting_class(lexeme)
    names = (name for name, row in classes if row[:1] == (word_class,) and lexeme.model in row)
    name, kinds = next(names, ""), tagset.settings.paradigm.principal_parts
    cells = next((tags for kind, tags in kinds.items() if name.startswith(kind)), ())
    # A participle is cited without the prefix that it may take.
    parts = tuple(
        min((form for form in spellings if spellings[0].endswith(form)), key=len)
        for spellings in map(forms, cells)
        if spellings
    )
    return Inflection(name, parts if len(parts) > 2 else ())
