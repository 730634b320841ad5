"""Plain text, as editors print it."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from oefst.formats.interfaces import Reader

_LONGEST_PIECE = 2**17


def whole_pieces(texts: Iterable[str]) -> Iterator[str]:
    """The text in normal form C, cut only at the end of a line or, in a huge line, at a space."""
    rest = ""
    for text in texts:
        rest += text
        cut = rest.rfind("\n") + 1
        while cut and rest.endswith("-\n", 0, cut):
            cut = rest.rfind("\n", 0, cut - 1) + 1
        if not cut and len(rest) > _LONGEST_PIECE:
            # After a word, so that a number before the cut is not taken for the end of a line
            before_word = re.match(r".*[^\W\d](?= )", rest, re.DOTALL)
            cut = before_word.end() if before_word else len(rest)
        if cut:
            yield unicodedata.normalize("NFC", rest[:cut])
            rest = rest[cut:]
    if rest:
        yield unicodedata.normalize("NFC", rest)


READER = Reader(lambda texts, _, tokeniser: tokeniser.sentences(whole_pieces(texts)))
