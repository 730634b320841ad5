"""This module reads and writes the `.fst` file. docs/architecture.md gives its layout."""

import json
import math
import mmap
import struct
import sys
import zlib
from array import array
from collections.abc import Sequence
from dataclasses import astuple, dataclass
from pathlib import Path
from typing import Any

from oefst.errors import TransducerError
from oefst.lookup.alphabet import Alphabet, alphabet_faults
from oefst.lookup.checks import Check
from oefst.lookup.kernel.planes import is_sorted, shifted, unpacked
from oefst.lookup.lexemes import LexemeTable
from oefst.lookup.schema import as_table, faults, typed
from oefst.lookup.settings import Settings
from oefst.lookup.tagset import Tagset
from oefst.lookup.transducer import NOT_FINAL, Filter, Label, Transducer

MAGIC = b"oefst\r\n\x1a"  # the line ends show when a transfer has treated the file as text
FORMAT_VERSION = 3
UNBOUNDED = 10.0**6

_PREAMBLE = struct.Struct("<8sIII")  # magic, version, checksum of the rest, length of the header
_ARRAYS = ("first_arc", "arc_label", "arc_target", "final_weight", "next_letters")


@dataclass(frozen=True)
class Morphology:
    """A morphology is all that a compiled grammar holds."""

    transducer: Transducer
    alphabet: Alphabet
    tagset: Tagset
    lexemes: LexemeTable
    filters: tuple[Filter, ...]
    source_digest: str
    compiled_rules: bytes = b""
    """The rules' own networks, with which the shell starts. Lookup has no use for them."""
    heaviest: float = UNBOUNDED
    """A bound on the weight of any standard form."""
    checks: tuple[Check, ...] = ()
    dot_rules: bytes = b""
    """The rules that put dots on palatals, packed."""


