"""Where tagged documents go: standard output, one file, or a folder that mirrors the input."""

import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import groupby
from pathlib import Path
from typing import BinaryIO

from oefst.batch import Piece
from oefst.errors import FileError
from oefst.files import replacing
from oefst.formats.tagged import Writer
from oefst.text.corpus import STANDARD_INPUT, Document


def _identity(path: Path) -> object:
    """The same for two names of one file, through links too."""
    with suppress(OSError, ValueError):
        status = os.fstat(sys.stdin.fileno()) if path == STANDARD_INPUT else path.stat()
        return (status.st_dev, status.st_ino) if path == STANDARD_INPUT or path.is_file() else None
    return None


def check_outputs(outputs: Iterable[Path], inputs: Iterable[Path]) -> None:
    """Raise FileError if an output would replace an input or another output."""
    read = set(filter(None, map(_identity, inputs)))
    written: set[Path] = set()
    for path in outputs:
        if _identity(path) in read:
            raise FileError(
                f"{path}: this is an input, and will not be written over; choose another output"
            )
        if path.resolve() in written:
            raise FileError(
                f"{path}: two outputs would have this name; rename an input, or write one file"
            )
        written.add(path.resolve())


def mirrored(documents: Sequence[Document], folder: Path, suffix: str) -> dict[Document, Path]:
    """Each document's output. Names that differ only in their suffixes keep those too."""
    plain = [document.relative.with_suffix(suffix) for document in documents]
    clashes = len(set(plain)) < len(plain)
    return {
        document: folder
        / (document.relative.with_name(document.relative.name + suffix) if clashes else name)
        for document, name in zip(documents, plain, strict=True)
    }


def _encoded(text: str) -> bytes:
    return text.encode("utf-8", "backslashreplace")  # a file's name may be in any encoding


def write_stream(
    pieces: Iterable[Piece], file: BinaryIO, writer: Writer, rewinds: bool
) -> Iterator[Piece]:
    """Write all into one file. If it `rewinds`, nothing is left in it of a document that failed."""
    file.write(_encoded(writer.header))
    start = 0
    for piece in pieces:
        if rewinds and piece.is_first:
            start = file.tell()
        file.write(_encoded(piece.text))
        if rewinds and piece.error:
            file.truncate(file.seek(start))
        elif piece.document.path == STANDARD_INPUT:
            file.flush()  # a program at the other end may be waiting
        yield piece


def write_folder(
    pieces: Iterable[Piece], outputs: dict[Document, Path], writer: Writer
) -> Iterator[Piece]:
    """Write each document into its own file. One that fails leaves no file, or the old one."""
    for document, own in groupby(pieces, key=lambda piece: piece.document):
        failed = None
        try:
            with replacing(outputs[document]) as file:
                for piece in write_stream(own, file, writer, rewinds=False):
                    if piece.error:
                        raise piece.error
                    yield piece
        except FileError as error:
            failed = Piece(document, [], is_last=True, error=error)
        if failed:
            yield failed
