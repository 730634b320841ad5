"""Tagged documents go to standard output, to one file, or to a folder that mirrors the input."""

import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import BinaryIO

from oefst.corpus.batch import Chunk
from oefst.errors import FileError, OptionError
from oefst.files.decoding import STANDARD_INPUT
from oefst.files.writing import check_outputs, replacing
from oefst.formats.catalogue import WRITERS
from oefst.formats.documents import Document, find_documents
from oefst.formats.interfaces import Writer


def _mirrored(documents: Sequence[Document], folder: Path, suffix: str) -> dict[Document, Path]:
    """Return each document's output path. If two names would clash, all keep their old suffixes."""
    names = [document.relative.with_suffix(suffix) for document in documents]
    if len(set(names)) < len(names):
        names = [x.relative.with_name(x.relative.name + suffix) for x in documents]
    return {document: folder / name for document, name in zip(documents, names, strict=True)}


@dataclass(frozen=True)
class Plan:
    """A plan says what is read, and where it goes: one `file`, a file each, or standard output."""

    documents: list[Document]
    file: Path | None
    mirror: dict[Document, Path] | None
    unknown: Path | None
    """The file for the list of the words that were not recognised."""

    @property
    def goes_to_stdout(self) -> bool:
        return self.file is None and self.mirror is None


def plan_outputs(
    inputs: Sequence[Path], output: str | None, format_name: str, unknown: Path | None
) -> Plan:
    """Decide where each document goes. Raises FileError if an output would replace an input."""
    documents, mirror = find_documents(inputs), None
    target = Path(output) if output and output != "-" else None
    folders = [path.resolve() for path in inputs if path.is_dir()]
    if target and (
        target.is_dir()
        or str(output).endswith(("/", os.sep))
        or (folders and not target.suffix and not target.exists())
    ):
        # An earlier run's output inside the corpus is not part of it.
        if any(folder in target.resolve().parents for folder in folders):
            documents = [d for d in documents if target.resolve() not in d.path.resolve().parents]
        mirror, target = _mirrored(documents, target, WRITERS[format_name].suffix), None
    elif format_name == "tei" and len(documents) > 1:
        raise OptionError("each TEI document needs a file of its own; name a folder with -o")
    written = filter(None, [*(mirror or {}).values(), target, unknown])
    check_outputs(written, [document.path for document in documents])
    return Plan(documents, target, mirror, unknown)


def _encoded(text: str) -> bytes:
    return text.encode("utf-8", "backslashreplace")  # a file's name may be in any encoding


def write_stream(
    chunks: Iterable[Chunk], file: BinaryIO, writer: Writer, can_rewind: bool
) -> Iterator[Chunk]:
    """Write each chunk to one file, and yield it. With `can_rewind`, a failed document is cut."""
    file.write(_encoded(writer.header))
    start = 0
    for chunk in chunks:
        if can_rewind and chunk.is_first:
            start = file.tell()
        file.write(_encoded(chunk.text))
        if can_rewind and chunk.error:
            file.truncate(file.seek(start))
        elif chunk.document.path == STANDARD_INPUT:
            file.flush()  # a program at the other end may be waiting
        yield chunk


def write_folder(
    chunks: Iterable[Chunk], outputs: dict[Document, Path], writer: Writer
) -> Iterator[Chunk]:
    """Write each document into its own file. One that fails leaves no file, or the old one."""
    for document, group in groupby(chunks, key=lambda chunk: chunk.document):
        failed = None
        try:
            with replacing(outputs[document]) as file:
                for chunk in write_stream(group, file, writer, can_rewind=False):
                    if chunk.error:
                        raise chunk.error
                    yield chunk
        except FileError as error:
            failed = Chunk(document, [], is_last=True, error=error)
        if failed:
            yield failed
