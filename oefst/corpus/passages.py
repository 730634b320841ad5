"""Tagged sentences, one after another, of a text or of files and folders."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from oefst.corpus.tally import Tally
from oefst.corpus.watch import Watch
from oefst.formats import conllu
from oefst.formats.documents import DocumentReader, find_documents
from oefst.formats.interfaces import Source
from oefst.tagger.tagger import Tagger
from oefst.text.tagged import Tagged
from oefst.text.tokens import Sentence


@dataclass(frozen=True)
class Files:
    """Files and folders, with the options for reading them."""

    paths: Iterable[str | os.PathLike[str]]
    input_format: str | None = None
    encoding: str | None = None
    watch: Watch | None = field(default=None, repr=False, compare=False)


Text = str | os.PathLike[str] | Iterable[os.PathLike[str]] | Files
"""A string is the text itself. A path names a file or a folder."""


class Passage(NamedTuple):
    file: str
    sentence: Sentence
    words: list[Tagged]

    def gaps(self) -> list[str]:
        """What follows each token. A sentence from a format without a layout ends its line."""
        gaps = [word.token.after for word in self.words]
        if gaps and not self.sentence.has_layout:
            gaps[-1] = "\n"
        return gaps


def as_files(text: os.PathLike[str] | Iterable[os.PathLike[str]] | Files) -> Files:
    return (
        text
        if isinstance(text, Files)
        else Files([text] if isinstance(text, os.PathLike) else list(text))
    )


def passages_of_conllu(text: str, name: str, tagger: Tagger) -> Iterator[Passage]:
    source = Source(name, iter([text]), tagger.tokeniser)
    for sentence, words in tagger.tag_sentences(conllu.READER.read(source)):
        yield Passage(name, sentence, words)


def passages(text: Text, tagger: Tagger) -> Iterator[Passage]:
    if isinstance(text, str):
        for sentence, words in tagger.tag_sentences(tagger.tokeniser.sentences([text])):
            yield Passage("", sentence, words)
        return
    files = as_files(text)
    reader = DocumentReader(tagger.tokeniser, files.input_format, files.encoding)
    documents, watch = find_documents(files.paths), files.watch or Watch()
    watch.start(len(documents), tagger)
    for document in documents:
        for sentence, words in tagger.tag_sentences(reader.read(document, len(documents) > 1)):
            (tally := Tally()).count(words)
            watch.count(tally)
            yield Passage(document.name, sentence, words)
        watch.end(document.name)
