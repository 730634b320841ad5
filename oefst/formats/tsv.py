"""This module writes tab-separated values, with a row for each token, and reads them back."""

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


def _format_sentence(
    name: str, sentence: Sentence, words: Sequence[Tagged], options: OutputOptions
) -> str:
    lines = []
    for number, tagged in enumerate(words, 1):
        token = tagged.token
        place = (name, sentence.id, number, token.line, token.ref, token.start, token.end)
        for reading, probability in options.readings(tagged):
            parse = (reading.lemma, reading.upos, reading.features or "_", reading)
            facts = (f"{probability:.2f}", reading.source, reading.lexeme.gloss)
            lines.append(tsv_line((*place, printed(token) or "_", *parse, *facts)) + "\n")
    return "".join(lines)


def _stored_word(row: list[str]) -> str:
    form, lemma, upos, features, analysis = row[7], row[8], row[9], row[10], row[11]
    return "\t".join((form, lemma, upos, analysis.removeprefix(lemma), features))


def _read_stored(lines: Iterable[str], name: str) -> Iterator[StoredSentence]:
    reader = csv.reader(lines, delimiter="\t")
    try:
        next(reader)
        for (file, id_), group in groupby(filter(None, reader), lambda row: (row[0], row[1])):
            # A token has a row for each reading, and the chosen reading comes first.
            rows = [next(token_rows) for _, token_rows in groupby(group, lambda row: row[2])]
            refs = [row[4] or row[3] for row in rows]
            yield StoredSentence(list(map(_stored_word, rows)), id_, refs.__getitem__, file=file)
    except (IndexError, csv.Error):
        raise FileError(f"{name}:{reader.line_num}: not a row as `oefst tag` writes it") from None


STORED_READER = StoredReader(re.compile(r"\Afile\tsentence\ttoken\t"), _read_stored)
WRITER = Writer(".tsv", _format_sentence, tsv_line(_COLUMNS.split()) + "\n")
