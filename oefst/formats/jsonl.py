"""This module writes JSON Lines, with an object for each sentence, and reads it back."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from oefst.errors import FileError
from oefst.files.tabular import json_line
from oefst.formats.interfaces import OutputOptions, StoredReader, StoredSentence, Writer
from oefst.text.tagged import Candidate, Tagged
from oefst.text.tokens import Sentence


def _reading_record(reading: Candidate, probability: float) -> dict[str, object]:
    fields = {name: getattr(reading, name) for name in ("lemma", "tags", "upos", "feats", "source")}
    return fields | {
        "confidence": round(probability, 3),
        "gloss": reading.lexeme.gloss,
        "id": reading.lexeme.id,
    }


def token_record(tagged: Tagged, keep_all: bool) -> dict[str, object]:
    """Return a token's JSON object: its place, its reading and, with `keep_all`, every reading."""
    place = {name: getattr(tagged.token, name) for name in ("form", "start", "end", "line", "ref")}
    if tagged.token.surface is not None:
        place["surface"] = tagged.token.surface
    others = {"readings": [_reading_record(*pair) for pair in tagged.ranked()]} if keep_all else {}
    return place | _reading_record(tagged.reading, tagged.confidence) | others


def _format_sentence(
    name: str, sentence: Sentence, words: Sequence[Tagged], options: OutputOptions
) -> str:
    tokens = [token_record(tagged, options.keep_all) for tagged in words]
    record = {"file": name, "id": sentence.id, "text": sentence.text, "tokens": tokens}
    return json_line(record) if words else ""


def _stored_word(token: dict[str, Any]) -> str:
    form = " ".join(token["form"].split())
    features = "|".join(map("=".join, token["feats"].items()))
    return "\t".join((form, token["lemma"], token["upos"], token["tags"], features))


def _read_stored(lines: Iterable[str], name: str) -> Iterator[StoredSentence]:
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        try:
            sentence = json.loads(line)
            words = [_stored_word(token) for token in sentence["tokens"]]
            refs = [str(token["ref"] or token.get("line", "")) for token in sentence["tokens"]]
            id_, file = str(sentence["id"]), str(sentence["file"])
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            raise FileError(f"{name}:{number}: not a line as `oefst tag` writes it") from None
        yield StoredSentence(words, id_, refs.__getitem__, file=file)


STORED_READER = StoredReader(re.compile(r'\A\{"file": .*"tokens": '), _read_stored)
WRITER = Writer(".jsonl", _format_sentence)
