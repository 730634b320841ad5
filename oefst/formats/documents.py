"""This module finds the documents of a corpus, detects their formats, and reads them."""

import io
import os
import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from pathlib import Path
from typing import cast

from oefst.errors import FileError
from oefst.files.decoding import STANDARD_INPUT, decode_chunks, opened, read_chunks
from oefst.files.kinds import ZIP, refuse_textual
from oefst.formats.catalogue import PLAIN_TEXT, READERS, WORD
from oefst.formats.conllu import rename
from oefst.formats.interfaces import OpenDocument
from oefst.text.tokeniser import Tokeniser
from oefst.text.tokens import Sentence

_HIDDEN = (".", "~$")  # the second is Word's lock on a file that is open


@dataclass(frozen=True)
class Document:
    """A document is one file of a corpus, or the standard input.

    >>> from pathlib import Path
    >>> oefst.Document(Path("poems", "wanderer.txt"), Path("wanderer.txt")).relative.stem
    'wanderer'
    """

    path: Path
    relative: Path
    """The file's place in the folder in which it was found, or its bare name."""
    id: str = field(default="", compare=False)
    """The name that tells the document from the others that were found with it."""

    @property
    def name(self) -> str:
        return "<stdin>" if self.path == STANDARD_INPUT else str(self.path)

    @property
    def is_pipe(self) -> bool:
        """Whether the document is a pipe or a terminal, whose next line may be long in coming."""
        if self.path == STANDARD_INPUT:
            return sys.stdin is not None and not sys.stdin.buffer.seekable()
        return self.path.is_fifo() or self.path.is_char_device()


def _as_id(path: Path) -> str:
    return re.sub(r"\s", "_", path.as_posix().replace("/", "."))


def _with_ids(documents: Sequence[Document]) -> list[Document]:
    """Give each document an id: its bare name if unique, or else with its folder and suffix."""
    ids = [_as_id(document.relative.with_suffix("")) for document in documents]
    counts, taken = Counter(ids), set(ids)
    for at, document in enumerate(documents):
        if counts[ids[at]] > 1:
            longer = _as_id(Path(document.path.absolute().parent.name, document.path.name))
            ids[at] = f"{longer}.{at + 1}" if longer in taken else longer
            taken.add(ids[at])
    return [replace(document, id=id_) for document, id_ in zip(documents, ids, strict=True)]


def find_documents(paths: Iterable[str | os.PathLike[str]]) -> list[Document]:
    """Return the files named, and all but the hidden files under the folders named, in order."""
    documents = []
    for path in map(Path, paths):
        if path == STANDARD_INPUT or not path.is_dir():
            documents.append(Document(path, Path("stdin" if path == STANDARD_INPUT else path.name)))
            continue
        inside = sorted(file.relative_to(path) for file in path.rglob("*") if not file.is_dir())
        visible = [file for file in inside if not any(p.startswith(_HIDDEN) for p in file.parts)]
        if not visible:
            raise FileError(f"{path}: no files in this folder")
        documents += [Document(path / file, file) for file in visible]
    return _with_ids(documents)


def _read_bytes(document: Document) -> Iterator[bytes]:
    is_file = document.path != STANDARD_INPUT
    if not is_file and sys.stdin is None:
        raise FileError("<stdin>: closed; name a file")
    with opened(document.path) if is_file else nullcontext(sys.stdin.buffer) as stream:
        yield from read_chunks(cast(io.BufferedIOBase, stream), document.name)


def read_document(document: Document, encoding: str | None) -> Iterator[str]:
    """Return a document's text in pieces, as it arrives."""
    return decode_chunks(_read_bytes(document), document.name, encoding)


def spooled(document: Document, folder: Path) -> Document:
    """Return a document that can be read twice, saving a pipe's content in `folder` if need be."""
    if document.path != STANDARD_INPUT and not document.is_pipe:
        return document
    with (path := folder / document.relative.name).open("wb") as file:
        file.writelines(_read_bytes(document))
    return replace(document, path=path)


