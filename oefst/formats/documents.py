"""The documents of a corpus: finding them, telling their formats, and reading them."""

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
    path: Path
    relative: Path
    """Its place in the folder in which it was found, or its bare name."""
    id: str = field(default="", compare=False)
    """What tells it from the others that were found with it."""

    @property
    def name(self) -> str:
        return "<stdin>" if self.path == STANDARD_INPUT else str(self.path)

    @property
    def is_pipe(self) -> bool:
        """Or a terminal: anything whose next line may be long in coming."""
        if self.path == STANDARD_INPUT:
            return sys.stdin is not None and not sys.stdin.buffer.seekable()
        return self.path.is_fifo() or self.path.is_char_device()


def _as_id(path: Path) -> str:
    return re.sub(r"\s", "_", path.as_posix().replace("/", "."))


def _with_ids(documents: Sequence[Document]) -> list[Document]:
    """Each has its bare name if that is enough, or else its folder's and its suffix too."""
    ids = [_as_id(document.relative.with_suffix("")) for document in documents]
    counts, taken = Counter(ids), set(ids)
    for at, document in enumerate(documents):
        if counts[ids[at]] > 1:
            longer = _as_id(Path(document.path.absolute().parent.name, document.path.name))
            ids[at] = f"{longer}.{at + 1}" if longer in taken else longer
            taken.add(ids[at])
    return [replace(document, id=own) for document, own in zip(documents, ids, strict=True)]


def find_documents(paths: Iterable[str | os.PathLike[str]]) -> list[Document]:
    """The files named, and all but the hidden files under the folders named, in order."""
    documents = []
    for path in map(Path, paths):
        if path == STANDARD_INPUT or not path.is_dir():
            documents.append(Document(path, Path("stdin" if path == STANDARD_INPUT else path.name)))
            continue
        inside = sorted(file.relative_to(path) for file in path.rglob("*") if not file.is_dir())
        found = [file for file in inside if not any(p.startswith(_HIDDEN) for p in file.parts)]
        if not found:
            raise FileError(f"{path}: no files in this folder")
        documents += [Document(path / file, file) for file in found]
    return _with_ids(documents)


def _chunks(document: Document) -> Iterator[bytes]:
    is_file = document.path != STANDARD_INPUT
    if not is_file and sys.stdin is None:
        raise FileError("<stdin>: closed; name a file")
    with opened(document.path) if is_file else nullcontext(sys.stdin.buffer) as stream:
        yield from read_chunks(cast(io.BufferedIOBase, stream), document.name)


def read_document(document: Document, encoding: str | None) -> Iterator[str]:
    """Its text, in pieces as it arrives."""
    return decode_chunks(_chunks(document), document.name, encoding)


def spooled(document: Document, folder: Path) -> Document:
    """One that can be read twice. What comes through a pipe is kept in the `folder`."""
    if document.path != STANDARD_INPUT and not document.is_pipe:
        return document
    with (path := folder / document.relative.name).open("wb") as file:
        file.writelines(_chunks(document))
    return replace(document, path=path)


def _first_text(texts: Iterator[str]) -> str:
    start = ""
    for text in texts:
        start += text
        if start.strip():
            break
    return start


def _archive_format(start: bytes, document: Document) -> str | None:
    """Return the format of a file that is not text, by its first bytes or else its suffix."""
    packed, is_zip = {n: own for n, own in READERS.items() if own.unpack}, start.startswith(ZIP)
    signed = [n for n, x in packed.items() if is_zip and x.signature and x.signature in start[:100]]
    named = [n for n, own in packed.items() if document.path.suffix.lower() in own.suffixes]
    return [*signed, *named, WORD if is_zip else None][0]


def _told_format(start: str, document: Document) -> str:
    suffix = document.path.suffix.lower()
    refuse_textual(start, suffix, document.name)
    by_start = [name for name, own in READERS.items() if own.start and own.start.match(start)]
    by_suffix = [name for name, own in READERS.items() if suffix in own.suffixes]
    # XHTML is often saved as .xml.
    is_page = by_start[:1] == ["html"] and re.search(r"(?i)<html\b", start[:2000])
    return "html" if is_page else [*by_suffix, *by_start, PLAIN_TEXT][0]


@dataclass(frozen=True)
class DocumentReader:
    tokeniser: Tokeniser
    format_name: str | None = None
    """By default it is told from each file's name and its start."""
    encoding: str | None = None
    given_ids: set[str] = field(default_factory=set, init=False, compare=False)

    def _sentences(self, document: Document) -> Iterator[Sentence]:
        rest, name = _chunks(document), self.format_name
        first = list(islice(rest, 1))
        chunks, name = chain(first, rest), name or _archive_format(b"".join(first), document)
        if unpack := name in READERS and READERS[name].unpack:
            texts = unpack(chunks, document.name)
        else:
            texts = decode_chunks(chunks, document.name, self.encoding)
        if not name:
            start = _first_text(texts)
            name, texts = _told_format(start, document), chain([start], texts)
        source = OpenDocument(document.name, texts, self.tokeniser, bool(self.format_name))
        return READERS.get(name, READERS[PLAIN_TEXT]).read(source)

    def read(self, document: Document, shares_output: bool = False) -> Iterator[Sentence]:
        """Raises FileError, perhaps after some sentences.

        A sentence gets a new id if it has none, or one that an earlier document had. A treebank's
        own lines are changed only if it `shares_output` with other documents.
        """
        stem = opens = document.id or _as_id(document.relative.with_suffix(""))
        given = set()
        for number, sentence in enumerate(self._sentences(document), 1):
            may_change = shares_output or not sentence.rows
            if sentence.id in self.given_ids and may_change:
                rename(sentence, f"{stem}-{sentence.id}")
            given.add(sentence.id or None)
            sentence.id = sentence.id or f"{stem}-{number}"
            if sentence.tokens:
                sentence.opens, opens = opens * may_change, ""
            yield sentence
        self.given_ids.update(filter(None, given))

    def words(self, documents: Iterable[Document]) -> Iterator[str]:
        """The running words, as they are looked up."""
        for document in documents:
            for sentence in self.read(document):
                whole = (t for t in sentence.tokens if not t.is_foreign and not t.notes.is_damaged)
                words = (self.tokeniser.spelt_out(token.decoded) for token in whole)
                yield from (word for word in words if any(map(str.isalpha, word)))
