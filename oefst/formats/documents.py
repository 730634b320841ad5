"""The documents of a corpus: finding them, telling their formats, and reading them."""

import io
import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import cast

from oefst.errors import FileError
from oefst.files.decoding import STANDARD_INPUT, opened, read_text
from oefst.formats.catalogue import PLAIN_TEXT, READERS
from oefst.text.tokeniser import Tokeniser
from oefst.text.tokens import Sentence


@dataclass(frozen=True)
class Document:
    path: Path
    relative: Path
    """Its place in the folder in which it was found, or its bare name."""

    @property
    def name(self) -> str:
        return "<stdin>" if self.path == STANDARD_INPUT else str(self.path)

    @property
    def is_pipe(self) -> bool:
        """Or a terminal: anything whose next line may be long in coming."""
        if self.path == STANDARD_INPUT:
            return sys.stdin is not None and not sys.stdin.buffer.seekable()
        return self.path.is_fifo() or self.path.is_char_device()


def find_documents(paths: Iterable[str | os.PathLike[str]]) -> list[Document]:
    """The files named, and all but the hidden files under the folders named, in order."""
    documents = []
    for path in map(Path, paths):
        if path == STANDARD_INPUT or not path.is_dir():
            documents.append(Document(path, Path("stdin" if path == STANDARD_INPUT else path.name)))
            continue
        inside = sorted(file.relative_to(path) for file in path.rglob("*") if not file.is_dir())
        found = [file for file in inside if not any(part.startswith(".") for part in file.parts)]
        if not found:
            raise FileError(f"{path}: no files in this folder")
        documents += [Document(path / file, file) for file in found]
    return documents


def read_document(document: Document, encoding: str | None) -> Iterator[str]:
    """Its text, in pieces as it arrives."""
    is_file = document.path != STANDARD_INPUT
    if not is_file and sys.stdin is None:
        raise FileError("<stdin>: closed; name a file")
    with opened(document.path) if is_file else nullcontext(sys.stdin.buffer) as stream:
        yield from read_text(cast(io.BufferedIOBase, stream), document.name, encoding)


def _sniffed(texts: Iterator[str]) -> tuple[str, Iterator[str]]:
    start = ""
    for text in texts:
        start += text
        if start.strip():
            break
    fitting = (name for name, own in READERS.items() if own.start and own.start.match(start))
    return next(fitting, PLAIN_TEXT), chain([start], texts)


@dataclass(frozen=True)
class DocumentReader:
    tokeniser: Tokeniser
    format_name: str | None = None
    """By default it is told from each file's name and its start."""
    encoding: str | None = None

    def _sentences(self, texts: Iterator[str], document: Document) -> Iterator[Sentence]:
        suffix = document.path.suffix.lower()
        by_suffix = (name for name, own in READERS.items() if suffix in own.suffixes)
        format_name = self.format_name or next(by_suffix, None)
        if format_name is None:
            format_name, texts = _sniffed(texts)
        reader = READERS.get(format_name, READERS[PLAIN_TEXT])
        return reader.read(texts, document.name, self.tokeniser)

    def read(self, document: Document) -> Iterator[Sentence]:
        """Raises FileError, perhaps after some sentences. A sentence without an id gets one."""
        stem = re.sub(r"\s", "_", document.relative.with_suffix("").as_posix().replace("/", "."))
        for number, sentence in enumerate(
            self._sentences(read_document(document, self.encoding), document), 1
        ):
            sentence.id = sentence.id or f"{stem}-{number}"
            yield sentence

    def words(self, documents: Iterable[Document]) -> Iterator[str]:
        """The running words, as they are looked up."""
        for document in documents:
            for sentence in self.read(document):
                words = (
                    self.tokeniser.spelt_out(t.form) for t in sentence.tokens if not t.is_foreign
                )
                yield from (word for word in words if any(map(str.isalpha, word)))