def _pack(numbers: Sequence[int]) -> tuple[int, bytes]:
    """Return how many bytes a number needs, and the numbers' byte planes, lowest first.

    The first plane has the lowest byte of every number, the second the next byte, and so on.
    """
    packed = array("I", numbers)
    if sys.byteorder == "big":
        packed.byteswap()
    content, width = packed.tobytes(), max(1, (max(numbers, default=0).bit_length() + 7) // 8)
    return width, b"".join(content[place::4] for place in range(width))


def to_bytes(morphology: Morphology) -> bytes:
    """Return the content of a morphology's `.fst` file."""
    arrays = {name: getattr(morphology.transducer, name) for name in _ARRAYS}
    arrays["final_weight"] = [weight - NOT_FINAL for weight in arrays["final_weight"]]
    sections = {name: _pack(numbers) for name, numbers in arrays.items()}
    sections["lexemes"] = (0, morphology.lexemes.lines)
    sections["rules"] = (0, morphology.compiled_rules)
    if morphology.dot_rules:
        sections["dots"] = (0, morphology.dot_rules)
    header = {
        "source_digest": morphology.source_digest,
        "heaviest": morphology.heaviest,
        "alphabet": as_table(morphology.alphabet),
        "tagset": morphology.tagset.stored,
        "filters": [astuple(filter_) for filter_ in morphology.filters],
        "checks": morphology.checks,
        "labels": morphology.transducer.labels,
        "sections": [[name, width, len(content)] for name, (width, content) in sections.items()],
    }
    head = json.dumps(header, ensure_ascii=False, separators=(",", ":")).encode()
    body = head + b"".join(content for _, content in sections.values())
    return _PREAMBLE.pack(MAGIC, FORMAT_VERSION, zlib.crc32(body), len(head)) + body


def _has_valid_indices(transducer: Transducer, greatest: dict[str, int]) -> bool:
    """Tell whether every index is in range, and the kernel can number each letter of each arc."""
    longest_key = max((len(label.key) for label in transducer.labels), default=0)
    return (
        len(transducer.first_arc) == transducer.state_count + 1
        and len(transducer.arc_label) == transducer.arc_count
        and transducer.state_count > 0
        and transducer.state_count + transducer.arc_count * longest_key < 2**32
        and len(transducer.next_letters) == transducer.state_count
        and greatest["arc_target"] < transducer.state_count
        and greatest["first_arc"] <= transducer.arc_count
        and (greatest["arc_label"] < len(transducer.labels) or not transducer.arc_count)
    )


def _is_valid_header(header: dict[str, Any]) -> bool:
    """Tell whether each value in a file's header has the right type and range."""
    label_types, filter_types = (str, str, int, str, str, str), (str, list, float, str, str)
    names = {"", *(row[0] for row in header["filters"])}
    columns = list(zip(*header["labels"], strict=True)) or [()] * len(label_types)
    return (
        all(set(map(type, x)) <= {kind} for x, kind in zip(columns, label_types, strict=True))
        and names.issuperset(columns[Label._fields.index("filter")])
        and all(tuple(map(type, row)) == filter_types for row in header["filters"])
        and all(isinstance(dialect, str) for row in header["filters"] for dialect in row[1])
        and 0 <= header["heaviest"] < math.inf
        and not any(alphabet_faults(header["alphabet"]))
        and not any(faults(header["tagset"], Settings))
    )


def _parse(body: memoryview, header_length: int, damaged: str) -> Morphology:
    """Read and check what follows a file's preamble. `damaged` is the message for a fault."""
    header = json.loads(bytes(body[:header_length]))
    sections, offset = {}, header_length
    for name, width, length in header["sections"]:
        sections[name] = (width, body[offset : offset + length])
        offset += length
    labels = list(map(Label._make, header["labels"]))
    filters = tuple(Filter(n, tuple(dialects), *rest) for n, dialects, *rest in header["filters"])
    arrays, greatest = {}, {}
    for name in _ARRAYS:
        width, planes = sections[name]
        arrays[name], greatest[name] = unpacked(planes, width)
    arrays["final_weight"] = shifted(arrays["final_weight"], NOT_FINAL)
    transducer = Transducer(labels, **arrays)
    checks = tuple(map(Check._make, header.get("checks", ())))
    is_usable = all(check.is_sound and isinstance(check.finals, list) for check in checks)
    is_usable = is_usable and is_sorted(arrays["first_arc"])
    if not (is_usable and _has_valid_indices(transducer, greatest) and _is_valid_header(header)):
        raise TransducerError(damaged)
    return Morphology(
        transducer,
        typed(header["alphabet"], Alphabet),
        Tagset(header["tagset"]),
        LexemeTable(bytes(sections["lexemes"][1]), damaged),
        filters,
        header["source_digest"],
        bytes(sections["rules"][1]),
        float(header["heaviest"]),
        checks,
        bytes(sections["dots"][1]) if "dots" in sections else b"",
    )


def from_bytes(content: bytes | mmap.mmap, name: str) -> Morphology:
    """Read the content of an `.fst` file. Raises TransducerError, which gives the file's `name`."""
    damaged = f"{name}: the transducer is damaged; compile it again, or reinstall oefst"
    if content[:5] != MAGIC[:5]:
        raise TransducerError(f"{name}: not an oefst transducer; `oefst compile` makes one")
    if len(content) < _PREAMBLE.size or content[: len(MAGIC)] != MAGIC:
        raise TransducerError(damaged)
    _, version, checksum, header_length = _PREAMBLE.unpack_from(content)
    if version > FORMAT_VERSION:
        raise TransducerError(
            f"{name}: made by a newer oefst (format {version}; this one reads up to "
            f"{FORMAT_VERSION}); upgrade oefst, or compile the grammar again"
        )
    body = memoryview(content)[_PREAMBLE.size :]
    if version < 1 or zlib.crc32(body) != checksum:
        raise TransducerError(damaged)
    try:
        return _parse(body, header_length, damaged)
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError):
        raise TransducerError(damaged) from None


def _mapped(path: Path) -> bytes | mmap.mmap:
    """Return a file's content, without copying it if it can be mapped. A pipe cannot."""
    with path.open("rb") as file:
        try:
            return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        except (OSError, ValueError):
            return file.read()


def read(path: Path) -> Morphology:
    """Load an `.fst` file. Raises TransducerError."""
    try:
        return from_bytes(_mapped(path), str(path))
    except OSError as error:
        raise TransducerError(f"{path}: cannot read the transducer: {error.strerror}") from None


def is_transducer(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(len(MAGIC)) == MAGIC
