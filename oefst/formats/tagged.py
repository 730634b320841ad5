"""Tagged sentences in the formats of corpus tools."""

import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from html import escape

from oefst.formats.tei import TEI_END, tei_sentence, tei_start
from oefst.tabular import align_columns, json_line, printable, tsv_line
from oefst.tagger.cohorts import Reading
from oefst.tagger.tagger import Tagged
from oefst.text.columns import is_word_row
from oefst.text.tokens import Sentence, printed


@dataclass(frozen=True)
class Style:
    format_name: str = "conllu"
    keep_all: bool = False
    details: bool = False
    """Whether CoNLL-U that was read gets the tags, source and confidence too."""

    def readings(self, tagged: Tagged) -> Sequence[tuple[Reading, float]]:
        return tagged.ranked() if self.keep_all else [(tagged.reading, tagged.confidence)]


def _misc_value(text: str) -> str:
    return text.replace("\\", "\\\\").replace("|", "\\p").replace(" ", "\\s")


def _details(tagged: Tagged, style: Style) -> list[str]:
    details = (
        [f"Confidence={tagged.confidence:.2f}", f"Source={tagged.source}"] if tagged.is_word else []
    )
    if style.keep_all and len(tagged.readings) > 1:
        others = ",".join(f"{reading}:{share:.2f}" for reading, share in tagged.ranked())
        details.append(f"Readings={_misc_value(others)}")
    return details


def _annotated_rows(sentence: Sentence, words: Sequence[Tagged], style: Style) -> Iterator[str]:
    remaining = iter(words)
    for row in sentence.rows:
        if is_word_row(row):
            columns, tagged = row.split("\t"), next(remaining)
            columns[2:4], columns[5] = (tagged.lemma, tagged.upos), tagged.reading.features or "_"
            if style.details or style.keep_all:
                ours = ("_", "Confidence", "Source", "Readings")
                kept = [
                    item for item in columns[9].split("|") if item.partition("=")[0] not in ours
                ]
                columns[4], columns[9] = (
                    tagged.tags or "_",
                    "|".join(kept + _details(tagged, style)) or "_",
                )
            row = "\t".join(columns)
        yield row


def _new_rows(sentence: Sentence, words: Sequence[Tagged], style: Style) -> Iterator[str]:
    yield f"# sent_id = {sentence.id}"
    yield f"# text = {sentence.text}"
    for number, tagged in enumerate(words, 1):
        token, reading = tagged.token, tagged.reading
        misc = _details(tagged, style)
        if token.ref:
            misc.append(f"Ref={_misc_value(token.ref)}")
        if not token.after:
            misc.append("SpaceAfter=No")
        misc.append(f"TokenRange={token.start}:{token.end}")
        annotation = (
            f"{reading.lemma}\t{reading.upos}\t{reading.tags or '_'}\t{reading.features or '_'}"
        )
        yield f"{number}\t{printed(token)}\t{annotation}\t_\t_\t_\t{'|'.join(misc)}"


def _conllu(name: str, sentence: Sentence, words: Sequence[Tagged], style: Style) -> str:
    if sentence.rows:
        return "\n".join(_annotated_rows(sentence, words, style)) + "\n\n"
    return "\n".join(_new_rows(sentence, words, style)) + "\n\n" if words else ""


_TSV_COLUMNS = (
    "file sentence token line ref start end form lemma upos feats analysis confidence source gloss"
)


def _tsv(name: str, sentence: Sentence, words: Sequence[Tagged], style: Style) -> str:
    lines = []
    for number, tagged in enumerate(words, 1):
        token = tagged.token
        place = (name, sentence.id, number, token.line, token.ref, token.start, token.end)
        for reading, share in style.readings(tagged):
            parse = (reading.lemma, reading.upos, reading.features or "_", reading)
            facts = (f"{share:.2f}", reading.source, reading.lexeme.gloss)
            lines.append(tsv_line((*place, printed(token), *parse, *facts)) + "\n")
    return "".join(lines)


