"""The lines of a text as a handout shows them, and the numbers by which a glossary cites them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from oefst.corpus.passages import Passage
from oefst.text.tagged import Tagged
from oefst.text.tokens import legible, spacing

_DEEPEST_MARGIN = 12
_UNNUMBERED = "l. "


@dataclass
class Line:
    number: str = ""
    """Empty where it is that of the line before."""
    indent: str = ""
    words: list[tuple[Tagged, str]] = field(default_factory=list)
    """Each with the space that follows it."""

    def __str__(self) -> str:
        return (self.indent + "".join(legible(w.token) + gap for w, gap in self.words)).rstrip()


def with_references(passages: Iterable[Passage]) -> Iterator[Passage]:
    """A word in a line that the edition does not number gets that line's place in the text."""
    passages = list(passages)
    has_numbers = any(word.token.ref for passage in passages for word in passage.words)
    file, line = None, 0
    for passage in passages:
        if passage.file != file:
            file, line = passage.file, 1 + passage.sentence.before.count("\n")
        words = []
        for word, gap in zip(passage.words, passage.gaps(), strict=True):
            ref = word.token.ref or f"{_UNNUMBERED * has_numbers}{line}"
            words.append(word._replace(token=word.token.changed(ref=ref)))
            line += word.form.count("\n") + gap.count("\n")
        yield passage._replace(words=words)


def lines_of(passages: Sequence[Passage]) -> list[Line]:
    lines, last = [Line()], ""
    for passage in passages:
        for word, gap in zip(passage.words, passage.gaps(), strict=True):
            if not lines[-1].words and word.token.ref != last:
                last = word.token.ref
                lines[-1].number = "" if last.startswith(_UNNUMBERED) else last
            first, *rest = spacing(gap).split("\n")
            lines[-1].words.append((word, first))
            # An indent is mostly room for the numbers; a deep one sets off a half-line.
            lines += [Line(indent=indent * (len(indent) > _DEEPEST_MARGIN)) for indent in rest]
    while lines and not lines[-1].words:
        lines.pop()
    return lines
