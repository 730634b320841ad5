"""This module reads the user's words and queries."""

import unicodedata
from collections.abc import Collection
from dataclasses import dataclass

from oefst.errors import ArgumentError, QueryError, WordError, did_you_mean
from oefst.lookup.symbols import homograph_number, is_mark, splitter
from oefst.lookup.tagset import Tagset

MAX_LETTERS = 100


@dataclass(frozen=True)
class Query:
    """A query names a lemma, the tags that its forms must have, and perhaps a homograph."""

    lemma: str
    tags: tuple[str, ...]
    homograph: int = 0


def check_string(text: object) -> None:
    """Raise ArgumentError unless an argument is a string."""
    if not isinstance(text, str):
        raise ArgumentError(f"expected a string, not {type(text).__name__}")


def read_word(text: str) -> str:
    """Return a word in normal form C, without the space around it. Raises WordError if too long."""
    check_string(text)
    word = unicodedata.normalize("NFC", text.strip())
    if len(word) <= MAX_LETTERS:
        return word
    if (letters := sum(not unicodedata.combining(char) for char in word)) > MAX_LETTERS:
        raise WordError(
            f"{word[:20]}... has {letters} letters, and a word may have {MAX_LETTERS}; "
            "give one word at a time"
        )
    return word


def _loose_names(tags: Collection[str], tagset: Tagset) -> dict[str, str]:
    """Map each small-letter name that can mean only one tag to it. A tag's own name comes first."""
    meant: dict[str, set[str]] = {}
    for symbol in set(tags) & set(tagset.tags):
        tag = tagset.tags[symbol]
        values = tag.feats.values() if len(tag.feats) == 1 else ()
        for name in filter(None, (tag.upos, tag.label, tag.short, *values)):
            meant.setdefault(f"+{name.lower().rstrip('.')}", set()).add(symbol)
    by_name: dict[str, set[str]] = {}
    for symbol in tags:
        by_name.setdefault(symbol.lower(), set()).add(symbol)
    return {name: min(symbols) for name, symbols in (meant | by_name).items() if len(symbols) == 1}


class QueryParser:
    """The parser splits a query into its lemma and the tags of one grammar."""

    def __init__(self, tags: Collection[str], tagset: Tagset) -> None:
        self._tags = set(tags) | set(tagset.tags)
        self._tagset = tagset
        self._split = splitter(self._tags)
        self._loose = _loose_names(tags, tagset)

    def _with_slips_mended(self, text: str) -> str:
        """Mend tags that are parted by spaces, in another case, or given by UD name or label."""
        lemma, *rest = (part.strip() for part in text.split("+"))
        words = lemma.split()
        while len(words) > 1 and self.is_tag_name(words[-1]):
            rest.insert(0, words.pop())
        names = (f"+{name}" for part in rest for name in part.split() or [""])
        tags = (x if self._split(x)[0] == x else self._loose.get(x.lower(), x) for x in names)
        return (" ".join(words) if len(words) < len(lemma.split()) else lemma) + "".join(tags)

    def is_tag_name(self, word: str) -> bool:
        return f"+{word.lower().lstrip('+')}" in self._loose

    def _unknown(self, text: str, start: int) -> QueryError:
        tag = "+" + text[start + 1 :].partition("+")[0]
        hint = did_you_mean(tag, (known for known in self._tags if not is_mark(known)))
        return QueryError(f"unknown tag {tag[:40]}{hint}")

    def read(self, text: str) -> Query:
        """Parse a query. Raises QueryError for an unknown tag, rival tags or a missing lemma."""
        check_string(text)
        text = self._with_slips_mended(unicodedata.normalize("NFC", text))
        lemma, tags, offset = "", [], 0
        for piece in self._split(text):
            after = text[offset + len(piece) : offset + len(piece) + 1]
            cut_short = piece[0] == "+" and after.isascii() and after.isalnum()
            if piece == "+" or cut_short:
                raise self._unknown(text, offset)
            if piece in self._tags:
                tags.append(piece)
            else:
                lemma += piece
            offset += len(piece)
        if tags and not lemma:
            raise QueryError(f"{text[:40]} has no lemma; a query reads lemma+Tag+Tag")
        chosen: dict[str, str] = {}
        for tag in tags:
            category = "homograph" if homograph_number(tag) else self._tagset.category(tag)
            if chosen.setdefault(category, tag) != tag:
                raise QueryError(f"{chosen[category]} and {tag} exclude each other; give one")
        homograph = homograph_number(chosen.pop("homograph", ""))
        return Query(read_word(lemma), tuple(chosen.values()), homograph)
