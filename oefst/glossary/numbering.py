"""This module gives each word the number of its line or sentence, by which a glossary cites it."""

import re
from collections.abc import Iterable, Iterator, Sequence

from oefst.corpus.passages import Passage
from oefst.errors import OptionError
from oefst.text.tokens import legible, spacing

NUMBERINGS = ("line", "sentence")
UNNUMBERED = "l. "
"""The prefix of the reference of a line that a numbered edition leaves without a number."""
LONGEST_LINE = 120
"""A line with more letters than this is a paragraph of prose."""
CAESURA = "\t"

_WIDE_SPACE = re.compile(r"[\t\u2001\u2003]|\s{3}")
_DEEPEST_MARGIN = 12  # in characters; a deeper indent marks a half-line


def normalised_gap(gap: str) -> str:
    """Return what follows a token as nothing, a space, a caesura, or one or two line breaks.

    A caesura after the breaks sets off a half-line.
    """
    first, *later = spacing(gap).split("\n")
    if later:
        # An indent is mostly room for the numbers, so only a deep one counts.
        is_half_line = len(later[-1]) > _DEEPEST_MARGIN or later[-1] == CAESURA * 2
        return "\n" * min(len(later), 2) + CAESURA * 2 * is_half_line
    return CAESURA if _WIDE_SPACE.search(first) else " " * bool(first)


def _has_paragraphs(passages: Sequence[Passage]) -> bool:
    pieces = (
        legible(word.token) + normalised_gap(gap)
        for passage in passages
        for word, gap in zip(passage.words, passage.gaps(), strict=True)
    )
    return any(len(line) > LONGEST_LINE for line in "".join(pieces).split("\n"))


def _by_line(passages: Sequence[Passage], keeps_references: bool) -> Iterator[Passage]:
    """Yield the passages with each word's line as its reference, counting on across files."""
    all_words = (word for passage in passages for word in passage.words)
    prefix = UNNUMBERED if keeps_references and any(x.token.ref for x in all_words) else ""
    line, file = 1, passages[0].file if passages else ""
    is_line_end = True
    for passage in passages:
        if passage.file != file and not is_line_end:
            line += 1
        words, file = [], passage.file
        for word, gap in zip(passage.words, passage.gaps(), strict=True):
            ref = word.token.ref if keeps_references and word.token.ref else f"{prefix}{line}"
            words.append(word._replace(token=word.token.changed(ref=ref)))
            is_line_end = "\n" in gap
            line += word.form.count("\n") + is_line_end
        yield passage._replace(words=words)


def _by_sentence(passages: Sequence[Passage], joins_lines: bool) -> Iterator[Passage]:
    """Yield the passages with the number of each word's sentence as its reference."""
    for number, passage in enumerate(passages, 1):
        words = []
        for word in passage.words:
            token = word.token.changed(ref=str(number))
            if joins_lines and not passage.sentence.rows and normalised_gap(token.after) == "\n":
                token = token.changed(after=" ")
            words.append(word._replace(token=token))
        yield passage._replace(words=words)


def numbered(passages: Iterable[Passage], number_by: str | None = None) -> list[Passage]:
    """Return the passages with a reference for every word.

    Unless `number_by` says otherwise, an edition's own numbers stand, paragraphs are numbered by
    sentence, and any other text by line. Blank lines are not counted.
    """
    if number_by not in (None, *NUMBERINGS):
        raise OptionError(f"a text is numbered by line or by sentence, not by {number_by!s:.40}")
    passages = [passage for passage in passages if passage.words]
    has_numbers = any(word.token.ref for passage in passages for word in passage.words)
    has_paragraphs = _has_paragraphs(passages)
    if number_by == "sentence" or (has_paragraphs and not has_numbers and not number_by):
        return list(_by_sentence(passages, joins_lines=not has_paragraphs))
    return list(_by_line(passages, keeps_references=not number_by))
