"""This module tells by its spelling what a symbol of a transducer stands for."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import lru_cache

EPSILON = ""
VARIANT = "+Var"
# The marks of forms that are not words by themselves start alike.
MEMBER = "+Part"
FIRST = "+Part/First"
GUESS = "+Part/Guess"
ANY_STEM = "*"
_MODIFIERS = dict.fromkeys(map(ord, "'’‘`´·:"))
_HOMOGRAPH = re.compile(r"\+Hom([0-9]+)")


def is_tag(symbol: str) -> bool:
    """Tell a tag or a trigger (`+Pl`, `{UML}`) from a letter (`a`, `ch`, `k'`)."""
    return len(symbol) > 1 and _has_signs(symbol)


@lru_cache(2**12)
def _has_signs(symbol: str) -> bool:
    bare = symbol[0] + symbol[1:].translate(_MODIFIERS)
    return any(unicodedata.category(char)[0] not in "LM" for char in bare)


def homograph_number(symbol: str) -> int:
    """Return the number in a homograph's tag, as 2 for `+Hom2`, or 0 for any other symbol."""
    match = _HOMOGRAPH.fullmatch(symbol)
    return int(match[1]) if match else 0


def is_variant_mark(symbol: str) -> bool:
    """Tell whether a tag (`+Var`, `+Var/...`) marks a form that is read but not generated."""
    return symbol.partition("/")[0] == VARIANT


def is_member_mark(symbol: str) -> bool:
    """Tell whether a tag marks a prefix, a suffix, a compound's first part or a guessed ending."""
    return symbol.startswith(f"{MEMBER}/")


@lru_cache(2**12)
def is_mark(symbol: str) -> bool:
    """Tell whether a tag only serves lookup, and is left out of a reading's tags."""
    return is_variant_mark(symbol) or is_member_mark(symbol) or homograph_number(symbol) > 0


def splitter(symbols: Iterable[str]) -> Callable[[str], list[str]]:
    """Return a function that cuts text into characters and the longest of `symbols`."""
    longest_first = sorted(symbols, key=lambda symbol: (-len(symbol), symbol))
    choices = [re.escape(symbol) for symbol in longest_first if len(symbol) > 1]
    return re.compile("|".join([*choices, "."]), re.DOTALL).findall
