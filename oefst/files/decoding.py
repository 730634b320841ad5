"""This module reads text as users save it, in any encoding and with any line ends."""

import codecs
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path

from oefst.errors import FileError
from oefst.files.kinds import refuse_binary

# The little-endian mark of UTF-32 starts with that of UTF-16, so it comes first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_XML_DECLARATION = re.compile(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([-\w]+)")
# A page that declares Latin-1 or ASCII is in Windows-1252, as browsers take it.
_HTML_DECLARATION = re.compile(
    rb"(?i)<meta[^>]{0,99}charset=[\"']?(?!iso-8859-1\b|latin-?1|us-|ascii)([-\w]+)"
)
_CONTROLS = re.compile("[\0-\x08\x0e-\x19]")
_CONTROL_BYTES = bytes(code for code in range(32) if _CONTROLS.match(chr(code)))
_UNDECODED = re.compile("[\udc80-\udcff]")
_UTF8_LETTER = re.compile(rb"[\xc2-\xcc][\x80-\xbf]|[\xe1\xe2\xea\xef][\x80-\xbf]{2}")
_CHUNK_BYTES = 2**16
STANDARD_INPUT = Path("-")
ENCODING_ADVICE = "name its encoding with --encoding"


def _declared_encoding(declaration: re.Match[bytes] | None) -> str | None:
    """Return the encoding that an XML or HTML declaration names, if it is known and credible."""
    # A file that was saved anew often keeps a declaration of UTF-8 or UTF-16 that no longer holds.
    if not declaration or declaration[1].lower().startswith(b"utf"):
        return None
    try:
        b"a".decode(declaration[1].decode())
    except (LookupError, UnicodeError):
        return None
    return declaration[1].decode()


def _marked_encoding(start: bytes) -> str | None:
    """Return the encoding that the start of a file announces, if any."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return encoding
    # Unmarked UTF-16 of a Latin script has a zero in most high bytes.
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if abs(odd - even) * 3 >= len(start) > 1:
        return "utf-16-le" if odd > even else "utf-16-be"
    return _declared_encoding(_XML_DECLARATION.match(start))


def _unmarked_encoding(chunk: bytes) -> str:
    """Guess the encoding of a chunk that is not ASCII.

    Bytes that are not UTF-8, and have no letter in UTF-8, are taken to be in the encoding that
    their HTML declares, or else in Windows-1252.
    """
    try:
        codecs.getincrementaldecoder("utf-8")().decode(chunk)
    except UnicodeError:
        if _UTF8_LETTER.search(chunk):
            return "utf-8"
        return _declared_encoding(_HTML_DECLARATION.search(chunk, 0, 4096)) or "windows-1252"
    return "utf-8"


def _is_clean(text: str) -> bool:
    """Tell whether a text is free of control characters and undecoded bytes.

    This is ten times as fast as searching for them.
    """
    try:
        content = text.encode()
    except UnicodeError:
        return False
    return len(content.translate(None, _CONTROL_BYTES)) == len(content)


def read_chunks(stream: io.BufferedIOBase, name: str) -> Iterator[bytes]:
    """Yield bytes as they arrive, in chunks that end in ASCII so that each can be judged alone."""
    try:
        while chunk := stream.read1(_CHUNK_BYTES):
            while len(chunk) < 2 * _CHUNK_BYTES and chunk[-1] > 127 and (more := stream.read1(16)):
                chunk += more
            yield chunk
    except OSError as error:
        raise FileError(f"{name}: {error.strerror}") from None


def read_text(
    stream: io.BufferedIOBase, name: str, encoding: str | None = None, advice: str = ENCODING_ADVICE
) -> Iterator[str]:
    """Yield the text of a stream as it arrives, with plain line ends and no byte-order marks."""
    return decode_chunks(read_chunks(stream, name), name, encoding, advice)


def decode_chunks(
    chunks: Iterable[bytes], name: str, encoding: str | None, advice: str = ENCODING_ADVICE
) -> Iterator[str]:
    """Yield the text of each chunk, detecting the encoding if none is given.

    Bytes that are not text raise FileError, which gives the `advice` if they cannot be decoded.
    """
    decoder, line = None, 1
    newlines = io.IncrementalNewlineDecoder(None, translate=True)

    def decode_checked(chunk: bytes, is_last: bool) -> str:
        nonlocal line
        try:
            text = decoder.decode(chunk, is_last) if decoder else chunk.decode("ascii")
        except UnicodeError:
            text = "\udc80"
        text = newlines.decode(text, is_last)
        if not _is_clean(text) and (fault := _CONTROLS.search(text) or _UNDECODED.search(text)):
            place = f"{name}:{line + text.count(chr(10), 0, fault.start())}"
            if fault.re is _CONTROLS:
                raise FileError(f"{place}: not a text file; save it as plain text")
            raise FileError(f"{place}: not {str(encoding).upper()} text; {advice}")
        line += text.count("\n")
        return text.replace("\ufeff", "").replace("\x1a", "")

    for number, chunk in enumerate(chunks):
        if number == 0:
            refuse_binary(chunk, name)
            encoding = encoding or _marked_encoding(chunk[:256])
        if not encoding:
            encoding = None if chunk.isascii() else _unmarked_encoding(chunk)
        if encoding and not decoder:
            decoder = codecs.getincrementaldecoder(encoding)("surrogateescape")
        yield decode_checked(chunk, False)
    yield decode_checked(b"", True)


def line_batches(texts: Iterable[str]) -> Iterator[list[str]]:
    """Yield the lines that each piece of text completes, without their ends."""
    unfinished: list[str] = []
    for text in texts:
        *lines, rest = text.split("\n")
        if lines:
            lines[0], unfinished = "".join([*unfinished, lines[0]]), []
            yield lines
        unfinished.append(rest)
    if last := "".join(unfinished):
        yield [last]


def lines_of(texts: Iterable[str]) -> Iterator[str]:
    """Cut pieces of text into lines, without their ends."""
    return chain.from_iterable(line_batches(texts))


def numbered_lines(lines: Iterable[str]) -> Iterator[tuple[int, int, str]]:
    """Yield each line's number, offset and text in normal form C, and then one blank line."""
    offset = number = 0
    for number, line in enumerate(lines, 1):
        line = unicodedata.normalize("NFC", line)
        yield number, offset, line
        offset += len(line) + 1
    yield number + 1, offset, ""


@contextmanager
def opened(path: Path) -> Iterator[io.BufferedReader]:
    """Open a file to read its bytes, or raise FileError."""
    try:
        stream = path.open("rb")
    except OSError as error:
        raise FileError(f"{path}: {error.strerror}") from None
    with stream:
        yield stream


def read_source(path: Path, is_normalised: bool = True) -> str:
    """Return a grammar's source file with plain line ends, and by default in normal form C."""
    with opened(path) as stream:
        lines = list(lines_of(read_text(stream, str(path), advice="save the file as UTF-8")))
    text = "".join(f"{line}\n" for line in lines)
    return unicodedata.normalize("NFC", text) if is_normalised else text
