"""This module breaks a text into the lines that a handout prints."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise

from oefst.glossary.numbering import CAESURA, LONGEST_LINE, UNNUMBERED
from oefst.glossary.tokens import GlossedToken

_NUMBER_STEP = 5  # editions of verse number every fifth line


@dataclass
class Line:
    """A line is one of verse or of print, or a sentence if the text is numbered by sentences."""

    tokens: list[GlossedToken] = field(default_factory=list)
    number: str = ""
    """The line's number, which is empty if it is that of the line before."""
    margin: str = ""
    """The text beside the line: its number, but in verse only every fifth."""
    is_half_line: bool = False
    starts_paragraph: bool = False

    def gap_after(self, token: GlossedToken) -> str:
        """Return what is printed after one of its tokens: nothing, a space or a caesura."""
        return "" if token is self.tokens[-1] else token.gap

    def __str__(self) -> str:
        return "".join(token.text + self.gap_after(token) for token in self.tokens)


def _is_implied(before: str, number: str) -> bool:
    """Tell whether a reader can count from one line to the next, and so needs no number there."""
    is_count = all(x.isascii() and x.isdigit() and len(x) < 10 for x in (before, number))
    return is_count and int(number) == int(before) + 1 and int(number) % _NUMBER_STEP != 0


def lines_of(tokens: Iterable[GlossedToken]) -> list[Line]:
    """Break a text at its line breaks, and wherever its references change."""
    lines, gap, ref = list[Line](), "\n", None
    for token in tokens:
        if "\n" in gap or token.ref != ref:
            is_new = token.ref != ref and not token.ref.startswith(UNNUMBERED)
            lines.append(Line(number=token.ref if is_new else ""))
            lines[-1].is_half_line = gap.startswith("\n") and gap.endswith(CAESURA)
            lines[-1].starts_paragraph = gap.startswith("\n\n")
        lines[-1].tokens.append(token)
        gap, ref = token.gap, token.ref
    ends = [line.tokens[-1] for line in lines[:-1]]
    has_sentences = any("\n" not in x.gap and not x.tagged.is_word for x in ends)
    is_prose = has_sentences or any(len(str(line)) > LONGEST_LINE for line in lines)
    for end, line in zip(ends, lines[1:], strict=True):
        line.starts_paragraph |= has_sentences and "\n" in end.gap
    for before, line in pairwise([Line(number="0"), *(line for line in lines if line.number)]):
        if is_prose or not _is_implied(before.number, line.number):
            line.margin = line.number
    return lines
