"""This module splits the pinned sources into the sentences that labels point to.

They are split here, and not by oefst's tokeniser, so that no change to that moves a label.
"""

import re
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from build.sources import bosworth_toller, corpora, quotations

_TOKEN = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)*|\S")
_FULL_STOPS = (".", "!", "?")
_LONG_SENTENCE = 30  # tokens, after which a semicolon or a colon ends a sentence too
_POEMS_NEVER_LABELLED = ("A3.5", "A32.1", "A32.2")  # Juliana is measured, and Cædmon an example


def is_word(token: str) -> bool:
    """Tell whether a token takes a label, as all but punctuation and digits do."""
    return token[0].isalpha() or token == "&"


@dataclass(frozen=True)
class SourceSentence:
    """A source sentence is a sentence of a pinned text, with the id that labels point to."""

    id: str
    part: str
    """Its part of the corpus: `verse`, `aelfric`, `quotations` or `treebanks`."""
    work: str
    """The poem, or a quotation's genre."""
    tokens: tuple[str, ...]

    @property
    def words(self) -> list[str]:
        """The tokens that take labels."""
        return list(filter(is_word, self.tokens))

    @property
    def checksum(self) -> str:
        """Eight hexadecimal digits that change if its words do."""
        return f"{zlib.crc32(' '.join(self.words).encode()):08x}"


def numbered(sentences: Iterable[SourceSentence]) -> Iterator[SourceSentence]:
    """Add `.2`, `.3` and so on to the ids of sentences that start in the same place."""
    seen = Counter[str]()
    for sentence in sentences:
        seen[sentence.id] += 1
        suffix = f".{seen[sentence.id]}" if seen[sentence.id] > 1 else ""
        yield SourceSentence(sentence.id + suffix, sentence.part, sentence.work, sentence.tokens)


def _split_sentences(lines: Iterable[str], part: str, work: str) -> Iterator[SourceSentence]:
    """Yield the sentences of a work, each named for the line in which it starts."""
    tokens: list[str] = []
    start, has_ended = 0, False
    for number, line in enumerate(lines, 1):
        for token in _TOKEN.findall(line):
            if has_ended and is_word(token):
                yield SourceSentence(f"{work}:{start}", part, work, tuple(tokens))
                tokens, has_ended = [], False
            if not tokens:
                start = number
            tokens.append(token)
            has_ended |= token in _FULL_STOPS or (token in ";:" and len(tokens) > _LONG_SENTENCE)
    if tokens:
        yield SourceSentence(f"{work}:{start}", part, work, tuple(tokens))


def _sentences(folder: Path) -> Iterator[SourceSentence]:
    for poem, lines in corpora.poems(folder):
        if poem not in _POEMS_NEVER_LABELLED:
            yield from _split_sentences(lines, "verse", poem)
    yield from _split_sentences(corpora.prose_lines(folder), "aelfric", "aelfric")
    for line, genre, text in quotations.of_open_prose(bosworth_toller.read_lines()):
        yield SourceSentence(f"BT:{line}", "quotations", genre, tuple(_TOKEN.findall(text)))


def read_sentences(folder: Path) -> dict[str, SourceSentence]:
    """Return every sentence that may be labelled, by its id and in the order of its source."""
    return {sentence.id: sentence for sentence in numbered(_sentences(folder))}