def _reading_record(reading: Reading, share: float) -> dict[str, object]:
    fields = {name: getattr(reading, name) for name in ("lemma", "tags", "upos", "feats", "source")}
    return fields | {
        "confidence": round(share, 3),
        "gloss": reading.lexeme.gloss,
        "id": reading.lexeme.id,
    }


def token_record(tagged: Tagged, keep_all: bool) -> dict[str, object]:
    place = {name: getattr(tagged.token, name) for name in ("form", "start", "end", "line", "ref")}
    others = {"readings": [_reading_record(*pair) for pair in tagged.ranked()]} if keep_all else {}
    return place | _reading_record(tagged.reading, tagged.confidence) | others


def _jsonl(name: str, sentence: Sentence, words: Sequence[Tagged], style: Style) -> str:
    tokens = [token_record(tagged, style.keep_all) for tagged in words]
    return (
        json_line({"file": name, "id": sentence.id, "text": sentence.text, "tokens": tokens})
        if words
        else ""
    )


def _vertical(name: str, sentence: Sentence, words: Sequence[Tagged], style: Style) -> str:
    lines = [f'<s id="{escape(sentence.id)}">']
    for tagged in words:
        reading = tagged.reading
        columns = [
            printed(tagged.token),
            reading.upos,
            reading.lemma,
            reading.features or "_",
            f"{tagged.confidence:.2f}",
        ]
        columns += (
            ["|".join(["", *(str(r).replace("|", "") for r, _ in tagged.ranked()), ""])]
            if style.keep_all
            else []
        )
        lines.append(escape("\t".join(columns), quote=False))
        lines += [] if tagged.token.after or tagged is words[-1] else ["<g/>"]
    return "\n".join([*lines, "</s>\n"]) if words else ""


def _cohorts(name: str, sentence: Sentence, words: Sequence[Tagged], style: Style) -> str:
    def quoted(text: str) -> str:
        return json.dumps(printable(text), ensure_ascii=False)

    lines = []
    for tagged in words:
        lines.append(quoted(f"<{printed(tagged.token)}>"))
        for reading, share in style.readings(tagged):
            tags = " ".join(reading.tags.split("+")[1:]) or reading.upos
            lines.append(
                f"\t{quoted(reading.lemma)} {tags} <{reading.source}> <P:{round(100 * share)}>"
            )
    return "\n".join([*lines, "", ""]) if words else ""


def _table(name: str, sentence: Sentence, words: Sequence[Tagged], style: Style) -> str:
    rows = [
        [
            "" if later else printable(printed(tagged.token)),
            reading.lemma,
            reading.tags,
            f"{share:.2f}",
            reading.lexeme.gloss,
        ]
        for tagged in words
        if tagged.upos != "PUNCT"
        for later, (reading, share) in enumerate(style.readings(tagged))
    ]
    return "\n".join([*align_columns(rows), "", ""]) if rows else ""


@dataclass(frozen=True)
class Writer:
    suffix: str
    sentence: Callable[[str, Sentence, Sequence[Tagged], Style], str]
    header: str = ""
    """What an output file starts with."""
    start: Callable[[str, Sentence], str] = lambda name, first: ""
    end: Callable[[Sentence], str] = lambda last: ""
    """What goes around each input's sentences."""


WRITERS = {
    "conllu": Writer(".conllu", _conllu),
    "tsv": Writer(".tsv", _tsv, tsv_line(_TSV_COLUMNS.split()) + "\n"),
    "jsonl": Writer(".jsonl", _jsonl),
    "vertical": Writer(
        ".vrt",
        _vertical,
        "",
        lambda name, _: f'<text id="{escape(printable(name))}">\n',
        lambda _: "</text>\n",
    ),
    "table": Writer(".txt", _table),
    "cg": Writer(".cg", _cohorts),
    "tei": Writer(
        ".xml",
        lambda _, sentence, words, style: tei_sentence(sentence, words, style.keep_all),
        "",
        lambda name, first: "" if first.markup is not None else tei_start(name),
        lambda last: "" if last.markup is not None else TEI_END,
    ),
}
