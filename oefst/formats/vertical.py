"""The vertical format of CWB and Sketch Engine."""

from collections.abc import Sequence
from html import escape

from oefst.files.tabular import printable
from oefst.formats.interfaces import OutputOptions, Writer
from oefst.text.tagged import Tagged
from oefst.text.tokens import Sentence, printed


def _sentence(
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
        columns += (
            ["|".join(["", *(str(r).replace("|", "") for r, _ in tagged.ranked()), ""])]
            if options.keep_all
            else []
        )
        lines.append(escape("\t".join(columns), quote=False))
        lines += [] if tagged.token.after or tagged is words[-1] else ["<g/>"]
    return "\n".join([*lines, "</s>\n"]) if words else ""


WRITER = Writer(
    ".vrt",
    _sentence,
    start=lambda name, _: f'<text id="{escape(printable(name))}">\n',
    end=lambda _: "</text>\n",
)
