"""This module aligns the two sides of a lexc entry symbol by symbol.

Any pairing gives the same relation. Pairing like letters keeps the transducer small, because a
compound then shares its arcs with its last member, and it keeps lookup from branching.
"""

from dataclasses import replace
from difflib import SequenceMatcher
from itertools import zip_longest

from oefst.compiler.networks.flags import is_flag
from oefst.compiler.networks.lexicon import LexcEntry
from oefst.lookup.symbols import EPSILON, is_tag

_SymbolPair = tuple[str, str]


def _is_letter(symbol: str) -> bool:
    return symbol[0].isalnum() and not is_tag(symbol)


def _pair_letters(upper: list[str], lower: list[str]) -> list[_SymbolPair]:
    if upper[: len(lower)] == lower:  # the usual case: a stem that starts its lemma
        return list(zip_longest(upper, lower, fillvalue=EPSILON))
    blocks = SequenceMatcher(None, upper, lower, autojunk=False).get_opcodes()
    return [
        pair
        for _, start, end, lower_start, lower_end in blocks
        for pair in zip_longest(upper[start:end], lower[lower_start:lower_end], fillvalue=EPSILON)
    ]


def align(entry: LexcEntry) -> list[_SymbolPair]:
    """Pair an entry's letters with letters, and its tags, triggers and boundaries with epsilon."""
    upper = [symbol for symbol in entry.upper if symbol]
    lower = [symbol for symbol in entry.lower if symbol]
    if upper == lower:
        return [(symbol, symbol) for symbol in upper]
    # A flag counts on either side. If both have flags, the lower's count, as in foma's lookup.
    flags = list(filter(is_flag, lower)) or list(filter(is_flag, upper))
    if flags:
        upper, lower = ([s for s in side if not is_flag(s)] for side in (upper, lower))
        rest = replace(entry, upper=tuple(upper), lower=tuple(lower))
        return [(flag, flag) for flag in flags] + align(rest)
    letters = _pair_letters(list(filter(_is_letter, upper)), list(filter(_is_letter, lower)))
    pairs: list[_SymbolPair] = []
    uppers, lowers = iter(upper), iter(lower)
    for up, low in letters:
        while up and (symbol := next(uppers)) != up:
            pairs.append((symbol, EPSILON))
        while low and (symbol := next(lowers)) != low:
            pairs.append((EPSILON, symbol))
        pairs.append((up, low))
    return pairs + [(symbol, EPSILON) for symbol in uppers] + [(EPSILON, s) for s in lowers]
