"""Tab-separated values, with a row for each token."""

from collections.abc import Sequence

from oefst.files.tabular import tsv_line
from oefst.formats.interfaces import OutputOptions, Writer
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


WRITER = Writer(".tsv", _sentence, tsv_line(_COLUMNS.split()) + "\n")
