"""This module reads the open sources beside Bosworth-Toller, less the evaluation texts."""

import re
import unicodedata
import xml.etree.ElementTree as ET
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from oefst.errors import FileError
from oefst.files.decoding import read_source
from oefst.formats.brunetti import read_brunetti
from oefst.formats.conllu import is_word_row, read_conllu
from oefst.text.tokens import Sentence, Token

_TREEBANK_WORKS = ("MARK", "ÆHOM", "ASC", "LAWS")
_LAST_LINE_OF_BEOWULF = 1590
_HELD_OUT_POEMS = ("A2.5", "A4.1")
_XML_ID = "{http://www.w3.org/XML/1998/namespace}id"
_WORD = re.compile(r"[^\W\d_]+")


class LemmatisedWord(NamedTuple):
    """A labelled word is a form with the lemma that a corpus gives it, or with an empty one."""

    form: str
    lemma: str


def clark_halls_english(folder: Path) -> list[str]:
    """Return the words that Clark Hall's dictionary has in italics, which are its glosses."""
    italics = re.findall("_([^_]+)_", read_source(folder / "clark-hall.txt"))
    return re.findall("[a-z]+", " ".join(italics).lower())


def is_open_work(sentence_id: str) -> bool:
    """Tell whether a sentence of the Old English Dependency Treebank may be used in training."""
    return sentence_id.startswith(_TREEBANK_WORKS)


def is_open_line(number: str) -> bool:
    """Tell whether a line of Beowulf may be used in training."""
    return int(number) <= _LAST_LINE_OF_BEOWULF


def _tokens_with_lemmas(sentence: Sentence) -> Iterator[tuple[Token, str]]:
    """Yield each token of a published sentence, with its lemma."""
    rows = filter(is_word_row, sentence.rows)
    return zip(sentence.tokens, (row.split("\t")[2] for row in rows), strict=True)


def _read(reader: Callable[[list[str], str], Iterator[Sentence]], path: Path) -> Iterator[Sentence]:
    return reader(read_source(path).split("\n"), str(path))


def treebank(folder: Path) -> Iterator[LemmatisedWord]:
    """Yield the words of the Old English Dependency Treebank, without the notes on its lemmas."""
    for sentence in _read(read_conllu, folder / "oedt.conllu"):
        if not is_open_work(sentence.id):
            continue
        for token, lemma in _tokens_with_lemmas(sentence):
            if token.form.isalpha():
                yield LemmatisedWord(token.form, "".join(_WORD.findall(lemma)[:1]))


def beowulf(folder: Path) -> Iterator[LemmatisedWord]:
    """Yield the words of Brunetti's analysis. Its lemmas have length marks, and hyphens."""
    for sentence in _read(read_brunetti, folder / "brunetti-length.txt"):
        for token, lemma in _tokens_with_lemmas(sentence):
            if is_open_line(token.ref) and (form := "".join(_WORD.findall(token.form))):
                yield LemmatisedWord(form, lemma.strip("_"))


def labelled_words(folder: Path) -> list[LemmatisedWord]:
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
        number = division.get(_XML_ID, "")
        if lines and number not in _HELD_OUT_POEMS:
            yield number, lines


def verse_lines(folder: Path) -> Iterator[str]:
    """Yield the lines of all the poems."""
    return (line for _, lines in poems(folder) for line in lines)


def prose_lines(folder: Path) -> list[str]:
    """Return the lines of Ælfric's Catholic Homilies."""
    return read_source(folder / "aelfric.txt").split("\n")


def running_words(folder: Path) -> list[str]:
    """Return every word of the poems and the homilies, in order."""
    return _WORD.findall(" ".join((*verse_lines(folder), *prose_lines(folder))))
