"""What the module of a format offers: a `READER`, a `WRITER`, or both."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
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
    features: frozenset[str] = frozenset()
    """The features that the grammar assigns. CoNLL-U that was read keeps any others."""
    word_classes: frozenset[str] | None = None
    """The parts of speech that the grammar covers. A treebank's word of another stays as it is."""

    def readings(self, tagged: Tagged) -> Sequence[tuple[Candidate, float]]:
        return tagged.ranked() if self.keep_all else [(tagged.reading, tagged.confidence)]


@dataclass(frozen=True)
class Source:
    """A document that is being read."""

    name: str
    texts: Iterator[str]
    """Its text in pieces, as it arrives."""
    tokeniser: Tokeniser
    is_told: bool = False
    """Whether the user named its format."""

    def decoded(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        """For a format that has cut its own tokens."""
        decoder = self.tokeniser.decoder()
        for sentence in sentences:
            sentence.tokens = list(map(decoder.token, sentence.tokens))
            yield sentence


@dataclass(frozen=True)
class Reader:
    read: Callable[[Source], Iterator[Sentence]]
    """Raises FileError."""
    suffixes: tuple[str, ...] = ()
    start: re.Pattern[str] | None = None
    """What gives away a file of this format that has another suffix."""
    unpack: Callable[[Iterator[bytes], str], Iterator[str]] | None = None
    """For a format that is not text: gives the text, from the bytes and the file's name."""
    signature: bytes = b""
    """What the first bytes of an archive of this format have in them."""


@dataclass(frozen=True)
class Writer:
    suffix: str
    sentence: Callable[[str, Sentence, Sequence[Tagged], OutputOptions], str]
    header: str = ""
    """What an output file starts with."""
    start: Callable[[str, Sentence], str] = lambda name, first: ""
    end: Callable[[Sentence], str] = lambda last: ""
    """What goes around each input's sentences."""
