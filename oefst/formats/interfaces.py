"""A format's module offers one or more of a `READER`, a `WRITER` and a `STORED_READER`."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from oefst.text.tagged import Candidate, Tagged
from oefst.text.tokeniser import Tokeniser
from oefst.text.tokens import Sentence


@dataclass(frozen=True)
class OutputOptions:
    """The output options say in what format, and how fully, tagged text is written."""

    format_name: str = "conllu"
    keep_all: bool = False
    details: bool = False
    """Whether CoNLL-U that was read gets the tags, source and confidence too."""
    features: frozenset[str] = frozenset()
    """The features that the grammar assigns. CoNLL-U that was read keeps any others."""
    word_classes: frozenset[str] | None = None
    """The parts of speech that the grammar covers. A treebank's word of another stays as it is."""

    def readings(self, tagged: Tagged) -> Sequence[tuple[Candidate, float]]:
        """Return the readings to write, with their probabilities: all, or only the chosen one."""
        return tagged.ranked() if self.keep_all else [(tagged.reading, tagged.confidence)]


@dataclass(frozen=True)
class OpenDocument:
    """An open document is what a reader is given: a text, its name and a tokeniser."""

    name: str
    texts: Iterator[str]
    """The text in pieces, as it arrives."""
    tokeniser: Tokeniser
    is_told: bool = False
    """Whether the user named its format."""

    def decoded(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        """Decode the editions' codes in each sentence, for a format that cuts its own tokens."""
        decoder = self.tokeniser.decoder()
        for sentence in sentences:
            sentence.tokens = list(map(decoder.token, sentence.tokens))
            yield sentence


@dataclass(frozen=True)
class Reader:
    """A reader turns a document of one format into sentences, and says how to recognise one."""

    read: Callable[[OpenDocument], Iterator[Sentence]]
    """The function that yields the sentences. It raises FileError."""
    suffixes: tuple[str, ...] = ()
    start: re.Pattern[str] | None = None
    """A pattern for the start of a file, which identifies the format under another suffix."""
    unpack: Callable[[Iterator[bytes], str], Iterator[str]] | None = None
    """The function that gets the text of a binary format from the bytes and the file's name."""
    signature: bytes = b""
    """The bytes that stand near the start of an archive of this format."""


@dataclass(frozen=True)
class Writer:
    """A writer turns tagged sentences into the text of one format."""

    suffix: str
    sentence: Callable[[str, Sentence, Sequence[Tagged], OutputOptions], str]
    """The function that formats a sentence. Its first argument is the document's name."""
    header: str = ""
    """The text that an output file starts with."""
    start: Callable[[str, Sentence], str] = lambda name, first: ""
    end: Callable[[Sentence], str] = lambda last: ""
    """The functions that give the text before and after each input's sentences."""


class StoredSentence(NamedTuple):
    """A stored sentence comes from a file that is tagged already, and is as it stands there."""

    words: list[str]
    """The words, each as its form, lemma, UPOS, tags and features, parted by tabs."""
    id: str
    ref: Callable[[int], str]
    """The function that gives the reference of the word at an index."""
    document: str = ""
    file: str = ""
    """The name of the text, where the tagged file gives it."""


class StoredReader(NamedTuple):
    """A stored reader reads a tagged file for searching, with little work for each word."""

    start: re.Pattern[str]
    """A pattern that identifies such a file by its start."""
    read: Callable[[Iterable[str], str], Iterator[StoredSentence]]
    """The function that reads the lines, given the file's name. It raises FileError."""
