"""The open sources beside Bosworth-Toller, without the parts that are kept for measuring."""

import re
import unicodedata
import xml.etree.ElementTree as ET
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from oefst.errors import FileError
from oefst.files.decoding import read_source

_TREEBANK_WORKS = ("MARK", "ÆHOM", "ASC", "LAWS")
_LAST_LINE_OF_BEOWULF = 1590
_POEMS_KEPT_APART = ("A2.5", "A4.1")
_XML_ID = "{http://www.w3.org/XML/1998/namespace}id"
_WORD = re.compile(r"[^\W\d_]+")


class Labelled(NamedTuple):
    form: str
    lemma: str


def clark_halls_english(folder: Path) -> list[str]:
    """Return the words that Clark Hall's dictionary has in italics, which are its glosses."""
    italics = re.findall("_([^_]+)_", read_source(folder / "clark-hall.txt"))
    return re.findall("[a-z]+", " ".join(italics).lower())


def is_open_work(sentence_id: str) -> bool:
    """Of the Old English Dependency Treebank."""
    return sentence_id.startswith(_TREEBANK_WORKS)


def is_open_line(number: str) -> bool:
    """Of Beowulf."""
    return int(number) <= _LAST_LINE_OF_BEOWULF


def treebank(folder: Path) -> Iterator[Labelled]:
    """The words of the Old English Dependency Treebank, whose lemmas may carry notes."""
    is_open = False
    for line in read_source(folder / "oedt.conllu").split("\n"):
        columns = line.split("\t")
        if name := re.match(r"#\s*sent_id\s*=\s*(\S+)", line):
            is_open = is_open_work(name[1])
        elif is_open and len(columns) > 3 and columns[1].isalpha():
            lemma = _WORD.search(columns[2])
            yield Labelled(columns[1], lemma[0] if lemma else "")


def beowulf(folder: Path) -> Iterator[Labelled]:
    """The words of Brunetti's analysis. Its lemmas have length marks, and hyphens."""
    for line in read_source(folder / "brunetti-length.txt").split("\n"):
        fields = line.split("|")
        if len(fields) > 17 and fields[4].isdigit() and is_open_line(fields[4]):
            yield Labelled("".join(_WORD.findall(fields[9])), fields[13])


def labelled_words(folder: Path) -> list[Labelled]:
    """Return every word whose lemma an open corpus gives."""
    return [*treebank(folder), *beowulf(folder)]


def poems(folder: Path) -> Iterator[tuple[str, list[str]]]:
    """Yield the number and the lines of each poem of the Anglo-Saxon Poetic Records."""
    path = folder / "ASPR.xml"
    try:
        root = ET.parse(path).getroot()
    except (OSError, ET.ParseError) as error:
        raise FileError(f"{path}: {error}") from None
    for division in root.iterfind(".//{*}div"):
        texts = ("".join(line.itertext()) for line in division.iterfind("{*}l"))
        lines = [" ".join(unicodedata.normalize("NFC", text).split()) for text in texts]
        if lines and (number := division.get(_XML_ID, "")) not in _POEMS_KEPT_APART:
            yield number, lines


def verse_lines(folder: Path) -> Iterator[str]:
    """Yield the lines of all the poems."""
    return (line for _, lines in poems(folder) for line in lines)


def prose_lines(folder: Path) -> list[str]:
    """Of Ælfric's Catholic Homilies."""
    return read_source(folder / "aelfric.txt").split("\n")


def running_words(folder: Path) -> list[str]:
    return _WORD.findall(" ".join((*verse_lines(folder), *prose_lines(folder))))
