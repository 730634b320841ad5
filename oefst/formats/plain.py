"""This module reads plain text, as editors print it."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from oefst.formats.interfaces import Reader
from oefst.text.scanner import LINE_END_HYPHEN

_LONGEST_PIECE = 2**17
# A line that ends in a divided word, or that has only the number of the next
_GOES_ON = re.compile(rf"(?:{LINE_END_HYPHEN}|(?:–|&shy;|(?:\A|\n)\W*\d\S*[ \t]*)\n)\Z")


def whole_pieces(texts: Iterable[str]) -> Iterator[str]:
    """Yield the text in normal form C, cut only at a line's end or, in a huge line, at a space."""
    rest = ""
    for text in texts:
        rest += text
        cut = rest.rfind("\n") + 1
        while cut and len(rest) - cut < _LONGEST_PIECE:
            line_start = rest.rfind("\n", 0, cut - 1) + 1
            if not _GOES_ON.search(rest, max(line_start - 1, cut - 500, 0), cut):
                break
            cut = line_start
        if not cut and len(rest) > _LONGEST_PIECE:
            # After a word, so that a number before the cut is not taken for the end of a line
            before_word = re.match(r".*[^\W\d](?= )", rest, re.DOTALL)
            cut = before_word.end() if before_word else len(rest)
        if cut:
            yield unicodedata.normalize("NFC", rest[:cut])
            rest = rest[cut:]
    if rest:
        yield unicodedata.normalize("NFC", rest)


READER = Reader(lambda source: source.tokeniser.sentences(whole_pieces(source.texts)))
