"""The cohorts of Constraint Grammar."""

import json
from collections.abc import Sequence

from oefst.files.tabular import printable
from oefst.formats.interfaces import OutputOptions, Writer
from oefst.text.tagged import Tagged
from oefst.text.tokens import Sentence, printed


def _sentence(
    name: str, sentence: Sentence, words: Sequence[Tagged], options: OutputOptions
) -> str:
    def quoted(text: str) -> str:
        return json.dumps(printable(text), ensure_ascii=False)

    lines = []
    for tagged in words:
        lines.append(quoted(f"<{printed(tagged.token)}>"))
        for reading, share in options.readings(tagged):
            tags = " ".join(reading.tags.split("+")[1:]) or reading.upos
            lines.append(
                f"\t{quoted(reading.lemma)} {tags} <{reading.source}> <P:{round(100 * share)}>"
            )
    return "\n".join([*lines, "", ""]) if words else ""


WRITER = Writer(".cg", _sentence)
