"""Reading the user's words and queries."""

import unicodedata
from collections.abc import Collection
from dataclasses import dataclass

from oefst.errors import QueryError, WordError, did_you_mean
from oefst.lookup.symbols import homograph_number, is_mark, splitter
from oefst.lookup.tagset import Tagset

MAX_LETTERS = 100


@dataclass(frozen=True)
class Query:
    lemma: str
    tags: tuple[str, ...]
    homograph: int = 0


def read_word(text: str) -> str:
    """The word in normal form C, without the space around it."""
    if not isinstance(text, str):
        raise TypeError(f"expected a string, not {type(text).__name__}")
    word = unicodedata.normalize("NFC", text.strip())
    if len(word) <= MAX_LETTERS:
        return word
    if (letters := sum(not unicodedata.combining(char) for char in word)) > MAX_LETTERS:
        raise WordError(
            f"{word[:20]}... has {letters} letters, and a word may have {MAX_LETTERS}; "
            "give one word at a time"
        )
    return word


class QueryParser:
    """Parts a query into its lemma and the tags of one grammar."""

    def __init__(self, tags: Collection[str], tagset: Tagset) -> None:
        self._tags = set(tags) | set(tagset.tags)
        self._tagset = tagset
        self._split = splitter(self._tags)

    def _unknown(self, text: str, start: int) -> QueryError:
        tag = "+" + text[start + 1 :].partition("+")[0]
        hint = did_you_mean(tag, (known for known in self._tags if not is_mark(known)))
        return QueryError(f"unknown tag {tag[:40]}{hint}")

    def read(self, text: str) -> Query:
        text = "+".join(part.strip() for part in unicodedata.normalize("NFC", text).split("+"))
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