def _first_text(texts: Iterator[str]) -> str:
    """Consume and join pieces of text, up to the first that is not blank."""
    start = ""
    for text in texts:
        start += text
        if start.strip():
            break
    return start


def _archive_format(start: bytes, document: Document) -> str | None:
    """Return the format of a file that is not text, by its first bytes or else its suffix."""
    packed = {name: reader for name, reader in READERS.items() if reader.unpack}
    is_zip, suffix = start.startswith(ZIP), document.path.suffix.lower()
    for name, reader in packed.items():
        if is_zip and reader.signature and reader.signature in start[:100]:
            return name
    by_suffix = (name for name, reader in packed.items() if suffix in reader.suffixes)
    return next(by_suffix, WORD if is_zip else None)


def _text_format(start: str, document: Document) -> str:
    """Return the format of a text file, by its suffix or else its start."""
    suffix = document.path.suffix.lower()
    refuse_textual(start, suffix, document.name)
    by_start = [
        name for name, reader in READERS.items() if reader.start and reader.start.match(start)
    ]
    by_suffix = [name for name, reader in READERS.items() if suffix in reader.suffixes]
    # XHTML is often saved as .xml.
    is_page = by_start[:1] == ["html"] and re.search(r"(?i)<html\b", start[:2000])
    return "html" if is_page else [*by_suffix, *by_start, PLAIN_TEXT][0]


@dataclass(frozen=True)
class DocumentReader:
    """A document reader reads documents of any format, and keeps their sentence ids distinct."""

    tokeniser: Tokeniser
    format_name: str | None = None
    """The input format. By default it is detected from each file's name and its start."""
    encoding: str | None = None
    given_ids: set[str] = field(default_factory=set, init=False, compare=False)
    """The sentence ids that the documents read so far came with, or were renamed to."""

    def _sentences(self, document: Document) -> Iterator[Sentence]:
        """Detect a document's format, unless one was named, and return its sentences."""
        rest = _read_bytes(document)
        first = list(islice(rest, 1))
        chunks = chain(first, rest)
        name = self.format_name or _archive_format(b"".join(first), document)
        if unpack := name in READERS and READERS[name].unpack:
            texts = unpack(chunks, document.name)
        else:
            texts = decode_chunks(chunks, document.name, self.encoding)
        if not name:
            start = _first_text(texts)
            name, texts = _text_format(start, document), chain([start], texts)
        source = OpenDocument(document.name, texts, self.tokeniser, bool(self.format_name))
        return READERS.get(name, READERS[PLAIN_TEXT]).read(source)

    def read(self, document: Document, shares_output: bool = False) -> Iterator[Sentence]:
        """Yield a document's sentences. FileError may be raised after some of them.

        A sentence gets a new id if it has none, or one that an earlier document had. A treebank's
        own lines are changed only if it `shares_output` with other documents.
        """
        stem = document.id or _as_id(document.relative.with_suffix(""))
        opens = stem  # only the first sentence that has tokens opens the document
        ids = set()
        for number, sentence in enumerate(self._sentences(document), 1):
            may_change = shares_output or not sentence.rows
            if sentence.id in self.given_ids and may_change:
                rename(sentence, f"{stem}-{sentence.id}")
            ids.add(sentence.id or None)
            sentence.id = sentence.id or f"{stem}-{number}"
            if sentence.tokens:
                sentence.opens = opens if may_change else ""
                opens = ""
            yield sentence
        self.given_ids.update(filter(None, ids))

    def words(self, documents: Iterable[Document]) -> Iterator[str]:
        """Yield the running words as they are looked up, but for foreign and damaged ones."""
        for document in documents:
            for sentence in self.read(document):
                intact = (t for t in sentence.tokens if not t.is_foreign and not t.notes.is_damaged)
                words = (self.tokeniser.spelt_out(token.decoded) for token in intact)
                yield from (word for word in words if any(map(str.isalpha, word)))
