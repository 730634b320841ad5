"""JSON Lines, with an object for each sentence."""

from collections.abc import Sequence

from oefst.files.tabular import json_line
from oefst.formats.interfaces import OutputOptions, Writer
from oefst.text.tagged import Candidate, Tagged
from oefst.text.tokens import Sentence


def _reading_record(reading: Candidate, share: float) -> dict[str, object]:
    fields = {name: getattr(reading, name) for name in ("lemma", "tags", "upos", "feats", "source")}
    return fields | {
        "confidence": round(share, 3),
        "gloss": reading.lexeme.gloss,
        "id": reading.lexeme.id,
    }


def token_record(tagged: Tagged, keep_all: bool) -> dict[str, object]:
    place = {name: getattr(tagged.token, name) for name in ("form", "start", "end", "line", "ref")}
    place |= {} if (surface := tagged.token.surface) is None else {"surface": surface}
    others = {"readings": [_reading_record(*pair) for pair in tagged.ranked()]} if keep_all else {}
    return place | _reading_record(tagged.reading, tagged.confidence) | others


def _sentence(
    name: str, sentence: Sentence, words: Sequence[Tagged], options: OutputOptions
) -> str:
    tokens = [token_record(tagged, options.keep_all) for tagged in words]
    return (
        json_line({"file": name, "id": sentence.id, "text": sentence.text, "tokens": tokens})
        if words
        else ""
    )


WRITER = Writer(".jsonl", _sentence)
