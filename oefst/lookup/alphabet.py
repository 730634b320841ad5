"""This module says which spellings count as the same word, and how well one fits another."""

import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from oefst.lookup.kernel.vowels import Nucleus, Vowels
from oefst.lookup.schema import Strings, faults
from oefst.lookup.tuning import EarlySpelling, VowelCosts


class CodeTable(NamedTuple):
    """`[codes.NAME]` gives the letters for which some editions have codes."""

    letters: Mapping[str, str] = {}
    only_if_words: bool = False


@dataclass(frozen=True)
class Alphabet:
    """An alphabet holds the settings of a grammar's `alphabet.toml`, and levels spellings by them.

    Without that file, only letter case and normal form are levelled.
    """

    vowels: str = ""
    length_marks: str = ""
    ignored: str = ""
    boundaries: str = ""
    joiners: str = "-\u2010\u2011"
    order: str = ""
    keyboard: str = ""
    same: dict[str, str] = field(default_factory=dict)
    alike: dict[str, str] = field(default_factory=dict)
    abbreviations: dict[str, str] = field(default_factory=dict)
    early: EarlySpelling = field(default_factory=EarlySpelling)
    language: str = ""
    code: str = ""
    prefixes: Strings = ()
    codes: Mapping[str, CodeTable] = field(default_factory=dict)
    vowel_costs: VowelCosts = field(default_factory=VowelCosts)

    @cached_property
    def _same_table(self) -> dict[int, str | None]:
        return str.maketrans({**dict.fromkeys(self.ignored), **self.same})

    @cached_property
    def _alike_table(self) -> dict[int, str | None]:
        letters = {spelling: key for spelling, key in self.alike.items() if len(spelling) == 1}
        return str.maketrans({**dict.fromkeys(self.length_marks), **letters})

    @cached_property
    def digraphs(self) -> frozenset[str]:
        """The pairs of letters that are read as their first letter alone."""
        return frozenset(spelling for spelling in self.alike if len(spelling) == 2)

    @cached_property
    def _openers(self) -> frozenset[str]:
        return frozenset(digraph[0] for digraph in self.digraphs)

    @cached_property
    def fit(self) -> Vowels:
        """The scorer of how well the vowels of a word fit those of a form."""
        return Vowels(self._levelled, self.vowels, self.length_marks, self.vowel_costs)

    def _levelled(self, text: str) -> str:
        return unicodedata.normalize("NFD", text.lower()).translate(self._same_table)

    def letter_keys(self, text: str) -> str:
        """Return the key of each letter of `text`, with no regard to its neighbours."""
        return self._levelled(text).translate(self._alike_table)

    def continue_key(self, letters: str, opener: str) -> tuple[str, str]:
        """Return the key of the next `letter_keys` of a word, and the opener that they leave.

        An opener is the last letter read, if it may start a digraph, and otherwise "".
        """
        key = ""
        for letter in letters:
            if opener and opener + letter in self.digraphs:
                opener = ""
            else:
                key += letter
                opener = letter if letter in self._openers else ""
        return key, opener

    def without_boundaries(self, text: str) -> str:
        return text.translate(dict.fromkeys(map(ord, self.boundaries)))

    def plain(self, text: str) -> str:
        """Return `text` in small letters of their usual shapes, with its length marks."""
        return unicodedata.normalize("NFC", self._levelled(text))

    def key(self, text: str) -> str:
        """Return the string that all spellings which match `text` have in common."""
        key = self.letter_keys(text)
        for digraph in self.digraphs:
            key = key.replace(digraph, digraph[0])
        return key

    def nuclei(self, text: str) -> list[Nucleus]:
        """Return the runs of vowels in a word."""
        return self.fit.nuclei(text)

    def __getstate__(self) -> dict[str, object]:
        return {name: getattr(self, name) for name in self.__annotations__}  # without the caches

    def sort_key(self, text: str) -> tuple[list[int], str]:
        """Return a key that sorts by `order`, then other letters. Marks and case count last."""
        letters = (char for char in self._levelled(text) if char.isalnum())
        order = self.order
        return [order.index(c) if c in order else len(order) + ord(c) for c in letters], text

    def marks_length(self, text: str) -> bool:
        return any(nucleus.is_long for nucleus in self.nuclei(text))

    def has_editors_mark(self, text: str) -> bool:
        """Tell whether the text has the first of the length marks.

        Editors use that mark, and use it throughout. Scribes do neither.
        """
        marks = self.length_marks
        return bool(marks) and marks[0] in unicodedata.normalize("NFD", text)


def alphabet_faults(table: Any) -> Iterator[tuple[str, str]]:
    """Yield each key of an `alphabet.toml` whose value does not fit, with the cause."""
    yield from faults(table, Alphabet)
    for letter in table.get("same", ()):
        if len(letter) != 1:
            yield letter, f"{letter} is not one letter"
    for spelling, key in table.get("alike", {}).items():
        if len(spelling) != 1 and (len(spelling) != 2 or spelling[0] != key):
            yield spelling, f"{spelling} must be one letter, or two read as the first"
