"""This package reads the edited text of TEI P5, and writes the document back with annotation."""

import re

from oefst.formats.interfaces import Reader, Writer
from oefst.formats.tei.reading import SGML_SUFFIXES, read_tei
from oefst.formats.tei.writing import TEI_END, tei_sentence, tei_start

# Any XML, so that what is not TEI is refused. A word may start a text in angle brackets too.
_START = re.compile(
    r"\s*<(?:\?xml|!DOCTYPE|!--|(?:\w+:)?(?:TEI|TEI\.2|tei\.2|teiCorpus|text)[\s>]"
    r"|[A-Za-z][-\w:.]*(?:\s[^<>]*)?>(?s:.{0,2000}?)(?:</[A-Za-z]|/>))"
)

READER = Reader(read_tei, (".xml", ".tei", *SGML_SUFFIXES), _START)
WRITER = Writer(
    ".xml",
    lambda _, sentence, words, options: tei_sentence(sentence, words, options.keep_all),
    start=lambda name, first: "" if first.markup is not None else tei_start(name),
    end=lambda last: "" if last.markup is not None else TEI_END,
)
