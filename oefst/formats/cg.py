"""This module writes the cohorts of Constraint Grammar."""

import re
from collections.abc import Sequence

from oefst.files.tabular import printable
from oefst.formats.interfaces import OutputOptions, Writer
from oefst.text.tagged import Tagged
from oefst.text.tokens import Sentence, printed

_TAG = re.compile(r"<[^<>\s]+>|\[[^\[\]\s]+\]|[^+<\[\s]+")


def _format_sentence(
    name: str, sentence: Sentence, words: Sequence[Tagged], options: OutputOptions
) -> str:
    """Return a cohort for each token of a sentence.

    vislcg3 takes a form as it stands between its quotes. In a lemma, a backslash escapes.
    """
    lines = []
    for tagged in words:
        lines.append(f'"<{printable(printed(tagged.token) or "_")}>"')
        for reading, probability in options.readings(tagged):
            tags = " ".join(_TAG.findall(reading.tags)) or reading.upos
            facts = f"<{reading.source}> <P:{round(100 * probability)}>"
            lemma = printable(reading.lemma).replace("\\", "\\\\")
            lines.append(f'\t"{lemma}" {tags} {facts}')
    return "\n".join([*lines, "", ""]) if words else ""


WRITER = Writer(".cg", _format_sentence)
