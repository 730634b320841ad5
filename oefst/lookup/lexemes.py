"""What the dictionary says of each lemma, stored beside the transducer."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from oefst.errors import TransducerError


@dataclass(frozen=True)
class Lexeme:
    """A lemma of one word class (and, for a noun, one gender)."""

    lemma: str
    tags: str = ""
    """The tags that all of its forms start with."""
    homograph: int = 0
    """Tells apart lemmas of one spelling and word class; 0 if there is only one."""
    id: int | None = None
    """The number of its entry in the dictionary."""
    gloss: str = ""
    model: str = ""
    """The word after which its paradigm is named."""
    basis: str = ""
    """What decided its paradigm."""
    wright: tuple[int, ...] = ()
    """The sections of Wright's grammar that mention it."""
    prior: float = 0.0
    """Its rarity, as a weight: 0 for the commonest words."""
    upos: str = ""
    """Its UD part of speech, where its word class does not settle that."""


def _encode(lexeme: Lexeme) -> bytes:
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
    )
    return "\t".join(" ".join(column.split()) for column in columns).encode() + b"\n"


def _decode(line: bytes) -> Lexeme:
    lemma, tags, homograph, id_, gloss, model, basis, wright, prior, upos = line.decode().split(
        "\t"
    )
    number = int(id_) if id_ else None
    sections = tuple(map(int, wright.split()))
    return Lexeme(
        lemma, tags, int(homograph or 0), number, gloss, model, basis, sections, float(prior), upos
    )


class LexemeTable:
    """Sorted lines of text, searched in place so that loading parses none of them."""

    def __init__(self, lines: bytes, damaged: str = "the lexemes are damaged") -> None:
        """`damaged` is the message for a line that turns out not to parse."""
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

    def __iter__(self) -> Iterator[Lexeme]:
        return map(self._read, self._rows)

    @cached_property
    def has_priors(self) -> bool:
        return any(lexeme.prior for lexeme in self)

    @cached_property
    def _rows(self) -> list[bytes]:
        return self.lines.split(b"\n")[:-1]

    def named(self, lemma: str) -> list[Lexeme]:
        rows, name = self._rows, lemma.encode(errors="replace")
        start = bisect_left(rows, name + b"\t")
        return list(map(self._read, rows[start : bisect_left(rows, name + b"\n", start)]))
