"""Tichý's word list, which gives a headword its number, its word class and Wright's sections."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from build import spelling

# The list's flag columns, in its order. A word with several flags takes the first of ours.
_FLAGS = (
    *("N", "Pron", "A", "V", "participle", "Adv", "Prep", "Conj", "Interj", "Num"),
    *("weak", "strong", "contracted", "preterite-present", "anomalous", "uncertain verb"),
    *("Masc", "Fem", "Neut", "uncertain gender"),
)
_WORD_CLASSES = ("Num", "Pron", "N", "A", "V", "Adv", "Prep", "Conj", "Interj")
_LISTED_CLASSES = {
    "noun": "N",
    "adjective": "A",
    "verb": "V",
    "adverb": "Adv",
    "preposition": "Prep",
    "conjunction": "Conj",
    "interjection": "Interj",
}


@dataclass(frozen=True)
class Row:
    id: int
    headword: str
    wright: tuple[int, ...]
    flags: frozenset[str]

    @property
    def word_classes(self) -> list[str]:
        return [name for name in _WORD_CLASSES if name in self.flags]

    @property
    def genders(self) -> list[str]:
        return [name for name in ("Masc", "Fem", "Neut") if name in self.flags]


def _row(number: str, headword: str, sections: str, flags: Iterable[str]) -> Row:
    wright = sorted({int(section) for section in sections.split(";") if section.isdigit()})
    headword = spelling.standard(headword.replace(" ", "-"))
    flags = frozenset(flags)
    if "participle" in flags or (
        "V" in flags and not headword.endswith(spelling.INFINITIVE_ENDINGS)
    ):
        flags = flags - {"V"} | {"A", "participle"}
    return Row(int(number), headword, tuple(wright), flags)


def read_word_list(lines: Iterable[str]) -> Iterator[Row]:
    for line in lines:
        number, headword, sections, *values = line.split("\t")
        flags = (name for name, value in zip(_FLAGS, values, strict=False) if value == "1")
        yield _row(number, headword, sections, flags)


def read_listed_words(lines: Iterable[str]) -> Iterator[Row]:
    """The headwords in his table of irregular forms, which the word list mostly leaves out."""
    rows = (line.split("\t") for line in lines)
    listed = ((row[0], row[1], row[8], row[11].strip()) for row in rows)
    for number, headword, sections, word_class in dict.fromkeys(listed):
        if word_class in _LISTED_CLASSES and number.isdigit():
            yield _row(number, headword.lower(), sections, [_LISTED_CLASSES[word_class]])
