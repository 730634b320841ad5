"""What a symbol of a transducer stands for, told by its spelling."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import lru_cache

EPSILON = ""
VARIANT = "+Var"
# The marks of forms that are not words by themselves start alike.
MEMBER = "+Part"
FIRST = "+Part/First"
LAST = "+Part/Last"
GUESS = "+Part/Guess"
ANY_STEM = "*"
_MODIFIERS = dict.fromkeys(map(ord, "'’‘`´·:"))
_HOMOGRAPH = re.compile(r"\+Hom([0-9]+)")


def is_tag(symbol: str) -> bool:
    """Is this a tag or a trigger (`+Pl`, `{UML}`), rather than a letter (`a`, `ch`, `k'`)?"""
    return len(symbol) > 1 and _has_signs(symbol)


@lru_cache(2**12)
def _has_signs(symbol: str) -> bool:
    bare = symbol[0] + symbol[1:].translate(_MODIFIERS)
    return any(unicodedata.category(char)[0] not in "LM" for char in bare)


def homograph_number(symbol: str) -> int:
    """2 for `+Hom2`; 0 for any other kind of symbol."""
    match = _HOMOGRAPH.fullmatch(symbol)
    return int(match[1]) if match else 0


def is_variant_mark(symbol: str) -> bool:
    """Does this tag (`+Var`, `+Var/...`) mark a form that is read but not generated?"""
    return symbol.partition("/")[0] == VARIANT


def is_member_mark(symbol: str) -> bool:
    """Does this tag mark a prefix, a suffix, the first part of a compound or a guesser's ending?"""
    return symbol.startswith(f"{MEMBER}/")


@lru_cache(2**12)
def is_mark(symbol: str) -> bool:
    """Is this a tag that serves lookup, and is left out of a reading's tags?"""
    return is_variant_mark(symbol) or is_member_mark(symbol) or homograph_number(symbol) > 0


def splitter(symbols: Iterable[str]) -> Callable[[str], list[str]]:
    """A function that cuts text into characters and the longest of `symbols`."""
    longest_first = sorted(symbols, key=lambda symbol: (-len(symbol), symbol))
    choices = [re.escape(symbol) for symbol in longest_first if len(symbol) > 1]
    return re.compile("|".join([*choices, "."]), re.DOTALL).findall
