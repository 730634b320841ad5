"""Tagged sentences, one after another, of a text or of files and folders."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from oefst.tagger.tagger import Tagger
from oefst.text.tagged import Tagged
from oefst.text.tokens import Sentence


@dataclass(frozen=True)
class Files:
    """Files and folders, with the options for reading them."""

    paths: Iterable[str | os.PathLike[str]]
    input_format: str | None = None
    encoding: str | None = None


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


def passages(text: Text, tagger: Tagger) -> Iterator[Passage]:
    if isinstance(text, str):
        for sentence, words in tagger.tag_sentences(tagger.tokeniser.sentences([text])):
            yield Passage("", sentence, words)
        return
    files = as_files(text)
    for document, sentence, words in tagger.tag_files(
        files.paths, files.input_format, files.encoding
    ):
        yield Passage(document.name, sentence, words)
