"""This module writes tagged text as a table for a person to read."""

from collections.abc import Sequence

from oefst.files.tabular import align_columns, printable
from oefst.formats.interfaces import OutputOptions, Writer
from oefst.text.tagged import Tagged
from oefst.text.tokens import Sentence, printed


def _format_sentence(
    name: str, sentence: Sentence, words: Sequence[Tagged], options: OutputOptions
) -> str:
    rows = [
        [
            "" if rank else printable(printed(tagged.token) or "_"),
            reading.lemma,
            reading.tags,
            f"{probability:.2f}",
            reading.lexeme.gloss,
        ]
        for tagged in words
        if tagged.upos != "PUNCT"
        for rank, (reading, probability) in enumerate(options.readings(tagged))
    ]
    return "\n".join([*align_columns(rows), "", ""]) if rows else ""


WRITER = Writer(".txt", _format_sentence)
