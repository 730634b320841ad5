"""Which spellings count as the same word, and how well one of them fits another."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple

# What a reading loses, in the units of its weight, when the word as given...
_MARK_ON_SHORT_VOWEL = 8.0  # has a length mark where the form has none
_MARK_WITHHELD = 3.0  # lacks a length mark, though it has one elsewhere
_UNMARKED = 0.2  # has no length marks at all, as most manuscripts have none
_OTHER_VOWEL = 1.0  # has another of the vowels that are read alike
_OTHER_MARKED_VOWEL = 3.0  # does so in a vowel whose length an editor has marked
_NO_CAPITAL = 2.0  # starts with a small letter where the form has a capital


class Nucleus(NamedTuple):
    """A run of vowels. Editors differ on which letter of a diphthong takes the mark."""

    letters: str
    long: bool


@dataclass(frozen=True)
class Alphabet:
    """A grammar's `alphabet.toml`. With none, only letter case and normal form are levelled."""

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
    def _nucleus(self) -> re.Pattern[str]:
        letters = re.escape(self.vowels + self.length_marks)
        return re.compile(f"[{letters}]+" if letters else "(?!)")

    def _levelled(self, text: str) -> str:
        return unicodedata.normalize("NFD", text.lower()).translate(self._same_table)

    def letter_keys(self, text: str) -> str:
        """The key of each letter of `text`, with no regard to its neighbours."""
        return self._levelled(text).translate(self._alike_table)

    def continue_key(self, letters: str, opener: str) -> tuple[str, str]:
        """The key of the next `letter_keys` of a word, and the opener that they leave.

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
        """`text` in small letters of their usual shapes, with its length marks."""
        return unicodedata.normalize("NFC", self._levelled(text))

    def key(self, text: str) -> str:
        """The string that all spellings which match `text` have in common."""
        key = self.letter_keys(text)
        for digraph in self.digraphs:
            key = key.replace(digraph, digraph[0])
        return key

    @cached_property
    def nuclei(self) -> Callable[[str], list[Nucleus]]:
        """The runs of vowels in a word."""
        return lru_cache(2**12)(self._nuclei)

    def __getstate__(self) -> dict[str, object]:
        return asdict(self)  # without the caches

    def _nuclei(self, text: str) -> list[Nucleus]:
        runs = self._nucleus.findall(self._levelled(text))
        bare = ["".join(char for char in run if char not in self.length_marks) for run in runs]
        return [Nucleus(letters, letters != run) for letters, run in zip(bare, runs, strict=True)]

    def sort_key(self, text: str) -> tuple[list[int], str]:
        """By the letters of `order`, and any others after them. Marks and case count last."""
        letters = (char for char in self._levelled(text) if char.isalnum())
        return [
            self.order.index(c) if c in self.order else len(self.order) + ord(c) for c in letters
        ], text

    def marks_length(self, text: str) -> bool:
        return any(nucleus.long for nucleus in self.nuclei(text))

    def has_editors_mark(self, text: str) -> bool:
        """Editors use the first of the length marks, and use it throughout. Scribes do neither."""
        return bool(self.length_marks) and self.length_marks[0] in unicodedata.normalize(
            "NFD", text
        )

    def withheld(self, given: str, form: str) -> float:
        """What `misfit` leaves out for a word without length marks, in a text that has them."""
        long = 0 if self.marks_length(given) else sum(x.long for x in self.nuclei(form))
        return long * (_MARK_WITHHELD - _UNMARKED)

    def misfit(self, given: str, form: str) -> float:
        """The cost of reading the word `given` as `form`, which has the same key."""
        if given == form:
            return 0.0
        cost = _NO_CAPITAL if form[:1].isupper() and not given[:1].isupper() else 0.0
        nuclei = self.nuclei(given)
        unmarked = _MARK_WITHHELD if any(nucleus.long for nucleus in nuclei) else _UNMARKED
        for seen, expected in zip(nuclei, self.nuclei(form), strict=False):
            if seen.letters != expected.letters:
                cost += _OTHER_MARKED_VOWEL if seen.long else _OTHER_VOWEL
            if seen.long != expected.long:
                cost += _MARK_ON_SHORT_VOWEL if seen.long else unmarked
        return cost
