"""This module writes the vertical format of CWB and Sketch Engine, and reads it back."""

import re
from collections.abc import Iterable, Iterator, Sequence
from html import escape, unescape
from itertools import chain

from oefst.errors import FileError
from oefst.files.tabular import printable
from oefst.formats.interfaces import OutputOptions, StoredReader, StoredSentence, Writer
from oefst.text.tagged import Tagged
from oefst.text.tokens import Sentence, printed


def _format_sentence(
    name: str, sentence: Sentence, words: Sequence[Tagged], options: OutputOptions
) -> str:
    lines = [f'<s id="{escape(sentence.id)}">']
    for tagged in words:
        reading = tagged.reading
        columns = [
            printed(tagged.token) or "_",
            reading.upos,
            reading.lemma,
            reading.features or "_",
            f"{tagged.confidence:.2f}",
        ]
        if options.keep_all:
            readings = (str(candidate).replace("|", "") for candidate, _ in tagged.ranked())
            columns.append("|".join(["", *readings, ""]))
        lines.append(escape("\t".join(columns), quote=False))
        if not tagged.token.after and tagged is not words[-1]:
            lines.append("<g/>")  # glue: no space stands before the next token
    return "\n".join([*lines, "</s>\n"]) if words else ""


def _read_stored(lines: Iterable[str], name: str) -> Iterator[StoredSentence]:
    words, id_ = list[str](), ""
    for number, line in enumerate(chain(lines, ["</s>"]), 1):
        if line.startswith(("<s ", "</s>")):
            yield StoredSentence(words, id_, lambda at: "")
            words, id_ = [], unescape("".join(line.split('"')[1:2]))
        elif line.strip() and line[0] != "<":
            if line.count("\t") < 3:
                raise FileError(f"{name}:{number}: not a line as `oefst tag` writes it")
            form, upos, lemma, features = unescape(line).split("\t")[:4]
            words.append(f"{form}\t{lemma}\t{upos}\t\t{features}")


STORED_READER = StoredReader(re.compile(r'\A<text id=".*\n<s id='), _read_stored)
WRITER = Writer(
    ".vrt",
    _format_sentence,
    start=lambda name, _: f'<text id="{escape(printable(name))}">\n',
    end=lambda _: "</text>\n",
)
