"""What the module of a format offers: a `READER`, a `WRITER`, or both."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from oefst.text.tagged import Candidate, Tagged
from oefst.text.tokeniser import Tokeniser
from oefst.text.tokens import Sentence


@dataclass(frozen=True)
class OutputOptions:
    format_name: str = "conllu"
    keep_all: bool = False
    details: bool = False
    """Whether CoNLL-U that was read gets the tags, source and confidence too."""

    def readings(self, tagged: Tagged) -> Sequence[tuple[Candidate, float]]:
        return tagged.ranked() if self.keep_all else [(tagged.reading, tagged.confidence)]


@dataclass(frozen=True)
class Reader:
    read: Callable[[Iterator[str], str, Tokeniser], Iterator[Sentence]]
    """Given the text in pieces and the file's name, yields the sentences. Raises FileError."""
    suffixes: tuple[str, ...] = ()
    start: re.Pattern[str] | None = None
    """What gives away a file of this format that has another suffix."""


@dataclass(frozen=True)
class Writer:
    suffix: str
    sentence: Callable[[str, Sentence, Sequence[Tagged], OutputOptions], str]
    header: str = ""
    """What an output file starts with."""
    start: Callable[[str, Sentence], str] = lambda name, first: ""
    end: Callable[[Sentence], str] = lambda last: ""
    """What goes around each input's sentences."""
