"""Reading text as users save it, and writing files whole or not at all."""

import codecs
import io
import os
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from oefst.errors import FileError

# The little-endian mark of UTF-32 starts with that of UTF-16, so it comes first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = re.compile("[\0\udc80-\udcff]")


def _detect_encoding(start: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return encoding
    # Unmarked UTF-16 of a Latin script has a zero in most high bytes.
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if abs(odd - even) * 4 >= len(start) > 1:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def read_lines(
    stream: io.BufferedReader, name: str, encoding: str | None = None, advice: str = ""
) -> Iterator[str]:
    """Yield the lines of a stream as they arrive, without line ends or byte-order marks."""
    encoding = encoding or _detect_encoding(stream.peek(256)[:256])
    text = io.TextIOWrapper(stream, encoding, errors="surrogateescape", newline=None)
    number = 0
    try:
        for number, line in enumerate(text, 1):
            if _NOT_TEXT.search(line):
                raise FileError(f"{name}:{number}: not {encoding.upper()} text; {advice}")
            yield line.removesuffix("\n").removeprefix("\ufeff").removesuffix("\x1a")
    except UnicodeError:
        raise FileError(f"{name}:{number + 1}: not {encoding.upper()} text; {advice}") from None


def read_source(path: Path) -> str:
    """The text of a grammar's source file, in normal form C with plain line ends."""
    try:
        with path.open("rb") as stream:
            lines = list(read_lines(stream, str(path), advice="save the file as UTF-8"))
    except OSError as error:
        raise FileError(f"{path}: {error.strerror}") from None
    return unicodedata.normalize("NFC", "".join(f"{line}\n" for line in lines))


def write_whole(path: Path, content: bytes) -> None:
    """Replace `path` in one step, so that a failure leaves the old file as it was."""
    try:
        if path.exists() and not path.is_file():  # a device or a pipe cannot be replaced
            path.write_bytes(content)
            return
        target = path.resolve()
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".{target.name}.{os.getpid()}.tmp")
        try:
            draft.write_bytes(content)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise FileError(f"{path}: cannot write: {error.strerror}") from None
