"""This module finds Bosworth-Toller's quotations from prose, and their genres by their sigla."""

import html
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from build.sources.bosworth_toller import is_old_english, without_length

# The first pattern that fits a reference counts. Verse is read in its own edition, and the works
# that are measured have no line here: Orosius, Boethius, the Rule, Apollonius and the Martyrology.
_GENRES = {
    "anglian": r"(Mt|Mk|Lk|Jn)\.( Kmbl\.| Skt\.)? (L|R|Lind|Rush)\.|Rtl\.|Ps\. (Su?rt|Vos)\.",
    "medicine": r"L\. ?M\.|Lchdm\.|Lch\.|Herb\.|Med\. ex",
    "laws": r"Ll?\. [A-ZÆ]",
    "charters": r"Cod\. Dip|C\. D\.|Chart\.|Cht\.|Th\. (Chart|Diplm)",
    "chronicle": r"Chr\.|Chron\.",
    "history": r"Bd\.|Nar\.|Guthl\.|Gr\. D\.",
    "homilies": r"Blickl\.|Bl\. H\.|Wulfst\.|Wlfst\.|Hml\. [SA]\.|Homl\. (Skt|Ass)\.|Verc\.",
    "alfred": r"Past\.|Solil\.|Ps\. Th\. (\d|[1-4]\d),",
    "bible": r"(Mt|Mk|Lk|Jn)\. (Bos|Kmbl|Skt|\d)|(Gen|Ex|Lev|Num|Deut|Jos)\. \d+, \d",
    "learning": r"Angl(ia)?\b|Ælfc\. (Gr|T)\.|Coll\. M|Chrd\.|Salm\. Kmbl\. p",
}
_SIGLUM = re.compile("|".join(f"(?P<{genre}>{sigla})" for genre, sigla in _GENRES.items()))
_ASIDE = re.compile(r" ?\([^()]*\)| ?\[[^\]]*\]")
# A quotation follows a dash or a reference, and perhaps a translation parts it from its siglum.
_QUOTATION = re.compile(
    r"(?:--(?:</I>)? ?|\d\. )([A-ZÆÐÞĀǢĒĪŌŪȲ](?:[^\W\d_]|[ ,;?!-])+?)"
    r"(?:,| ?<I>[^<]*</I>[,.]?) (?=[A-ZÆ])"
    r"(?=[^\W\d_]{1,6}\.|Anglia)"
)
_SCAN_FAULT = re.compile(r"[A-Z]{6}|\b[b-z]\b")  # a note of the scan's, or a stray letter
_MIN_WORDS = 6


class Quotation(NamedTuple):
    """A quotation is given without its length marks, which are the editors'."""

    line: int
    """Its line in the dictionary, counting from 1 and leaving out blank lines."""
    genre: str
    text: str


def of_open_prose(lines: Iterable[str]) -> Iterator[Quotation]:
    """Yield each whole quotation that a siglum of open prose follows."""
    for number, line in enumerate(lines, 1):
        markup = _ASIDE.sub("", html.unescape(line))
        for quoted in _QUOTATION.finditer(markup):
            siglum, text = (
                _SIGLUM.match(markup, quoted.end()),
                without_length(quoted[1]).strip(" ,;"),
            )
            is_clean = is_old_english(text) and not _SCAN_FAULT.search(text)
            if siglum and is_clean and len(text.split()) >= _MIN_WORDS:
                yield Quotation(number, str(siglum.lastgroup), text)
