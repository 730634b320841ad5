"""Tab-separated values, with a row for each token."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from oefst.errors import FileError
from oefst.files.tabular import tsv_line
from oefst.formats.interfaces import OutputOptions, StoredReader, StoredSentence, Writer
from oefst.text.tagged import Tagged
from oefst.text.tokens import Sentence, printed

_COLUMNS = (
    "file sentence token line ref start end form lemma upos feats analysis confidence source gloss"
)


def _sentence(
    name: str, sentence: Sentence, words: Sequence[Tagged], options: OutputOptions
) -> str:
    lines = []
    for number, tagged in enumerate(words, 1):
        token = tagged.token
        place = (name, sentence.id, number, token.line, token.ref, token.start, token.end)
        for reading, share in options.readings(tagged):
            parse = (reading.lemma, reading.upos, reading.features or "_", reading)
            facts = (f"{share:.2f}", reading.source, reading.lexeme.gloss)
            lines.append(tsv_line((*place, printed(token) or "_", *parse, *facts)) + "\n")
    return "".join(lines)


def _read_stored(lines: Iterable[str], name: str) -> Iterator[StoredSentence]:
    reader = csv.reader(lines, delimiter="\t")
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
            yield StoredSentence(
                words, id_, [row[4] or row[3] for row in rows].__getitem__, file=file
            )
    except (IndexError, csv.Error):
        raise FileError(f"{name}:{reader.line_num}: not a row as `oefst tag` writes it") from None


STORED_READER = StoredReader(re.compile(r"\Afile\tsentence\ttoken\t"), _read_stored)
WRITER = Writer(".tsv", _sentence, tsv_line(_COLUMNS.split()) + "\n")
