"""The words of files that are tagged already, read as they stand and with little work for each."""

import csv
import json
import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from html import unescape
from itertools import chain, groupby
from typing import NamedTuple

from oefst.errors import FileError
from oefst.files.decoding import lines_of
from oefst.formats.conllu import CONLLU_COLUMNS, read_conllu, read_misc

_CONLLU_WORD = re.compile(r"\n[0-9]+\t([^\t]*\t[^\t]*\t[^\t]*\t[^\t]*\t[^\t]*)")
_CONLLU_LEMMA = re.compile(r"^[0-9]+\t[^\t\n]*\t(?!_\t_\t)(?:[^\t\n]*\t){7}", re.MULTILINE)
_DOCUMENT_ID = re.compile(r"#\s*newdoc\s+id\s*=(.*)")
_DECODED = re.compile(r"^([0-9]+\t)[^\t\n]*(\t.*[\t|]Decoded=([^|\s]+))", re.MULTILINE)
_REF = re.compile(r"(?<=[\t|])Ref=[^|\t]+")
_LINE = re.compile(r"[\t|]Line=([0-9]+)")
_SENTENCE_ID = re.compile(r"#\s*sent_id\s*=(.*)")
_BLANK_LINES = re.compile(r"\n[ \t]*\n")


class Place(NamedTuple):
    sentence: str
    ref: str
    document: str = ""


class Stored(NamedTuple):
    """A sentence."""

    words: list[str]
    """Each has its form, lemma, UPOS, tags and features, parted by tabs."""
    place: Callable[[int], Place]
    file: str = ""
    """That of the text, where the file says."""


def _conllu_words(block: str, name: str, line: int) -> list[str]:
    """`block` starts with a line break."""
    words = _CONLLU_WORD.findall(_DECODED.sub(r"\1\3\2", block) if "Decoded=" in block else block)
    rows = block.count("\n") - block.count("\n#")
    if len(words) != rows or block.count("\t") != (CONLLU_COLUMNS - 1) * rows:
        for _ in read_conllu(chain([""] * line, block.split("\n")[1:]), name):
            pass  # it names the fault, if this is one and not a range of words
    return words


def _conllu_place(block: str, number: int, document: str, at: int) -> Place:
    ref = _REF.search(block.partition(f"\n{at + 1}\t")[2].partition("\n")[0])
    id_ = _SENTENCE_ID.search(block)
    if ref:
        own = read_misc(ref[0])["Ref"]
    else:  # only the first token of a line has its number
        end = block.find("\n", block.find(f"\n{at + 1}\t") + 1)
        own = "".join(_LINE.findall(block[:end] if end > 0 else block)[-1:])
    return Place(id_[1].strip() if id_ else str(number), own, document)


def _conllu(texts: Iterable[str], name: str) -> Iterator[Stored]:
    rest, line, number, document = "", 0, 0, ""
    for text in chain(texts, ["\n\n"]):
        *blocks, rest = _BLANK_LINES.split(rest + text)
        for block in blocks:
            if "newdoc" in block[:200] and (found := _DOCUMENT_ID.search(block)):
                document = found[1].strip()
            own = "\n" + block.rstrip()
            number += len(own) > 1
            yield Stored(
                _conllu_words(own, name, line), partial(_conllu_place, own, number, document)
            )
            line += block.count("\n") + 2


def _placed(id_: str, refs: list[str]) -> Callable[[int], Place]:
    return lambda at: Place(id_, refs[at])


def _tsv(texts: Iterable[str], name: str) -> Iterator[Stored]:
    reader = csv.reader(lines_of(texts), delimiter="\t")
    try:
        next(reader)
        for (file, id_), group in groupby(filter(None, reader), lambda row: (row[0], row[1])):
            rows = [
                next(own) for _, own in groupby(group, lambda row: row[2])
            ]  # the chosen readings
            words = [
                "\t".join((row[7], row[8], row[9], row[11].removeprefix(row[8]), row[10]))
                for row in rows
            ]
            yield Stored(words, _placed(id_, [row[4] or row[3] for row in rows]), file)
    except (IndexError, csv.Error):
        raise FileError(f"{name}:{reader.line_num}: not a row as `oefst tag` writes it") from None


def _jsonl(texts: Iterable[str], name: str) -> Iterator[Stored]:
    for number, line in enumerate(lines_of(texts), 1):
        try:
            if not line.strip():
                continue
            sentence = json.loads(line)
            words = [
                "\t".join(
                    (
                        " ".join(t["form"].split()),
                        t["lemma"],
                        t["upos"],
                        t["tags"],
                        "|".join(map("=".join, t["feats"].items())),
                    )
                )
                for t in sentence["tokens"]
            ]
            refs = [str(token["ref"] or token.get("line", "")) for token in sentence["tokens"]]
            stored = Stored(words, _placed(str(sentence["id"]), refs), str(sentence["file"]))
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            raise FileError(f"{name}:{number}: not a line as `oefst tag` writes it") from None
        yield stored


def _vertical(texts: Iterable[str], name: str) -> Iterator[Stored]:
    words, id_ = list[str](), ""
    for number, line in enumerate(chain(lines_of(texts), ["</s>"]), 1):
        if line.startswith(("<s ", "</s>")):
            yield Stored(words, _placed(id_, [""] * len(words)))
            words, id_ = [], unescape("".join(line.split('"')[1:2]))
        elif line.strip() and line[0] != "<":
            if line.count("\t") < 3:
                raise FileError(f"{name}:{number}: not a line as `oefst tag` writes it")
            form, upos, lemma, features = unescape(line).split("\t")[:4]
            words.append(f"{form}\t{lemma}\t{upos}\t\t{features}")


_READERS = (
    (re.compile(r"\Afile\tsentence\ttoken\t"), _tsv),
    (re.compile(r'\A\{"file": .*"tokens": '), _jsonl),
    (re.compile(r'\A<text id=".*\n<s id='), _vertical),
    (_CONLLU_LEMMA, _conllu),
)


def read_stored(start: str, rest: Iterable[str], name: str) -> Iterator[Stored] | None:
    """None unless the `start` of the text is that of a tagged file. Raises FileError."""
    read = next((read for mark, read in _READERS if mark.search(start)), None)
    return read(chain([start], rest), name) if read else None
