"""This module stores what the dictionary says of each lemma, beside the transducer."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from sys import intern
from typing import Any, NamedTuple

from oefst.errors import TransducerError
from oefst.files.results import html_table


class Phrase(NamedTuple):
    """A phrase is a fixed group of words, with its meaning in English.

    >>> print(oefst.Phrase("fōn on", "begin"))
    fōn on ‘begin’
    """

    words: str
    meaning: str

    def __str__(self) -> str:
        return f"{self.words} ‘{self.meaning}’"


def read_phrases(text: str) -> tuple[Phrase, ...]:
    """Read a list such as `fōn tō rīce = come to the throne; fōn on = begin`.

    Raises ValueError if an item lacks its words or its meaning.
    """
    pairs = [[side.strip() for side in item.split("=")] for item in split_list(text)]
    if not all(len(pair) == 2 and all(pair) for pair in pairs):
        raise ValueError(text)
    return tuple(map(Phrase._make, pairs))


def split_list(text: str) -> tuple[str, ...]:
    """Return the items of a list that semicolons part."""
    return tuple(filter(None, map(str.strip, text.split(";")))) if text else ()


@dataclass(frozen=True)
class Lexeme:
    """A lexeme is a lemma of one word class (and, for a noun, one gender).

    >>> lexeme = oefst.analyse("stānum")[0].lexeme
    >>> lexeme.name, lexeme.short_gloss
    ('stān+N+Masc', 'stone')
    """

    lemma: str
    tags: str = ""
    """The tags that all of its forms start with."""
    homograph: int = 0
    """Its number among the lemmas of one spelling and word class; 0 if there is only one."""
    id: int | None = None
    """The number of its entry in the dictionary."""
    gloss: str = ""
    model: str = ""
    """The word after which its paradigm is named."""
    basis: str = ""
    """What decided its paradigm, if the lexicon does not simply state it."""
    wright: tuple[int, ...] = ()
    """The sections of Wright's grammar that mention it."""
    prior: float = 0.0
    """Its rarity, as a weight: 0 for the commonest words."""
    upos: str = ""
    """Its UD part of speech, where its word class does not settle that."""
    usual: tuple[str, ...] = ()
    """Forms that lead their cells, though its class puts others first."""
    former: tuple[str, ...] = field(default=(), compare=False)
    """Its names in earlier releases, each as a query: a lemma with its tags."""
    governs: tuple[str, ...] = field(default=(), compare=False)
    """The cases and constructions that it takes, such as `dat. (person) + gen. (thing)`."""
    phrases: tuple[Phrase, ...] = field(default=(), compare=False)
    """The fixed phrases in which a learner meets it."""
    register: str = field(default="", compare=False)
    """The kind of language to which it is confined, such as `poetic`."""
    dots: str = field(default="", compare=False)
    """Its lemma in small letters, with a dot on each palatal and `-` or `=` between members."""

    @property
    def name(self) -> str:
        """The query that picks it out, as its entry in the lexicon writes it."""
        return self.lemma + (f"+Hom{self.homograph}" if self.homograph else "") + self.tags

    @property
    def senses(self) -> tuple[str, ...]:
        """The senses that its gloss gives, commonest first."""
        return split_list(self.gloss)

    @property
    def short_gloss(self) -> str:
        """The first equivalent in its gloss, without any aside in brackets."""
        return re.split("[,;]", re.sub(r"\s*\([^()]*\)", "", self.gloss))[0]

    @property
    def usage(self) -> str:
        """What it governs and its register, in the words of a glossary."""
        government = f"with {'; '.join(self.governs)}" if self.governs else ""
        return ", ".join(filter(None, [government, self.register]))

    def __repr__(self) -> str:
        number = f"+Hom{self.homograph}" if self.homograph else ""
        gloss = f" {self.gloss!r}" if self.gloss else ""
        return f"<Lexeme {self.lemma}{self.tags}{number}{gloss}>"

    def to_dict(self) -> dict[str, Any]:
        fields = ("lemma", "tags", "homograph", "gloss", "id", "model", "prior")
        return {name: getattr(self, name) for name in fields} | self.usage_dict()

    def usage_dict(self) -> dict[str, Any]:
        """Return what it governs, its phrases and its register, as JSON would hold them."""
        phrases = [phrase._asdict() for phrase in self.phrases]
        return {"governs": list(self.governs), "phrases": phrases, "register": self.register}

    def _repr_html_(self) -> str:
        return html_table([self.to_dict()])


_COLUMNS = 16  # the first format has ten, and the second twelve
_FORMER_COLUMN = 11
_PAGE = 1024  # bytes; the table is indexed by pages, and not by lines, to save memory
_FORMER = "<"  # before each former name


def _encode(lexeme: Lexeme) -> bytes:
    """Return a lexeme's line of tab-separated columns, without the empty ones at its end."""
    columns = (
        lexeme.lemma,
        lexeme.tags,
        str(lexeme.homograph or ""),
        str(lexeme.id or ""),
        lexeme.gloss,
        lexeme.model,
        lexeme.basis,
        " ".join(map(str, lexeme.wright)),
        str(lexeme.prior),
        lexeme.upos,
        " ".join(lexeme.usual),
        "".join(f"{_FORMER}{name}" for name in lexeme.former),
        ";".join(lexeme.governs),
        ";".join(map("=".join, lexeme.phrases)),
        lexeme.register,
        lexeme.dots,
    )
    return "\t".join(" ".join(text.split()) for text in columns).rstrip("\t").encode() + b"\n"


