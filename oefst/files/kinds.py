"""This module refuses the kinds of file that oefst does not read, with advice for each.

They would otherwise pass for damaged text.
"""

import re

from oefst.errors import FileError

ZIP = b"PK\x03\x04"

_SAVE = "save it as plain text or .docx"
_UNPACK = "unpack it, and name the folder"
_BINARY = {
    rb"%PDF-": ("a PDF file", "copy its text into a text file"),
    rb"%!PS": ("a PostScript file", "copy its text into a text file"),
    rb"\xd0\xcf\x11\xe0": ("an old or locked Office file, such as .doc", _SAVE),
    rb"PK\x03\x04.{26}mimetypeapplication/epub": ("an EPUB book", "leave out --input-format"),
    rb"PK\x03\x04.{26}mimetypeapplication/vnd\.oasis": ("an OpenDocument file", _SAVE),
    rb"PK\x03\x04.*(?:xl/|ppt/)": ("an Excel or PowerPoint file", "save it as plain text"),
    rb"PK\x03\x04.*word/": ("a Word file", "save it as plain text"),
    rb"PK\x03\x04": ("a ZIP archive", _UNPACK),
    rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a": ("a compressed file", _UNPACK),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*": ("a picture", "its text must be typed out"),
}
_TEXTUAL = {
    r"\{\\rtf": ("an RTF file", _SAVE),
    r"""(?:\[\s*){0,9}\{\s*"[^"\n]*"\s*:|(?:\[\s*){1,9}"[^"\n]*"\s*(?:,\s*["\d\[]|\]\s*\Z)""": (
        "JSON",
        "take its text out into a text file",
    ),
    r"(?:%.*\n\s*){0,99}\\(?:documentclass|begin\{|usepackage)": ("LaTeX", "save it as plain text"),
}
_BY_SUFFIX = {".json": "JSON", ".jsonl": "JSON", ".rtf": "an RTF file"}


def refuse_binary(start: bytes, name: str) -> None:
    """Raise FileError if a file's first bytes are those of a known binary format."""
    for pattern, (kind, advice) in _BINARY.items():
        if re.match(pattern, start, re.DOTALL):
            raise FileError(f"{name}: this is {kind}, not a text file; {advice}")


def refuse_textual(start: str, suffix: str, name: str) -> None:
    """Raise FileError if a file's start or suffix shows it to be RTF, JSON or LaTeX."""
    for pattern, (kind, advice) in _TEXTUAL.items():
        if _BY_SUFFIX.get(suffix) == kind or re.match(pattern, start.lstrip()[:10_000]):
            raise FileError(f"{name}:1: this is {kind}, which oefst does not read; {advice}")
