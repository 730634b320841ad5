"""The formats of running text, by the names that `--input-format` and `--format` take."""

from oefst.formats import cg, conllu, jsonl, plain, table, tei, token_lines, tsv, vertical

PLAIN_TEXT = "text"

READERS = {
    PLAIN_TEXT: plain.READER,
    "tokens": token_lines.READER,
    "conllu": conllu.READER,
    "tei": tei.READER,
}

WRITERS = {
    "conllu": conllu.WRITER,
    "tsv": tsv.WRITER,
    "jsonl": jsonl.WRITER,
    "vertical": vertical.WRITER,
    "cg": cg.WRITER,
    "tei": tei.WRITER,
    "table": table.WRITER,
}