def _decode(line: bytes) -> Lexeme:
    """Read a lexeme's line, from whose end the empty columns may be missing."""
    columns = line.decode().split("\t")
    columns += [""] * (_COLUMNS - len(columns))
    lemma, tags, homograph, id_, gloss, model, basis, wright, prior, upos, *later = columns
    usual, former, governs, phrases, register, dots = later
    return Lexeme(
        lemma,
        intern(tags),
        int(homograph or 0),
        int(id_) if id_ else None,
        gloss,
        intern(model),
        intern(basis),
        tuple(map(int, wright.split())),
        float(prior),
        upos,
        tuple(usual.split()),
        tuple(former.split(_FORMER)[1:]),
        split_list(governs),
        read_phrases(phrases) if phrases else (),
        register,
        dots,
    )


class LexemeTable:
    """The table keeps lexemes as sorted lines, searched in place so that loading parses none."""

    def __init__(self, lines: bytes, damaged: str = "the lexemes are damaged") -> None:
        """Wrap the lines. `damaged` is the message for one that turns out not to parse."""
        self.lines, self._damaged = lines, damaged
        if lines[-1:] not in b"\n":
            raise TransducerError(damaged)

    def _read(self, line: bytes) -> Lexeme:
        try:
            return _decode(line)
        except ValueError:
            raise TransducerError(self._damaged) from None

    @classmethod
    def of(cls, lexemes: Iterable[Lexeme]) -> "LexemeTable":
        return cls(b"".join(sorted(set(map(_encode, lexemes)))))

    def updated(self, lexemes: Iterable[Lexeme]) -> "LexemeTable":
        """Return a copy with these lexemes, in place of any of the same lemma, tags and number."""
        rows = list(self._rows)
        for row in (_encode(lexeme)[:-1] for lexeme in lexemes):
            name = b"\t".join(row.split(b"\t")[:3])
            rows[bisect_left(rows, name + b"\t") : bisect_left(rows, name + b"\n")] = [row]
        return LexemeTable(b"\n".join([*rows, b""]), self._damaged)

    def __iter__(self) -> Iterator[Lexeme]:
        return map(self._read, self._rows)

    @cached_property
    def has_priors(self) -> bool:
        return any(lexeme.prior for lexeme in self)

    @cached_property
    def _rows(self) -> list[bytes]:
        return self.lines.split(b"\n")[:-1]

    @cached_property
    def _pages(self) -> tuple[list[int], list[bytes]]:
        """Where each page of whole lines starts, and its first lemma with the tab after it."""
        starts, start = [], 0
        while start < len(self.lines):
            starts.append(start)
            start = self.lines.find(b"\n", start + _PAGE) + 1 or len(self.lines)
        return starts, [self.lines[at : self.lines.find(b"\t", at) + 1] for at in starts]

    def named(self, lemma: str) -> list[Lexeme]:
        """Return the lexemes that have this lemma, letter for letter."""
        (starts, firsts), name = self._pages, lemma.encode(errors="replace") + b"\t"
        first, after = max(bisect_left(firsts, name) - 1, 0), bisect_right(firsts, name)
        end = starts[after] if after < len(starts) else len(self.lines)
        rows = self.lines[starts[first] : end].split(b"\n") if starts else []
        return [self._read(row) for row in rows if row.startswith(name)]

    def mentioning(self, text: str) -> Iterator[Lexeme]:
        """Yield each lexeme that has `text` in its line, ignoring the case of ASCII letters."""
        wanted = text.encode(errors="replace").lower()
        small, end = self._lowercased, 0
        while end < len(small) and (at := small.find(wanted, end)) >= 0:
            start, end = small.rfind(b"\n", 0, at) + 1, small.index(b"\n", at) + 1
            yield self._read(self.lines[start : end - 1])

    @cached_property
    def _lowercased(self) -> bytes:
        return self.lines.lower()

    def formerly(self, lemma: str) -> Iterator[tuple[str, Lexeme]]:
        """Yield each former name that had this lemma, with the lexeme that it now stands for."""
        for row in self._renamed.get(lemma.encode(errors="replace"), ()):
            lexeme = self._read(row)
            yield from ((name, lexeme) for name in lexeme.former if name.startswith(f"{lemma}+"))

    def renamed(self) -> Iterator[tuple[str, Lexeme]]:
        """Yield every former name, with its lexeme."""
        for lemma in self._renamed:
            yield from self.formerly(lemma.decode(errors="replace"))

    @cached_property
    def _renamed(self) -> dict[bytes, list[bytes]]:
        """The rows of the lexemes that have former names, by the lemmas of those names."""
        rows: dict[bytes, list[bytes]] = {}
        mark = _FORMER.encode()
        for row in (row for row in self._rows if mark in row):
            names = b"".join(row.split(b"\t")[_FORMER_COLUMN:][:1]).split(mark)[1:]
            for lemma in {name.partition(b"+")[0] for name in names}:
                rows.setdefault(lemma, []).append(row)
        return rows
