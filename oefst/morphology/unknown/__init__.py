"""This package has the fallbacks for a word that the transducer lacks, and tries them in order."""

from collections.abc import Callable

from oefst.lookup.kernel.matches import Match
from oefst.morphology.recogniser import Recogniser, is_made_name
from oefst.morphology.unknown import early, edit, enclitic, ending, formation, spelling

Fallback = Callable[[Recogniser, str, str, list[Match]], list[Match]]
"""A fallback takes a word, its key and its matches so far, and adds more if none is plausible."""

FALLBACKS: tuple[Fallback, ...] = (
    enclitic.read,
    early.with_digraphs,
    formation.read,
    spelling.read,
    early.by_vowels,
    edit.read,
    ending.read,
)


def with_fallbacks(recogniser: Recogniser, word: str, key: str, known: list[Match]) -> list[Match]:
    """Return a word's known matches, and after them those that the fallbacks add."""
    # A well-spelt word in small letters can gain nothing but an enclitic. Most words are such.
    is_settled = recogniser.is_plausible(known) and not is_made_name(known[0])
    for fallback in (enclitic.read,) if is_settled and not word[0].isupper() else FALLBACKS:
        known += fallback(recogniser, word, key, known)
    return known
