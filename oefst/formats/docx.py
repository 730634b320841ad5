"""Word's .docx: the body of the document, with a line for each paragraph.

Tracked changes are taken as accepted. Notes, comments, headers and hidden text are left out.
"""

import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import replace

from oefst.errors import FileError
from oefst.files.decoding import decode_chunks, read_chunks
from oefst.files.kinds import ZIP, refuse_binary
from oefst.formats import plain
from oefst.formats.limits import MAX_COMPRESSION, MAX_WHOLE, whole
from oefst.formats.xml_events import Event, Markup

_BODY = re.compile(r"word/document\d*\.xml")
_ALWAYS_UNPACKED = 8 * 2**20
# A text box is there twice, for new programs and for old ones.
_SKIPPED = frozenset("del moveFrom Fallback tabs rPrChange pPrChange rt".split())
_CHARACTERS = {
    "tab": "\t",
    "ptab": "\t",
    "br": "\n",
    "cr": "\n",
    "softHyphen": "\u00ad",
    "noBreakHyphen": "\u2011",
    "txbxContent": "\n",
}
_HEADING = re.compile(r"(?i)heading|title|berschrift|titre")


def _value(event: Event) -> str:
    return next((own for name, own in event.attributes.items() if name.endswith(":val")), "")


def _shown(events: Iterable[Event]) -> Iterator[str]:
    names: list[str] = []
    is_hidden = is_heading = False
    for event in events:
        if event.kind == "start":
            names.append(event.value)
        if _SKIPPED.isdisjoint(names):
            if event.kind == "text":
                yield event.value if names[-1] == "t" and not is_hidden else ""
            elif event.kind == "start":
                if event.value in ("r", "vanish"):
                    is_hidden = event.value == "vanish" and _value(event) not in ("0", "false")
                is_heading |= event.value == "pStyle" and bool(_HEADING.search(_value(event)))
                yield _CHARACTERS.get(event.value, "")
            elif event.value == "p":
                yield "\n\n" if is_heading else "\t" if names[-2:-1] == ["tc"] else "\n"
                is_heading = False
            elif event.value == "tr":
                yield "\n"
        if event.kind == "end":
            names.pop()


def _body(archive: zipfile.ZipFile, name: str, content: bytes) -> zipfile.ZipInfo:
    body = next((own for own in archive.infolist() if _BODY.fullmatch(own.filename)), None)
    if body is None:
        refuse_binary(content[:100] + " ".join(archive.namelist()).encode(errors="replace"), name)
    # Only these two methods stop at the size that the archive states.
    if body is None or body.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise zipfile.BadZipFile
    if body.file_size > min(MAX_WHOLE, max(_ALWAYS_UNPACKED, MAX_COMPRESSION * len(content))):
        raise FileError(
            f"{name}: its text would unpack to {body.file_size >> 20:,} MB, which is too large; "
            "save it as plain text"
        )
    return body


def unpack(chunks: Iterator[bytes], name: str) -> Iterator[str]:
    content = whole(chunks, name, b"")
    if not content.startswith(ZIP):
        refuse_binary(content[:100], name)
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            body = _body(archive, name, content)
            with archive.open(body) as stream:
                xml = whole(read_chunks(stream, name), name, b"")  # type: ignore[arg-type]
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError):
        raise FileError(f"{name}: not a Word file, or a damaged one; save it again") from None
    place = f"{name}: {body.filename}"
    pieces = (xml[at : at + 2**16] for at in range(0, len(xml), 2**16))
    events = Markup(place, keeps_source=False).events(decode_chunks(pieces, place, None))
    yield "".join(_shown(events))


READER = replace(plain.READER, suffixes=(".docx",), unpack=unpack)
