"""What the module of a format offers: a `READER`, a `WRITER` and a `STORED_READER`, or some."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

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
class OpenDocument:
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
    read: Callable[[OpenDocument], Iterator[Sentence]]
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


class StoredSentence(NamedTuple):
    """A sentence of a file that is tagged already, as it stands there."""

    words: list[str]
    """Each has its form, lemma, UPOS, tags and features, parted by tabs."""
    id: str
    ref: Callable[[int], str]
    """It gives the reference of the word at an index."""
    document: str = ""
    file: str = ""
    """The name of the text, where the tagged file gives it."""


class StoredReader(NamedTuple):
    """Reads a tagged file of a format for searching, with little work for each word."""

    start: re.Pattern[str]
    """What gives away such a file."""
    read: Callable[[Iterable[str], str], Iterator[StoredSentence]]
    """It takes the lines and the file's name, and raises FileError."""
