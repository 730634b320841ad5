"""This module yields the tagged sentences of a text, or of files and folders."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from oefst.corpus.tally import Tally
from oefst.corpus.watch import Watch
from oefst.formats import conllu
from oefst.formats.documents import DocumentReader, find_documents
from oefst.formats.interfaces import OpenDocument
from oefst.tagger.tagged_text import Passage as Passage
from oefst.tagger.tagged_text import as_list, check_items, tag_string, warn_of_file_name
from oefst.tagger.tagger import Tagger

_WANTED = "a text as a string, or a Path or a list of them"


@dataclass(frozen=True)
class Files:
    """This class names files and folders, with the options for reading them.

    >>> from pathlib import Path
    >>> _ = Path("story.txt").write_text("mid stānum", "utf-16")
    >>> [x.lemma for x in oefst.gloss(oefst.Files(["story.txt"], encoding="utf-16")).entries]
    ['mid', 'stān']
    """

    paths: Iterable[str | os.PathLike[str]]
    input_format: str | None = None
    encoding: str | None = None
    watch: Watch | None = field(default=None, repr=False, compare=False)


Text = str | os.PathLike[str] | Iterable[os.PathLike[str]] | Files
"""A string is the text itself. A path names a file or a folder."""


def as_files(text: os.PathLike[str] | Iterable[os.PathLike[str]] | Files) -> Files:
    """Return the files that an argument names. Raises ArgumentError."""
    if isinstance(text, Files):
        return text
    paths = [text] if isinstance(text, os.PathLike) else as_list(text, _WANTED)
    check_items([path for path in paths if not isinstance(path, str)], os.PathLike, _WANTED)
    return Files(paths)


def passages_of_conllu(text: str, name: str, tagger: Tagger) -> Iterator[Passage]:
    source = OpenDocument(name, iter([text]), tagger.tokeniser)
    for sentence, words in tagger.tag_sentences(conllu.READER.read(source)):
        yield Passage(name, sentence, words)


def passages(text: Text, tagger: Tagger) -> Iterator[Passage]:
    """Yield each tagged sentence of a text or of files, and report on files to their watch."""
    if isinstance(text, str):
        warn_of_file_name(text)
        yield from tag_string(text, tagger)
        return
    files = as_files(text)
    reader = DocumentReader(tagger.tokeniser, files.input_format, files.encoding)
    documents, watch = find_documents(files.paths), files.watch or Watch()
    watch.start(len(documents), tagger, documents)
    for document in documents:
        for sentence, words in tagger.tag_sentences(reader.read(document, len(documents) > 1)):
            tally = Tally()
            tally.count(words)
            watch.count(tally)
            yield Passage(document.name, sentence, words)
        watch.end(document.name)
