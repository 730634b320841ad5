"""This module lists the formats of running text, as `--input-format` and `--format` name them."""

from oefst.formats import (
    cg,
    conllu,
    docx,
    epub,
    html,
    jsonl,
    odt,
    plain,
    table,
    tei,
    token_lines,
    tsv,
    vertical,
    ycoe,
)

PLAIN_TEXT = "text"
WORD = "docx"

# A file is of the first format whose start it has.
READERS = {
    PLAIN_TEXT: plain.READER,
    "tokens": token_lines.READER,
    "conllu": conllu.READER,
    "html": html.READER,
    "tei": tei.READER,
    WORD: docx.READER,
    "odt": odt.READER,
    "epub": epub.READER,
    "pos": ycoe.TAGGED_READER,
    "psd": ycoe.PARSED_READER,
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

# A search reads a file as it stands if it has the start of one of these.
STORED_READERS = tuple(module.STORED_READER for module in (tsv, jsonl, vertical, conllu))
