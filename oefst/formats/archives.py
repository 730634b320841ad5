"""This module reads ZIP archives, such as Word, OpenDocument and EPUB files, within limits."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from oefst.errors import FileError
from oefst.files.decoding import decode_chunks, read_chunks
from oefst.files.kinds import ZIP, refuse_binary
from oefst.formats.limits import MAX_COMPRESSION, MAX_WHOLE, join_limited
from oefst.formats.xml_events import Event, Markup

_ALWAYS_UNPACKED = 8 * 2**20
_PIECE_BYTES = 2**16


class Archive:
    """An archive gives the text of its members. One limit on size holds for all that is read."""

    def __init__(self, content: bytes, name: str) -> None:
        self._zip, self._name = zipfile.ZipFile(io.BytesIO(content)), name
        self._limit = min(MAX_WHOLE, max(_ALWAYS_UNPACKED, MAX_COMPRESSION * len(content)))
        self._size, self.start = 0, content[:100]
        self.members = self._zip.namelist()

    def text(self, member: str) -> Iterator[str]:
        """Return a member's text in pieces. Raises KeyError if there is no such member."""
        info = self._zip.getinfo(member)
        # Only these two methods stop at the size that the archive states.
        if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise zipfile.BadZipFile
        self._size += max(info.file_size, 2**10)  # so that empty members cannot be read for ever
        if self._size > self._limit:
            raise FileError(
                f"{self._name}: its text would unpack to {self._size >> 20:,} MB, which is too "
                "large; save it as plain text"
            )
        with self._zip.open(info) as stream:
            content = join_limited(read_chunks(stream, self._name), self._name, b"")  # type: ignore[arg-type]
        pieces = (content[at : at + _PIECE_BYTES] for at in range(0, len(content), _PIECE_BYTES))
        return decode_chunks(pieces, f"{self._name}: {member}", None)

    def events(self, member: str) -> Iterator[Event]:
        """Return the events of a member that is XML."""
        return Markup(f"{self._name}: {member}", keeps_source=False).events(self.text(member))


@contextmanager
def opened_archive(chunks: Iterator[bytes], name: str, kind: str) -> Iterator[Archive]:
    """Open a file of some `kind`, such as "a Word file". Any fault in it raises FileError."""
    content = join_limited(chunks, name, b"")
    if not content.startswith(ZIP):
        refuse_binary(content[:100], name)
    try:
        yield Archive(content, name)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, KeyError):
        raise FileError(f"{name}: not {kind}, or a damaged one; save it again") from None
