"""This module opens a file in which foma or HFST has saved a network."""

import codecs
import gzip
import zlib
from io import BytesIO
from pathlib import Path

from oefst.errors import FileError
from oefst.files.decoding import opened

LARGEST_FILE = 2**29
"""The limit on a file's size in bytes, once it is unpacked."""
GZIP = b"\x1f\x8b"

_BINARY = {
    b"HFST\0": "HFST's binary format; convert it with `hfst-fst2txt FILE > FILE.att`",
    b"\xd6\xfd\xb2\x7e": "OpenFst's binary format; convert it with `fstprint`",
    b"oefst\r": "a transducer of oefst's already; give it to --fst",
}


def read_network_file(path: Path) -> str:
    """Return the text of a saved network, which may be packed with gzip. Raises FileError."""
    with opened(path) as stream:
        content = stream.read(LARGEST_FILE + 1)
    try:
        if content.startswith(GZIP):
            content = gzip.GzipFile(fileobj=BytesIO(content)).read(LARGEST_FILE + 1)
    except (OSError, EOFError, zlib.error):
        raise FileError(f"{path}: the file is packed with gzip, and is damaged") from None
    if len(content) > LARGEST_FILE:
        raise FileError(f"{path}: it is over the limit of {LARGEST_FILE >> 20} MB")
    for start, kind in _BINARY.items():
        if content.startswith(start):
            raise FileError(f"{path}: this is {kind}")
    try:
        is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        text = content.decode("utf-16" if is_wide else "utf-8-sig")
        return text.replace("\r\n" if "\n" in text else "\r", "\n")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise FileError(f"{path}:{line}: this is not UTF-8, so it is no AT&T text") from None
