"""CoNLL-U, the format of Universal Dependencies."""

import re
from collections.abc import Iterable, Iterator, Sequence

from oefst.errors import FileError
from oefst.files.decoding import lines_of, numbered_lines
from oefst.formats.interfaces import OutputOptions, Reader, Writer
from oefst.text.tagged import Tagged
from oefst.text.tokens import Sentence, Token, printed

CONLLU_COLUMNS = 10
_ID = re.compile(r"[0-9]+(?:[-.][0-9]+)?")
_START = re.compile(
    r"(?:\s*#.*\n)*\s*1(?:-\d+)?(?:\t[^\t\n]+){9}|\s*# *(?:sent_id|newdoc|global\.columns)\b"
)
_SENTENCE_ID = re.compile(r"#\s*sent_id\s*=\s*(.*)")


def is_word_row(row: str) -> bool:
    """Is this a line of CoNLL-U for a word, not a comment, a range or an empty node?"""
    return row.partition("\t")[0].isdigit()


def read_conllu(lines: Iterable[str], name: str) -> Iterator[Sentence]:
    sentence = Sentence([])
    for number, offset, line in numbered_lines(lines):
        if not line.strip():
            if sentence.tokens:
                yield sentence
                sentence = Sentence([])
            continue
        columns = line.rstrip().split("\t")
        if line.startswith("#"):
            sentence.id = match[1].strip() if (match := _SENTENCE_ID.match(line)) else sentence.id
        elif len(columns) != CONLLU_COLUMNS:
            raise FileError(
                f"{name}:{number}: CoNLL-U has 10 columns parted by tabs, "
                f"and this line has {len(columns)}"
            )
        elif not _ID.fullmatch(columns[0]) or not columns[1]:
            raise FileError(f"{name}:{number}: a line of CoNLL-U starts with a number and a word")
        elif columns[0].isdigit():
            start = offset + len(columns[0]) + 1
            after = "" if "SpaceAfter=No" in columns[9] else " "
            is_foreign = "Foreign=Yes" in columns[5]
            sentence.tokens.append(
                Token(columns[1], start, start + len(columns[1]), number, after, "", is_foreign)
            )
        sentence.rows.append(line if line.startswith("#") else "\t".join(columns))
    if sentence.rows:
        yield sentence


def _misc_value(text: str) -> str:
    return text.replace("\\", "\\\\").replace("|", "\\p").replace(" ", "\\s")


def _details(tagged: Tagged, options: OutputOptions) -> list[str]:
    details = (
        [f"Confidence={tagged.confidence:.2f}", f"Source={tagged.source}"] if tagged.is_word else []
    )
    if options.keep_all and len(tagged.readings) > 1:
        others = ",".join(f"{reading}:{share:.2f}" for reading, share in tagged.ranked())
        details.append(f"Readings={_misc_value(others)}")
    return details


def _annotated_rows(
    sentence: Sentence, words: Sequence[Tagged], options: OutputOptions
) -> Iterator[str]:
    remaining = iter(words)
    for row in sentence.rows:
        if is_word_row(row):
            columns, tagged = row.split("\t"), next(remaining)
            columns[2:4], columns[5] = (tagged.lemma, tagged.upos), tagged.reading.features or "_"
            if options.details or options.keep_all:
                ours = ("_", "Confidence", "Source", "Readings")
                kept = [
                    item for item in columns[9].split("|") if item.partition("=")[0] not in ours
                ]
                columns[4], columns[9] = (
                    tagged.tags or "_",
                    "|".join(kept + _details(tagged, options)) or "_",
                )
            row = "\t".join(columns)
        yield row


def _new_rows(sentence: Sentence, words: Sequence[Tagged], options: OutputOptions) -> Iterator[str]:
    yield f"# sent_id = {sentence.id}"
    yield f"# text = {sentence.text}"
    for number, tagged in enumerate(words, 1):
        token, reading = tagged.token, tagged.reading
        misc = _details(tagged, options)
        if token.ref:
            misc.append(f"Ref={_misc_value(token.ref)}")
        if not token.after:
            misc.append("SpaceAfter=No")
        misc.append(f"TokenRange={token.start}:{token.end}")
        annotation = (
            f"{reading.lemma}\t{reading.upos}\t{reading.tags or '_'}\t{reading.features or '_'}"
        )
        yield f"{number}\t{printed(token)}\t{annotation}\t_\t_\t_\t{'|'.join(misc)}"


def _sentence(
    name: str, sentence: Sentence, words: Sequence[Tagged], options: OutputOptions
) -> str:
    if sentence.rows:
        return "\n".join(_annotated_rows(sentence, words, options)) + "\n\n"
    return "\n".join(_new_rows(sentence, words, options)) + "\n\n" if words else ""


READER = Reader(lambda texts, name, _: read_conllu(lines_of(texts), name), (".conllu",), _START)
WRITER = Writer(".conllu", _sentence)
