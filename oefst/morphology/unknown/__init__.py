"""This package has the fallbacks for a word that the transducer lacks, and tries them in order."""

from collections.abc import Callable

from oefst.lookup.kernel.matches import Match
from oefst.morphology.recogniser import Recogniser, is_generated_name
from oefst.morphology.unknown import early, edit, enclitic, ending, formation, spelling

Fallback = Callable[[Recogniser, str, str, list[Match]], list[Match]]
"""A fallback takes a word, its key and its matches so far, and returns any further ones."""

FALLBACKS: tuple[Fallback, ...] = (
    enclitic.read,
    early.with_digraphs,
    formation.read,
    spelling.read,
    early.by_vowels,
    edit.read,
    ending.read,
)
FOR_SETTLED_WORDS: tuple[Fallback, ...] = (enclitic.read,)
"""The fallbacks that can add to a well-spelt word in small letters. Most words are such."""


def with_fallbacks(recogniser: Recogniser, word: str, key: str, known: list[Match]) -> list[Match]:
    """Extend a word's `known` matches, in place, with those of the fallbacks, and return them."""
    is_settled = recogniser.is_plausible(known) and not is_generated_name(known[0])
    fallbacks = FOR_SETTLED_WORDS if is_settled and not word[0].isupper() else FALLBACKS
    for fallback in fallbacks:
        known += fallback(recogniser, word, key, known)
    return known
