"""JSON Lines, with an object for each sentence."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence

from oefst.errors import FileError
from oefst.files.tabular import json_line
from oefst.formats.interfaces import OutputOptions, StoredReader, StoredSentence, Writer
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


def _read_stored(lines: Iterable[str], name: str) -> Iterator[StoredSentence]:
    for number, line in enumerate(lines, 1):
        try:
            if not line.strip():
                continue
            sentence = json.loads(line)
            words = [
                "\t".join(
                    (
                        " ".join(t["form"].split()),
                        t["lemma"],
                        t["upos"],
                        t["tags"],
                        "|".join(map("=".join, t["feats"].items())),
                    )
                )
                for t in sentence["tokens"]
            ]
            refs = [str(token["ref"] or token.get("line", "")) for token in sentence["tokens"]]
            stored = StoredSentence(
                words, str(sentence["id"]), refs.__getitem__, file=str(sentence["file"])
            )
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            raise FileError(f"{name}:{number}: not a line as `oefst tag` writes it") from None
        yield stored


STORED_READER = StoredReader(re.compile(r'\A\{"file": .*"tokens": '), _read_stored)
WRITER = Writer(".jsonl", _sentence)
