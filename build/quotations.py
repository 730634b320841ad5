"""The quotations of Bosworth-Toller as running text, and the Latin that it sets beside them."""

import re
from collections.abc import Iterable, Iterator

from build.entries import markups
from build.spelling import FOREIGN, bare

_ITALIC = re.compile("<I>(.*?)</I>")
_ASIDE = re.compile(r"<B>.*?</B>|\[[^\]]*\]|\([^()]*\)|\bv\. [^.]*\.")
# A reference starts with an abbreviation or a number.
_REFERENCE = re.compile(r"\b[A-ZÆ][^\W\d_]{0,5}(?:\.|,? \d)|\b[ivxlc]+\.|\d+|--|—|\. ?\. ?\.")
_PHRASE = re.compile(r"[^\W\d_](?:[^\W\d_]|[-,; ])+[^\W\d_]")
_FEWEST_WORDS = 4


def quotations(lines: Iterable[str]) -> list[str]:
    """Each once, and without its length marks, which are the editor's."""
    found: dict[str, str] = {}
    for markup in markups(lines):
        text = _REFERENCE.sub("|", _ITALIC.sub("|", _ASIDE.sub("", markup)))
        for phrase in _PHRASE.findall(text):
            words = bare(phrase).split()
            if len(words) >= _FEWEST_WORDS and FOREIGN.isdisjoint(words):
                found.setdefault(" ".join(words).lower(), " ".join(words))
    return list(found.values())


def italic_phrases(lines: Iterable[str]) -> Iterator[list[str]]:
    """The words of each stretch of italics, which is English or Latin."""
    for markup in markups(lines):
        for italic in _ITALIC.findall(markup):
            yield from (re.findall(r"[^\W\d_]+", part) for part in re.split("[;:]", italic))
