"""These patterns match what an edition prints in and around its text that is no part of it."""

import re
from collections.abc import Callable

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
# Markup that may stand inside a word: wikitext's links and emphasis, Markdown's emphasis, the
# Helsinki Corpus's emendations, and the signs round what a scribe has inserted.
IN_WORD = r"\[\[|\]\]|\*\*|__|'{2,5}|\[\{|\{\]|[`´‸⁁⸌⸍⸜⸝]"
IN_WORD_SIGNS = "`´‸⁁⸌⸍⸜⸝"
# What is passed over between words
SKIPPED = "|".join(
    (
        r"\[\^[^\[]{0,5000}?\^\]|\[\\[^\[]{0,5000}?\\\]",  # Helsinki's comments and its editors'
        r"(?<![^\n])<[A-Z] [^<>\n]{0,200}>",  # its lines of parameters
        r"\[\}|\}\]|\([\\^]|[\\^]\)",  # its marks for headings, other languages and other type
        r"\[\[[^\]|\n]{1,200}\|",  # the target of a link in wikitext
        r"<ref[ >][^<]{0,2000}(?:</ref>|(?<=/>))",  # and a note there
        r"\]\([^\s()]{1,500}\)|\[\^\w{1,20}\]",  # the same in Markdown
        f"[{SUPERSCRIPTS}]{{1,6}}",
        r"(?!\*\*\*)" + f"(?:{IN_WORD})",
    )
)
_NOTE_NUMBER = re.compile(r"\s*[\[(]?(?:\d+[a-z]?|[*†‡§]+)[\])]?\s*")
_NOTE_LETTER = re.compile(r"\s*[\[(]?([a-z])\1?[\])]?\s*")
_LAST_WORD = re.compile(r"[^\W\d_]*\Z")
_FRONT_END = re.compile(r"\*\*\* ?START OF TH\w+ PROJECT GUTENBERG.{0,300}?\*\*\*", re.DOTALL)
_BACK_START = re.compile(
    r"\*\*\* ?END OF TH\w+ PROJECT GUTENBERG|End of (?:the )?Project Gutenberg"
)


def is_note_mark(raised: str, before: str, is_word: Callable[[str], bool]) -> bool:
    """Tell whether a superscript points to a note, given the text before it.

    A letter does unless it completes an abbreviation, as the t of þt does.
    """
    if _NOTE_NUMBER.fullmatch(raised):
        return True
    last = _LAST_WORD.search(before[-50:])
    word = last[0] if last else ""
    return bool(_NOTE_LETTER.fullmatch(raised)) and (not word or (len(word) > 1 and is_word(word)))


class Boilerplate:
    """This class finds Project Gutenberg's front and back matter in the pieces of a document."""

    def __init__(self) -> None:
        self._has_ended = False

    def body(self, text: str) -> range:
        """Return the offsets of the part of the next piece that is the book's own."""
        if "Gutenberg" not in text and "GUTENBERG" not in text:
            return range(0 if self._has_ended else len(text))
        front = _FRONT_END.search(text)
        start = front.end() if front else 0
        back = _BACK_START.search(text, start)
        if self._has_ended and not front:
            return range(0)
        self._has_ended = bool(back)
        return range(start, back.start() if back else len(text))
